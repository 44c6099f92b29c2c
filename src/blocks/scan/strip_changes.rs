//! Which lines a write to a picture on its side affects.

use super::Strips;
use crate::blocks::WrapCounter;
use crate::blocks::ports::{ChangeReceiver, ChangeSender};
use crate::hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Sweep {
    /// Reads the strip's flag.
    Read,
    /// Passes on, unless it is set.
    Look,
    /// Clears it, in a clock in which no flag is being set.
    Clear,
    /// Waits until the receiver can take a line.
    Wait,
    /// Reports the line.
    Give,
}

/// Keeps a dirty flag for each strip, and reports the lines of those that are set.
///
/// A host that writes along a row dirties another strip with each word, and never has to wait.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(crate) struct StripChanges {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The strips that have been written.
    pub strips: ChangeReceiver,
    /// The dirty lines.
    pub lines: ChangeSender,
    /// Some lines may have yet to be reported.
    pub busy: Output<Bit>,
    /// The places in the first strip that come before line 0.
    skipped: Const<Word>,
    last_place: Const<Word>,
    strip_shift: Const<Word>,
    /// The dirty flags of the strips.
    flags: Ram,
    state: Reg<Sweep>,
    strip: WrapCounter,
    member: WrapCounter,
    /// The clean strips passed in a row. One more than a lap shows that all are.
    passed: WrapCounter,
    place: Node<Word>,
    is_clean: Node<Bit>,
    line: Reg<Word>,
    /// The place holds a line: the first or the last strip may be short.
    is_line: Reg<Bit>,
    sweeping: Reg<Bit>,
}

impl StripChanges {
    pub fn new(strips: Strips) -> Self {
        Self {
            skipped: Const::of(strips.skipped()),
            last_place: Const::of(strips.skipped() + strips.lines - 1),
            strip_shift: Const::of(strips.height.ilog2()),
            flags: Ram::new(1, strips.count().max(2)).holding(&[]).read_first(),
            strip: WrapCounter::new(strips.count()),
            member: WrapCounter::new(strips.height),
            passed: WrapCounter::new(strips.count() + 1),
            line: Reg::up_to(strips.lines - 1).no_reset(),
            is_line: Reg::default().no_reset(),
            sweeping: Reg::high(),
            ..Self::default()
        }
    }
}

impl Logic for StripChanges {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, line, is_line, sweeping);
        clock!(self, clock, flags, strip, member, passed);
        self.strips.hold.next = false;
        self.flags.read.next = self.state.q.val() == Sweep::Read;
        self.flags.read_address.next = self.strip.value.val();
        self.flags.write.next = self.strips.valid.val() | (self.state.q.val() == Sweep::Clear);
        self.flags.write_data.next = bit_cast::<32, 1>(self.strips.valid.val().into());
        self.flags.write_address.next = self.strip.value.val();
        if self.strips.valid.val() {
            self.flags.write_address.next = self.strips.row.val();
        }

        self.is_clean.next = false;
        match self.state.q.val() {
            Sweep::Read => {
                if self.sweeping.q.val() {
                    self.state.d.next = Sweep::Look;
                }
            }
            Sweep::Look => {
                self.state.d.next = Sweep::Clear;
                if !self.flags.read_data.val().any() {
                    self.is_clean.next = true;
                    self.state.d.next = Sweep::Read;
                }
            }
            Sweep::Clear => {
                if !self.strips.valid.val() {
                    self.state.d.next = Sweep::Wait;
                }
            }
            Sweep::Wait => {
                if !self.lines.hold.val() {
                    self.state.d.next = Sweep::Give;
                }
            }
            Sweep::Give => {
                self.state.d.next = Sweep::Wait;
                if self.member.last.val() {
                    self.state.d.next = Sweep::Read;
                }
            }
            _ => {
                self.state.d.next = Sweep::Read;
            }
        }
        self.member.step.next = self.state.q.val() == Sweep::Give;
        self.member.clear.next = false;
        self.strip.step.next =
            self.is_clean.val() | ((self.state.q.val() == Sweep::Give) & self.member.last.val());
        self.strip.clear.next = false;
        self.passed.step.next = self.is_clean.val();
        self.passed.clear.next = self.strips.valid.val() | (self.state.q.val() == Sweep::Give);
        self.sweeping.d.next = self.strips.valid.val()
            | (self.sweeping.q.val() & !(self.is_clean.val() & self.passed.last.val()));

        self.place.next =
            (self.strip.value.val() << self.strip_shift.val()) | self.member.value.val();
        self.line.d.next = self.place.val() - self.skipped.val();
        self.is_line.d.next =
            (self.place.val() >= self.skipped.val()) & (self.place.val() <= self.last_place.val());
        self.lines.valid.next = (self.state.q.val() == Sweep::Give) & self.is_line.q.val();
        self.lines.row.next = self.line.q.val();
        self.busy.next = self.sweeping.q.val();
    }
}
