//! The image type that `sim` and `send` find in a picture.

use image::{Rgb, RgbImage};
use rowscan::bench::picture::{Dither, ImageType, classify, grey_levels};

use crate::kit::*;

fn drawn(level: impl Fn(u32, u32) -> u32) -> RgbImage {
    RgbImage::from_fn(200, 120, |x, y| Rgb([level(x, y).min(255) as u8; 3]))
}

#[test]
fn each_kind_of_picture_is_told_from_the_others() {
    let mut sim = simulate(&ferro("text.cell = '5x8'"));
    sim.print("Lines\nof text\non glass").unwrap();
    sim.settle().unwrap();
    let mut page = sim.picture();
    assert_eq!(classify(&page), ImageType::Text);
    image::imageops::invert(&mut page);
    assert_eq!(classify(&page), ImageType::Text);

    let haze = drawn(|x, y| 40 + (x + y) / 2);
    let dots = grey_levels(&haze, 1, Dither::Diffused);
    let grain = |depth: u32| {
        drawn(|x, y| 40 + x / 2 + fastrand::Rng::with_seed((y * 200 + x).into()).u32(..depth))
    };
    for (picture, expected) in [
        (
            drawn(|x, y| if x % 40 == 0 || y == x / 2 { 0 } else { 255 }),
            ImageType::LineArt,
        ),
        (drawn(|_, _| 255), ImageType::LineArt),
        (RgbImage::new(1, 1), ImageType::LineArt),
        (RgbImage::new(1, 3000), ImageType::LineArt),
        (haze.clone(), ImageType::NaturalImage),
        (grain(20), ImageType::Photo),
        (grain(70), ImageType::FinePhoto),
        (
            drawn(|x, y| 255 * dots[(y * 200 + x) as usize]),
            ImageType::FinePhoto,
        ),
    ] {
        assert_eq!(classify(&picture), expected);
    }
}
