//! Runs a netlist, clock by clock.

use crate::hdl::Pin;

/// The pins that [`Engine::run`] attends to.
#[derive(Clone, Debug, Default)]
pub struct Watch {
    /// A change of any of these is recorded in the trace. Inputs may be among them.
    pub traced: Vec<Pin>,
    /// A change of any of these ends the run.
    pub wake: Vec<Pin>,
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
}

/// A simulator of one design. All engines agree clock for clock.
///
/// Inputs and reset start low, and registers and memories without an initial value at zero.
pub trait Engine {
    /// Drives an input from now on.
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
    /// The first claim found false, as the clock and the claim's path, if this engine checks them.
    fn broken_claim(&self) -> Option<(u64, String)> {
        None
    }
}
