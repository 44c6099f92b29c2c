//! `[pixels]`: the format of a bitmap in display memory.

pub use super::format::{Format, Layout};
use super::reader::{Hertz, Result};
use super::traits::{Order, Traits};
use super::{Context, Fact};

/// A bitmap in display memory.
#[derive(Clone, Debug)]
pub struct Bitmap {
    pub width: u32,
    pub height: u32,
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
        let (word_bits, queue) = format.fetch(traits.pixel_clocks).ok_or_else(|| {
            let what = format!("{} pixels, as each takes two clocks to read", format.name());
            let error = context.clock_too_slow(&what, Hertz(context.clock.0 * 2.0));
            error.help("or use format = \"rgb565\"")
        })?;
        Ok(Self {
            width: traits.width,
            height: traits.height,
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

    pub(super) fn facts(&self) -> Vec<Fact> {
        let (width, height, format) = (self.width, self.height, self.format.name());
        let buffers = if self.buffers == 2 {
            ", double-buffered"
        } else {
            ""
        };
        vec![Fact::new(
            "pixels",
            format!("{width}x{height} {format}{buffers}"),
        )]
    }
}
