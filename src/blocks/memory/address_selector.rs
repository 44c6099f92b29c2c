//! The arbiter, the address selector and the framebuffer behind them (JP2931363B2).

use super::selector_witness::SelectorWitness;
use super::shape::MemoryShape;
use crate::blocks::Framebuffer;
use crate::blocks::ports::{ChangeSender, MemorySlave, ScanSlave};
use crate::blocks::scan::{SweepFollower, sweep_pinout};
use crate::blocks::size::{SizeError, index_bits};
use crate::hdl::prelude::*;

/// The depth of an iCE40's single-port RAM.
const SPRAM_WORDS: u32 = 16_384;

/// A single-port framebuffer, with an arbiter for scan-out, the erase and the host.
///
/// Scan-out has priority, but takes at most every other clock. A running erase comes next, and
/// then the host. The granted access is registered, and reaches the memory a clock later. After
/// reset the whole memory is erased before the host is served.
///
/// # Example
///
/// ```
/// use rowscan::Simulator;
/// use rowscan::blocks::{Framebuffer, memory::AddressSelector};
///
/// let buffer = Framebuffer::new(240, 25, 16);
/// let mut selector = Simulator::new(&AddressSelector::for_framebuffer(&buffer)?)?;
/// for (port, value) in [("valid", 1), ("write", 1), ("lanes", 0b11), ("write_data", 0xbeef)] {
///     selector.set(&format!("host.{port}"), value)?;
/// }
/// selector.step(2)?;
/// selector.set("host.write", 0)?;
/// selector.step(2)?;
/// assert_eq!((selector.get("host.ready")?, selector.get("host.read_data")?), (1, 0xbeef));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Timing
///
/// The host writes a word and reads it back. Scan-out delays the read by a clock. A dot repeats a
/// value.
///
/// ```text
/// clock            0  1  2  3  4  5  6  7
/// host.valid       ‾‾‾‾‾‾___‾‾‾‾‾‾‾‾‾‾‾‾___
/// host.write       ‾‾‾‾‾‾‾‾‾_______________
/// host.write_data  42 .  .  0  .  .  .  .
/// host.ready       ___‾‾‾____________‾‾‾___
/// host.read_data   0  .  .  42 .  .  .  .
/// scan.request     _________‾‾‾____________
/// scan.valid       _______________‾‾‾______
/// scan.data        0  .  .  42 .  .  .  .
/// ```
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct AddressSelector {
    about: About<Self>,
    pinout: Pinout,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The host's reads, writes and erases.
    pub host: MemorySlave,
    /// Scan-out's reads.
    pub scan: ScanSlave,
    /// The refresh counter, which numbers the words for scan-out and for the erase.
    pub sweep: SweepFollower,
    /// Each host write, and each row that the host's erase has finished.
    pub changes: ChangeSender,
    /// Stalls the erase. Tie it low for the fastest erase.
    pub erase_waits: Input<Bit>,
    /// Stalls the host: no new access is granted.
    pub host_waits: Input<Bit>,
    /// High for one clock after the host has written a word.
    pub host_wrote: Output<Bit>,
    /// The page that scan-out reads.
    pub scan_page: Input<Bit>,
    /// The page that the host reads, writes and erases.
    pub host_page: Input<Bit>,
    /// The erase that follows reset is over, so the memory is fit to show.
    pub started: Output<Bit>,
    borrows: Const<Bit>,
    reports: Const<Bit>,
    paged: Const<Bit>,
    guarded: Const<Bit>,
    last_row: Const<Word>,
    column_bits: Const<Word>,
    row_shift: Const<Word>,
    column_mask: Const<Word>,
    packed: Const<Bit>,
    /// The words from one row to the next.
    pitch: Const<Word>,
    pitch_bit: Vec<Const<Word>>,
    /// The memory spans SPRAMs. Its lanes are then low but in a write, so that each SPRAM's write
    /// enable takes one LUT.
    banked: Const<Bit>,
    /// No write may begin, as `changes` cannot take a report.
    paused: Node<Bit>,
    grant_erase: Node<Bit>,
    grant_host: Node<Bit>,
    /// The next access is a write.
    writes: Node<Bit>,
    next_row: Node<Word>,
    next_page: Node<Bit>,
    /// The rows before it in memory, of both pages, and their words.
    rows_before: Node<Word>,
    words_before: Node<Word>,
    /// The address at which the row of this clock's access starts.
    row_start: Reg<Word>,
    /// The access that the memory makes in this clock.
    row: Reg<Word>,
    page: Reg<Bit>,
    column: Reg<Word>,
    write: Reg<Bit>,
    lanes: Reg<Word>,
    /// Follows the host's data, and holds the fill value while the erase runs.
    write_data: Reg<Word>,
    /// The memory is reading for the host.
    host_reading: Reg<Bit>,
    /// The host's write is being made, or its word has been read.
    host_done: Reg<Bit>,
    /// The memory is reading for scan-out.
    scan_reading: Reg<Bit>,
    scan_reading_last: Reg<Bit>,
    /// Scan-out's word has been read.
    scan_done: Reg<Bit>,
    scan_done_last: Reg<Bit>,
    /// The last access was a write, so scan-out gets the fill value in place of a read.
    wrote: Reg<Bit>,
    fill: Reg<Word>,
    /// The row of this access has changed.
    changed: Reg<Bit>,
    /// After reset, the erase clears the second page and then goes round again.
    first_lap: Reg<Bit>,
    /// The erase that follows reset is over.
    cleared: Reg<Bit>,
    /// The framebuffer.
    memory: SinglePortRam,
    /// The host's address is out of range, so the write is neither made nor reported.
    astray: Reg<Bit>,
    strays: Node<Bit>,
    address: Node<Word>,
    witness: SelectorWitness,
}

