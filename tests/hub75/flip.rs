//! Double buffering.

use fastrand::Rng;
use rowscan::Simulation;

use crate::sim::{assert_clean, controller, refusal, simulate};
use crate::{hub75, monitor, shown, tiny, write_noise, write_pixels};

const ERASE: u32 = 0x0c;

fn double(keys: &str) -> Simulation {
    simulate(&tiny(&format!("pixels.buffers = 2; {keys}")))
}

fn settled(sim: &mut Simulation) -> Vec<u32> {
    sim.settle().unwrap();
    shown(sim)
}

fn status(sim: &mut Simulation) -> [u32; 2] {
    ["flip_pending", "page"].map(|field| sim.get(field).unwrap())
}

#[test]
fn a_flip_shows_the_hosts_page_and_gives_it_the_other() {
    let mut sim = double("");
    let mut on_show = write_noise(&mut sim, 0);
    assert_eq!(settled(&mut sim), on_show);
    assert_eq!(status(&mut sim), [0, 0]);
    let mut drawn = on_show.clone();
    for flips in 1..5 {
        sim.set("flip", 1).unwrap();
        assert_eq!(status(&mut sim), [1, flips % 2]);
        let hidden = if flips == 1 { 0 } else { on_show[1] };
        on_show = drawn;
        assert_eq!(settled(&mut sim), on_show);
        assert_eq!(status(&mut sim), [0, flips % 2]);
        assert_eq!(
            sim.read(sim.row_address(0) + 4, 4).unwrap(),
            hidden.to_le_bytes()
        );
        drawn = write_noise(&mut sim, flips.into());
        assert_eq!(settled(&mut sim), on_show);
    }
    assert_clean(&mut sim);
}

#[test]
fn no_frame_mixes_pictures_even_if_the_host_never_polls() {
    let mut random = Rng::with_seed(5);
    let mut sim = double("");
    let frame = hub75(sim.design()).timing.frame_clocks();
    sim.set("flip", 1).unwrap();
    let mut seen = Vec::new();
    for picture in 1..40 {
        for erases in [random.bool(), false] {
            match erases {
                true => sim.write(ERASE, &[0xff; 4]).unwrap(),
                false => write_pixels(&mut sim, &[picture; 80]),
            }
        }
        for wait in [random.u64(..frame), 0] {
            let pixels = shown(&mut sim);
            assert_eq!(pixels, [pixels[0]; 80]);
            seen.push(pixels[0]);
            sim.run(wait);
        }
        sim.set("flip", 1).unwrap();
    }
    seen.dedup();
    assert!(seen.is_sorted() && seen.len() > 30, "{seen:?}");
    assert_clean(&mut sim);
}

#[test]
fn a_second_flip_is_ignored_while_one_is_pending() {
    let mut sim = double("");
    sim.settle().unwrap();
    sim.set("flip", 1).unwrap();
    sim.set("flip", 1).unwrap();
    sim.settle().unwrap();
    assert_eq!(status(&mut sim), [0, 1]);
}

#[test]
fn a_flip_waits_for_an_erase_at_any_point_of_the_frame() {
    let mut sim = double("panel.width = 16; grey.bits = 2; panel.frame_rate = 10000");
    let frame = hub75(sim.design()).timing.frame_clocks();
    sim.set("flip", 1).unwrap();
    for (k, delay) in (0..frame).step_by(97).enumerate() {
        sim.settle().unwrap();
        sim.run(delay);
        let fill: u32 = [0xff0000, 0x00ff00, 0x0000ff][k % 3];
        let before = shown(&mut sim)[0];
        sim.write(ERASE, &fill.to_le_bytes()).unwrap();
        sim.set("flip", 1).unwrap();
        for _ in 0..4 {
            sim.run(frame);
            let pixels = shown(&mut sim);
            assert!(pixels == [before; 256] || pixels == [fill; 256]);
        }
        assert_eq!(shown(&mut sim), [fill; 256]);
    }
    assert_clean(&mut sim);
}

#[test]
fn a_link_that_cannot_wait_writes_the_new_page_at_once() {
    let mut sim = double("host.bus = 'spi'; panel.frame_rate = 200");
    sim.settle().unwrap();
    sim.set("flip", 1).unwrap();
    let pixels = write_noise(&mut sim, 6);
    assert_eq!(status(&mut sim), [1, 1]);
    assert_eq!(settled(&mut sim), [0; 80]);
    sim.set("flip", 1).unwrap();
    assert_eq!(settled(&mut sim), pixels);
    assert_clean(&mut sim);
}

#[test]
fn a_blanked_panel_still_flips() {
    let mut sim = double("");
    sim.set("display_on", 0).unwrap();
    sim.set("flip", 1).unwrap();
    sim.settle().unwrap();
    assert_eq!(status(&mut sim), [0, 1]);
}

#[test]
fn one_buffer_leaves_no_trace_and_a_panel_without_frames_is_refused() {
    assert!(!controller(&tiny("")).verilog().contains("PageFlip"));
    let text = "name = 'a'\nclock = '12 MHz'\npanel.model = 'LS013B7DH03'\nhost.bus = 'native'";
    assert!(refusal(&format!("{text}\npixels.buffers = 2")).contains("buffers = 1"));
}

#[test]
fn a_monitor_flips_too() {
    let mut sim = simulate(&monitor("pixels.format = 'mono'; pixels.buffers = 2"));
    let mut on_show = vec![0; 32 * 16];
    for seed in 0..3 {
        sim.set("flip", 1).unwrap();
        let drawn = write_noise(&mut sim, seed);
        assert_eq!(settled(&mut sim), on_show);
        on_show = drawn.iter().map(|pixel| pixel * 0xffffff).collect();
    }
    assert_clean(&mut sim);
}
