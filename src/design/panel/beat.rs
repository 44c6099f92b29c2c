//! Keeps what changes on a memory LCD out of step with its VCOM.
//!
//! A black dot has VCOM's square wave across it, and a white one has nothing. A dot that is turned
//! on and off in step with VCOM, or with any odd harmonic of either wave, therefore gets net DC.

use std::f64::consts::PI;

/// The net DC that a host may leave over [`FRAMES`], as a share of the drive voltage.
pub const MOST_DC: f64 = 0.03;
pub const FRAMES: f64 = 1000.0;
/// The inversions a second from which a blink leaves under 0.05 % in any 200 s. Its DC swings by up
/// to one polarity of VCOM, and does not build up.
pub const BLINKING_RATE: f64 = 12.0;
/// The longest that such a host waits between changes, in frames.
const LONGEST_WAIT: u32 = 64;
/// What the choice of VCOM aims for, which leaves room for the time that writes take.
const AIM: f64 = 0.02;
/// VCOM moves by up to this many steps of half a per cent.
const STEPS: u32 = 20;
/// The share of a polarity by which a blink slips in each round. It is far from any simple fraction.
const SLIP: f64 = 1.0 / 24.618;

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

/// The half period nearest to `blink` that leaves no DC beside a `polarity` of VCOM, both in clocks.
///
/// Square waves cancel exactly if their periods are as an odd number to an even one. Small numbers
/// cancel soonest, so they are allowed to be further off: under a fifth at the very most. The blink
/// then slips slowly, so that the uneven wait of its lines falls on both polarities alike.
pub fn blink_clocks(blink: u64, polarity: u64) -> u64 {
    let (blink, polarity) = (blink as f64, polarity as f64);
    let ratio = (blink / polarity).max(polarity / blink);
    let fit = |small: u32| {
        let (parity, small) = (f64::from(1 - small % 2), f64::from(small));
        let large = 2.0 * ((ratio * small - parity) / 2.0).round() + parity + SLIP;
        let clocks = match blink >= polarity {
            true => polarity * large / small,
            false => polarity * small / large,
        };
        ((clocks / blink - 1.0).abs() <= 0.03 * small).then_some(clocks)
    };
    ((1..=8).find_map(fit).unwrap_or(blink).round() as u64).max(1)
}
