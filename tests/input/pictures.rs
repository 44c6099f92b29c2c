use std::io::{Cursor, Seek, Write};
use std::time::Duration;

use image::{DynamicImage, ImageBuffer, ImageFormat, Luma, Rgb, RgbImage, Rgba};
use rowscan::bench::picture::{
    self, Animation, Dither, Pictures, colour_levels, fit, grey_levels, sample,
};

use crate::{assert_says, damaged};

const FORMATS: [ImageFormat; 8] = [
    ImageFormat::Png,
    ImageFormat::Gif,
    ImageFormat::Bmp,
    ImageFormat::Jpeg,
    ImageFormat::Pnm,
    ImageFormat::Tga,
    ImageFormat::Tiff,
    ImageFormat::WebP,
];
const RED: Rgb<u8> = Rgb([255, 0, 0]);
const BLUE: Rgb<u8> = Rgb([0, 0, 255]);
const WHITE: Rgb<u8> = Rgb([255; 3]);

fn halves(width: u32, height: u32) -> RgbImage {
    RgbImage::from_fn(width, height, |x, _| if x < width / 2 { RED } else { BLUE })
}

fn encoded(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn read(bytes: &[u8], paper: bool, every_frame: bool) -> anyhow::Result<Pictures> {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(bytes).unwrap();
    file.rewind().unwrap();
    picture::read(file, paper, every_frame)
}

fn open(bytes: &[u8]) -> anyhow::Result<RgbImage> {
    Ok(read(bytes, true, false)?.frames.remove(0).0)
}

fn open_frames(bytes: &[u8]) -> anyhow::Result<Vec<(RgbImage, Duration)>> {
    Ok(read(bytes, true, true)?.frames)
}

fn is_near(a: Rgb<u8>, b: Rgb<u8>) -> bool {
    a.0.iter().zip(b.0).all(|(a, b)| a.abs_diff(b) < 12)
}

#[test]
fn formats_are_known_by_content() {
    for format in FORMATS {
        let picture = open(&encoded(halves(32, 16), format)).unwrap();
        assert_eq!(picture.dimensions(), (32, 16));
        assert!(is_near(picture[(2, 2)], RED) && is_near(picture[(29, 2)], BLUE));
    }
}

#[test]
fn alpha_lies_over_paper_or_darkness_and_16_bits_narrow() {
    let deep = ImageBuffer::from_fn(3, 1, |x, _| {
        Rgba([0, 0, 0x8080, [0u16, 0x8080, 0xffff][x as usize]])
    });
    let file = encoded(deep, ImageFormat::Png);
    let lit = read(&file, false, false).unwrap().frames.remove(0).0;
    assert_eq!(*lit, [0, 0, 0, 0, 0, 64, 0, 0, 128]);
    let picture = open(&file).unwrap();
    assert_eq!(*picture, [255, 255, 255, 127, 127, 191, 0, 0, 128]);
    let grey = ImageBuffer::from_pixel(1, 1, Luma([0x5555u16]));
    assert_eq!(*open(&encoded(grey, ImageFormat::Png)).unwrap(), [0x55; 3]);
}

#[test]
fn exif_turns_a_photo_upright() {
    let jpeg = encoded(halves(32, 16), ImageFormat::Jpeg);
    // One tag: orientation 6, a quarter turn clockwise.
    let exif =
        b"\xff\xe1\0\x22Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    let picture = open(&[&jpeg[..2], exif, &jpeg[2..]].concat()).unwrap();
    assert_eq!(picture.dimensions(), (16, 32));
    assert!(is_near(picture[(8, 2)], RED) && is_near(picture[(8, 29)], BLUE));
}

#[test]
fn a_huge_header_is_refused() {
    let side = 30_000u32;
    let [mut png, mut gif, mut bmp, mut jpeg, _, mut tga, mut tiff, _] =
        FORMATS.map(|format| encoded(halves(8, 8), format));
    png[16..24].copy_from_slice(&side.to_be_bytes().repeat(2));
    let sum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&png[12..29]);
    png[29..33].copy_from_slice(&sum.to_be_bytes());
    gif[6..10].copy_from_slice(&(side as u16).to_le_bytes().repeat(2));
    bmp[18..26].copy_from_slice(&side.to_le_bytes().repeat(2));
    let frame = jpeg
        .windows(2)
        .position(|pair| pair == [0xff, 0xc0])
        .unwrap();
    jpeg[frame + 5..][..4].copy_from_slice(&(side as u16).to_be_bytes().repeat(2));
    tga[12..16].copy_from_slice(&(side as u16).to_le_bytes().repeat(2));
    // The entries for the width, the height and the rows of a strip.
    for tag in [0, 1, 0x16] {
        let at = tiff
            .windows(8)
            .position(|entry| entry == [tag, 1, 4, 0, 1, 0, 0, 0]);
        tiff[at.unwrap() + 8..][..4].copy_from_slice(&side.to_le_bytes());
    }
    let pnm = b"P6 30000 30000 255 ...".to_vec();
    let sides = (15_999u32 | 15_999 << 14).to_le_bytes();
    let webp = [&b"RIFF\x12\0\0\0WEBPVP8L\x06\0\0\0\x2f"[..], &sides, &[0]].concat();
    assert_says(open(&webp).unwrap_err(), &["16000x16000", "64 megapixels"]);
    for bytes in [png, gif, bmp, jpeg, tga, tiff, pnm] {
        assert_says(open(&bytes).unwrap_err(), &["30000x30000", "64 megapixels"]);
    }
}

