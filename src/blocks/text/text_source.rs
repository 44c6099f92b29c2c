//! The pixel source for text.

use super::{CellReader, FontRom, LineMap, TextShape, ViewReceiver};
use crate::blocks::ports::{PixelSource, ScanMaster};
use crate::hdl::prelude::*;

/// The clocks from `start` until the first cell is fetched, in which its row is worked out.
const SETTLING: u32 = 6;

/// What a [`TextSource`] makes of its cells.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct TextStyle {
    /// Whether cells have an upper byte. If not, the cursor's block fills its cell.
    pub attributes: bool,
    /// Whether pixels have two bits each of red, green and blue, rather than one bit.
    pub colour: bool,
    /// Without colour: whether ink is 0.
    pub dark_ink: bool,
    /// Whether the host can define glyphs.
    pub user_glyphs: bool,
    /// Whether rows pass through a buffer. Every line must then be requested, in order.
    pub buffered: bool,
    /// Whether `mapped_row` says which row of memory to read.
    pub mapped: bool,
    /// The cell that memory holds after reset.
    pub blank: u32,
}

/// Renders rows of character cells as lines of pixels.
///
/// A line's first pixel comes 11 clocks after `start`. A cell then takes at least four clocks, at
/// one pixel a clock.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct TextSource {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The framebuffer.
    pub scan: ScanMaster,
    /// The panel driver.
    pub pixels: PixelSource,
    /// The part of the framebuffer to show, and the cursor.
    pub view: ViewReceiver,
    /// Write a line of a user glyph.
    pub glyph_write: Input<Bit>,
    /// The user glyph times 8, plus its line.
    pub glyph_address: Input<Word>,
    /// Five pixels, with the leftmost in bit 4.
    pub glyph_data: Input<Word>,
    /// The screen row that this line reads from the framebuffer.
    pub fetch_row: Output<Word>,
    /// The framebuffer row that holds `fetch_row`, within four clocks.
    pub mapped_row: Input<Word>,
    /// High in the clock after `start`.
    pub line_begun: Output<Bit>,
    /// From two clocks after `start`: this line refills the row buffer with the next row.
    pub refreshing: Output<Bit>,
    /// High for one clock before the top row is read into the row buffer.
    pub rewind: Output<Bit>,
    has_attributes: Const<Bit>,
    has_colour: Const<Bit>,
    dark_ink: Const<Bit>,
    buffered: Const<Bit>,
    mapped: Const<Bit>,
    full_line: Const<Word>,
    first_pixel: Const<Word>,
    underline_top: Const<Word>,
    map: LineMap,
    cells: CellReader,
    font: FontRom,
    /// `start`, delayed until the first fetch.
    settling: Reg<Word>,
    on_cursor_row: Reg<Bit>,
    on_cursor_column: Reg<Bit>,
    /// The line is one that an underline covers.
    on_underline: Reg<Bit>,
    /// The next cell's glyph is waiting at the font's output.
    next_full: Reg<Bit>,
    next_last: Reg<Bit>,
    /// The cursor fills this line of the next cell.
    next_filled: Reg<Bit>,
    /// The cursor swaps the next cell's colours.
    next_reversed: Reg<Bit>,
    next_colours: Reg<Word>,
    at_cursor: Node<Bit>,
    /// The output pixel is accepted, or the output is empty.
    advance: Node<Bit>,
    /// The output pixel is its cell's last, or the output is empty.
    cell_ends: Node<Bit>,
    load: Node<Bit>,
    /// A one-hot marker, which reaches bit 0 with the cell's last pixel.
    marker: Reg<Word>,
    shifter: Reg<Word>,
    /// The output pixel is valid.
    full: Reg<Bit>,
    /// The cell being shifted out is its line's last.
    last_cell: Reg<Bit>,
    reversed: Reg<Bit>,
    colours: Reg<Word>,
    ink: Node<Bit>,
    /// Bright, blue, green and red.
    colour: Node<Word>,
    /// A cell never arrives before the previous one has been consumed.
    no_cell_is_lost: Assertion,
    /// The marker is one-hot, and idles at bit 0.
    marker_is_whole: Assertion,
}

