//! The HD44780's 4-bit and 8-bit interface.

use super::TransferSender;
use crate::hdl::prelude::*;

/// Makes bytes of the host's strobes, and answers its reads.
///
/// In 4-bit mode every strobe, read or write, moves on to the other nibble, and the second one's
/// RS and R/W say what the transfer is. One transfer can wait while another is carried out.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct ByteAssembler {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// High for one clock: E has fallen on a write.
    pub wrote: Input<Bit>,
    /// High for one clock: E has fallen on a read.
    pub has_read: Input<Bit>,
    /// With either: RS as it was before.
    pub was_data: Input<Bit>,
    /// With `wrote`: the data lines as they were before.
    pub written: Input<Word>,
    /// What a read with RS low gives: the busy flag and the address counter.
    pub status: Output<Word>,
    /// What a read with RS high gives.
    pub data: Output<Word>,
    /// The decoder.
    pub transfer: TransferSender,
    /// The address counter.
    pub address: Input<Word>,
    /// The byte at that address.
    pub addressed: Input<Word>,
    /// The lowest of DB7 to DB0 that has a wire.
    lowest_line: Const<Word>,
    lines: Node<Word>,
    strobe: Node<Bit>,
    whole_status: Node<Word>,
    /// The next strobe is for a low nibble.
    second: Reg<Bit>,
    high_nibble: Reg<Word>,
    waiting: Reg<Bit>,
    is_data: Reg<Bit>,
    is_read: Reg<Bit>,
    value: Reg<Word>,
}

impl ByteAssembler {
    /// For a bus of 8 data lines, or of 4, which are DB7 to DB4.
    pub fn new(data_lines: u32) -> Self {
        Self {
            lowest_line: Const::of(8 - data_lines),
            high_nibble: Reg::bits(4),
            is_data: Reg::default().no_reset(),
            is_read: Reg::default().no_reset(),
            value: Reg::bits(8).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for ByteAssembler {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, second, high_nibble, waiting, is_data, is_read, value);

        self.lines.next = self.written.val() << self.lowest_line.val();
        self.strobe.next = self.wrote.val() | self.has_read.val();
        self.second.d.next = self.transfer.four_bit.val() & (self.second.q.val() ^ self.strobe.val());
        if self.wrote.val() {
            self.high_nibble.d.next = self.lines.val() >> 4;
        }
        self.waiting.d.next = self.waiting.q.val() & self.transfer.busy.val();
        if (self.wrote.val() | (self.has_read.val() & self.was_data.val()))
            & (self.second.q.val() | !self.transfer.four_bit.val())
        {
            self.waiting.d.next = true;
            self.is_data.d.next = self.was_data.val();
            self.is_read.d.next = self.has_read.val();
            self.value.d.next = self.lines.val();
            if self.second.q.val() {
                self.value.d.next = (self.high_nibble.q.val() << 4) | ((self.lines.val() >> 4) & 15);
            }
        }
        self.transfer.valid.next = self.waiting.q.val();
        self.transfer.is_data.next = self.is_data.q.val();
        self.transfer.is_read.next = self.is_read.q.val();
        self.transfer.value.next = self.value.q.val();

        self.whole_status.next = self.address.val();
        if self.waiting.q.val() | self.transfer.busy.val() {
            self.whole_status.next = self.address.val() | 0x80;
        }
        self.status.next = self.whole_status.val() >> self.lowest_line.val();
        self.data.next = self.addressed.val() >> self.lowest_line.val();
        if self.second.q.val() {
            self.status.next =
                (((self.address.val() & 15) << 4) | (self.address.val() & 15)) >> self.lowest_line.val();
            self.data.next = (((self.addressed.val() & 15) << 4) | (self.addressed.val() & 15))
                >> self.lowest_line.val();
        }
    }
}
