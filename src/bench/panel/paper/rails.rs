//! E-paper's supply: a switch for each rail, or a TPS65185.

use std::collections::VecDeque;

use crate::bench::panel::i2c::I2c;
use crate::bench::panel::level::Level;
use crate::bench::panel::{Drive, LimitId, Log};
use crate::design::panel::paper::{Power, Supply};
use crate::design::reader::Seconds;

const SWITCHES: [&str; 6] = [
    "epd_vdd_en",
    "epd_vneg_en",
    "epd_vee_en",
    "epd_vpos_en",
    "epd_vgg_en",
    "epd_vcom_en",
];
const CHIP: [&str; 5] = [
    "epd_wakeup",
    "epd_pwrup",
    "epd_vcom_ctrl",
    "epd_scl_oe",
    "epd_sda_oe",
];
const RULE: &str = "power order";
/// From the high rails' enable until power good. Our choice.
pub const GOOD_DELAY: Seconds = Seconds(500e-6);
/// From WAKEUP until a TPS65185 answers.
const WAKING: Seconds = Seconds(1.8e-3);

/// A rail may rise or fall only once another has been up or down for a time.
struct Order {
    rail: usize,
    rises: bool,
    after: usize,
    wait: LimitId,
}

struct Tps65185 {
    bus: I2c,
    registers: [u8; 17],
    pointer: usize,
    vcom: u32,
}

pub struct Rails {
    names: &'static [&'static str],
    /// The enables, and after them whether any of the panel's signals is high.
    levels: Vec<Level>,
    orders: Vec<Order>,
    chip: Option<Tps65185>,
    has_good: bool,
    /// When power good rose, or will.
    good_at: Option<u64>,
    good: VecDeque<Drive>,
    failures: u32,
    /// Until this clock, the core's reset may cut an I2C transfer short.
    pub cut_until: u64,
}

impl Rails {
    pub fn new(log: &mut Log, power: &Power) -> Self {
        let [none, short, long, discharge] = [
            ("one rail after another", Seconds(1e-12)),
            ("wait between rails", Seconds(100e-6)),
            ("wait before the positive rails", Seconds(1e-3)),
            ("discharge", Seconds(power.discharge.0.max(1e-12))),
        ]
        .map(|(rule, time)| log.at_least(rule, time));
        let (names, rises, falls): (&[&str], &[_], &[_]) = match power.supply {
            Supply::Pins { .. } => (
                &SWITCHES,
                &[
                    (1, 0, short),
                    (2, 1, none),
                    (3, 2, long),
                    (4, 2, long),
                    (5, 3, short),
                    (5, 4, short),
                    (6, 5, short),
                ],
                &[
                    (5, 6, short),
                    (4, 5, none),
                    (3, 4, none),
                    (1, 3, none),
                    (2, 1, none),
                    (0, 2, discharge),
                ],
            ),
            Supply::Tps65185 { .. } => (
                &CHIP,
                &[(1, 0, short), (2, 1, short), (3, 2, short)],
                &[(2, 3, short), (1, 2, none), (0, 1, discharge)],
            ),
        };
        let order = |rises| {
            move |&(rail, after, wait): &_| Order {
                rail,
                rises,
                after,
                wait,
            }
        };
        let chip = match power.supply {
            Supply::Pins { .. } => None,
            Supply::Tps65185 { vcom } => Some(Tps65185 {
                bus: I2c::new(log, 0x68, Seconds(2.5e-6), ["epd_scl_i", "epd_sda_i"]),
                registers: [0; 17],
                pointer: 0,
                vcom,
            }),
        };
        Self {
            names,
            levels: vec![Level::default(); if chip.is_some() { 4 } else { 7 }],
            orders: rises
                .iter()
                .map(order(true))
                .chain(falls.iter().map(order(false)))
                .collect(),
            chip,
            has_good: power.supply != Supply::Pins { has_good: false },
            good_at: None,
            good: VecDeque::new(),
            failures: 0,
            cut_until: 0,
        }
    }

