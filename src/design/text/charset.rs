//! `host.charset`: the HD44780's character ROMs.

use super::glyphs::Glyphs;
use crate::design::Context;
use crate::design::reader::Result;

/// Codes 0xe0 to 0xff of the A00 character ROM. Two have no one character, and get the nearest.
const A00_SYMBOLS: &str = "αäßεµσρg√¹jˣ¢£ñöpqθ∞ΩüΣπxy千万円÷ █";

/// Codes 0x10 to 0x1f of the A02 character ROM, and 0x7f to 0xbf.
const A02_LOW: &str = "▶◀“”⏫⏬●↲↑↓→←≤≥▲▼";
const A02_HIGH: &str = "⌂БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩‖¡¢£¤¥¦§ƒ©ª«ЮЯ®‘°±²³₧µ¶·ω¹º»¼½¾¿";

/// The characters of the codes, by `host.charset`.
pub(super) fn read_glyphs(context: &Context) -> Result<Glyphs> {
    let charsets = [
        ("A00", a00 as fn(u8) -> char),
        ("A02", a02),
        ("latin1", latin1),
    ];
    let charset = context.root.table("host")?.choice("charset", &charsets)?;
    let charset = charset.unwrap_or(a00);
    Ok(Glyphs::from_table(std::array::from_fn(|code| {
        charset(code as u8)
    })))
}

/// The usual ROM. Hosts use its handakuten as a degree sign, and its middle dot as a bullet.
fn a00(code: u8) -> char {
    let known = match code {
        0x5c => Some('¥'),
        0x7e => Some('→'),
        0x7f => Some('←'),
        0x20..0x7e => Some(code.into()),
        0xa5 => Some('·'),
        0xb0 => Some('-'),
        0xdf => Some('°'),
        0xa1..0xdf => char::from_u32(u32::from('｡') + u32::from(code - 0xa1)),
        0xe0.. => A00_SYMBOLS.chars().nth(usize::from(code - 0xe0)),
        _ => None,
    };
    known.unwrap_or(' ')
}

/// The European ROM.
fn a02(code: u8) -> char {
    let known = match code {
        0x10..0x20 => A02_LOW.chars().nth(usize::from(code - 0x10)),
        0x7f..0xc0 => A02_HIGH.chars().nth(usize::from(code - 0x7f)),
        0xd8 => Some('Φ'),
        _ => None,
    };
    known.unwrap_or_else(|| latin1(code))
}

fn latin1(code: u8) -> char {
    Some(char::from(code))
        .filter(|c| !c.is_control())
        .unwrap_or(' ')
}
