//! Glyphs drawn to suit a cell: lines that join up, blocks, arrows and the VT100's symbols.

use embedded_graphics::prelude::{Point, PointsIter};
use embedded_graphics::primitives::Line;

/// A cell, and the box in it that a capital letter fills.
pub(super) struct Metrics {
    pub width: u32,
    pub height: u32,
    pub left: u32,
    pub top: u32,
    pub letter_width: u32,
    pub letter_height: u32,
    /// Upright strokes are two pixels wide.
    pub bold: bool,
}

/// Box-drawing characters, with their arms: up, down, left and right.
const JUNCTIONS: [(char, &str); 15] = [
    ('─', "lr"),
    ('│', "ud"),
    ('┌', "dr"),
    ('┐', "dl"),
    ('└', "ur"),
    ('┘', "ul"),
    ('├', "udr"),
    ('┤', "udl"),
    ('┬', "dlr"),
    ('┴', "ulr"),
    ('┼', "udlr"),
    ('╭', "dr"),
    ('╮', "dl"),
    ('╰', "ur"),
    ('╯', "ul"),
];

/// The pictures of control characters, with the two letters that each shows.
const CONTROLS: [(char, [char; 2]); 6] = [
    ('␉', ['H', 'T']),
    ('␊', ['L', 'F']),
    ('␋', ['V', 'T']),
    ('␌', ['F', 'F']),
    ('␍', ['C', 'R']),
    ('␤', ['N', 'L']),
];

fn plot(width: u32, height: u32, ink: impl Fn(i32, i32) -> bool) -> Vec<u32> {
    (0..height as i32)
        .map(|y| (0..width as i32).fold(0, |word, x| word | u32::from(ink(x, y)) << x))
        .collect()
}

/// The mark for a missing character, at any size.
pub(super) fn hollow_box(width: u32, height: u32) -> Vec<u32> {
    let inset = |side: u32| (side as i32 / 8, side as i32 - 1 - side as i32 / 6);
    let ((left, right), (top, bottom)) = (inset(width), inset(height));
    plot(width, height, |x, y| {
        let inside = (left..=right).contains(&x) && (top..=bottom).contains(&y);
        inside && (x == left || x == right || y == top || y == bottom)
    })
}

/// A zero that cannot be taken for the letter `oval`: the same with a rising stroke inside.
pub(super) fn slashed(metrics: &Metrics, oval: &[u32]) -> Vec<u32> {
    let outline = oval.iter().fold(0, |all, row| all | row);
    let left = outline.trailing_zeros() as i32 + 1 + i32::from(metrics.bold);
    let right = outline.ilog2() as i32 - 1 - i32::from(metrics.bold);
    let foot = (metrics.top + metrics.letter_height / 2) as i32 + (right - left) / 2;
    let slash = metrics.plot(|x, y| (left..=right).contains(&x) && y == foot - (x - left));
    oval.iter()
        .zip(slash)
        .map(|(row, slash)| row | slash)
        .collect()
}

/// Every drawn glyph. `question` is the font's question mark.
pub(super) fn symbols(metrics: &Metrics, question: &[u32]) -> Vec<(char, Vec<u32>)> {
    let mut glyphs = metrics.blocks();
    glyphs.extend(metrics.signs());
    glyphs.extend(JUNCTIONS.map(|(character, arms)| (character, metrics.junction(arms))));
    glyphs.extend(CONTROLS.map(|(character, letters)| (character, metrics.control(letters))));
    let inverse = question.iter().map(|row| !row & full_row(metrics.width));
    glyphs.push((char::REPLACEMENT_CHARACTER, inverse.collect()));
    glyphs
}

impl Metrics {
    fn plot(&self, ink: impl Fn(i32, i32) -> bool) -> Vec<u32> {
        plot(self.width, self.height, ink)
    }

    /// The pixel at the middle of the cell, where lines cross.
    fn centre(&self) -> (i32, i32) {
        ((self.width as i32 - 1) / 2, (self.height as i32 - 1) / 2)
    }

    fn junction(&self, arms: &str) -> Vec<u32> {
        let (left, row) = self.centre();
        let right = left + i32::from(self.bold);
        let arm = |name| arms.contains(name);
        self.plot(|x, y| {
            let upright = (y <= row && arm('u')) || (y >= row && arm('d'));
            let level = (x <= right && arm('l')) || (x >= left && arm('r'));
            (upright && (left..=right).contains(&x)) || (level && y == row)
        })
    }

