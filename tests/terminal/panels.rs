//! The same terminal on other kinds of panel.

use crate::differential::Writer;
use crate::rig::Rig;
use crate::speed::{clocks_for, settings};
use crate::{lint, sim};

const SHARP: &str = "clock = \"4 MHz\"\npanel.model = \"LS013B7DH03\"\ntext.cell = \"9x12\"";
const HUB75: &str = "clock = \"24 MHz\"\npanel.model = \"HUB75-64x32\"\ntext.cell = \"5x8\"";

fn design(panel: &str, escapes: &str) -> String {
    format!(
        "name = \"other\"\n{panel}\n[host]\nbus = \"stream\"\nprotocol = \"terminal\"\n\
         cursor = \"block\"\nescapes = \"{escapes}\""
    )
}

fn matches_the_reference(panel: &str, rounds: u32) {
    for escapes in ["basic", "vt100", "xterm"] {
        let design = design(panel, escapes);
        lint::assert_lint_free(&sim::controller(&design).verilog());
        Writer::new(11, escapes).run(&mut Rig::new(&design), rounds, 12);
    }
}

#[test]
fn on_a_sharp_panel() {
    matches_the_reference(SHARP, 60);
}

#[test]
fn on_a_hub75_panel() {
    matches_the_reference(HUB75, 10);
}

#[test]
fn scrolling_takes_no_longer_than_check_says() {
    for panel in [SHARP, HUB75] {
        let mut rig = Rig::new(&design(panel, "vt100"));
        let terminal = settings(&rig);
        let whole = clocks_for(&mut rig, "\x1b[99H", "\n");
        let region = clocks_for(&mut rig, "\x1b[2r\x1b[99H", "\n");
        println!("{panel}: {whole} and {region} clocks");
        assert!(whole <= terminal.line_feed_clocks(), "{whole}");
        assert!(region <= terminal.region_feed_clocks(), "{region}");
    }
}
