//! Scales a picture to a panel.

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

fn averaged(picture: &RgbImage, block: u32) -> RgbImage {
    // The crate sums a block in 32 bits.
    match block.min(1024) {
        1 => picture.clone(),
        block => {
            let (width, height) = picture.dimensions();
            imageops::thumbnail(picture, width.div_ceil(block), height.div_ceil(block))
        }
    }
}
