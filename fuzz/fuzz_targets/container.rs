//! Any bytes as a picture file: each walk over its structure ends, within its count.
#![no_main]

use std::io::Cursor;

#[path = "../../src/bench/picture/container.rs"]
mod container;

const MOST: usize = 5;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = || Cursor::new(bytes);
    let (mut gif, mut webp) = (0, 0);
    let _ = container::count_gif(&mut file(), &mut gif, MOST);
    let _ = container::count_webp(&mut file(), &mut webp, MOST);
    assert!(gif.max(webp) <= MOST + 1);
    let _ = container::count_png(&mut file(), &mut 0);
    let _ = container::tiff_directory(&mut file()).map(|it| it.goes_on || it.is_bit_reversed);
    let _ = container::reach_jpeg_end(&mut file());
    assert!(!container::is_tga(bytes) || bytes.len() >= 18);
});
