//! Streams the top level's ports to a VCD file.

use std::io::{self, Write};

use vcd::{IdCode, TimescaleUnit, Value};

use crate::hdl::{Netlist, Pin};

const PICOSECONDS: u128 = 1_000_000_000_000;

/// A port, and the width and value of each of its pins, lowest first.
struct Signal {
    code: IdCode,
    lanes: Vec<(u32, u32)>,
    /// The lanes as last written.
    written: Vec<(u32, u32)>,
}

/// A VCD file of `clk`, `rst` and every port. It holds nothing but the present values.
///
/// Clock `n` is the `n`th rising edge, and a change at `n` is drawn on that edge. Give changes in
/// order of time. Every pin starts at zero. The writer should be buffered.
pub struct Waveform<W: Write> {
    file: vcd::Writer<W>,
    clock_hz: u64,
    clk: IdCode,
    /// `rst`, then the ports.
    signals: Vec<Signal>,
    /// The signal and lane of each pin.
    places: Vec<(usize, usize)>,
    /// The clock whose changes are still being gathered.
    clock: u64,
}

impl<W: Write> Waveform<W> {
    /// Writes the header.
    pub fn create(writer: W, netlist: &Netlist, clock_hz: u64) -> io::Result<Self> {
        Self::create_at(writer, netlist, clock_hz, 0)
    }

    /// As [`Waveform::create`], for a file that begins at `clock`. Earlier changes only set the
    /// values that it begins with.
    pub fn create_at(writer: W, netlist: &Netlist, clock_hz: u64, clock: u64) -> io::Result<Self> {
        let mut file = vcd::Writer::new(writer);
        file.version("rowscan")?;
        file.timescale(1, TimescaleUnit::PS)?;
        file.add_module(netlist.name())?;
        let clk = file.add_wire(1, "clk")?;
        let (mut signals, mut places) = (Vec::new(), Vec::new());
        for port in netlist.ports().iter().skip(1) {
            let pins = netlist.pins(&port.name);
            places.extend((0..pins.len()).map(|lane| (signals.len(), lane)));
            let mut lanes: Vec<_> = (pins.iter())
                .map(|&pin| (netlist.pin_net(pin).width, 0))
                .collect();
            if lanes.is_empty() {
                lanes.push((port.width, 0));
            }
            signals.push(Signal {
                code: file.add_wire(port.width, &port.name)?,
                lanes,
                written: Vec::new(),
            });
        }
        file.upscope()?;
        file.enddefinitions()?;
        let mut waveform = Self {
            file,
            clock_hz: clock_hz.max(1),
            clk,
            signals,
            places,
            clock,
        };
        waveform.half_clock(2 * clock)?;
        Ok(waveform)
    }

    /// `pin` has `value` from `clock` on. Repeating a value writes nothing.
    pub fn change(&mut self, clock: u64, pin: Pin, value: u32) -> io::Result<()> {
        self.reach(clock)?;
        let (signal, lane) = self.places[pin.index()];
        self.signals[signal].lanes[lane].1 = value;
        Ok(())
    }

    /// `rst` has this level from `clock` on.
    pub fn reset(&mut self, clock: u64, high: bool) -> io::Result<()> {
        self.reach(clock)?;
        self.signals[0].lanes[0].1 = high.into();
        Ok(())
    }

    /// Draws the clock up to `clock`, and flushes the writer.
    pub fn finish(mut self, clock: u64) -> io::Result<()> {
        self.reach(clock)?;
        self.write_changes()?;
        self.half_clock(2 * self.clock + 1)?;
        self.file.flush()
    }

    fn reach(&mut self, clock: u64) -> io::Result<()> {
        if clock > self.clock {
            self.write_changes()?;
            for half in 2 * self.clock + 1..=2 * clock {
                self.half_clock(half)?;
            }
            self.clock = clock;
        }
        Ok(())
    }

    fn half_clock(&mut self, half: u64) -> io::Result<()> {
        let time = u128::from(half) * PICOSECONDS / (2 * u128::from(self.clock_hz));
        self.file.timestamp(time as u64)?;
        self.file
            .change_scalar(self.clk, half > 0 && half.is_multiple_of(2))
    }

    fn write_changes(&mut self) -> io::Result<()> {
        for signal in self.signals.iter_mut().filter(|s| s.lanes != s.written) {
            signal.written.clone_from(&signal.lanes);
            if let [(1, value)] = signal.lanes[..] {
                self.file.change_scalar(signal.code, value & 1 == 1)?;
                continue;
            }
            let bits = signal.lanes.iter().rev().flat_map(|&(width, value)| {
                (0..width)
                    .rev()
                    .map(move |bit| Value::from((value >> bit) & 1 == 1))
            });
            self.file.change_vector(signal.code, bits)?;
        }
        Ok(())
    }
}
