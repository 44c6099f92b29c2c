//! Pictures as the bytes of display memory.

use image::{Rgb, RgbImage};

use super::picture::{colour_levels, fit, grey_levels};
use crate::design::pixels::{Bitmap, Layout};

/// The bytes of each line, for pixel values given row by row.
pub fn pack_levels(bitmap: &Bitmap, pixels: &[u32]) -> Vec<Vec<u8>> {
    let pitch = bitmap.format.pitch() as usize;
    let pack = |line: &[u32]| {
        let mut words = vec![0u32; (line.len() * pitch).div_ceil(32)];
        for (x, pixel) in line.iter().enumerate() {
            words[x * pitch / 32] |= pixel << (x * pitch % 32);
        }
        words.into_iter().flat_map(u32::to_le_bytes).collect()
    };
    pixels.chunks(bitmap.width as usize).map(pack).collect()
}

/// The bytes of each line, for `picture` fitted to the bitmap and dithered to what both it and a
/// panel that takes `shown` can hold.
pub fn pack_picture(bitmap: &Bitmap, shown: Layout, picture: &RgbImage) -> Vec<Vec<u8>> {
    let blank = Rgb([if bitmap.paper { 255 } else { 0 }; 3]);
    let picture = fit(picture, bitmap.width, bitmap.height, blank);
    let stored = bitmap.format.layout();
    let channel =
        |layout: Layout, k: usize| *layout.channels().get(k).unwrap_or(&layout.channels()[0]);
    let bits = [0, 1, 2].map(|k| channel(stored, k).min(channel(shown, k)));
    let (levels, bits) = match (stored, shown) {
        (Layout::Colour(_), Layout::Colour(_)) => (colour_levels(&picture, bits), bits),
        _ => {
            let least = bits[0].min(bits[1]).min(bits[2]);
            let greys = grey_levels(&picture, least).into_iter();
            (greys.map(|grey| [grey; 3]).collect(), [least; 3])
        }
    };
    let pixel = |level: [u32; 3]| {
        stored
            .channels()
            .iter()
            .enumerate()
            .fold(0, |pixel, (k, &width)| {
                let (from, to) = ((1 << bits[k]) - 1, (1 << width) - 1);
                (pixel << width) | ((level[k] * to + from / 2) / from)
            })
    };
    pack_levels(bitmap, &levels.into_iter().map(pixel).collect::<Vec<_>>())
}
