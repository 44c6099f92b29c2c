//! The `vt100` crate as the judge of what a screen should hold.

use vt100::{Color, Parser};

/// What a VT100 draws for `_` to `~` in its special graphics set.
const SPECIAL_GRAPHICS: &str = " ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·";

/// A cell as it should look.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub character: char,
    /// Which half of a wide character it is.
    pub half: Option<usize>,
    pub ink: u8,
    pub paper: u8,
    pub reversed: bool,
}

/// The nearest of the sixteen colours, by trying each.
fn nearest(wanted: [u8; 3]) -> u8 {
    let distance = |&colour: &u8| {
        let level = |bit: usize| 170 * (colour >> bit & 1) + 85 * (colour >> 3);
        (0..3)
            .map(|k| u32::from(level(k).abs_diff(wanted[k])).pow(2))
            .sum::<u32>()
    };
    (0..16).min_by_key(distance).unwrap()
}

fn of_sixteen(colour: Color, usual: u8) -> u8 {
    match colour {
        Color::Default => usual,
        Color::Idx(index @ ..16) => index,
        Color::Idx(index @ 232..) => nearest([8 + 10 * (index - 232); 3]),
        Color::Idx(index) => nearest(
            [36, 6, 1]
                .map(|weight| [0, 95, 135, 175, 215, 255][usize::from(index - 16) / weight % 6]),
        ),
        Color::Rgb(red, green, blue) => nearest([red, green, blue]),
    }
}

/// What the crate lacks reaches it as sequences that it has: line drawing as UTF-8, insert mode as
/// `CSI @`, and index as a line feed. The main screen is cleared when a program returns to it.
pub struct Reference {
    parser: Parser,
    columns: u32,
    graphics: [bool; 2],
    shift: usize,
    inserts: bool,
    /// The escape sequence under way.
    sequence: Vec<u8>,
}

impl Reference {
    pub fn new(columns: u32, rows: u32) -> Self {
        let size = |n: u32| (n as u16).try_into().unwrap();
        Self {
            parser: Parser::new(size(rows), size(columns), 0),
            columns,
            graphics: [false; 2],
            shift: 0,
            inserts: false,
            sequence: Vec::new(),
        }
    }

    pub fn feed(&mut self, bytes: &[u8]) {
        for (at, &byte) in bytes.iter().enumerate() {
            match (self.sequence.as_slice(), byte) {
                (_, 0x1b) => self.sequence = vec![byte],
                (_, 0x0e | 0x0f) => self.shift = usize::from(byte == 0x0e),
                // U+0080 to U+009F are controls.
                ([], 0xc2) if bytes.get(at + 1) < Some(&0xa0) => {}
                ([], b' '..=b'~' | 0xc2..) => {
                    self.print(byte);
                    continue;
                }
                ([], _) => {}
                (_, 0x18 | 0x1a) | ([_, b']' | b'P' | b'^' | b'_'], 0x07) => self.sequence.clear(),
                ([_, b']' | b'P' | b'^' | b'_'], _) => {}
                ([_], b'[' | b']' | b'P' | b'^' | b'_' | ..b'0') | ([_, b'[', ..], ..b'@') => {
                    self.sequence.push(byte)
                }
                _ => {
                    self.finish(byte);
                    continue;
                }
            }
            self.parser.process(&[byte]);
        }
    }

    /// Takes the first byte of a character.
    fn print(&mut self, byte: u8) {
        if self.inserts {
            let wraps = self.cursor().0 == self.columns;
            self.parser
                .process(if wraps { b"\r\n\x1b[@" } else { b"\x1b[@" });
        }
        match byte {
            b'_'..=b'~' if self.graphics[self.shift] => {
                let drawn = SPECIAL_GRAPHICS.chars().nth((byte - b'_').into()).unwrap();
                self.parser.process(drawn.to_string().as_bytes());
            }
            _ => self.parser.process(&[byte]),
        }
    }

    /// Takes the last byte of a sequence.
    fn finish(&mut self, byte: u8) {
        let was_alternate = self.parser.screen().alternate_screen();
        self.parser.process(&[byte]);
        match (&std::mem::take(&mut self.sequence)[1..], byte) {
            ([set @ (b'(' | b')')], _) => self.graphics[usize::from(set - b'(')] = byte == b'0',
            ([], b'c') => (self.graphics, self.shift, self.inserts) = ([false; 2], 0, false),
            ([], b'D') => self.parser.process(b"\n"),
            ([], b'E') => self.parser.process(b"\r\n"),
            (b"[4", b'h' | b'l') => self.inserts = byte == b'h',
            _ if was_alternate && !self.parser.screen().alternate_screen() => {
                let pen = self.parser.screen().attributes_formatted();
                self.parser
                    .process(format!("\x1b[m\x1b[2J{pen}").as_bytes());
            }
            _ => {}
        }
    }

    pub fn look(&self, column: u32, row: u32) -> Look {
        let cell = self
            .parser
            .screen()
            .cell(row as u16, column as u16)
            .unwrap();
        if cell.is_wide_continuation() {
            return Look {
                half: Some(1),
                ..self.look(column - 1, row)
            };
        }
        // The crate gives an erased cell the whole pen. A terminal gives it the colours alone.
        let written = cell.has_contents();
        Look {
            character: cell.contents().chars().next().unwrap_or(' '),
            half: cell.is_wide().then_some(0),
            ink: of_sixteen(cell.fgcolor(), 7) | if written && cell.bold() { 8 } else { 0 },
            paper: of_sixteen(cell.bgcolor(), 0),
            reversed: written && cell.inverse(),
        }
    }

    /// The cursor's column and row. The column is past the last while a wrap is due.
    pub fn cursor(&self) -> (u32, u32) {
        let (row, column) = self.parser.screen().cursor_position();
        (column.into(), row.into())
    }

    pub fn cursor_is_hidden(&self) -> bool {
        self.parser.screen().hide_cursor()
    }

    pub fn text(&self) -> String {
        self.parser.screen().contents()
    }
}
