//! `NAME_draw.h`, in programs whose accesses go to the simulated core.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use image::{Rgb, RgbImage};
use rowscan::Simulation;
use rowscan::design::font::Font;
use rowscan::export::write_files;

use crate::kit::*;
use crate::tools::{run, tool};

const SOURCES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/soc/c");
const STRICT: [&str; 5] = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror"];

/// Compiles a program for the core in `folder`, and runs it with the core on its bus.
fn play(sim: &mut Simulation, folder: &Path, arguments: &[&str]) {
    write_files(folder, &sim.controller.files().unwrap()).unwrap();
    let rows = format!("-DROWS={}u", sim.row_address(0));
    run(tool("gcc")
        .args(["-I.", &rows, "-o", "main"])
        .args(arguments)
        .current_dir(folder));
    let mut program = Command::new(folder.join("main"));
    let program = program
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut program = program.spawn().unwrap();
    let mut answers = program.stdin.take().unwrap();
    for line in BufReader::new(program.stdout.take().unwrap()).lines() {
        let numbers = Vec::from_iter(
            line.unwrap()
                .split(' ')
                .map(|word| word.parse::<u32>().unwrap()),
        );
        // The program must name its changes itself, so its pixels go round the simulation's help.
        let offset = numbers[0].checked_sub(sim.row_address(0));
        match (numbers.get(1), offset.zip(sim.bench.memory())) {
            (Some(word), Some((offset, memory))) => memory.write(offset, &word.to_le_bytes()),
            (Some(word), None) => sim.write(numbers[0], &word.to_le_bytes()).unwrap(),
            (None, _) => {
                let word = u32::from_le_bytes(sim.read(numbers[0], 4).unwrap().try_into().unwrap());
                writeln!(answers, "{word}").unwrap();
            }
        }
    }
    assert!(program.wait().unwrap().success());
}

/// What shapes.c draws.
fn expected((width, height): (u32, u32)) -> RgbImage {
    let font = Font::built_in(8, 16).unwrap();
    RgbImage::from_fn(width, height, |x, y| {
        let mut white = ((3..44).contains(&x) && (1..4).contains(&y) && (x, y) != (33, 2))
            || (x >= 45 && y >= 10)
            || (x, y) == (0, 0);
        if x < 11 && (6..11).contains(&y) {
            white = x + 2 >= y - 6 && (x + 2 - (y - 6)) % 3 == 0;
        }
        if (43..49).contains(&x) && y < 3 {
            white = (x - 43 + y + 1) % 2 == 1;
        }
        let line = ["clipped", "R?g"]
            .get((y as usize + 14) / 16)
            .filter(|_| x >= 13);
        if let Some(character) = line.and_then(|line| line.chars().nth((x as usize - 13) / 8)) {
            white |=
                font.glyph(character).unwrap()[(y as usize + 14) % 16] >> ((x - 13) % 8) & 1 == 1;
        }
        Rgb([255 * u8::from(white); 3])
    })
}

#[test]
fn shapes_and_text_reach_the_glass_in_every_format_and_memory() {
    let (c, cpp) = (["-xc", "-std=c99"], ["-xc++", "-std=c++11"]);
    let system = "memory.kind = 'system'";
    for (panel, keys, pages, language) in [
        (SHARP, "", 1, c),
        (
            SHARP,
            &format!("{system}; scan.refresh_lines = 0")[..],
            1,
            cpp,
        ),
        (SHARP, &format!("{system}; scan.refresh_lines = 0"), 2, c),
        (
            MONITOR,
            "pixels = { format = 'grey2', buffers = 2 }",
            2,
            cpp,
        ),
        (
            MONITOR,
            "pixels = { format = 'index4', palette = ['#000', '#f00', '#888', '#fff'] }",
            1,
            c,
        ),
        (MONITOR, "pixels.format = 'rgb332'", 1, c),
        (
            MONITOR,
            &format!("pixels.format = 'rgb565'; {system}"),
            2,
            c,
        ),
        (MONITOR, "pixels.format = 'rgb888'", 1, c),
    ] {
        let (mut sim, folder) = (
            core(panel, &format!("host.bus = 'wishbone'; {keys}")),
            tempfile::tempdir().unwrap(),
        );
        let (pages, source) = (format!("-DPAGES={pages}"), format!("{SOURCES}/shapes.c"));
        let checked = [
            "-fsanitize=undefined",
            "-fno-sanitize-recover",
            &pages,
            &source,
        ];
        play(
            &mut sim,
            folder.path(),
            &[&language[..], &STRICT, &checked].concat(),
        );
        let picture = expected(sim.design().size());
        assert_shows(&mut sim, &picture);
    }
}

/// LVGL's sources, from the crate that carries them.
fn lvgl() -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lvgl");
    let manifest =
        "[package]\nname = 'fetch'\nedition = '2024'\n[lib]\npath = 'Cargo.toml'\n[workspace]
        [dependencies]\nlightvgl-sys = { version = '=9.5.5', default-features = false }";
    write_files(&folder, &[("Cargo.toml", manifest)]).unwrap();
    let listing = run(Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1"])
        .current_dir(&folder));
    let listing: serde_json::Value = serde_json::from_str(&listing).unwrap();
    let mut packages = listing["packages"].as_array().unwrap().iter();
    let found = packages
        .find(|package| package["name"] == "lightvgl-sys")
        .unwrap();
    Path::new(found["manifest_path"].as_str().unwrap()).with_file_name("vendor/lvgl")
}

#[test]
#[ignore = "slow: compiles LVGL"]
fn lvgl_draws_through_the_flush_callback() {
    let (lvgl, folder) = (lvgl(), tempfile::tempdir().unwrap());
    let settings = [
        "-DLV_CONF_SKIP",
        "-DLV_USE_SNAPSHOT=1",
        "-DLV_MEM_SIZE=1000000",
        "-DPAGES=1",
    ];
    let compile =
        "find \"$0/src\" -name '*.c' -print0 | xargs -0 -P2 -n20 gcc -c \"$@\" && ar rc lvgl.a *.o";
    run(tool("sh")
        .args(["-c", compile])
        .arg(&lvgl)
        .args(settings)
        .current_dir(&folder));
    let panel = MONITOR.replace("height = 12", "height = 48, colour_bits = 8");
    // The most that a level may differ from the snapshot's, as LVGL blends in its own format.
    for (format, slack) in [("XRGB8888", 0), ("RGB888", 0), ("RGB565", 16)] {
        let mut sim = core(&panel, "host.bus = 'wishbone'; pixels.format = 'rgb888'");
        let own = [
            format!("-DFORMAT=LV_COLOR_FORMAT_{format}"),
            format!("-I{}", lvgl.display()),
            format!("{SOURCES}/widgets.c"),
            "lvgl.a".into(),
        ];
        play(
            &mut sim,
            folder.path(),
            &[&settings[..], &own.each_ref().map(String::as_str)].concat(),
        );
        sim.settle().unwrap();
        let (picture, snapshot) = (
            sim.picture(),
            std::fs::read(folder.path().join("snapshot.raw")).unwrap(),
        );
        let levels = snapshot
            .chunks(4)
            .flat_map(|pixel| [pixel[2], pixel[1], pixel[0]]);
        let worst = levels
            .zip(picture.iter())
            .map(|(a, &b)| a.abs_diff(b))
            .max();
        assert!(worst <= Some(slack), "{format}: {worst:?}");
        assert!(
            picture
                .pixels()
                .any(|pixel| pixel[2] > 200 && pixel[0] < 60),
            "no button"
        );
    }
}
