//! Marks lines dirty when the picture changes without a framebuffer write.

use crate::blocks::WrapCounter;
use crate::blocks::ports::{ChangeReceiver, ChangeSender};
use crate::hdl::prelude::*;

/// Marks every line dirty, after reset and whenever `mode` changes.
///
/// A panel that keeps its image needs this to show or remove the test pattern. The sweep over the
/// lines is interleaved with the source's own reports.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Repaint {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The source's reports of dirty pixel lines.
    pub source: ChangeReceiver,
    /// The source's reports, merged with the sweep's.
    pub changes: ChangeSender,
    /// The framebuffer is initialised. No sweep starts before that.
    pub started: Input<Bit>,
    /// A setting that affects the whole picture.
    pub mode: Input<Bit>,
    /// A sweep is due or under way.
    pub busy: Output<Bit>,
    lines: WrapCounter,
    was_mode: Reg<Bit>,
    /// The mode has changed since the latest sweep began, even if it has changed back.
    stale: Reg<Bit>,
    sweeping: Reg<Bit>,
    /// The three clocks of the sweep's turn: stall the source, wait for the receiver, report.
    claiming: Reg<Bit>,
    waiting: Reg<Bit>,
    reporting: Reg<Bit>,
    own_turn: Node<Bit>,
    /// The source makes no report in the clock of the sweep's, or in the one before.
    reports_do_not_collide: Assertion,
}

impl Repaint {
    /// For `lines` lines.
    pub fn new(lines: u32) -> Self {
        Self {
            lines: WrapCounter::new(lines),
            was_mode: Reg::high(),
            stale: Reg::high(),
            ..Self::default()
        }
    }
}

impl Logic for Repaint {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_mode, stale, sweeping);
        dff_setup!(self, clock, claiming, waiting, reporting);
        clock!(self, clock, lines);

        self.own_turn.next = self.claiming.q.val() | self.waiting.q.val() | self.reporting.q.val();
        self.claiming.d.next =
            self.sweeping.q.val() & !self.own_turn.val() & !self.changes.hold.val();
        self.waiting.d.next =
            self.claiming.q.val() | (self.waiting.q.val() & self.changes.hold.val());
        self.reporting.d.next = self.waiting.q.val() & !self.changes.hold.val();
        self.lines.step.next = self.reporting.q.val();
        self.lines.clear.next = false;
        if self.reporting.q.val() & self.lines.last.val() {
            self.sweeping.d.next = false;
        }
        if self.started.val() & self.stale.q.val() & !self.sweeping.q.val() {
            self.sweeping.d.next = true;
            self.stale.d.next = false;
        }
        self.was_mode.d.next = self.mode.val();
        if self.was_mode.q.val() != self.mode.val() {
            self.stale.d.next = true;
        }

        self.busy.next = self.stale.q.val() | self.sweeping.q.val();
        self.source.hold.next = self.changes.hold.val() | self.own_turn.val();
        self.changes.valid.next = self.source.valid.val() | self.reporting.q.val();
        self.changes.row.next = self.source.row.val();
        if self.reporting.q.val() {
            self.changes.row.next = self.lines.value.val();
        }

        self.reports_do_not_collide.when.next = self.waiting.q.val() | self.reporting.q.val();
        self.reports_do_not_collide.holds.next = !self.source.valid.val();
    }
}
