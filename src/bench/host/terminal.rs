//! How long a terminal may work on each byte, which tells a sender when it has finished.

use super::bytes::Bytes;
use crate::design::Design;
use crate::design::terminal::{Escapes, TerminalSettings};

const ESCAPE: u8 = 0x1b;

/// A sender for `terminal`, on the design's link.
pub fn driver(design: &Design, terminal: &TerminalSettings) -> Bytes {
    let (terminal, is_xterm) = (terminal.clone(), terminal.escapes == Escapes::Xterm);
    let (mut previous, mut in_sequence, mut had_region) = (0, false, false);
    Bytes::new(design, move |byte| {
        let ends =
            in_sequence && (b'@'..=b'~').contains(&byte) && (previous, byte) != (ESCAPE, b'[');
        had_region |= ends && byte == b'r';
        in_sequence = byte == ESCAPE || (in_sequence && !ends);
        if (b' '..=b'~').contains(&byte) || byte == ESCAPE {
            previous = byte;
        }
        let scroll = match had_region {
            true => terminal.region_feed_clocks(),
            false => terminal.line_feed_clocks(),
        };
        match byte {
            b'J' | b'L' | b'M' | b'S' | b'T' | b'c' | b'g' if ends => terminal.longest_stall(),
            b'@' | b'I' | b'P' | b'Z' | b'b' | b'h' | b'l' if ends && is_xterm => {
                terminal.longest_stall()
            }
            b'\t' => terminal.tab_clocks(),
            _ => terminal.byte_clocks() + scroll,
        }
    })
}