impl TextSource {
    /// `patterns` holds the glyphs, a power of two in number, each as its lines from the top. Lines
    /// above and below the text are blank. Horizontal scaling and margins are left to a
    /// [`TextFrame`](super::TextFrame).
    pub fn new(shape: &TextShape, style: TextStyle, patterns: &[Vec<u32>]) -> Self {
        let (width, height) = shape.cell;
        let pitch = width + shape.spacing;
        let cell_bits = if style.attributes { 16 } else { 8 };
        let flag = || Reg::default().no_reset();
        Self {
            has_attributes: Const::new(style.attributes),
            has_colour: Const::new(style.colour),
            dark_ink: Const::new(style.dark_ink),
            buffered: Const::new(style.buffered),
            mapped: Const::new(style.mapped),
            full_line: Const::of(low_bits(width)),
            first_pixel: Const::of(1 << (pitch - 1)),
            underline_top: Const::of(height - (height / 8).max(1)),
            map: LineMap::new(shape),
            cells: CellReader::new(shape.columns, cell_bits, style.buffered, style.blank),
            font: FontRom::new(shape.cell, patterns, style.user_glyphs),
            settling: Reg::bits(SETTLING),
            on_cursor_row: flag(),
            on_cursor_column: flag(),
            on_underline: flag(),
            next_last: flag(),
            next_filled: flag(),
            next_reversed: flag(),
            next_colours: Reg::bits(8).no_reset(),
            marker: Reg::bits(pitch).reset_to(1),
            shifter: Reg::bits(width).no_reset(),
            last_cell: flag(),
            reversed: flag(),
            colours: Reg::bits(8).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for TextSource {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, settling, on_cursor_row, on_cursor_column);
        dff_setup!(self, clock, on_underline, next_full, next_last);
        dff_setup!(self, clock, next_filled, next_reversed, next_colours);
        dff_setup!(self, clock, marker, shifter, full, last_cell);
        dff_setup!(self, clock, reversed, colours);
        clock!(self, clock, map, cells, font);

        // The line.
        self.map.start.next = self.pixels.start.val();
        self.map.line.next = self.pixels.line.val();
        self.map.top_row.next = self.view.top_row.val();
        self.map.doubled.next = self.view.doubled.val();
        self.map.tall_row.next = self.view.tall_row.val();
        self.settling.d.next =
            (self.settling.q.val() << 1) | bit_cast::<32, 1>(self.pixels.start.val().into());
        self.line_begun.next = self.settling.q.val().get_bit(0);
        self.refreshing.next = self.map.row_ends.val();
        self.rewind.next =
            self.settling.q.val().get_bit(4) & self.map.row_ends.val() & self.map.bottom.val();
        self.fetch_row.next = self.map.row.val();
        if self.buffered.val() {
            self.fetch_row.next = self.map.next_row.val();
        }
        self.scan.row.next = self.map.memory_row.val();
        if self.mapped.val() {
            self.scan.row.next = self.mapped_row.val();
        }

        // The next cell.
        self.advance.next = self.pixels.ready.val() | !self.full.q.val();
        self.cell_ends.next = self.marker.q.val().get_bit(0);
        self.load.next = self.advance.val() & self.cell_ends.val() & self.next_full.q.val();
        self.cells.fetch.next =
            self.settling.q.val().get_bit(5) | (self.load.val() & !self.next_last.q.val());
        self.cells.refreshing.next = self.map.row_ends.val();
        self.cells.hidden.next = self.map.next_hidden.val();
        self.cells.word.next = self.scan.data.val();
        self.scan.request.next = self.cells.request.val();
        self.font.read.next = self.cells.valid.val();
        self.font.code.next = self.cells.data.val();
        self.font.line.next = self.map.glyph_line.val();
        self.font.write.next = self.glyph_write.val();
        self.font.write_address.next = self.glyph_address.val();
        self.font.write_data.next = self.glyph_data.val();

        self.on_cursor_row.d.next = self.map.row.val() == self.view.cursor_row.val();
        self.on_cursor_column.d.next = self.cells.column.val() == self.view.cursor_column.val();
        self.on_underline.d.next = self.map.glyph_line.val() >= self.underline_top.val();
        self.at_cursor.next = self.on_cursor_row.q.val() & self.on_cursor_column.q.val();
        self.next_full.d.next =
            self.cells.valid.val() | (self.next_full.q.val() & !self.load.val());
        if self.cells.valid.val() {
            self.next_last.d.next = self.cells.last.val();
            self.next_colours.d.next = self.cells.data.val() >> 8;
            self.next_filled.d.next = self.at_cursor.val()
                & ((self.view.underline.val() & self.on_underline.q.val())
                    | (self.view.block.val() & !self.has_attributes.val()));
            self.next_reversed.d.next =
                self.at_cursor.val() & self.view.block.val() & self.has_attributes.val();
        }

        // The shift register.
        if self.advance.val() {
            self.shifter.d.next = self.shifter.q.val() >> 1;
            self.marker.d.next = self.marker.q.val() >> 1;
            if self.cell_ends.val() {
                self.shifter.d.next = self.font.pattern.val();
                if self.next_filled.q.val() {
                    self.shifter.d.next = self.full_line.val();
                }
                self.marker.d.next = (self.marker.q.val() >> 1) | 1;
                if self.next_full.q.val() {
                    self.marker.d.next = (self.marker.q.val() >> 1) | self.first_pixel.val();
                }
                self.full.d.next = self.next_full.q.val();
                self.last_cell.d.next = self.next_last.q.val();
                self.reversed.d.next = self.next_reversed.q.val()
                    ^ (!self.has_colour.val() & (self.next_colours.q.val() >> 4).any());
                self.colours.d.next = self.next_colours.q.val();
                if !self.map.in_text.val() {
                    self.colours.d.next = 0.into();
                }
            }
        }

        // The pixel.
        self.ink.next = self.shifter.q.val().get_bit(0) ^ self.reversed.q.val();
        self.colour.next = self.colours.q.val() >> 4;
        if self.ink.val() {
            self.colour.next = self.colours.q.val() & 0xf;
        }
        self.pixels.valid.next = self.full.q.val();
        self.pixels.last.next = self.last_cell.q.val() & self.cell_ends.val();
        self.pixels.pixel.next = bit_cast::<32, 1>(
            ((self.ink.val() & self.map.in_text.val()) ^ self.dark_ink.val()).into(),
        );
        if self.has_colour.val() {
            // Bright is the low bit of each channel.
            self.pixels.pixel.next = ((self.colour.val() & 1) << 5)
                | ((self.colour.val() & 2) << 2)
                | ((self.colour.val() & 4) >> 1)
                | ((self.colour.val() & 8) << 1)
                | ((self.colour.val() & 8) >> 1)
                | ((self.colour.val() & 8) >> 3);
        }

        self.no_cell_is_lost.when.next = self.cells.valid.val();
        self.no_cell_is_lost.holds.next = !self.next_full.q.val();
        self.marker_is_whole.holds.next = self.marker.q.val().any()
            & !(self.marker.q.val() & (self.marker.q.val() - 1)).any()
            & (self.full.q.val() | self.cell_ends.val());
    }
}
