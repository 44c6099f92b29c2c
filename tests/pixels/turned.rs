//! `pixels.rotate` and `pixels.mirror`.

use fastrand::Rng;
use rayon::prelude::*;
use rowscan::bench::pack_picture;
use rowscan::design::pixels::Layout;

use crate::scaled::enlarged;
use crate::{lines_after, lint, monitor, noise, sharp, sim};

fn orientations() -> Vec<(u32, bool, String)> {
    let keys =
        |degrees, mirrored| format!("pixels.rotate = {degrees}\npixels.mirror = {mirrored}\n");
    Vec::from_iter((0..8).map(|k| (k / 2 * 90, k % 2 == 1, keys(k / 2 * 90, k % 2 == 1))))
}

#[test]
fn every_format_is_shown_and_read_back_in_every_orientation() {
    let cases = [
        ("mono", 1, monitor(49, 19, "")),
        ("index2", 2, monitor(37, 23, "pixels.buffers = 2")),
        ("rgb332", 1, monitor(9, 7, "")),
        ("rgb565", 1, monitor(7, 5, "")),
        ("rgb888", 3, monitor(16, 11, "")),
        ("grey4", 1, sharp(24, 7, "")),
    ];
    orientations()
        .par_iter()
        .for_each(|(degrees, mirrored, keys)| {
            for (format, scale, panel) in &cases {
                let design =
                    format!("{keys}pixels.format = '{format}'\npixels.scale = {scale}\n{panel}");
                let mut sim = sim::simulate(&design);
                if *degrees == 270 {
                    lint::assert_lint_free(&sim.controller.verilog());
                }
                let stored = noise(&sim, &mut Rng::with_seed(1));
                sim.show(&stored).unwrap();
                sim.settle().unwrap();
                let turned = sim::turned(&stored, *degrees, *mirrored);
                assert!(
                    sim.picture() == enlarged(&turned, *scale, sim.design().size(), 0),
                    "{design}"
                );

                let bitmap = sim.design().bitmap().unwrap().clone();
                let count = (bitmap.width * bitmap.format.pitch()).div_ceil(8) as usize;
                for (row, bytes) in (0..).zip(pack_picture(&bitmap, Layout::Grey(1), &stored)) {
                    assert_eq!(
                        sim.read(sim.row_address(row), count).unwrap(),
                        bytes[..count],
                        "{design}"
                    );
                }
                sim.set("fill", 0).unwrap();
                sim.settle().unwrap();
                assert!(sim.picture().iter().all(|&level| level == 0), "{design}");
                sim::assert_clean(&mut sim);
            }
        });
}

#[test]
fn a_write_marks_the_lines_that_show_its_word_and_no_others() {
    orientations()
        .par_iter()
        .for_each(|(degrees, mirrored, keys)| {
            for (format, scale) in [("mono", 1), ("grey4", 2), ("rgb565", 1)] {
                let design = sharp(
                    40,
                    37,
                    &format!("{keys}pixels.format = '{format}'\npixels.scale = {scale}"),
                );
                let mut sim = sim::simulate(&design);
                let bitmap = sim.design().bitmap().unwrap().clone();
                let last = (bitmap.width - 1) / bitmap.per_word();
                for (row, word) in [(0, 0), (5, 1), (bitmap.height - 1, last)] {
                    let address = sim.row_address(row) + 2 * word;
                    let mut sent =
                        lines_after(&mut sim, |sim| sim.write(address, &[0, 0]).unwrap());
                    let glass = sim.picture();
                    let black = glass.enumerate_pixels().filter(|pixel| pixel.2[0] == 0);
                    let changed = std::collections::BTreeSet::from_iter(black.map(|pixel| pixel.1));
                    // A 32-bit access covers the neighbouring word too.
                    let is_near = |line: &u32| {
                        changed
                            .iter()
                            .any(|own| own.abs_diff(*line) <= bitmap.strip() * scale)
                    };
                    assert!(
                        sent.is_superset(&changed) && !changed.is_empty(),
                        "{degrees} {mirrored} {format}"
                    );
                    sent.retain(|line| {
                        !(changed.contains(line) || degrees % 180 == 90 && is_near(line))
                    });
                    assert!(sent.is_empty(), "{design}: {sent:?}");
                    lines_after(&mut sim, |sim| sim.write(address, &[255, 255]).unwrap());
                    assert!(sim.picture().iter().all(|&level| level == 255));
                }
                sim::assert_clean(&mut sim);
            }
        });
}

#[test]
fn the_fastest_link_that_cannot_wait_loses_nothing_on_a_turned_picture() {
    for bus in ["spi", "8080"] {
        let design = sharp(64, 200, "pixels.rotate = 90\nhost.buffer = 16").replace("native", bus);
        let mut sim = sim::simulate(&design);
        sim.settle().unwrap();
        let stored = noise(&sim, &mut Rng::with_seed(2));
        sim.show(&stored).unwrap();
        sim.settle().unwrap();
        assert!(sim.picture() == sim::turned(&stored, 90, false));
        assert_eq!(sim.get("overrun").unwrap(), 0);
    }
}
