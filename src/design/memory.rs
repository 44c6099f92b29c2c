//! `[memory]`: the display memory's size, its place in the address space and its kind.

use super::board::Placement;
pub use super::contents::{Array, Contents};
use super::context::MemoryKind;
use super::palette::Palette;
use super::reader::{Error, Result};
use super::{Context, Fact, Source};

/// Room for the registers, below display memory.
const LOWEST_BASE: u32 = 0x400;
const MOST_BYTES: u64 = 16 << 20;
/// With no board named, sizes are judged by the iCE40UP5K's memories.
const UP5K: Chip = Chip {
    block_rams: 30,
    block_ram_bits: 4096,
    sprams: 4,
};
/// The words of an iCE40 UltraPlus's SPRAM, which are 16 bits wide.
pub const SPRAM_WORDS: u32 = 16384;

struct Chip {
    block_rams: u32,
    block_ram_bits: u32,
    sprams: u32,
}

/// The display memory.
#[derive(Clone, Debug)]
pub struct Memory {
    pub contents: Contents,
    pub array: Array,
    /// The words from one row to the next, in the address space.
    stride_words: u32,
    /// The end of the registers and the palette.
    lowest_base: u32,
    /// What it would take if the design asked for packing, if that is less.
    packed_bytes: Option<u64>,
    /// Whether it is the host's, and so neither in the chip nor in the core's address space.
    pub in_system: bool,
    /// Whether it is in SPRAM.
    pub huge: bool,
    /// Whether each byte lane is an array of its own.
    pub split: bool,
    /// Whether the panel driver's own memory is.
    pub panel_huge: bool,
    panel_words: u32,
    on_board: bool,
    /// About how many bits of the board's block RAMs this memory and its source leave free.
    pub spare_bits: Option<u64>,
    /// Why it cannot be on the board at all, if it cannot.
    pub refusal: Option<Error>,
}

impl Memory {
    /// Release 0.1 stored each row's padding, and a program may keep data there. So a design that it
    /// could have built, on a panel that `is_old`, is packed only on request.
    pub(super) fn read(
        context: &Context,
        source: &Source,
        (panel_words, is_old): (u32, bool),
        placement: Option<&Placement>,
    ) -> Result<Self> {
        let with = |packs| Self::sized(context, source, panel_words, placement, packs);
        if context.memory_kind()? == MemoryKind::System {
            return with(false);
        }
        if let Some(packs) = context.table("memory")?.get("packed")? {
            return with(packs);
        }
        let spread = with(false)?;
        let Some(bitmap) = source.bitmap() else {
            return Ok(spread);
        };
        let packed = with(true)?;
        let is_plain =
            bitmap.scale == 1 && bitmap.palette.is_none() && bitmap.orientation.is_upright();
        Ok(match is_old && is_plain && spread.refusal.is_none() {
            true => Self {
                packed_bytes: packed.array.is_packed().then(|| packed.bytes()),
                ..spread
            },
            false => packed,
        })
    }

