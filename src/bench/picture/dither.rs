//! Reduces a picture to the levels that a panel can show.

use image::RgbImage;

/// How the levels between a panel's own are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dither {
    /// By passing each pixel's error on. It looks best, but one changed pixel changes many.
    Diffused,
    /// By a fixed pattern, so that what stands still in a film stays as it is.
    Ordered,
}

pub(super) fn luma(&[red, green, blue]: &[u8; 3]) -> u8 {
    // The weights of ITU-R BT.601, which sum to 256 so that a grey keeps its value.
    ((77 * u32::from(red) + 150 * u32::from(green) + 29 * u32::from(blue) + 128) >> 8) as u8
}

/// The grey level of each pixel, row by row, from 0 for black to `2^bits - 1` for white.
///
/// The picture is dithered, unless every pixel is already on a level.
pub fn grey_levels(picture: &RgbImage, bits: u32, dither: Dither) -> Vec<u32> {
    let plane: Vec<_> = picture.as_chunks().0.iter().map(luma).collect();
    levels(&plane, picture.width() as usize, bits, dither)
}

/// As [`grey_levels`], for red, green and blue with `bits` bits each.
pub fn colour_levels(picture: &RgbImage, bits: [u32; 3], dither: Dither) -> Vec<[u32; 3]> {
    let [red, green, blue] = [0, 1, 2].map(|channel| {
        let plane: Vec<_> = picture.iter().skip(channel).step_by(3).copied().collect();
        levels(&plane, picture.width() as usize, bits[channel], dither)
    });
    (0..red.len())
        .map(|i| [red[i], green[i], blue[i]])
        .collect()
}

fn levels(plane: &[u8], width: usize, bits: u32, dither: Dither) -> Vec<u32> {
    let top = !u32::MAX.unbounded_shl(bits);
    if bits == 0 || bits >= 8 || is_on_levels(plane, bits) {
        let nearest = |&value: &u8| ((u64::from(value) * u64::from(top) + 127) / 255) as u32;
        return plane.iter().map(nearest).collect();
    }
    let top = top as f32;
    dither.apply(1.0, plane.as_chunks().0, width, |&[value], [carried]| {
        // Pure black and white take no error, which keeps lettering and borders clean.
        let carried = if matches!(value, 0 | 255) {
            0.0
        } else {
            carried
        };
        let wanted = f32::from(value) * top / 255.0 + carried;
        let level = wanted.round().clamp(0.0, top);
        (level as u32, [wanted - level])
    })
}

/// Programs widen a level to 8 bits by scaling or by repeating its bits. Both count.
fn is_on_levels(plane: &[u8], bits: u32) -> bool {
    let top = (1usize << bits) - 1;
    let mut is_level = [false; 256];
    for level in 0..=top {
        let repeated = (0..8).step_by(bits as usize);
        is_level[repeated.fold(0, |value, shift| value | level << (8 - bits) >> shift)] = true;
        is_level[(level * 255 + top / 2) / top] = true;
    }
    plane.iter().all(|&value| is_level[usize::from(value)])
}

impl Dither {
    /// From a pixel and what is added to it, `choose` gives its level and its own error. Levels are
    /// about `step` apart, in the units of that error.
    pub(super) fn apply<const N: usize>(
        self,
        step: f32,
        pixels: &[[u8; N]],
        width: usize,
        mut choose: impl FnMut(&[u8; N], [f32; N]) -> (u32, [f32; N]),
    ) -> Vec<u32> {
        if self == Self::Diffused {
            return diffuse(pixels, width, choose);
        }
        let level = |(at, pixel)| {
            // Bayer's 8 x 8 pattern.
            let (x, y): (usize, usize) = (at % width, at / width);
            let rank = (0..3).fold(0, |rank, bit| {
                rank << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1
            });
            choose(pixel, [step * ((rank as f32 + 0.5) / 64.0 - 0.5); N]).0
        };
        pixels.iter().enumerate().map(level).collect()
    }
}

/// Floyd-Steinberg error diffusion, on alternate directions so that no grain shows.
fn diffuse<const N: usize>(
    pixels: &[[u8; N]],
    width: usize,
    mut choose: impl FnMut(&[u8; N], [f32; N]) -> (u32, [f32; N]),
) -> Vec<u32> {
    let mut levels = vec![0; pixels.len()];
    // A spare place at each end takes the error that leaves the picture.
    let (mut this, mut below) = (vec![[0.0; N]; width + 2], vec![[0.0; N]; width + 2]);
    for (y, (values, levels)) in pixels
        .chunks(width)
        .zip(levels.chunks_mut(width))
        .enumerate()
    {
        for step in 0..width {
            let (x, behind, ahead) = match y % 2 {
                0 => (step, step, step + 2),
                _ => (width - 1 - step, width + 1 - step, width - 1 - step),
            };
            let (level, errors) = choose(&values[x], this[x + 1]);
            levels[x] = level;
            for (k, error) in errors.into_iter().enumerate() {
                let sixteenth = error / 16.0;
                this[ahead][k] += 7.0 * sixteenth;
                below[behind][k] += 3.0 * sixteenth;
                below[x + 1][k] += 5.0 * sixteenth;
                below[ahead][k] += sixteenth;
            }
        }
        std::mem::swap(&mut this, &mut below);
        below.fill([0.0; N]);
    }
    levels
}
