//! Runs the commands of `docs/tutorial.md`, with stand-ins for the board and for `cargo install`.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;

use rowscan::bench::picture::sample;
use tempfile::TempDir;

use crate::litex::assert_shows_the_scene;
use crate::tools::run;

const PAGE: &str = include_str!("../../docs/tutorial.md");
const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// Starts a simulated board, on `$port`.
const SERVE: &str = "coproc { exec rowscan sim first.toml --serve --out served; }
    board=$!; read -r -a words <&$COPROC; port=${words[-1]}; trap 'kill $board 2>/dev/null || true' EXIT";

/// The page's listings, by their number from 0.
fn listings(numbers: &[usize]) -> String {
    let all = Vec::from_iter(
        PAGE.split("```sh\n")
            .skip(1)
            .filter_map(|rest| rest.split("```").next()),
    );
    assert_eq!(all.len(), 6);
    numbers.iter().map(|&k| all[k]).collect()
}

/// Runs `script` in what looks like a checkout.
fn follow(script: &str) -> TempDir {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let (here, bin) = (folder.path(), folder.path().join("bin"));
    for name in [".venv", "examples", "tools"] {
        symlink(Path::new(ROOT).join(name), here.join(name)).unwrap();
    }
    fs::create_dir(&bin).unwrap();
    for (name, action) in [
        (
            "cargo",
            format!("ln -s '{}' bin/rowscan", env!("CARGO_BIN_EXE_rowscan")),
        ),
        (
            "openFPGALoader",
            format!("cp \"${{@: -1}}\" '{}/loaded.bit'", here.display()),
        ),
    ] {
        fs::write(bin.join(name), format!("#!/usr/bin/env bash\n{action}\n")).unwrap();
        fs::set_permissions(bin.join(name), fs::Permissions::from_mode(0o755)).unwrap();
    }
    sample(400, 300, true).save(here.join("photo.jpg")).unwrap();
    let script = format!("PATH=\"$PWD/bin:$PATH\"\n{script}");
    run(Command::new("bash")
        .args(["-euc", &script])
        .current_dir(here));
    folder
}

/// The simulation's picture is the one on the page.
fn assert_printed(folder: &TempDir, out: &str, name: &str) {
    let (made, printed) = (
        folder.path().join(out).join("panel.png"),
        format!("{ROOT}/docs/pictures/tutorial-{name}.png"),
    );
    if std::env::var_os("ROWSCAN_UPDATE").is_some() {
        fs::copy(&made, &printed).unwrap();
    }
    let is_same = image::open(made).unwrap() == image::open(printed).unwrap();
    assert!(
        is_same,
        "{name} is stale: run this test with ROWSCAN_UPDATE=1"
    );
}

fn assert_loaded(folder: &TempDir) {
    assert!(folder.path().join("loaded.bit").metadata().unwrap().len() > 50_000);
}

#[test]
fn a_test_pattern_and_a_photo() {
    let sending = listings(&[3]).replace("/dev/ttyUSB0", "$port --timeout 60s");
    let folder = follow(&format!(
        "{}{SERVE}\n{sending}kill $board; wait $board",
        listings(&[0, 1, 2])
    ));
    assert_loaded(&folder);
    assert_printed(&folder, "pattern", "pattern");
    assert_printed(&folder, "photo", "photo");
    assert_printed(&folder, "served", "photo");
}

#[test]
fn a_risc_v_cpu_draws_in_simulation() {
    let folder = follow(&listings(&[0, 4]));
    assert_shows_the_scene(&folder.path().join("desktop"));
    assert_printed(&folder, "desktop", "cpu");
}

#[test]
#[ignore = "slow: places and routes a SoC"]
fn the_ulx3s_soc_builds_and_meets_timing() {
    assert_loaded(&follow(&listings(&[0, 5])));
}
