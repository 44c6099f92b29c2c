//! The test pattern.

use image::RgbImage;
use rowscan::Simulation;

use crate::sim::{assert_clean, controller, simulate};
use crate::{hub75, monitor, shown, tiny, write_noise};

const WHITE: [u8; 3] = [255; 3];
const BLACK: [u8; 3] = [0; 3];
const PRIMARIES: [[u8; 3]; 3] = [[255, 0, 0], [0, 255, 0], [0, 0, 255]];

fn leds(keys: &str) -> Simulation {
    simulate(&tiny(&format!(
        "pixels.test_pattern = true; panel.width = 24; {keys}"
    )))
}

fn memory_lcd() -> Simulation {
    simulate(
        "name = 'a'\nclock = '2 MHz'\nhost.bus = 'native'\npixels.test_pattern = true
        [panel]\nmodel = 'LS027B7DH01'\nwidth = 32\nheight = 24",
    )
}

fn settled(sim: &mut Simulation) -> RgbImage {
    sim.settle().unwrap();
    sim.picture()
}

/// The picture has a border of `ink`, three corner `marks` on `ground`, and ramps between them.
#[track_caller]
fn assert_pattern(picture: &RgbImage, ink: [u8; 3], ground: [u8; 3], marks: [[u8; 3]; 3]) {
    let (width, height) = picture.dimensions();
    let mark = width.min(height) / 8;
    for (x, y, pixel) in picture.enumerate_pixels() {
        let (to_right, to_bottom) = (width - 1 - x, height - 1 - y);
        let expected = match () {
            () if x.min(y).min(to_right).min(to_bottom) == 0 => ink,
            () if x.max(y) <= mark => marks[0],
            () if to_right.max(y) <= mark => marks[1],
            () if x.max(to_bottom) <= mark => marks[2],
            () if y.min(to_bottom) <= mark => ground,
            () => continue,
        };
        assert_eq!(pixel.0, expected, "at {x}, {y}");
    }
    let light = |x: u32| -> u32 {
        let block = (mark + 1..height - 1 - mark).flat_map(|y| [(x, y), (x + 1, y)]);
        block
            .flat_map(|(x, y)| picture.get_pixel(x, y).0)
            .map(u32::from)
            .sum()
    };
    let ramp: Vec<_> = (1..width - 2).step_by(2).map(light).collect();
    assert!(
        ramp.is_sorted() && ramp[0] * 4 < ramp[ramp.len() - 1],
        "{ramp:?}"
    );
}

#[test]
fn colour_has_primary_marks_and_four_ramps() {
    let mut sim = leds("");
    let picture = settled(&mut sim);
    assert_pattern(&picture, WHITE, BLACK, PRIMARIES);
    let ends = [3, 6, 9, 12].map(|y| picture.get_pixel(22, y).0);
    assert_eq!(ends[..3], PRIMARIES);
    assert_eq!(ends[3], WHITE);
    for x in 1..23 {
        let grey = picture.get_pixel(x, 12).0[0];
        assert!(u32::from(grey).abs_diff(x * 255 / 22) <= 1);
    }
    assert_clean(&mut sim);
}

#[test]
fn shallow_pixels_have_it_too() {
    for (keys, marks) in [
        ("pixels.format = 'mono'", [WHITE; 3]),
        ("pixels.format = 'grey2'", [WHITE; 3]),
        ("pixels.format = 'rgb565'", PRIMARIES),
        ("grey.bits = 1", PRIMARIES),
    ] {
        assert_pattern(&settled(&mut leds(keys)), WHITE, BLACK, marks);
    }
}

#[test]
fn it_gives_way_to_a_write_or_an_erase_and_comes_back_on_request() {
    let mut sim = leds("");
    let pattern = settled(&mut sim);
    sim.read(sim.row_address(0), 4).unwrap();
    sim.set("brightness", 255).unwrap();
    assert_eq!(sim.get("test_pattern").unwrap(), 1);

    let pixels = write_noise(&mut sim, 7);
    let memory = settled(&mut sim);
    assert_eq!(shown(&mut sim), pixels);
    assert_eq!(sim.get("test_pattern").unwrap(), 0);
    for (on, expected) in [(1, &pattern), (0, &memory), (1, &pattern)] {
        sim.set("test_pattern", on).unwrap();
        assert!(settled(&mut sim) == *expected);
    }
    sim.set("fill", 0x123456).unwrap();
    sim.settle().unwrap();
    assert_eq!(shown(&mut sim), [0x123456; 24 * 16]);
    sim.reset();
    assert!(settled(&mut sim) == pattern);
    assert_clean(&mut sim);
}

