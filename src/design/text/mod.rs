//! `[text]`: a screen of character cells, and how it sits on the panel.
//!
//! A cell is a 16-bit word: the glyph code in bits 7 to 0, the foreground colour in 11 to 8 and
//! the background colour in 15 to 12. A colour's bits are red, green, blue and bright, from the
//! lowest. Without colour, a cell whose background is not black is reversed.

mod characters;
mod charset;
mod face;
mod glyphs;
mod pace;

pub use self::characters::{is_combining, name_characters};
pub use self::glyphs::Glyphs;
pub use self::pace::Pace;
use super::bus::ProtocolKind;
use super::contents::Contents;
use super::escapes::Escapes;
use super::font::{Font, Sizing};
use super::pixels::{Layout, Orientation};
use super::reader::{Result, Seconds, Table, same_name};
use super::traits::{LARGEST_SIDE, Order, Traits};
use super::{Context, Fact};

/// The most columns, and the most rows.
const MOST_CELLS: u32 = 256;
/// The clocks from one cell's read to the next.
const CLOCKS_PER_CELL: u32 = 4;

/// What the upper byte of a cell does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attributes {
    /// It is not stored.
    None,
    /// A background other than black reverses the cell.
    Reverse,
    /// Sixteen foreground and sixteen background colours.
    Colour,
}

/// A checked text screen.
#[derive(Clone, Debug)]
pub struct Text {
    pub columns: u32,
    pub rows: u32,
    /// The width and height of a glyph, before scaling.
    pub cell: (u32, u32),
    /// The blank pixels to the right of each glyph, before scaling.
    pub spacing: u32,
    /// Each pixel of a glyph is this many of the panel's, both ways.
    pub scale: u32,
    /// The panel's pixels to the left of the text and above it.
    pub origin: (u32, u32),
    /// The font, fitted to `cell`.
    pub font: Font,
    pub glyphs: Glyphs,
    /// The characters that the design asks for by name.
    pub named: Vec<char>,
    /// Whether a wide character may take two codes, and so two cells.
    pairs: bool,
    /// Whether the codes below [`Glyphs::USER_CODES`] show eight glyphs that the host defines.
    pub user_glyphs: bool,
    pub attributes: Attributes,
    /// Without colour: whether ink is dark on light.
    pub dark_ink: bool,
    /// How long a blinking cursor is on, and then off.
    pub blink: Seconds,
    /// The same, before it was moved to keep DC off the glass.
    asked_blink: Seconds,
    /// If a pin switches double height on: the row that it makes tall.
    pub switched_row: Option<u32>,
    /// The patent's pace for the erase, in place of a word in each free clock.
    pub pace: Option<Pace>,
    /// Whether the protocol says which row of memory each row of the screen shows.
    pub mapped: bool,
    pub order: Order,
    /// The block RAM that the protocol takes, in bits.
    protocol_bits: u32,
}

impl Text {
    /// A space, in light grey on black.
    pub const BLANK: u32 = 0x0720;

    pub(super) fn is_wanted(context: &Context, traits: &Traits) -> Result<bool> {
        let is_glass =
            traits.glass_cell.is_some() && bitmap_keys(&context.table("pixels")?).next().is_none();
        Ok(context.asks_for_text()? || is_glass)
    }

