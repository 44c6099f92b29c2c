//! Text on an LED panel.

use crate::sim::{assert_clean, simulate};
use crate::tiny;

#[test]
fn text_is_shown_from_memory_and_from_a_terminal() {
    for keys in [
        "text.cell = '5x8'",
        "text.cell = '5x8'; grey.bits = 1; panel.frame_rate = 10000",
        "host.bus = 'stream'; host.protocol = 'terminal'; pixels.test_pattern = true",
    ] {
        let mut sim = simulate(&tiny(&format!("{keys}; panel.width = 32")));
        sim.print("LED\nwall").unwrap();
        sim.settle().unwrap();
        // A terminal's cursor may follow the text.
        let screen = sim.screen().lines().join("/");
        assert_eq!(screen.trim_end_matches('_'), "LED/wall", "{keys}");
        assert_clean(&mut sim);
    }
}