#[test]
fn it_switches_between_frames() {
    let mut sim = leds("");
    let frame = hub75(sim.design()).timing.frame_clocks();
    let pattern = settled(&mut sim);
    for k in 0..40 {
        sim.set("test_pattern", k % 2).unwrap();
        sim.run(frame * 7 / 10);
        let picture = sim.picture();
        assert!(picture == pattern || picture.iter().all(|&value| value == 0));
    }
}

#[test]
fn a_panel_that_keeps_its_image_is_repainted() {
    let mut sim = memory_lcd();
    let pattern = settled(&mut sim);
    assert_pattern(&pattern, BLACK, WHITE, [BLACK; 3]);
    sim.write(sim.row_address(9), &[0xfe]).unwrap();
    let memory = settled(&mut sim);
    let inked = memory.enumerate_pixels().filter(|pixel| pixel.2.0 != WHITE);
    assert_eq!(inked.map(|(x, y, _)| (x, y)).collect::<Vec<_>>(), [(0, 9)]);

    // Writes that cut a repaint short, and that compete with the next, are not lost.
    sim.set("test_pattern", 1).unwrap();
    let pixels = write_noise(&mut sim, 8);
    sim.settle().unwrap();
    let expected: Vec<_> = pixels.iter().map(|pixel| pixel * 0xffffff).collect();
    assert_eq!(shown(&mut sim), expected);
    sim.set("test_pattern", 1).unwrap();
    assert!(settled(&mut sim) == pattern);
    assert_clean(&mut sim);
}

#[test]
fn it_leaves_no_trace_unless_asked_for() {
    let plain = controller(&tiny("")).verilog();
    assert!(!plain.contains("pattern") && !plain.contains("host_wrote"));
    assert_eq!(
        controller(&tiny("pixels.test_pattern = false")).verilog(),
        plain
    );
}

#[test]
fn a_monitor_has_it_over_a_bitmap_or_text() {
    for source in ["pixels.format = 'rgb565'", "text.cell = '5x8'"] {
        let mut sim = simulate(&monitor(&format!("pixels.test_pattern = true; {source}")));
        assert_pattern(&settled(&mut sim), WHITE, BLACK, PRIMARIES);
        assert_clean(&mut sim);
    }
}

#[test]
fn a_repaint_is_redone_if_the_switch_goes_there_and_back() {
    let mut sim = memory_lcd();
    let pattern = settled(&mut sim);
    for wait in [100, 1000, 3000] {
        for on in [0, 1, 0, 1] {
            sim.set("test_pattern", on).unwrap();
            sim.run(wait);
        }
        assert!(settled(&mut sim) == pattern);
    }
    assert_clean(&mut sim);
}

#[test]
fn a_repaint_does_not_wait_for_refresh() {
    for (field, value) in [("low_power", 1), ("refresh_lines", 0)] {
        let mut sim = memory_lcd();
        let pattern = settled(&mut sim);
        sim.set(field, value).unwrap();
        let blank = RgbImage::from_pixel(32, 24, WHITE.into());
        let frame = sim.design().traits.frame.clocks(sim.design().clock);
        for (on, expected) in [(0, &blank), (1, &pattern)] {
            sim.set("test_pattern", on).unwrap();
            sim.run(3 * frame);
            assert!(sim.picture() == *expected);
        }
        assert_clean(&mut sim);
    }
}

#[test]
fn a_repaint_ends() {
    let mut sim = memory_lcd();
    let frame = sim.design().traits.frame.clocks(sim.design().clock);
    for on in [0, 1] {
        sim.set("test_pattern", on).unwrap();
        sim.run(frame / 4);
        assert_eq!(sim.get("busy"), Ok(1));
        sim.run(8 * frame);
        assert_eq!(sim.get("busy"), Ok(0));
    }
}
