//! A request from one clock to the other.

use super::callee::Callee;
use super::caller::Caller;
use crate::hdl::prelude::*;

/// Carries one request at a time to the other clock, and its answer back.
///
/// One bit crosses each way, through a synchroniser. The request and the answer stand still while
/// the other side copies them. Every register that the other clock reads has a name that starts with cdc.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Handover {
    about: About<Self>,
    /// The core's clock and reset.
    pub clock: ClockIn,
    /// The bus's clock and reset.
    pub host_clock: ClockIn,
    /// On the asking side: there is a request. Hold it until `ready`, or withdraw it for a clock.
    pub valid: Input<Bit>,
    pub request: Vec<Input<Word>>,
    /// High for one clock, to complete the request.
    pub ready: Output<Bit>,
    pub answer: Vec<Output<Word>>,
    /// On the answering side: there is a request. It is held until `far_ready`.
    pub far_valid: Output<Bit>,
    pub far_request: Vec<Output<Word>>,
    /// Completes the request.
    pub far_ready: Input<Bit>,
    pub far_answer: Vec<Input<Word>>,
    titles: Titles,
    host_asks: Const<Bit>,
    caller: Caller,
    callee: Callee,
    differs: Node<Bit>,
    /// While the request may be copied, it stands still. So it is served at most once.
    request_is_steady: Assertion,
    /// When the answer may be copied, the request has been served, and the answer stands still.
    answer_is_steady: Assertion,
    /// What is served is what was asked.
    request_arrives_whole: Assertion,
}

impl Handover {
    /// The parts of the request and of the answer are given by name and width.
    pub fn new(host_asks: bool, request: &[(&str, u32)], answer: &[(&str, u32)]) -> Self {
        let mut titles = Titles::default();
        for (field, parts) in [("request", request), ("answer", answer)] {
            for (k, (name, _)) in parts.iter().enumerate() {
                titles.give(field, k, name, "");
                titles.give(&format!("far_{field}"), k, &format!("far_{name}"), "");
            }
        }
        let [forth, back] =
            [request, answer].map(|parts| Vec::from_iter(parts.iter().map(|it| it.1)));
        let note = match host_asks {
            true => "The bus asks, and the core answers.",
            false => "The core asks, and the bus answers.",
        };
        Self {
            about: About::with_note(note),
            request: signals(forth.len()),
            far_request: signals(forth.len()),
            answer: signals(back.len()),
            far_answer: signals(back.len()),
            titles,
            host_asks: Const::new(host_asks),
            caller: Caller::new(&forth, &back),
            callee: Callee::new(&forth, &back),
            ..Self::default()
        }
    }
}

impl Logic for Handover {
    #[hdl_gen]
    fn update(&mut self) {
        if self.host_asks.val() {
            self.caller.clock.next = self.host_clock.val();
            self.callee.clock.next = self.clock.val();
        } else {
            self.caller.clock.next = self.clock.val();
            self.callee.clock.next = self.host_clock.val();
        }
        self.caller.valid.next = self.valid.val();
        self.callee.cdc_ask.next = self.caller.cdc_ask.val();
        self.far_valid.next = self.callee.valid.val();
        self.callee.ready.next = self.far_ready.val();
        self.caller.cdc_reply.next = self.callee.cdc_reply.val();
        self.ready.next = self.caller.ready.val();
        self.differs.next = false;
        for k in 0..self.request.len() {
            self.caller.request[k].next = self.request[k].val();
            self.callee.cdc_request[k].next = self.caller.cdc_request[k].val();
            self.far_request[k].next = self.callee.request[k].val();
            self.differs.next = self.differs.val()
                | (self.callee.request[k].val() != self.caller.cdc_request[k].val());
        }
        for k in 0..self.answer.len() {
            self.callee.answer[k].next = self.far_answer[k].val();
            self.caller.cdc_answer[k].next = self.callee.cdc_answer[k].val();
            self.answer[k].next = self.caller.answer[k].val();
        }

        self.request_is_steady.when.next = self.callee.pending.val() | self.callee.valid.val();
        self.request_is_steady.holds.next =
            !self.caller.idle.val() & (self.caller.cdc_ask.val() != self.callee.cdc_reply.val());
        self.answer_is_steady.when.next = self.caller.idle.val();
        self.answer_is_steady.holds.next =
            !self.callee.valid.val() & (self.caller.cdc_ask.val() == self.callee.cdc_reply.val());
        self.request_arrives_whole.when.next = self.callee.valid.val();
        self.request_arrives_whole.holds.next = !self.differs.val();
    }
}
