//! `rtl/` and `constraints/` hold exactly what the examples generate.

use std::collections::BTreeMap;
use std::fs;

use crate::examples::{all, files_in, root};

#[test]
fn committed_output_is_current() {
    let mut wanted = BTreeMap::new();
    for controller in all() {
        let whole = format!("{}.v", controller.design().name());
        for (name, content) in [controller.files().unwrap(), controller.split_files()].concat() {
            let folder = match name.rsplit('.').next() {
                Some("v" | "hex" | "f") if name != whole => "rtl",
                Some("pcf" | "lpf" | "cst") => "constraints",
                _ => continue,
            };
            wanted.insert(root().join(folder).join(name), Some(content));
        }
    }
    // The tests of the lone blocks hold `rtl/blocks`.
    let entries = fs::read_dir(root().join("rtl"))
        .unwrap()
        .map(Result::unwrap);
    let cores = entries.filter(|entry| entry.path().is_dir() && entry.file_name() != "blocks");
    let cores = cores.map(|entry| format!("rtl/{}", entry.file_name().display()));
    for folder in cores.chain(["rtl".into(), "constraints".into()]) {
        for path in files_in(&folder) {
            wanted.entry(path).or_insert(None);
        }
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
