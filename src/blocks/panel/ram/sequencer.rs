//! The sequencer that runs a panel with RAM.

use super::instruction::NEXT;
use super::ports::LinkSender;
use super::program::Script;
use crate::blocks::ports::PixelSink;
use crate::blocks::scan::LineTaker;
use crate::blocks::{PeriodTimer, WrapCounter};
use crate::hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Stage {
    /// The ROM reads the instruction.
    Fetch,
    /// It acts, for as long as it must.
    Act,
    /// It names the next.
    Leave,
}

/// Starts a panel, sends it lines, and repeats its settings after each lap of refresh.
///
/// It runs a program from ROM. Each instruction names the next, and a test that passes sets bit 0
/// of that address. The operand is the byte to send, or else a mask of the conditions to test.
///
/// ```text
/// 7:0   the operand                     15     ask for a line, and wait for it
/// 8     send a byte                     16     report the line's progress
/// 9     as data, not as a command       17     wait for a tick
/// 10    add the row's low byte          18     hold CS low
/// 11    add its high byte               19     hold RES low, and have the RAM filled anew
/// 12    add the pixel's high byte       20     note what the host wants
/// 13    add its low byte, take it,      21     nothing is under way
///       and test if it is the last      31:22  the next address
/// 14    add the contrast
/// ```
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct CommandSequencer {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The line-ratio controller.
    pub lines: LineTaker,
    /// The pixel source. The link pauses for a late pixel.
    pub pixels: PixelSink,
    /// The link.
    pub link: LinkSender,
    /// The framebuffer is initialised.
    pub started: Input<Bit>,
    /// No line may begin.
    pub held: Input<Bit>,
    /// Refresh has chosen every line since the panel's reset.
    pub filled: Input<Bit>,
    /// For one clock: refresh has chosen its last line.
    pub lap_ends: Input<Bit>,
    /// The host wants the panel lit.
    pub display_on: Input<Bit>,
    /// The host wants it asleep.
    pub sleep: Input<Bit>,
    /// For one clock: reset the panel, once the line in hand has gone.
    pub restart: Input<Bit>,
    /// The contrast.
    pub contrast: Input<Word>,
    /// For one clock: it has been written.
    pub contrast_written: Input<Bit>,
    /// Chip select, active low.
    pub select_n: Output<Bit>,
    /// The panel's reset, active low.
    pub reset_n: Output<Bit>,
    /// High for one clock, at a steady rate.
    pub tick: Output<Bit>,
    /// The panel shows its RAM, or is about to.
    pub lit: Output<Bit>,
    /// The panel is asleep, or has yet to finish waking.
    pub asleep: Output<Bit>,
    /// The panel is being started, lit or blanked.
    pub settling: Output<Bit>,
    next_shift: Const<Word>,
    /// The chip's row that shows line 0.
    first_row: Const<Word>,
    /// The panel's program.
    code: Rom,
    address: Reg<Word>,
    stage: Reg<Stage>,
    word: Node<Word>,
    acting: Node<Bit>,
    leaving: Node<Bit>,
    /// This is the instruction's first clock of acting.
    entered: Reg<Bit>,
    is_finished: Node<Bit>,
    /// From bit 0: attention, a line is available, it follows the last, the link is idle, sleep,
    /// lit, the waking is due again, restart.
    conditions: Node<Word>,
    passes: Reg<Bit>,
    timer: PeriodTimer,
    /// The laps of refresh between repeats of the waking.
    laps: Vec<WrapCounter>,
    wake_due: Node<Bit>,
    row: Reg<Word>,
    row_part: Node<Word>,
    pixel_part: Node<Word>,
    outgoing: Reg<Word>,
    offered: Reg<Bit>,
    request: Reg<Bit>,
    progress: Reg<Bit>,
    take: Reg<Bit>,
    refill: Reg<Bit>,
    /// The line that the open window goes on to.
    expected: Reg<Word>,
    follows: Reg<Bit>,
    may_send: Reg<Bit>,
    wants_light: Node<Bit>,
    noting: Node<Bit>,
    light: Reg<Bit>,
    /// The settings must be sent.
    settings_due: Reg<Bit>,
    restart_due: Reg<Bit>,
    attention: Reg<Bit>,
    dormant: Reg<Bit>,
    unsettled: Reg<Bit>,
    select_pin: Reg<Bit>,
    reset_pin: Reg<Bit>,
    /// A byte is on offer only while an instruction acts.
    offers_only_while_acting: Assertion,
    /// The panel is lit only after its RAM has been filled.
    lit_only_when_filled: Assertion,
}

