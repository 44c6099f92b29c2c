//! The receive FIFO of a link without back-pressure.

use crate::blocks::host::ports::ByteSender;
use crate::hdl::prelude::*;

/// A FIFO in block RAM. It passes at most one word every two clocks.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct LinkBuffer {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Store `data`. Never high in consecutive clocks.
    pub push: Input<Bit>,
    /// The word to store.
    pub data: Input<Word>,
    /// The oldest word.
    pub oldest: ByteSender,
    /// With `push`: the FIFO is full, so the word is lost.
    pub lost: Output<Bit>,
    /// A word has been lost since reset.
    pub overrun: Output<Bit>,
    /// Almost full: low up to half full, and high from three quarters and during reset.
    pub crowded: Output<Bit>,
    /// Every word pushed before this clock has been popped.
    pub empty: Output<Bit>,
    depth: Const<Word>,
    pointer_mask: Const<Word>,
    quarter_bits: Const<Word>,
    apart: Node<Word>,
    fetch: Node<Bit>,
    /// Each pointer has one bit more than an address, to tell full from empty.
    head: Reg<Word>,
    tail: Reg<Word>,
    /// The RAM was not empty in the last clock.
    stocked: Reg<Bit>,
    full: Reg<Bit>,
    pushed: Reg<Bit>,
    /// The RAM's output holds a word that has not been popped.
    offering: Reg<Bit>,
    /// A word has been lost since reset.
    spilled: Reg<Bit>,
    filling: Reg<Bit>,
    /// The receive FIFO: written at `head`, and read at `tail`.
    words: Ram,
    /// The FIFO never overflows.
    never_overfills: Assertion,
    /// The FIFO never underflows.
    never_runs_dry: Assertion,
    /// `empty` is never high while a word is stored.
    empty_means_empty: Assertion,
}

impl LinkBuffer {
    /// For `depth` words of `width` bits. The depth is a power of two, at least four.
    pub fn new(width: u32, depth: u32) -> Self {
        let bits = depth.max(4).ilog2();
        Self {
            depth: Const::of(1 << bits),
            pointer_mask: Const::of(low_bits(bits + 1)),
            quarter_bits: Const::of(bits - 2),
            head: Reg::bits(bits + 1),
            tail: Reg::bits(bits + 1),
            filling: Reg::high().pin(),
            words: Ram::new(width, 1 << bits),
            ..Self::default()
        }
    }
}

impl Logic for LinkBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, head, tail, stocked, full, pushed);
        dff_setup!(self, clock, offering, spilled, filling);
        clock!(self, clock, words);

        // The flags lag by a clock, in which neither end acts again.
        self.apart.next = self.head.q.val() ^ self.tail.q.val();
        self.stocked.d.next = self.apart.val().any();
        self.full.d.next = self.apart.val() == self.depth.val();
        self.filling.d.next = (((self.head.q.val() >> self.quarter_bits.val())
            - (self.tail.q.val() >> self.quarter_bits.val()))
            & 7)
            > 2;
        self.crowded.next = self.filling.q.val();

        self.pushed.d.next = self.push.val();
        self.lost.next = self.push.val() & self.full.q.val();
        self.spilled.d.next = self.spilled.q.val() | self.lost.val();
        self.overrun.next = self.spilled.q.val();
        self.words.write.next = self.push.val() & !self.full.q.val();
        self.words.write_address.next = self.head.q.val();
        self.words.write_data.next = self.data.val();
        if self.push.val() & !self.full.q.val() {
            self.head.d.next = self.head.q.val() + 1;
        }

        self.fetch.next = self.stocked.q.val() & !self.offering.q.val();
        self.words.read.next = self.fetch.val();
        self.words.read_address.next = self.tail.q.val();
        if self.fetch.val() {
            self.tail.d.next = self.tail.q.val() + 1;
        }
        self.offering.d.next =
            self.fetch.val() | (self.offering.q.val() & !self.oldest.ready.val());
        self.oldest.valid.next = self.offering.q.val();
        self.oldest.data.next = self.words.read_data.val();
        self.empty.next = !self.pushed.q.val() & !self.stocked.q.val() & !self.offering.q.val();

        self.empty_means_empty.when.next = self.empty.val();
        self.empty_means_empty.holds.next = !self.apart.val().any();
        self.never_overfills.holds.next = (((self.head.q.val() - self.tail.q.val())
            & self.pointer_mask.val())
            <= self.depth.val())
            & ((self.apart.val() != self.depth.val()) | self.full.q.val() | self.pushed.q.val());
        self.never_runs_dry.when.next = self.fetch.val();
        self.never_runs_dry.holds.next = self.apart.val().any();
    }
}
