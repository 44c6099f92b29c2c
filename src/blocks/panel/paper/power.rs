//! The order in which e-paper's rails rise and fall.

use crate::blocks::panel::ram::LinkSender;
use crate::hdl::prelude::*;

/// What makes the rails.
#[derive(Clone, Copy, Debug)]
pub enum Rails {
    /// An enable for each: from bit 0, 3.3 V, -15 V, -20 V, +15 V, +22 V and VCOM.
    Pins,
    /// From bit 0, WAKEUP, PWRUP and VCOM_CTRL. VCOM is in steps of -10 mV.
    Tps65185 { vcom: u32 },
}

/// A [`PowerSequencer`]'s times.
#[derive(Clone, Copy, Debug)]
pub struct PowerPlan {
    pub rails: Rails,
    /// The clocks of 100 us, in which the others are counted.
    pub tick: u32,
    /// How long the rails stay up after the last frame.
    pub idle: u32,
    /// How long the logic supply outlasts them.
    pub discharge: u32,
    /// How long power good may take.
    pub patience: u32,
}

const EXPIRED: u32 = 1 << 0;
const STOPPING: u32 = 1 << 1;
const WANTED: u32 = 1 << 2;
const UNWANTED: u32 = 1 << 3;
const GOOD: u32 = 1 << 4;
const BAD: u32 = 1 << 5;
const WRITTEN: u32 = 1 << 6;

const LIVE: u32 = 1 << 6;
const READY: u32 = 1 << 7;
const OFF: u32 = 1 << 8;
const FAULT: u32 = 1 << 9;
const LOST: u32 = 1 << 10;
const SENDS: u32 = 1 << 11;

