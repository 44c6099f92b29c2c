//! Sends requests, and again until they are answered.

use std::collections::VecDeque;

use super::codec::{Deframer, FLAG, MOST_BYTES, Request};
use crate::bench::host::Splitter;
use crate::bench::{Error, Result};
use crate::design::Design;
use crate::design::host::Uart;

/// The most requests, and bytes, that may be on their way at once.
const WINDOW: (usize, usize) = (32, 4096);
/// The clocks that the core usually takes to store a byte of a request.
const STORE_CLOCKS: f64 = 8.0;

/// A serial line, real or simulated. Times are in its own seconds.
pub trait Line {
    /// The time now.
    fn now(&self) -> f64;
    /// Sends bytes. It may return before they have left.
    fn send(&mut self, bytes: &[u8]) -> Result<()>;
    /// Waits a moment, and gives what has come.
    fn receive(&mut self) -> Result<Vec<u8>>;
}

/// Reads and writes any bytes of a design whose bus is `uart`.
pub struct Client {
    splitter: Splitter,
    byte_time: f64,
    /// The least that a reply is waited for, beyond its time on the line.
    least_slack: f64,
    /// What it is waited for at present. This follows the line's latency.
    slack: f64,
    give_up: f64,
    sequence: u8,
    /// A request has been answered, so the core's last tag is known.
    in_step: bool,
    deframer: Deframer,
    retries: u64,
    /// The line's bytes that pass while the core stores one: the usual figure, and the present one.
    pauses: [f64; 2],
}

impl Client {
    /// For a line that delays bytes by about `latency`. A request fails when it has been retried
    /// for `give_up`, beyond its time on the line and an erase.
    pub fn new(design: &Design, uart: Uart, latency: f64, give_up: f64) -> Self {
        let stall = design.memory.erase_stall() * u64::from(design.memory.contents.pages);
        let stall = stall as f64 / design.clock.0;
        Self {
            splitter: Splitter::new(design, MOST_BYTES),
            byte_time: 10.0 / f64::from(uart.baud),
            least_slack: latency + stall,
            slack: latency + stall,
            give_up: give_up + stall,
            sequence: fastrand::u8(..),
            in_step: false,
            deframer: Deframer::default(),
            retries: 0,
            pauses: [STORE_CLOCKS / uart.byte_clocks() as f64; 2],
        }
    }

    /// Numbers the requests from zero, so that a simulation is the same in every run.
    #[must_use]
    pub fn repeatable(mut self) -> Self {
        self.sequence = 0;
        self
    }

    /// The requests that have been sent again.
    pub fn retries(&self) -> u64 {
        self.retries
    }

    /// Writes bytes from a byte address.
    pub fn write(&mut self, line: &mut dyn Line, address: u32, bytes: &[u8]) -> Result<()> {
        for (address, range) in self.splitter.pieces(address, bytes.len()) {
            // After a read, no write can be taken for a retry of an earlier sender's.
            if !self.in_step {
                self.read(line, 0, 1)?;
            }
            let bytes = &bytes[range];
            self.exchange(line, Request::Write { address, bytes })?;
        }
        Ok(())
    }

    /// Writes runs of bytes that do not overlap, in any order, without waiting for each reply.
    ///
    /// The core takes no request while it stores one, so flags fill the line meanwhile. Requests
    /// that it misses are sent again one at a time. `progress` is told the bytes done.
    pub fn write_runs(
        &mut self,
        line: &mut dyn Line,
        runs: &[(u32, Vec<u8>)],
        mut progress: impl FnMut(usize),
    ) -> Result<()> {
        let mut waiting = VecDeque::new();
        for (address, bytes) in runs {
            let pieces = self.splitter.pieces(*address, bytes.len()).into_iter();
            waiting.extend(pieces.map(|(address, range)| (address, &bytes[range])));
        }
        while !waiting.is_empty() {
            if !self.in_step {
                self.read(line, 0, 1)?;
            }
            let missed = self.stream(line, &mut waiting, &mut progress)?;
            self.pauses[1] = match missed.len() {
                0 => (self.pauses[1] * 0.9).max(self.pauses[0]),
                _ => (self.pauses[1] * 1.25).min(self.pauses[0].max(1.0)),
            };
            for (address, bytes) in missed {
                self.retries += 1;
                self.write(line, address, bytes)?;
                progress(bytes.len());
            }
        }
        Ok(())
    }

