//! Scales a picture to a panel.

use std::ops::Range;

use image::imageops::{self, FilterType};
use image::{DynamicImage, Rgb, RgbImage};

/// Scales `picture` to fit `width` by `height` with its shape kept, centred on `background`.
///
/// A picture that needs no scaling, or enlarging by a whole number, keeps its exact colours.
pub fn fit(picture: &RgbImage, width: u32, height: u32, background: Rgb<u8>) -> RgbImage {
    let (old_width, old_height) = picture.dimensions();
    if (old_width, old_height) == (width, height) {
        return picture.clone();
    }
    let mut panel = RgbImage::from_pixel(width, height, background);
    if picture.is_empty() || panel.is_empty() {
        return panel;
    }
    let ratio = |new: u32, old: u32| f64::from(new) / f64::from(old);
    let scale = ratio(width, old_width).min(ratio(height, old_height));
    let scaled = |old: u32| ((f64::from(old) * scale).round() as u32).max(1);
    let (new_width, new_height) = (scaled(old_width), scaled(old_height));
    let filter = match scale.fract() == 0.0 {
        true => FilterType::Nearest,
        false => FilterType::CatmullRom,
    };
    // A fine filter is slow on a whole photo, so most of the way is done by averaging blocks.
    let block = ((0.5 / scale) as u32).max(1);
    let inner = DynamicImage::from(averaged(picture, block))
        .resize_exact(new_width, new_height, filter)
        .into_rgb8();
    let (left, top) = ((width - new_width) / 2, (height - new_height) / 2);
    imageops::replace(&mut panel, &inner, left.into(), top.into());
    panel
}

/// The mean of each block. `imageops::thumbnail` does the same, but is several times slower
/// without link-time optimisation.
fn averaged(picture: &RgbImage, block: u32) -> RgbImage {
    // A block is summed in 32 bits.
    let block = block.min(1024);
    if block == 1 {
        return picture.clone();
    }
    let (columns, rows) = (
        spans(picture.width(), block),
        spans(picture.height(), block),
    );
    let (pixels, width) = (picture.as_chunks::<3>().0, picture.width() as usize);
    RgbImage::from_fn(columns.len() as u32, rows.len() as u32, |x, y| {
        let (columns, rows) = (&columns[x as usize], &rows[y as usize]);
        let (mut red, mut green, mut blue) = (0, 0, 0);
        for row in rows.clone() {
            for &[r, g, b] in &pixels[row * width..][columns.clone()] {
                red += u32::from(r);
                green += u32::from(g);
                blue += u32::from(b);
            }
        }
        let count = (columns.len() * rows.len()) as u32;
        let mean = |sum: u32| ((sum + count / 2) / count) as u8;
        Rgb([mean(red), mean(green), mean(blue)])
    })
}

/// Parts `length` pixels evenly into spans of about `block`, none of them empty.
fn spans(length: u32, block: u32) -> Vec<Range<usize>> {
    let count = length.div_ceil(block);
    let (step, length) = (length as f32 / count as f32, length as usize);
    let span = |k: u32| {
        let from = k as f32 * step;
        let start = (from.ceil() as usize).min(length - 1);
        start..((from + step).ceil() as usize).clamp(start + 1, length)
    };
    (0..count).map(span).collect()
}
