//! Stock STN modules, and every format on every interface.

use image::RgbImage;
use rowscan::bench::picture::sample;
use rowscan::design::pixels::Format;

use crate::probe::*;
use crate::sim::{self, assert_clean};

pub const INTERFACES: [&str; 6] = [
    "electrodes",
    "shift-register",
    "stn-4bit",
    "stn-8bit",
    "stn-4bit-dual",
    "stn-8bit-dual",
];

/// The data that CL2 takes for each line of a frame, which begins with the line that FLM follows.
fn shifted(probe: &mut Probe, lines: usize) -> Vec<Vec<u32>> {
    let (mut all, mut line) = (Vec::new(), Vec::new());
    for two in probe.record(2).windows(2) {
        let (was, is) = (&two[0].1, &two[1].1);
        if was[CL2] > is[CL2] {
            line.push(was[DATA]);
        }
        if was[CL1] > is[CL1] {
            all.push((was[FLM], std::mem::take(&mut line)));
        }
    }
    let frame = all.into_iter().skip(1).skip_while(|line| line.0 == 0);
    frame.take(lines).map(|line| line.1).collect()
}

#[test]
fn dots_reach_the_data_pins_in_the_modules_order() {
    let text =
        |panel: &str, format| design("12 MHz", panel, "frame_rate = '5 kHz'", format, "bits = 1");
    let diagonal = |x, y| u32::from(x == y);
    let mut probe = Probe::showing(&text(&glass("stn-4bit", 8, 2), "mono"), diagonal);
    assert_eq!(shifted(&mut probe, 2), [[8, 0], [4, 0]]);
    let positive = glass("stn-4bit", 8, 2) + "\nglass = 'positive'";
    let mut probe = Probe::showing(&text(&positive, "mono"), diagonal);
    assert_eq!(shifted(&mut probe, 2), [[7, 15], [11, 15]]);
    assert_picture(&mut probe.sim, 0, |x, y| [diagonal(x, y) as u8 * 255; 3]);
    let mut probe = Probe::showing(&text(&glass("stn-4bit-dual", 8, 4), "mono"), diagonal);
    assert_eq!(shifted(&mut probe, 2), [[0x28, 0], [0x14, 0]]);
    let red_then_blue = |_, y| if y == 0 { 0xe0 } else { 0x03 };
    let mut probe = Probe::showing(&text(&glass("stn-8bit", 8, 2), "rgb332"), red_then_blue);
    assert_eq!(
        shifted(&mut probe, 2),
        [[0x92, 0x49, 0x24], [0x24, 0x92, 0x49]]
    );
}

#[test]
fn every_format_shows_within_a_level_on_every_interface() {
    for interface in INTERFACES {
        for (name, format) in Format::ALL {
            let panel = glass(interface, 16, 4);
            let text = design("6 MHz", &panel, "frame_rate = '600 Hz'", name, "");
            let mut sim = sim::simulate(&text);
            let layout = format.layout();
            draw(&mut sim, |x, y| noise(x, y) >> (32 - layout.bits()));
            sim.settle().unwrap();
            let in_colour = sim.design().traits.layout.channels().len() == 3;
            assert_picture(&mut sim, 17, |x, y| {
                let mut rest = u64::from(noise(x, y));
                let levels = layout.channels().iter().map(|&bits| {
                    rest = (rest & 0xffff_ffff) << bits;
                    (rest >> 32) * 255 / ((1 << bits) - 1)
                });
                match levels.collect::<Vec<_>>()[..] {
                    [r, g, b] if in_colour => [r, g, b].map(|level| level as u8),
                    // The converter drops the low bits of each channel, and then of their mix.
                    [r, g, b] => [(((r >> 4) + 2 * (g >> 4) + (b >> 4)) / 4 * 17) as u8; 3],
                    ref grey => [grey[0] as u8; 3],
                }
            });
            assert_clean(&mut sim);
        }
    }
}

#[test]
fn the_row_driver_is_emptied_and_scanning_before_the_display_goes_on() {
    let timing = "frame_rate = '1 kHz'\npower_up = '4.5 ms'";
    let mut probe = Probe::showing(
        &design("1 MHz", &glass("stn-4bit", 8, 4), timing, "mono", ""),
        |_, _| 1,
    );
    let wave = probe.take();
    let falls = wave.windows(2).filter(|two| two[0].1[CL1] > two[1].1[CL1]);
    let mark = |two: &[(u64, Vec<u32>)]| {
        ['.', 'F', 'o', 'O'][(two[0].1[FLM] + 2 * two[1].1[DISP]) as usize]
    };
    let lines: String = falls.map(mark).collect();
    assert!(lines.starts_with(".....F...F...F...F...OoooO"), "{lines}");
}

/// The picture as the host sent it, read back over the bus.
fn stored(sim: &mut rowscan::Simulation) -> RgbImage {
    let (width, height) = sim.design().size();
    let line = |y| sim.read(sim.row_address(y), width as usize / 2).unwrap();
    let lines: Vec<_> = (0..height).map(line).collect();
    RgbImage::from_fn(width, height, |x, y| {
        [(lines[y as usize][x as usize / 2] >> (x % 2 * 4) & 15) * 17; 3].into()
    })
}

#[test]
fn the_qvga_example_shows_a_picture_exactly() {
    let mut sim = sim::simulate(&sim::example("qvga_stn"));
    sim.show(&sample(320, 240, false)).unwrap();
    sim.settle().unwrap();
    let sent = stored(&mut sim);
    assert!(sent.pixels().any(|pixel| pixel[0] == 119));
    assert_picture(&mut sim, 0, |x, y| sent.get_pixel(x, y).0);
    assert_clean(&mut sim);
}

#[test]
fn text_looks_the_same_on_every_interface() {
    let pictures = INTERFACES.map(|interface| {
        let panel = glass(interface, 32, 16) + "\ncolour = false";
        let text = design("2 MHz", &panel, "frame_rate = '200 Hz'", "mono", "");
        let mut sim = sim::simulate(&(text.replace("pixels.format = 'mono'", "") + "[text]"));
        sim.print("Ag#7").unwrap();
        sim.settle().unwrap();
        assert_clean(&mut sim);
        sim.picture()
    });
    let ink = pictures[0].pixels().filter(|pixel| pixel[0] == 255).count();
    assert!((40..256).contains(&ink), "{ink}");
    assert!(pictures.iter().all(|picture| *picture == pictures[0]));
}

#[test]
fn a_flat_grey_is_as_bright_in_every_line_however_slow_the_shift_clock() {
    for nanoseconds in [100, 600, 800, 1000, 1200] {
        let limits = ["high", "low"].map(|half| format!("cl2_{half} = '{nanoseconds} ns'\n"));
        let timing = limits.concat() + "frame_rate = '2 kHz'";
        let text = design("10 MHz", &glass("stn-4bit", 60, 2), &timing, "grey4", "");
        let mut probe = Probe::new(&text);
        for level in [1, 4, 11] {
            draw(&mut probe.sim, |_, _| level);
            probe.sim.settle().unwrap();
            let dots = |line: &Vec<u32>| line.iter().map(|word| word.count_ones()).sum();
            let lines: Vec<u32> = shifted(&mut probe, 2).iter().map(dots).collect();
            assert_eq!(lines, [4 * level; 2], "{nanoseconds} ns");
        }
    }
}
