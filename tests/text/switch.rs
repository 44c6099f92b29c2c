//! The double-height switch of JP4010387B2, as a pin.

use image::RgbImage;
use rowscan::Simulation;

use crate::sim::{assert_clean, controller, refusal, simulate};
use crate::{lint, tiny};

const TEXT: &str = "text = { cell = '5x8', columns = 4, rows = 3, scale = 1, double_height = 'pin', tall_row = 1 }";
const TERMINAL: &str = "host = { bus = 'stream', protocol = 'terminal', cursor = 'none' }";

fn with_switch(sim: &mut Simulation, level: u32) -> RgbImage {
    sim.bench.set(sim.bench.pin("double_height"), level);
    sim.settle().unwrap();
    sim.picture()
}

/// `plain`, with each line of `row` shown twice.
fn doubled(sim: &Simulation, plain: &RgbImage, row: u32) -> RgbImage {
    let top = sim.design().text().unwrap().origin.1 + 8 * row;
    let tall = RgbImage::from_fn(plain.width(), plain.height(), |x, y| {
        let inside = (top..top + 16).contains(&y);
        *plain.get_pixel(x, if inside { top + (y - top) / 2 } else { y })
    });
    assert!(tall != *plain);
    tall
}

fn vga(host: &str) -> String {
    tiny(24, 26, TEXT).replace("host.bus = \"native\"", host)
}

#[test]
fn the_pin_doubles_a_terminals_row_on_framed_and_addressed_panels() {
    let other = |keys: &str| format!("name = 'tiny'\n{keys}\n{TEXT}\n{TERMINAL}");
    let designs = [
        vga(TERMINAL),
        vga(&TERMINAL.replace('}', ", escapes = 'basic' }")),
        other(
            "clock = '1 MHz'\npanel = { kind = 'character', columns = 4, rows = 3, frame_rate = '200 Hz' }",
        ),
        other("clock = '1 MHz'\npanel = { model = 'LS027B7DH01', width = 32, height = 28 }"),
        other(
            "clock = '1 MHz'\npanel = { kind = 'storage', width = 24, height = 28 }
            write = { frequency = '20 kHz', erase_frequency = '2 kHz' }",
        ),
    ];
    for design in designs {
        let mut sim = simulate(&design);
        // The screen scrolls, and the tall row is still the screen's second.
        sim.send(b"gone\r\ntop\r\nJog\r\nend").unwrap();
        let plain = with_switch(&mut sim, 0);
        assert!(
            with_switch(&mut sim, 1) == doubled(&sim, &plain, 1),
            "{design}"
        );
        assert!(with_switch(&mut sim, 0) == plain, "{design}");

        // A switch bounces, and both rows are written while one is hidden.
        for bounce in 0..9 {
            sim.bench
                .set(sim.bench.pin("double_height"), 1 - bounce % 2);
            sim.run(1 << bounce);
        }
        sim.send(b"\x1b[2HBy\r\nnew").unwrap();
        let tall = with_switch(&mut sim, 1);
        let changed = with_switch(&mut sim, 0);
        assert!(
            changed != plain && tall == doubled(&sim, &changed, 1),
            "{design}"
        );
        assert_clean(&mut sim);
    }
}

#[test]
fn with_registers_the_pin_or_the_bit_doubles_the_row_that_the_register_names() {
    let mut sim = simulate(&tiny(24, 26, TEXT));
    sim.print("top\nJog\nend").unwrap();
    let plain = with_switch(&mut sim, 0);
    assert_eq!(sim.get("tall_row"), Ok(1));
    assert!(with_switch(&mut sim, 1) == doubled(&sim, &plain, 1));
    sim.set("tall_row", 0).unwrap();
    assert!(with_switch(&mut sim, 1) == doubled(&sim, &plain, 0));
    sim.set("double_height", 1).unwrap();
    assert!(with_switch(&mut sim, 0) == doubled(&sim, &plain, 0));
    assert_clean(&mut sim);
}

#[test]
fn only_a_design_that_asks_has_the_pin_and_it_is_synchronised() {
    let core = controller(&vga(TERMINAL));
    let pin = core
        .core_ports()
        .iter()
        .find(|port| port.name == "double_height");
    assert!(pin.unwrap().role.asynchronous && core.verilog().contains("Synchroniser"));
    lint::assert_lint_free(&core.verilog());
    let core = controller(&vga(TERMINAL).replace("'pin', tall_row = 1", "'host'"));
    assert!(core.ports().iter().all(|port| port.name != "double_height"));
    assert!(!core.verilog().contains("Synchroniser"));
}

#[test]
fn a_switch_that_could_do_nothing_is_refused() {
    for (old, new, reason) in [
        ("tall_row = 1", "tall_row = 2", "use 0 to 1"),
        ("rows = 3", "rows = 1", "needs a row below it"),
        ("'pin'", "'host'", "there is no pin"),
    ] {
        let refusal = refusal(&vga(TERMINAL).replace(old, new));
        assert!(refusal.contains(reason), "{refusal}");
    }
}
