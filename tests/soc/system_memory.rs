//! `memory.kind = "system"`.

use image::{Rgb, RgbImage};
use rowscan::Simulation;
use rowscan::bench::pack_picture;

use crate::cli::{Desk, assert_mentions};
use crate::kit::*;
use crate::sim;

const HOSTS: [&str; 4] = [
    "bus = 'wishbone'",
    "bus = 'wishbone', clock = '5 MHz'",
    "bus = 'axi-lite'",
    "bus = 'axi-lite', clock = '31 MHz'",
];
const WALL: &str =
    "panel = { kind = 'hub75', width = 16, height = 16, scan = 8, frame_rate = '2 kHz' }
    grey.bits = 2";

/// A core that shows a picture.
fn showing(panel: &str, host: &str, keys: &str) -> (Simulation, RgbImage) {
    let mut sim = core(
        panel,
        &format!("host = {{ {host} }}; memory.kind = 'system'; {keys}"),
    );
    let picture = noise(&sim, 1);
    sim.show(&picture).unwrap();
    sim.settle().unwrap();
    (sim, picture)
}

/// Puts a picture at a byte address of the host's memory, and tells the core nothing.
fn store(sim: &mut Simulation, address: u32, picture: &RgbImage) {
    let design = sim.design().clone();
    let rows = pack_picture(design.bitmap().unwrap(), design.traits.layout, picture);
    for (y, row) in (0..).zip(rows) {
        (sim.bench.memory().unwrap()).write(address + y * design.memory.stride(), &row);
    }
}

fn faults(sim: &mut Simulation) -> [u32; 2] {
    ["underrun", "bus_error"].map(|field| sim.get(field).unwrap())
}

#[test]
fn any_format_comes_from_any_word_address() {
    let formats = ["mono", "grey4", "rgb332", "index2", "rgb565", "rgb888"];
    for (k, format) in formats.into_iter().enumerate() {
        for host in &HOSTS[k % 2 * 2..][..2] {
            let palette = if format == "index2" {
                "pixels.palette = ['#000', '#fff']"
            } else {
                ""
            };
            let (mut sim, first) = showing(
                MONITOR,
                host,
                &format!("pixels.format = '{format}'; {palette}"),
            );
            assert_shows(&mut sim, &first);
            let (address, second) = (0x1_0ff4 + 4 * k as u32, noise(&sim, 2));
            store(&mut sim, address, &second);
            sim.set("framebuffer", address).unwrap();
            assert_shows(&mut sim, &second);
            assert_eq!(faults(&mut sim), [0, 0], "{format} {host}");
        }
    }
}

#[test]
fn each_row_is_read_once_a_frame_however_often_it_is_shown() {
    let (mut sim, _) = showing(
        MONITOR,
        HOSTS[0],
        "pixels = { format = 'rgb565', scale = 2 }",
    );
    next_frame(&mut sim);
    let before = sim.bench.memory().unwrap().reads;
    sim.run(10 * sim.design().traits.frame.clocks(sim.design().clock));
    assert_eq!(sim.bench.memory().unwrap().reads - before, 10 * 6 * 18);
    let printed = sim
        .design()
        .facts()
        .into_iter()
        .find(|fact| fact.name == "bandwidth");
    // 432 bytes in each frame of 490 us.
    assert_mentions(&printed.unwrap().value, &["881.6 kB/s"]);
}

#[test]
fn no_frame_mixes_two_addresses() {
    for (panel, host) in [(MONITOR, HOSTS[1]), (MONITOR, HOSTS[2]), (WALL, HOSTS[3])] {
        let (mut sim, first) = showing(panel, host, "pixels.format = 'rgb565'");
        let pictures = [first, noise(&sim, 2)];
        store(&mut sim, 0x8000, &pictures[1]);
        let frame = sim.design().traits.frame.clocks(sim.design().clock);
        for turn in 1..24 {
            next_frame(&mut sim);
            sim.run(frame * turn / 24);
            let page = turn as usize % 2;
            sim.set("framebuffer", 0x8000 * page as u32).unwrap();
            while sim.get("flip_pending").unwrap() == 1 {}
            // The page before is free, so nothing that is drawn on it may show.
            let other = 0x8000 * (1 - page as u32);
            store(
                &mut sim,
                other,
                &RgbImage::from_pixel(1, 1, Rgb([255, 0, 0])),
            );
            for _ in 0..3 {
                next_frame(&mut sim);
                assert!(
                    panel == WALL || pictures.contains(&sim.picture()),
                    "turn {turn}"
                );
            }
            assert_shows(&mut sim, &pictures[page]);
            store(&mut sim, other, &pictures[1 - page]);
        }
    }
}

