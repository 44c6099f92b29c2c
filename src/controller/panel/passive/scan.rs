//! The blocks that every interface of a passive-matrix panel has.

use super::settings::Settings;
use crate::blocks::grey::PwmCounter;
use crate::blocks::panel::passive::{LineFetcher, LineStrobe};
use crate::blocks::scan::FrameTiming;
use crate::design::panel::passive::{Interface, Passive};
use crate::hdl::{Part, Wire};

/// Pixels that pass one at a time, and never wait.
#[derive(Clone, Copy)]
pub struct Stream {
    pub valid: Wire,
    pub data: Wire,
}

/// The blocks that every interface has.
pub struct Scan<'a> {
    pub panel: &'a Passive,
    pub settings: Settings,
    pub timing: Part<FrameTiming>,
    pub fetcher: Part<LineFetcher>,
    pub strobe: Part<LineStrobe>,
    pub counter: Option<Part<PwmCounter>>,
    /// The next line is in uniform mode.
    pub uniform: Wire,
}

/// The clocks by which the strobe's pulse is put off, and for which it is high.
pub fn pulse(panel: &Passive) -> (u32, u32) {
    let pace = &panel.pace;
    match panel.glass.interface {
        Interface::Electrodes => (0, panel.rate.prescale / 2),
        Interface::Module { .. } | Interface::ShiftRegister if pace.every_clock => {
            (pace.pass, pace.cl1_high)
        }
        Interface::Module { .. } | Interface::ShiftRegister => (0, pace.cl1_high),
    }
}
