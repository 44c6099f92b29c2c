//! Opens picture files, by their content and within limits.

use std::io::{BufRead, BufReader, Read, Seek};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use image::codecs::gif::GifDecoder;
use image::metadata::Orientation;
use image::{
    AnimationDecoder, DynamicImage, ImageDecoder, ImageFormat, ImageReader, Limits, RgbImage,
    RgbaImage,
};

use crate::design::reader::open_limited;

const MAX_BYTES: u64 = 128 << 20;
const MAX_SIDE: u32 = 32_768;
const MAX_MEGAPIXELS: u64 = 64;
const MAX_FRAMES: usize = 2_000;
/// For all the frames of an animation together, which are held in memory.
const MAX_ANIMATION_MEGAPIXELS: u64 = 40;
/// What a decoder may allocate for itself, such as for a compressed colour profile.
const MAX_WORKSPACE: u64 = 96 << 20;

type Source = BufReader<std::fs::File>;

/// Reads a PNG, JPEG, GIF or BMP file upright, with any transparency laid over white.
pub fn open(path: &Path) -> Result<RgbImage> {
    let source = BufReader::new(open_limited(path, MAX_BYTES, "the picture")?);
    still(source).with_context(|| failure(path))
}

/// Reads every frame of a GIF with the time that it shows for.
/// Any other picture gives one frame of no duration.
pub fn open_frames(path: &Path) -> Result<Vec<(RgbImage, Duration)>> {
    let mut source = BufReader::new(open_limited(path, MAX_BYTES, "the picture")?);
    let frames = recognise(&mut source).and_then(|format| match format {
        ImageFormat::Gif => animated(source),
        _ => Ok(vec![(still(source)?, Duration::ZERO)]),
    });
    frames.with_context(|| failure(path))
}

fn failure(path: &Path) -> String {
    format!("cannot read the picture {}", path.display())
}

fn recognise(source: &mut Source) -> Result<ImageFormat> {
    use ImageFormat::{Bmp, Gif, Jpeg, Png};
    let mut head = Vec::new();
    source.take(64).read_to_end(&mut head)?;
    source.rewind()?;
    ensure!(!head.is_empty(), "the file is empty");
    let other = match image::guess_format(&head) {
        Ok(format @ (Png | Jpeg | Gif | Bmp)) => return Ok(format),
        Ok(format) => format!("{format:?}").to_uppercase(),
        Err(_) if head.get(4..8) == Some(b"ftyp") => "HEIC or MP4".into(),
        Err(_) => bail!("it is not a PNG, JPEG, GIF or BMP file"),
    };
    bail!("it is in {other} format; save it as PNG, JPEG, GIF or BMP")
}

fn check_size((width, height): (u32, u32), megapixels: u64) -> Result<u64> {
    let pixels = u64::from(width) * u64::from(height);
    ensure!(pixels > 0, "it has no pixels");
    ensure!(
        width.max(height) <= MAX_SIDE && pixels <= megapixels * 1_000_000,
        "{width}x{height} pixels is beyond the limit of {megapixels} megapixels \
         and {MAX_SIDE} pixels a side"
    );
    Ok(pixels)
}

fn allocating(bytes: u64) -> Limits {
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(bytes);
    limits
}

fn still(mut source: Source) -> Result<RgbImage> {
    let format = recognise(&mut source)?;
    let damaged = |error| undecodable(format, error);
    if format == ImageFormat::Jpeg {
        reach_jpeg_end(&mut source).context("the JPEG data is damaged or cut short")?;
        source.rewind()?;
    }
    let mut reader = ImageReader::with_format(source, format);
    reader.limits(allocating(MAX_WORKSPACE));
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    check_size(decoder.dimensions(), MAX_MEGAPIXELS)?;
    // Damaged EXIF data is no reason to refuse the pixels.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let decoded = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    let mut picture = DynamicImage::from(match decoded.color().has_alpha() {
        true => over_white(decoded.into_rgba8()),
        false => decoded.into_rgb8(),
    });
    picture.apply_orientation(orientation);
    Ok(picture.into_rgb8())
}

