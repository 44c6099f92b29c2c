//! Solves a board's PLL and divider for a wanted clock.

use std::ops::RangeInclusive;

use super::{Board, Family};
use crate::design::reader::Hertz;

/// The largest relative error accepted.
const TOLERANCE: f64 = 0.005;
/// A serialiser sends ten bits a pixel, two in each of its clocks.
const SERIAL_RATIO: u32 = 5;
const MAX_DIVIDER: u32 = 1 << 16;
/// The slowest rate of an ECP5's phase detector (FPGA-DS-02012, table 3.23).
const ECP5_DETECTOR: f64 = 10e6;
/// The slowest at which the tools will run it.
const ECP5_SLOW_DETECTOR: f64 = 3.125e6;

/// A PLL's settings. Every divider is the ratio itself, except on iCE40.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Pll {
    /// The fields of `SB_PLL40`, with simple feedback.
    Ice40 {
        divr: u32,
        divf: u32,
        divq: u32,
        filter: u32,
    },
    /// `EHXPLLL`: CLKOP closes the loop and CLKOS is the output.
    Ecp5 {
        input: u32,
        feedback: u32,
        primary: u32,
        secondary: u32,
    },
    /// `rPLL`: the output is CLKOUT if `secondary` is 1, or else CLKOUTD.
    Gowin {
        input: u32,
        feedback: u32,
        output: u32,
        secondary: u32,
    },
    /// `MMCME2_BASE`: the output is CLKOUT0.
    Xilinx7 {
        input: u32,
        feedback: u32,
        output: u32,
    },
    /// `altpll`: the output is the first of `clk`.
    Max10 {
        input: u32,
        feedback: u32,
        output: u32,
    },
}

impl Pll {
    /// Whether its output can clock serialisers, and a fifth of it the core.
    fn feeds_serialisers(self) -> bool {
        match self {
            Self::Ice40 { .. } | Self::Max10 { .. } => false,
            Self::Xilinx7 { output, .. } => output * SERIAL_RATIO <= 128,
            Self::Ecp5 { secondary, .. } => secondary * SERIAL_RATIO <= 128,
            Self::Gowin { secondary, .. } => secondary == 1,
        }
    }
}

/// How the core's clock is made: oscillator, then PLL, then a divider in logic.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClockPlan {
    /// The PLL, if one is needed.
    pub pll: Option<Pll>,
    /// The frequency before the divider.
    pub source: Hertz,
    /// The divider's ratio; 1 is no divider.
    pub divider: u32,
    /// The source also clocks serialisers, and is divided by the chip's own clock circuits.
    pub serial: bool,
}

impl ClockPlan {
    /// The core's clock.
    pub fn clock(&self) -> Hertz {
        Hertz(self.source.0 / f64::from(self.divider))
    }

    /// The rate of the PLL's phase detector and the least that its datasheet allows, if it is slower.
    pub fn slow_detector(&self, board: &Board) -> Option<[Hertz; 2]> {
        let rate = match self.pll? {
            Pll::Ecp5 { input, .. } => board.oscillator().0 / f64::from(input),
            Pll::Ice40 { .. } | Pll::Gowin { .. } | Pll::Xilinx7 { .. } | Pll::Max10 { .. } => {
                return None;
            }
        };
        (rate < ECP5_DETECTOR).then_some([Hertz(rate), Hertz(ECP5_DETECTOR)])
    }

    /// The plan nearest to `wanted`, within the PLL's limits if it can be. Failing that, the nearest
    /// clocks below and above.
    pub fn solve(board: &Board, wanted: Hertz) -> Result<Self, Vec<Hertz>> {
        Self::within_limits(board, wanted, false).or_else(|_| Self::nearest(board, wanted, false))
    }

    /// The same, only within the limits, and perhaps with a `serial` clock beside it.
    pub(super) fn within_limits(
        board: &Board,
        wanted: Hertz,
        serial: bool,
    ) -> Result<Self, Vec<Hertz>> {
        Self::search(board, wanted, serial, ECP5_DETECTOR)
    }

    /// The same, whatever the limits.
    pub(super) fn nearest(board: &Board, wanted: Hertz, serial: bool) -> Result<Self, Vec<Hertz>> {
        // Jitter harms a serial link more than a small error does, so it gets the fastest detector.
        let mut faster = [8e6, 6e6, 5e6, 4e6].into_iter().filter(|_| serial);
        let steadiest = faster.find_map(|least| Self::search(board, wanted, serial, least).ok());
        steadiest.map_or_else(
            || Self::search(board, wanted, serial, ECP5_SLOW_DETECTOR),
            Ok,
        )
    }

