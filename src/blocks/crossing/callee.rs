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
    pub ask: Input<Bit>,
    /// From the far side: the request, steady until `reply` follows `ask`.
    pub sent: Vec<Input<Word>>,
    /// To the far side: follows `ask` once the request is done.
    pub reply: Output<Bit>,
    /// To the far side: the answer, steady until the next request.
    pub returned: Vec<Output<Word>>,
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
    cdc_reply: Reg<Bit>,
    cdc_answer: Vec<Reg<Word>>,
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
            sent: signals(request.len()),
            request: signals(request.len()),
            returned: signals(answer.len()),
            answer: signals(answer.len()),
            seen: Synchroniser::without_reset(1),
            serving: Reg::default().pin(),
            taken: held(request),
            cdc_reply: Reg::default().no_reset(),
            cdc_answer: held(answer),
            ..Self::default()
        }
    }
}

impl Logic for Callee {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, serving, cdc_reply);
        clock!(self, clock, seen);
        self.seen.raw.next = bit_cast::<32, 1>(self.ask.val().into());
        self.pending.next = self.cdc_reply.q.val() != self.seen.settled.val().get_bit(0);
        self.serving.d.next = self.pending.val() & !(self.serving.q.val() & self.ready.val());
        self.cdc_reply.d.next = self.cdc_reply.q.val() ^ (self.serving.q.val() & self.ready.val());
        self.valid.next = self.serving.q.val();
        self.reply.next = self.cdc_reply.q.val();
        for k in 0..self.taken.len() {
            dff_setup!(self, clock, taken[k]);
            if self.pending.val() {
                self.taken[k].d.next = self.sent[k].val();
            }
            self.request[k].next = self.taken[k].q.val();
        }
        for k in 0..self.cdc_answer.len() {
            dff_setup!(self, clock, cdc_answer[k]);
            if self.serving.q.val() {
                self.cdc_answer[k].d.next = self.answer[k].val();
            }
            self.returned[k].next = self.cdc_answer[k].q.val();
        }
    }
}