/// A state of the rails. Each exit has the conditions that take it, and the name of a step, or none
/// for the one below.
struct Step {
    name: String,
    outputs: u32,
    ticks: u32,
    exits: [(u32, &'static str); 2],
}

fn step(name: &str, outputs: u32, ticks: u32, exits: [(u32, &'static str); 2]) -> Step {
    Step {
        name: name.into(),
        outputs,
        ticks,
        exits,
    }
}

fn timed(name: &str, outputs: u32, ticks: u32) -> Step {
    step(name, outputs, ticks, [(EXPIRED, ""), (0, "")])
}

impl PowerPlan {
    fn steps(&self) -> Vec<Step> {
        // The link tries until the chip answers. Reset may cut a byte short, so the chip is reset too.
        let writes = |name, register: u32, value: u32| {
            let exits = [(STOPPING, "discharge, after a fault"), (WRITTEN, "")];
            step(name, 1 | SENDS | value << 12 | register << 20, 0, exits)
        };
        let (up, down, [high, all]) = match self.rails {
            Rails::Pins => (
                vec![
                    timed("wake", 0x01, 1),
                    timed("-15 V", 0x03, 1),
                    timed("-20 V", 0x07, 10),
                ],
                vec![
                    ("VCOM off", 0x1f, 1),
                    ("+22 V off", 0x0f, 1),
                    ("+15 V off", 0x07, 1),
                    ("-15 V off", 0x05, 1),
                ],
                [0x1f, 0x3f],
            ),
            Rails::Tps65185 { vcom } => (
                vec![
                    timed("wake", 1, 20),
                    writes("VCOM, low byte", 3, vcom & 0xff),
                    writes("VCOM, high bit", 4, vcom >> 8),
                    writes("3.3 V", 1, 0x20),
                    timed("3.3 V settles", 1, 1),
                ],
                vec![
                    ("VCOM off", 3, 1),
                    ("PWRUP off", 1, self.discharge.min(1000)),
                ],
                [3, 7],
            ),
        };
        let mut steps = vec![step("off", OFF, 0, [(0, ""), (WANTED, "")])];
        steps.extend(up);
        steps.extend([
            step(
                "high rails",
                high,
                self.patience,
                [(EXPIRED, "not good"), (GOOD, "")],
            ),
            timed("they settle", high, 1),
            timed("VCOM", all, 1),
            step(
                "on",
                all | LIVE | READY,
                0,
                [(BAD, "failed"), (STOPPING | UNWANTED, "")],
            ),
            step(
                "idle",
                all | LIVE,
                self.idle,
                [(EXPIRED | STOPPING, ""), (WANTED | BAD, "on")],
            ),
            timed("data off", all, 1),
        ]);
        let falls = |after: &'static str| {
            down.iter()
                .map(move |&(name, pins, ticks)| timed(&format!("{name}{after}"), pins, ticks))
        };
        steps.extend(falls(""));
        // New work may cut the discharge short, but not after a fault.
        steps.push(step(
            "discharge",
            1 | OFF,
            self.discharge,
            [(EXPIRED, "off"), (WANTED, "wake")],
        ));
        steps.push(timed("failed", all | FAULT | LOST, 1));
        steps.push(timed("not good", high | FAULT, 1));
        steps.extend(falls(", after a fault").skip(1));
        steps.push(timed("discharge, after a fault", 1, self.discharge));
        steps.push(step("all off", 0, 10, [(EXPIRED, "off"), (0, "")]));
        steps
    }
}

/// Raises the rails for a frame, and lowers them once the panel has been idle for a while.
///
/// Reset does not touch it, as the rails must not all fall at once: it takes reset as a reason to
/// lower them in order. It runs a program from ROM.
///
/// ```text
/// outputs                              exits
/// 5:0    the enables                   6:0    the conditions of the first
/// 6      the pins may be high          13:7   those of the second
/// 7      a frame may begin             18:14  where the first goes
/// 8      the rails are down            23:19  where the second goes
/// 9      there was a fault
/// 10     it came with the rails up
/// 11     write 19:12 to register 22:20
/// ```
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct PowerSequencer {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The driver has work.
    pub wanted: Input<Bit>,
    /// The high rails are within their limits.
    pub good: Input<Bit>,
    /// The I2C link to a power chip.
    pub link: LinkSender,
    /// The register that it writes.
    pub register: Output<Word>,
    /// The enables.
    pub enables: Vec<Output<Bit>>,
    /// The panel's other pins may be high.
    pub live: Output<Bit>,
    /// A frame may begin.
    pub ready: Output<Bit>,
    /// High for one clock: power good has fallen, or did not come.
    pub fault: Output<Bit>,
    /// High for one clock: it has fallen.
    pub lost: Output<Bit>,
    last_clock: Const<Word>,
    /// The power steps' outputs.
    outputs: Rom,
    /// The power steps' exits.
    exits: Rom,
    /// The power steps' times, in ticks of 100 us.
    times: Rom,
    step: Reg<Word>,
    /// A shift register, which is full once the ROMs and the conditions are those of this step.
    settled: Reg<Word>,
    clocks: Reg<Word>,
    tick: Reg<Bit>,
    ticks: Reg<Word>,
    expired: Reg<Bit>,
    /// There has been a reset since the rails were last down.
    stopping: Reg<Bit>,
    sent: Reg<Bit>,
    /// From bit 0: expired, stopping, wanted, not wanted, good, not good, written.
    conditions: Node<Word>,
    takes_first: Reg<Bit>,
    takes_second: Reg<Bit>,
    /// The outputs of the step, in a register of their own.
    shown: Reg<Word>,
    entered: Node<Bit>,
    /// The pins are high only with every rail up.
    live_only_with_every_rail: Assertion,
    all_rails: Const<Word>,
}

impl PowerSequencer {
    pub fn new(plan: &PowerPlan) -> Self {
        let steps = plan.steps();
        let column = |of: &dyn Fn(usize, &Step) -> u32| {
            Vec::from_iter(steps.iter().enumerate().map(|(at, step)| of(at, step)))
        };
        let exits = column(&|at, step| {
            let [first, second] = step.exits.map(|(conditions, name)| {
                let named = steps.iter().position(|step| step.name == name);
                (
                    conditions,
                    named.unwrap_or(at + 1) as u32 * u32::from(conditions != 0),
                )
            });
            first.0 | second.0 << 7 | first.1 << 14 | second.1 << 19
        });
        let notes = Vec::from_iter(steps.iter().map(|step| step.name.clone()));
        let longest = steps.iter().map(|step| step.ticks).max().unwrap_or(0);
        let all_rails = steps.iter().fold(0, |all, step| all | step.outputs) & 0x3f;
        let flag = || Reg::default().no_reset();
        Self {
            last_clock: Const::of(plan.tick - 2),
            outputs: Rom::new(23, &column(&|_, step| step.outputs)).with_notes(&notes),
            exits: Rom::new(24, &exits).with_notes(&notes),
            times: Rom::new(bits_for(longest), &column(&|_, step| step.ticks)).with_notes(&notes),
            step: Reg::up_to(steps.len() as u32 - 1).no_reset(),
            settled: Reg::bits(3).no_reset(),
            clocks: Reg::up_to(plan.tick - 1).no_reset(),
            tick: flag(),
            ticks: Reg::up_to(longest).no_reset(),
            expired: flag(),
            stopping: Reg::high().pin(),
            sent: flag(),
            takes_first: flag(),
            takes_second: flag(),
            shown: Reg::bits(8).no_reset(),
            enables: (0..all_rails.count_ones())
                .map(|_| Output::default())
                .collect(),
            all_rails: Const::hex(all_rails),
            ..Self::default()
        }
    }
}

impl Logic for PowerSequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, settled, clocks, tick, ticks, expired);
        dff_setup!(
            self,
            clock,
            stopping,
            sent,
            takes_first,
            takes_second,
            shown
        );
        clock!(self, clock, outputs, exits, times);
        self.outputs.read.next = true;
        self.outputs.read_address.next = self.step.q.val();
        self.exits.read.next = true;
        self.exits.read_address.next = self.step.q.val();
        self.times.read.next = true;
        self.times.read_address.next = self.step.q.val();
        self.settled.d.next = (self.settled.q.val() << 1) | 1;
        self.entered.next = self.settled.q.val() == 1;
        if self.entered.val() {
            self.shown.d.next = self.outputs.read_data.val();
        }

        // The time.
        self.clocks.d.next = self.clocks.q.val() + 1;
        self.tick.d.next = (self.clocks.q.val() & self.last_clock.val()) == self.last_clock.val();
        if self.tick.q.val() {
            self.clocks.d.next = 0.into();
            self.tick.d.next = false;
            self.ticks.d.next = self.ticks.q.val() + 1;
        }
        if self.ticks.q.val() == self.times.read_data.val() {
            self.expired.d.next = true;
        }
        self.link.valid.next = self.settled.q.val().get_bit(1)
            & self.outputs.read_data.val().get_bit(11)
            & !self.sent.q.val();
        self.link.data.next = self.outputs.read_data.val() >> 12;
        self.link.is_data.next = false;
        self.register.next = self.outputs.read_data.val() >> 20;
        if self.link.valid.val() & self.link.ready.val() {
            self.sent.d.next = true;
        }
        if !self.settled.q.val().get_bit(0) {
            self.clocks.d.next = 0.into();
            self.tick.d.next = false;
            self.ticks.d.next = 0.into();
            self.expired.d.next = false;
            self.sent.d.next = false;
        }

        // The exits.
        if self.settled.q.val().get_bit(0) & self.outputs.read_data.val().get_bit(8) {
            self.stopping.d.next = false;
        }
        self.conditions.next = bit_cast::<32, 1>(self.expired.q.val().into())
            | (bit_cast::<32, 1>(self.stopping.q.val().into()) << 1)
            | (bit_cast::<32, 1>(self.wanted.val().into()) << 2)
            | (bit_cast::<32, 1>((!self.wanted.val()).into()) << 3)
            | (bit_cast::<32, 1>(self.good.val().into()) << 4)
            | (bit_cast::<32, 1>((!self.good.val() & !self.stopping.q.val()).into()) << 5)
            | (bit_cast::<32, 1>((self.sent.q.val() & self.link.idle.val()).into()) << 6);
        self.takes_first.d.next = (self.exits.read_data.val() & self.conditions.val()).any();
        self.takes_second.d.next =
            ((self.exits.read_data.val() >> 7) & self.conditions.val()).any();
        if self.settled.q.val().get_bit(2) & (self.takes_first.q.val() | self.takes_second.q.val())
        {
            self.settled.d.next = 0.into();
            self.step.d.next = self.exits.read_data.val() >> 19;
            if self.takes_first.q.val() {
                self.step.d.next = self.exits.read_data.val() >> 14;
            }
        }

        for k in 0..self.enables.len() {
            self.enables[k].next = self.shown.q.val().get_bit(k);
        }
        self.live.next = self.shown.q.val().get_bit(6) & !self.stopping.q.val();
        self.ready.next = self.shown.q.val().get_bit(7) & !self.stopping.q.val();
        self.fault.next = self.entered.val() & self.outputs.read_data.val().get_bit(9);
        self.lost.next = self.entered.val() & self.outputs.read_data.val().get_bit(10);
        self.live_only_with_every_rail.when.next = self.live.val();
        self.live_only_with_every_rail.holds.next =
            (self.shown.q.val() & 0x3f) == self.all_rails.val();
    }
}
