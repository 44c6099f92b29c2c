//! `rowscan verify`, on a good design and on one with a planted fault.

use std::os::unix::fs::symlink;

use rowscan::engine::{Compiled, Engine, Trace, Watch};
use rowscan::flow::verify::{Check, Status, Verifier, Witness, traffic};
use rowscan::flow::{Effort, Toolbox};
use rowscan::hdl::Pin;
use rowscan::hdl::expr::Expr;
use rowscan::hdl::netlist::Driver;
use rowscan::{Controller, Design, Simulation};

use crate::cli::{Desk, Ran, assert_mentions};
use crate::properties::SHARP;
use crate::tools::{search_path, tool, toolbox};

fn controller(design: &str) -> Controller {
    Controller::new(&Design::parse(design).unwrap()).unwrap()
}

/// `SHARP`, with an output tied to `level`.
fn stuck(port: &str, level: bool) -> Controller {
    let mut controller = controller(SHARP);
    let netlist = controller.netlist_mut();
    let is_it = |net: &&mut rowscan::hdl::netlist::Net| net.scope == 0 && net.name == port;
    netlist.nets.iter_mut().find(is_it).unwrap().driver = Driver::Logic(Expr::bit(level));
    netlist.settle().unwrap();
    controller
}

fn native(controller: &Controller, watch: &Watch) -> Box<dyn Engine> {
    Box::new(Compiled::new(controller.netlist(), watch, false).unwrap())
}

/// The check `gates` of `controller`, with `other` standing in for its netlist.
fn against(controller: &Controller, other: &Controller) -> Check {
    let witness = Witness {
        name: "the other",
        engine: &|watch| native(other, watch),
        exact: true,
    };
    Verifier::new(&toolbox(), controller).against("gates", witness)
}

/// The last clock of a check's waveform of `SHARP`, and the last value of the signal at `path`.
fn ending(check: &Check, path: &[&str]) -> (u64, vcd::Value) {
    let mut parser = vcd::Parser::new(&check.waveforms[0].1[..]);
    let code = parser.parse_header().unwrap().find_var(path).unwrap().code;
    let mut last = (0, vcd::Value::X);
    for command in parser {
        match command.unwrap() {
            vcd::Command::Timestamp(picoseconds) => last.0 = picoseconds / 1_000_000,
            vcd::Command::ChangeScalar(own, value) if own == code => last.1 = value,
            _ => {}
        }
    }
    last
}

#[test]
fn a_good_design_passes_every_check() {
    let desk = Desk::new();
    desk.write("a.toml", SHARP);
    let mut command = desk.command("verify a.toml --claim one_side_at_a_time");
    // Every tool then works under the desk's odd name.
    command.env("TMPDIR", desk.path(""));
    let printed = Ran::of(command.env("PATH", search_path())).success();
    let passed = printed
        .lines()
        .filter(|line| line.split_whitespace().nth(1) == Some("passed"));
    let names: Vec<_> = passed.filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(
        names,
        ["lint", "simulation", "proofs", "verilator", "gates"]
    );
    assert_mentions(
        &printed,
        &["selector.witness.one_side_at_a_time: proved by induction"],
    );
    assert!(!printed.contains("cut short") && !printed.contains("lcd_scs"));
    assert_eq!(desk.files("").len(), 1, "nothing is left behind");
}

#[test]
fn a_check_without_its_tool_is_not_passed() {
    let desk = Desk::new();
    desk.write("a.toml", SHARP);
    let ran = Ran::of(&mut desk.command("verify a.toml"));
    assert_eq!(ran.status, Some(1));
    assert_eq!(ran.stdout.matches("NOT RUN").count(), 4);
    assert_eq!(ran.stdout.matches("passed").count(), 1);
    assert_mentions(&ran.stdout, &["apt install verilator", "apt install yosys"]);
    assert_mentions(
        &ran.stderr,
        &["not verified: lint, proofs, verilator, gates"],
    );
}

#[test]
fn a_false_assertion_fails_the_simulation_and_the_proofs_with_waveforms() {
    let mut controller = controller(SHARP);
    let netlist = controller.netlist_mut();
    let assertion = netlist
        .properties
        .iter_mut()
        .find(|assertion| assertion.name == "one_side_at_a_time");
    assertion.unwrap().holds = Expr::bit(false);
    netlist.settle().unwrap();
    let tools = toolbox();
    let verifier = Verifier::new(&tools, &controller);
    let (simulation, _) = verifier.simulation();
    assert_mentions(
        &simulation.detail,
        &["`selector.witness.one_side_at_a_time` is false after 4 clocks"],
    );
    let (proofs, _) = verifier.proofs(&Effort {
        only: vec!["one_side_at_a_time".into()],
        ..Effort::seconds(1)
    });
    assert_eq!(proofs.detail, "0 of 1 assertions proved, 1 false");
    for check in [simulation, proofs] {
        assert_eq!(check.status, Status::Failed);
        let waveform = String::from_utf8_lossy(&check.waveforms[0].1);
        assert_mentions(&waveform, &[" rst $end", "$enddefinitions"]);
    }
}