impl AddressSelector {
    /// Join `sweep` to the [`RefreshCounter`](crate::blocks::scan::RefreshCounter) of the same
    /// `buffer`.
    pub fn for_framebuffer(buffer: &Framebuffer) -> Result<Self, SizeError> {
        buffer.check()?;
        let shape = MemoryShape {
            rows: buffer.rows,
            column_bits: buffer.column_bits(),
            pitch: buffer.pitch.filter(|pitch| !pitch.is_power_of_two()),
            width: buffer.word_bits,
            paged: buffer.paged,
            blank: buffer.blank,
            huge: buffer.spram,
            split: buffer.split,
            guarded: buffer.checked,
        };
        let (shared, reports) = (buffer.shares_counter(), buffer.addressed_lines().is_some());
        let mut selector = Self::new(shape, shared, reports);
        let row_bits = index_bits(shape.rows);
        selector.pinout = sweep_pinout(buffer)
            .port("host.row", row_bits)
            .port("host.column", shape.column_bits.max(1))
            .port("host.lanes", shape.width / 8)
            .port("host.write_data", shape.width)
            .port("host.read_data", shape.width)
            .port("scan.row", if shared { 0 } else { row_bits })
            .port("scan.data", shape.width)
            .port("changes.valid", reports.into())
            .port("changes.row", if reports { row_bits } else { 0 })
            .port("changes.hold", reports.into())
            .port("sweep.lap_ends", shape.paged.into())
            .port("scan_page", shape.paged.into())
            .port("host_page", shape.paged.into());
        if shared {
            selector.scan.row.connect();
        }
        if !reports {
            selector.changes.hold.connect();
        }
        if !shape.paged {
            selector.sweep.lap_ends.connect();
            selector.scan_page.connect();
            selector.host_page.connect();
        }
        Ok(selector)
    }

