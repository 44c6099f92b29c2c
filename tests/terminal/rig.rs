//! A terminal under test, beside the reference.

use rowscan::Simulation;
use rowscan::design::text::{Attributes, Text};

use crate::reference::{Look, Reference};
use crate::sim;

/// A VGA design with just room for its cells of 5x8. `host` holds the keys other than `protocol`.
pub fn small(columns: u32, rows: u32, host: &str) -> String {
    format!(
        "name = \"tiny\"\nclock = \"25 MHz\"\n\
         [panel]\nkind = \"vga\"\nwidth = {}\nheight = {}\n\
         h_front_porch = 8\nh_sync = 16\nh_back_porch = 16\n\
         v_front_porch = 1\nv_sync = 1\nv_back_porch = 1\n\
         [text]\ncell = \"5x8\"\nspacing = 0\n\
         [host]\nprotocol = \"terminal\"\ncursor = \"block\"\n{host}\n",
        columns * 5,
        rows * 8
    )
}

pub struct Rig {
    pub sim: Simulation,
    pub reference: Reference,
    pub text: Text,
}

impl Rig {
    /// The design's cursor must be a steady block.
    pub fn new(design: &str) -> Self {
        let sim = sim::simulate(design);
        let text = sim.design().text().unwrap().clone();
        Self {
            reference: Reference::new(text.columns, text.rows),
            sim,
            text,
        }
    }

    pub fn stream(columns: u32, rows: u32, escapes: &str) -> Self {
        Self::new(&small(
            columns,
            rows,
            &format!("bus = \"stream\"\nescapes = \"{escapes}\""),
        ))
    }

    /// Sends the same bytes to the terminal and to the reference.
    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.send_as(bytes.as_ref(), bytes.as_ref());
    }

    /// Sends `bytes` to the terminal, and what they should amount to to the reference.
    pub fn send_as(&mut self, bytes: impl AsRef<[u8]>, meaning: impl AsRef<[u8]>) {
        self.sim.send(bytes.as_ref()).unwrap();
        self.reference.feed(meaning.as_ref());
    }

    /// The first cell at the pins that is not as the reference has it.
    pub fn difference(&mut self) -> Option<String> {
        self.sim.settle().unwrap();
        sim::assert_clean(&mut self.sim);
        let (picture, text) = (self.sim.picture(), &self.text);
        let (column, row) = self.reference.cursor();
        let cursor =
            (!self.reference.cursor_is_hidden()).then_some((column.min(text.columns - 1), row));
        let (width, height) = text.pitch();
        for (column, row) in (0..text.rows).flat_map(|y| (0..text.columns).map(move |x| (x, y))) {
            let look = self.reference.look(column, row);
            let (ink, paper) = colours(text, look, cursor == Some((column, row)));
            let glyph = glyph(text, look);
            for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
                let inked = glyph[(y / text.scale) as usize] >> (x / text.scale) & 1 == 1;
                let at = (
                    text.origin.0 + column * width + x,
                    text.origin.1 + row * height + y,
                );
                let seen = picture.get_pixel(at.0, at.1).0;
                if colour_of(seen, text) != if inked { ink } else { paper } {
                    return Some(format!(
                        "column {column} of row {row} should be {look:?}, and its pixel ({x}, {y}) is {seen:?}; \
                         the cursor should be at {cursor:?}, on\n{}",
                        self.reference.text()
                    ));
                }
            }
        }
        None
    }

    #[track_caller]
    pub fn check(&mut self, what: &str) {
        if let Some(difference) = self.difference() {
            panic!("after {what:?}: {difference}");
        }
    }
}

/// A wide character that has no pair of glyphs is one glyph and a blank.
fn glyph(text: &Text, look: Look) -> Vec<u32> {
    let (font, code) = (&text.font, text.glyphs.code(look.character));
    match (look.half, code.and(font.pair(look.character))) {
        (Some(half), Some(pair)) => pair[half].clone(),
        (Some(1), None) => vec![0; text.cell.1 as usize],
        _ => code
            .and(font.glyph(look.character))
            .unwrap_or_else(|| font.replacement()),
    }
}

/// The colours of a cell's ink and paper. Without colour they are 1 for light and 0 for dark.
fn colours(text: &Text, look: Look, under_cursor: bool) -> (u8, u8) {
    let (ink, paper) = match text.attributes {
        Attributes::Colour => (look.ink, look.paper),
        _ => (u8::from(!text.dark_ink), u8::from(text.dark_ink)),
    };
    if look.reversed != under_cursor {
        (paper, ink)
    } else {
        (ink, paper)
    }
}

/// The ANSI colour that a pixel shows: each channel has four levels, and bright adds one to all.
fn colour_of(pixel: [u8; 3], text: &Text) -> u8 {
    if text.attributes != Attributes::Colour {
        return u8::from(pixel[1] >= 128);
    }
    let [red, green, blue] = pixel.map(|channel| ((u32::from(channel) + 42) / 85) as u8);
    match red % 2 == green % 2 && green % 2 == blue % 2 {
        true => (red / 2) | ((green / 2) << 1) | ((blue / 2) << 2) | ((red % 2) << 3),
        false => u8::MAX,
    }
}
