//! `NAME_draw.rs`.

use super::template::{field, filled};
use crate::controller::Controller;
use crate::design::host::Bus;
use crate::design::pixels::{Bitmap, Format};

pub fn module(controller: &Controller, bitmap: &Bitmap) -> String {
    let design = controller.design();
    let (memory, host) = (&design.memory, &design.host);
    let place = |name| match field(controller, name) {
        Some((address, mask)) => format!("Some(({address:#04x}, {mask:#x}))"),
        None => "None".into(),
    };
    let queue = host
        .byte_clocks
        .map(|_| host.buffer_depth(memory.erase_stall()));
    let values = [
        ("WIDTH", bitmap.width.to_string()),
        ("HEIGHT", bitmap.height.to_string()),
        ("BITS", bitmap.format.pitch().to_string()),
        ("ROWS", format!("{:#x}", memory.base())),
        ("STRIDE", memory.stride().to_string()),
        ("FLIP", place("flip")),
        ("FLIP_PENDING", place("flip_pending")),
        ("FRAMEBUFFER", place("framebuffer")),
        ("CHANGED", place("changed_row")),
        // A link's queue must hold a transfer with its address.
        (
            "RUN",
            queue
                .map_or(16, |depth| (depth / 4 - 1).min(16))
                .to_string(),
        ),
    ];
    let link = match host.bus {
        Bus::Native | Bus::Wishbone | Bus::AxiLite => include_str!("mapped.rs.in"),
        Bus::Spi => include_str!("spi.rs.in"),
        Bus::Stream | Bus::AxiStream | Bus::Uart | Bus::Motorola6800 | Bus::Intel8080 => "",
    };
    filled(include_str!("draw.rs.in"), &values) + &colour(bitmap.format) + link
}

/// The type of a colour, and the function that makes a pixel of one.
fn colour(format: Format) -> String {
    let name = match format {
        Format::Mono => "BinaryColor",
        Format::Grey2 => "Gray2",
        Format::Grey4 => "Gray4",
        Format::Rgb565 => "Rgb565",
        Format::Rgb332 | Format::Rgb888 => "Rgb888",
        Format::Index1 | Format::Index2 | Format::Index4 | Format::Index8 => {
            return include_str!("index.rs.in").into();
        }
    };
    let (doc, value) = match format {
        Format::Mono => (" `On` is white.", "colour.into_storage().into()"),
        Format::Rgb332 => (
            " The core keeps the top 3, 3 and 2 bits.",
            "u32::from(colour.r() & 0xe0 | colour.g() >> 5 << 2 | colour.b() >> 6)",
        ),
        Format::Rgb888 => ("", "colour.into_storage()"),
        _ => ("", "colour.into_storage().into()"),
    };
    format!(
        "
/// The colour of a pixel.{doc}
pub type Colour = embedded_graphics_core::pixelcolor::{name};

fn value(colour: Colour) -> u32 {{
    {value}
}}
"
    )
}