    /// `turned` is what the panel itself does to the picture.
    pub(super) fn read(context: &Context, traits: &Traits, turned: Orientation) -> Result<Self> {
        let (table, pixels) = (context.table("text")?, context.root.table("pixels")?);
        if Orientation::read(&pixels)? != turned {
            let message = "text turns only where the panel's own addressing can turn it";
            let help = "remove `rotate` and `mirror`; or use a bitmap, which turns on any panel";
            return Err(context.root.error("pixels", message).help(help));
        }
        let turns = |key: &String| same_name(key, "rotate") || same_name(key, "mirror");
        if bitmap_keys(&pixels).any(|key| !turns(&key)) {
            let message = "this design shows text, so [pixels] takes only `test_pattern`";
            let help = "remove [pixels]; or for a bitmap, remove [text] and `host.protocol`";
            return Err(context.root.error("pixels", message).help(help));
        }
        let (is_module, is_terminal) = match context.protocol()? {
            ProtocolKind::Memory | ProtocolKind::Video => (false, false),
            ProtocolKind::Terminal => (false, true),
            ProtocolKind::Hd44780 => (true, false),
        };
        let is_glass = traits.glass_cell.is_some();
        let usual = match traits.glass_cell {
            Some(cell) => cell,
            None if is_module || traits.width < 256 || traits.height < 128 => (5, 8),
            None => (8, 16),
        };
        let escapes = is_terminal.then(|| Escapes::read(context)).transpose()?;
        let rom = is_module
            .then(|| charset::read_glyphs(context))
            .transpose()?;
        let named = characters::read(context, &table, rom.as_ref())?;
        let standard = match rom {
            Some(rom) => rom,
            None => {
                let count = table.choice("glyphs", &[("128", 128), ("256", 256)])?;
                Glyphs::standard(count.unwrap_or(if named.is_empty() { 128 } else { 256 }))
            }
        };
        let sizing = Sizing {
            named: &named,
            table: standard.chars(),
            ..Sizing::default()
        };
        let font = face::read(context, &table, usual, sizing)?;
        let cell = font.cell();
        if is_module && (cell.0 < 5 || cell.1 < 8) {
            let error = table.error("cell", "an HD44780's user glyphs do not fit this cell");
            return Err(error.help("use a cell of at least 5x8"));
        }
        // The 5x8 letters fill their cell, and only character glass parts the cells itself.
        let touches = cell == (5, 8) && !is_glass && !table.has("font");
        let spacing = table.int_or("spacing", 0..=32 - cell.0, touches.into())?;
        let pitch = (cell.0 + spacing, cell.1);
        let (columns, rows, scale) = read_grid(&table, traits, pitch, is_module && !is_glass)?;

        let clocks = (pitch.0 * scale).saturating_mul(traits.pixel_clocks);
        if clocks < CLOCKS_PER_CELL {
            let times = CLOCKS_PER_CELL.div_ceil(clocks.max(1));
            let error = context.pixel_too_short("cells so narrow", times);
            return Err(error.help("use a cell at least 4 pixels wide"));
        }
        let is_colour = matches!(traits.layout, Layout::Colour(_));
        let attributes = match is_module {
            true => Attributes::None,
            false if table.or("colour", is_colour)? => Attributes::Colour,
            false => Attributes::Reverse,
        };
        let ink = table.choice("ink", &[("light", false), ("dark", true)])?;
        if ink.is_some() && attributes == Attributes::Colour {
            let error = table.error("ink", "each cell of this design has colours of its own");
            return Err(error.help("remove `ink`, or add colour = false"));
        }
        let pairs = !is_module && escapes.is_none_or(Escapes::has_widths);
        let glyphs = characters::add(
            context,
            (&table, &font),
            (standard, is_module),
            &named,
            pairs,
        )?;
        face::warn_of_clipping(context, &table, &font, glyphs.chars());
        let blink = table.or("blink", Seconds(if is_module { 0.4096 } else { 0.5 }))?;
        if !(1e-6..=4.0).contains(&blink.0) {
            let error = table.error("blink", format!("a blink of {blink} is out of range"));
            return Err(error.help("use 1 us to 4 s"));
        }
        let protocol_bits = escapes.map_or(0, |escapes| escapes.memory_bits(glyphs.chars().len()));
        let mut text = Self {
            columns,
            rows,
            cell,
            spacing,
            scale,
            origin: (
                (traits.width - columns * pitch.0 * scale) / 2,
                (traits.height - rows * pitch.1 * scale) / 2,
            ),
            font,
            glyphs,
            named,
            pairs,
            user_glyphs: is_module,
            attributes,
            dark_ink: attributes != Attributes::Colour && ink.unwrap_or(traits.paper),
            blink,
            asked_blink: blink,
            switched_row: read_switch(&table, rows)?,
            pace: None,
            mapped: false,
            order: traits.order,
            protocol_bits,
        };
        text.pace = text.read_pace(&table, traits)?;
        Ok(text)
    }

