//! Carries out the requests of the serial `memory` protocol.

use super::FrameSink;
use crate::blocks::host::ports::ByteSender;
use crate::hdl::prelude::*;

/// The part of a request that comes next.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Part {
    Tag,
    Length,
    Address,
    Payload,
    CheckLow,
    CheckHigh,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Task {
    Listen,
    Fetch,
    Give,
    Step,
    Answer,
}

/// Buffers each request until its length and CRC are verified, then executes it and replies.
///
/// ```text
/// request  tag, count - 1, address (4 bytes, top first), the bytes of a write
/// reply    the bytes of a read, tag
/// tag      bit 7 read, bit 6 failed (in a reply), bits 5-0 sequence number
/// ```
///
/// A bad request gets no reply. A write with the tag of the request before it is a retry: it gets
/// the same reply, and writes nothing.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct PacketServer {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The requests. Their bytes are at least eight clocks apart.
    pub request: FrameSink,
    /// The replies.
    pub reply: ByteSender,
    /// The reply's byte is its last.
    pub reply_last: Output<Bit>,
    /// Commands for the byte cursor, which holds the address and makes the accesses.
    pub steps: ByteSender,
    /// Asks the byte cursor to read.
    pub look: Output<Bit>,
    /// The byte cursor has read.
    pub fresh: Input<Bit>,
    /// With `fresh`: read data.
    pub value: Input<Word>,
    /// The byte cursor's address was unmapped.
    pub refused: Input<Bit>,
    /// High for one clock: a byte came before the reply to the last request, and is lost.
    pub overran: Output<Bit>,
    listening: Node<Bit>,
    reads: Node<Bit>,
    part: Reg<Part>,
    duty: Reg<Task>,
    /// This frame is malformed.
    spoiled: Reg<Bit>,
    /// A request has passed its checks.
    accepted: Reg<Bit>,
    tag: Reg<Word>,
    /// The tag of the last request executed. It resets to a read's tag.
    last_tag: Reg<Word>,
    /// The request is a retry of the last write.
    repeated: Reg<Bit>,
    /// The request touched an unmapped address.
    failed: Reg<Bit>,
    address_count: Reg<Word>,
    last_index: Reg<Word>,
    index: Reg<Word>,
    /// `index` is at the request's last byte.
    at_last: Reg<Bit>,
    /// A command is waiting for the byte cursor.
    stepping: Reg<Bit>,
    /// The command's two type bits.
    kind: Reg<Word>,
    /// The packet buffer: a write's data, kept until its CRC is verified.
    payload: Ram,
    /// Writes happen only while a verified request is executing.
    writes_only_when_accepted: Assertion,
}

impl PacketServer {
    /// Starts by listening.
    pub fn new() -> Self {
        Self {
            tag: Reg::bits(8).no_reset(),
            last_tag: Reg::bits(8).reset_to(0x80),
            repeated: Reg::default().no_reset(),
            address_count: Reg::bits(2).no_reset(),
            last_index: Reg::bits(8).no_reset(),
            index: Reg::bits(8).no_reset(),
            at_last: Reg::default().no_reset(),
            kind: Reg::bits(2).no_reset(),
            payload: Ram::new(8, 256),
            ..Self::default()
        }
    }
}

