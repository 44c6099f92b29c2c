//! The word "rowscan" for the sample picture.

use crate::design::font::Font;

const WORD: &str = "rowscan";
/// The word's length and a stroke's half-width, in heights of a letter.
const LENGTH: f32 = 8.05;
const PEN: f32 = 0.105;

/// The word laid out on a picture: pen strokes if there is room, else a bitmap font.
pub(super) struct Lettering {
    left: f32,
    top: f32,
    /// In pixels: the height of a stroked letter, or the pitch of the bitmap ones.
    size: f32,
    bitmap: Option<Vec<Vec<u32>>>,
}

impl Lettering {
    /// Centres the word on the row `middle`.
    pub fn new(width: u32, height: u32, middle: f32) -> Self {
        let size = (0.72 * width as f32 / LENGTH)
            .min(0.15 * height as f32)
            .round();
        if size >= 11.0 {
            return Self {
                left: (width as f32 - size * LENGTH) / 2.0,
                top: (middle - size / 2.0).round(),
                size,
                bitmap: None,
            };
        }
        let (cell, pitch, centre) = match width >= 60 && height >= 48 {
            true => ((8, 16), 8.0, 8.5),
            false => ((5, 8), 6.0, 4.5),
        };
        let font = Font::built_in(cell.0, cell.1).expect("the cell is a built-in one");
        let glyphs = WORD
            .chars()
            .filter_map(|letter| font.glyph(letter))
            .collect();
        Self {
            left: ((width as f32 - pitch * WORD.len() as f32) / 2.0).ceil(),
            top: (middle - centre).round(),
            size: pitch,
            bitmap: Some(glyphs),
        }
    }

    /// How much of the pixel centred at `x`, `y` is ink, and how much is the ink's shadow.
    pub fn cover(&self, x: f32, y: f32) -> (f32, f32) {
        let (x, y) = (x - self.left, y - self.top);
        if let Some(glyphs) = &self.bitmap {
            let ink = |x: f32, y: f32| {
                let glyph = glyphs
                    .get((x / self.size) as usize)
                    .filter(|_| x >= 0.0 && y >= 0.0);
                let row = glyph.and_then(|rows| rows.get(y as usize));
                row.map_or(0.0, |row| (row >> (x % self.size) as u32 & 1) as f32)
            };
            return (ink(x, y), ink(x - 1.0, y - 1.0));
        }
        let (x, y) = (x / self.size, y / self.size);
        if !(-0.5..1.5).contains(&y) {
            return (0.0, 0.0);
        }
        let outside = (distance(x, y) - PEN) * self.size;
        let within = |margin: f32| (0.5 + margin - outside).clamp(0.0, 1.0);
        (within(0.0), within(0.07 * self.size))
    }
}

/// From a point to the nearest stroke of the word. Letters span 0 to 1 from the top down.
fn distance(x: f32, y: f32) -> f32 {
    let line = |x0: f32, y0: f32, x1: f32, y1: f32| {
        let (dx, dy) = (x1 - x0, y1 - y0);
        let along = (((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        (x - x0 - along * dx).hypot(y - y0 - along * dy)
    };
    // Angles are in degrees, anticlockwise from three o'clock.
    let arc = |cx: f32, cy: f32, radius: f32, from: f32, to: f32| {
        let angle = (cy - y).atan2(x - cx).to_degrees();
        if (angle - from).rem_euclid(360.0) <= to - from {
            return ((x - cx).hypot(y - cy) - radius).abs();
        }
        let end = |angle: f32| {
            let (sin, cos) = angle.to_radians().sin_cos();
            (x - cx - radius * cos).hypot(y - cy + radius * sin)
        };
        end(from).min(end(to))
    };
    let strokes = [
        // r
        line(0.0, 0.0, 0.0, 1.0),
        arc(0.45, 0.45, 0.45, 85.0, 180.0),
        // o
        arc(1.25, 0.5, 0.5, 0.0, 360.0),
        // w
        line(2.02, 0.0, 2.34, 1.0),
        line(2.34, 1.0, 2.68, 0.15),
        line(2.68, 0.15, 3.02, 1.0),
        line(3.02, 1.0, 3.34, 0.0),
        // s
        line(3.92, 0.0, 4.22, 0.0),
        arc(3.92, 0.25, 0.25, 90.0, 270.0),
        line(3.92, 0.5, 4.05, 0.5),
        arc(4.05, 0.75, 0.25, -90.0, 90.0),
        line(3.7, 1.0, 4.05, 1.0),
        // c
        arc(5.13, 0.5, 0.5, 48.0, 312.0),
        // a
        arc(6.27, 0.5, 0.5, 0.0, 360.0),
        line(6.77, 0.0, 6.77, 1.0),
        // n
        line(7.2, 0.0, 7.2, 1.0),
        arc(7.625, 0.425, 0.425, 0.0, 180.0),
        line(LENGTH, 0.425, LENGTH, 1.0),
    ];
    strokes.into_iter().fold(f32::MAX, f32::min)
}