    /// `borrows` must match the refresh counter's. Without `reports`, `changes` stays silent.
    #[doc(hidden)]
    pub fn new(shape: MemoryShape, borrows: bool, reports: bool) -> Self {
        let row_shift = shape.column_bits + u32::from(shape.paged);
        let pitch = shape.pitch.unwrap_or(1 << shape.column_bits);
        let depth = (shape.rows * pitch) << u32::from(shape.paged);
        let banked = shape.huge && depth > SPRAM_WORDS;
        let lanes = Reg::bits(shape.width / 8);
        let ones = (0..32).filter(|bit| pitch >> bit & 1 == 1);
        Self {
            borrows: Const::new(borrows),
            reports: Const::new(reports),
            paged: Const::new(shape.paged),
            guarded: Const::new(shape.guarded),
            last_row: Const::of(shape.rows - 1),
            column_bits: Const::of(shape.column_bits),
            row_shift: Const::of(row_shift),
            column_mask: Const::of(low_bits(shape.column_bits)),
            packed: Const::new(shape.pitch.is_some()),
            pitch: Const::of(pitch),
            pitch_bit: ones.map(Const::of).collect(),
            banked: Const::new(banked),
            row_start: Reg::up_to(depth - 1).no_reset(),
            row: Reg::up_to(shape.rows - 1).no_reset(),
            page: Reg::default().no_reset(),
            column: Reg::bits(shape.column_bits).no_reset(),
            lanes: if banked { lanes } else { lanes.no_reset() },
            write_data: Reg::bits(shape.width).reset_to(shape.blank),
            scan_reading_last: Reg::default().no_reset(),
            scan_done_last: Reg::default().no_reset(),
            wrote: Reg::default().no_reset(),
            astray: Reg::default().no_reset(),
            fill: Reg::bits(shape.width).no_reset(),
            first_lap: match shape.paged {
                true => Reg::high(),
                false => Reg::default(),
            },
            memory: SinglePortRam::new(shape.width, depth, 8, shape.huge).split(shape.split),
            witness: SelectorWitness::new(shape, borrows),
            ..Self::default()
        }
    }
}

