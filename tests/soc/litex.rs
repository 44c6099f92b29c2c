//! `NAME_litex.py`, and the examples that use it.

use std::path::Path;

use image::{Rgb, RgbImage};
use rowscan::export::write_files;
use rowscan::{Controller, Design};
use tempfile::TempDir;

use crate::cli::assert_mentions;
use crate::kit::*;
use crate::sim;
use crate::tools::{python, run, tool};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn generated(controller: &Controller) -> TempDir {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    write_files(folder.path(), &controller.files().unwrap()).unwrap();
    folder
}

fn example(name: &str) -> Controller {
    Controller::new(&Design::open(format!("{ROOT}/examples/litex/{name}.toml")).unwrap()).unwrap()
}

fn script(name: &str, folder: &TempDir, arguments: &[&str]) -> String {
    run(python()
        .arg(format!("{ROOT}/{name}.py"))
        .arg(folder.path())
        .args(arguments))
}

/// `panel.png` in `out` is what the firmware's drawing gives when it is compiled for this machine.
pub fn assert_shows_the_scene(out: &Path) {
    let (include, source) = (
        format!("-I{ROOT}/examples/litex/firmware"),
        format!("{ROOT}/tests/soc/c/scene.c"),
    );
    run(tool("gcc")
        .args(["-I.", &include, &source, "-o", "scene"])
        .current_dir(out));
    run(std::process::Command::new(out.join("scene")).current_dir(out));
    let shown = image::open(out.join("panel.png")).unwrap().into_rgb8();
    let packed = |&Rgb([r, g, b]): &Rgb<u8>| {
        (u16::from(r >> 3) << 11 | u16::from(g >> 2) << 5 | u16::from(b >> 3)).to_le_bytes()
    };
    assert!(
        shown
            .pixels()
            .flat_map(packed)
            .eq(std::fs::read(out.join("scene.raw")).unwrap())
    );
    assert_eq!(shown[(45, 52)].0, [231, 97, 33], "the first window's title");
}

#[test]
#[ignore = "slow: simulates SDRAM"]
fn litedram_keeps_up_with_the_ulx3s_example() {
    let out = generated(&example("ulx3s"));
    script("examples/litex/simulate", &out, &["--sdram"]);
    assert_shows_the_scene(out.path());
}

#[test]
#[ignore = "slow: places and routes a SoC with Ethernet"]
fn the_colorlight_example_builds_and_meets_timing() {
    let out = generated(&example("colorlight"));
    script("examples/litex/colorlight", &out, &[]);
    assert!(
        out.path()
            .join("gateware/soc.bit")
            .metadata()
            .unwrap()
            .len()
            > 100_000
    );
}

#[test]
fn a_picture_goes_over_etherbone() {
    let controller = example("colorlight");
    let (out, mut sim) = (generated(&controller), sim::recorded(&controller, None));
    let picture = RgbImage::from_fn(128, 32, |x, y| {
        Rgb([x, y, x / 3].map(|it| (it % 2 * 255) as u8))
    });
    picture.save(out.path().join("sent.png")).unwrap();
    for line in script("tests/soc/etherbone_board", &out, &[]).lines() {
        let [address, word] =
            [0, 1].map(|k| line.split(' ').nth(k).unwrap().parse::<u32>().unwrap());
        sim.write(address - 0x8000_0000, &word.to_le_bytes())
            .unwrap();
    }
    sim.settle().unwrap();
    let is_lit = |picture: &RgbImage| Vec::from_iter(picture.iter().map(|&level| level > 64));
    assert!(is_lit(&sim.picture()) == is_lit(&picture));
}

#[test]
fn the_module_wires_what_it_is_given_and_refuses_what_cannot_work() {
    let own = "host = { bus = 'wishbone', interrupt = true }";
    let system = "host = { bus = 'axi-lite', clock = '50 MHz' }; memory.kind = 'system'";
    let spram = "host.bus = 'wishbone'; memory.kind = 'spram'";
    let (pads, few) = (
        "lcd_scs lcd_sclk lcd_si lcd_extcomin lcd_disp",
        "lcd_scs lcd_si",
    );
    for (keys, arguments, said) in [
        (
            own,
            ["12e6", "sys", "0", pads],
            "core at 0x80000000, interrupt 1, 2 masters",
        ),
        (
            system,
            ["50e6", "pixel", "4096", pads],
            "interrupt None, 3 masters",
        ),
        (own, ["12e6", "sys", "0", few], "the pads lack `lcd_sclk`"),
        (own, ["50e6", "sys", "0", pads], "is timed for 12000000 Hz"),
        (own, ["50e6", "pixel", "0", pads], "has one clock"),
        (
            system,
            ["40e6", "pixel", "4096", pads],
            "change its `host.clock`",
        ),
        (
            system,
            ["50e6", "pixel", "0", pads],
            "`main_ram` must exist",
        ),
        (spram, ["12e6", "sys", "0", pads], "no SPRAM"),
    ] {
        let out = generated(&sim::controller(&file(SHARP, keys)));
        assert_mentions(&script("tests/soc/small_soc", &out, &arguments), &[said]);
    }
}

#[test]
fn generated_python_passes_ruff_and_mypy() {
    let folder = tempfile::tempdir().unwrap();
    for (name, panel, keys) in [
        ("a", SHARP, "host = { bus = 'uart', baud = 1000000 }"),
        (
            "b",
            MONITOR,
            "host.bus = 'wishbone'; pixels = { format = 'rgb565', buffers = 2 }",
        ),
        (
            "c",
            MONITOR,
            "host = { bus = 'axi-lite', clock = '50 MHz' }; memory.kind = 'system'",
        ),
    ] {
        let design = file(panel, keys).replace("'core'", &format!("'{name}'"));
        write_files(folder.path(), &sim::controller(&design).files().unwrap()).unwrap();
    }
    let cache = format!("--cache-dir={}/mypy", env!("CARGO_TARGET_TMPDIR"));
    for arguments in [
        &["ruff", "check"][..],
        &["ruff", "format", "--diff"],
        &["mypy", "--strict", &cache],
    ] {
        run(python()
            .arg("-m")
            .args(arguments)
            .arg(".")
            .current_dir(&folder));
    }
}
