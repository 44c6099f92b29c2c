//! Any bytes as a font: every glyph lies within the cell, or it is refused with a message.
#![no_main]

use rowscan::design::font::Font;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let font = match Font::parse("font", bytes) {
        Ok(font) => font,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    let fitted = [font.fitted(5, 8), font.fitted(32, 32)];
    for font in fitted.iter().flatten().chain([&font]) {
        let (width, height) = font.cell();
        let glyphs = font.chars().filter_map(|character| font.glyph(character));
        for glyph in glyphs.chain([font.replacement()]) {
            assert_eq!(glyph.len(), height as usize);
            assert!(glyph.iter().all(|&row| u64::from(row) >> width == 0));
        }
    }
});