#[test]
fn a_missing_compiler_is_no_failure() {
    let desk = Desk::new();
    symlink(tool("verilator").get_program(), desk.path("verilator")).unwrap();
    let tools = Toolbox::on_path(desk.path(""));
    let check = Verifier::new(&tools, &controller(SHARP)).verilator();
    assert_eq!(check.status, Status::NotRun);
    assert_mentions(&check.detail, &["c++", "apt install g++"]);
}

#[test]
fn agreement_under_traffic_that_broke_off_is_not_passed() {
    let faulty = stuck("wb_err", true);
    let check = against(&faulty, &faulty);
    assert_eq!(check.status, Status::Failed);
    assert_mentions(&check.detail, &["the host gave up", "nothing lives at"]);
}

#[test]
fn the_waveform_of_a_difference_has_both_sides() {
    let check = against(&controller(SHARP), &stuck("lcd_scs", false));
    let (clock, native) = ending(&check, &["tiny", "lcd_scs"]);
    assert_mentions(&check.detail, &[&format!("after {clock} clocks `lcd_scs`")]);
    let (_, other) = ending(&check, &["tiny", "gates", "lcd_scs"]);
    assert_eq!([native, other], [vcd::Value::V1, vcd::Value::V0]);
}

#[test]
fn the_waveform_of_a_violation_ends_at_it() {
    let faulty = stuck("lcd_si", true);
    let (check, _) = Verifier::new(&toolbox(), &faulty).simulation();
    assert_eq!(check.status, Status::Failed);
    let (clock, _) = ending(&check, &["tiny", "lcd_scs"]);
    assert_mentions(&check.detail, &[&format!("(clock {clock})")]);
}

/// A core that is sound until its second reset.
struct Relapsing {
    engines: [Box<dyn Engine>; 2],
    resets: usize,
}

impl Engine for Relapsing {
    fn set(&mut self, pin: Pin, value: u32) {
        self.engines.iter_mut().for_each(|e| e.set(pin, value));
    }

    fn set_reset(&mut self, reset: bool) {
        self.resets += usize::from(reset);
        self.engines.iter_mut().for_each(|e| e.set_reset(reset));
    }

    fn get(&mut self, pin: Pin) -> u32 {
        self.engines[self.resets - 1].get(pin)
    }

    fn run(&mut self, clocks: u64, trace: &mut Trace) -> u64 {
        self.engines[self.resets - 1].run(clocks, trace)
    }
}

#[test]
fn a_violation_after_the_reset_counts() {
    let both = [controller(SHARP), stuck("lcd_si", true)];
    let engine = |watch: &Watch| {
        let engines = both.each_ref().map(|controller| native(controller, watch));
        Ok(Box::new(Relapsing { engines, resets: 0 }) as Box<dyn Engine>)
    };
    let mut sim = Simulation::on(&both[0], None, engine).unwrap();
    let fault = traffic::play(&mut sim, 20_000, || false).unwrap_err();
    assert!(fault.clock > 18_000, "{fault:?}");
    assert_mentions(&fault.what, &["the panel objects"]);
}

/// Its panel is first lit after more clocks than a slow witness gets.
#[test]
fn a_slow_start_is_simulated_or_owned_up_to() {
    let late = controller(
        "name = 'late'\nclock = '24 MHz'\nhost.bus = 'native'\ntiming.power_up = '130 ms'
        panel = { kind = 'passive', interface = 'stn-4bit', width = 8, height = 4 }",
    );
    let (simulation, _) = Verifier::new(&toolbox(), &late).simulation();
    let witnessed = against(&late, &late);
    for check in [&simulation, &witnessed] {
        assert_eq!(check.status, Status::Passed, "{}", check.detail);
    }
    let Check { detail, .. } = simulation;
    assert!(!detail.contains("lcd_disp") && !detail.contains("cut short"));
    assert_mentions(&witnessed.detail, &["cut short", "never moved", "lcd_disp"]);
}
