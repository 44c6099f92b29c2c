//! From colour pixels to the dots of a colour memory LCD.

use crate::blocks::WrapCounter;
use crate::blocks::ports::{PixelSink, PixelSource};
use crate::hdl::prelude::*;

/// Hands out each pixel of three bits as three dots: red, green and blue.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(crate) struct DotSerialiser {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The pixels.
    pub source: PixelSink,
    /// Their dots.
    pub dots: PixelSource,
    colour: WrapCounter,
}

impl DotSerialiser {
    pub fn new() -> Self {
        Self {
            colour: WrapCounter::new(3),
            ..Self::default()
        }
    }
}

impl Logic for DotSerialiser {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, colour);
        self.colour.step.next = self.dots.ready.val() & self.source.valid.val();
        self.colour.clear.next = false;
        self.source.start.next = self.dots.start.val();
        self.source.line.next = self.dots.line.val();
        self.source.ready.next = self.dots.ready.val() & self.colour.last.val();
        self.dots.valid.next = self.source.valid.val();
        self.dots.last.next = self.source.last.val() & self.colour.last.val();
        self.dots.pixel.next = ((self.source.pixel.val() << self.colour.value.val()) >> 2) & 1;
    }
}
