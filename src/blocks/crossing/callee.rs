//! The answering side of a handover.

use crate::blocks::Synchroniser;
use crate::hdl::prelude::*;

/// Takes a request from another clock, and holds the answer for it.
///
/// A request that reset interrupts is made again afterwards.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Callee {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// From the far side: changes with each request.
    pub cdc_ask: Input<Bit>,
    /// From the far side: the request, steady until `cdc_reply` follows `cdc_ask`.
    pub cdc_request: Vec<Input<Word>>,
    /// To the far side: follows `cdc_ask` once the request is done.
    pub cdc_reply: Output<Bit>,
    /// To the far side: the answer, steady until the next request.
    pub cdc_answer: Vec<Output<Word>>,
    /// There is a request. It is held until `ready`.
    pub valid: Output<Bit>,
    /// With `valid`: the request.
    pub request: Vec<Output<Word>>,
    /// Completes the request.
    pub ready: Input<Bit>,
    /// With `ready`: the answer.
    pub answer: Vec<Input<Word>>,
    /// A request has come, and has not been answered.
    pub pending: Output<Bit>,
    seen: Synchroniser,
    serving: Reg<Bit>,
    taken: Vec<Reg<Word>>,
    replied: Reg<Bit>,
    kept: Vec<Reg<Word>>,
}

impl Callee {
    /// For a request and an answer whose parts have these widths.
    pub fn new(request: &[u32], answer: &[u32]) -> Self {
        let held = |widths: &[u32]| {
            widths
                .iter()
                .map(|&bits| Reg::bits(bits).no_reset())
                .collect()
        };
        Self {
            cdc_request: signals(request.len()),
            request: signals(request.len()),
            cdc_answer: signals(answer.len()),
            answer: signals(answer.len()),
            seen: Synchroniser::without_reset(1),
            serving: Reg::default().pin(),
            taken: held(request),
            replied: Reg::default().no_reset(),
            kept: held(answer),
            ..Self::default()
        }
    }
}

impl Logic for Callee {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, serving, replied);
        clock!(self, clock, seen);
        self.seen.raw.next = bit_cast::<32, 1>(self.cdc_ask.val().into());
        self.pending.next = self.replied.q.val() != self.seen.settled.val().get_bit(0);
        self.serving.d.next = self.pending.val() & !(self.serving.q.val() & self.ready.val());
        self.replied.d.next = self.replied.q.val() ^ (self.serving.q.val() & self.ready.val());
        self.valid.next = self.serving.q.val();
        self.cdc_reply.next = self.replied.q.val();
        for k in 0..self.taken.len() {
            dff_setup!(self, clock, taken[k]);
            if self.pending.val() {
                self.taken[k].d.next = self.cdc_request[k].val();
            }
            self.request[k].next = self.taken[k].q.val();
        }
        for k in 0..self.kept.len() {
            dff_setup!(self, clock, kept[k]);
            if self.serving.q.val() {
                self.kept[k].d.next = self.answer[k].val();
            }
            self.cdc_answer[k].next = self.kept[k].q.val();
        }
    }
}
