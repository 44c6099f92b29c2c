//! `NAME_draw.py`.

use super::template::{field, filled, list, optional};
use crate::controller::Controller;
use crate::design::pixels::{Bitmap, Layout, Palette};

/// There is none for a picture in the host's memory, which a link to the core does not reach.
pub fn module(controller: &Controller, bitmap: &Bitmap) -> Option<String> {
    let design = controller.design();
    let (memory, layout) = (&design.memory, bitmap.format.layout());
    let place = |name| {
        optional(
            field(controller, name).map(|(address, mask)| format!("({address:#04x}, 0x{mask:X})")),
        )
    };
    let colours = colours(bitmap).into_iter();
    let channels = Vec::from_iter(layout.channels().iter().map(u32::to_string));
    let values = [
        ("WIDTH", bitmap.width.to_string()),
        ("HEIGHT", bitmap.height.to_string()),
        ("ROWS", format!("0x{:X}", memory.base())),
        ("STRIDE", memory.stride().to_string()),
        ("BITS", bitmap.format.pitch().to_string()),
        ("CHANNELS", format!("[{}]", channels.join(", "))),
        (
            "BLANK",
            format!("\"{}\"", if bitmap.paper { "white" } else { "black" }),
        ),
        (
            "COLOURS",
            list(colours.map(|[r, g, b]| format!("({r}, {g}, {b})"))),
        ),
        ("FLIP", place("flip")),
        ("FLIP_PENDING", place("flip_pending")),
        ("PALETTE", format!("0x{:X}", Palette::BASE)),
        ("PALETTE_FLIP", place("palette_flip")),
        ("PALETTE_PENDING", place("palette_pending")),
        ("DESIGN_ID", format!("0x{:X}", design.identity())),
        (
            "BAUD",
            design.host.uart.map_or(0, |uart| uart.baud).to_string(),
        ),
    ];
    let link = design
        .host
        .uart
        .map_or("", |_| include_str!("serial.py.in"));
    let text = filled(&(include_str!("draw.py.in").to_owned() + link), &values);
    (!memory.in_system).then_some(text)
}

/// The colour of each value of a pixel, if it has at most 8 bits.
fn colours(bitmap: &Bitmap) -> Vec<[u8; 3]> {
    let level = |value: u32, lsb: u32, bits: u32| {
        let top = (1 << bits) - 1;
        ((value >> lsb & top) * 255 / top) as u8
    };
    let colour = |value| match bitmap.format.layout() {
        Layout::Grey(bits) => [level(value, 0, bits); 3],
        Layout::Colour([red, green, blue]) => [
            level(value, green + blue, red),
            level(value, blue, green),
            level(value, 0, blue),
        ],
    };
    match (&bitmap.palette, bitmap.format.bits()) {
        (Some(palette), _) => palette.colours.clone(),
        (None, bits @ ..=8) => (0..1 << bits).map(colour).collect(),
        (None, _) => Vec::new(),
    }
}
