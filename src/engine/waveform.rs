//! Streams the top level's ports to a VCD file.

use std::io::{self, Write};

use vcd::TimescaleUnit;

use super::timestamp::Timestamp;
use crate::hdl::{Netlist, Pin};

/// The bytes that are gathered for each write.
const BUFFER: usize = 1 << 17;

/// A port, and the width and value of each of its pins, lowest first.
struct Signal {
    code: String,
    lanes: Vec<(u32, u32)>,
    /// The lanes as last written.
    written: Vec<(u32, u32)>,
}

/// A VCD file of `clk`, `rst` and every port. It holds nothing but the present values.
///
/// Clock `n` is the `n`th rising edge, and a change at `n` is drawn on that edge. Give changes in
/// order of time. Every pin starts at zero. The writer need not be buffered.
pub struct Waveform<W: Write> {
    file: W,
    buffer: Vec<u8>,
    time: Timestamp,
    has_reset: bool,
    /// `rst`, then the ports.
    signals: Vec<Signal>,
    /// For each side, the signal and lane of each pin.
    places: Vec<Vec<(usize, usize)>>,
    /// The clock whose changes are still being gathered, and the signals that they touch.
    clock: u64,
    touched: Vec<usize>,
    /// How far into that clock they happen, from 0 to 1.
    part: f64,
}

impl<W: Write> Waveform<W> {
    /// Writes the header.
    pub fn create(writer: W, netlist: &Netlist, clock_hz: u64) -> io::Result<Self> {
        Self::create_at(writer, netlist, clock_hz, 0, None)
    }

    /// As [`Waveform::create`], for a file that begins at `clock`. Earlier changes only set the
    /// values that it begins with. `witness` names an inner scope with the ports again, as side 1.
    pub fn create_at(
        file: W,
        netlist: &Netlist,
        clock_hz: u64,
        clock: u64,
        witness: Option<&str>,
    ) -> io::Result<Self> {
        let mut buffer = Vec::new();
        let mut header = vcd::Writer::new(&mut buffer);
        header.version("rowscan")?;
        header.timescale(1, TimescaleUnit::PS)?;
        let (mut signals, mut places) = (Vec::new(), Vec::new());
        for scope in [netlist.name()].into_iter().chain(witness) {
            header.add_module(scope)?;
            let mut side = Vec::new();
            if places.is_empty() {
                header.add_wire(1, "clk")?;
            }
            // Both sides share `clk` and `rst`.
            let shared = if places.is_empty() {
                1
            } else {
                netlist.clock_ports().len()
            };
            for port in netlist.ports().iter().skip(shared) {
                let pins = netlist.pins(&port.name);
                side.extend((0..pins.len()).map(|lane| (signals.len(), lane)));
                let mut lanes: Vec<_> = (pins.iter())
                    .map(|&pin| (netlist.pin_net(pin).width, 0))
                    .collect();
                if lanes.is_empty() {
                    lanes.push((port.width, 0));
                }
                signals.push(Signal {
                    code: header.add_wire(port.width, &port.name)?.to_string(),
                    lanes,
                    written: Vec::new(),
                });
            }
            places.push(side);
        }
        places.iter().try_for_each(|_| header.upscope())?;
        header.enddefinitions()?;
        let time = Timestamp::new(clock_hz, clock);
        buffer.extend_from_slice(time.text());
        Ok(Self {
            file,
            buffer,
            time,
            has_reset: !netlist.clock_only,
            touched: (0..signals.len()).collect(),
            signals,
            places,
            clock,
            part: 0.0,
        })
    }

    /// `pin` has `value` from `clock` on. Repeating a value writes nothing.
    pub fn change(&mut self, clock: u64, pin: Pin, value: u32) -> io::Result<()> {
        self.change_on(0, clock, pin, value)
    }

    /// Later changes at `clock` happen `part` of the way to the next, as those of a second clock do.
    pub fn between(&mut self, clock: u64, part: f64) -> io::Result<()> {
        self.reach(clock)?;
        if part > self.part {
            self.write_changes();
            if self.part < 0.5 && part >= 0.5 {
                self.edge();
            }
            self.buffer
                .extend_from_slice(self.time.at(clock, part).as_bytes());
            self.part = part;
        }
        Ok(())
    }

    /// As [`Waveform::change`], on either side.
    pub fn change_on(&mut self, side: usize, clock: u64, pin: Pin, value: u32) -> io::Result<()> {
        self.set(clock, self.places[side][pin.index()], value)
    }

    /// `rst` has this level from `clock` on.
    pub fn reset(&mut self, clock: u64, high: bool) -> io::Result<()> {
        match self.has_reset {
            true => self.set(clock, (0, 0), high.into()),
            false => Ok(()),
        }
    }

    /// Draws the clock up to `clock`, and flushes the writer.
    pub fn finish(mut self, clock: u64) -> io::Result<()> {
        self.reach(clock)?;
        self.write_changes();
        self.fall();
        self.file.write_all(&self.buffer)?;
        self.file.flush()
    }

    fn set(&mut self, clock: u64, (signal, lane): (usize, usize), value: u32) -> io::Result<()> {
        self.reach(clock)?;
        self.signals[signal].lanes[lane].1 = value;
        self.touched.push(signal);
        Ok(())
    }

    fn reach(&mut self, clock: u64) -> io::Result<()> {
        if clock > self.clock {
            self.write_changes();
        }
        while self.clock < clock {
            self.clock += 1;
            self.fall();
            self.edge();
            if self.buffer.len() >= BUFFER {
                self.file.write_all(&self.buffer)?;
                self.buffer.clear();
            }
        }
        Ok(())
    }

    fn fall(&mut self) {
        if std::mem::take(&mut self.part) < 0.5 {
            self.edge();
        }
    }

    fn edge(&mut self) {
        self.time.advance();
        self.buffer.extend_from_slice(self.time.text());
    }

    fn write_changes(&mut self) {
        let digit = |value: u32, bit: u32| b'0' + (value >> bit & 1) as u8;
        for touched in self.touched.drain(..) {
            let signal = &mut self.signals[touched];
            if signal.lanes == signal.written {
                continue;
            }
            signal.written.clone_from(&signal.lanes);
            if let [(1, value)] = signal.lanes[..] {
                self.buffer.push(digit(value, 0));
            } else {
                self.buffer.push(b'b');
                for &(width, value) in signal.lanes.iter().rev() {
                    let bits = (0..width).rev().map(|bit| digit(value, bit));
                    self.buffer.extend(bits);
                }
                self.buffer.push(b' ');
            }
            self.buffer.extend_from_slice(signal.code.as_bytes());
            self.buffer.push(b'\n');
        }
    }
}
