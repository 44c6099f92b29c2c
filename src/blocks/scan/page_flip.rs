//! Double buffering.

use crate::hdl::prelude::*;

/// Double buffering: selects the page that scan-out reads, and the page that the host accesses.
///
/// After reset both use page 0, so writes are visible at once. A flip moves the host to the other
/// page immediately, and scan-out to the host's old page at the next frame. A running erase stays
/// on its page, which is not shown until the erase ends.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct PageFlip {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Request a flip. Ignored while `pending`.
    pub flip: Input<Bit>,
    /// Scan-out is between frames.
    pub frame_done: Input<Bit>,
    /// An erase is running.
    pub erasing: Input<Bit>,
    /// A flip has yet to reach scan-out.
    pub pending: Output<Bit>,
    /// Stalls the host's next access, as its page may still be displayed.
    pub host_waits: Output<Bit>,
    /// The page that the host's next access goes to.
    pub page: Output<Bit>,
    /// The page for the host's port of the framebuffer, which the erase shares.
    pub host_page: Output<Bit>,
    /// The page that scan-out reads.
    pub scan_page: Output<Bit>,
    stalls: Const<Bit>,
    waiting: Reg<Bit>,
    drawn: Reg<Bit>,
    erased: Reg<Bit>,
    shown: Reg<Bit>,
    takes_effect: Node<Bit>,
    was_shown: Reg<Bit>,
    was_frame_done: Reg<Bit>,
    has_flipped: Reg<Bit>,
    /// The displayed page changes only between frames.
    no_frame_mixes_pages: Assertion,
    /// Once a flip has taken effect, the host's page is hidden.
    host_page_is_hidden: Assertion,
}

impl PageFlip {
    /// With `stalls`, the host's accesses to memory wait while a flip is pending.
    pub fn new(stalls: bool) -> Self {
        Self {
            stalls: Const::new(stalls),
            ..Self::default()
        }
    }
}

impl Logic for PageFlip {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, waiting, drawn, erased, shown);
        dff_setup!(self, clock, was_shown, was_frame_done, has_flipped);

        self.takes_effect.next = self.frame_done.val() & !self.erasing.val();
        if self.waiting.q.val() {
            self.waiting.d.next = !self.takes_effect.val();
        } else {
            self.waiting.d.next = self.flip.val();
        }
        self.drawn.d.next = self.drawn.q.val() ^ (self.flip.val() & !self.waiting.q.val());
        if self.waiting.q.val() & self.takes_effect.val() {
            self.shown.d.next = !self.drawn.q.val();
            self.has_flipped.d.next = true;
        }
        self.host_page.next = self.drawn.q.val();
        if self.erasing.val() {
            self.host_page.next = self.erased.q.val();
        }
        self.erased.d.next = self.host_page.val();
        self.pending.next = self.waiting.q.val();
        self.host_waits.next = self.waiting.q.val() & self.stalls.val();
        self.page.next = self.drawn.q.val();
        self.scan_page.next = self.shown.q.val();

        self.was_shown.d.next = self.shown.q.val();
        self.was_frame_done.d.next = self.frame_done.val();
        self.no_frame_mixes_pages.when.next = self.was_shown.q.val() != self.shown.q.val();
        self.no_frame_mixes_pages.holds.next = self.was_frame_done.q.val();
        self.host_page_is_hidden.when.next = self.has_flipped.q.val() & !self.waiting.q.val();
        self.host_page_is_hidden.holds.next = self.drawn.q.val() != self.shown.q.val();
    }
}
