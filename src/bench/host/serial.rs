//! The host's serial port. It keeps its own time, at the exact rate asked for.

use crate::bench::Bench;

/// Sends on `uart_rx`, and decodes `uart_tx` if the bench listens to it.
pub struct Serial {
    /// Seldom a whole number.
    bit_clocks: f64,
    /// When the last stop bit ended.
    sent_until: f64,
    /// The level of `uart_tx` before the bench's uncollected changes.
    level: u32,
}

impl Serial {
    /// A port at `baud`, on a core whose clock is `clock_hz`.
    pub fn new(clock_hz: f64, baud: f64) -> Self {
        Self {
            bit_clocks: clock_hz / baud,
            sent_until: 0.0,
            level: 1,
        }
    }

    /// The clocks that `bytes` take on the line.
    pub fn clocks(&self, bytes: usize) -> u64 {
        (self.bit_clocks * 10.0 * bytes as f64).ceil() as u64
    }

    /// Idles the line through a reset of four clocks and a little beyond, and forgets what came.
    pub fn rest(&mut self, bench: &mut Bench) {
        bench.set(bench.pin("uart_rx"), 1);
        self.sent_until = bench.now() as f64 + 8.0;
        self.level = 1;
        if let Some(changes) = bench.changes(bench.pin("uart_tx")) {
            changes.clear();
        }
    }

    /// Sends bytes with no gap between them, nor after those just sent.
    pub fn send(&mut self, bench: &mut Bench, bytes: &[u8]) {
        let line = bench.pin("uart_rx");
        let run_to = |bench: &mut Bench, time: f64| {
            bench.run((time.ceil() as u64).saturating_sub(bench.now()));
        };
        if bench.now() as f64 > self.sent_until.ceil() {
            self.sent_until = bench.now() as f64;
        }
        run_to(bench, self.sent_until);
        for &byte in bytes {
            let frame = (u32::from(byte) << 1) | 0x200;
            for bit in 0..10 {
                bench.set(line, (frame >> bit) & 1);
                self.sent_until += self.bit_clocks;
                run_to(bench, self.sent_until);
            }
        }
    }

    /// The whole bytes that the core has sent since the last call. One with no stop bit is lost.
    pub fn receive(&mut self, bench: &mut Bench) -> Vec<u8> {
        let (now, mut bytes) = (bench.now(), Vec::new());
        let Some(changes) = bench.changes(bench.pin("uart_tx")) else {
            return bytes;
        };
        while let Some(&(start, level)) = changes.front() {
            if level == 1 || self.level == 0 {
                self.level = level;
                changes.pop_front();
                continue;
            }
            let middle = |bit: u32| start + ((f64::from(bit) + 0.5) * self.bit_clocks) as u64;
            if middle(9) > now {
                break;
            }
            let mut frame = 0;
            for bit in 0..10 {
                while let Some((_, level)) = changes.pop_front_if(|c| c.0 <= middle(bit)) {
                    self.level = level;
                }
                frame |= self.level << bit;
            }
            if frame & 0x201 == 0x200 {
                bytes.push((frame >> 1) as u8);
            }
        }
        bytes
    }
}
