//! Pictures as the bytes of display memory.

use std::ops::Range;

use image::{Rgb, RgbImage};

use super::picture::{Dither, choose_palette, colour_levels, fit, grey_levels, indices};
use crate::design::pixels::{Bitmap, Layout, Palette};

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
    pack_dithered(bitmap, shown, picture, Dither::Diffused)
}

/// The same, with a choice of dither.
pub fn pack_dithered(
    bitmap: &Bitmap,
    shown: Layout,
    picture: &RgbImage,
    dither: Dither,
) -> Vec<Vec<u8>> {
    let picture = fitted(bitmap, picture);
    if let Some(Palette { colours, .. }) = &bitmap.palette {
        let seen = Vec::from_iter(colours.iter().map(|&colour| as_seen(colour, shown)));
        return pack_levels(bitmap, &indices(&picture, colours, &seen, dither));
    }
    let stored = bitmap.format.layout();
    let channel =
        |layout: Layout, k: usize| *layout.channels().get(k).unwrap_or(&layout.channels()[0]);
    let bits = [0, 1, 2].map(|k| channel(stored, k).min(channel(shown, k)));
    let (levels, bits) = match (stored, shown) {
        (Layout::Colour(_), Layout::Colour(_)) => (colour_levels(&picture, bits, dither), bits),
        _ => {
            let least = bits[0].min(bits[1]).min(bits[2]);
            let greys = grey_levels(&picture, least, dither).into_iter();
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

fn fitted(bitmap: &Bitmap, picture: &RgbImage) -> RgbImage {
    let blank = Rgb([if bitmap.paper { 255 } else { 0 }; 3]);
    fit(picture, bitmap.width, bitmap.height, blank)
}

/// `colour` on a panel that takes `shown`.
fn as_seen(colour: [u8; 3], shown: Layout) -> [u8; 3] {
    let cut = |level: u32, bits: u32| {
        let bits = bits.min(8);
        ((level >> (8 - bits)) * 255 / ((1 << bits) - 1)) as u8
    };
    let [red, green, blue] = colour.map(u32::from);
    match shown {
        Layout::Grey(bits) => [cut((red + 2 * green + blue) / 4, bits); 3],
        Layout::Colour(bits) => [0, 1, 2].map(|k| cut(colour[k].into(), bits[k])),
    }
}

/// `picture` dithered to the colours that a panel has.
fn on_levels(picture: &RgbImage, shown: Layout) -> RgbImage {
    let bits = [0, 1, 2].map(|k| shown.channels()[k % shown.channels().len()].min(8));
    let levels = match shown {
        Layout::Grey(_) => Vec::from_iter(
            grey_levels(picture, bits[0], Dither::Diffused)
                .into_iter()
                .map(|grey| [grey; 3]),
        ),
        Layout::Colour(_) => colour_levels(picture, bits, Dither::Diffused),
    };
    RgbImage::from_fn(picture.width(), picture.height(), |x, y| {
        let levels = levels[(y * picture.width() + x) as usize];
        Rgb([0, 1, 2].map(|k| (levels[k] * 255 / ((1 << bits[k]) - 1)) as u8))
    })
}

/// A palette for `pictures` on a panel that takes `shown`, if the bitmap takes one.
pub fn palette_for<'a>(
    bitmap: &Bitmap,
    shown: Layout,
    pictures: impl IntoIterator<Item = &'a RgbImage>,
) -> Option<Palette> {
    let entries = bitmap.palette.as_ref()?.entries;
    let pictures = pictures
        .into_iter()
        .map(|picture| on_levels(&fitted(bitmap, picture), shown));
    Some(Palette {
        colours: choose_palette(pictures, entries as usize),
        entries,
    })
}

/// The runs of bytes that turn `old` rows into `new`, each with its offset in display memory. Runs
/// that are at most `gap` bytes apart are joined.
pub fn changed_runs(
    old: &[Vec<u8>],
    new: &[Vec<u8>],
    stride: usize,
    gap: usize,
) -> Vec<(usize, Vec<u8>)> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    for (row, line) in new.iter().enumerate() {
        let held = old.get(row).map_or(&[][..], Vec::as_slice);
        for x in (0..line.len()).filter(|&x| held.get(x) != Some(&line[x])) {
            let at = row * stride + x;
            match spans.last_mut() {
                Some(span) if at - span.end <= gap => span.end = at + 1,
                _ => spans.push(at..at + 1),
            }
        }
    }
    let byte = |at: usize| new[at / stride].get(at % stride).copied().unwrap_or(0);
    Vec::from_iter(
        spans
            .into_iter()
            .map(|span| (span.start, span.map(byte).collect())),
    )
}