impl CommandSequencer {
    /// For `lines` lines from the chip's `first_row`, with a tick every `tick` clocks.
    pub fn new(
        script: &Script,
        (first_row, lines): (u32, u32),
        tick: u32,
        wake_laps: Option<u32>,
    ) -> Self {
        let (words, notes) = script.assemble();
        let last = words.len() as u32 - 1;
        let flag = || Reg::default().no_reset();
        Self {
            next_shift: Const::of(NEXT),
            first_row: Const::of(first_row),
            code: Rom::new(NEXT + bits_for(last), &words).with_notes(&notes),
            address: Reg::up_to(last),
            passes: flag(),
            timer: PeriodTimer::new(tick),
            laps: wake_laps.map(WrapCounter::new).into_iter().collect(),
            row: Reg::up_to(first_row + lines - 1).no_reset(),
            outgoing: Reg::bits(8).no_reset(),
            expected: Reg::up_to(lines).no_reset(),
            follows: flag(),
            may_send: flag(),
            attention: flag(),
            unsettled: Reg::high(),
            select_pin: Reg::high().pin(),
            reset_pin: Reg::default().pin(),
            ..Self::default()
        }
    }
}

impl Logic for CommandSequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, address, stage, entered, passes, row, outgoing);
        dff_setup!(self, clock, offered, request, progress, take, refill);
        dff_setup!(self, clock, expected, follows, may_send, light, attention);
        dff_setup!(self, clock, settings_due, restart_due, dormant, unsettled);
        dff_setup!(self, clock, select_pin, reset_pin);
        clock!(self, clock, code, timer);

        // The program.
        self.code.read.next = true;
        self.code.read_address.next = self.address.q.val();
        self.word.next = self.code.read_data.val();
        self.acting.next = self.stage.q.val() == Stage::Act;
        self.leaving.next = self.stage.q.val() == Stage::Leave;
        self.entered.d.next = self.stage.q.val() == Stage::Fetch;
        self.is_finished.next = (self.offered.q.val() & self.link.ready.val())
            | self.lines.start.val()
            | (!self.word.val().get_bit(8)
                & !self.word.val().get_bit(15)
                & (self.timer.tick.val() | !self.word.val().get_bit(17)));
        self.stage.d.next = Stage::Act;
        if self.acting.val() & self.is_finished.val() {
            self.stage.d.next = Stage::Leave;
        }
        if self.leaving.val() {
            self.stage.d.next = Stage::Fetch;
            self.address.d.next = (self.word.val() >> self.next_shift.val())
                | bit_cast::<32, 1>(self.passes.q.val().into());
        }

        // The conditions.
        self.timer.run.next = true;
        self.wake_due.next = false;
        for k in 0..self.laps.len() {
            self.laps[k].clock.next = self.clock.val();
            self.laps[k].step.next = self.lap_ends.val();
            self.laps[k].clear.next = false;
            self.wake_due.next = self.laps[k].last.val() & self.light.q.val();
        }
        self.may_send.d.next = self.lines.available.val() & self.started.val() & !self.held.val();
        self.follows.d.next = self.lines.line.val() == self.expected.q.val();
        if self.progress.q.val() {
            self.expected.d.next = self.lines.line.val() + 1;
        }
        self.conditions.next = bit_cast::<32, 1>(self.attention.q.val().into())
            | (bit_cast::<32, 1>(self.may_send.q.val().into()) << 1)
            | (bit_cast::<32, 1>(self.follows.q.val().into()) << 2)
            | (bit_cast::<32, 1>(self.link.idle.val().into()) << 3)
            | (bit_cast::<32, 1>(self.sleep.val().into()) << 4)
            | (bit_cast::<32, 1>(self.light.q.val().into()) << 5)
            | (bit_cast::<32, 1>(self.wake_due.val().into()) << 6)
            | (bit_cast::<32, 1>(self.restart_due.q.val().into()) << 7);
        self.passes.d.next = (self.word.val() & self.conditions.val()).any();
        if self.word.val().get_bit(8) {
            self.passes.d.next = self.word.val().get_bit(13) & self.pixels.last.val();
        }

        // The byte.
        self.row.d.next = self.lines.line.val() + self.first_row.val();
        self.row_part.next = 0.into();
        if self.word.val().get_bit(10) {
            self.row_part.next = self.row.q.val();
        }
        if self.word.val().get_bit(11) {
            self.row_part.next = self.row_part.val() | (self.row.q.val() >> 8);
        }
        if self.word.val().get_bit(14) {
            self.row_part.next = self.row_part.val() | self.contrast.val();
        }
        self.pixel_part.next = 0.into();
        if self.word.val().get_bit(12) {
            self.pixel_part.next = self.pixels.pixel.val() >> 8;
        }
        if self.word.val().get_bit(13) {
            self.pixel_part.next = self.pixel_part.val() | self.pixels.pixel.val();
        }
        self.outgoing.d.next = self.word.val() | self.row_part.val() | self.pixel_part.val();
        self.offered.d.next = self.acting.val()
            & self.word.val().get_bit(8)
            & (self.pixels.valid.val()
                | !(self.word.val().get_bit(12) | self.word.val().get_bit(13)))
            & !self.is_finished.val();
        self.link.valid.next = self.offered.q.val();
        self.link.data.next = self.outgoing.q.val();
        self.link.is_data.next = self.word.val().get_bit(9);

        // The lines.
        self.request.d.next = self.entered.q.val() & self.word.val().get_bit(15);
        self.progress.d.next = self.entered.q.val() & self.word.val().get_bit(16);
        self.refill.d.next = self.entered.q.val() & self.word.val().get_bit(19);
        self.take.d.next =
            self.offered.q.val() & self.link.ready.val() & self.word.val().get_bit(13);
        self.lines.request.next = self.request.q.val();
        self.lines.progress.next = self.progress.q.val();
        self.lines.upkeep.next = self.timer.tick.val();
        self.lines.restart.next = self.refill.q.val();
        self.pixels.start.next = self.lines.start.val();
        self.pixels.line.next = self.lines.line.val();
        self.pixels.ready.next = self.take.q.val();

        // What the host wants.
        self.wants_light.next = self.display_on.val() & self.filled.val() & !self.sleep.val();
        self.noting.next = self.entered.q.val() & self.word.val().get_bit(20);
        if self.noting.val() {
            self.light.d.next = self.wants_light.val();
        }
        if self.refill.q.val() {
            self.light.d.next = false;
        }
        self.settings_due.d.next = self.lap_ends.val()
            | self.contrast_written.val()
            | (self.settings_due.q.val() & !self.noting.val());
        self.restart_due.d.next =
            self.restart.val() | (self.restart_due.q.val() & !self.refill.q.val());
        self.attention.d.next = self.settings_due.q.val()
            | self.restart_due.q.val()
            | self.sleep.val()
            | (self.light.q.val() != self.wants_light.val());
        if self.entered.q.val() & self.word.val().get_bit(21) {
            self.dormant.d.next = self.word.val().get_bit(4);
        }
        // As one expression, since a clock enable would lengthen this path.
        self.unsettled.d.next = !self.filled.val()
            | self.restart_due.q.val()
            | (self.light.q.val() != self.wants_light.val())
            | (self.unsettled.q.val() & !(self.entered.q.val() & self.word.val().get_bit(21)));
        if self.entered.q.val() {
            self.select_pin.d.next = !self.word.val().get_bit(18);
            self.reset_pin.d.next = !self.word.val().get_bit(19);
        }
        self.select_n.next = self.select_pin.q.val();
        self.reset_n.next = self.reset_pin.q.val();
        self.tick.next = self.timer.tick.val();
        self.lit.next = self.light.q.val();
        self.asleep.next = self.dormant.q.val();
        self.settling.next = self.unsettled.q.val();

        self.offers_only_while_acting.when.next = self.offered.q.val();
        self.offers_only_while_acting.holds.next = self.acting.val();
        self.lit_only_when_filled.when.next = self.light.q.val();
        self.lit_only_when_filled.holds.next = self.filled.val();
    }
}
