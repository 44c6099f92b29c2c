//! The `irq` port.

use rowscan::Simulation;

use crate::kit::*;
use crate::sim::{assert_clean, controller};

fn with_irq(panel: &str) -> Simulation {
    core(panel, &format!("{WISHBONE}\ninterrupt = true"))
}

fn await_irq(sim: &mut Simulation) {
    sim.bench.wait(sim.bench.pin("irq"), 1, 2_000_000).unwrap();
    // A memory LCD's driver is done with a line while its last dummy bit is still on the pins.
    sim.run(32);
}

#[test]
fn it_leaves_nothing_when_off() {
    let off = controller(&file(NARROW, &format!("{WISHBONE}\ninterrupt = false")));
    assert!(!off.verilog().contains("irq"));
    assert!(off.registers().iter().all(|r| !r.name.starts_with("irq")));
}

#[test]
fn an_event_is_kept_until_cleared_and_interrupts_only_when_enabled() {
    let mut sim = with_irq(WIDE);
    assert_eq!(sim.get("erase_done"), Ok(0), "reset's erase is no event");
    sim.set("fill", 5).unwrap();
    assert_eq!(sim.get("erase_done"), Ok(0));
    start(&mut sim);
    assert_eq!((sim.get("erase_done"), sim.get("idle")), (Ok(1), Ok(1)));
    assert_eq!(level(&mut sim, "irq"), 0);
    sim.set("on_erase_done", 1).unwrap();
    assert_eq!(level(&mut sim, "irq"), 1);
    sim.set("idle", 1).unwrap();
    assert_eq!((sim.get("erase_done"), sim.get("idle")), (Ok(1), Ok(0)));
    sim.set("erase_done", 1).unwrap();
    assert_eq!(level(&mut sim, "irq"), 0);
    assert_clean(&mut sim);
}

#[test]
fn an_event_shows_in_no_other_register() {
    let mut sim = with_irq(WIDE);
    sim.set("fill", 5).unwrap();
    sim.settle().unwrap();
    for event in ["frame_done", "erase_done", "idle"] {
        assert_eq!(sim.get(event), Ok(1), "{event}");
        assert_eq!(sim.get(&format!("on_{event}")), Ok(0), "{event}");
    }
}

#[test]
fn frame_done_comes_once_a_frame() {
    let mut sim = with_irq(WIDE);
    sim.settle().unwrap();
    sim.set("on_frame_done", 1).unwrap();
    let frames = [(); 4].map(|()| {
        sim.set("frame_done", 1).unwrap();
        await_irq(&mut sim);
        sim.bench.panel().frames()
    });
    assert_eq!(frames, [0, 1, 2, 3].map(|k| frames[0] + k));
}

#[test]
fn idle_comes_when_a_change_is_on_the_glass() {
    let mut sim = with_irq(NARROW);
    sim.settle().unwrap();
    sim.set("on_idle", 1).unwrap();
    sim.set("idle", 1).unwrap();
    sim.write(sim.row_address(4), &[0]).unwrap();
    assert_eq!(sim.picture().get_pixel(0, 4).0, [255; 3]);
    await_irq(&mut sim);
    assert_eq!(sim.picture().get_pixel(0, 4).0, [0; 3]);

    sim.set("idle", 1).unwrap();
    sim.set("fill", 0).unwrap();
    await_irq(&mut sim);
    assert!(sim.picture().pixels().all(|pixel| pixel.0 == [0; 3]));
}

#[test]
fn reset_takes_the_interrupt_away_and_none_follows() {
    let mut sim = with_irq(WIDE);
    sim.set("on_frame_done", 1).unwrap();
    await_irq(&mut sim);
    sim.reset();
    for _ in 0..1000 {
        assert_eq!(level(&mut sim, "irq"), 0);
        sim.run(1);
    }
}
