//! A condition of the environment besides temperature (JP2931363B2).

use super::steady_reading::SteadyReading;
use crate::hdl::prelude::*;

/// Says whether a second reading, such as supply voltage or humidity, has reached its threshold.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct ConditionFlag {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// From 0 to 255, in the sensor's own units.
    pub condition: Input<Word>,
    /// The reading that counts.
    pub reading: Output<Word>,
    /// The reading is at or above the threshold.
    pub flag: Output<Bit>,
    threshold: Const<Word>,
    filter: SteadyReading,
    reached: Reg<Bit>,
}

impl ConditionFlag {
    /// For a `threshold` from 1 to 255. Until a reading counts it is taken as 0.
    pub fn new(threshold: u32) -> Self {
        Self {
            threshold: Const::of(threshold),
            filter: SteadyReading::new(0),
            ..Self::default()
        }
    }
}

impl Logic for ConditionFlag {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, reached);
        clock!(self, clock, filter);
        self.filter.raw.next = self.condition.val();
        self.reading.next = self.filter.steady.val();
        self.reached.d.next = self.filter.steady.val() >= self.threshold.val();
        self.flag.next = self.reached.q.val();
    }
}
