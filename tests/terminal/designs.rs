//! The design file's keys, and the Verilog.

use rowscan::design::terminal::Escapes;

use crate::rig::{Rig, small};
use crate::speed::settings;
use crate::{lint, sim};

#[test]
fn the_default_is_vt100() {
    assert_eq!(
        settings(&Rig::new(&small(4, 2, "bus = \"stream\""))).escapes,
        Escapes::Vt100
    );
}

#[test]
fn wrong_values_are_refused_with_the_right_ones() {
    let said = sim::refusal(&small(4, 2, "bus = \"stream\"\nescapes = \"vt101\""));
    assert!(said.contains("vt100"), "{said}");
    let said = sim::refusal(&small(4, 2, "bus = \"stream\"").replace("\"block\"", "\"blok\""));
    assert!(said.contains("block"), "{said}");
}

#[test]
fn each_cursor_looks_as_it_is_named() {
    // The lit pixels of an empty screen, in frames that span several blinks.
    let lit = |cursor: &str| {
        let design = small(2, 2, "bus = \"stream\"").replace("block", cursor);
        let mut sim = sim::simulate(&design.replace("[text]", "[text]\nblink = \"200 us\""));
        let mut counts: Vec<_> = (0..30)
            .map(|_| {
                sim.settle().unwrap();
                sim.picture()
                    .pixels()
                    .filter(|pixel| pixel.0 != [0; 3])
                    .count()
            })
            .collect();
        counts.sort();
        (counts[0], counts[29])
    };
    let (underline, _) = lit("underline");
    assert!((5..=10).contains(&underline));
    assert_eq!(lit("underline"), (underline, underline));
    assert_eq!(lit("blinking-underline"), (0, underline));
    assert_eq!(lit("block"), (40, 40));
    assert_eq!(lit("blinking-block"), (0, 40));
    assert_eq!(lit("none"), (0, 0));
}

#[test]
fn the_verilog_is_clean_and_basic_has_no_row_map() {
    for (name, mapped) in [
        ("terminal_basic", false),
        ("terminal", true),
        ("console", true),
    ] {
        let verilog = sim::controller(&sim::example(name)).verilog();
        lint::assert_clean(&verilog);
        assert_eq!(verilog.contains("RowMap"), mapped);
    }
    for (columns, rows) in [(1, 1), (256, 2)] {
        for escapes in ["basic", "vt100", "xterm"] {
            let design = small(
                columns,
                rows,
                &format!("bus = \"stream\"\nescapes = \"{escapes}\""),
            );
            lint::assert_lint_free(&sim::controller(&design).verilog());
        }
    }
}
