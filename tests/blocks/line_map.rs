//! The double-height decoder, against a list of the screen's lines.

use rowscan::blocks::text::{LineMap, TextShape};

use crate::kit::Bench;

/// The row and the glyph line that each line of text shows, with the row `tall` doubled.
fn screen(shape: &TextShape, tall: Option<u32>) -> Vec<(u32, u32)> {
    let mut lines = Vec::new();
    for row in (0..shape.rows).filter(|&row| Some(row) != tall.map(|tall| tall + 1)) {
        let repeats = shape.scale * if Some(row) == tall { 2 } else { 1 };
        lines.extend((0..shape.cell.1).flat_map(|line| vec![(row, line); repeats as usize]));
    }
    lines
}

#[test]
fn every_line_maps_to_its_row_and_glyph_line() {
    for (height, scale, margin) in [(8, 1, 0), (7, 1, 0), (8, 2, 5), (5, 3, 2)] {
        let mut shape = TextShape::new(1, 5, (5, height));
        (shape.scale, shape.origin.1) = (scale, margin);
        shape.panel.1 = 5 * height * scale + 2 * margin;
        let mut map = Bench::new(&LineMap::for_screen(&shape).unwrap());
        for (top, tall) in (0..).zip([None, Some(0), Some(1), Some(2), Some(3)]) {
            map.set("top_row", top);
            map.set("doubled", tall.is_some());
            map.set("tall_row", tall.unwrap_or(1));
            let screen = screen(&shape, tall);
            for line in 0..shape.panel.1 {
                map.set("line", line);
                map.pulse("start");
                map.step(2);
                let expected = line
                    .checked_sub(margin)
                    .and_then(|k| screen.get(k as usize));
                let in_text = margin == 0 || map.is("in_text");
                let shown = in_text.then(|| (map.get("row"), map.get("glyph_line")));
                assert_eq!(shown, expected.copied(), "line {line} of {shape:?}");
                map.step(2);
                if let Some((row, _)) = shown {
                    assert_eq!(map.get("memory_row"), (row + top) % 5);
                }
            }
        }
    }
}

#[test]
fn the_diagram_is_true() {
    let mut map = Bench::new(&LineMap::for_screen(&TextShape::new(20, 4, (5, 8))).unwrap());
    map.set("tall_row", 2u32);
    map.set("top_row", 3u32);
    map.step(5);
    map.draw("start line doubled tall_row top_row row glyph_line memory_row");
    for doubled in [false, true] {
        map.set("doubled", doubled);
        map.set("line", 27u32);
        map.pulse("start");
        map.step(6);
    }
    map.assert_drawn_in("text/line_map");
}
