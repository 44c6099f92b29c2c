//! The waveform settings, as one word.

use crate::hdl::prelude::*;

/// Gathers the waveform settings into one word, which a `FrameTiming` holds for a frame.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct DriveOptions {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Count up and down on alternate lines.
    pub by_line: Input<Word>,
    /// Count up and down in alternate frames.
    pub by_frame: Input<Word>,
    /// Odd columns count the other way.
    pub odd_even: Input<Word>,
    /// Each group of columns is a clock further on.
    pub staggered: Input<Word>,
    /// Black and white switch once a line too.
    pub uniform: Input<Word>,
    /// Black and white stay steady, though the valid period is that of `uniform`.
    pub steady_extremes: Input<Word>,
    /// The lines between changes of polarity.
    pub inversion_lines: Input<Word>,
    /// The settings, placed as in their register but with no gap below `inversion_lines`.
    pub options: Output<Word>,
}

impl DriveOptions {
    /// The number of flags.
    pub const FLAGS: u32 = 6;
}

impl Logic for DriveOptions {
    #[hdl_gen]
    fn update(&mut self) {
        self.options.next = self.by_line.val()
            | (self.by_frame.val() << 1)
            | (self.odd_even.val() << 2)
            | (self.staggered.val() << 3)
            | (self.uniform.val() << 4)
            | (self.steady_extremes.val() << 5)
            | (self.inversion_lines.val() << 6);
    }
}