#[test]
fn broken_pictures_get_their_fault() {
    assert_says(open(b"").unwrap_err(), &["empty"]);
    assert_says(
        open(b"<svg/>").unwrap_err(),
        &["not a PNG, JPEG, GIF, BMP, PNM, WebP, TIFF or TGA"],
    );
    assert_says(open(b"qoif\0\0\0\0").unwrap_err(), &["QOI"]);
    for format in FORMATS {
        let bytes = encoded(sample(48, 48, true), format);
        assert_says(
            open(&bytes[..bytes.len() * 3 / 4]).unwrap_err(),
            &["cut short"],
        );
        let small = encoded(halves(4, 4), format);
        for error in damaged(&small, 40).filter_map(|bytes| open(&bytes).err()) {
            assert!(!error.to_string().is_empty());
        }
    }
}

#[test]
fn fitting_keeps_the_shape_and_centres() {
    let shrunk = fit(&halves(400, 100), 20, 15, WHITE);
    assert_eq!(
        [4, 5, 9, 10].map(|y| shrunk[(2, y)]),
        [WHITE, RED, RED, WHITE]
    );
    assert_eq!(shrunk[(17, 7)], BLUE);
    assert_eq!(fit(&halves(4, 2), 12, 6, WHITE), halves(12, 6));
    let scene = sample(30, 20, true);
    assert_eq!(fit(&scene, 30, 20, WHITE), scene);
    assert_eq!(
        fit(&scene, 30, 24, WHITE).as_raw()[2 * 90..22 * 90],
        **scene.as_raw()
    );
    assert_eq!(fit(&halves(3000, 1), 4, 3, WHITE)[(0, 1)], RED);
}

#[test]
fn a_photo_shrinks_as_the_image_crate_would_shrink_it() {
    let mut random = fastrand::Rng::with_seed(1);
    let photo = RgbImage::from_fn(301, 203, |_, _| Rgb([(); 3].map(|()| random.u8(..))));
    // Blocks of five pixels divide neither side.
    let blocks = image::imageops::thumbnail(&photo, 61, 41);
    let wanted = image::imageops::resize(&blocks, 30, 20, image::imageops::FilterType::CatmullRom);
    assert_eq!(fit(&photo, 30, 20, WHITE), wanted);
}

#[test]
fn a_picture_on_levels_passes_through() {
    for bits in 1..=8 {
        let top = (1u32 << bits) - 1;
        let level = |x: u32, y: u32| (x * 7 + y) % (top + 1);
        let expected: Vec<_> = (0..256 * 4).map(|i| level(i % 256, i / 256)).collect();
        let scaled = |level: u32| (f64::from(level) * 255.0 / f64::from(top)).round() as u8;
        let repeated = |level: u32| {
            let digits = format!("{level:00$b}", bits as usize).repeat(8);
            u8::from_str_radix(&digits[..8], 2).unwrap()
        };
        for widen in [&scaled as &dyn Fn(u32) -> u8, &repeated] {
            let picture = RgbImage::from_fn(256, 4, |x, y| Rgb([widen(level(x, y)); 3]));
            assert_eq!(grey_levels(&picture, bits, Dither::Diffused), expected);
            let colour = colour_levels(&picture, [bits; 3], Dither::Diffused);
            assert!(
                colour
                    .into_iter()
                    .eq(expected.iter().map(|&level| [level; 3]))
            );
        }
    }
}

