//! The terminal's top block.

use super::assembler::Destination;
use super::cell_writer::CellWriter;
use super::program;
use super::row_map::RowMap;
use super::sequencer::Sequencer;
use super::shape::{Scrolling, TerminalShape};
use crate::blocks::host::ports::ByteReceiver;
use crate::blocks::ports::MemoryMaster;
use crate::hdl::prelude::*;

/// A terminal: turns a stream of UTF-8 text and escape sequences into framebuffer writes.
///
/// The framebuffer must be blank after reset. `ESC c` clears the screen and restores every setting,
/// from any state.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct TerminalEditor {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The input stream. Each byte is stalled until the one before has been processed.
    pub bytes: ByteReceiver,
    /// The framebuffer.
    pub memory: MemoryMaster,
    /// The cursor's row on the screen.
    pub cursor_row: Output<Word>,
    /// The cursor's column.
    pub cursor_column: Output<Word>,
    /// The cursor is to be drawn.
    pub cursor_shown: Output<Bit>,
    /// The framebuffer row at the top of the screen. It stays zero where `scan_place` maps the
    /// rows.
    pub scroll: Output<Word>,
    /// The screen row that scan-out will read, to be looked up in the row map.
    pub scan_row: Input<Word>,
    /// The framebuffer row for `scan_row`, within three clocks.
    pub scan_place: Output<Word>,
    /// One bit for each port that the program uses.
    used_ports: Const<Word>,
    /// One-hot write strobes for the ports, which take the accumulator. From bit 0: row, source,
    /// column, glyph, ink, paper, fill, copy, erase, rotate up, rotate down, cursor row, cursor
    /// column, cursor shown, scroll, pointer. With `xterm`: shift from, shift left, shift right.
    strobes: Node<Word>,
    one: Const<Word>,
    sequencer: Sequencer,
    writer: CellWriter,
    map: Vec<RowMap>,
    row: Reg<Word>,
    shown_row: Reg<Word>,
    shown_column: Reg<Word>,
    /// The cursor is not shown.
    hidden: Reg<Bit>,
    top_row: Reg<Word>,
    pointer: Reg<Word>,
}

impl TerminalEditor {
    /// Assembles the program for `shape`.
    pub fn new(shape: &TerminalShape) -> Self {
        let unused: &[Destination] = match shape.scrolling {
            Scrolling::Ring => &[
                Destination::Copy,
                Destination::CursorShown,
                Destination::Pointer,
            ],
            Scrolling::Copy => &[],
            Scrolling::Map => &[Destination::Copy, Destination::Scroll],
        };
        let all = if shape.is_xterm() { 0x7ffff } else { 0xffff };
        let used = unused
            .iter()
            .fold(all, |used, &to| used & !(1 << to as u32));
        let mapped = shape.scrolling == Scrolling::Map;
        let (row, column) = (
            || Reg::up_to(shape.rows - 1),
            || Reg::up_to(shape.columns - 1),
        );
        Self {
            used_ports: Const::of(used),
            one: Const::of(1),
            sequencer: Sequencer::new(&program::assemble(shape)),
            writer: CellWriter::new(shape),
            map: mapped
                .then(|| RowMap::new(shape.rows))
                .into_iter()
                .collect(),
            row: row().no_reset(),
            shown_row: row(),
            shown_column: column(),
            top_row: row(),
            pointer: column(),
            ..Self::default()
        }
    }
}

impl Logic for TerminalEditor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            row,
            shown_row,
            shown_column,
            hidden,
            top_row,
            pointer
        );
        clock!(self, clock, sequencer, writer);

        self.sequencer.bytes.valid.next = self.bytes.valid.val();
        self.sequencer.bytes.data.next = self.bytes.data.val();
        self.bytes.ready.next = self.sequencer.bytes.ready.val();
        self.sequencer.writer_busy.next = self.writer.busy.val();
        self.sequencer.map_busy.next = false;
        self.sequencer.pointer.next = self.pointer.q.val();
        self.strobes.next = 0.into();
        if self.sequencer.sending.val() {
            self.strobes.next =
                (self.one.val() << self.sequencer.port.val()) & self.used_ports.val();
        }

        self.writer.data.next = self.sequencer.data.val();
        self.writer.row.next = self.row.q.val();
        if self.strobes.val().get_bit(0) {
            self.row.d.next = self.sequencer.data.val();
        }
        self.writer.set_source.next = self.strobes.val().get_bit(1);
        self.writer.set_column.next = self.strobes.val().get_bit(2);
        self.writer.set_glyph.next = self.strobes.val().get_bit(3);
        self.writer.set_ink.next = self.strobes.val().get_bit(4);
        self.writer.set_paper.next = self.strobes.val().get_bit(5);
        self.writer.fill.next = self.strobes.val().get_bit(6);
        self.writer.copy.next = self.strobes.val().get_bit(7);
        self.writer.erase.next = self.strobes.val().get_bit(8);
        self.writer.set_from.next = self.strobes.val().get_bit(16);
        self.writer.shift_left.next = self.strobes.val().get_bit(17);
        self.writer.shift_right.next = self.strobes.val().get_bit(18);

        self.scan_place.next = 0.into();
        for k in 0..self.map.len() {
            self.map[k].clock.next = self.clock.val();
            self.map[k].data.next = self.sequencer.data.val();
            self.map[k].select.next = self.strobes.val().get_bit(0);
            self.map[k].rotate_up.next = self.strobes.val().get_bit(9);
            self.map[k].rotate_down.next = self.strobes.val().get_bit(10);
            self.map[k].scan_row.next = self.scan_row.val();
            self.scan_place.next = self.map[k].scan_place.val();
            self.sequencer.map_busy.next = self.map[k].busy.val();
            self.writer.row.next = self.map[k].selected.val();
        }

        if self.strobes.val().get_bit(11) {
            self.shown_row.d.next = self.sequencer.data.val();
        }
        if self.strobes.val().get_bit(12) {
            self.shown_column.d.next = self.sequencer.data.val();
        }
        if self.strobes.val().get_bit(13) {
            self.hidden.d.next = !self.sequencer.data.val().get_bit(0);
        }
        if self.strobes.val().get_bit(14) {
            self.top_row.d.next = self.sequencer.data.val();
        }
        if self.strobes.val().get_bit(15) {
            self.pointer.d.next = self.sequencer.data.val();
        }
        self.cursor_row.next = self.shown_row.q.val();
        self.cursor_column.next = self.shown_column.q.val();
        self.cursor_shown.next = !self.hidden.q.val();
        self.scroll.next = self.top_row.q.val();

        self.memory.valid.next = self.writer.memory.valid.val();
        self.memory.write.next = self.writer.memory.write.val();
        self.memory.erase.next = self.writer.memory.erase.val();
        self.memory.row.next = self.writer.memory.row.val();
        self.memory.column.next = self.writer.memory.column.val();
        self.memory.lanes.next = self.writer.memory.lanes.val();
        self.memory.write_data.next = self.writer.memory.write_data.val();
        self.writer.memory.ready.next = self.memory.ready.val();
        self.writer.memory.read_data.next = self.memory.read_data.val();
    }
}
