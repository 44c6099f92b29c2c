//! The order of events on a HUB75 panel, and its address pins.

use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Handover {
    Idle,
    DarkBefore,
    Latching,
    DarkAfter,
}

/// Sequences the passes, each of which shifts, latches and then lights a pair of rows.
///
/// Once the next pass is shifted in and the previous one has ended, three equal gaps follow:
/// blanking, the latch with the new address, and blanking again. If pixels are late, the panel
/// stays dark.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct PassSequencer {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The row buffer has the next pair of rows.
    pub row_ready: Input<Bit>,
    /// Switch the row buffer to its next pair of rows.
    pub next_row: Output<Bit>,
    /// The address of the pair being shifted.
    pub row: Input<Word>,
    /// Start shifting a pass.
    pub shift: Output<Bit>,
    /// The shifter has finished the pass.
    pub shift_done: Input<Bit>,
    /// Passes are initialising the panel's driver chips, and are not lit.
    pub setting_up: Input<Bit>,
    /// Raise the latch pin.
    pub latch: Output<Bit>,
    /// The latch pulse ends with this clock, so the next pass may be shifted.
    pub latched: Output<Bit>,
    /// The pass being shifted or latched is its row's first.
    pub first_pass: Output<Bit>,
    /// The pass being shifted or latched is its row's last.
    pub last_pass: Input<Bit>,
    /// The shifter needs the latch to stay high.
    pub trailing: Input<Bit>,
    /// The row is still being selected.
    pub selecting: Input<Bit>,
    /// Light the latched pass.
    pub light: Output<Bit>,
    /// The latched pass is running.
    pub light_busy: Input<Bit>,
    /// The address pins. Reset holds their value, as the LEDs may only just have gone dark.
    pub address: Output<Word>,
    /// For assertions: the LEDs are lit from the next clock.
    pub lighting: Input<Bit>,
    /// For assertions: the output-enable pin.
    pub oe_n: Input<Bit>,
    /// For assertions: the latch pin.
    pub lat: Input<Bit>,
    gap: WrapCounter,
    gap_runs: Node<Bit>,
    gap_ends: Node<Bit>,
    /// The panel's shift register is free.
    empty: Reg<Bit>,
    starting: Reg<Bit>,
    /// The pass that starts is its row's first.
    starting_row: Reg<Bit>,
    may_start: Node<Bit>,
    /// The panel's shift register holds a whole pass.
    shifted: Reg<Bit>,
    /// The blanking and latch sequence begins at the next clock.
    hands_over: Node<Bit>,
    handover: Reg<Handover>,
    /// Blanking or the latch pulse is in progress.
    in_gap: Node<Bit>,
    /// The pass being shifted or latched is its row's first.
    first: Reg<Bit>,
    address_pin: Reg<Word>,
    was_address: Reg<Word>,
    was_latch: Reg<Bit>,
    was_lit: Reg<Bit>,
    /// At least one clock has passed since reset.
    settled: Reg<Bit>,
    /// The LEDs are dark before, during and after any change of address or latch.
    dark_while_address_or_latch_changes: Assertion,
    /// No pass is lit during blanking or the latch pulse.
    gaps_are_dark: Assertion,
    /// The shift register is in one state at a time.
    one_pass_at_a_time: Assertion,
}

impl PassSequencer {
    /// For `pairs` pairs of rows, and gaps of `gap` clocks.
    pub fn new(pairs: u32, gap: u32) -> Self {
        Self {
            gap: WrapCounter::new(gap),
            empty: Reg::high(),
            first: Reg::high(),
            address_pin: Reg::up_to(pairs - 1).no_reset(),
            was_address: Reg::up_to(pairs - 1),
            ..Self::default()
        }
    }
}

impl Logic for PassSequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, empty, starting, starting_row, shifted);
        dff_setup!(self, clock, handover, first, address_pin);
        dff_setup!(self, clock, was_address, was_latch, was_lit, settled);
        clock!(self, clock, gap);

        self.gap_runs.next = !(self.selecting.val()
            | (self.trailing.val() & (self.handover.q.val() == Handover::Latching)));
        self.gap_ends.next = self.gap.last.val() & self.gap_runs.val();

        // Shifting.
        self.latched.next = (self.handover.q.val() == Handover::Latching) & self.gap_ends.val();
        self.may_start.next = self.empty.q.val()
            & (self.row_ready.val() | !self.first.q.val() | self.setting_up.val());
        self.starting.d.next = self.may_start.val();
        self.starting_row.d.next =
            self.may_start.val() & self.first.q.val() & !self.setting_up.val();
        self.empty.d.next = (self.empty.q.val() & !self.may_start.val())
            | self.latched.val()
            | (self.shift_done.val() & self.setting_up.val());
        self.shift.next = self.starting.q.val();
        self.next_row.next = self.starting_row.q.val();
        if self.latched.val() {
            self.first.d.next = self.last_pass.val();
        }
        self.first_pass.next = self.first.q.val();

        // The hand-over.
        self.in_gap.next = self.handover.q.val() != Handover::Idle;
        self.hands_over.next = self.shifted.q.val() & !self.light_busy.val() & !self.in_gap.val();
        self.shifted.d.next = (self.shifted.q.val() & !self.hands_over.val())
            | (self.shift_done.val() & !self.setting_up.val());
        self.gap.step.next = self.in_gap.val() & self.gap_runs.val();
        self.gap.clear.next = false;
        self.light.next = (self.handover.q.val() == Handover::DarkAfter) & self.gap_ends.val();
        match self.handover.q.val() {
            Handover::Idle => {
                if self.hands_over.val() {
                    self.handover.d.next = Handover::DarkBefore;
                }
            }
            Handover::DarkBefore => {
                if self.gap_ends.val() {
                    self.handover.d.next = Handover::Latching;
                }
            }
            Handover::Latching => {
                if self.gap_ends.val() {
                    self.handover.d.next = Handover::DarkAfter;
                }
            }
            Handover::DarkAfter => {
                if self.gap_ends.val() {
                    self.handover.d.next = Handover::Idle;
                }
            }
        }
        self.latch.next = self.handover.q.val() == Handover::Latching;
        if self.latch.val() {
            self.address_pin.d.next = self.row.val();
        }
        self.address.next = self.address_pin.q.val();

        self.was_address.d.next = self.address_pin.q.val();
        self.was_latch.d.next = self.lat.val();
        self.was_lit.d.next = !self.oe_n.val();
        self.settled.d.next = true;
        self.dark_while_address_or_latch_changes.when.next = self.settled.q.val()
            & ((self.was_address.q.val() != self.address_pin.q.val())
                | self.was_latch.q.val()
                | self.lat.val());
        self.dark_while_address_or_latch_changes.holds.next =
            self.oe_n.val() & !self.was_lit.q.val();
        self.gaps_are_dark.holds.next = !(self.in_gap.val()
            & (self.light_busy.val() | self.lighting.val()))
            & (self.oe_n.val()
                | !((self.handover.q.val() == Handover::Latching)
                    | (self.handover.q.val() == Handover::DarkAfter)))
            & (self.in_gap.val() | (self.gap.value.val() == 0));
        self.one_pass_at_a_time.when.next = self.shifted.q.val()
            | (self.handover.q.val() == Handover::DarkBefore)
            | (self.handover.q.val() == Handover::Latching);
        self.one_pass_at_a_time.holds.next = !self.empty.q.val()
            & !self.starting.q.val()
            & !self.setting_up.val()
            & !(self.shifted.q.val()
                & ((self.handover.q.val() == Handover::DarkBefore)
                    | (self.handover.q.val() == Handover::Latching)));
    }
}
