//! Wraps bytes in frames for a serial port.

use super::{Crc16, ESCAPE, FLAG};
use crate::blocks::host::ports::{ByteReceiver, ByteSender};
use crate::hdl::prelude::*;

/// What goes into the byte register next.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Next {
    Opening,
    Contents,
    CheckLow,
    CheckHigh,
    Closing,
}

/// Sends a frame: 0x7e, the contents and their CRC with 0x7d and 0x7e escaped, and 0x7e.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct FrameSender {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The contents. A frame opens when its first byte is valid.
    pub contents: ByteReceiver,
    /// The byte is its frame's last.
    pub last: Input<Bit>,
    /// The serial port.
    pub line: ByteSender,
    /// Opens and closes a frame.
    flag: Const<Word>,
    /// The escape byte: the next byte has bit 5 inverted.
    escape: Const<Word>,
    coming: Reg<Next>,
    held: Reg<Word>,
    /// `held` is in use.
    full: Reg<Bit>,
    /// `held` has just been loaded with a byte that may need an escape.
    unchecked: Reg<Bit>,
    /// `held` has just been loaded from `contents`.
    counts: Reg<Bit>,
    /// The escape goes out ahead of `held`.
    escaping: Reg<Bit>,
    crc: Crc16,
}

impl FrameSender {
    /// Starts between frames.
    pub fn new() -> Self {
        Self {
            flag: Const::hex(FLAG),
            escape: Const::hex(ESCAPE),
            held: Reg::bits(8).no_reset(),
            crc: Crc16::new(),
            ..Self::default()
        }
    }
}

impl Logic for FrameSender {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, coming, held, full, unchecked, counts, escaping);
        clock!(self, clock, crc);
        self.crc.clear.next = self.coming.q.val() == Next::Opening;
        self.crc.step.next = self.counts.q.val();
        self.crc.data.next = self.held.q.val();

        self.unchecked.d.next = false;
        self.counts.d.next = false;
        self.contents.ready.next = !self.full.q.val() & (self.coming.q.val() == Next::Contents);
        if !self.full.q.val() {
            self.held.d.next = self.flag.val();
            self.full.d.next = true;
            match self.coming.q.val() {
                Next::Opening => {
                    self.full.d.next = self.contents.valid.val();
                    if self.contents.valid.val() {
                        self.coming.d.next = Next::Contents;
                    }
                }
                Next::Contents => {
                    self.held.d.next = self.contents.data.val();
                    self.full.d.next = self.contents.valid.val();
                    self.unchecked.d.next = self.contents.valid.val();
                    self.counts.d.next = self.contents.valid.val();
                    if self.contents.valid.val() & self.last.val() {
                        self.coming.d.next = Next::CheckLow;
                    }
                }
                Next::CheckLow => {
                    self.held.d.next = self.crc.check.val();
                    self.unchecked.d.next = true;
                    self.coming.d.next = Next::CheckHigh;
                }
                Next::CheckHigh => {
                    self.held.d.next = self.crc.check.val() >> 8;
                    self.unchecked.d.next = true;
                    self.coming.d.next = Next::Closing;
                }
                _ => {
                    self.coming.d.next = Next::Opening;
                }
            }
        }

        self.line.valid.next = self.full.q.val() & !self.unchecked.q.val();
        self.line.data.next = self.held.q.val();
        if self.escaping.q.val() {
            self.line.data.next = self.escape.val();
        }
        if self.unchecked.q.val() {
            self.escaping.d.next =
                (self.held.q.val() == self.flag.val()) | (self.held.q.val() == self.escape.val());
        } else if self.full.q.val() & self.line.ready.val() {
            self.full.d.next = self.escaping.q.val();
            self.escaping.d.next = false;
            self.held.d.next = self.held.q.val() & 0xdf;
        }
    }
}
