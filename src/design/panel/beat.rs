//! Keeps what changes on a memory LCD out of step with its VCOM.
//!
//! A black dot has VCOM's square wave across it, and a white one has nothing. A dot that is turned
//! on and off in step with VCOM, or with any odd harmonic of either wave, therefore gets net DC.

use std::f64::consts::PI;

/// The net DC that a host may leave over [`FRAMES`], as a share of the drive voltage.
pub const MOST_DC: f64 = 0.03;
pub const FRAMES: f64 = 1000.0;
/// The same for the cursor, over 200 s.
pub const MOST_BLINK_DC: f64 = 0.0005;
/// The inversions a second at which a blink is well within that.
pub const BLINKING_RATE: f64 = 12.0;
/// The longest that such a host waits between changes, in frames.
const LONGEST_WAIT: u32 = 64;
/// What the choice of VCOM aims for, which leaves room for the time that writes take.
const AIM: f64 = 0.02;
/// VCOM moves by up to this many steps of half a per cent.
const STEPS: u32 = 20;
/// The share by which a blink may move.
const BLINK_LEEWAY: f64 = 0.2;

/// The most DC that a host leaves if it changes a dot every few frames, when each polarity of VCOM
/// lasts `polarity` frames.
pub fn host_dc(polarity: f64) -> f64 {
    let toggling = |wait: u32| {
        let wait = f64::from(wait);
        let (short, long) = (polarity.min(wait), polarity.max(wait));
        // Each harmonic of the faster wave beats with the nearest of the slower.
        let beat = |fast: u32| {
            let fast = f64::from(fast);
            let slow = 2.0 * (fast * long / short / 2.0).floor() + 1.0;
            let turns = (fast / short - slow / long).abs() * FRAMES;
            4.0 / (PI * PI * fast * slow) * (2.0 / (PI * turns)).min(1.0)
        };
        (1..18).step_by(2).map(beat).sum()
    };
    (1..=LONGEST_WAIT).map(toggling).fold(0.0, f64::max)
}

/// The lines between inversions: the nearest to `wanted` that a host cannot follow, or else the
/// best within a tenth of it.
pub fn vcom_lines(wanted: f64, [fewest, most]: [f64; 2], height: u32) -> f64 {
    let mut best = (f64::INFINITY, wanted);
    for step in (0..=STEPS).flat_map(|k| [-f64::from(k), f64::from(k)]) {
        let lines = (wanted * (1.0 + step / 200.0)).round().clamp(fewest, most);
        let dc = host_dc(lines / f64::from(height));
        if dc <= AIM {
            return lines;
        }
        if dc < best.0 {
            best = (dc, lines);
        }
    }
    best.1
}

/// The most DC that a blink leaves over 200 s, when each polarity of VCOM lasts `polarity` seconds.
/// A dot's sum swings by up to one polarity, as a still black dot's does.
pub fn blink_dc(polarity: f64) -> f64 {
    polarity / 200.0
}

/// The half period nearest to `blink` that leaves no DC beside a `polarity` of VCOM, both in clocks.
///
/// If some number of blinks lasts an odd number of polarities, the next as many meet the opposite
/// polarities and cancel them, however late their lines reach the glass. The fewest blinks cancel
/// soonest.
pub fn blink_clocks(blink: u64, polarity: u64) -> u64 {
    let (blink, polarity) = (blink as f64, polarity as f64);
    let fit = |blinks: u32| {
        let halves = f64::from(2 * blinks);
        let polarities = 2.0 * (blink * halves / polarity / 2.0).floor() + 1.0;
        let clocks = polarity * polarities / halves;
        ((clocks / blink - 1.0).abs() <= BLINK_LEEWAY).then_some(clocks)
    };
    ((1..=64).find_map(fit).unwrap_or(blink).round() as u64).max(1)
}
