//! The waveform settings, as one word.

use crate::hdl::prelude::*;

/// Gathers the waveform settings into one word, which a `FrameTiming` holds for a frame.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct DriveOptions {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The PWM options, in the order of their register.
    pub flag: Vec<Input<Word>>,
    /// The lines between changes of polarity.
    pub inversion_lines: Input<Word>,
    /// The flags, with `inversion_lines` above them.
    pub options: Output<Word>,
}

impl DriveOptions {
    /// The number of flags.
    pub const FLAGS: u32 = 5;

    /// Builds it.
    pub fn new() -> Self {
        Self {
            flag: signals(Self::FLAGS as usize),
            ..Self::default()
        }
    }
}

impl Logic for DriveOptions {
    #[hdl_gen]
    fn update(&mut self) {
        self.options.next = self.flag[0].val()
            | (self.flag[1].val() << 1)
            | (self.flag[2].val() << 2)
            | (self.flag[3].val() << 3)
            | (self.flag[4].val() << 4)
            | (self.inversion_lines.val() << 5);
    }
}
