//! Writing a set of files.

use std::fs;

use rowscan::export::write_files;

use crate::cores::assert_says;

#[test]
fn files_are_replaced_and_others_are_left() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("new folder/out");
    write_files(&out, &[("a.v", "1"), ("mine.txt", "mine")]).unwrap();
    write_files(&out, &[("a.v", "2"), ("sub/b.v", "3")]).unwrap();
    assert_eq!(
        ["a.v", "mine.txt", "sub/b.v"].map(|name| fs::read_to_string(out.join(name)).unwrap()),
        ["2", "mine", "3"]
    );
    assert_eq!(out.read_dir().unwrap().count(), 3);
}

#[test]
fn a_failure_leaves_earlier_output_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out");
    write_files(&out, &[("a.v", "old"), ("folder/b.v", "old")]).unwrap();
    // The last fails only after the other files have been moved into place.
    for bad in ["folder", "../outside.v", "a.v/c.v"] {
        assert_says(
            write_files(&out, &[("a.v", "new"), ("fresh.v", "new"), (bad, "new")]).unwrap_err(),
            &["cannot write", bad],
        );
        assert_eq!(fs::read_to_string(out.join("a.v")).unwrap(), "old");
        assert_eq!(out.read_dir().unwrap().count(), 2);
    }
}
