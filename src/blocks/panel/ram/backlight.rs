//! The backlight's PWM.

use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// Is high for `brightness` of every 255 steps, while the panel is lit.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Backlight {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The panel is lit.
    pub lit: Input<Bit>,
    /// From 0 for off to 255 for always on.
    pub brightness: Input<Word>,
    /// High lights the backlight.
    pub on: Output<Bit>,
    pace: WrapCounter,
    phase: WrapCounter,
    pin: Reg<Bit>,
}

impl Backlight {
    /// With `step` clocks in a step.
    pub fn new(step: u32) -> Self {
        Self {
            pace: WrapCounter::new(step),
            phase: WrapCounter::new(255),
            pin: Reg::default().pin(),
            ..Self::default()
        }
    }
}

impl Logic for Backlight {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pin);
        clock!(self, clock, pace, phase);
        self.pace.step.next = true;
        self.pace.clear.next = false;
        self.phase.step.next = self.pace.last.val();
        self.phase.clear.next = false;
        self.pin.d.next = self.lit.val() & (self.phase.value.val() < self.brightness.val());
        self.on.next = self.pin.q.val();
    }
}
