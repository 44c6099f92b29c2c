//! The changes to a design that may save memory.

use super::Source;
use super::board::Board;
use super::font::Font;
use super::host::Host;
use super::panel::Panel;
use super::pixels::Format;

fn lines<T: std::fmt::Debug>(key: &str, values: impl IntoIterator<Item = T>) -> Vec<String> {
    Vec::from_iter(values.into_iter().map(|value| format!("{key} = {value:?}")))
}

/// `count` less one, and then the powers of two below that.
fn fewer(count: u32) -> impl Iterator<Item = u32> {
    let powers = (0..16).rev().map(|bits| 1 << bits);
    let nearest = Some(count - 1).filter(|&less| less > 0);
    (nearest.into_iter()).chain(powers.filter(move |&power| power + 1 < count))
}

/// For each setting, lines of TOML from the mildest on. A design may refuse some.
pub fn all(source: &Source, panel: &Panel, host: &Host) -> Vec<Vec<String>> {
    let mut all = vec![
        lines("memory.kind", ["auto", "spram"]),
        lines("memory.packed", [true]),
    ];
    match source {
        Source::Bitmap(bitmap) => {
            let smaller = |formats: &[(&'static str, Format)]| {
                let smaller = formats
                    .iter()
                    .filter(|own| own.1.bits() < bitmap.format.bits());
                lines("pixels.format", smaller.rev().map(|own| own.0))
            };
            all.push(lines("pixels.buffers", 1..bitmap.buffers));
            all.extend([smaller(&Format::ALL), smaller(&Format::INDEXED)]);
            all.push(lines("pixels.scale", bitmap.scale + 1..=32));
        }
        Source::Text(text) => {
            let mut cells = Font::BUILT_IN_CELLS;
            cells.sort_by_key(|&(width, height)| std::cmp::Reverse(width * height));
            all.push(lines("text.glyphs", [128]));
            all.push(lines("text.cell", cells.map(|(w, h)| format!("{w}x{h}"))));
            all.push(lines("text.rows", fewer(text.rows)));
            all.push(lines("text.columns", fewer(text.columns)));
            all.push(lines("host.escapes", ["vt100", "basic"]));
        }
    }
    all.push(match panel {
        Panel::Hub75(leds) => lines("panel.chain", fewer(leds.wall.chain)),
        Panel::Storage(_) => lines("write.cycles", [15, 7, 3, 1]),
        Panel::Paper(paper) => {
            let fewer = (5..paper.moving_runs.map_or(0, u32::ilog2)).rev();
            lines("write.moving_runs", fewer.map(|bits| 1 << bits))
        }
        Panel::MemoryLcd(_)
        | Panel::Ferroelectric(_)
        | Panel::Vga(_)
        | Panel::Dvi(_)
        | Panel::Character(_)
        | Panel::Passive(_)
        | Panel::Ram(_) => Vec::new(),
    });
    let depths = (4..host.buffer_depth(u64::MAX).ilog2()).rev();
    all.push(lines("host.buffer", depths.map(|bits| 1 << bits)));
    all.push(lines("board", Board::built_in().iter().map(Board::name)));
    all
}