/// Walks a JPEG's markers to the last, since the decoder fills a missing end with grey.
fn reach_jpeg_end(source: &mut Source) -> std::io::Result<()> {
    let (mut marker, mut length) = ([0], [0; 2]);
    loop {
        source.skip_until(0xff)?;
        source.read_exact(&mut marker)?;
        match marker[0] {
            0xd9 => return Ok(()),
            0xff => source.seek_relative(-1)?,
            0x00..0xc0 | 0xd0..=0xd8 => {}
            _ => {
                source.read_exact(&mut length)?;
                source.seek_relative(u16::from_be_bytes(length).saturating_sub(2).into())?;
            }
        }
    }
}

fn undecodable(format: ImageFormat, error: image::ImageError) -> anyhow::Error {
    let format = format!("{format:?}").to_uppercase();
    let fault = match error {
        image::ImageError::Limits(_) => "needs more memory than the limit allows",
        image::ImageError::Unsupported(_) => "uses a feature that is not supported",
        _ => "is damaged or cut short",
    };
    anyhow::anyhow!("the {format} data {fault}: {error}")
}

/// Walks a GIF's blocks, so that too many frames are refused before any is decoded.
/// It stops at the first fault, which is the decoder's to explain.
fn count_frames(source: &mut Source, count: &mut usize) -> std::io::Result<()> {
    let byte = |source: &mut Source, skipped: i64| {
        let mut byte = [0];
        source.seek_relative(skipped)?;
        source.read_exact(&mut byte).map(|()| byte[0])
    };
    let palette = |flags: u8| i64::from(flags >> 7) * (6 << (flags & 7));
    let mut skipped = 2 + palette(byte(source, 10)?);
    while *count <= MAX_FRAMES {
        // Either kind of block has one more byte before its pieces, each of which gives its length.
        skipped = match byte(source, skipped)? {
            b'!' => 1,
            b',' => {
                *count += 1;
                1 + palette(byte(source, 8)?)
            }
            _ => break,
        };
        while skipped > 0 {
            skipped = byte(source, skipped)?.into();
        }
    }
    Ok(())
}

fn animated(mut source: Source) -> Result<Vec<(RgbImage, Duration)>> {
    let damaged = |error| undecodable(ImageFormat::Gif, error);
    let mut count = 0;
    let _ = count_frames(&mut source, &mut count);
    source.rewind()?;
    let mut decoder = GifDecoder::new(source).map_err(damaged)?;
    // The decoder holds three frames of its own.
    let pixels = check_size(decoder.dimensions(), MAX_ANIMATION_MEGAPIXELS / 10)?;
    decoder.set_limits(allocating(MAX_WORKSPACE))?;
    let most = MAX_FRAMES.min((MAX_ANIMATION_MEGAPIXELS * 1_000_000 / pixels) as usize);
    let mut frames = Vec::new();
    for frame in decoder.into_frames() {
        ensure!(
            count.max(frames.len() + 1) <= most,
            "it has more than {most} frames; the limit is {MAX_FRAMES} frames \
             and {MAX_ANIMATION_MEGAPIXELS} megapixels in all"
        );
        let frame = frame.map_err(damaged)?;
        // Browsers show the shortest delays as a tenth of a second, and files rely on it.
        let delay = match Duration::from(frame.delay()) {
            delay if delay.as_millis() <= 10 => Duration::from_millis(100),
            delay => delay,
        };
        frames.push((over_white(frame.into_buffer()), delay));
    }
    ensure!(!frames.is_empty(), "it has no frames");
    Ok(frames)
}

/// Works in place, since a photo's second copy would double the memory.
fn over_white(picture: RgbaImage) -> RgbImage {
    let (width, height) = picture.dimensions();
    let mut bytes = picture.into_raw();
    let pixels = bytes.len() / 4;
    let samples = bytes.as_mut_slice();
    for pixel in 0..pixels {
        let (from, to) = (4 * pixel, 3 * pixel);
        let alpha = u32::from(samples[from + 3]);
        for channel in 0..3 {
            let darkness = u32::from(255 - samples[from + channel]);
            samples[to + channel] = 255 - ((darkness * alpha + 127) / 255) as u8;
        }
    }
    bytes.truncate(3 * pixels);
    bytes.shrink_to_fit();
    RgbImage::from_raw(width, height, bytes).expect("three bytes are left for each pixel")
}
