//! The blocks that every interface of a passive-matrix panel has.

use super::settings::Settings;
use crate::blocks::grey::{PwmCounter, SteadyExtremes};
use crate::blocks::panel::passive::{LineFetcher, LineStrobe};
use crate::blocks::scan::FrameTiming;
use crate::design::panel::passive::{Interface, Passive};
use crate::end;
use crate::hdl::{Assembly, Part, Wire};

/// Pixels that pass one at a time, and never wait.
#[derive(Clone, Copy)]
pub struct Stream {
    pub valid: Wire,
    pub data: Wire,
}

/// The counts of PWM, and the thresholds that are made of them.
pub struct Pwm {
    pub counter: Part<PwmCounter>,
    /// What each group's levels are compared with.
    pub thresholds: Vec<Wire>,
    /// The clocks by which those trail the counts.
    pub lag: u32,
    /// Black and white are steady in this line.
    pub steady: Wire,
}

impl Pwm {
    /// `steady` says that black and white are to be steady in the next line, if they ever can be.
    pub fn new(
        top: &mut Assembly,
        panel: &Passive,
        timing: &Part<FrameTiming>,
        counter: Part<PwmCounter>,
        steady: Option<Wire>,
    ) -> Self {
        let groups = 0..panel.grey.groups as usize;
        let Some(wanted) = steady else {
            return Self {
                thresholds: groups.map(|k| top.wire(end!(counter.count[k]))).collect(),
                lag: 0,
                steady: top.constant(0),
                counter,
            };
        };
        let extremes = SteadyExtremes::new(panel.grey.bits, panel.grey.groups);
        let extremes = top.add("extremes", extremes, |b| &mut b.clock);
        top.join(end!(timing.line_start), end!(extremes.start));
        top.feed(end!(extremes.wanted), wanted);
        let limit = |k| {
            top.join(end!(counter.count[k]), end!(extremes.count[k]));
            top.wire(end!(extremes.threshold[k]))
        };
        Self {
            thresholds: groups.map(limit).collect(),
            lag: 1,
            steady: top.wire(end!(extremes.active)),
            counter,
        }
    }
}

/// The blocks that every interface has.
pub struct Scan<'a> {
    pub panel: &'a Passive,
    pub settings: Settings,
    pub timing: Part<FrameTiming>,
    pub fetcher: Part<LineFetcher>,
    pub strobe: Part<LineStrobe>,
    pub pwm: Option<Pwm>,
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