#[test]
fn dithering_keeps_the_mean() {
    let flat = RgbImage::from_pixel(64, 64, Rgb([64, 100, 230]));
    let levels = colour_levels(&flat, [1, 2, 3], Dither::Diffused);
    for (channel, top, value) in [(0, 1.0, 64.0), (1, 3.0, 100.0), (2, 7.0, 230.0)] {
        let sum: u32 = levels.iter().map(|pixel| pixel[channel]).sum();
        let mean = f64::from(sum) / 4096.0 / top * 255.0;
        assert!((mean - value).abs() < 2.0, "{mean} for {value}");
    }
}

#[test]
fn the_sample_draws_at_any_size() {
    for (width, height) in [(0, 0), (1, 1), (80, 16), (16, 200), (64, 64), (160, 96)] {
        let grey = sample(width, height, false);
        assert_eq!(grey.dimensions(), (width, height));
        assert!(grey.pixels().all(|Rgb([r, g, b])| r == g && g == b));
    }
    let colours: std::collections::HashSet<_> = sample(64, 64, true).pixels().copied().collect();
    assert!(colours.len() > 256 && colours.contains(&WHITE));
}

#[test]
fn an_animation_merges_equal_frames_and_keeps_time() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.gif");
    let (first, second) = (halves(6, 4), RgbImage::from_pixel(6, 4, WHITE));
    let mut animation = Animation::create(&path).unwrap();
    for picture in [&first, &first, &first, &second, &first, &first] {
        animation.push(picture, Duration::from_millis(25)).unwrap();
    }
    assert_says(
        animation.push(&halves(2, 2), Duration::ZERO).unwrap_err(),
        &["2x2", "6x4"],
    );
    animation.finish().unwrap();
    let expected = [(first.clone(), 70), (second, 30), (first, 50)];
    let expected = expected.map(|(picture, time)| (picture, Duration::from_millis(time)));
    assert_eq!(
        open_frames(&std::fs::read(&path).unwrap()).unwrap(),
        expected
    );
    assert!(
        std::fs::read(&path)
            .unwrap()
            .windows(8)
            .any(|word| word == b"NETSCAPE")
    );
}

#[test]
fn an_unfinished_animation_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.gif");
    std::fs::write(&path, "old").unwrap();
    assert_says(
        Animation::create(&path).unwrap().finish().unwrap_err(),
        &["no frames"],
    );
    let mut animation = Animation::create(&path).unwrap();
    animation.push(&halves(2, 2), Duration::ZERO).unwrap();
    drop(animation);
    assert_eq!(std::fs::read(&path).unwrap(), b"old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn a_long_gif_is_refused_before_its_frames_are_decoded() {
    let screen = b"GIF89a\xd0\x07\xd0\x07\x80\0\0\0\0\0\xff\xff\xff";
    let good = b"\x21\xf9\x04\0\0\0\0\0\x2c\0\0\0\0\x01\0\x01\0\0\x02\x02\x44\x01\0";
    // Were this second frame decoded, it would be the fault that is named.
    let bad = b"\x2c\0\0\0\0\x01\0\x01\0\0\xff\x02\x44\x01\0";
    let file = [&screen[..], good, bad, &good.repeat(9), b";"].concat();
    assert_says(open_frames(&file).unwrap_err(), &["10 frames"]);
}

#[test]
fn an_endless_gif_is_refused() {
    let screen = b"GIF89a\x01\0\x01\0\x80\0\0\0\0\0\xff\xff\xff";
    let frame = b"\x2c\0\0\0\0\x01\0\x01\0\0\x02\x02\x44\x01\0";
    let file = [&screen[..], &frame.repeat(2001), b";"].concat();
    assert_says(open_frames(&file).unwrap_err(), &["2000 frames"]);
}
