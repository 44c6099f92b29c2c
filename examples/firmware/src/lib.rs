//! Draws with embedded-graphics on the cores in `designs`.
#![no_std]
#![deny(missing_docs)]

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, Line, PrimitiveStyle, StyledDrawable};
use embedded_graphics::text::Text;

/// Draws on a Memory LCD that is mapped into memory.
pub mod display_draw {
    include!(concat!(env!("OUT_DIR"), "/display_draw.rs"));
}

/// Draws on an LED panel over SPI.
pub mod wall_draw {
    include!(concat!(env!("OUT_DIR"), "/wall_draw.rs"));
}

/// Draws in the program's own memory.
pub mod dial_draw {
    include!(concat!(env!("OUT_DIR"), "/dial_draw.rs"));
}

/// A greeting, on any target. Parts of it lie off the screen.
pub fn greet<D: DrawTarget>(
    target: &mut D,
    ground: D::Color,
    ink: D::Color,
) -> Result<(), D::Error> {
    target.clear(ground)?;
    Circle::new(Point::new(-9, 14), 31).draw_styled(&PrimitiveStyle::with_fill(ink), target)?;
    Line::new(Point::new(300, -40), Point::new(30, 31))
        .draw_styled(&PrimitiveStyle::with_stroke(ink, 2), target)?;
    Text::new(
        "rowscan",
        Point::new(3, 9),
        MonoTextStyle::new(&FONT_6X10, ink),
    )
    .draw(target)?;
    Ok(())
}

/// The core's addresses.
pub mod display {
    include!(concat!(env!("OUT_DIR"), "/display.rs"));
}

/// The byte address of the word that holds a pixel, and the pixel's bit in it.
pub fn locate(x: u32, y: u32) -> Option<(u32, u32)> {
    let on_panel = x < display::WIDTH && y < display::HEIGHT;
    on_panel.then(|| (display::row_address(y) + x / 32 * 4, x % 32))
}

#[test]
fn pixels_are_found_from_the_generated_map() {
    assert_eq!(locate(33, 2), Some((0x2000 + 2 * 32 + 4, 1)));
    assert_eq!(locate(144, 0), None);
    assert!(include_str!(concat!(env!("OUT_DIR"), "/display.v")).contains("module display ("));
}
