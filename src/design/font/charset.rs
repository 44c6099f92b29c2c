//! Maps the codes of older fonts to Unicode.

use encoding_rs::Encoding;

/// The IBM PC's symbols at codes 1 to 31, and at 127 to 255.
const CP437_LOW: &str = "☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
const CP437_HIGH: &str = "⌂ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»\
    ░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀\
    αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

/// The characters that a part of ISO 8859 has from 0xa0 up.
pub fn upper_half(encoding: &'static Encoding) -> String {
    String::from_iter(
        (0xa0..=0xff).filter_map(|code| Charset::SingleByte(encoding).character(code)),
    )
}

#[derive(Clone, Copy)]
pub(super) enum Charset {
    Unicode,
    Cp437,
    SingleByte(&'static Encoding),
}

impl Charset {
    /// From a BDF font's CHARSET_REGISTRY and CHARSET_ENCODING. Unknown ones count as Unicode.
    pub fn named(registry: &str, encoding: &str) -> Self {
        let label = format!("{registry}-{encoding}");
        if label.contains("437") {
            return Self::Cp437;
        }
        [&label, encoding]
            .into_iter()
            .find_map(|label| Encoding::for_label(label.as_bytes()))
            .filter(|encoding| encoding.is_single_byte())
            .map_or(Self::Unicode, Self::SingleByte)
    }

    pub fn character(self, code: u32) -> Option<char> {
        match (self, u8::try_from(code)) {
            (Self::Cp437, Ok(1..32)) => CP437_LOW.chars().nth(code as usize - 1),
            (Self::Cp437, Ok(127..)) => CP437_HIGH.chars().nth(code as usize - 127),
            (Self::Cp437, Ok(0) | Err(_)) => None,
            (Self::SingleByte(encoding), Ok(byte)) => encoding
                .decode_without_bom_handling_and_without_replacement(&[byte])
                .and_then(|text| text.chars().next()),
            _ => char::from_u32(code),
        }
    }
}
