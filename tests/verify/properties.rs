//! The properties that a reviewer asks for, proved for ever and seen to apply, on small designs.

use rowscan::flow::verify::{Status, Verifier};
use rowscan::flow::{Cover, Effort, Outcome, Proof};
use rowscan::{Controller, Design};

use crate::tools::toolbox;

pub const SHARP: &str = "name = 'tiny'\nclock = '1 MHz'\nhost.bus = 'wishbone'
    panel = { model = 'LS027B7DH01', width = 16, height = 3, max_frame_rate = '1 MHz' }
    scan = { refresh_lines = 2, partial_lines = 1, ratio_bits = 2 }";

/// Each of `claims` is a block's name, or part of a claim's path, and must match at least one.
/// `focus` is a hint: see [`Effort::focus`].
fn proofs(design: &str, claims: &[&str], focus: &[&str], seconds: u64) -> Vec<Proof> {
    let design = Design::parse(design).unwrap_or_else(|error| panic!("{error}"));
    let (tools, controller) = (toolbox(), Controller::new(&design).unwrap());
    let verifier = Verifier::new(&tools, &controller);
    let (simulation, witnessed) = verifier.simulation();
    assert_eq!(simulation.status, Status::Passed, "{}", simulation.detail);
    let (check, proofs) = verifier.proofs(&Effort {
        witnessed,
        focus: focus.iter().map(ToString::to_string).collect(),
        only: claims.iter().map(ToString::to_string).collect(),
        ..Effort::seconds(seconds)
    });
    for claim in claims {
        let found =
            (proofs.iter()).any(|proof| proof.block == *claim || proof.claim.contains(claim));
        assert!(found, "{claim}: {}", check.detail);
    }
    proofs
}

fn assert_proved(design: &str, claims: &[&str]) {
    assert_proved_within(design, claims, &[]);
}

fn assert_proved_within(design: &str, claims: &[&str], focus: &[&str]) {
    // The slowest takes minutes. The limit only ends a search that has gone astray.
    let proofs = proofs(design, claims, focus, 3600);
    let short =
        (proofs.iter()).filter(|proof| !proof.outcome.is_proved() || !proof.cover.is_reached());
    let short: Vec<_> = short
        .map(|p| format!("{}: {}; {}", p.claim, p.outcome, p.cover))
        .collect();
    assert!(short.is_empty(), "{short:#?}");
}

#[test]
fn the_selector_the_erase_and_wishbone() {
    let claims = ["AddressSelector", "WishboneSlave", "every_word_is_written"];
    assert_proved_within(SHARP, &claims, &["ratio", "fifos", "refresh"]);
}

#[test]
fn the_line_ratio_and_the_fifo_pair() {
    let design = SHARP.replace("height = 3", "height = 2");
    let claims = [
        "LineRatioController",
        "reports_are",
        "never_overflows",
        "never_underflows",
        "queued_exactly_once",
        "first_in_first_out",
        "sent_within_bound",
    ];
    assert_proved_within(&design, &claims, &["ratio", "fifos", "refresh"]);
}

#[test]
fn the_axi_lite_handshakes() {
    assert_proved(
        &SHARP.replace("wishbone", "axi-lite"),
        &["AxiLiteSlave", "core_holds_its_offer"],
    );
}

#[test]
fn a_fast_erase_on_the_refresh_counter_itself_and_one_common_at_a_time() {
    let design = "name = 'tiny'\nclock = '1 MHz'\nhost.bus = 'native'
        panel = { kind = 'character', columns = 3, rows = 2, frame_rate = '300 Hz' }";
    assert_proved(design, &["EraseWitness", "one_common_at_a_time"]);
}

#[test]
fn pwm_on_time_the_valid_period_and_one_common_at_a_time() {
    let design = "name = 'tiny'\nclock = '1 MHz'\nhost.bus = 'native'\npixels.format = 'grey2'
        panel = { kind = 'passive', interface = 'electrodes', width = 4, height = 4 }
        timing = { oscillator = '100 kHz', frame_rate = '1 kHz' }
        grey = { method = 'pwm', bits = 2 }";
    assert_proved(
        design,
        &[
            "on_time_is_the_level",
            "row_only_in_valid_period",
            "one_common_at_a_time",
        ],
    );
}

#[test]
fn leds_are_dark_while_the_address_or_the_latch_changes() {
    let design = "name = 'tiny'\nclock = '10 MHz'\nhost.bus = 'native'\npixels.format = 'rgb332'
        panel = { kind = 'hub75', width = 8, height = 16, scan = 8 }
        grey = { method = 'bcm', bits = 2, gamma = 1.0 }";
    assert_proved(
        design,
        &["dark_while_address_or_latch_changes", "gaps_are_dark"],
    );
}

/// No proof of this ends in time, as it rests on every word of the dose memory.
#[test]
fn no_character_gets_other_than_its_cycles_in_simulation_or_within_a_bound() {
    let design = "name = 'tiny'\nclock = '1.25 MHz'\nhost.bus = 'native'\npixels.format = 'mono'
        panel = { kind = 'storage', width = 2, height = 2 }
        write = { frequency = '25 kHz', erase_frequency = '25 kHz', cycles = 3, stages = 2 }";
    let claims = ["no_pixel_is_overdriven", "every_pixel_is_completed"];
    for proof in proofs(design, &claims, &[], 1) {
        assert!(
            !matches!(proof.outcome, Outcome::Failed { .. }),
            "{}",
            proof.claim
        );
        assert_eq!(proof.cover, Cover::Simulated, "{}", proof.claim);
    }
}
