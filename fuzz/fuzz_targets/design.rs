//! Any bytes as a design file: it is described, or refused with a message.
#![no_main]

use std::path::Path;

use rowscan::Design;
use rowscan::design::reader::Document;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let document = Document::parse("design", bytes);
    match document.and_then(|document| Design::read(&document, Path::new("absent"))) {
        Ok(design) => assert!(!design.facts().is_empty()),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
