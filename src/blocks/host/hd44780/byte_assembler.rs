//! The HD44780's 4-bit and 8-bit interface.

use super::TransferSender;
use crate::blocks::host::CycleReceiver;
use crate::hdl::prelude::*;

/// Assembles the host's bus cycles into bytes, and answers its reads.
///
/// In 4-bit mode every strobe, read or write, toggles between the nibbles, and RS and R/W are taken
/// from the second. One transfer is buffered while another executes.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct ByteAssembler {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The bus.
    pub cycles: CycleReceiver,
    /// The decoder.
    pub transfer: TransferSender,
    /// The address counter.
    pub address: Input<Word>,
    /// The RAM's byte at the address counter.
    pub addressed: Input<Word>,
    /// The lowest of DB7 to DB0 that is connected.
    lowest_line: Const<Word>,
    lines: Node<Word>,
    strobe: Node<Bit>,
    /// Read data: the addressed byte, or the busy flag and the address.
    answer: Node<Word>,
    /// The next strobe is for a low nibble.
    second: Reg<Bit>,
    high_nibble: Reg<Word>,
    /// A whole transfer is waiting for the decoder.
    waiting: Reg<Bit>,
    /// RS was high for the waiting transfer.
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
        dff_setup!(
            self,
            clock,
            second,
            high_nibble,
            waiting,
            is_data,
            is_read,
            value
        );

        self.lines.next = self.cycles.data.val() << self.lowest_line.val();
        self.strobe.next = self.cycles.write.val() | self.cycles.read.val();
        self.second.d.next =
            self.transfer.four_bit.val() & (self.second.q.val() ^ self.strobe.val());
        if self.cycles.write.val() {
            self.high_nibble.d.next = self.lines.val() >> 4;
        }
        self.waiting.d.next = self.waiting.q.val() & self.transfer.busy.val();
        if (self.cycles.write.val() | (self.cycles.read.val() & self.cycles.rs.val()))
            & (self.second.q.val() | !self.transfer.four_bit.val())
        {
            self.waiting.d.next = true;
            self.is_data.d.next = self.cycles.rs.val();
            self.is_read.d.next = self.cycles.read.val();
            self.value.d.next = self.lines.val();
            if self.second.q.val() {
                self.value.d.next =
                    (self.high_nibble.q.val() << 4) | ((self.lines.val() >> 4) & 15);
            }
        }
        self.transfer.valid.next = self.waiting.q.val();
        self.transfer.is_data.next = self.is_data.q.val();
        self.transfer.is_read.next = self.is_read.q.val();
        self.transfer.value.next = self.value.q.val();

        self.answer.next = self.address.val();
        if self.waiting.q.val() | self.transfer.busy.val() {
            self.answer.next = self.address.val() | 0x80;
        }
        if self.cycles.live_rs.val() {
            self.answer.next = self.addressed.val();
        }
        self.cycles.read_data.next = self.answer.val() >> self.lowest_line.val();
        if self.second.q.val() {
            self.cycles.read_data.next = (((self.answer.val() & 15) << 4)
                | (self.answer.val() & 15))
                >> self.lowest_line.val();
        }
    }
}
