//! The formats of a pixel.

use super::Context;
use super::reader::Result;

/// The bits of a pixel's channels. Red is in the top bits, and larger is brighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Grey(u32),
    Colour([u32; 3]),
}

impl Layout {
    pub fn channels(&self) -> &[u32] {
        match self {
            Self::Grey(bits) => std::slice::from_ref(bits),
            Self::Colour(bits) => bits,
        }
    }

    pub fn bits(self) -> u32 {
        self.channels().iter().sum()
    }

    /// Whether it can tell apart all the values of `other`.
    pub fn holds(self, other: Self) -> bool {
        match (self, other) {
            (Self::Grey(_), Self::Colour(_)) => false,
            (_, Self::Grey(bits)) => self.channels().iter().all(|&own| own >= bits),
            (Self::Colour(own), Self::Colour(bits)) => (0..3).all(|k| own[k] >= bits[k]),
        }
    }
}

impl std::fmt::Display for Layout {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Grey(1) => write!(f, "black and white"),
            Self::Grey(bits) => write!(f, "{bits} bits of grey"),
            Self::Colour([r, g, b]) => write!(f, "{r}, {g} and {b} bits of red, green and blue"),
        }
    }
}

/// A pixel as the host writes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Mono,
    Grey2,
    Grey4,
    Rgb332,
    Rgb565,
    Rgb888,
    Index1,
    Index2,
    Index4,
    Index8,
}

impl Format {
    /// Those whose pixels are colours.
    pub const ALL: [(&'static str, Self); 6] = [
        ("mono", Self::Mono),
        ("grey2", Self::Grey2),
        ("grey4", Self::Grey4),
        ("rgb332", Self::Rgb332),
        ("rgb565", Self::Rgb565),
        ("rgb888", Self::Rgb888),
    ];

    /// Those whose pixels are entries of a palette.
    pub const INDEXED: [(&'static str, Self); 4] = [
        ("index1", Self::Index1),
        ("index2", Self::Index2),
        ("index4", Self::Index4),
        ("index8", Self::Index8),
    ];

    fn named() -> Vec<(&'static str, Self)> {
        [&Self::ALL[..], &Self::INDEXED].concat()
    }

    /// The format that the design asks for, by name or by giving a palette.
    pub fn read(context: &Context) -> Result<Option<Self>> {
        let table = context.table("pixels")?;
        let named = table.choice("format", &Self::named())?;
        let colours: Option<Vec<String>> = table.get("palette")?;
        Ok(named.or(colours.map(|colours| Self::indexing(colours.len()))))
    }

    /// The smallest with `count` entries, or else the largest.
    pub fn indexing(count: usize) -> Self {
        let mut formats = Self::INDEXED.into_iter().map(|named| named.1);
        (formats.find(|format| count <= 1 << format.bits())).unwrap_or(Self::Index8)
    }

    pub fn name(self) -> &'static str {
        Self::named()[self as usize].0
    }

    pub fn is_indexed(self) -> bool {
        self as usize >= Self::ALL.len()
    }

    /// The bits that are stored.
    pub fn bits(self) -> u32 {
        match (self as usize).checked_sub(Self::ALL.len()) {
            Some(power) => 1 << power,
            None => self.layout().bits(),
        }
    }

    /// The colours that it can show.
    pub fn layout(self) -> Layout {
        match self {
            Self::Mono => Layout::Grey(1),
            Self::Grey2 => Layout::Grey(2),
            Self::Grey4 => Layout::Grey(4),
            Self::Rgb332 => Layout::Colour([3, 3, 2]),
            Self::Rgb565 => Layout::Colour([5, 6, 5]),
            Self::Rgb888 | Self::Index1 | Self::Index2 | Self::Index4 | Self::Index8 => {
                Layout::Colour([8, 8, 8])
            }
        }
    }

    /// The bits that a pixel takes in the address space.
    pub fn pitch(self) -> u32 {
        self.bits().next_power_of_two()
    }

    /// The bits of a memory word, and the words to read ahead, that give a pixel every
    /// `pixel_clocks` clocks, if any do. Each is shown `scale` times.
    pub fn fetch(self, pixel_clocks: u32, scale: u32) -> Option<(u32, u32)> {
        let clocks_per_word = |bits: u32| pixel_clocks.saturating_mul(bits / self.pitch() * scale);
        let word_bits = [16, 32]
            .into_iter()
            .find(|&bits| clocks_per_word(bits) >= 2)?;
        Some((
            word_bits,
            read_ahead(pixel_clocks, clocks_per_word(word_bits)),
        ))
    }
}

/// The words to read ahead, if each lasts `word_clocks`.
pub(super) fn read_ahead(pixel_clocks: u32, word_clocks: u32) -> u32 {
    match word_clocks {
        _ if pixel_clocks >= 4 => 0,
        2 => 3,
        3 => 2,
        _ => 1,
    }
}