    /// Sends from `waiting` until it is empty or a request is missed. Returns all that were.
    fn stream<'a>(
        &mut self,
        line: &mut dyn Line,
        waiting: &mut VecDeque<(u32, &'a [u8])>,
        progress: &mut impl FnMut(usize),
    ) -> Result<Vec<(u32, &'a [u8])>> {
        // Each with its sequence number and its bytes on the line.
        let mut sent = VecDeque::<(u8, usize, _)>::new();
        let (mut missed, mut heard) = (Vec::new(), line.now());
        loop {
            let on_line: usize = sent.iter().map(|request| request.1).sum();
            let has_room = missed.is_empty() && sent.len() < WINDOW.0 && on_line < WINDOW.1;
            if let Some((address, bytes)) = waiting.pop_front_if(|_| has_room) {
                self.sequence = self.sequence.wrapping_add(1);
                let mut frame = Request::Write { address, bytes }.encode(self.sequence);
                let pause = (bytes.len() as f64 * self.pauses[1]).ceil() as usize + 1;
                frame.resize(frame.len() + pause, FLAG);
                line.send(&frame)?;
                sent.push_back((self.sequence, frame.len(), (address, bytes)));
                heard = line.now();
                continue;
            } else if sent.is_empty() {
                return Ok(missed);
            }
            for byte in line.receive()? {
                let Some(contents) = self.deframer.push(byte) else {
                    continue;
                };
                let answer = |(k, &(sequence, _, (address, bytes))): (usize, &(u8, _, _))| {
                    let reply =
                        Request::Write { address, bytes }.answered_by(sequence, &contents)?;
                    Some((
                        k,
                        reply
                            .0
                            .then_some(bytes.len())
                            .ok_or(Error::Unmapped(address)),
                    ))
                };
                if let Some((k, stored)) = sent.iter().enumerate().find_map(answer) {
                    progress(stored?);
                    missed.extend(sent.drain(..=k).take(k).map(|request| request.2));
                    heard = line.now();
                }
            }
            let patience = (on_line + 16) as f64 * self.byte_time + self.slack * sent.len() as f64;
            if line.now() > heard + patience {
                missed.extend(sent.drain(..).map(|request| request.2));
                self.in_step = false;
            }
        }
    }

    /// Reads bytes from a byte address.
    pub fn read(&mut self, line: &mut dyn Line, address: u32, count: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        for (address, range) in self.splitter.pieces(address, count) {
            let count = range.len();
            bytes.extend(self.exchange(line, Request::Read { address, count })?);
        }
        Ok(bytes)
    }

    fn exchange(&mut self, line: &mut dyn Line, request: Request) -> Result<Vec<u8>> {
        self.sequence = self.sequence.wrapping_add(1);
        self.in_step = false;
        let frame = request.encode(self.sequence);
        // Every byte of the reply may be escaped, and the core stores a byte faster than it came.
        let on_line = (2 * frame.len() + 2 * request.reply_bytes() + 16) as f64 * self.byte_time;
        let end = line.now() + 4.0 * on_line + self.give_up;
        for attempt in 0.. {
            let sent = line.now();
            line.send(&frame)?;
            let deadline = (sent + on_line + self.slack).min(end);
            if let Some((done, data)) = self.await_reply(line, request, deadline)? {
                // Which attempt a late reply answers is unknown, so only a first one is timed.
                if attempt == 0 {
                    let usual = 2.0 * (line.now() - sent);
                    self.slack = usual.max(self.slack / 2.0).max(self.least_slack);
                }
                self.in_step = true;
                return done
                    .then_some(data)
                    .ok_or(Error::Unmapped(request.address()));
            }
            if line.now() >= end {
                break;
            }
            self.retries += 1;
            self.slack = (self.slack * 1.5).min(self.give_up / 8.0);
            self.slack = self.slack.max(self.least_slack);
        }
        Err(Error::Timeout("a reply on the serial port".into()))
    }

    fn await_reply(
        &mut self,
        line: &mut dyn Line,
        request: Request,
        deadline: f64,
    ) -> Result<Option<(bool, Vec<u8>)>> {
        loop {
            let bytes = line.receive()?.into_iter();
            let reply = bytes
                .filter_map(|byte| self.deframer.push(byte))
                .filter_map(|contents| request.answered_by(self.sequence, &contents))
                .last();
            if reply.is_some() || line.now() >= deadline {
                return Ok(reply);
            }
        }
    }
}
