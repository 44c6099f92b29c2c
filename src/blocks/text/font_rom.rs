//! The glyphs.

use crate::hdl::prelude::*;

/// Looks up one line of a glyph.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct FontRom {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Look up `code`.
    pub read: Input<Bit>,
    /// The glyph.
    pub code: Input<Word>,
    /// The glyph's line, stable from the clock before `read`.
    pub line: Input<Word>,
    /// The line last looked up, with the leftmost pixel in bit 0.
    pub pattern: Output<Word>,
    /// Write a line of a user glyph.
    pub write: Input<Bit>,
    /// The user glyph times 8, plus its line.
    pub write_address: Input<Word>,
    /// Five pixels, with the leftmost in bit 4.
    pub write_data: Input<Word>,
    code_mask: Const<Word>,
    line_bits: Const<Word>,
    user_left: Const<Word>,
    user_top: Const<Word>,
    user_stretch: Const<Word>,
    user_fills: Const<Bit>,
    /// The font ROM.
    glyphs: Rom,
    /// Eight glyphs that the host defines. Codes 0 to 7 show them, and 8 to 15 repeat them. They
    /// are 5x8, and centred in a larger cell.
    user_glyphs: Vec<Ram>,
    user_line: Reg<Word>,
    /// The code looked up is that of a user glyph.
    is_user: Reg<Bit>,
}

impl FontRom {
    /// Holds `patterns`: the glyphs, a power of two in number, each as its lines from the top.
    pub fn new(cell: (u32, u32), patterns: &[Vec<u32>], user_glyphs: bool) -> Self {
        let line_bits = bits_for(cell.1 - 1);
        let padded = |lines: &Vec<u32>| {
            let mut lines = lines.clone();
            lines.resize(1 << line_bits, 0);
            lines
        };
        let words: Vec<u32> = patterns.iter().flat_map(padded).collect();
        let stretch = (cell.1 / 8).max(1).ilog2();
        let user = || Ram::new(5, 64).holding(&[]);
        Self {
            about: About::with_note(format!(
                "The font has {} glyphs of {}x{} pixels. Word {} * code + line holds a line, \
                counted from the top, with its leftmost pixel in bit 0.",
                patterns.len(),
                cell.0,
                cell.1,
                1 << line_bits
            )),
            code_mask: Const::of(patterns.len() as u32 - 1),
            line_bits: Const::of(line_bits),
            user_left: Const::of(cell.0.saturating_sub(5) / 2),
            user_top: Const::of(cell.1.saturating_sub(8 << stretch) / 2),
            user_stretch: Const::of(stretch),
            user_fills: Const::new(cell.1 == 8 << stretch),
            glyphs: Rom::new(cell.0, &words),
            user_glyphs: user_glyphs.then(user).into_iter().collect(),
            user_line: Reg::bits(4).no_reset(),
            is_user: Reg::default().no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for FontRom {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, user_line, is_user);
        clock!(self, clock, glyphs);
        self.glyphs.read.next = self.read.val();
        self.glyphs.read_address.next =
            ((self.code.val() & self.code_mask.val()) << self.line_bits.val()) | self.line.val();
        self.pattern.next = self.glyphs.read_data.val();

        self.user_line.d.next = (self.line.val() - self.user_top.val()) >> self.user_stretch.val();
        if self.read.val() {
            self.is_user.d.next = (self.code.val() & 0xf0) == 0;
        }
        for k in 0..self.user_glyphs.len() {
            self.user_glyphs[k].clock.next = self.clock.val();
            self.user_glyphs[k].write.next = self.write.val();
            self.user_glyphs[k].write_address.next = self.write_address.val();
            self.user_glyphs[k].write_data.next = ((self.write_data.val() & 1) << 4)
                | ((self.write_data.val() & 2) << 2)
                | (self.write_data.val() & 4)
                | ((self.write_data.val() & 8) >> 2)
                | ((self.write_data.val() & 16) >> 4);
            self.user_glyphs[k].read.next = self.read.val();
            self.user_glyphs[k].read_address.next =
                ((self.code.val() & 7) << 3) | (self.user_line.q.val() & 7);
            if self.is_user.q.val() {
                self.pattern.next = self.user_glyphs[k].read_data.val() << self.user_left.val();
                if self.user_line.q.val().get_bit(3) & !self.user_fills.val() {
                    self.pattern.next = 0.into();
                }
            }
        }
    }
}
