//! `pixels.palette`: the colours of an indexed format.

use super::format::{Format, Layout};
use super::reader::{Result, Table, quoted};

/// The colours of a bitmap whose pixels are indices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Palette {
    /// Red, green and blue of the first entries. Any others are black.
    pub colours: Vec<[u8; 3]>,
    pub entries: u32,
}

impl Palette {
    /// The byte address of the first entry. Each is a word, 0x00RRGGBB.
    pub const BASE: u32 = 0x400;

    pub(super) fn read(pixels: &Table, format: Format) -> Result<Option<Self>> {
        let given: Option<Vec<String>> = pixels.get("palette")?;
        let entries = 1 << format.bits();
        let Some(given) = given else {
            let usual = || Self {
                colours: (0..entries).map(|k| usual_colour(entries, k)).collect(),
                entries,
            };
            return Ok(format.is_indexed().then(usual));
        };
        let (name, count) = (format.name(), given.len());
        if !(1..=256).contains(&count) {
            let message = format!("a palette has 1 to 256 colours, not {count}");
            return Err(pixels.error("palette", message));
        }
        if !format.is_indexed() || count > entries as usize {
            let message = match format.is_indexed() {
                true => format!("`{name}` has {entries} colours, and the palette gives {count}"),
                false => format!("a pixel of `{name}` is a colour, and takes no palette"),
            };
            let help = format!("use format = \"{}\"", Format::indexing(count).name());
            return Err(pixels.error("palette", message).help(help));
        }
        let colour = |text: &String| {
            parse(text).ok_or_else(|| {
                let error = pixels.error("palette", format!("{} is not a colour", quoted(text)));
                error.help("write red, green and blue in hexadecimal, as in \"#ff8000\"")
            })
        };
        Ok(Some(Self {
            colours: given.iter().map(colour).collect::<Result<_>>()?,
            entries,
        }))
    }

    /// Every entry, as the host writes it.
    pub fn words(&self) -> Vec<u32> {
        let word = |&[red, green, blue]: &[u8; 3]| u32::from_be_bytes([0, red, green, blue]);
        let mut words = Vec::from_iter(self.colours.iter().map(word));
        words.resize(self.entries as usize, 0);
        words
    }

    /// The colours, as a design file writes them.
    pub fn texts(&self) -> Vec<String> {
        let words = self.words().into_iter().take(self.colours.len());
        words.map(|word| format!("#{word:06x}")).collect()
    }

    /// The first of the brightest entries.
    pub fn brightest(&self) -> u32 {
        let sum = |&k: &usize| self.colours[k].iter().copied().map(u32::from).sum::<u32>();
        (0..self.colours.len()).rev().max_by_key(sum).unwrap_or(0) as u32
    }

    /// The bits of red, green and blue that the chip keeps, for a panel that takes `shown`.
    pub fn kept(shown: Layout) -> [u32; 3] {
        match shown {
            Layout::Grey(bits) => [bits.clamp(4, 8); 3],
            Layout::Colour(bits) => bits.map(|bits| bits.min(8)),
        }
    }
}

fn parse(text: &str) -> Option<[u8; 3]> {
    let digits = text.trim().strip_prefix('#').unwrap_or(text.trim());
    let digits: Option<Vec<_>> = digits.chars().map(|c| c.to_digit(16)).collect();
    match digits?[..] {
        [r, g, b] => Some([r, g, b].map(|digit| 17 * digit as u8)),
        [a, b, c, d, e, f] => Some([(a, b), (c, d), (e, f)].map(|(x, y)| (16 * x + y) as u8)),
        _ => None,
    }
}

/// Greys for up to four entries, and then the colours of a terminal.
fn usual_colour(entries: u32, index: u32) -> [u8; 3] {
    let each = |level: &dyn Fn(u32) -> u32| [0, 1, 2].map(|channel| level(channel) as u8);
    match index {
        _ if entries <= 4 => each(&|_| 255 * index / (entries - 1)),
        0..16 => each(&|channel| 0xaa * (index >> channel & 1) + 0x55 * (index >> 3)),
        16..232 => each(&|channel| match (index - 16) / 6u32.pow(2 - channel) % 6 {
            0 => 0,
            step => 55 + 40 * step,
        }),
        _ => each(&|_| 8 + 10 * (index - 232)),
    }
}
