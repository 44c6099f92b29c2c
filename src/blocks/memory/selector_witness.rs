//! The address selector's assertions. They cost no logic.

use super::shape::MemoryShape;
use crate::hdl::prelude::*;

/// Watches the requests that reach the address selector, and the memory's port.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(super) struct SelectorWitness {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The host has the memory.
    pub grant_host: Input<Bit>,
    /// The erase has it.
    pub grant_erase: Input<Bit>,
    /// The host has an access waiting.
    pub host_asks: Input<Bit>,
    /// The access ends.
    pub host_is_answered: Input<Bit>,
    /// Another block tells the host to wait.
    pub host_is_held: Input<Bit>,
    /// What the host would write.
    pub host_data: Input<Word>,
    /// The host's page.
    pub host_page: Input<Bit>,
    /// Scan-out wants a word.
    pub scan_asks: Input<Bit>,
    /// The memory's access is scan-out's alone.
    pub scan_reads: Input<Bit>,
    /// An erase is running.
    pub erasing: Input<Bit>,
    /// Another block tells it to wait.
    pub erase_is_held: Input<Bit>,
    /// The row that it has reached.
    pub erase_row: Input<Word>,
    /// The word within that row.
    pub erase_column: Input<Word>,
    /// Its step completes a lap.
    pub lap_ends: Input<Bit>,
    /// The memory's address.
    pub address: Input<Word>,
    /// The memory is written.
    pub write: Input<Bit>,
    /// The bytes that are written.
    pub lanes: Input<Word>,
    /// What they are given.
    pub data: Input<Word>,
    borrows: Const<Bit>,
    paged: Const<Bit>,
    column_bits: Const<Word>,
    row_shift: Const<Word>,
    packed: Const<Bit>,
    pitch: Const<Bits<16>>,
    all_lanes: Const<Word>,
    /// The clocks for which the host, and the erase, have waited on the selector alone.
    host_waited: Reg<Word>,
    erase_waited: Reg<Word>,
    scan_asked: Reg<Bit>,
    /// The erase took a step in the last clock, on the word at `target`.
    stepped: Reg<Bit>,
    target: Reg<Word>,
    /// The fill value that was asked for.
    fill: Reg<Word>,
    /// The page that this lap must erase, and whether another lap is owed for the other.
    page: Reg<Bit>,
    page_is_owed: Reg<Bit>,
    /// At most one of scan-out, the erase and the host has the memory.
    one_side_at_a_time: Assertion,
    /// Unless an erase runs or another block holds it, the host is answered within 4 clocks.
    host_is_not_starved: Assertion,
    /// Unless another block holds it, the erase takes a step within 3 clocks.
    erase_is_not_starved: Assertion,
    /// Scan-out's read is under way a clock after its request.
    scan_is_not_starved: Assertion,
    /// Each step of an erase writes the fill value to all of its word.
    erase_steps_are_written: Assertion,
    /// An erase keeps to the page on which it began. After reset it does each page in turn.
    erase_keeps_its_page: Assertion,
}

impl SelectorWitness {
    /// For a selector built with the same arguments.
    pub fn new(shape: MemoryShape, borrows: bool) -> Self {
        let row_shift = shape.column_bits + u32::from(shape.paged);
        let if_paged = || match shape.paged {
            true => Reg::high(),
            false => Reg::default(),
        };
        Self {
            borrows: Const::new(borrows),
            paged: Const::new(shape.paged),
            column_bits: Const::of(shape.column_bits),
            row_shift: Const::of(row_shift),
            packed: Const::new(shape.pitch.is_some()),
            pitch: Const::new(shape.pitch.unwrap_or(0).to_bits()),
            all_lanes: Const::of(low_bits(shape.width / 8)),
            host_waited: Reg::bits(3),
            erase_waited: Reg::bits(2),
            target: Reg::bits(bits_for(shape.rows - 1) + row_shift),
            fill: Reg::bits(shape.width).reset_to(shape.blank),
            page: if_paged(),
            page_is_owed: if_paged(),
            ..Self::default()
        }
    }
}

impl Logic for SelectorWitness {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, host_waited, erase_waited, scan_asked);
        dff_setup!(self, clock, stepped, target, fill, page, page_is_owed);

        self.one_side_at_a_time.holds.next = !(self.grant_host.val() & self.grant_erase.val())
            & !(self.scan_asks.val() & (self.grant_host.val() | self.grant_erase.val()));

        self.host_waited.d.next = 0.into();
        if self.host_asks.val()
            & !self.host_is_answered.val()
            & !self.host_is_held.val()
            & !self.erasing.val()
        {
            self.host_waited.d.next = self.host_waited.q.val() + 1;
        }
        self.host_is_not_starved.when.next = self.host_waited.q.val().any();
        self.host_is_not_starved.holds.next = self.host_waited.q.val() <= 4;

        self.erase_waited.d.next = 0.into();
        if self.erasing.val() & !self.grant_erase.val() & !self.erase_is_held.val() {
            self.erase_waited.d.next = self.erase_waited.q.val() + 1;
        }
        self.erase_is_not_starved.when.next = self.erasing.val();
        self.erase_is_not_starved.holds.next = self.erase_waited.q.val() < 3;

        self.scan_asked.d.next = self.scan_asks.val();
        self.scan_is_not_starved.when.next = self.scan_asked.q.val();
        self.scan_is_not_starved.holds.next =
            self.scan_reads.val() & (!self.write.val() | self.borrows.val());

        self.stepped.d.next = self.grant_erase.val()
            | (self.scan_asks.val() & self.erasing.val() & self.borrows.val());
        self.target.d.next = (self.erase_row.val() << self.row_shift.val())
            | (bit_cast::<32, 1>((self.page.q.val() & self.paged.val()).into())
                << self.column_bits.val())
            | self.erase_column.val();
        if self.packed.val() {
            self.target.d.next = bit_cast::<16, 32>(
                (self.erase_row.val() << bit_cast::<32, 1>(self.paged.val().into()))
                    | bit_cast::<32, 1>((self.page.q.val() & self.paged.val()).into()),
            ) * self.pitch.val()
                + self.erase_column.val();
        }
        if self.lap_ends.val() & self.page_is_owed.q.val() {
            self.page.d.next = !self.page.q.val();
            self.page_is_owed.d.next = false;
        }
        if !self.erasing.val() {
            self.fill.d.next = self.host_data.val();
            self.page.d.next = self.host_page.val();
        }
        self.erase_steps_are_written.when.next = self.erasing.val() | self.stepped.q.val();
        self.erase_steps_are_written.holds.next = (self.data.val() == self.fill.q.val())
            & (!self.stepped.q.val()
                | (self.write.val()
                    & (self.lanes.val() == self.all_lanes.val())
                    & (self.address.val() == self.target.q.val())));
        self.erase_keeps_its_page.when.next =
            self.paged.val() & (self.erasing.val() | self.page_is_owed.q.val());
        self.erase_keeps_its_page.holds.next = self.erasing.val()
            & (self.page.q.val() == (self.host_page.val() ^ self.page_is_owed.q.val()));
    }
}