#[test]
fn the_printed_stall_is_survived_and_a_longer_one_is_over_by_the_next_frame() {
    let cases = HOSTS.map(|host| (host, "")).into_iter();
    for (host, keys) in cases.chain([(HOSTS[3], "memory.stall = '100 us'")]) {
        let (mut sim, picture) =
            showing(MONITOR, host, &format!("pixels.format = 'rgb565'; {keys}"));
        let system = sim.design().system.clone().unwrap();
        assert!(keys.is_empty() || system.stall.0 > 100e-6);
        let stall = |sim: &mut Simulation, delay, clocks| {
            next_frame(sim);
            sim.run(delay);
            sim.bench.memory().unwrap().stall = clocks;
            let frames = [(); 3].map(|()| {
                next_frame(sim);
                sim.picture()
            });
            assert_eq!(frames[2], picture);
            let mut lines = frames
                .iter()
                .flat_map(|frame| frame.rows().zip(picture.rows()));
            let is_blank = |row: image::buffer::Pixels<_>| {
                row.clone().all(|pixel: &Rgb<u8>| pixel.0 == [0; 3])
            };
            assert!(lines.all(|(shown, sent)| is_blank(shown.clone()) || shown.eq(sent)));
            frames.iter().any(|frame| *frame != picture)
        };
        let delays = (0..5880).step_by(331);
        let limit = system.stall_clocks();
        assert!(
            !delays.clone().any(|delay| stall(&mut sim, delay, limit)),
            "{host}"
        );
        assert_eq!(faults(&mut sim), [0, 0]);
        let longer = limit + limit / 8 + 60;
        assert!(
            delays.clone().any(|delay| stall(&mut sim, delay, longer)),
            "{host}"
        );
        assert_eq!(faults(&mut sim), [1, 0]);
        sim::assert_clean(&mut sim);
    }
}

#[test]
fn a_bus_that_hangs_or_is_reset_harms_no_panel_and_the_picture_returns() {
    for (panel, blank) in [(MONITOR, 0), (SHARP, 255), (WALL, 0)] {
        for host in HOSTS {
            let (mut sim, picture) = showing(panel, host, "");
            sim.bench.memory().unwrap().stall = u64::MAX;
            sim.settle().unwrap();
            assert!(
                sim.picture().pixels().all(|pixel| pixel.0 == [blank; 3]),
                "{panel} {host}"
            );
            assert_eq!(faults(&mut sim), [1, 0]);
            sim.bench.memory().unwrap().stall = 0;
            for wait in 0..40 {
                sim.run(wait * 7);
                sim.bench.set_host_reset(true);
                sim.bench.tick();
                sim.bench.set_host_reset(false);
            }
            assert_shows(&mut sim, &picture);
        }
    }
}

#[test]
fn an_error_blanks_only_its_own_line() {
    for (panel, host) in [MONITOR, SHARP]
        .into_iter()
        .flat_map(|panel| HOSTS.map(|host| (panel, host)))
    {
        // With no refresh, only the core's own retry can mend the line.
        let keys = if panel == SHARP {
            "scan.refresh_lines = 0"
        } else {
            "pixels.format = 'rgb332'"
        };
        let (mut sim, picture) = showing(panel, host, keys);
        let word = 5 * sim.design().memory.stride() + 4;
        sim.bench.memory().unwrap().faulty = word..word + 4;
        sim.set("framebuffer", 0).unwrap();
        sim.run(4 * sim.design().traits.frame.clocks(sim.design().clock));
        assert_eq!(differing(&sim.picture(), &picture), [5], "{panel} {host}");
        assert_eq!(faults(&mut sim), [0, 1]);
        sim.bench.memory().unwrap().faulty = 0..0;
        sim.run(4 * sim.design().traits.frame.clocks(sim.design().clock));
        sim.set("bus_error", 1).unwrap();
        assert_shows(&mut sim, &picture);
        assert_eq!(faults(&mut sim), [0, 0]);
    }
}

