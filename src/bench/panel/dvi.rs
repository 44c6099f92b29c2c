//! A DVI receiver, in front of a monitor.
//!
//! It decodes each lane's symbols as DVI 1.0 does, and objects to any that its encoder could not send.
//! A reset breaks the syncs, so the monitor ignores them for a few symbols after it.

use image::RgbImage;

use super::vga::{self, Monitor};
use super::{Log, PanelModel};
use crate::design::Design;
use crate::design::panel::vga::{Link, Vga};

/// The symbols of blanking, by C1 and C0.
const TOKENS: [u32; 4] = [
    0b11_0101_0100,
    0b00_1010_1011,
    0b01_0101_0100,
    0b10_1010_1011,
];
/// The most by which ones and zeros differ since blanking.
const MOST_IMBALANCE: i64 = 8;
/// The symbols after a reset that the monitor takes to lock again.
const LOCK_CLOCKS: u64 = 8;

pub fn model(design: &Design, video: &Vga) -> Box<dyn PanelModel> {
    if video.link != Link::Tmds {
        return vga::model(design, video);
    }
    Box::new(Receiver {
        monitor: Monitor::new(design, video),
        meanings: Vec::from_iter((0..1024).map(Meaning::of)),
        lanes: [Meaning::of(TOKENS[0]); 3],
        balances: [0; 3],
        since: 0,
        syncs: 0,
        locks_at: None,
    })
}

#[derive(Clone, Copy)]
struct Meaning {
    is_data: bool,
    /// The byte, or the control bits.
    value: u32,
    /// Ones less zeros.
    disparity: i64,
    /// Whether it is chained in the way that DVI chooses for its byte.
    is_legal: bool,
}

impl Meaning {
    fn of(symbol: u32) -> Self {
        let token = TOKENS.iter().position(|&token| token == symbol);
        let bits = (if symbol & 0x200 != 0 { !symbol } else { symbol }) & 0xff;
        let by_xnor = symbol & 0x100 == 0;
        let byte = (bits ^ (bits << 1) ^ if by_xnor { 0xfe } else { 0 }) & 0xff;
        let calls_for_xnor = byte.count_ones() > 4 || (byte.count_ones() == 4 && byte & 1 == 0);
        Self {
            is_data: token.is_none(),
            value: token.map_or(byte, |control| control as u32),
            disparity: 2 * i64::from(symbol.count_ones()) - 10,
            is_legal: token.is_some() || by_xnor == calls_for_xnor,
        }
    }
}

struct Receiver {
    monitor: Monitor,
    /// By symbol.
    meanings: Vec<Meaning>,
    /// What each lane has carried from the clock `since`.
    lanes: [Meaning; 3],
    balances: [i64; 3],
    since: u64,
    /// The last control bits of lane 0.
    syncs: u32,
    locks_at: Option<u64>,
}

impl Receiver {
    /// Counts the symbols up to `clock`.
    fn catch_up(&mut self, clock: u64) {
        if let Some(locked) = self.locks_at.take_if(|at| *at <= clock) {
            self.monitor.reset(locked, false);
        }
        let count = clock.saturating_sub(std::mem::replace(&mut self.since, clock)) as i64;
        for (lane, (balance, symbol)) in self.balances.iter_mut().zip(self.lanes).enumerate() {
            *balance = if symbol.is_data {
                *balance + count * symbol.disparity
            } else {
                0
            };
            if balance.abs() > MOST_IMBALANCE {
                let detail = format_args!("lane {lane} is {} bits out of balance", balance.abs());
                self.monitor.log.violate(clock, "DC balance", detail);
                *balance = 0;
            }
        }
    }
}

impl PanelModel for Receiver {
    fn ports(&self) -> Vec<&'static str> {
        vec!["dvi_d0", "dvi_d1", "dvi_d2"]
    }

    #[inline]
    fn observe(&mut self, clock: u64, pins: &[u32]) {
        let &[blue, green, red] = pins else { return };
        self.catch_up(clock);
        self.lanes = [blue, green, red].map(|symbol| self.meanings[symbol as usize & 0x3ff]);
        let ([blue, green, red], log) = (self.lanes, &mut self.monitor.log);
        if !(blue.is_legal && green.is_legal && red.is_legal) {
            log.violate(
                clock,
                "symbol",
                "a byte is chained by XOR where DVI calls for XNOR, or the reverse",
            );
        }
        if green.is_data != blue.is_data || red.is_data != blue.is_data {
            log.violate(
                clock,
                "lanes in step",
                "one lane is in blanking while another is not",
            );
        } else if !blue.is_data && green.value | red.value != 0 {
            log.violate(clock, "control bits", "those of lanes 1 and 2 must be 0");
        }
        // The syncs keep their levels through the picture.
        let syncs = if blue.is_data { self.syncs } else { blue.value };
        self.syncs = syncs;
        let level = |lane: Meaning| if blue.is_data { lane.value } else { 0 };
        let video = [
            syncs & 1,
            syncs >> 1,
            blue.is_data.into(),
            level(red),
            level(green),
            level(blue),
        ];
        self.monitor.observe(clock, &video);
    }

    fn advance(&mut self, clock: u64) {
        self.catch_up(clock);
        self.monitor.advance(clock);
    }

    fn reset(&mut self, clock: u64, reset: bool) {
        self.monitor.reset(clock, true);
        self.locks_at = (!reset).then_some(clock + LOCK_CLOCKS);
    }

    fn frames(&self) -> u64 {
        self.monitor.frames()
    }

    fn expose(&mut self, clock: u64) {
        self.monitor.expose(clock);
    }

    fn exposed(&self) -> bool {
        self.monitor.exposed()
    }

    fn picture(&self) -> RgbImage {
        self.monitor.picture()
    }

    fn log(&self) -> &Log {
        self.monitor.log()
    }
}
