//! A pattern that shows how a panel is wired.

use crate::blocks::{PeriodTimer, WrapCounter};
use crate::hdl::prelude::*;

/// Lights the shift positions one by one, for each row address in turn, whatever the map.
///
/// The bar that grows is on the first data pin in the upper half, and on the third in the lower. The
/// addresses that are finished stay lit on the second.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct ScanTest {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The shifter's clock enable.
    pub tick: Input<Bit>,
    /// The shift position that it reads.
    pub column: Input<Word>,
    /// It reads the lower half.
    pub lower: Input<Bit>,
    /// The row address that it shifts.
    pub row: Input<Word>,
    /// The three data bits of the position read two ticks ago.
    pub bits: Output<Word>,
    timer: PeriodTimer,
    reach: WrapCounter,
    address: WrapCounter,
    reached: Reg<Bit>,
    was_lower: Reg<Bit>,
    lamps: Reg<Word>,
}

impl ScanTest {
    /// For `columns` shift positions and `scan` addresses, with a step every `step` clocks.
    pub fn new(columns: u32, scan: u32, step: u32) -> Self {
        Self {
            timer: PeriodTimer::new(step),
            reach: WrapCounter::new(columns),
            address: WrapCounter::new(scan),
            lamps: Reg::bits(3),
            ..Self::default()
        }
    }
}

impl Logic for ScanTest {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, reached, was_lower, lamps);
        clock!(self, clock, timer, reach, address);
        self.timer.run.next = true;
        self.reach.step.next = self.timer.tick.val();
        self.reach.clear.next = false;
        self.address.step.next = self.timer.tick.val() & self.reach.last.val();
        self.address.clear.next = false;
        if self.tick.val() {
            self.reached.d.next = self.column.val() <= self.reach.value.val();
            self.was_lower.d.next = self.lower.val();
            self.lamps.d.next = 0.into();
            if self.row.val() < self.address.value.val() {
                self.lamps.d.next = 2.into();
            } else if self.reached.q.val() & (self.row.val() == self.address.value.val()) {
                self.lamps.d.next = 1.into();
                if self.was_lower.q.val() {
                    self.lamps.d.next = 4.into();
                }
            }
        }
        self.bits.next = self.lamps.q.val();
    }
}
