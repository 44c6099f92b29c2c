//! The start of a driver for the core in `display.toml`.
#![no_std]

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
