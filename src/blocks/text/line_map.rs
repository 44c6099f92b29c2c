//! From pixel lines to rows of text, with the double height of JP4010387B2.

use super::TextShape;
use crate::blocks::size::{LARGEST_SIDE, SizeError, index_bits, within};
use crate::hdl::prelude::*;

/// Decodes a pixel line into a row of text and a line of its glyphs.
///
/// The outputs are valid from three clocks after `start`, unless they say otherwise.
///
/// # Example
///
/// ```
/// use rowscan::Simulator;
/// use rowscan::blocks::text::{LineMap, TextShape};
///
/// // Four rows of 5x8 glyphs. Row 1 is doubled, so pixel line 20 shows its glyph line 6.
/// let mut map = Simulator::new(&LineMap::for_screen(&TextShape::new(20, 4, (5, 8)))?)?;
/// for (port, value) in [("doubled", 1), ("tall_row", 1), ("line", 20), ("start", 1)] {
///     map.set(port, value)?;
/// }
/// map.step(3)?;
/// assert_eq!((map.get("row")?, map.get("glyph_line")?), (1, 6));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Timing
///
/// Line 27 of four rows of eight lines, without and then with double height. A dot repeats a value.
///
/// ```text
/// clock       0  1  2  3  4  5  6  7  8  9  10 11 12 13
/// start       ‾‾‾__________________‾‾‾__________________
/// line        27 .  .  .  .  .  .  .  .  .  .  .  .  .
/// doubled     _____________________‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾
/// tall_row    2  .  .  .  .  .  .  .  .  .  .  .  .  .
/// top_row     3  .  .  .  .  .  .  .  .  .  .  .  .  .
/// row         0  .  .  3  .  .  .  .  2  .  .  .  .  .
/// glyph_line  0  .  .  3  .  .  .  .  5  .  .  .  .  .
/// memory_row  3  .  .  .  .  2  .  .  .  .  1  .  .  .
/// ```
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct LineMap {
    about: About<Self>,
    pinout: Pinout,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Take `line`.
    pub start: Input<Bit>,
    /// The pixel line.
    pub line: Input<Word>,
    /// The row of memory at the top of the screen.
    pub top_row: Input<Word>,
    /// Double height is on: two adjacent rows both show the upper one. The glyph line is then the
    /// line within the pair, less its lowest bit. Memory, font and the panel's scan stay as they
    /// are.
    pub doubled: Input<Bit>,
    /// The upper row of the pair. It is never the last, if `doubled`.
    pub tall_row: Input<Word>,
    /// The line shows text, and not the margin.
    pub in_text: Output<Bit>,
    /// The row of the screen whose cells it shows.
    pub row: Output<Word>,
    /// The line of the glyphs that it shows.
    pub glyph_line: Output<Word>,
    /// It is the last raster of its row.
    pub row_ends: Output<Bit>,
    /// The line's row is the screen's last.
    pub bottom: Output<Bit>,
    /// The row of the screen after the line's own, which wraps.
    pub next_row: Output<Word>,
    /// Double height hides the next row.
    pub next_hidden: Output<Bit>,
    /// The row of memory that holds the line's cells, from five clocks after `start`.
    pub memory_row: Output<Word>,
    has_margin: Const<Bit>,
    top_margin: Const<Word>,
    text_lines: Const<Word>,
    rows: Const<Word>,
    last_row: Const<Word>,
    cell_height: Const<Word>,
    scale_bits: Const<Word>,
    line_bits: Const<Word>,
    line_mask: Const<Word>,
    pitch_mask: Const<Word>,
    /// The line to look up.
    offset: Reg<Word>,
    /// The line table: for each line its row, its glyph line, whether it is in the text and whether it
    /// ends a row.
    places: Vec<Rom>,
    /// From the top: the row, the glyph line, whether the line is in the text and whether it ends a
    /// row.
    split: Reg<Word>,
    place: Node<Word>,
    own_row: Node<Word>,
    own_line: Node<Word>,
    shown_row: Reg<Word>,
    shown_line: Reg<Word>,
    following: Reg<Word>,
    is_bottom: Reg<Bit>,
    /// The line is in the upper row of the pair.
    is_upper: Reg<Bit>,
    /// The lower row of the pair.
    covered_row: Reg<Word>,
    scrolled: Reg<Word>,
    wrapped: Reg<Word>,
}

impl LineMap {
    /// For the screen `shape`, of which only the vertical sizes matter.
    pub fn for_screen(shape: &TextShape) -> Result<Self, SizeError> {
        within("the number of rows", shape.rows, 1..=LARGEST_SIDE)?;
        within("the height of a glyph", shape.cell.1, 1..=LARGEST_SIDE)?;
        within("the scale", shape.scale, 1..=LARGEST_SIDE)?;
        within("the panel's height", shape.panel.1, 1..=LARGEST_SIDE)?;
        let lines = u64::from(shape.rows) * u64::from(shape.cell.1 * shape.scale);
        let what = "the lines of the text and its top margin, which the panel limits,";
        within(what, lines + u64::from(shape.origin.1), 1..=shape.panel.1)?;
        let row_bits = index_bits(shape.rows);
        Ok(Self {
            pinout: Pinout::exact()
                .port("line", index_bits(shape.panel.1))
                .port("top_row", row_bits)
                .port("tall_row", row_bits)
                .port("in_text", (lines < u64::from(shape.panel.1)).into())
                .port("row", row_bits)
                .port("glyph_line", index_bits(shape.cell.1))
                .port("next_row", row_bits)
                .port("memory_row", row_bits),
            ..Self::new(shape)
        })
    }

