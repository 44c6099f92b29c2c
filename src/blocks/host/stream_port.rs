//! The `stream` bus.

use super::HandshakeChecker;
use crate::blocks::host::ports::ByteSender;
use crate::hdl::prelude::*;

/// Bytes from logic in the core's own clock domain, with a valid/ready handshake.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct StreamPort {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The byte.
    pub data: Input<Word>,
    /// The byte is valid. Hold it and `data` until `ready`.
    pub valid: Input<Bit>,
    /// The byte is accepted in this clock.
    pub ready: Output<Bit>,
    /// The protocol.
    pub bytes: ByteSender,
    sender: HandshakeChecker,
}

impl StreamPort {
    /// The port.
    pub fn new() -> Self {
        Self {
            sender: HandshakeChecker::of_host(&[8], false),
            ..Self::default()
        }
    }
}

impl Logic for StreamPort {
    #[hdl_gen]
    fn update(&mut self) {
        self.bytes.valid.next = self.valid.val();
        self.bytes.data.next = self.data.val();
        self.ready.next = self.bytes.ready.val();

        clock!(self, clock, sender);
        self.sender.valid.next = self.valid.val();
        self.sender.ready.next = self.bytes.ready.val();
        self.sender.payload[0].next = self.data.val();
    }
}
