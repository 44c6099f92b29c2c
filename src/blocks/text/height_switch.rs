//! The switch of JP4010387B2, as a pin.

use crate::blocks::Synchroniser;
use crate::hdl::prelude::*;

/// Turns double height on while a pin is high, or while the host asks for it.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct HeightSwitch {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The switch. It may change at any time.
    pub pin: Input<Bit>,
    /// The row that the switch makes tall.
    pub pin_row: Input<Word>,
    /// The host asks for double height.
    pub host_asks: Input<Bit>,
    /// The row that it asks for, which then takes precedence.
    pub host_row: Input<Word>,
    /// Show `tall_row` at twice its height.
    pub double_height: Output<Bit>,
    /// The upper of the two rows that the tall row covers.
    pub tall_row: Output<Word>,
    synchroniser: Synchroniser,
}

impl HeightSwitch {
    pub fn new() -> Self {
        Self {
            synchroniser: Synchroniser::new(1, 0),
            ..Self::default()
        }
    }
}

impl Logic for HeightSwitch {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, synchroniser);
        self.synchroniser.raw.next = bit_cast::<32, 1>(self.pin.val().into());
        self.double_height.next = self.host_asks.val() | self.synchroniser.settled.val().get_bit(0);
        self.tall_row.next = self.pin_row.val();
        if self.host_asks.val() {
            self.tall_row.next = self.host_row.val();
        }
    }
}
