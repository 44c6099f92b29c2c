//! `[pixels]`: the format of a bitmap in display memory.

use super::contents::{Array, Contents};
use super::context::MemoryKind;
use super::format::read_ahead;
pub use super::format::{Format, Layout};
pub use super::orientation::Orientation;
pub use super::palette::Palette;
use super::reader::{Result, Table};
use super::traits::{Order, Traits};
use super::{Context, Fact};
use crate::hdl::prelude::low_bits;

/// A bitmap in display memory.
#[derive(Clone, Debug)]
pub struct Bitmap {
    /// The stored picture's size.
    pub width: u32,
    pub height: u32,
    /// Each stored pixel is this many of the panel's, both ways.
    pub scale: u32,
    /// The panel's pixels to the left of the picture and above it.
    pub origin: (u32, u32),
    /// How the core turns it.
    pub orientation: Orientation,
    pub format: Format,
    pub palette: Option<Palette>,
    pub buffers: u32,
    /// The bits of a memory word: 16, or 32 where pixels are large or fast.
    pub word_bits: u32,
    /// Whether two rows share each word of the chip, so that a read gives two pixels of a column.
    pub paired: bool,
    /// The words that the source reads ahead.
    pub queue: u32,
    /// Whether the memory starts white.
    pub paper: bool,
    /// The bits of the palette's two pages.
    palette_bits: u32,
}

impl Bitmap {
    /// `turned` is what the panel does itself: all that the design asks for, or nothing.
    pub(super) fn read(context: &Context, traits: &Traits, turned: Orientation) -> Result<Self> {
        let table = context.table("pixels")?;
        let format = Format::read(context)?.unwrap_or(traits.format);
        let buffers = table.int_or("buffers", 1..=2, 1)?;
        if buffers == 2 && traits.order == Order::Addressed {
            let message = "this panel keeps its own image and has no frame's end at which to flip";
            return Err(table.error("buffers", message).help("use buffers = 1"));
        }
        let scale = table.int_or("scale", 1..=traits.width.min(traits.height), 1)?;
        let asked = Some(Orientation::read(&table)?);
        let orientation = asked.filter(|&asked| asked != turned).unwrap_or_default();
        let palette = Palette::read(&table, format)?;
        if palette.is_none() {
            warn_of_idle_bits(context, &table, format, traits.layout);
        }
        let clocks = traits.pixel_clocks;
        let (mut word_bits, mut queue) = format.fetch(clocks, scale).ok_or_else(|| {
            let what = format!("{} pixels, as each takes two clocks to read", format.name());
            let error = context.pixel_too_short(&what, 2);
            error.help("use format = \"rgb565\", or scale = 2")
        })?;
        let stored_clocks = clocks.saturating_mul(scale);
        if context.memory_kind()? == MemoryKind::System {
            let word_clocks = stored_clocks.saturating_mul(32 / format.pitch());
            (word_bits, queue) = (32, read_ahead(clocks, word_clocks));
        } else if orientation.transposes() {
            (word_bits, queue) = (
                format.pitch().max(16),
                read_ahead(clocks, stored_clocks.max(2)),
            );
        }
        let (width, height) = orientation.turn((traits.width / scale, traits.height / scale));
        let colour_bits: u32 = Palette::kept(traits.layout).iter().sum();
        Ok(Self {
            width,
            height,
            scale,
            origin: (traits.width % scale / 2, traits.height % scale / 2),
            orientation,
            format,
            palette_bits: (palette.as_ref()).map_or(0, |own| 2 * own.entries * colour_bits),
            palette,
            buffers,
            word_bits,
            paired: orientation.transposes() && stored_clocks < 2,
            queue,
            paper: traits.paper,
        })
    }

    /// The pixels in a memory word.
    pub fn per_word(&self) -> u32 {
        self.word_bits / self.format.pitch()
    }

    /// Its size as it lies on the panel, before scaling.
    pub fn turned_size(&self) -> (u32, u32) {
        self.orientation.turn((self.width, self.height))
    }

    /// The first of the panel's lines that shows the leftmost pixel of `row`.
    pub fn line_of(&self, row: u32) -> u32 {
        let turn = self.orientation;
        let line = match turn.transposes() {
            true => u32::from(turn.reverses_columns()) * (self.width - 1),
            false if turn.reverses_rows() => self.height - 1 - row,
            false => row,
        };
        self.origin.1 + line * self.scale
    }

    /// The lines that share a row of the chip's memory, before scaling.
    pub fn strip(&self) -> u32 {
        match self.orientation.transposes() {
            true => self.per_word(),
            false => 1,
        }
    }

    pub(super) fn contents(&self) -> Contents {
        let (bits, per_word) = (self.format.bits(), self.per_word());
        let pixel = match &self.palette {
            _ if !self.paper => 0,
            Some(palette) => palette.brightest(),
            None => low_bits(bits),
        };
        Contents {
            rows: self.height,
            words: self.width.div_ceil(per_word),
            word_bits: self.word_bits,
            stored_bits: bits * per_word,
            pages: self.buffers,
            blank: (0..per_word).map(|k| pixel << (k * bits)).sum(),
            beside: [self.palette_bits, 0],
        }
    }

    /// The chip keeps the words in the order in which the panel takes them.
    pub(super) fn array(&self) -> Array {
        let contents = self.contents();
        if self.orientation.is_upright() {
            return Array::upright(contents);
        }
        let (words, rows) = self.orientation.turn((contents.words, contents.rows));
        let halves = 1 + u32::from(self.paired);
        let words = words.div_ceil(halves);
        Array {
            rows,
            words,
            padded_words: words,
            pitch: words.next_power_of_two(),
            width: contents.stored_bits * halves,
            blank: (0..halves).map(|k| contents.blank << (16 * k)).sum(),
        }
    }

    /// `shown` is the panel's own pixel.
    pub(super) fn facts(&self, shown: Layout) -> Vec<Fact> {
        let (width, height, format) = (self.width, self.height, self.format.name());
        let mut value = format!("{width}x{height} {format}");
        if self.scale > 1 {
            value += &format!(", scaled by {}", self.scale);
        }
        value += &self.orientation.describe();
        if self.buffers == 2 {
            value += ", double-buffered";
        }
        if !shown.holds(self.format.layout()) {
            value += &format!("\nthe panel shows only {shown}");
        }
        vec![Fact::new("pixels", value)]
    }
}

/// Warns if a smaller format would show all that `format` can on a panel that takes `shown`.
fn warn_of_idle_bits(context: &Context, table: &Table, format: Format, shown: Layout) {
    let mut smaller = Format::ALL[..format as usize].iter();
    let enough = smaller.find(|(_, other)| other.layout().holds(shown));
    if let Some((name, _)) = enough.filter(|_| table.has("format")) {
        let message = format!(
            "the panel shows only {shown}, so `{}` loses bits",
            format.name()
        );
        let help = format!("format = \"{name}\" shows as much, in less memory");
        context
            .reading
            .warn(table.error("format", message).help(help));
    }
}