    fn sized(
        context: &Context,
        source: &Source,
        panel_words: u32,
        placement: Option<&Placement>,
        packs: bool,
    ) -> Result<Self> {
        let table = context.table("memory")?;
        let (asked, in_system) = match context.memory_kind()? {
            MemoryKind::Auto => (None, false),
            MemoryKind::Block => (Some(false), false),
            MemoryKind::Spram => (Some(true), false),
            MemoryKind::System => (None, true),
        };
        let contents = source.contents();
        let stride = contents
            .words
            .next_power_of_two()
            .max(32 / contents.word_bits);
        let words = u64::from(stride) * u64::from(contents.rows * contents.pages);
        let bytes = words * u64::from(contents.stored_bits / 8);
        let advice = match source {
            Source::Text(_) => "use fewer rows or columns",
            Source::Bitmap(_) if contents.pages > 1 => {
                "use a smaller panel or pixel format, or one buffer"
            }
            Source::Bitmap(bitmap) if bitmap.format.pitch() > 1 => {
                "use a smaller panel or pixel format"
            }
            Source::Bitmap(_) => "use a smaller panel, or text",
        };
        if bytes > MOST_BYTES {
            let message = format!(
                "display memory would take {}, and the limit is 16 MiB",
                size(bytes)
            );
            return Err(context.root.error("panel", message).help(advice));
        }

        let board = placement.map(Placement::board);
        let chip = board.map_or(UP5K, |board| Chip {
            block_rams: board.block_rams(),
            block_ram_bits: board.block_ram_bits(),
            sprams: if board.family().has_sprams() {
                board.sprams()
            } else {
                0
            },
        });
        let in_blocks = |bits: u64| bits.div_ceil(chip.block_ram_bits.into()) as u32;
        let in_rams_of = |words: u32| match packs {
            true => source.array().packed(contents.pages, words),
            false => source.array(),
        };
        let pages = if in_system { 0 } else { contents.pages };
        let depth = |array: Array| array.pitch * array.rows * pages;
        let width = source.array().width;
        let arrays = [chip.block_ram_bits / width.next_power_of_two(), SPRAM_WORDS].map(in_rams_of);
        let bytes = u64::from(depth(arrays[0])) * u64::from(width / 8);
        let block_rams = in_blocks(bytes * 8);
        // The driver's memory has first call on SPRAM, as it is the larger.
        let panel_blocks = in_blocks(u64::from(panel_words) * 16);
        let panel_sprams = panel_words.div_ceil(SPRAM_WORDS);
        let panel_huge = asked != Some(false)
            && panel_blocks > chip.block_rams / 6
            && panel_sprams <= chip.sprams;
        let (panel_blocks, panel_sprams) = if panel_huge {
            (0, panel_sprams)
        } else {
            (panel_blocks, 0)
        };
        let beside = contents.beside.map(|bits| in_blocks(bits.into()));
        let beside = beside.iter().sum::<u32>() + panel_blocks;
        let own_sprams = depth(arrays[1]).div_ceil(SPRAM_WORDS) * width.div_ceil(16);
        let sprams = own_sprams + panel_sprams;
        // Block RAM is kept for small memories, as fonts and the user's own logic need it too.
        let crowded = block_rams + beside > chip.block_rams * 2 / 3;
        let huge = asked.unwrap_or(crowded && !in_system && sprams <= chip.sprams);

        let refusal = placement.and_then(|placement| {
            let name = placement.board().name();
            let needed = panel_blocks + if huge { 0 } else { block_rams };
            let has = format!(
                "{name} has {} of block RAM and {} of SPRAM",
                size(u64::from(chip.block_rams * chip.block_ram_bits / 8)),
                size(u64::from(chip.sprams * SPRAM_WORDS * 2)),
            );
            if huge && sprams > chip.sprams {
                let message = format!("display memory needs {sprams} SPRAMs, and {has}");
                let error = table.error("kind", message);
                return Some(error.help("use kind = \"auto\"").help(advice));
            }
            (needed > chip.block_rams).then(|| {
                let message = format!(
                    "the design needs at least {needed} block RAMs, with {} of display memory, and {has}",
                    size(bytes)
                );
                let error = placement.error(message).help(advice);
                match asked.is_some() && sprams <= chip.sprams {
                    true => error.help("or set memory.kind = \"auto\""),
                    false => error.help("or use a larger board"),
                }
            })
        });
        Ok(Self {
            refusal,
            contents,
            array: arrays[usize::from(huge)],
            packed_bytes: None,
            stride_words: stride,
            lowest_base: match source.bitmap().and_then(|bitmap| bitmap.palette.as_ref()) {
                Some(_) => 2 * Palette::BASE,
                None => LOWEST_BASE,
            },
            in_system,
            huge,
            panel_huge,
            split: !in_system
                && table.or(
                    "lanes_apart",
                    board.is_some_and(|it| !it.family().infers_byte_enables()),
                )?,
            panel_words,
            on_board: placement.is_some(),
            spare_bits: placement.map(|_| {
                let used = beside + if huge { 0 } else { block_rams };
                u64::from(chip.block_rams.saturating_sub(used)) * u64::from(chip.block_ram_bits)
            }),
        })
    }

    /// The bytes from one row to the next in the address space.
    pub fn stride(&self) -> u32 {
        self.contents.word_bits / 8 * self.stride_words
    }

    /// The byte address of the first row. For the host's own memory, it is where a simulation puts
    /// that.
    pub fn base(&self) -> u32 {
        (self.stride() * self.contents.rows)
            .next_power_of_two()
            .max(self.lowest_base)
    }

    /// What a program adds to the core's address, or for its own memory to `framebuffer`, to reach
    /// the first row.
    pub fn offset(&self) -> u32 {
        if self.in_system { 0 } else { self.base() }
    }

    /// The bits of a byte address.
    pub fn address_bits(&self) -> u32 {
        match self.in_system {
            true => self.lowest_base.ilog2(),
            false => self.base().ilog2() + 1,
        }
    }

    /// The clocks that an erase takes with the memory to itself.
    pub fn erase_clocks(&self) -> u64 {
        let rows = if self.in_system { 0 } else { self.array.rows };
        u64::from(rows) * u64::from(self.array.padded_words + 1)
    }

    /// The longest that an erase holds up the `memory` protocol: scan-out may halve its speed.
    pub fn erase_stall(&self) -> u64 {
        2 * self.erase_clocks()
    }

    fn bytes(&self) -> u64 {
        let Array {
            rows, pitch, width, ..
        } = self.array;
        u64::from(rows * self.contents.pages * width / 8) * u64::from(pitch)
    }

    pub(super) fn facts(&self) -> Vec<Fact> {
        let chip = if self.on_board { "" } else { " on an iCE40" };
        let fact = |name, bytes, huge| {
            let kind = if huge { "SPRAM" } else { "block RAM" };
            Fact::new(name, format!("{} in {kind}{chip}", size(bytes)))
        };
        let mut facts = vec![fact("memory", self.bytes(), self.huge)];
        if self.in_system {
            let (bytes, stride) = (self.stride() * self.contents.rows, self.stride());
            facts[0].value = format!(
                "{} of the host's, from `framebuffer`, with rows {stride} bytes apart",
                size(bytes.into())
            );
        }
        if self.array.is_packed() {
            facts[0].value += ", packed: the padding after each row holds nothing";
        }
        if let Some(bytes) = self.packed_bytes {
            facts[0].value += &format!(", or {} with `packed = true`", size(bytes));
        }
        if self.panel_words > 0 {
            let bytes = 2 * u64::from(self.panel_words);
            facts.push(fact("driver's memory", bytes, self.panel_huge));
        }
        facts
    }
}

fn size(bytes: u64) -> String {
    match bytes {
        0..1024 => format!("{bytes} bytes"),
        _ => format!("{} KiB", (bytes as f64 / 102.4).round() / 10.0),
    }
}
