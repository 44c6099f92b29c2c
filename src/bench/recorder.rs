//! What follows a simulation.

use super::panel::PanelModel;
use crate::hdl::Pin;

/// Something that follows a simulation, such as a waveform file or a progress bar.
pub trait Recorder {
    /// Whether it needs [`Recorder::changed`] for every pin. That slows the simulation.
    fn wants_pins(&self) -> bool {
        false
    }
    /// A pin has `value` from `clock` on.
    fn changed(&mut self, _clock: u64, _pin: Pin, _value: u32) {}
    /// Later changes at `clock` happen `part` of the way to the next: a second clock has changed.
    fn between(&mut self, _clock: u64, _part: f64) {}
    /// `rst` has this value from `clock` on.
    fn reset(&mut self, _clock: u64, _reset: bool) {}
    /// Asks for the clock at which to be called next. The first call is at clock 0.
    fn visit(&mut self, _clock: u64, _panel: &mut dyn PanelModel) -> u64 {
        u64::MAX
    }
}
