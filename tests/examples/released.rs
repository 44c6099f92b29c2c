//! The examples of release 0.1 keep their ports, and the timing of each.
//!
//! Verilator runs the release's Verilog, from the repository's history, beside today's.

use rayon::prelude::*;
use rowscan::engine::{Lockstep, Model, Named, Watch, lockstep};
use rowscan::flow::verify::traffic;
use rowscan::{Controller, Design, Simulation};

use crate::examples::root;
use crate::tools::{run, tool};

const RELEASE: &str = "1442bd598fd9ccfd9cd83f9a21da9dafb8ed8d60";

const MOST_CLOCKS: u64 = 10_000_000;

/// The examples whose waveforms have since been corrected, with the reason.
const CORRECTED: &[(&str, &str)] = &[
    ("sharp_wb", "busy covers power-up and the whole of an erase"),
    ("badge", "the same as sharp_wb"),
    (
        "badge_tang_nano",
        "that, and VCOM is out of step with the frames",
    ),
    (
        "ferro",
        "busy covers the blanking after reset, and a lap obeys one VSYNC",
    ),
    ("retrofit", "the cursor blinks out of step with VCOM"),
    ("retrofit_icebreaker", "the same as retrofit"),
    (
        "typewriter",
        "a key starts one pass, and a row's last character does not wait for T",
    ),
    ("teletype", "the same as typewriter"),
    (
        "vga_bitmap",
        "the erase is a lap of the refresh counter, so its fill shows at once",
    ),
    ("terminal", "the same as vga_bitmap"),
    ("console", "the same as vga_bitmap"),
    ("glass", "lcd_m follows a sequence that leaves no DC"),
    ("glass_serial", "lcd_m follows a sequence that leaves no DC"),
    ("phone", "lcd_m follows a sequence that leaves no DC"),
    ("qvga_stn", "lcd_m follows a sequence that leaves no DC"),
    (
        "stn_icebreaker",
        "lcd_m follows a sequence that leaves no DC",
    ),
];

fn git(arguments: &[&str]) -> String {
    run(tool("git").args(arguments).current_dir(root()))
}

/// The first difference between `old` and today's Verilog, under a real host and under random pins.
fn difference(controller: &Controller, old: &str) -> Option<String> {
    let netlist = controller.netlist();
    let models = [("release 0.1", old), ("today", &controller.verilog())].map(|(name, text)| {
        (
            name,
            Model::build(netlist, text, tool("verilator"), 1).unwrap(),
        )
    });
    let engines = |watch: &Watch| -> Vec<Named> {
        let start =
            |&(name, model): &(_, Model)| -> Named { (name, Box::new(model.engine(watch))) };
        models.iter().map(start).collect()
    };
    let mut findings = None;
    let mut sim = Simulation::on(controller, None, |watch| {
        let together = Lockstep::new(
            netlist,
            watch,
            engines(&Lockstep::inner_watch(netlist, watch)),
        );
        findings = Some(together.findings());
        Ok(Box::new(together))
    })
    .unwrap();
    let findings = findings.unwrap();
    let clocks = traffic::clocks(controller.design()).min(MOST_CLOCKS);
    let played = traffic::play(&mut sim, clocks, || findings.borrow().is_faulty());
    if let Some(difference) = &findings.borrow().difference {
        return Some(difference.to_string());
    }
    assert!(played.is_ok() && findings.borrow().changes.iter().sum::<u64>() > 100);
    let shaken = lockstep(netlist, engines(&Watch::all(netlist)), 1, 300_000);
    shaken.err().map(|difference| difference.to_string())
}

fn released(name: &str) -> (Controller, String) {
    let design = Design::parse(&git(&["show", &format!("{RELEASE}:examples/{name}.toml")]));
    let old = git(&["show", &format!("{RELEASE}:rtl/{name}.v")]);
    (Controller::new(&design.unwrap()).unwrap(), old)
}

#[test]
#[ignore = "slow: tools/test --slow"]
fn the_released_verilog_and_todays_agree_at_every_clock() {
    let files = git(&["ls-tree", "--name-only", &format!("{RELEASE}:examples")]);
    let mut names: Vec<_> = files
        .lines()
        .filter_map(|file| file.strip_suffix(".toml"))
        .collect();
    assert_eq!(names.len(), 21);
    names.retain(|name| CORRECTED.iter().all(|corrected| corrected.0 != *name));
    let compare = |name: &&str| {
        let (controller, old) = released(name);
        difference(&controller, &old).map(|difference| format!("{name}: {difference}"))
    };
    let differences: Vec<_> = names
        .par_iter()
        .with_max_len(1)
        .filter_map(compare)
        .collect();
    assert_eq!(differences, [""; 0]);
}

#[test]
#[ignore = "slow: tools/test --slow"]
fn a_clock_of_difference_is_seen() {
    let (controller, old) = released("wall");
    let late = old.replace("BEFORE_TOP = 6'd62", "BEFORE_TOP = 6'd61");
    assert_ne!(late, old);
    assert!(difference(&controller, &late).is_some());
}
