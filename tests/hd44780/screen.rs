//! What a screen of characters should look like, and whether the panel does.

use image::{Rgb, RgbImage};
use rowscan::{Design, Simulation};

use crate::sim::assert_clean;

/// Character codes, and what is drawn over them. Places are (row, column).
#[derive(Clone, Debug, Default)]
pub struct Screen {
    pub rows: Vec<Vec<u8>>,
    /// CGRAM, or nothing if it is empty.
    pub glyphs: Vec<u8>,
    pub underline: Option<(usize, usize)>,
    pub filled: Option<(usize, usize)>,
    pub tall_row: Option<usize>,
}

impl Screen {
    /// Rows of ASCII. All else is blank.
    pub fn of(rows: &[&str]) -> Self {
        let rows = rows.iter().map(|row| row.as_bytes().to_vec()).collect();
        Self {
            rows,
            ..Self::default()
        }
    }

    pub fn underlined(self, row: usize, column: usize) -> Self {
        Self {
            underline: Some((row, column)),
            ..self
        }
    }

    pub fn tall(self, row: usize) -> Self {
        Self {
            tall_row: Some(row),
            ..self
        }
    }

    pub fn picture(&self, design: &Design) -> RgbImage {
        let text = design.text().unwrap();
        let patterns = text.glyphs.patterns(&text.font);
        let (width, height) = (text.cell.0 as usize, text.cell.1 as usize);
        let pitch = width + text.spacing as usize;
        let dark = |x: u32, y: u32| {
            let x = (x.checked_sub(text.origin.0)? / text.scale) as usize;
            let mut y = (y.checked_sub(text.origin.1)? / text.scale) as usize;
            if let Some(top) = self.tall_row.map(|row| row * height)
                && (top..top + 2 * height).contains(&y)
            {
                y = top + (y - top) / 2;
            }
            let (place, dot, line) = ((y / height, x / pitch), x % pitch, y % height);
            let code = self.rows.get(place.0).and_then(|row| row.get(place.1));
            let code = usize::from(*code.unwrap_or(&b' '));
            let ink = dot < width
                && match code < 16 && text.user_glyphs {
                    true => self
                        .glyphs
                        .get(code % 8 * 8 + line)
                        .is_some_and(|row| row << dot & 0x10 != 0),
                    false => patterns[code][line] >> dot & 1 != 0,
                };
            let cursor =
                self.filled == Some(place) || (self.underline == Some(place) && line == height - 1);
            Some(ink || (cursor && dot < width))
        };
        let (width, height) = design.size();
        RgbImage::from_fn(width, height, |x, y| {
            Rgb([if dark(x, y) == Some(true) { 0 } else { 255 }; 3])
        })
    }

    /// The panel comes to show this, with no violation.
    #[track_caller]
    pub fn assert_on(&self, sim: &mut Simulation) {
        sim.settle().unwrap();
        assert_same(&sim.picture(), &self.picture(sim.design()));
        assert_clean(sim);
    }
}

#[track_caller]
pub fn assert_same(seen: &RgbImage, expected: &RgbImage) {
    assert!(
        seen == expected,
        "the panel shows\n{}\nand not\n{}",
        drawn(seen),
        drawn(expected)
    );
}

/// A picture as text, in at most 200 columns.
fn drawn(picture: &RgbImage) -> String {
    let step = picture.width().div_ceil(200) as usize;
    let dot = |pixel: &Rgb<u8>| if pixel[0] == 0 { '#' } else { '.' };
    let rows = picture.rows().step_by(step);
    let rows: Vec<String> = rows
        .map(|row| row.step_by(step).map(dot).collect())
        .collect();
    rows.join("\n")
}