    fn blocks(&self) -> Vec<(char, Vec<u32>)> {
        let (column, row) = self.centre();
        let last = self.height as i32 - 1;
        let radius = self.letter_width as i32 / 2;
        let (across, down) = (|x: i32| (x - column).abs(), |y: i32| (y - row).abs());
        vec![
            ('█', self.plot(|_, _| true)),
            ('▀', self.plot(|_, y| y <= row)),
            ('▄', self.plot(|_, y| y > row)),
            ('▌', self.plot(|x, _| x <= column)),
            ('▐', self.plot(|x, _| x > column)),
            ('░', self.plot(|x, y| (x + 2 * y) % 4 == 0)),
            ('▒', self.plot(|x, y| (x + y) % 2 == 0)),
            ('▓', self.plot(|x, y| (x + 2 * y) % 4 != 0)),
            (
                '▮',
                self.plot(|x, y| across(x) < radius && down(y) <= radius),
            ),
            ('◆', self.plot(|x, y| across(x) + down(y) <= radius)),
            ('⎺', self.plot(|_, y| y == 0)),
            ('⎻', self.plot(|_, y| y == (row + 1) / 2)),
            ('⎼', self.plot(|_, y| y == (row + last) / 2)),
            ('⎽', self.plot(|_, y| y == last)),
        ]
    }

    /// Straight strokes, each `[x0, y0, x1, y1]` within the letter box.
    fn strokes(&self, strokes: &[[i32; 4]]) -> Vec<u32> {
        let mut rows = vec![0; self.height as usize];
        let pen: u32 = if self.bold { 0b11 } else { 0b1 };
        for &[x0, y0, x1, y1] in strokes {
            for point in Line::new(Point::new(x0, y0), Point::new(x1, y1)).points() {
                rows[self.top as usize + point.y as usize] |= pen << (self.left as i32 + point.x);
            }
        }
        rows
    }

    fn signs(&self) -> Vec<(char, Vec<u32>)> {
        let right = self.letter_width as i32 - 1 - i32::from(self.bold);
        let bottom = self.letter_height as i32 - 1;
        let (half, middle) = (right / 2, self.centre().1 - self.top as i32);
        let level = |y| [0, y, right, y];
        let sideways = |tip, back| {
            let barb = |y| [tip, middle, back, y];
            self.strokes(&[level(middle), barb(middle - half), barb(middle + half)])
        };
        let upright = |tip, back| {
            let barb = |x| [half, tip, x, back];
            self.strokes(&[[half, 0, half, bottom], barb(0), barb(2 * half)])
        };
        let or_equal = |tip: i32, step: i32| {
            let reach = (bottom - 2) / 2;
            let apex = bottom - 2 - reach;
            let arm = |y| [tip, apex, tip + step * reach, y];
            self.strokes(&[arm(apex - reach), arm(apex + reach), level(bottom)])
        };
        let leg = |x| [x, middle - 1, x, bottom];
        let slash = [right - 1, middle - 3, 1, middle + 3];
        vec![
            ('←', sideways(0, half)),
            ('→', sideways(right, right - half)),
            ('↑', upright(0, half)),
            ('↓', upright(bottom, bottom - half)),
            ('≤', or_equal(1, 1)),
            ('≥', or_equal(right - 1, -1)),
            (
                '≠',
                self.strokes(&[level(middle - 1), level(middle + 1), slash]),
            ),
            (
                'π',
                self.strokes(&[level(middle - 1), leg(1), leg(right - 1)]),
            ),
        ]
    }

    /// Two small letters, one at the upper left and one at the lower right.
    fn control(&self, letters: [char; 2]) -> Vec<u32> {
        let mut rows = vec![0; self.height as usize];
        let lower = (self.top + self.letter_height - 4).max(self.top + 4);
        let corners = [
            (self.left, self.top),
            (self.left + self.letter_width - 3, lower),
        ];
        for (letter, (left, top)) in letters.into_iter().zip(corners) {
            for (row, bits) in rows[top as usize..].iter_mut().zip(small_letter(letter)) {
                *row |= bits << left;
            }
        }
        rows
    }
}

/// A letter of 3x4 pixels, with the leftmost in bit 0.
fn small_letter(letter: char) -> [u32; 4] {
    match letter {
        'C' => [0b110, 0b001, 0b001, 0b110],
        'F' => [0b111, 0b001, 0b011, 0b001],
        'H' => [0b101, 0b111, 0b101, 0b101],
        'L' => [0b001, 0b001, 0b001, 0b111],
        'N' => [0b111, 0b101, 0b101, 0b101],
        'R' => [0b011, 0b101, 0b011, 0b101],
        'T' => [0b111, 0b010, 0b010, 0b010],
        _ => [0b101, 0b101, 0b101, 0b010],
    }
}

/// The word with ink in the leftmost `width` pixels.
pub(super) fn full_row(width: u32) -> u32 {
    u32::MAX >> (u32::BITS - width)
}