impl Logic for AddressSelector {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, row, page, column, write, lanes, write_data);
        dff_setup!(self, clock, host_reading, host_done, wrote, fill);
        dff_setup!(self, clock, scan_reading, scan_reading_last);
        dff_setup!(self, clock, scan_done, scan_done_last);
        dff_setup!(self, clock, changed, first_lap, cleared, astray, row_start);

        // The arbiter.
        self.paused.next = self.changes.hold.val() | self.changed.q.val();
        self.grant_erase.next = self.sweep.erasing.val()
            & !self.erase_waits.val()
            & !self.scan.request.val()
            & !self.paused.val();
        self.grant_host.next = self.host.valid.val()
            & !self.host_waits.val()
            & !self.sweep.erasing.val()
            & !self.scan.request.val()
            & !self.changes.hold.val()
            & !self.changed.q.val()
            & !self.host_reading.q.val()
            & !self.host_done.q.val();
        self.sweep.scan_step.next = self.scan.request.val();
        self.sweep.erase_step.next = self.grant_erase.val();
        self.sweep.erase_start.next =
            self.grant_host.val() & self.host.write.val() & self.host.erase.val();
        self.sweep.erase_again.next = self.first_lap.q.val();

        // The address selector. A shared counter gives scan-out and the erase the same word.
        self.next_row.next = self.host.row.val();
        self.column.d.next = self.host.column.val();
        self.next_page.next = self.host_page.val() ^ self.first_lap.q.val();
        self.lanes.d.next = self.host.lanes.val();
        self.writes.next = self.grant_host.val() & self.host.write.val() & !self.host.erase.val();
        if self.sweep.erasing.val() | (self.scan.request.val() & self.borrows.val()) {
            self.next_row.next = self.sweep.erase_row.val();
            self.column.d.next = self.sweep.erase_column.val();
        }
        if self.sweep.erasing.val() {
            self.lanes.d.next = 0xf.into();
            self.writes.next =
                self.grant_erase.val() | (self.scan.request.val() & self.borrows.val());
        } else {
            self.write_data.d.next = self.host.write_data.val();
        }
        if self.scan.request.val() & !self.borrows.val() {
            self.next_row.next = self.scan.row.val();
            self.column.d.next = self.sweep.column.val();
            self.next_page.next = self.scan_page.val();
        }
        self.write.d.next = self.writes.val();
        self.row.d.next = self.next_row.val();
        self.page.d.next = self.next_page.val();
        self.rows_before.next = self.next_row.val();
        if self.paged.val() {
            self.rows_before.next =
                (self.next_row.val() << 1) | bit_cast::<32, 1>(self.next_page.val().into());
        }
        self.words_before.next = 0.into();
        for k in 0..self.pitch_bit.len() {
            self.words_before.next =
                self.words_before.val() + (self.rows_before.val() << self.pitch_bit[k].val());
        }
        self.row_start.d.next = self.words_before.val();

        self.strays.next = !self.sweep.erasing.val()
            & ((self.guarded.val() & (self.host.row.val() > self.last_row.val()))
                | (self.packed.val() & (self.host.column.val() >= self.pitch.val())));
        self.astray.d.next = self.strays.val();
        if self.strays.val() | (self.banked.val() & !self.writes.val()) {
            self.lanes.d.next = 0.into();
        }
        self.address.next = (self.row.q.val() << self.row_shift.val())
            | (bit_cast::<32, 1>((self.page.q.val() & self.paged.val()).into())
                << self.column_bits.val())
            | (self.column.q.val() & self.column_mask.val());
        if self.packed.val() {
            self.address.next = self.row_start.q.val() + self.column.q.val();
        }
        self.memory.clock.next = self.clock.val();
        self.memory.address.next = self.address.val();
        self.memory.write.next = self.write.q.val();
        if self.banked.val() {
            self.memory.write.next = self.lanes.q.val().any();
        }
        self.memory.write_lanes.next = self.lanes.q.val();
        self.memory.write_data.next = self.write_data.q.val();

        // The answers.
        self.host_reading.d.next = self.grant_host.val() & !self.host.write.val();
        self.host_done.d.next =
            (self.grant_host.val() & self.host.write.val()) | self.host_reading.q.val();
        self.host_wrote.next = self.host_done.q.val() & self.write.q.val();
        self.host.ready.next = self.host_done.q.val();
        self.host.read_data.next = self.memory.read_data.val();

        self.scan_reading.d.next = self.scan.request.val();
        self.scan_reading_last.d.next = self.sweep.column_last.val();
        self.scan_done.d.next = self.scan_reading.q.val();
        self.scan_done_last.d.next = self.scan_reading_last.q.val();
        self.wrote.d.next = self.write.q.val();
        self.fill.d.next = self.write_data.q.val();
        self.scan.ending.next = self.sweep.column_last.val();
        self.scan.valid.next = self.scan_done.q.val();
        self.scan.last.next = self.scan_done_last.q.val();
        self.scan.data.next = self.memory.read_data.val();
        if self.wrote.q.val() & self.borrows.val() {
            self.scan.data.next = self.fill.q.val();
        }

        self.changed.d.next = self.reports.val()
            & ((self.grant_host.val() & self.host.write.val() & !self.host.erase.val())
                | (self.grant_erase.val()
                    & self.sweep.erase_row_ends.val()
                    & self.cleared.q.val()));
        self.changes.valid.next = self.changed.q.val() & !self.astray.q.val();
        self.changes.row.next = self.row.q.val();

        if self.sweep.lap_ends.val() {
            self.first_lap.d.next = false;
        }
        if !self.sweep.erasing.val() {
            self.cleared.d.next = true;
        }
        self.started.next = self.cleared.q.val();

        clock!(self, clock, witness);
        self.witness.grant_host.next = self.grant_host.val();
        self.witness.grant_erase.next = self.grant_erase.val();
        self.witness.host_asks.next = self.host.valid.val();
        self.witness.host_is_answered.next = self.host_done.q.val();
        self.witness.host_is_held.next = self.host_waits.val() | self.changes.hold.val();
        self.witness.host_data.next = self.host.write_data.val();
        self.witness.host_page.next = self.host_page.val();
        self.witness.scan_asks.next = self.scan.request.val();
        self.witness.scan_reads.next = self.scan_reading.q.val() & !self.host_reading.q.val();
        self.witness.erasing.next = self.sweep.erasing.val();
        self.witness.erase_is_held.next = self.erase_waits.val() | self.changes.hold.val();
        self.witness.erase_row.next = self.sweep.erase_row.val();
        self.witness.erase_column.next = self.sweep.erase_column.val();
        self.witness.lap_ends.next = self.sweep.lap_ends.val();
        self.witness.address.next = self.address.val();
        self.witness.write.next = self.write.q.val() & !self.astray.q.val();
        self.witness.lanes.next = self.lanes.q.val();
        self.witness.data.next = self.write_data.q.val();
    }
}
