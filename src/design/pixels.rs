//! `[pixels]`: the format of a bitmap in display memory.

pub use super::format::{Format, Layout};
use super::reader::{Result, Table};
use super::traits::{Order, Traits};
use super::{Context, Fact};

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
    pub format: Format,
    pub buffers: u32,
    /// The bits of a memory word: 16, or 32 where pixels are large or fast.
    pub word_bits: u32,
    /// The words that the source reads ahead.
    pub queue: u32,
    /// Whether the memory starts white.
    pub paper: bool,
}

impl Bitmap {
    pub(super) fn read(context: &Context, traits: &Traits) -> Result<Self> {
        let table = context.table("pixels")?;
        let format = Format::read(context)?.unwrap_or(traits.format);
        let buffers = table.int_or("buffers", 1..=2, 1)?;
        if buffers == 2 && traits.order == Order::Addressed {
            let message = "this panel keeps its own image and has no frame's end at which to flip";
            return Err(table.error("buffers", message).help("use buffers = 1"));
        }
        let scale = table.int_or("scale", 1..=traits.width.min(traits.height), 1)?;
        warn_of_idle_bits(context, &table, format, traits.layout);
        let (word_bits, queue) = format.fetch(traits.pixel_clocks, scale).ok_or_else(|| {
            let what = format!("{} pixels, as each takes two clocks to read", format.name());
            let error = context.pixel_too_short(&what, 2);
            error.help("use format = \"rgb565\", or scale = 2")
        })?;
        Ok(Self {
            width: traits.width / scale,
            height: traits.height / scale,
            scale,
            origin: (traits.width % scale / 2, traits.height % scale / 2),
            format,
            buffers,
            word_bits,
            queue,
            paper: traits.paper,
        })
    }

    /// The pixels in a memory word.
    pub fn per_word(&self) -> u32 {
        self.word_bits / self.format.pitch()
    }

    /// `shown` is the panel's own pixel.
    pub(super) fn facts(&self, shown: Layout) -> Vec<Fact> {
        let (width, height, format) = (self.width, self.height, self.format.name());
        let mut value = format!("{width}x{height} {format}");
        if self.scale > 1 {
            value += &format!(", scaled by {}", self.scale);
        }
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
