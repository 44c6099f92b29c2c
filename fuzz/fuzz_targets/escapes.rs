//! Any bytes as a terminal's stream: what is found in it does not depend on where it is cut.
#![no_main]

use rowscan::design;

#[path = "../../src/cli/escapes.rs"]
mod escapes;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let whole = escapes::Scanner::default().scan(bytes);
    let mut scanner = escapes::Scanner::default();
    let pieces = Vec::from_iter(bytes.chunks(3).map(|piece| scanner.scan(piece)));
    assert!(
        pieces
            .iter()
            .flat_map(|found| &found.characters)
            .eq(&whole.characters)
    );
    assert!(
        pieces
            .iter()
            .flat_map(|found| &found.effects)
            .eq(&whole.effects)
    );
});
