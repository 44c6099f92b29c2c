//! The `stream` and `axi-stream` buses.

use super::HandshakeChecker;
use crate::blocks::host::ports::ByteSender;
use crate::hdl::prelude::*;

/// Bytes or pixels from logic in the same chip, with a valid/ready handshake.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct StreamPort {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The byte.
    pub data: Input<Word>,
    /// Flags that travel with it.
    pub marks: Vec<Input<Bit>>,
    /// The byte is valid. Hold it and `data` until `ready`.
    pub valid: Input<Bit>,
    /// The byte is accepted in this clock.
    pub ready: Output<Bit>,
    /// The protocol.
    pub bytes: ByteSender,
    titles: Titles,
    mark_bit: Vec<Const<Word>>,
    mark: Vec<Node<Word>>,
    marked: Node<Word>,
    sender: HandshakeChecker,
}

impl StreamPort {
    /// For data of `width` bits. The `marks`, given by name and comment, follow in the bits above.
    pub fn new(width: u32, marks: &[(&str, &str)]) -> Self {
        let (mut titles, bits) = (Titles::default(), width + marks.len() as u32);
        for (k, (name, doc)) in marks.iter().enumerate() {
            titles.give("marks", k, name, doc);
        }
        Self {
            marks: signals(marks.len()),
            titles,
            mark_bit: (width..bits).map(|bit| Const::hex(1 << bit)).collect(),
            mark: signals(marks.len()),
            sender: HandshakeChecker::of_host(&[bits], false),
            ..Self::default()
        }
    }
}

impl Logic for StreamPort {
    #[hdl_gen]
    fn update(&mut self) {
        self.bytes.valid.next = self.valid.val();
        self.marked.next = self.data.val();
        for k in 0..self.marks.len() {
            self.mark[k].next = 0.into();
            if self.marks[k].val() {
                self.mark[k].next = self.mark_bit[k].val();
            }
            self.marked.next = self.marked.val() | self.mark[k].val();
        }
        self.bytes.data.next = self.marked.val();
        self.ready.next = self.bytes.ready.val();

        clock!(self, clock, sender);
        self.sender.valid.next = self.valid.val();
        self.sender.ready.next = self.bytes.ready.val();
        self.sender.payload[0].next = self.marked.val();
    }
}
