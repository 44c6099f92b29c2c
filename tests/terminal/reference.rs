//! The `vt100` crate as the judge of what a screen should hold.

use vt100::{Color, Parser};

/// What a VT100 draws for `_` to `~` in its special graphics set.
const SPECIAL_GRAPHICS: &str = " ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·";

/// A cell as it should look.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub character: char,
    pub ink: u8,
    pub paper: u8,
    pub reversed: bool,
}

/// The crate has no character sets, so line drawing reaches it as UTF-8.
pub struct Reference {
    parser: Parser,
    graphics: [bool; 2],
    shift: usize,
    /// The escape sequence under way.
    sequence: Vec<u8>,
}

impl Reference {
    pub fn new(columns: u32, rows: u32) -> Self {
        let size = |n: u32| (n as u16).try_into().unwrap();
        Self {
            parser: Parser::new(size(rows), size(columns), 0),
            graphics: [false; 2],
            shift: 0,
            sequence: Vec::new(),
        }
    }

    pub fn feed(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            match (self.sequence.as_slice(), byte) {
                (_, 0x1b) => self.sequence = vec![byte],
                (_, 0x0e | 0x0f) => self.shift = usize::from(byte == 0x0e),
                ([], b'_'..=b'~') if self.graphics[self.shift] => {
                    let drawn = SPECIAL_GRAPHICS.chars().nth((byte - b'_').into()).unwrap();
                    self.parser.process(drawn.to_string().as_bytes());
                    continue;
                }
                ([], _) => {}
                ([_], b'[' | b'(' | b')') | ([_, b'['], ..b'@') => self.sequence.push(byte),
                ([_, b'[', ..], ..b'@') => {}
                (sequence, _) => {
                    match sequence {
                        [_, set @ (b'(' | b')')] => {
                            self.graphics[usize::from(set - b'(')] = byte == b'0'
                        }
                        [_] if byte == b'c' => (self.graphics, self.shift) = ([false; 2], 0),
                        _ => {}
                    }
                    self.sequence.clear();
                }
            }
            self.parser.process(&[byte]);
        }
    }

    pub fn look(&self, column: u32, row: u32) -> Look {
        let cell = self
            .parser
            .screen()
            .cell(row as u16, column as u16)
            .unwrap();
        let index = |colour, usual| match colour {
            Color::Idx(index) => index,
            _ => usual,
        };
        // The crate gives an erased cell the whole pen. A terminal gives it the colours alone.
        let written = cell.has_contents();
        Look {
            character: cell.contents().chars().next().unwrap_or(' '),
            ink: index(cell.fgcolor(), 7) | if written && cell.bold() { 8 } else { 0 },
            paper: index(cell.bgcolor(), 0),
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
