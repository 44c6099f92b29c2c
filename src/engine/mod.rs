//! Runs a netlist, clock by clock.

#[cfg(feature = "simulate")]
mod compiled;
mod findings;
mod lockstep;
mod reference;
mod shake;
#[cfg(feature = "simulate")]
mod simulator;
#[cfg(feature = "simulate")]
mod timestamp;
mod verilated;
#[cfg(feature = "simulate")]
mod waveform;

#[cfg(feature = "simulate")]
pub use compiled::Compiled;
pub use findings::{Difference, Findings};
pub use lockstep::{Compared, Lockstep, Named, lockstep};
pub use reference::Reference;
pub use shake::shake;
#[cfg(feature = "simulate")]
pub use simulator::{Simulator, SimulatorError};
pub use verilated::{Model, Verilated};
#[cfg(feature = "simulate")]
pub use waveform::Waveform;

use crate::hdl::{Netlist, Pin};

/// The most changes that one run records, so that a trace stays in the processor's cache.
const TRACE_ROWS: usize = 1024;

/// As many of `clocks` as one run can count.
fn one_run(clocks: u64) -> u32 {
    clocks.clamp(1, u32::MAX.into()) as u32
}

/// Why an engine could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Cranelift refused the machine or the code.
    #[error("cannot compile the design for simulation on this machine: {0}")]
    Compile(String),
    /// Verilator, or the C++ compiler behind it, failed.
    #[error("{0}")]
    Verilator(String),
}

/// The pins that [`Engine::run`] attends to.
#[derive(Clone, Debug, Default)]
pub struct Watch {
    /// A change of any of these is recorded in the trace. Inputs may be among them.
    pub traced: Vec<Pin>,
    /// A change of any of these ends the run.
    pub wake: Vec<Pin>,
}

impl Watch {
    /// Traces every pin, and wakes for none.
    pub fn all(netlist: &Netlist) -> Self {
        Self {
            traced: netlist.all_pins().collect(),
            wake: Vec::new(),
        }
    }
}

/// The changes of the traced pins during one run.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// For each change: the clocks since the run began, then the value of every traced pin.
    words: Vec<u32>,
    /// How many of `words` are in use.
    used: usize,
    stride: usize,
}

impl Trace {
    /// Each change, as the clocks since the run began and the traced pins' values from then on.
    pub fn rows(&self) -> impl Iterator<Item = (u32, &[u32])> {
        let rows = self.words[..self.used].chunks_exact(self.stride.max(1));
        rows.map(|row| (row[0], &row[1..]))
    }

    /// Empties the trace, for rows of `pins` values. An engine calls this as a run begins.
    pub fn clear(&mut self, pins: usize) {
        self.used = 0;
        self.stride = pins + 1;
        if self.words.len() < self.room() {
            self.words.resize(self.room(), 0);
        }
    }

    /// The words that a run may fill.
    fn room(&self) -> usize {
        TRACE_ROWS * self.stride
    }

    /// Adds a change: the value of every traced pin, `time` clocks into the run.
    pub fn push(&mut self, time: u32, values: &[u32]) {
        let end = self.used + self.stride;
        if self.words.len() < end {
            self.words.resize(end, 0);
        }
        self.words[self.used] = time;
        self.words[self.used + 1..end].copy_from_slice(values);
        self.used = end;
    }

    /// Whether a run should end, to let its caller read the trace.
    pub fn is_full(&self) -> bool {
        self.used >= self.room()
    }
}

/// A simulator of one design. All engines agree clock for clock.
///
/// Inputs and reset start low, and registers and memories without an initial value at zero.
/// Agreement begins with the first clock of reset: a register that only ever holds its reset value
/// is a constant in the netlist, but starts at zero in rust-hdl.
pub trait Engine {
    /// Drives an input from now on. A second clock is such an input, and its rise takes effect at
    /// once.
    fn set(&mut self, pin: Pin, value: u32);
    /// Drives `rst` from now on.
    fn set_reset(&mut self, reset: bool);
    /// The value of a pin now, once logic has settled on the present inputs.
    fn get(&mut self, pin: Pin) -> u32;
    /// Runs at least one clock and at most `clocks`, and returns how many.
    ///
    /// It stops after a clock that changes a wake pin, and may stop sooner. `trace` is refilled
    /// with the changes since the end of the previous run: at time 0 those that `set` caused (and
    /// in the first run, the starting values), and at time n those caused by the nth clock edge.
    fn run(&mut self, clocks: u64, trace: &mut Trace) -> u64;
    /// The first assertion found false, as the clock and its path, if this engine checks them.
    fn broken_assertion(&self) -> Option<(u64, String)> {
        None
    }
    /// The first assumption that the inputs broke, in the same form.
    fn broken_assumption(&self) -> Option<(u64, String)> {
        None
    }
    /// For each of the netlist's properties, whether it has applied, if this engine checks them.
    fn reached(&self) -> Vec<bool> {
        Vec::new()
    }
    /// Runs exactly `clocks` clocks, whatever wakes, and discards the trace.
    fn advance(&mut self, mut clocks: u64) {
        thread_local!(static SCRATCH: std::cell::Cell<Trace> = Default::default());
        let mut trace = SCRATCH.take();
        while clocks > 0 {
            clocks -= self.run(clocks, &mut trace);
        }
        SCRATCH.set(trace);
    }
}