    fn read_pace(&self, table: &Table, traits: &Traits) -> Result<Option<Pace>> {
        if table.choice("erase", &[("fast", false), ("paced", true)])? != Some(true) {
            return Ok(None);
        }
        let refuse = |message: &str| table.error("erase", message).help("use erase = \"fast\"");
        let Some(line_pixels) = traits.raster_pixels else {
            return Err(refuse("only a VGA panel has rasters to pace the erase by"));
        };
        let (width, height) = self.pitch();
        let pace = Pace::solve(self.rows, self.columns, height, line_pixels / width);
        pace.map(Some)
            .ok_or_else(|| refuse("refresh leaves these rows no character times for an erase"))
    }

    /// The panel's pixels from one cell to the next, across and down.
    pub fn pitch(&self) -> (u32, u32) {
        (
            (self.cell.0 + self.spacing) * self.scale,
            self.cell.1 * self.scale,
        )
    }

    /// The code that shows `character`. In a character ROM, one shape serves for two.
    pub fn code(&self, character: char) -> Option<u8> {
        let twins = [('β', 'ß'), ('μ', 'µ'), ('\u{2126}', 'Ω')];
        let twin = twins
            .iter()
            .find(|twin| self.user_glyphs && twin.0 == character);
        (self.glyphs.code(character)).or_else(|| self.glyphs.code(twin?.1))
    }

    /// Whether the font could show `character`, if the glyph table had it.
    pub fn font_has(&self, character: char) -> bool {
        characters::can_show(&self.font, character, self.pairs)
    }

    /// The word that fills the memory after reset.
    pub fn blank(&self) -> u32 {
        match self.attributes {
            Attributes::None => Self::BLANK & 0xff,
            _ => Self::BLANK,
        }
    }

    /// The pixels that the source gives.
    pub fn layout(&self) -> Layout {
        match self.attributes {
            Attributes::Colour => Layout::Colour([2; 3]),
            _ => Layout::Grey(1),
        }
    }

    /// Whether each row is read once a frame, into the row buffer.
    pub fn is_buffered(&self) -> bool {
        self.order == Order::Raster
    }

    /// Whether the erase borrows the refresh counter, as it can when each row is read once a frame.
    pub fn borrows_counter(&self) -> bool {
        self.is_buffered()
    }

    pub(super) fn contents(&self) -> Contents {
        let glyphs = self.glyphs.chars().len() as u32;
        let font = glyphs * self.cell.1.next_power_of_two() * self.cell.0;
        let buffer = u32::from(self.is_buffered()) * self.columns * 16;
        Contents {
            rows: self.rows,
            words: self.columns,
            word_bits: 16,
            stored_bits: match self.attributes {
                Attributes::None => 8,
                _ => 16,
            },
            pages: 1,
            blank: self.blank(),
            beside: [font, buffer + self.protocol_bits],
        }
    }

    /// The characters of the standard table whose codes have gone to others.
    fn displaced(&self) -> Option<Fact> {
        let standard = Glyphs::standard(self.glyphs.chars().len());
        let gone = standard
            .chars()
            .iter()
            .filter(|&&c| self.glyphs.code(c).is_none());
        let gone = Vec::from_iter(gone.copied());
        (!self.user_glyphs && !gone.is_empty()).then(|| {
            let (count, first, last) = (gone.len(), gone[0], gone[gone.len() - 1]);
            let (first, last) = (u32::from(first), u32::from(last));
            let value =
                format!("these displace {count} standard ones, from U+{first:04X} to U+{last:04X}");
            Fact::new("characters", value)
        })
    }