    pub fn ports(&self) -> &'static [&'static str] {
        self.names
    }

    pub fn answers(&self) -> bool {
        self.has_good
    }

    fn vcom(&self) -> usize {
        self.levels.len() - 2
    }

    pub fn are_up(&self) -> bool {
        self.levels[self.vcom()].high
    }

    fn show_good(&mut self, clock: u64, good: bool) {
        self.good_at = good.then_some(clock);
        self.good.clear();
        let drive = Drive {
            clock,
            port: "epd_pwr_good",
            value: good.into(),
        };
        self.good.extend(self.has_good.then_some(drive));
    }

    /// Whether that takes away rails that were up.
    pub fn fail(&mut self, now: u64, failures: u32) -> bool {
        self.failures = failures;
        self.show_good(now, false);
        self.has_good && self.are_up()
    }

    /// Whether an enable has risen.
    #[inline]
    pub fn observe(&mut self, log: &mut Log, now: u64, pins: &[u32], signals: bool) -> bool {
        let vcom = self.vcom();
        if let Some(chip) = &mut self.chip {
            let awake = self.levels[0]
                .rose
                .is_some_and(|at| now - at >= log.clocks(WAKING));
            chip.listen(
                log,
                now,
                &pins[3..],
                awake && self.levels[0].high && now > self.cut_until,
            );
        }
        let mut changed = 0u32;
        for (k, level) in self.levels.iter_mut().enumerate() {
            changed |=
                u32::from(level.set(now, if k > vcom { signals.into() } else { pins[k] })) << k;
        }
        changed != 0 && self.judge(log, now, changed)
    }

    fn judge(&mut self, log: &mut Log, now: u64, changed: u32) -> bool {
        let vcom = self.vcom();
        let name = |k: usize| {
            if k > vcom {
                "the panel's signals"
            } else {
                self.names[k]
            }
        };
        let moves = |k: usize, rises: bool| changed >> k & 1 == 1 && self.levels[k].high == rises;
        for order in self
            .orders
            .iter()
            .filter(|order| moves(order.rail, order.rises))
        {
            let other = self.levels[order.after];
            if other.high == order.rises {
                log.since(order.wait, now, other.changed());
            } else {
                let way = if order.rises { "up" } else { "down" };
                log.violate(
                    now,
                    RULE,
                    format_args!(
                        "{} went {way} before {}",
                        name(order.rail),
                        name(order.after)
                    ),
                );
            }
        }
        if moves(vcom, true)
            && self.has_good
            && self.good_at.is_none_or(|at| at > now)
            && self.failures == 0
        {
            log.violate(now, RULE, "VCOM went up before power good");
        }
        let (high, rose) = (vcom - 1, (0..=vcom).any(|k| moves(k, true)));
        let [sleeps, starts, stops] = [moves(0, false), moves(high, true), moves(high, false)];
        if let Some(chip) = &mut self.chip {
            if starts {
                chip.start(log, now);
            }
            if sleeps {
                chip.registers.fill(0);
            }
        }
        if starts && self.failures == 0 {
            self.show_good(now + log.clocks(GOOD_DELAY), true);
        } else if starts {
            self.failures -= 1;
        } else if stops {
            self.show_good(now, false);
        }
        rose
    }

    pub fn next_drive(&self) -> Option<Drive> {
        let bus = self.chip.as_ref().and_then(|chip| chip.bus.drives.front());
        bus.or(self.good.front()).copied()
    }

    pub fn driven(&mut self) {
        let bus = self
            .chip
            .as_mut()
            .and_then(|chip| chip.bus.drives.pop_front());
        bus.or_else(|| self.good.pop_front());
    }
}

impl Tps65185 {
    fn listen(&mut self, log: &mut Log, now: u64, pins: &[u32], awake: bool) {
        if !awake {
            return self.bus.rest(now, pins);
        }
        match self.bus.observe(log, now, pins) {
            Some(byte) if byte.is_first => self.pointer = byte.value.into(),
            Some(byte) => {
                if self.pointer == 1 && byte.value & 0xdf != 0 {
                    log.violate(
                        now,
                        RULE,
                        "a rail is switched on by register, out of the chip's own order",
                    );
                }
                self.registers[self.pointer % 17] = byte.value;
                self.pointer += 1;
            }
            None => {}
        }
    }

    /// PWRUP has risen.
    fn start(&self, log: &mut Log, now: u64) {
        let vcom = u32::from(self.registers[3]) | u32::from(self.registers[4] & 1) << 8;
        if vcom != self.vcom {
            log.violate(
                now,
                "VCOM",
                format_args!(
                    "it is set to -{vcom}0 mV, and the panel needs -{}0",
                    self.vcom
                ),
            );
        }
        if self.registers[1] & 0x20 == 0 {
            log.violate(now, RULE, "the high rails went up before 3.3 V");
        }
    }
}
