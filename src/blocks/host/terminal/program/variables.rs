//! What the program keeps in the sequencer's RAM.

use crate::blocks::host::terminal::assembler::Variable;

macro_rules! variables {
    ($($(#[$doc:meta])* $name:ident,)+) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Slot { $($name,)+ }
        pub const NAMES: &[&str] = &[$(stringify!($name),)+];
        $($(#[$doc])* pub const $name: Variable = Variable(Slot::$name as u32);)+
    };
}

variables! {
    /// The cursor's row on the screen.
    ROW,
    /// The cursor's column. One past the last means that the next character wraps.
    COLUMN,
    /// The scroll region's first row.
    TOP,
    /// The scroll region's last row.
    BOTTOM,
    /// The row of memory at the top of the screen.
    SCROLL,
    /// Whether text wraps at the right margin.
    WRAPS,
    /// Bit 0: G0 is line drawing. Bit 1: G1 is. Bit 2: G1 is in use.
    SETS,
    FOREGROUND,
    BACKGROUND,
    /// Bold and reverse.
    STYLE,
    /// The foreground that the three above give a cell.
    INK,
    /// And its background.
    PAPER,
    SAVED_ROW,
    SAVED_COLUMN,
    SAVED_SETS,
    SAVED_FOREGROUND,
    SAVED_BACKGROUND,
    SAVED_STYLE,
    /// The pen as it will be if the sequence under way ends in `m`.
    DRAFT_FOREGROUND,
    DRAFT_BACKGROUND,
    DRAFT_STYLE,
    /// How many more parameters belong to an extended colour.
    SKIP,
    /// The private modes that the sequence has named.
    MODES,
    /// `?` or `:` if the sequence has had one, and otherwise zero.
    MARK,
    /// The parameter being read.
    NUMBER,
    FIRST,
    SECOND,
    /// How many parameters have ended, up to two.
    ENDED,
    /// How far to move, or how many rows to scroll.
    COUNT,
    /// The first row that scrolls.
    FROM,
    /// The row or column that a loop has reached.
    PLACE,
    /// Where the loop ends.
    LIMIT,
    GLYPH,
    /// A byte put aside.
    BYTE,
    SCRATCH,
    UTF8_0,
    UTF8_1,
    UTF8_2,
    UTF8_3,
}
