//! The initial contents of memories: as a table in the module, or as files beside it.

use super::text::{self, hex};
use crate::hdl::netlist::Shape;

/// The most lines of words in a file, so that it stays easy to review.
const LONGEST_FILE: usize = 880;
/// The most words that one `initial` sets. Yosys takes time in the square of that.
const LONGEST_INITIAL: usize = 64;

/// How many words of `characters` each go on a line: a power of two.
fn per_line(characters: usize, room: usize) -> usize {
    1 << (room / characters).max(1).ilog2()
}

/// The lines of the `$readmemh` files for `shape`. Each file has the address of its first word.
pub(super) fn files(shape: &Shape) -> Vec<(usize, String)> {
    let digits = shape.width.div_ceil(4) as usize;
    let per_line = per_line(digits + 1, text::COLUMNS);
    let word = |word: &u32| format!("{word:0digits$x}");
    let (mut lines, mut at) = (Vec::new(), 0);
    while at < shape.contents.len() {
        let end = match shape.notes.get(at) {
            Some(_) => at + 1,
            None => ((at + 1).next_multiple_of(per_line)).min(shape.contents.len()),
        };
        let words: Vec<_> = shape.contents[at..end].iter().map(word).collect();
        let note = shape
            .notes
            .get(at)
            .map(|note| text::verbatim(&format!("{at:>4}  {note}")));
        let note = note.map_or(String::new(), |note| format!("  {note}"));
        lines.push((at, format!("{}{note}\n", words.join(" "))));
        at = end;
    }
    let file =
        |lines: &[(usize, String)]| (lines[0].0, lines.iter().map(|l| l.1.as_str()).collect());
    let parts = lines.len().div_ceil(LONGEST_FILE).max(1);
    lines
        .chunks(lines.len().div_ceil(parts).max(1))
        .map(file)
        .collect()
}

/// The words that have a note, a line each. Returns the text, and how many they are.
pub(super) fn annotated(memory: &str, shape: &Shape) -> (String, usize) {
    let words: Vec<_> = shape
        .contents
        .iter()
        .zip(&shape.notes)
        .enumerate()
        .collect();
    let cell = |at: usize, word: u32| format!("{memory}[{at}] = {};", hex(word, shape.width));
    let column = cell(words.len(), 0).len();
    let mut out = String::new();
    for block in words.chunks(LONGEST_INITIAL) {
        out += "  initial begin\n";
        for (at, (word, note)) in block {
            out += &format!(
                "    {:column$}  {}\n",
                cell(*at, **word),
                text::verbatim(note)
            );
        }
        out += "  end\n";
    }
    (out, words.len())
}

/// A `localparam` that holds `words` of `width` bits, with the first in its top bits. The comments
/// count from `first`.
pub(super) fn table(name: &str, words: &[u32], width: u32, first: usize) -> String {
    let digits = width.div_ceil(4) as usize;
    let count = match width {
        1 | 2 | 4 => 256 / width as usize,
        _ if width.is_multiple_of(4) => per_line(digits + 1, 80),
        _ => per_line(hex(0, width).len() + 2, 88),
    };
    let row = |words: &[u32]| {
        let bits = words.len() * width as usize;
        let each = words.iter();
        match width {
            1 | 2 | 4 if bits.is_multiple_of(4) => {
                let nibble = |part: &[u32]| part.iter().fold(0, |all, word| all << width | word);
                let nibbles = words.chunks(4 / width as usize).map(nibble);
                let nibbles: Vec<_> = nibbles.map(|nibble| format!("{nibble:x}")).collect();
                let groups: Vec<_> = nibbles.chunks(8).map(<[_]>::concat).collect();
                format!("{bits}'h{}", groups.join("_"))
            }
            1 | 2 => {
                let digits = width as usize;
                format!(
                    "{bits}'b{}",
                    each.map(|word| format!("{word:0digits$b}"))
                        .collect::<String>()
                )
            }
            _ if width.is_multiple_of(4) => {
                let each: Vec<_> = each.map(|word| format!("{word:0digits$x}")).collect();
                format!("{bits}'h{}", each.join("_"))
            }
            _ => each
                .map(|&word| hex(word, width))
                .collect::<Vec<_>>()
                .join(", "),
        }
    };
    let mut out = format!(
        "  localparam [{}:0] {name} = {{\n",
        words.len() * width as usize - 1
    );
    for (k, part) in words.chunks(count).enumerate() {
        let comma = if (k + 1) * count < words.len() {
            ','
        } else {
            ' '
        };
        out += &format!("    {}{comma}  // {}\n", row(part), first + k * count);
    }
    out + "  };\n"
}
