//! Random sequences, against the reference.

use fastrand::Rng;

use crate::rig::{Rig, small};

/// Sequences that must change nothing.
const SWALLOWED: [&str; 19] = [
    "\0\0\0",
    "\x07\x7f",
    "\x1b]0;a title with é and [2J in it\x07",
    "\x1b]8;;file:///tmp\x1b\\",
    "\x1bP1$r0m\r\n\x1b\\",
    "\x1b_application\x1b\\",
    "\x1b^private\x1b\\",
    "\x1b[58;5;7m",
    "\x1b[4:0m",
    "\x1b[?2004l\x1b[?1;1000;1006h",
    "\x1b[>4;1m",
    "\x1b[?7m",
    "\x1b[2 q\x1b[1 A",
    "\x1b[6n\x1b[c\x1b[0i",
    "\x1b[256;263;287;65543;99999999999999999999m",
    "\x1b[258J\x1b[3J\x1b[257K",
    "\x1b=\x1b>\x1b<\x1b#8\x1b%G\x1b*0",
    "\x1b[31\x18\x1b[2\x1a",
    "\u{85}",
];

/// Those that only `xterm` acts on.
const FOR_XTERM: [&str; 7] = [
    "\x1b[38;5;1m",
    "\x1b[48;5;31m",
    "\x1b[38;2;1;7;0m",
    "\x1b[48;2;255;41;32m",
    "\x1b[38:2::1:7:31m",
    "\x1b[?1049h",
    "\x1b[4h\x1b[2@\x1b[P\x1b[3b",
];

/// The sequences that change nothing with these `escapes`.
pub fn swallowed(escapes: &str) -> Vec<&'static str> {
    [
        &SWALLOWED[..],
        if escapes == "xterm" { &[] } else { &FOR_XTERM },
    ]
    .concat()
}

/// Makes up supported sequences, and keeps clear of the places where the reference is no VT100.
pub struct Writer {
    random: Rng,
    escapes: &'static str,
    /// The scroll region's first and last rows.
    region: Option<(u32, u32)>,
}

impl Writer {
    pub fn new(seed: u64, escapes: &'static str) -> Self {
        Self {
            random: Rng::with_seed(seed),
            escapes,
            region: None,
        }
    }

    /// A parameter: often missing or small, and sometimes far out of range.
    fn number(&mut self, usual: u32) -> String {
        match self.random.u8(..12) {
            0 | 1 => String::new(),
            2 => self
                .pick(&["0", "001", "255", "256", "259", "999", "1025", "60000"])
                .into(),
            3..=5 => self.random.u32(1..=3).to_string(),
            _ => self.random.u32(1..=usual + 1).to_string(),
        }
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.usize(..choices.len())]
    }

    fn pen(&mut self) -> String {
        let code = |random: &mut Rng| match random.u8(..7) {
            0 | 1 => {
                ["", "0", "1", "4", "5", "7", "22", "27", "39", "49"][random.usize(..10)].into()
            }
            _ => ([30, 40, 90, 100][random.usize(..4)] + random.u8(..8)).to_string(),
        };
        let codes: Vec<String> = (0..self.random.u8(1..5))
            .map(|_| code(&mut self.random))
            .collect();
        format!("\x1b[{}m", codes.join(";"))
    }

    /// Sends one thing to both, and returns it.
    pub fn step(&mut self, rig: &mut Rig) -> String {
        let (columns, rows) = (rig.text.columns, rig.text.rows);
        let (column, row) = rig.reference.cursor();
        let (top, bottom) = self.region.unwrap_or((0, rows - 1));
        let inside = (top..=bottom).contains(&row);
        let mut meaning = None;
        let kinds = match self.escapes {
            "basic" => 18,
            "vt100" => 27,
            _ => 34,
        };
        let bytes = match self.random.u8(..kinds) {
            0..=4 => (0..self.random.u32(1..=columns + 2))
                .map(|_| self.random.char(' '..='~'))
                .collect(),
            5 => self
                .pick(&["┌─┐", "é£ÿ", "│x│", "π≠", "Ж", "█▒", "→", "𝄞"])
                .into(),
            6 | 7 => self
                .pick(&["\r\n", "\r\n", "\n", "\r", "\t", "\x0b", "\x0c", "\n\n\n"])
                .into(),
            8 | 9 => self.pen(),
            10 => format!(
                "\x1b[{};{}{}",
                self.number(rows),
                self.number(columns),
                self.pick(&["H", "f"])
            ),
            11 => format!(
                "\x1b[{}{}",
                self.number(columns),
                self.pick(&["C", "G", "`", "d", "H"])
            ),
            12 if inside => format!(
                "\x1b[{}{}",
                self.number(rows),
                self.pick(&["A", "B", "E", "F"])
            ),
            13 if column < columns => format!("\x08\x1b[{}D", self.number(columns)),
            14 => format!("\x1b[{}K", self.pick(&["", "0", "1", "2"])),
            15 if self.random.u8(..3) == 0 => {
                // After a clear in a colour, xterm scrolls that colour in, and the reference does not.
                let plain = if self.escapes == "xterm" {
                    "\x1b[49m"
                } else {
                    ""
                };
                format!("{plain}\x1b[{}J", self.pick(&["", "0", "1", "2"]))
            }
            16 => {
                meaning = Some(String::new());
                self.pick(&swallowed(self.escapes)).into()
            }
            17 if self.random.u8(..8) == 0 => {
                self.region = None;
                "\x1bc".into()
            }
            18 if rows > 1 => {
                let top = self.random.u32(..rows - 1);
                let bottom = self.random.u32(top + 1..rows);
                self.region = self.random.bool().then_some((top, bottom));
                let bytes = match self.region {
                    Some(_) => format!("\x1b[{};{}r", top + 1, bottom + 1),
                    None => "\x1b[r".into(),
                };
                // The reference goes to the region's corner, and a VT100 to the screen's.
                meaning = Some(format!("{bytes}\x1b[H"));
                bytes
            }
            19 => format!(
                "\x1b[{}H\x1bM\x1bM",
                top + 1 + self.random.u32(..2).min(bottom - top)
            ),
            20 => format!("\x1b[{}H\n", bottom + 1),
            21 | 22 => format!(
                "\x1b[{}{}",
                self.number(rows),
                self.pick(&["L", "M", "L", "M", "S", "T"])
            ),
            23 => format!("\x1b[{}X", self.number(columns)),
            24 => self.pick(&["\x1b7", "\x1b8"]).into(),
            25 => self
                .pick(&["\x1b[?25l", "\x1b[?25h", "\x1b[?12;25h"])
                .into(),
            26 => self
                .pick(&[
                    "\x1b)0\x0elqk`a_A\x0fq\x1b)B",
                    "\x1b(0mvj~\x1b(Bq",
                    "\x0eq\x0f",
                ])
                .into(),
            27..=29 if column < columns => {
                format!("\x1b[{}{}", self.number(columns), self.pick(&["@", "P"]))
            }
            30 => self.pick(&["\x1b[4h", "\x1b[4l"]).into(),
            31 => format!("\x1b[{}8;5;{}m", self.pick(&["3", "4"]), self.random.u8(..)),
            32 => {
                // Two colours are equally near a channel of 85 or 170.
                let [r, g, b] = [(); 3]
                    .map(|()| self.random.u8(..))
                    .map(|level| level ^ u8::from(level % 85 == 0));
                format!("\x1b[{}8;2;{r};{g};{b}m", self.pick(&["3", "4"]))
            }
            33 => {
                let (letter, count) = (self.random.alphanumeric(), self.random.usize(1..60));
                meaning = Some(letter.to_string().repeat(count + 1));
                format!("{letter}\x1b[{count}b")
            }
            _ => self.random.alphanumeric().into(),
        };
        rig.send_as(&bytes, meaning.as_ref().unwrap_or(&bytes));
        bytes
    }

    /// Sends `rounds` of a few things, and looks at the screen after each.
    pub fn run(&mut self, rig: &mut Rig, rounds: u32, steps: u32) {
        for _ in 0..rounds {
            let sent: String = (0..steps).map(|_| self.step(rig)).collect();
            rig.check(&sent);
        }
    }
}

