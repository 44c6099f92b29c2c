//! Opens picture files, by their content and within limits.

use std::fs::File;
use std::io::{BufReader, Read, Seek};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use image::codecs::pnm::{PnmDecoder, PnmSubtype, SampleEncoding};
use image::codecs::webp::WebPDecoder;
use image::metadata::Orientation;
use image::{
    AnimationDecoder, DynamicImage, Frames, ImageDecoder, ImageFormat, ImageReader, Limits,
    RgbImage, RgbaImage,
};

use super::container;

/// The largest file.
pub const MAX_BYTES: u64 = 128 << 20;
const MAX_SIDE: u32 = 32_768;
const MAX_MEGAPIXELS: u64 = 64;
const MAX_FRAMES: usize = 2_000;
/// For all the frames of an animation together, which are held in memory.
const MAX_ANIMATION_MEGAPIXELS: u64 = 40;
/// What a decoder may allocate for itself, such as for a compressed colour profile.
const MAX_WORKSPACE: u64 = 96 << 20;

const AS_PNG: &str = "\n  = help: save it as PNG";

type Source = BufReader<File>;

/// What has been read of a file.
pub struct Pictures {
    /// Each frame, with the time that it shows for. A still picture has one, of no duration.
    pub frames: Vec<(RgbImage, Duration)>,
    /// What the file holds besides.
    pub unread: Option<Unread>,
}

/// The part of a file that has not been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unread {
    /// An animation's frames after the first.
    Frames,
    /// A TIFF's pages or a PNM stream's pictures after the first.
    Pages,
}

/// Reads a picture upright, with any transparency laid over white `paper`, or else over black.
/// Of an animation it reads `every_frame`, or else the first.
pub fn read(file: File, paper: bool, every_frame: bool) -> Result<Pictures> {
    let (mut source, ground) = (BufReader::new(file), 255 * u8::from(paper));
    let format = recognise(&mut source)?;
    let count = count_frames(&mut source, format)?;
    if every_frame && (count > 1 || format == ImageFormat::Gif) {
        let frames = animated(source, format, count, ground)?;
        return Ok(Pictures {
            frames,
            unread: None,
        });
    }
    let has_pages = match format {
        ImageFormat::Tiff => {
            let directory = container::tiff_directory(&mut source).unwrap_or_default();
            ensure!(
                !directory.is_bit_reversed,
                "the TIFF data has fill order 2, which is not supported{AS_PNG}"
            );
            directory.goes_on
        }
        ImageFormat::Pnm => pnm_goes_on(&mut source).unwrap_or(false),
        _ => false,
    };
    source.rewind()?;
    Ok(Pictures {
        frames: vec![(still(source, format, ground)?, Duration::ZERO)],
        unread: (count > 1)
            .then_some(Unread::Frames)
            .or(has_pages.then_some(Unread::Pages)),
    })
}

/// Whether another picture follows a binary PNM's first.
fn pnm_goes_on(source: &mut Source) -> Result<bool> {
    let decoder = PnmDecoder::new(&mut *source)?;
    let ((width, height), subtype) = (decoder.dimensions(), decoder.subtype());
    let length = match subtype {
        PnmSubtype::Bitmap(_) => u64::from(width.div_ceil(8)) * u64::from(height),
        _ => decoder.total_bytes(),
    };
    let mut next = [0; 2];
    source.seek_relative(length.try_into()?)?;
    source.read_exact(&mut next)?;
    Ok(subtype.sample_encoding() == SampleEncoding::Binary && matches!(next, [b'P', b'1'..=b'7']))
}

fn recognise(source: &mut Source) -> Result<ImageFormat> {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Pnm, Tga, Tiff, WebP};
    const KNOWN: &str = "PNG, JPEG, GIF, BMP, PNM, WebP, TIFF or TGA";
    let mut head = Vec::new();
    source.take(64).read_to_end(&mut head)?;
    source.rewind()?;
    ensure!(!head.is_empty(), "the file is empty");
    let other = match image::guess_format(&head) {
        Ok(format @ (Png | Jpeg | Gif | Bmp | Pnm | WebP | Tiff)) => return Ok(format),
        _ if container::is_tga(&head) => return Ok(Tga),
        Ok(format) => format!("{format:?}").to_uppercase(),
        Err(_) if head.starts_with(b"II+\0") || head.starts_with(b"MM\0+") => "BigTIFF".into(),
        Err(_) if head.get(4..8) == Some(b"ftyp") => "HEIC or MP4".into(),
        Err(_) => bail!("it is not a {KNOWN} file"),
    };
    bail!("it is in {other} format; save it as {KNOWN}")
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