    /// The plan within the limits for `least`, or for a clock a little faster.
    pub fn at_least(board: &Board, least: Hertz) -> Option<Self> {
        let mut wanted = least;
        for _ in 0..8 {
            wanted = match Self::within_limits(board, wanted, false) {
                Ok(plan) if plan.clock().0 >= least.0 * (1.0 - 1e-12) => return Some(plan),
                Ok(_) => Hertz(wanted.0 * (1.0 + TOLERANCE / 2.0)),
                Err(nearest) => nearest.into_iter().find(|&clock| clock > wanted)?,
            };
        }
        None
    }

    /// With as much of the division as the on-chip oscillator can do itself.
    fn with_own_divider(mut self, board: &Board) -> Self {
        if self.pll.is_none() && board.oscillator_pin().is_none() {
            let own = 1 << self.divider.trailing_zeros().min(3);
            (self.source, self.divider) =
                (Hertz(self.source.0 / f64::from(own)), self.divider / own);
        }
        self
    }

    fn search(
        board: &Board,
        wanted: Hertz,
        serial: bool,
        detector: f64,
    ) -> Result<Self, Vec<Hertz>> {
        let (input, wanted) = (board.oscillator().0, wanted.0);
        let plan = |pll, source, divider| Self {
            pll,
            source: Hertz(source),
            divider,
            serial,
        };
        let aim = wanted * f64::from(if serial { SERIAL_RATIO } else { 1 });
        let outputs = match board.family() {
            Family::Ice40 => ice40(input),
            Family::Ecp5 => ecp5(input, aim, detector),
            Family::Gowin => gowin(input, aim, board.chip().least_vco()),
            Family::Xilinx7 => XILINX7.outputs(input, aim),
            Family::Max10 => MAX10.outputs(input, aim),
        };
        if serial {
            let usable = outputs.iter().filter(|(pll, _)| pll.feeds_serialisers());
            let plans = Vec::from_iter(usable.map(|&(pll, hz)| plan(Some(pll), hz, SERIAL_RATIO)));
            return Self::best(&[plans], wanted);
        }
        let divided = around(input / wanted, 1..=MAX_DIVIDER).map(|ratio| plan(None, input, ratio));
        let direct = outputs.iter().map(|&(pll, hz)| plan(Some(pll), hz, 1));
        let mut simple: Vec<_> = divided.into_iter().chain(direct).collect();
        if board.family().has_slow_pll() {
            simple.sort_by_key(|plan| plan.divider > 1);
        }

        // A divider after the PLL runs at the PLL's speed, so a long one needs a slow source.
        let mut both = Vec::new();
        for &(pll, hz) in outputs.iter().filter(|(_, hz)| *hz <= 120e6) {
            let longest = if hz <= 50e6 { MAX_DIVIDER } else { 4 };
            both.extend(around(hz / wanted, 2..=longest).map(|ratio| plan(Some(pll), hz, ratio)));
        }
        both.sort_by(|a, b| a.source.0.total_cmp(&b.source.0));

        Self::best(&[simple, both], wanted).map(|plan| plan.with_own_divider(board))
    }

    /// The nearest plan of the first group that has one near enough, or else the nearest clocks.
    fn best(groups: &[Vec<Self>], wanted: f64) -> Result<Self, Vec<Hertz>> {
        // In parts per billion, so that rounding cannot break a tie: the earlier plan wins it.
        let error = |plan: &&Self| ((plan.clock().0 / wanted - 1.0).abs() * 1e9).round() as u64;
        let mut nearest = groups
            .iter()
            .filter_map(|plans| plans.iter().min_by_key(error));
        let found = nearest.find(|plan| error(plan) <= (TOLERANCE * 1e9) as u64);
        found.copied().ok_or_else(|| {
            let clocks = || groups.iter().flatten().map(|plan| plan.clock().0);
            let below = clocks().filter(|hz| *hz < wanted).reduce(f64::max);
            let above = clocks().filter(|hz| *hz > wanted).reduce(f64::min);
            below.into_iter().chain(above).map(Hertz).collect()
        })
    }
}

/// The whole numbers of `range` on either side of `ratio`.
fn around(ratio: f64, range: RangeInclusive<u32>) -> [u32; 2] {
    [ratio.floor(), ratio.ceil()].map(|ratio| (ratio as u32).clamp(*range.start(), *range.end()))
}

/// Each input divider up to `largest` that keeps the phase detector in `range`, with its rate.
fn references(
    input: f64,
    largest: u32,
    range: RangeInclusive<f64>,
) -> impl Iterator<Item = (u32, f64)> {
    (1..=largest)
        .map(move |ratio| (ratio, input / f64::from(ratio)))
        .filter(move |(_, hz)| range.contains(hz))
}

