//! `rowscan verify`, on a good design and on one with a planted fault.

use rowscan::flow::Effort;
use rowscan::flow::verify::{Status, Verifier};
use rowscan::hdl::expr::Expr;
use rowscan::{Controller, Design};

use crate::cli::{Desk, Ran, assert_mentions};
use crate::properties::SHARP;
use crate::tools::{search_path, toolbox};

#[test]
fn a_good_design_passes_every_check() {
    let desk = Desk::new();
    desk.write("a.toml", SHARP);
    let mut command = desk.command("verify a.toml --claim one_side_at_a_time");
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
    assert!(!desk.path("out").exists());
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
fn a_false_claim_fails_the_simulation_and_the_proofs_with_waveforms() {
    let mut controller = Controller::new(&Design::parse(SHARP).unwrap()).unwrap();
    let netlist = controller.netlist_mut();
    let claim = netlist
        .properties
        .iter_mut()
        .find(|claim| claim.name == "one_side_at_a_time");
    claim.unwrap().holds = Expr::bit(false);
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
    assert_eq!(proofs.detail, "0 of 1 claims proved, 1 false");
    for check in [simulation, proofs] {
        assert_eq!(check.status, Status::Failed);
        let waveform = String::from_utf8_lossy(&check.waveforms[0].1);
        assert_mentions(&waveform, &[" rst $end", "$enddefinitions"]);
    }
}
