//! Glyphs drawn to suit a cell: lines that join up, blocks, arrows and the VT100's symbols.

use embedded_graphics::prelude::{Point, PointsIter};
use embedded_graphics::primitives::Line;

use super::signs::SIGNS;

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
    /// The pixel at which lines cross.
    pub centre: (i32, i32),
}

/// The smallest capital letter beside which signs can be drawn.
const SMALLEST_LETTER: (u32, u32) = (5, 7);

/// Box-drawing characters, with their arms: up, down, left and right. Each comes light, heavy and
/// double, and a corner also rounded.
const JUNCTIONS: [(&str, &str); 11] = [
    ("─━═", "lr"),
    ("│┃║", "ud"),
    ("┌┏╔╭", "dr"),
    ("┐┓╗╮", "dl"),
    ("└┗╚╰", "ur"),
    ("┘┛╝╯", "ul"),
    ("├┣╠", "udr"),
    ("┤┫╣", "udl"),
    ("┬┳╦", "dlr"),
    ("┴┻╩", "ulr"),
    ("┼╋╬", "udlr"),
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

/// The mark for a missing character, from the font's `question` mark.
pub(super) fn reversed(width: u32, question: &[u32]) -> Vec<u32> {
    Vec::from_iter(question.iter().map(|row| !row & full_row(width)))
}

/// Whether `character` is meant to touch the cell's edges, and so to be cut off by them.
pub(super) fn reaches_edges(character: char) -> bool {
    matches!(character, '─'..='▟' | '⎺'..='⎽')
}

/// Every glyph that can be drawn in this cell.
pub(super) fn symbols(metrics: &Metrics) -> Vec<(char, Vec<u32>)> {
    let mut glyphs = metrics.blocks();
    for (characters, arms) in JUNCTIONS {
        let [light, heavy] = [0, 1].map(|wider| metrics.junction(arms, wider));
        let double = Vec::from_iter(
            heavy
                .iter()
                .zip(&light)
                .map(|(heavy, light)| heavy & !light),
        );
        glyphs.extend(
            characters
                .chars()
                .zip([light.clone(), heavy, double, light]),
        );
    }
    if metrics.letter_width >= SMALLEST_LETTER.0 && metrics.letter_height >= SMALLEST_LETTER.1 {
        glyphs.extend(metrics.signs());
        glyphs.extend(CONTROLS.map(|(character, letters)| (character, metrics.control(letters))));
        glyphs.extend(SIGNS.map(|(character, dots)| (character, metrics.enlarged(dots))));
    }
    glyphs
}

/// The first and the last of `rows` that have ink, and the same for the columns.
fn extent(rows: &[u32]) -> Option<[u32; 4]> {
    let top = rows.iter().position(|&row| row != 0)? as u32;
    let bottom = rows.iter().rposition(|&row| row != 0)? as u32;
    let columns = rows.iter().fold(0, |all, row| all | row);
    Some([top, bottom, columns.trailing_zeros(), columns.ilog2()])
}

impl Metrics {
    /// For a font with this `cell`, by whichever of these glyphs it has.
    pub fn to_suit(
        (width, height): (u32, u32),
        capital: Option<&[u32]>,
        level: Option<&[u32]>,
        upright: Option<&[u32]>,
    ) -> Self {
        let [level, upright] = [level, upright].map(|line| line.and_then(extent));
        let whole = [0, height.saturating_sub(2), 0, width.saturating_sub(2)];
        let [top, bottom, left, right] = capital.and_then(extent).unwrap_or(whole);
        Self {
            width,
            height,
            left,
            top,
            letter_width: right + 1 - left,
            letter_height: bottom + 1 - top,
            bold: upright.is_some_and(|line| line[3] > line[2]),
            centre: (
                upright.map_or((width - 1) / 2, |line| line[2]) as i32,
                level.map_or((height - 1) / 2, |line| line[0]) as i32,
            ),
        }
    }

    fn plot(&self, ink: impl Fn(i32, i32) -> bool) -> Vec<u32> {
        plot(self.width, self.height, ink)
    }

    /// With strokes that are `wider` pixels thicker on each side.
    fn junction(&self, arms: &str, wider: i32) -> Vec<u32> {
        let (column, row) = self.centre;
        let (left, right) = (column - wider, column + i32::from(self.bold) + wider);
        let (top, bottom) = (row - wider, row + wider);
        let [up, down, west, east] = ['u', 'd', 'l', 'r'].map(|name| arms.contains(name));
        self.plot(|x, y| {
            let upright = (y <= bottom && up) || (y >= top && down);
            let level = (x <= right && west) || (x >= left && east);
            (upright && (left..=right).contains(&x)) || (level && (top..=bottom).contains(&y))
        })
    }

    /// A sign of 5x7 `dots`, stretched over the letter box.
    fn enlarged(&self, dots: &str) -> Vec<u32> {
        let nearest = |at: i32, start: u32, length: u32, dots: u32| {
            let at = u32::try_from(at)
                .ok()?
                .checked_sub(start)
                .filter(|&at| at < length)?;
            Some(((2 * at + 1) * dots / (2 * length)) as usize)
        };
        self.plot(|x, y| {
            let column = nearest(x, self.left, self.letter_width, 5);
            let row = nearest(y, self.top, self.letter_height, 7);
            column
                .zip(row)
                .is_some_and(|(x, y)| dots.as_bytes()[6 * y + x] == b'#')
        })
    }

    fn blocks(&self) -> Vec<(char, Vec<u32>)> {
        let (column, row) = self.centre;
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
                let (x, y) = (self.left as i32 + point.x, self.top as i32 + point.y);
                if let Some(row) = rows.get_mut(y as usize) {
                    *row |= pen.unbounded_shl(x as u32) & full_row(self.width);
                }
            }
        }
        rows
    }

    fn signs(&self) -> Vec<(char, Vec<u32>)> {
        let right = self.letter_width as i32 - 1 - i32::from(self.bold);
        let bottom = self.letter_height as i32 - 1;
        let (half, middle) = (right / 2, self.centre.1 - self.top as i32);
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
