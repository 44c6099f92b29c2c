//! Grey scale and row selection, proved at the blocks' real outputs with every option free.

use crate::properties::assert_proved;

const ON_TIME: &str = "OnTimeWitness";
const COUNTS: &str = "CountWitness";
const ROWS: &str = "RowWitness";

/// Colour glass with a palette, and enough groups of columns for every waveform option.
fn passive(panel: &str) -> String {
    format!(
        "name = 'tiny'\nclock = '8 MHz'\nhost.bus = 'native'\npixels.format = 'rgb332'
        panel = {{ kind = 'passive', height = 16, {panel} }}
        timing.frame_rate = '1 kHz'
        grey = {{ bits = 3, column_groups = 4, steady_extremes = false }}"
    )
}

#[test]
fn pwm_at_the_electrodes_and_the_watchdog() {
    let panel = "interface = 'electrodes', width = 12";
    let design = passive(panel);
    let assertions = [
        ON_TIME,
        COUNTS,
        ROWS,
        "one_common_at_a_time",
        "FrameWatchdog",
    ];
    assert_proved(&design, &assertions);
}

#[test]
fn pwm_through_shift_registers() {
    let panel = "interface = 'shift-register', width = 8, partial_display = true";
    let design = passive(panel).replace("bits = 3", "bits = 3, group_by = 'data-line'");
    assert_proved(&design, &[ON_TIME, COUNTS, ROWS, "DotProbe"]);
}

#[test]
fn pwm_on_leds_with_gamma() {
    let design = "name = 'tiny'\nclock = '10 MHz'\nhost.bus = 'native'\npixels.format = 'rgb332'
        panel = { kind = 'hub75', width = 8, height = 16, scan = 8 }
        grey = { method = 'pwm', bits = 4, gamma = 2.2 }";
    assert_proved(design, &[ON_TIME]);
}