fn ice40(input: f64) -> Vec<(Pll, f64)> {
    let mut outputs = Vec::new();
    for (ratio, reference) in references(input, 16, 10e6..=133e6) {
        let steps = [17e6, 26e6, 44e6, 66e6, 101e6];
        let filter = 1 + steps.iter().filter(|step| reference >= **step).count() as u32;
        for (divf, divq) in (0..128).flat_map(|divf| (1..=6).map(move |divq| (divf, divq))) {
            let vco = reference * f64::from(divf + 1);
            let hz = vco / f64::from(1 << divq);
            if (533e6..=1066e6).contains(&vco) && (16e6..=275e6).contains(&hz) {
                outputs.push((
                    Pll::Ice40 {
                        divr: ratio - 1,
                        divf,
                        divq,
                        filter,
                    },
                    hz,
                ));
            }
        }
    }
    outputs
}

fn ecp5(input: f64, wanted: f64, detector: f64) -> Vec<(Pll, f64)> {
    // Below the PLL's range, aim for a multiple that the divider in logic can bring down.
    let wanted = if wanted < 3.125e6 {
        wanted * (6.25e6 / wanted).ceil()
    } else {
        wanted
    };
    let mut outputs = Vec::new();
    let usable = (8e6..=400e6).contains(&input);
    for (input, reference) in references(input, 128, detector..=400e6).filter(|_| usable) {
        for product in 2..=256 {
            let vco = reference * f64::from(product);
            if !(400e6..=800e6).contains(&vco) {
                continue;
            }
            let Some(primary) = (2..=128).rev().find(|primary| product % primary == 0) else {
                continue;
            };
            for secondary in around(vco / wanted, 2..=128) {
                let pll = Pll::Ecp5 {
                    input,
                    feedback: product / primary,
                    primary,
                    secondary,
                };
                outputs.push((pll, vco / f64::from(secondary)));
            }
        }
    }
    outputs
}

fn gowin(input: f64, wanted: f64, least_vco: f64) -> Vec<(Pll, f64)> {
    let (mut direct, mut divided) = (Vec::new(), Vec::new());
    for (input, reference) in references(input, 64, 3e6..=400e6) {
        for feedback in 1..=64 {
            let hz = reference * f64::from(feedback);
            let off_centre = |output: &u32| (hz * f64::from(*output) - 800e6).abs() as u64;
            let output = [2, 4, 8, 16, 32, 48, 64, 80, 96, 112, 128]
                .into_iter()
                .min_by_key(off_centre);
            let Some(output) = output.filter(|output| {
                off_centre(output) < 400_000_000
                    && hz * f64::from(*output) >= least_vco
                    && hz <= 400e6
            }) else {
                continue;
            };
            let pll = |secondary| {
                (
                    Pll::Gowin {
                        input,
                        feedback,
                        output,
                        secondary,
                    },
                    hz / f64::from(secondary),
                )
            };
            direct.push(pll(1));
            divided.extend(around(hz / wanted / 2.0, 1..=64).map(|half| pll(2 * half)));
        }
    }
    direct.extend(divided);
    direct
}

/// A PLL with whole ratios before its detector, in its loop and after its oscillator.
struct Limits {
    detector: RangeInclusive<f64>,
    vco: RangeInclusive<f64>,
    most_feedback: u32,
    outputs: RangeInclusive<u32>,
    settings: fn(u32, u32, u32) -> Pll,
}

/// At the slowest speed grade.
const XILINX7: Limits = Limits {
    detector: 10e6..=450e6,
    vco: 600e6..=1200e6,
    most_feedback: 64,
    outputs: 2..=128,
    settings: |input, feedback, output| Pll::Xilinx7 {
        input,
        feedback,
        output,
    },
};
const MAX10: Limits = Limits {
    detector: 5e6..=325e6,
    vco: 600e6..=1300e6,
    most_feedback: 260,
    outputs: 2..=512,
    settings: |input, feedback, output| Pll::Max10 {
        input,
        feedback,
        output,
    },
};

impl Limits {
    fn outputs(&self, input: f64, wanted: f64) -> Vec<(Pll, f64)> {
        let mut outputs = Vec::new();
        for (input, reference) in references(input, 80, self.detector.clone()) {
            let rates = (2..=self.most_feedback).map(|times| (times, reference * f64::from(times)));
            for (feedback, vco) in rates.filter(|(_, vco)| self.vco.contains(vco)) {
                let tap = |output| {
                    (
                        (self.settings)(input, feedback, output),
                        vco / f64::from(output),
                    )
                };
                let taps = around(vco / wanted, self.outputs.clone()).map(tap);
                outputs.extend(taps.into_iter().filter(|(_, hz)| *hz <= 400e6));
            }
        }
        outputs
    }
}