    pub(super) fn facts(&self) -> Vec<Fact> {
        let (columns, rows, (width, height)) = (self.columns, self.rows, self.cell);
        let mut value = format!("{columns}x{rows} cells of {width}x{height}");
        if self.scale > 1 {
            value += &format!(", scaled by {}", self.scale);
        }
        value += &format!(", {} glyphs", self.glyphs.chars().len());
        value += match self.attributes {
            Attributes::None => "",
            Attributes::Reverse => ", with reverse",
            Attributes::Colour => ", 16 colours",
        };
        let switch = self.switched_row.map(|row| {
            let value = format!("row {row} is tall while the pin `double_height` is high");
            Fact::new("double height", value)
        });
        let (blink, asked) = (self.blink, self.asked_blink);
        let moved = ((blink.0 / asked.0 - 1.0).abs() > 0.01).then(|| {
            let value = format!("{blink:.1}, moved from {asked:.1} to keep DC off the glass");
            Fact::new("blink", value)
        });
        [Fact::new("text", value)]
            .into_iter()
            .chain(self.displaced())
            .chain(switch)
            .chain(moved)
            .collect()
    }
}

fn bitmap_keys(pixels: &Table) -> impl Iterator<Item = String> {
    let keys = pixels.keys().into_iter();
    keys.filter(|key| !same_name(key, "test_pattern"))
}

/// The row that the pin makes tall, if the design asks for the pin.
fn read_switch(table: &Table, rows: u32) -> Result<Option<u32>> {
    let pin = table.choice("double_height", &[("host", false), ("pin", true)])? == Some(true);
    if pin && rows == 1 {
        let error = table.error("double_height", "a tall row needs a row below it to cover");
        return Err(error.help("use at least 2 rows, or remove `double_height`"));
    }
    match table.int("tall_row", 0..=MOST_CELLS)? {
        Some(_) if !pin => Err(table
            .error(
                "tall_row",
                "`tall_row` is the row that a pin makes tall, and there is no pin",
            )
            .help(match rows {
                1 => "remove `tall_row`",
                _ => "add double_height = \"pin\", or remove `tall_row`",
            })),
        Some(row) if row + 1 >= rows => Err(table
            .error(
                "tall_row",
                format!("row {row} has no row below it to cover"),
            )
            .help(format!("use 0 to {}", rows - 2))),
        row => Ok(pin.then_some(row.unwrap_or(0))),
    }
}

/// The columns, rows and scale. `like_module` prefers the sizes of character modules.
fn read_grid(
    table: &Table,
    traits: &Traits,
    pitch: (u32, u32),
    like_module: bool,
) -> Result<(u32, u32, u32)> {
    let mut columns = table.int("columns", 1..=MOST_CELLS)?;
    let mut rows = table.int("rows", 1..=MOST_CELLS)?;
    let scale = table.int("scale", 1..=LARGEST_SIDE)?;
    let least = scale.unwrap_or(1);
    let room = (traits.width / pitch.0, traits.height / pitch.1);
    let most = (room.0 / least, room.1 / least);
    if like_module && columns.is_none() && rows.is_none() {
        let fits = |&(columns, rows): &(u32, u32)| columns <= most.0 && rows <= most.1;
        (columns, rows) = [(20, 4), (16, 4), (16, 2)].into_iter().find(fits).unzip();
    }
    let sides = [("columns", columns, most.0), ("rows", rows, most.1)];
    for (key, wanted, most) in sides {
        let (width, height) = (pitch.0 * least, pitch.1 * least);
        let panel = format!("a panel of {}x{} pixels", traits.width, traits.height);
        if most == 0 {
            let key = if least > 1 { "scale" } else { "cell" };
            let message = format!("a cell of {width}x{height} pixels does not fit {panel}");
            return Err(table
                .error(key, message)
                .help(format!("use a smaller `{key}`")));
        }
        if let Some(wanted) = wanted.filter(|&wanted| wanted > most) {
            let message = format!("{wanted} {key} of {width}x{height} pixels do not fit {panel}");
            let help = format!("use at most {most} {key}, or a smaller `cell` or `scale`");
            return Err(table.error(key, message).help(help));
        }
    }
    let largest = [columns.map(|n| room.0 / n), rows.map(|n| room.1 / n)];
    let largest = largest.into_iter().flatten().min();
    let scale = scale.or(largest).unwrap_or(1).min(room.0).min(room.1);
    Ok((
        columns.unwrap_or((room.0 / scale).min(MOST_CELLS)),
        rows.unwrap_or((room.1 / scale).min(MOST_CELLS)),
        scale,
    ))
}