#[test]
fn basic_sequences_match_the_reference() {
    for (seed, (columns, rows)) in [(20, 6), (16, 4), (9, 3)].into_iter().enumerate() {
        Writer::new(seed as u64, "basic").run(&mut Rig::stream(columns, rows, "basic"), 80, 8);
    }
}

#[test]
fn vt100_sequences_match_the_reference() {
    for (seed, (columns, rows)) in [(20, 7), (16, 8), (9, 3)].into_iter().enumerate() {
        Writer::new(seed as u64, "vt100").run(&mut Rig::stream(columns, rows, "vt100"), 120, 8);
    }
}

#[test]
fn xterm_sequences_match_the_reference() {
    for (seed, (columns, rows)) in [(20, 7), (16, 8), (9, 3)].into_iter().enumerate() {
        Writer::new(seed as u64, "xterm").run(&mut Rig::stream(columns, rows, "xterm"), 150, 8);
    }
}

#[test]
fn the_smallest_and_largest_screens_match_the_reference() {
    for (columns, rows) in [(2, 2), (127, 2), (128, 2), (256, 2), (3, 127), (2, 256)] {
        for escapes in ["basic", "vt100", "xterm"] {
            let mut rig = Rig::stream(columns, rows, escapes);
            Writer::new(columns.into(), escapes).run(&mut rig, 5, 20);
        }
    }
}

#[test]
fn every_glyph_of_the_larger_table_can_be_reached() {
    let design = small(32, 8, "bus = \"stream\"").replace("[text]", "[text]\nglyphs = 256");
    let mut rig = Rig::new(&design);
    // The reference drops U+FFFD and the soft hyphen.
    let shown = rig
        .text
        .glyphs
        .chars()
        .iter()
        .filter(|c| !"\u{fffd}\u{ad}".contains(**c));
    let all: String = shown.collect();
    assert!(all.contains('ÿ') && all.contains('╯'));
    rig.send(&all);
    rig.check(&all);
}

#[test]
fn the_comparison_notices_a_glyph_a_colour_and_the_cursor() {
    for (sent, meant) in [
        ("a", "b"),
        ("\x1b[31ma", "\x1b[91ma"),
        ("a", "a\r"),
        ("\x1b[?25l", ""),
    ] {
        let mut rig = Rig::stream(4, 2, "vt100");
        rig.send_as(sent, meant);
        assert!(rig.difference().is_some(), "{sent:?} passed for {meant:?}");
    }
}
