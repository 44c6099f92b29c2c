//! Finds frames in the bytes from a serial port.

use super::{Crc16, ESCAPE, FLAG};
use crate::hdl::prelude::*;

interface! {
    /// The contents of frames, from the receiver's side. There is no back-pressure.
    FrameSource =>
    /// The contents of frames, from the side that uses them.
    FrameSink,
    forward {
        /// High for one clock: a byte has arrived. A frame's last two are its CRC.
        valid: Bit,
        /// The byte, held until the next arrives.
        data: Word,
        /// High for one clock: the frame is over.
        ends: Bit,
        /// With `ends`: the frame's CRC is correct.
        intact: Bit,
    }
    backward {}
}

/// Splits bytes into frames at each 0x7e, removes the escapes, and checks each frame's CRC.
///
/// The escape byte 0x7d means that the next byte has bit 5 inverted.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct FrameReceiver {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// A byte has arrived. High in at most one clock of four.
    pub valid: Input<Bit>,
    /// With `valid`: the byte.
    pub data: Input<Word>,
    /// The frames.
    pub frame: FrameSource,
    /// Opens and closes a frame.
    flag: Const<Word>,
    /// The escape byte: the next byte has bit 5 inverted.
    escape: Const<Word>,
    /// The CRC residue of a correct frame.
    good_crc: Const<Word>,
    /// The last byte was an escape.
    escaped: Reg<Bit>,
    /// `contents` is new.
    arrived: Reg<Bit>,
    contents: Reg<Word>,
    /// The delimiter 0x7e has just arrived.
    ended: Reg<Bit>,
    /// The CRC would be correct if the frame ended here.
    checked: Reg<Bit>,
    crc: Crc16,
}

impl FrameReceiver {
    /// Starts as if a frame had just ended.
    pub fn new() -> Self {
        Self {
            flag: Const::hex(FLAG),
            escape: Const::hex(ESCAPE),
            good_crc: Const::hex(0x0f47),
            contents: Reg::bits(8).no_reset(),
            checked: Reg::default().no_reset(),
            crc: Crc16::new(),
            ..Self::default()
        }
    }
}

impl Logic for FrameReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, escaped, arrived, contents, ended, checked);
        clock!(self, clock, crc);
        self.ended.d.next = self.valid.val() & (self.data.val() == self.flag.val());
        self.arrived.d.next = self.valid.val()
            & (self.data.val() != self.flag.val())
            & (self.data.val() != self.escape.val());
        if self.valid.val() {
            self.escaped.d.next = self.data.val() == self.escape.val();
            self.contents.d.next =
                self.data.val() ^ (bit_cast::<32, 1>(self.escaped.q.val().into()) << 5);
        }
        self.crc.clear.next = self.ended.q.val();
        self.crc.step.next = self.arrived.q.val();
        self.crc.data.next = self.contents.q.val();
        self.checked.d.next = (self.crc.check.val() == self.good_crc.val()) & !self.escaped.q.val();

        self.frame.valid.next = self.arrived.q.val();
        self.frame.data.next = self.contents.q.val();
        self.frame.ends.next = self.ended.q.val();
        self.frame.intact.next = self.checked.q.val();
    }
}
