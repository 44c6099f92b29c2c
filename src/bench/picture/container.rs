//! What can be learnt of a picture file without decoding it.
//!
//! A count stops past `most`, or at the first fault, which is the decoder's to explain.

use std::io::{BufRead, Read, Result, Seek, SeekFrom};

/// The most chunks that are looked at.
const MOST_CHUNKS: usize = 1 << 16;

/// The `N` bytes that follow `skipped` others.
fn bytes<const N: usize>(source: &mut (impl Read + Seek), skipped: i64) -> Result<[u8; N]> {
    let mut bytes = [0; N];
    source.seek_relative(skipped)?;
    source.read_exact(&mut bytes).map(|()| bytes)
}

/// Whether `head` is a TGA header, which has no signature but few sound values.
pub fn is_tga(head: &[u8]) -> bool {
    let Some(
        &[
            _,
            has_map,
            kind,
            _,
            _,
            _,
            _,
            entry,
            _,
            _,
            _,
            _,
            w0,
            w1,
            h0,
            h1,
            depth,
            flags,
        ],
    ) = head.first_chunk()
    else {
        return false;
    };
    let is_colour = |bits| matches!(bits, 15 | 16 | 24 | 32);
    let is_sound = match kind & !8 {
        1 => has_map == 1 && is_colour(entry) && matches!(depth, 8 | 16),
        2 => has_map <= 1 && is_colour(depth),
        3 => has_map == 0 && matches!(depth, 8 | 16),
        _ => false,
    };
    is_sound && (w0 | w1) > 0 && (h0 | h1) > 0 && flags >> 6 == 0
}

/// Walks a JPEG's markers to the last, since the decoder fills a missing end with grey.
pub fn reach_jpeg_end(source: &mut (impl BufRead + Seek)) -> std::io::Result<()> {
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

/// Counts the frames of a GIF.
pub fn count_gif(source: &mut (impl Read + Seek), count: &mut usize, most: usize) -> Result<()> {
    let mut byte = |skipped| bytes(source, skipped).map(|[byte]| byte);
    let palette = |flags: u8| i64::from(flags >> 7) * (6 << (flags & 7));
    let mut skipped = 2 + palette(byte(10)?);
    while *count <= most {
        // Either kind of block has one more byte before its pieces, each of which gives its length.
        skipped = match byte(skipped)? {
            b'!' => 1,
            b',' => {
                *count += 1;
                1 + palette(byte(8)?)
            }
            _ => break,
        };
        while skipped > 0 {
            skipped = byte(skipped)?.into();
        }
    }
    Ok(())
}

/// Reads the number of frames that an animated PNG declares before its pixels.
pub fn count_png(source: &mut (impl Read + Seek), count: &mut usize) -> Result<()> {
    let mut skipped = 8;
    for _ in 0..MOST_CHUNKS {
        let length = u32::from_be_bytes(bytes(source, skipped)?);
        match &bytes(source, 0)? {
            b"acTL" => *count = u32::from_be_bytes(bytes(source, 0)?) as usize,
            b"IDAT" => {}
            _ => {
                skipped = i64::from(length) + 4;
                continue;
            }
        }
        break;
    }
    Ok(())
}

/// Counts the frames of an animated WebP.
pub fn count_webp(source: &mut (impl Read + Seek), count: &mut usize, most: usize) -> Result<()> {
    let mut skipped = 12;
    for _ in 0..MOST_CHUNKS {
        *count += usize::from(&bytes(source, skipped)? == b"ANMF");
        skipped = (i64::from(u32::from_le_bytes(bytes(source, 0)?)) + 1) & !1;
        if *count > most {
            break;
        }
    }
    Ok(())
}

/// What a TIFF's first directory says that its decoder overlooks.
#[derive(Default)]
pub struct TiffDirectory {
    /// It leads to another, as that of a further page.
    pub goes_on: bool,
    /// Each byte of the pixels is stored lowest bit first.
    pub is_bit_reversed: bool,
}

pub fn tiff_directory(source: &mut (impl Read + Seek)) -> Result<TiffDirectory> {
    const FILL_ORDER: u64 = 266;
    let [order, ..] = bytes::<4>(source, 0)?;
    let append = |all, &byte: &u8| all << 8 | u64::from(byte);
    let number = |bytes: &[u8]| match order {
        b'I' => bytes.iter().rev().fold(0, append),
        _ => bytes.iter().fold(0, append),
    };
    let first = number(&bytes::<4>(source, 0)?);
    source.seek(SeekFrom::Start(first))?;
    let mut directory = TiffDirectory::default();
    for _ in 0..number(&bytes::<2>(source, 0)?) {
        let entry = bytes::<12>(source, 0)?;
        directory.is_bit_reversed |=
            number(&entry[..2]) == FILL_ORDER && number(&entry[8..10]) == 2;
    }
    directory.goes_on = bytes::<4>(source, 0).is_ok_and(|next| next != [0; 4]);
    Ok(directory)
}
