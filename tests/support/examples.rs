//! The designs in `examples/`.
// Each test target includes this file and uses a part of it.
#![allow(dead_code)]

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rowscan::{Controller, Design};

/// The top of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files in a folder of the checkout, by name.
pub fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(root().join(folder)).into_iter().flatten();
    let mut paths: Vec<_> = entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
        .collect();
    paths.sort();
    paths
}

/// The design files, by name.
pub fn paths() -> Vec<PathBuf> {
    let mut paths = files_in("examples");
    paths.retain(|path| {
        path.extension()
            .is_some_and(|extension| extension == "toml")
    });
    assert!(!paths.is_empty());
    paths
}

/// Every example's controller.
pub fn all() -> impl Iterator<Item = Controller> {
    paths().into_iter().map(|path| {
        let design = Design::open(&path).unwrap();
        assert_eq!(path.file_stem().unwrap(), design.name());
        Controller::new(&design).unwrap()
    })
}

/// The result of `job` for each example, worked out on all processors.
pub fn map<T: Send>(job: impl Fn(&Controller) -> T + Sync) -> Vec<T> {
    let controllers: Vec<_> = all().collect();
    controllers.par_iter().with_max_len(1).map(&job).collect()
}
