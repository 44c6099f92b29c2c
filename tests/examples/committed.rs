//! `rtl/` and `constraints/` hold exactly what the examples generate.

use std::collections::BTreeMap;
use std::fs;

use crate::examples::{all, files_in, root};

#[test]
fn committed_output_is_current() {
    let mut wanted = BTreeMap::new();
    for (name, content) in all().flat_map(|controller| controller.files().unwrap()) {
        let folder = match name.rsplit('.').next() {
            Some("v") => "rtl",
            Some("pcf" | "lpf" | "cst") => "constraints",
            _ => continue,
        };
        wanted.insert(root().join(folder).join(name), Some(content));
    }
    for path in ["rtl", "constraints"].into_iter().flat_map(files_in) {
        wanted.entry(path).or_insert(None);
    }
    wanted.retain(|path, content| fs::read_to_string(path).ok() != *content);
    let stale: Vec<_> = wanted
        .keys()
        .map(|path| path.strip_prefix(root()).unwrap())
        .collect();
    assert!(
        stale.is_empty(),
        "stale, so run tools/regenerate: {stale:?}"
    );
}
