//! The fast erase of a bitmap.

use crate::kit::*;

#[test]
fn the_memory_starts_white() {
    for text in both("") {
        let mut sim = simulate(&text);
        sim.settle().unwrap();
        assert!(sim.picture().iter().all(|&level| level == 255));
        assert_glass_is_memory(&mut sim);
    }
}

#[test]
fn any_fill_value_reaches_every_pixel() {
    for text in both(&ratio(0, 3)) {
        let (mut sim, mut random) = (simulate(&text), fastrand::Rng::with_seed(6));
        for fill in [0, 0xffff, 0x8001, 0x35ca] {
            scribble(&mut sim, &mut random);
            sim.run(random.u64(..20_000));
            sim.set("fill", fill).unwrap();
            sim.settle().unwrap();
            for (x, y, pixel) in sim.picture().enumerate_pixels() {
                let white = (fill >> (x % 16)) & 1;
                assert_eq!(u32::from(pixel[0]), white * 255, "{fill:#x} at {x}, {y}");
            }
        }
        assert_clean(&mut sim);
    }
}

#[test]
fn an_erase_at_any_clock_moves_neither_refresh_nor_the_links_timing() {
    for text in both(&ratio(4, 0)) {
        let (mut erased, mut calm) = (simulate(&text), simulate(&text));
        for delay in 0..250 {
            erased.run(400 + delay);
            erased.set("fill", delay as u32).unwrap();
        }
        calm.run(erased.clocks() - calm.clocks());
        assert!(arrivals(&mut calm, 0).len() > 500);
        assert_eq!(arrivals(&mut erased, 0), arrivals(&mut calm, 0));
        assert_clean(&mut erased);
    }
}

#[test]
fn an_erase_takes_about_a_clock_a_word_and_a_write_waits_for_it() {
    let mut sim = simulate(&example("sharp_wb"));
    next_lines(&mut sim, 1);
    sim.set("fill", 0).unwrap();
    let from = sim.clocks();
    assert_eq!(sim.get("erasing").unwrap(), 1);
    touch(&mut sim, 239);
    let (took, words) = (sim.clocks() - from, 240 * 25);
    assert!((words..words * 11 / 10).contains(&took), "{took}");
    assert_eq!(sim.get("erasing").unwrap(), 0);
    assert_eq!(sim.read(sim.row_address(239), 2).unwrap(), [0x5a, 0]);
}