#[test]
fn a_panel_that_keeps_its_image_gets_just_the_lines_that_the_host_names() {
    for host in HOSTS {
        let (mut sim, first) = showing(SHARP, host, "scan.refresh_lines = 0");
        let second = noise(&sim, 2);
        store(&mut sim, 0, &second);
        // The last two run past the picture's end, and lie beyond it.
        for (row, more) in [(2u32, 0u32), (7, 3), (18, 60_000), (0x103, 2)] {
            sim.write(0xa4, &(row | more << 16).to_le_bytes()).unwrap();
        }
        assert_eq!(sim.get("busy").unwrap(), 1);
        while sim.get("busy").unwrap() == 1 {}
        assert_eq!(differing(&sim.picture(), &first), [2, 7, 8, 9, 10, 18, 19]);
        sim.set("framebuffer", 0).unwrap();
        while sim.get("busy").unwrap() == 1 {}
        assert_eq!(sim.picture(), second);
        sim::assert_clean(&mut sim);
    }
}

#[test]
fn what_cannot_work_is_refused_with_advice() {
    let system = |panel, keys: &str| file(panel, &format!("memory.kind = 'system'; {keys}"));
    let wishbone = |panel, keys| system(panel, &format!("host.bus = 'wishbone'; {keys}"));
    for (design, said) in [
        (system(SHARP, "host.bus = 'spi'"), "over `spi`"),
        (
            wishbone(SHARP, "text.cell = '5x8'"),
            "its cells stay in the core",
        ),
        (
            wishbone(MONITOR, "pixels.buffers = 2"),
            "`framebuffer` register",
        ),
        (
            wishbone(SHARP, "pixels.mirror = true"),
            "turn it in software",
        ),
        (wishbone(SHARP, "memory.packed = true"), "packed"),
        (
            wishbone(SHARP, "board = 'icebreaker'"),
            "put the core in a SoC",
        ),
        (
            wishbone("panel.model = 'LS013B7DH03'", "host.clock = '2 kHz'"),
            "set `host.clock`",
        ),
        (wishbone(SHARP, "memory.stall = '1 s'"), "at most 1 ms"),
        (
            wishbone(
                "panel = { kind = 'passive', interface = 'stn-4bit', width = 16, height = 16 }",
                "",
            ),
            "fixed times",
        ),
        (
            file(SHARP, "host.bus = 'wishbone'; memory.stall = '1 us'"),
            "stall",
        ),
    ] {
        assert_mentions(&sim::refusal(&design), &[said]);
    }
    let slow = sim::refusal(&wishbone(
        MONITOR,
        "pixels.format = 'rgb888'; host.clock = '1 MHz'",
    ));
    let least = slow.split_once("at least ").unwrap().1.trim();
    let host = format!("bus = 'wishbone', clock = '{least}'");
    let (mut sim, picture) = showing(MONITOR, &host, "pixels.format = 'rgb888'");
    assert_shows(&mut sim, &picture);
    let long = sim::refusal(&wishbone(MONITOR, "memory.stall = '900 us'"));
    let most = long
        .split_once("use ")
        .unwrap()
        .1
        .split(", or less")
        .next()
        .unwrap();
    sim::design(&wishbone(MONITOR, &format!("memory.{most}")));
}

#[test]
fn a_bus_that_slows_the_frame_is_warned_of() {
    let warnings = |clock: &str| {
        let keys =
            format!("memory.kind = 'system'; host = {{ bus = 'wishbone', clock = '{clock}' }}");
        sim::controller(&file("panel.model = 'HUB75-64x32'", &keys)).warnings()
    };
    assert_mentions(
        &warnings("100 kHz")[0].to_string(),
        &["to each frame", "raise `host.clock`"],
    );
    assert!(warnings("12 MHz").is_empty());
}

#[test]
fn the_desktop_example_shows_a_picture_from_its_pins() {
    let desk = Desk::new();
    desk.write("desktop.toml", sim::example("desktop"));
    let picture = RgbImage::from_fn(800, 600, |x, y| {
        Rgb([x / 7, y / 5, x ^ y].map(|it| (it % 2 * 255) as u8))
    });
    picture.save(desk.path("sent.png")).unwrap();
    desk.ok("sim desktop.toml --image sent.png");
    assert!(desk.picture("out/panel.png") == picture);
    assert_mentions(
        &desk.ok("check desktop.toml"),
        &["57.9 MB/s", "longest stall  19.9 us"],
    );
}