impl Logic for PacketServer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, part, duty, spoiled, accepted, tag, last_tag);
        dff_setup!(self, clock, repeated, failed, address_count, last_index);
        dff_setup!(self, clock, index, at_last, stepping, kind);
        clock!(self, clock, payload);
        self.listening.next = self.duty.q.val() == Task::Listen;
        self.reads.next = self.tag.q.val().get_bit(7);
        self.at_last.d.next = self.index.q.val() == self.last_index.q.val();
        self.repeated.d.next = (self.tag.q.val() == self.last_tag.q.val()) & !self.reads.val();
        self.payload.write.next = self.request.valid.val() & (self.part.q.val() == Part::Payload);
        self.payload.write_address.next = self.index.q.val();
        self.payload.write_data.next = self.request.data.val();
        self.payload.read.next = self.duty.q.val() == Task::Fetch;
        self.payload.read_address.next = self.index.q.val();
        if self.steps.ready.val() {
            self.stepping.d.next = false;
        }

        // Listening. An address goes to the cursor at once, as that changes nothing.
        self.overran.next = self.request.valid.val() & !self.listening.val();
        if self.request.valid.val() {
            match self.part.q.val() {
                Part::Tag => {
                    if self.listening.val() {
                        self.tag.d.next = self.request.data.val() & 0xbf;
                        self.part.d.next = Part::Length;
                    }
                    if self.request.data.val().get_bit(6) | !self.listening.val() {
                        self.spoiled.d.next = true;
                    }
                }
                Part::Length => {
                    self.last_index.d.next = self.request.data.val();
                    self.address_count.d.next = 0.into();
                    self.part.d.next = Part::Address;
                }
                Part::Address => {
                    self.stepping.d.next = true;
                    self.kind.d.next = bit_cast::<32, 1>((self.address_count.q.val() == 0).into());
                    self.address_count.d.next = self.address_count.q.val() + 1;
                    if self.address_count.q.val() == 3 {
                        self.part.d.next = Part::Payload;
                        if self.reads.val() {
                            self.part.d.next = Part::CheckLow;
                        }
                    }
                }
                Part::Payload => {
                    if self.at_last.q.val() {
                        self.part.d.next = Part::CheckLow;
                    }
                }
                Part::CheckLow => {
                    self.part.d.next = Part::CheckHigh;
                }
                Part::CheckHigh => {
                    self.part.d.next = Part::End;
                }
                _ => {
                    self.spoiled.d.next = true;
                }
            }
        }
        self.accepted.d.next = self.request.ends.val()
            & self.request.intact.val()
            & (self.part.q.val() == Part::End)
            & !self.spoiled.q.val();
        if self.request.ends.val() {
            self.part.d.next = Part::Tag;
            self.spoiled.d.next = false;
        }

        // Serving.
        if self.refused.val() {
            self.failed.d.next = true;
        }
        match self.duty.q.val() {
            Task::Listen => {
                if self.accepted.q.val() {
                    self.last_tag.d.next = self.tag.q.val();
                    self.duty.d.next = Task::Answer;
                    if !self.repeated.q.val() {
                        self.failed.d.next = false;
                        self.duty.d.next = Task::Fetch;
                    }
                }
            }
            Task::Fetch => {
                self.kind.d.next = bit_cast::<32, 1>((!self.reads.val()).into()) | 2;
                self.stepping.d.next = !self.reads.val();
                self.duty.d.next = Task::Step;
                if self.reads.val() {
                    self.duty.d.next = Task::Give;
                }
            }
            Task::Give => {
                if self.fresh.val() & self.reply.ready.val() {
                    self.stepping.d.next = true;
                    self.duty.d.next = Task::Step;
                }
            }
            Task::Step => {
                if self.steps.ready.val() {
                    self.duty.d.next = Task::Fetch;
                    if self.at_last.q.val() {
                        self.duty.d.next = Task::Answer;
                    }
                }
            }
            _ => {
                if self.reply.ready.val() {
                    self.duty.d.next = Task::Listen;
                }
            }
        }
        if (self.part.q.val() == Part::Address) | (self.part.q.val() == Part::End) {
            self.index.d.next = 0.into();
        } else if (self.request.valid.val() & (self.part.q.val() == Part::Payload))
            | (self.steps.ready.val() & self.kind.q.val().get_bit(1))
        {
            self.index.d.next = self.index.q.val() + 1;
        }

        self.steps.valid.next = self.stepping.q.val();
        self.steps.data.next = (self.kind.q.val() << 8) | self.request.data.val();
        if self.kind.q.val().get_bit(1) {
            self.steps.data.next = (self.kind.q.val() << 8) | self.payload.read_data.val();
        }
        self.look.next = self.duty.q.val() == Task::Give;
        self.reply_last.next = self.duty.q.val() == Task::Answer;
        self.reply.valid.next = self.reply_last.val() | (self.look.val() & self.fresh.val());
        self.reply.data.next = self.value.val();
        if self.reply_last.val() {
            self.reply.data.next =
                self.tag.q.val() | (bit_cast::<32, 1>(self.failed.q.val().into()) << 6);
        }

        self.writes_only_when_accepted.when.next =
            (self.stepping.q.val() | self.look.val()) & (self.kind.q.val() == 3);
        self.writes_only_when_accepted.holds.next =
            (self.duty.q.val() == Task::Step) & !self.reads.val();
    }
}
