//! Tells what kind of picture something is, for the ratio table of JP2931363B2.

use image::RgbImage;

use super::dither::luma;
use super::fit;

/// A picture is judged at no more than this size.
const LONGEST_SIDE: u32 = 1024;
/// Tones are judged at this size, so that detail does not depend on the camera.
const TONE_SIDE: u32 = 256;
/// A step between neighbours of up to this many levels is shading, and no edge.
const SHADING: u8 = 24;

/// What a picture is, in the order of the `image_type` register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImageType {
    /// Many small marks on a plain ground.
    Text,
    /// Lines and flat shapes.
    LineArt,
    /// Soft tones.
    NaturalImage,
    /// Tones with edges.
    Photo,
    /// Tones with detail all over, or a halftone.
    FinePhoto,
}

struct Plane {
    width: usize,
    levels: Vec<u8>,
}

impl Plane {
    fn of(picture: &RgbImage, longest: u32) -> Self {
        let (width, height) = picture.dimensions();
        let shrink = width.max(height).div_ceil(longest).max(1);
        let [width, height] = [width, height].map(|side| side.div_ceil(shrink));
        let corner = picture.pixels().next().copied().unwrap_or([0; 3].into());
        let picture = fit(picture, width, height, corner);
        Self {
            width: width.max(1) as usize,
            levels: picture.as_chunks().0.iter().map(luma).collect(),
        }
    }

    /// The difference between each pixel and those to its right and below it.
    fn steps(&self) -> impl Iterator<Item = u8> {
        let across = self
            .levels
            .chunks(self.width)
            .flat_map(|row| row.iter().zip(&row[1..]));
        let down = self.levels.iter().zip(self.levels.iter().skip(self.width));
        across.chain(down).map(|(a, b)| a.abs_diff(*b))
    }

    fn mean_step(&self, of: impl Fn(u8) -> u8) -> f64 {
        let add = |(sum, count): (u64, u64), step| (sum + u64::from(of(step)), count + 1);
        let (sum, count) = self.steps().fold((0, 0), add);
        sum as f64 / count.max(1) as f64
    }

    /// The median level, and the share of the picture that is near it.
    fn ground(&self) -> (u8, f64) {
        let mut levels = self.levels.clone();
        let middle = levels.len() / 2;
        let ground = *levels.select_nth_unstable(middle).1;
        let near = levels.iter().filter(|level| level.abs_diff(ground) <= 16);
        (ground, near.count() as f64 / levels.len() as f64)
    }

    /// Whether what stands out from `ground` is mostly marks of the size and shape of letters, which
    /// cover at least the share `least` of the picture.
    fn is_lettered(&self, ground: u8, least: f64) -> bool {
        let (width, height) = (self.width, self.levels.len() / self.width);
        let far = |level: &u8| level.abs_diff(ground);
        let contrast = self.levels.iter().map(far).max().unwrap_or(0);
        let mut ink = Vec::from_iter(self.levels.iter().map(|level| far(level) > contrast / 2));
        let (mut marks, mut letters, mut all_ink, mut letter_ink) = (0, 0, 0, 0);
        for first in 0..ink.len() {
            if !std::mem::take(&mut ink[first]) {
                continue;
            }
            let (mut open, mut count) = (vec![first], 0);
            let (mut left, mut right, mut bottom) = (width, 0, 0);
            while let Some(at) = open.pop() {
                let (x, y) = (at % width, at / width);
                (left, right, bottom) = (left.min(x), right.max(x), bottom.max(y));
                count += 1;
                for y in y.saturating_sub(1)..height.min(y + 2) {
                    let near = (x.saturating_sub(1)..width.min(x + 2)).map(|x| y * width + x);
                    open.extend(near.filter(|&at| std::mem::take(&mut ink[at])));
                }
            }
            let (wide, tall) = (right + 1 - left, bottom + 1 - first / width);
            (marks, all_ink) = (marks + 1, all_ink + count);
            if (4..=width.max(height) / 5).contains(&tall) && wide <= 5 * tall {
                (letters, letter_ink) = (letters + 1, letter_ink + count);
            }
        }
        letters >= 5
            && 2 * letters > marks
            && 3 * letter_ink > 2 * all_ink
            && f64::from(letter_ink) >= least * ink.len() as f64
    }
}

/// Guesses the type of `picture`.
pub fn classify(picture: &RgbImage) -> ImageType {
    if picture.is_empty() {
        return ImageType::LineArt;
    }
    let plane = Plane::of(picture, LONGEST_SIDE);
    let (ground, plain) = plane.ground();
    // A drawing has hard edges and nothing between them. Halftone dots are edges everywhere.
    let shaded = plane.mean_step(|step| (1..=SHADING).contains(&step).into());
    let edges = plane.mean_step(|step| (step > 128).into());
    let is_drawn = shaded < 0.15;
    // In a photograph, a few spots on a plain ground are not lettering.
    if plain > 0.5 && plane.is_lettered(ground, if is_drawn { 0.0 } else { 0.02 }) {
        return ImageType::Text;
    }
    if is_drawn {
        return match edges < 0.2 {
            true => ImageType::LineArt,
            false => ImageType::FinePhoto,
        };
    }
    match Plane::of(picture, TONE_SIDE).mean_step(|step| step) {
        ..3.5 => ImageType::NaturalImage,
        ..11.0 => ImageType::Photo,
        _ => ImageType::FinePhoto,
    }
}
