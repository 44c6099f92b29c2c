//! Maps a picture to a palette, and chooses a palette for a picture.

use std::collections::{BTreeMap, HashMap};

use image::RgbImage;

use super::dither::{Dither, luma};

type Colour = [u8; 3];

/// How much an error in red, green and blue shows.
const WEIGHTS: [f32; 3] = [3.0, 4.0, 2.0];

/// The entry for each pixel, row by row. `seen` is how the panel shows each of `colours`.
///
/// A picture that keeps to the palette gets its entries. Any other is dithered.
pub fn indices(
    picture: &RgbImage,
    colours: &[Colour],
    seen: &[Colour],
    dither: Dither,
) -> Vec<u32> {
    let mut exact: HashMap<Colour, usize> =
        (colours.iter().copied().zip(0..colours.len()).rev()).collect();
    let (pixels, width) = (picture.as_chunks().0, picture.width() as usize);
    if !pixels.iter().all(|pixel| exact.contains_key(pixel)) {
        exact.retain(|colour, &mut entry| seen[entry] == *colour);
    }
    let is_grey = seen.iter().all(|colour| *colour == [colour[0]; 3]);
    let seen = Vec::from_iter(seen.iter().map(|colour| colour.map(f32::from)));
    // The search is made once for each cube of 4 x 4 x 4 colours.
    let mut found = vec![None; 1 << 18];
    let levels = (seen.len() as f32).powf(if is_grey { 1.0 } else { 1.0 / 3.0 });
    dither.apply(
        255.0 / (levels - 1.0).max(1.0),
        pixels,
        width,
        |pixel: &Colour, carried| {
            if let Some(&entry) = exact.get(pixel) {
                return (entry as u32, [0.0; 3]);
            }
            let pixel = if is_grey { [luma(pixel); 3] } else { *pixel };
            let wanted = [0, 1, 2].map(|k| (f32::from(pixel[k]) + carried[k]).clamp(0.0, 255.0));
            let cube = wanted
                .iter()
                .fold(0, |cube, &level| cube << 6 | level as usize >> 2);
            let entry: u8 = *found[cube].get_or_insert_with(|| nearest(&seen, wanted) as u8);
            let shown = seen[usize::from(entry)];
            (entry.into(), [0, 1, 2].map(|k| wanted[k] - shown[k]))
        },
    )
}

fn nearest(colours: &[[f32; 3]], [red, green, blue]: [f32; 3]) -> usize {
    let (mut best, mut least) = (0, f32::INFINITY);
    for (entry, &[r, g, b]) in colours.iter().enumerate() {
        let (r, g, b) = (r - red, g - green, b - blue);
        let distance = WEIGHTS[0] * r * r + WEIGHTS[1] * g * g + WEIGHTS[2] * b * b;
        if distance < least {
            (best, least) = (entry, distance);
        }
    }
    best
}

/// Colours that one entry will stand for, each with its number of pixels.
struct Cluster {
    members: Vec<(Colour, u32)>,
    mean: [f64; 3],
    /// The squared error in each channel.
    spread: [f64; 3],
}

impl Cluster {
    fn new(members: Vec<(Colour, u32)>) -> Self {
        let sum = |of: &dyn Fn(Colour) -> f64| -> f64 {
            members.iter().map(|own| of(own.0) * f64::from(own.1)).sum()
        };
        let pixels = sum(&|_| 1.0);
        let mean = [0, 1, 2].map(|k| sum(&|own| own[k].into()) / pixels);
        let spread = [0, 1, 2]
            .map(|k| f64::from(WEIGHTS[k]) * sum(&|own| (f64::from(own[k]) - mean[k]).powi(2)));
        Self {
            members,
            mean,
            spread,
        }
    }

    fn error(&self) -> f64 {
        self.spread.iter().sum()
    }

    /// Cuts it at the mean of its widest channel.
    fn split(self) -> [Self; 2] {
        let widest = (0..3).max_by(|&a, &b| self.spread[a].total_cmp(&self.spread[b]));
        let k = widest.unwrap_or(0);
        let is_low = |own: &(Colour, u32)| f64::from(own.0[k]) < self.mean[k];
        let (low, high) = self.members.into_iter().partition(is_low);
        [low, high].map(Self::new)
    }
}

/// Up to `entries` colours that suit `pictures`, from dark to light. With no more colours than
/// that, they are the pictures' own.
pub fn choose_palette(pictures: impl IntoIterator<Item = RgbImage>, entries: usize) -> Vec<Colour> {
    let mut counts: BTreeMap<Colour, u32> = BTreeMap::new();
    for picture in pictures {
        for &pixel in picture.as_chunks().0 {
            // Past so many colours, finer ones would only take memory.
            let is_crowded = counts.len() >= 1 << 16 && !counts.contains_key(&pixel);
            let colour = pixel.map(|level| if is_crowded { level & !7 | 4 } else { level });
            let count = counts.entry(colour).or_default();
            *count = count.saturating_add(1);
        }
    }
    let mut clusters = vec![Cluster::new(counts.into_iter().collect())];
    while clusters.len() < entries {
        let several = (0..clusters.len()).filter(|&k| clusters[k].members.len() > 1);
        let error = |&k: &usize| clusters[k].error();
        let Some(worst) = several.max_by(|a, b| error(a).total_cmp(&error(b))) else {
            break;
        };
        let halves = clusters.swap_remove(worst).split();
        clusters.extend(halves);
    }
    let means = clusters
        .iter()
        .map(|own| own.mean.map(|level| level.round() as u8));
    let mut colours = Vec::from_iter(means);
    colours.sort_by_key(|colour| (luma(colour), *colour));
    colours
}
