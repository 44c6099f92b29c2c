//! E Ink's own `.wbf` files.

use crc::{CRC_32_ISO_HDLC, Crc};

use super::contents::{Contents, Frame, MOST_FRAMES, MOST_RANGES, Result, Table, code};
use crate::design::reader::Hertz;

const HEADER: usize = 48;
const TOGGLE: u8 = 0xfc;
const END: u8 = 0xff;

fn damaged(why: &str) -> String {
    format!("it is damaged: {why}")
}

pub(super) fn parse(file: &[u8]) -> Result<Contents> {
    let word = |at: usize| u32::from_le_bytes([0, 1, 2, 3].map(|k| file[at + k]));
    if file.len() <= HEADER || word(4) as usize != file.len() {
        return Err(damaged("its length is not the one in its header"));
    }
    if Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(&[&[0; 4], &file[4..]].concat()) != word(0) {
        return Err(damaged("its checksum is wrong"));
    }
    if [0x15, 0x1d].contains(&file[36]) {
        return Err("it is multi-voltage, and the core drives with two voltages".into());
    }
    let named: &[(usize, &str)] = match file[16] {
        0x03 => &[(4, "A2")],
        0x09 => &[(3, "A2")],
        0x15 => &[(3, "GL16"), (4, "A2")],
        0x18 | 0x19 => &[(3, "GL16"), (6, "A2")],
        other => {
            return Err(format!(
                "the modes of its version, {other:#04x}, are not known"
            ));
        }
    };
    let levels = if file[36] & 12 == 4 { 32 } else { 16 };
    let (modes, ranges) = (usize::from(file[37]) + 1, usize::from(file[38]) + 1);
    let bounds = file
        .get(HEADER..=HEADER + ranges)
        .filter(|_| ranges <= MOST_RANGES && modes <= 16);
    let bounds = bounds.ok_or_else(|| damaged("it has too many modes or ranges"))?;
    let mode = |mode: usize| {
        let names = [(0, "INIT"), (1, "DU"), (2, "GC16")].iter().chain(named);
        let name = names.into_iter().find(|name| name.0 == mode);
        let list = pointer(file, (word(32) & 0xff_ffff) as usize + 4 * mode)?;
        let tables = (0..ranges).map(|range| table(file, pointer(file, list + 4 * range)?, levels));
        Ok((
            name.map_or(mode.to_string(), |name| name.1.into()),
            tables.collect::<Result<_>>()?,
        ))
    };
    let rate = 10 * (file[23] >> 4) + (file[23] & 15);
    Ok(Contents {
        bounds: (
            bounds[..ranges].iter().map(|&it| it.into()).collect(),
            Some(bounds[ranges].into()),
        ),
        modes: (0..modes).map(mode).collect::<Result<_>>()?,
        frame_rate: (rate > 0).then(|| Hertz(rate.into())),
    })
}

/// Three bytes and their sum.
fn pointer(file: &[u8], at: usize) -> Result<usize> {
    match file.get(at..at + 4) {
        Some(&[a, b, c, sum]) if a.wrapping_add(b).wrapping_add(c) == sum => {
            Ok(u32::from_le_bytes([a, b, c, 0]) as usize)
        }
        _ => Err(damaged("a pointer is wrong")),
    }
}

/// Pairs of a byte and its repeats, with stretches of plain bytes among them.
fn table(file: &[u8], at: usize, levels: usize) -> Result<Table> {
    let (mut source, mut bytes, mut is_plain) = (file.iter().skip(at), Vec::new(), false);
    let mut next = || {
        source
            .next()
            .copied()
            .ok_or_else(|| damaged("a table has no end"))
    };
    let frame_bytes = levels * levels / 4;
    loop {
        match next()? {
            END => break,
            TOGGLE => is_plain = !is_plain,
            byte if is_plain => bytes.push(byte),
            byte => bytes.resize(bytes.len() + usize::from(next()?) + 1, byte),
        }
        if bytes.len() > MOST_FRAMES * frame_bytes {
            return Err(format!("a table has over {MOST_FRAMES} frames"));
        }
    }
    if bytes.len() % frame_bytes != 0 {
        return Err(damaged("a table ends in the middle of a frame"));
    }
    let frame = |bytes: &[u8]| -> Frame {
        std::array::from_fn(|from| {
            std::array::from_fn(|to| {
                let at = (to * levels + from) * (levels / 16);
                code((bytes[at / 4] >> (2 * (at % 4)) & 3).into()).unwrap_or(0)
            })
        })
    };
    Ok(Table {
        frames: bytes.chunks(frame_bytes).map(frame).collect(),
        times: Vec::new(),
    })
}
