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
    // The rest are for `xterm`.
    /// Whether a character pushes the rest of the row along.
    INSERTS,
    /// Whether rows count from the scroll region's top.
    ORIGIN,
    SAVED_ORIGIN,
    /// Whether the alternate screen is in use.
    ALTERNATE,
    /// Not zero if cells that scroll or shift in take the pen's background.
    FILLS,
    /// The cursor of the main screen, while the alternate one is in use.
    MAIN_ROW,
    MAIN_COLUMN,
    MAIN_SETS,
    MAIN_FOREGROUND,
    MAIN_BACKGROUND,
    MAIN_STYLE,
    /// 1 if the last character takes two cells.
    WIDE,
    /// The glyph of its second cell.
    RIGHT_HALF,
    /// How many more times to print it.
    REPEATS,
    /// The byte that cut a character short, or zero.
    HELD,
    /// The low eight bits of a character's code point.
    LOW,
    /// 38, 48 or 58: what an extended colour is for.
    LAYER,
    RED,
    GREEN,
    BLUE,
    /// The nearest colour that is not bright, and the nearest that is.
    DIM,
    BRIGHT,
}