fn still(mut source: Source, format: ImageFormat, ground: u8) -> Result<RgbImage> {
    let damaged = |error| undecodable(format, error);
    if format == ImageFormat::Jpeg {
        container::reach_jpeg_end(&mut source).context("the JPEG data is damaged or cut short")?;
        source.rewind()?;
    }
    let mut reader = ImageReader::with_format(source, format);
    reader.limits(allocating(MAX_WORKSPACE));
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    check_size(decoder.dimensions(), MAX_MEGAPIXELS)?;
    if format == ImageFormat::Tiff {
        // This decoder counts the picture itself against the limit.
        decoder.set_limits(allocating(MAX_WORKSPACE + 2 * decoder.total_bytes()))?;
    }
    // Damaged EXIF data is no reason to refuse the pixels.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let decoded = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    let mut picture = DynamicImage::from(match decoded.color().has_alpha() {
        true => over(decoded.into_rgba8(), ground),
        false => decoded.into_rgb8(),
    });
    picture.apply_orientation(orientation);
    Ok(picture.into_rgb8())
}

fn undecodable(format: ImageFormat, error: image::ImageError) -> anyhow::Error {
    let format = format!("{format:?}").to_uppercase();
    let fault = match error {
        image::ImageError::Limits(_) => "needs more memory than the limit allows",
        image::ImageError::Unsupported(_) => "uses a feature that is not supported",
        _ => "is damaged or cut short",
    };
    let help = if matches!(error, image::ImageError::Unsupported(_)) {
        AS_PNG
    } else {
        ""
    };
    anyhow::anyhow!("the {format} data {fault}: {error}{help}")
}

/// The frames that the file declares. A still picture may declare none.
fn count_frames(source: &mut Source, format: ImageFormat) -> Result<usize> {
    let mut count = 0;
    // A fault is the decoder's to explain.
    let _ = match format {
        ImageFormat::Gif => container::count_gif(source, &mut count, MAX_FRAMES),
        ImageFormat::Png => container::count_png(source, &mut count),
        ImageFormat::WebP => container::count_webp(source, &mut count, MAX_FRAMES),
        _ => Ok(()),
    };
    source.rewind()?;
    Ok(count)
}

/// The frames of an animation, and the most that the limits allow of their size.
fn frames_of(source: Source, format: ImageFormat) -> Result<(Frames<'static>, usize)> {
    let damaged = |error| undecodable(format, error);
    // A decoder holds three frames of its own.
    fn checked<D: ImageDecoder>(mut decoder: D, pixels: &mut u64) -> Result<D> {
        *pixels = check_size(decoder.dimensions(), MAX_ANIMATION_MEGAPIXELS / 10)?;
        decoder.set_limits(allocating(MAX_WORKSPACE))?;
        Ok(decoder)
    }
    let mut pixels = 1;
    let frames = match format {
        ImageFormat::Png => {
            let decoder = PngDecoder::with_limits(source, allocating(MAX_WORKSPACE));
            let decoder = checked(decoder.map_err(damaged)?, &mut pixels)?;
            decoder.apng().map_err(damaged)?.into_frames()
        }
        ImageFormat::WebP => {
            checked(WebPDecoder::new(source).map_err(damaged)?, &mut pixels)?.into_frames()
        }
        _ => checked(GifDecoder::new(source).map_err(damaged)?, &mut pixels)?.into_frames(),
    };
    let most = MAX_FRAMES.min((MAX_ANIMATION_MEGAPIXELS * 1_000_000 / pixels) as usize);
    Ok((frames, most))
}

fn animated(
    source: Source,
    format: ImageFormat,
    count: usize,
    ground: u8,
) -> Result<Vec<(RgbImage, Duration)>> {
    let (all, most) = frames_of(source, format)?;
    let too_many = format!(
        "it has more than {most} frames; the limit is {MAX_FRAMES} frames \
         and {MAX_ANIMATION_MEGAPIXELS} megapixels in all"
    );
    ensure!(count <= most, too_many);
    let mut frames = Vec::new();
    for frame in all {
        ensure!(frames.len() < most, too_many);
        let frame = frame.map_err(|error| undecodable(format, error))?;
        // Browsers show the shortest delays as a tenth of a second, and files rely on it.
        let delay = match Duration::from(frame.delay()) {
            delay if delay.as_millis() <= 10 => Duration::from_millis(100),
            delay => delay,
        };
        frames.push((over(frame.into_buffer(), ground), delay));
    }
    ensure!(!frames.is_empty(), "it has no frames");
    Ok(frames)
}

/// `picture` over the grey `ground`. It works in place, since a photo's second copy would double
/// the memory.
fn over(picture: RgbaImage, ground: u8) -> RgbImage {
    let (width, height) = picture.dimensions();
    let mut bytes = picture.into_raw();
    let pixels = bytes.len() / 4;
    let samples = bytes.as_mut_slice();
    for pixel in 0..pixels {
        let (from, to) = (4 * pixel, 3 * pixel);
        let alpha = u32::from(samples[from + 3]);
        let behind = u32::from(ground) * (255 - alpha) + 127;
        for channel in 0..3 {
            samples[to + channel] =
                ((u32::from(samples[from + channel]) * alpha + behind) / 255) as u8;
        }
    }
    bytes.truncate(3 * pixels);
    bytes.shrink_to_fit();
    RgbImage::from_raw(width, height, bytes).expect("three bytes are left for each pixel")
}
