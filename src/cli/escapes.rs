//! The escape sequences that change a screen, and the first dialect that has each.

use anstyle_parse::{Params, Parser, Perform};

use crate::design::terminal::Escapes::{self, Vt100, Xterm};

/// What a sequence does, and the first dialect that does it, if any does.
pub type Effect = (&'static str, Option<Escapes>);

const PALETTE: Effect = ("changes to the palette (OSC 4, 10, 11)", None);
const PICTURES: Effect = ("inline pictures (APC G, OSC 1337)", None);

/// The characters and the effects in a terminal's stream.
#[derive(Default)]
pub struct Found {
    pub characters: Vec<char>,
    pub effects: Vec<Effect>,
}

/// Reads a stream in pieces.
#[derive(Default)]
pub struct Scanner {
    parser: Parser,
    /// The last two bytes.
    recent: [u8; 2],
    /// The digits still to come of a Linux palette command.
    digits: usize,
}

impl Scanner {
    pub fn scan(&mut self, bytes: &[u8]) -> Found {
        let mut found = Found::default();
        for &byte in bytes {
            let recent = self.recent;
            self.recent = [recent[1], byte];
            match (recent, byte) {
                (_, b' '..) if self.digits > 0 => self.digits -= 1,
                // These have no terminator, so a dialect that waits for one swallows what follows.
                ([0x1b, b']'], b'R' | b'P') => {
                    (self.parser, self.digits) =
                        (Parser::default(), if byte == b'P' { 7 } else { 0 });
                    found.effects.push((
                        "the end of a Linux palette command (ESC ] R, P)",
                        Some(Xterm),
                    ));
                    found.effects.extend((byte == b'P').then_some(PALETTE));
                }
                (recent, _) => {
                    found
                        .effects
                        .extend((recent == *b"\x1b_" && byte == b'G').then_some(PICTURES));
                    self.digits = 0;
                    self.parser.advance(&mut found, byte);
                }
            }
        }
        found
    }
}

fn attribute(code: u16) -> Option<Effect> {
    Some(match code {
        2 | 3 | 9 => ("faint, italic or struck text (CSI 2, 3 or 9 m)", None),
        4 | 21 => ("underline (CSI 4 m)", None),
        5 | 6 => ("blinking text (CSI 5 m)", None),
        8 => ("hidden text (CSI 8 m)", None),
        53 => ("overline (CSI 53 m)", None),
        38 | 48 => ("256 colours and true colour (CSI 38 and 48 m)", Some(Xterm)),
        _ => return None,
    })
}

fn attributes(parameters: &Params) -> Vec<Effect> {
    let (mut effects, mut rest) = (Vec::new(), parameters.iter());
    while let Some(parts) = rest.next() {
        effects.extend(attribute(parts[0]).filter(|_| parts != [4, 0]));
        if let [38 | 48 | 58] = parts {
            let is_direct = rest.next() == Some(&[2]);
            rest.nth(if is_direct { 2 } else { 0 });
        }
    }
    effects
}

fn mode(private: bool, set: bool, number: u16) -> Option<Effect> {
    Some(match (private, set, number) {
        (false, true, 4) => ("insert mode (CSI 4 h)", Some(Xterm)),
        (false, true, 20) => ("new-line mode (CSI 20 h)", None),
        (true, true, 3) => ("132 columns (CSI ? 3 h)", None),
        (true, true, 5) => ("the reversed screen (CSI ? 5 h)", None),
        (true, true, 6) => ("origin mode (CSI ? 6 h)", Some(Xterm)),
        (true, true, 69) => ("side margins (CSI ? 69 h)", None),
        (true, true, 47 | 1047..=1049) => ("the alternate screen (CSI ? 1049 h)", Some(Xterm)),
        (true, false, 7) => ("turning wrap off (CSI ? 7 l)", Some(Vt100)),
        (true, false, 25) => ("hiding the cursor (CSI ? 25 l)", Some(Vt100)),
        _ => return None,
    })
}

impl Perform for Found {
    fn print(&mut self, character: char) {
        self.characters.push(character);
    }

    fn execute(&mut self, byte: u8) {
        self.effects
            .extend((byte == 0x0e).then_some(("line drawing (SO)", Some(Vt100))));
    }

    fn osc_dispatch(&mut self, parts: &[&[u8]], _: bool) {
        self.effects.extend(match parts {
            [b"4" | b"10" | b"11", .., value] if value != b"?" => Some(PALETTE),
            [b"1337", command, ..] if command.starts_with(b"File") => Some(PICTURES),
            _ => None,
        });
    }

    fn hook(&mut self, _: &Params, intermediates: &[u8], _: bool, action: u8) {
        let is_sixel = intermediates.is_empty() && action == b'q';
        self.effects
            .extend(is_sixel.then_some(("sixel graphics (DCS q)", None)));
    }

    fn csi_dispatch(&mut self, parameters: &Params, intermediates: &[u8], _: bool, action: u8) {
        let mut numbers = parameters.iter().map(|parts| parts[0]);
        let effect = match (intermediates, action) {
            ([], b'm') => return self.effects.extend(attributes(parameters)),
            ([] | [b'?'], b'h' | b'l') => {
                let effect = |number| mode(intermediates == b"?", action == b'h', number);
                return self.effects.extend(numbers.filter_map(effect));
            }
            ([], b'r') if numbers.any(|row| row > 0) => ("scroll regions (CSI r)", Some(Vt100)),
            ([], b'L' | b'M') => ("inserting and deleting rows (CSI L, M)", Some(Vt100)),
            ([], b'S' | b'T') => ("scrolling (CSI S, T)", Some(Vt100)),
            ([], b'X') => ("erasing cells (CSI X)", Some(Vt100)),
            ([], b'g') => ("tab stops (CSI g, ESC H)", Some(Vt100)),
            ([], b'u') => ("restoring the cursor (CSI u, ESC 8)", Some(Vt100)),
            ([], b'@') => ("inserting characters (CSI @)", Some(Xterm)),
            ([], b'P') => ("deleting characters (CSI P)", Some(Xterm)),
            ([], b'b') => ("repeating a character (CSI b)", Some(Xterm)),
            ([], b'I' | b'Z' | b'a' | b'e') => ("some cursor moves (CSI I, Z, a, e)", Some(Xterm)),
            ([b'?'], b'J' | b'K') => ("selective erase (CSI ? J, K)", Some(Xterm)),
            ([b' '], b'@' | b'A') | ([b'\''], b'}' | b'~') => ("scrolling sideways", None),
            ([b'$'], b'r' | b't' | b'v' | b'x' | b'z' | b'{') => {
                ("editing rectangles (CSI $)", None)
            }
            _ => return,
        };
        self.effects.push(effect);
    }

    fn esc_dispatch(&mut self, intermediates: &[u8], _: bool, action: u8) {
        self.effects.push(match (intermediates, action) {
            ([], b'D' | b'E' | b'M') => ("index and reverse index (ESC D, E, M)", Some(Vt100)),
            ([], b'H') => ("tab stops (CSI g, ESC H)", Some(Vt100)),
            ([], b'8') => ("restoring the cursor (CSI u, ESC 8)", Some(Vt100)),
            ([b'('], b'0') => ("line drawing (ESC ( 0)", Some(Vt100)),
            ([], b'6' | b'9') => ("scrolling sideways", None),
            ([b'#'], b'3' | b'4' | b'6') => ("double-size rows (ESC # 3, 4, 6)", None),
            ([b'#'], b'8') => ("the alignment pattern (ESC # 8)", None),
            _ => return,
        });
    }
}
