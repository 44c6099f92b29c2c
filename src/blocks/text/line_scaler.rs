//! Scaling and centring, down the panel.

use super::{LineMap, TextShape};
use crate::blocks::ports::{PixelSink, PixelSource};
use crate::hdl::prelude::*;

/// Asks a bitmap for the row that each line of the panel shows, and blanks the lines of the border.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct LineScaler {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The bitmap, by its own rows.
    pub source: PixelSink,
    /// The same, by the panel's lines.
    pub pixels: PixelSource,
    border: Const<Word>,
    map: LineMap,
    /// A line began one, two and three clocks ago. That is how long the map takes.
    began: Reg<Word>,
}

impl LineScaler {
    /// For a picture that is a screen `shape` of one-pixel cells, in a border of the pixel `border`.
    pub fn new(shape: &TextShape, border: u32) -> Self {
        Self {
            border: Const::of(border),
            map: LineMap::new(shape),
            began: Reg::bits(3),
            ..Self::default()
        }
    }
}

impl Logic for LineScaler {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, began);
        clock!(self, clock, map);
        self.map.start.next = self.pixels.start.val();
        self.map.line.next = self.pixels.line.val();
        self.map.top_row.next = 0.into();
        self.map.doubled.next = false;
        self.map.tall_row.next = 0.into();
        self.began.d.next =
            (self.began.q.val() << 1) | bit_cast::<32, 1>(self.pixels.start.val().into());

        self.source.start.next = self.began.q.val().get_bit(2);
        self.source.line.next = self.map.row.val();
        self.source.ready.next = self.pixels.ready.val();
        self.pixels.valid.next = self.source.valid.val();
        self.pixels.last.next = self.source.last.val();
        self.pixels.pixel.next = self.border.val();
        if self.map.in_text.val() {
            self.pixels.pixel.next = self.source.pixel.val();
        }
    }
}