    /// With ports of 32 bits, and no check of `shape`.
    #[doc(hidden)]
    pub fn new(shape: &TextShape) -> Self {
        let (pitch, top) = (shape.cell.1 * shape.scale, shape.origin.1);
        let (lines, last_row) = (shape.rows * pitch, shape.rows - 1);
        let line_bits = bits_for(shape.cell.1 - 1);
        let width = bits_for(last_row) + line_bits + 2;
        let place = |line: u32| match line.checked_sub(top).filter(|&line| line < lines) {
            None => 0,
            Some(line) => {
                let (row, raster) = (line / pitch, line % pitch);
                let flags = 2 | u32::from(raster == pitch - 1);
                (((row << line_bits) | (raster / shape.scale)) << 2) | flags
            }
        };
        let looks_up = !pitch.is_power_of_two();
        let table = || Rom::new(width, &(0..shape.panel.1).map(place).collect::<Vec<_>>());
        let up_to = |max| Reg::up_to(max).no_reset();
        Self {
            has_margin: Const::new(lines < shape.panel.1),
            top_margin: Const::of(if looks_up { 0 } else { top }),
            text_lines: Const::of(lines),
            rows: Const::of(shape.rows),
            last_row: Const::of(last_row),
            cell_height: Const::of(shape.cell.1),
            scale_bits: Const::of(shape.scale.ilog2()),
            line_bits: Const::of(line_bits),
            line_mask: Const::of(low_bits(line_bits)),
            pitch_mask: Const::of(pitch - 1),
            offset: up_to(shape.panel.1 - 1),
            places: looks_up.then(table).into_iter().collect(),
            split: Reg::bits(width).no_reset(),
            shown_row: up_to(last_row),
            shown_line: up_to(shape.cell.1 - 1),
            following: up_to(last_row),
            is_bottom: Reg::default().no_reset(),
            is_upper: Reg::default().no_reset(),
            covered_row: up_to(last_row),
            scrolled: up_to(2 * last_row),
            wrapped: up_to(last_row),
            ..Self::default()
        }
    }
}

impl Logic for LineMap {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, offset, split, shown_row, shown_line, following);
        dff_setup!(self, clock, is_bottom, is_upper, covered_row);
        dff_setup!(self, clock, scrolled, wrapped);

        if self.start.val() {
            self.offset.d.next = self.line.val() - self.top_margin.val();
        }
        self.split.d.next = ((self.offset.q.val() >> self.scale_bits.val()) << 2)
            | 2
            | bit_cast::<32, 1>(
                ((self.offset.q.val() & self.pitch_mask.val()) == self.pitch_mask.val()).into(),
            );
        if self.has_margin.val() & (self.offset.q.val() >= self.text_lines.val()) {
            self.split.d.next = 0.into();
        }
        self.place.next = self.split.q.val();
        for k in 0..self.places.len() {
            self.places[k].clock.next = self.clock.val();
            self.places[k].read.next = true;
            self.places[k].read_address.next = self.offset.q.val();
            self.place.next = self.places[k].read_data.val();
        }
        self.row_ends.next = self.place.val().get_bit(0);
        self.in_text.next = self.place.val().get_bit(1) | !self.has_margin.val();
        self.own_line.next = (self.place.val() >> 2) & self.line_mask.val();
        self.own_row.next = (self.place.val() >> 2) >> self.line_bits.val();

        self.covered_row.d.next = self.tall_row.val() + 1;
        self.shown_row.d.next = self.own_row.val();
        self.shown_line.d.next = self.own_line.val();
        self.is_upper.d.next = false;
        if self.doubled.val() & (self.own_row.val() == self.tall_row.val()) {
            self.is_upper.d.next = true;
            self.shown_line.d.next = self.own_line.val() >> 1;
        }
        if self.doubled.val() & (self.own_row.val() == self.covered_row.q.val()) {
            self.shown_row.d.next = self.tall_row.val();
            self.shown_line.d.next = (self.own_line.val() + self.cell_height.val()) >> 1;
        }
        self.is_bottom.d.next = self.own_row.val() == self.last_row.val();
        self.following.d.next = self.own_row.val() + 1;
        if self.own_row.val() == self.last_row.val() {
            self.following.d.next = 0.into();
        }

        self.scrolled.d.next = self.shown_row.q.val() + self.top_row.val();
        self.wrapped.d.next = self.scrolled.q.val();
        if self.scrolled.q.val() > self.last_row.val() {
            self.wrapped.d.next = self.scrolled.q.val() - self.rows.val();
        }

        self.row.next = self.shown_row.q.val();
        self.glyph_line.next = self.shown_line.q.val();
        self.bottom.next = self.is_bottom.q.val();
        self.next_row.next = self.following.q.val();
        self.next_hidden.next = self.is_upper.q.val();
        self.memory_row.next = self.wrapped.q.val();
    }
}
