//! The range of temperature that e-paper is in.

use crate::blocks::WrapCounter;
use crate::blocks::scan::SteadyReading;
use crate::hdl::prelude::*;

/// Follows the temperature from range to range. It must fall a degree further than it rose, so a
/// reading that flickers causes no refresh.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct TemperatureRange {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Degrees Celsius, in two's complement.
    pub temperature: Input<Word>,
    /// The same, once steady.
    pub reading: Output<Word>,
    /// The range, from 0 for the coldest.
    pub range: Output<Word>,
    sensor: SteadyReading,
    /// The ranges of temperature. Each has its highest and its lowest reading, plus 128.
    bounds: Rom,
    /// The clocks that a comparison takes.
    pace: WrapCounter,
    current: Reg<Word>,
    too_warm: Reg<Bit>,
    too_cold: Reg<Bit>,
}

impl TemperatureRange {
    /// Each range but the first starts at one of the rising `thresholds`. It starts at `usual`.
    pub fn new(thresholds: &[i8], usual: i8) -> Self {
        let below = |threshold: &i8| (i32::from(*threshold) + 127).max(0) as u32;
        let word = |range: usize| {
            let lowest = range
                .checked_sub(1)
                .map_or(0, |under| below(&thresholds[under]));
            thresholds.get(range).map_or(0xff, below) << 8 | lowest
        };
        let first = thresholds.partition_point(|&threshold| threshold <= usual);
        Self {
            sensor: SteadyReading::new(usual.cast_unsigned()),
            bounds: Rom::new(16, &Vec::from_iter((0..=thresholds.len()).map(word))),
            pace: WrapCounter::new(4),
            current: Reg::up_to(thresholds.len() as u32).reset_to(first as u32),
            ..Self::default()
        }
    }
}

impl Logic for TemperatureRange {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, current, too_warm, too_cold);
        clock!(self, clock, sensor, bounds, pace);
        self.sensor.raw.next = self.temperature.val();
        self.bounds.read.next = true;
        self.bounds.read_address.next = self.current.q.val();
        self.too_warm.d.next =
            (self.sensor.steady.val() ^ 0x80) > (self.bounds.read_data.val() >> 8);
        self.too_cold.d.next =
            (self.sensor.steady.val() ^ 0x80) < (self.bounds.read_data.val() & 0xff);
        self.pace.step.next = true;
        self.pace.clear.next = false;
        if self.pace.last.val() & self.too_warm.q.val() {
            self.current.d.next = self.current.q.val() + 1;
        } else if self.pace.last.val() & self.too_cold.q.val() {
            self.current.d.next = self.current.q.val() - 1;
        }
        self.reading.next = self.sensor.steady.val();
        self.range.next = self.current.q.val();
    }
}
