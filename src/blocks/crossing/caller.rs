//! The asking side of a handover.

use crate::blocks::Synchroniser;
use crate::hdl::prelude::*;

/// Holds a request for another clock, and collects the answer.
///
/// A request that has begun is finished on the far side, even if it is withdrawn or this side is
/// reset. Its answer is then ignored, and the next request waits for that.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Caller {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// There is a request. Hold it until `ready`, or withdraw it for a clock.
    pub valid: Input<Bit>,
    /// With `valid`: the request.
    pub request: Vec<Input<Word>>,
    /// High for one clock, to complete the request.
    pub ready: Output<Bit>,
    /// With `ready`: the answer.
    pub answer: Vec<Output<Word>>,
    /// To the far side: changes with each request.
    pub cdc_ask: Output<Bit>,
    /// To the far side: the request, steady until `cdc_reply` follows `cdc_ask`.
    pub cdc_request: Vec<Output<Word>>,
    /// From the far side: follows `cdc_ask` once the request is done.
    pub cdc_reply: Input<Bit>,
    /// From the far side: the answer, steady from then on.
    pub cdc_answer: Vec<Input<Word>>,
    /// No request is on the far side.
    pub idle: Output<Bit>,
    /// Reset is over.
    running: Reg<Bit>,
    asked: Reg<Bit>,
    held: Vec<Reg<Word>>,
    seen: Synchroniser,
    /// The request on the far side is the one that is still wanted.
    waiting: Reg<Bit>,
    done: Reg<Bit>,
    collected: Vec<Reg<Word>>,
    begins: Node<Bit>,
    collects: Node<Bit>,
}

impl Caller {
    /// For a request and an answer whose parts have these widths.
    pub fn new(request: &[u32], answer: &[u32]) -> Self {
        let held = |widths: &[u32]| {
            widths
                .iter()
                .map(|&bits| Reg::bits(bits).no_reset())
                .collect()
        };
        Self {
            request: signals(request.len()),
            cdc_request: signals(request.len()),
            answer: signals(answer.len()),
            cdc_answer: signals(answer.len()),
            running: Reg::default().pin(),
            asked: Reg::default().no_reset(),
            held: held(request),
            seen: Synchroniser::without_reset(1),
            waiting: Reg::default().pin(),
            collected: held(answer),
            ..Self::default()
        }
    }
}

impl Logic for Caller {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, running, asked, waiting, done);
        clock!(self, clock, seen);
        self.running.d.next = true;
        self.seen.raw.next = bit_cast::<32, 1>(self.cdc_reply.val().into());
        self.idle.next = self.asked.q.val() == self.seen.settled.val().get_bit(0);
        self.begins.next = self.valid.val()
            & self.running.q.val()
            & self.idle.val()
            & !self.waiting.q.val()
            & !self.done.q.val();
        self.collects.next = self.waiting.q.val() & self.idle.val();
        self.asked.d.next = self.asked.q.val() ^ self.begins.val();
        self.waiting.d.next =
            self.begins.val() | (self.waiting.q.val() & self.valid.val() & !self.idle.val());
        self.done.d.next = self.collects.val() & self.valid.val();
        self.cdc_ask.next = self.asked.q.val();
        self.ready.next = self.done.q.val();
        for k in 0..self.held.len() {
            dff_setup!(self, clock, held[k]);
            if self.idle.val() {
                self.held[k].d.next = self.request[k].val();
            }
            self.cdc_request[k].next = self.held[k].q.val();
        }
        for k in 0..self.collected.len() {
            dff_setup!(self, clock, collected[k]);
            if self.collects.val() {
                self.collected[k].d.next = self.cdc_answer[k].val();
            }
            self.answer[k].next = self.collected[k].q.val();
        }
    }
}
