//! The properties that a reviewer asks for, proved for ever and seen to apply, on small designs.

use rowscan::flow::verify::{Status, Verifier};
use rowscan::flow::{Effort, Hint, Proof};
use rowscan::{Controller, Design};

use crate::tools::toolbox;

pub const SHARP: &str = "name = 'tiny'\nclock = '1 MHz'\nhost.bus = 'wishbone'
    panel = { model = 'LS027B7DH01', width = 16, height = 3, max_frame_rate = '1 MHz' }
    scan = { refresh_lines = 2, partial_lines = 1, ratio_bits = 2 }";

/// Each of `assertions` is a block's name, or part of an assertion's path, and must match at least one.
fn proofs(design: &str, assertions: &[&str], hints: &[[&str; 3]]) -> Vec<Proof> {
    let design = Design::parse(design).unwrap_or_else(|error| panic!("{error}"));
    let (tools, controller) = (toolbox(), Controller::new(&design).unwrap());
    let verifier = Verifier::new(&tools, &controller);
    let (simulation, witnessed) = verifier.simulation();
    assert_eq!(simulation.status, Status::Passed, "{}", simulation.detail);
    let (check, proofs) = verifier.proofs(&Effort {
        witnessed,
        hints: hints.iter().map(|[a, b, c]| Hint::new(a, b, c)).collect(),
        only: assertions.iter().map(ToString::to_string).collect(),
        // The limit only ends a search that has gone astray.
        ..Effort::seconds(600)
    });
    for assertion in assertions {
        let found = (proofs.iter())
            .any(|proof| proof.block == *assertion || proof.assertion.contains(assertion));
        assert!(found, "{assertion}: {}", check.detail);
    }
    proofs
}

pub fn assert_proved(design: &str, assertions: &[&str]) {
    assert_proved_within(design, assertions, &[]);
}

/// Each hint has the arguments of [`Hint::new`].
pub fn assert_proved_within(design: &str, assertions: &[&str], hints: &[[&str; 3]]) {
    let proofs = proofs(design, assertions, hints);
    let short =
        (proofs.iter()).filter(|proof| !proof.outcome.is_proved() || !proof.cover.is_reached());
    let short: Vec<_> = short
        .map(|p| format!("{}: {}; {}", p.assertion, p.outcome, p.cover))
        .collect();
    assert!(short.is_empty(), "{short:#?}");
}

#[test]
fn the_selector_the_erase_and_wishbone() {
    let assertions = ["SelectorWitness", "EraseWitness", "WishboneSlave", "Bridge"];
    assert_proved(SHARP, &assertions);
}

#[test]
fn the_line_ratio_and_the_fifo_pair() {
    let design = SHARP.replace("height = 3", "height = 2");
    let scan = "ratio fifos refresh latency";
    let pace = "countdown below_ slots past_ steady";
    let erase = "probe refresh.witness.e witness.lap witness.target";
    let ring = "fifos.ring fifos.queued fifos.head fifos.tail fifos.boundary";
    let hints = [
        [
            "requests_are_spaced",
            "ratio fifos driver",
            &format!("{pace} {ring} witness.level witness.ahead witness.wa expected vcom power_up"),
        ],
        ["RatioWitness holds_are_short", "ratio fifos", ""],
        [
            "never_ queued_exactly_once first_in_first_out",
            "ratio fifos refresh",
            &format!("{pace} {erase} expected"),
        ],
        [
            "sent_within_bound",
            scan,
            &format!("{erase} slots past_ steady"),
        ],
        [
            "sent_at_any_ratio",
            scan,
            &format!("{pace} {ring} {erase} expected ratio.dry"),
        ],
    ];
    assert_proved_within(
        &design,
        &["RatioWitness", "FifoWitness", "LatencyWitness"],
        &hints,
    );
}

#[test]
#[ignore = "slow: tools/test --slow"]
fn the_line_ratio_at_real_size_with_no_hint() {
    assert_proved(
        include_str!("../../examples/sharp_wb.toml"),
        &["RatioWitness", "line_is_in_time"],
    );
}

#[test]
fn the_crossings_between_two_clocks() {
    let own_clock =
        |bus: &str| SHARP.replace("'wishbone'", &format!("'{bus}'\nhost.clock = '7 MHz'"));
    assert_proved(&own_clock("wishbone"), &["Handover"]);
    assert_proved(&own_clock("axi-stream"), &["StreamFifo", "GrayPointer"]);
}

#[test]
fn no_vsync_keeps_refresh_from_a_line() {
    let design = "name = 'tiny'\nclock = '4 MHz'\nhost.bus = 'native'
        panel = { kind = 'ferroelectric', width = 4, height = 3, line_time = '20 us' }
        scan = { refresh_lines = 2, partial_lines = 1, ratio_bits = 2, heater = false }";
    assert_proved(design, &["no_line_starves"]);
}

#[test]
fn the_axi_lite_handshakes() {
    assert_proved(
        &SHARP.replace("wishbone", "axi-lite"),
        &["AxiLiteSlave", "core_holds_its_offer"],
    );
}

#[test]
fn a_fast_erase_on_the_refresh_counter_itself() {
    let design = "name = 'tiny'\nclock = '10 MHz'\nhost.bus = 'native'\npixels.format = 'rgb565'
        [panel]\nkind = 'vga'\nwidth = 2\nheight = 3
        h_front_porch = 4\nh_sync = 8\nh_back_porch = 12
        v_front_porch = 1\nv_sync = 1\nv_back_porch = 1";
    assert_proved(design, &["EraseWitness", "erase_adds_one_lap"]);
}

#[test]
fn a_fast_erase_on_its_own_counter_and_one_common_at_a_time() {
    let design = "name = 'tiny'\nclock = '1 MHz'\nhost.bus = 'native'
        panel = { kind = 'character', columns = 3, rows = 2, frame_rate = '300 Hz' }";
    assert_proved(design, &["EraseWitness", "one_common_at_a_time"]);
}

#[test]
fn leds_are_dark_while_the_address_or_the_latch_changes_and_both_pages_are_erased() {
    let design = "name = 'tiny'\nclock = '10 MHz'\nhost.bus = 'native'
        pixels = { format = 'rgb332', buffers = 2 }
        panel = { kind = 'hub75', width = 8, height = 16, scan = 8 }
        grey = { method = 'bcm', bits = 2, gamma = 1.0 }";
    assert_proved(
        design,
        &[
            "dark_while_address_or_latch_changes",
            "gaps_are_dark",
            "SelectorWitness",
            "PageFlip",
        ],
    );
}

#[test]
fn no_character_gets_other_than_its_cycles() {
    let design = "name = 'tiny'\nclock = '1.25 MHz'\nhost.bus = 'native'\npixels.format = 'mono'
        panel = { kind = 'storage', width = 2, height = 2 }
        write = { frequency = '25 kHz', erase_frequency = '25 kHz', cycles = 3, stages = 2 }";
    let counts = "doses.word doses.memory doses.had";
    let queueing = "below_ in_first in_next judged measured report next_ sweeping from_top";
    let hints = [
        ["work_is", "writer doses", counts],
        ["lines_are_whole", "doses source selector refresh", counts],
        ["counts_are_kept", "doses", ""],
        [
            "WriterWitness",
            "writer doses bands",
            &format!("{counts} {queueing} doses.place doses.address delay flushing was_on"),
        ],
    ];
    assert_proved_within(design, &["DoseWitness", "WriterWitness"], &hints);
}
