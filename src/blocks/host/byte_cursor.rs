//! From a link that moves bytes to the native port.

use crate::blocks::host::ports::{ByteReceiver, NativeMaster};
use crate::hdl::prelude::*;

/// A byte address that steps through registers and display memory, for links that move bytes.
///
/// A step is a byte with two bits above it:
///
/// ```text
/// 0x1nn  begin an address, with nn as its top byte
/// 0x0nn  append nn to the address
/// 0x3nn  write nn, and move on
/// 0x200  move on, past a byte that has been read
/// ```
///
/// Each byte is written as it comes. Only the erase register waits, for the top byte of its value.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct ByteCursor {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The steps. Each is taken when it is done.
    pub steps: ByteReceiver,
    /// The bridge.
    pub core: NativeMaster,
    /// Read the byte at the address, unless a step is waiting.
    pub look: Input<Bit>,
    /// That byte has been read since the last step.
    pub fresh: Output<Bit>,
    /// With `fresh`: the byte.
    pub value: Output<Word>,
    /// As a step is taken: it wrote or passed an address at which nothing lives.
    pub refused: Output<Bit>,
    address_bits: Const<Word>,
    erase_word: Const<Word>,
    erase_lane: Const<Word>,
    lane_number: Vec<Const<Word>>,
    lane: Node<Word>,
    beyond: Node<Bit>,
    starts: Node<Bit>,
    shifted: Node<Word>,
    /// Its top bit stays set once it has left the address space, so that it never wraps.
    address: Reg<Word>,
    /// A write here is kept, but goes no further.
    muted: Reg<Bit>,
    bytes: Vec<Reg<Word>>,
    /// The step is a byte of the address.
    shifting: Reg<Bit>,
    /// With `shifting`: it is the first.
    restarting: Reg<Bit>,
    writing: Reg<Bit>,
    reading: Reg<Bit>,
    /// The address moves on by one.
    advancing: Reg<Bit>,
    /// `seen` holds the byte at the address.
    looked: Reg<Bit>,
    seen: Reg<Word>,
    /// The last access found nothing at its address.
    missing: Reg<Bit>,
    /// It does one thing at a time.
    one_act_at_a_time: Assertion,
}

impl ByteCursor {
    /// For byte addresses of `address_bits`. A write to byte `erase` starts an erase.
    pub fn new(address_bits: u32, erase: u32) -> Self {
        Self {
            address_bits: Const::of(address_bits),
            erase_word: Const::of(erase / 4),
            erase_lane: Const::of(erase % 4),
            lane_number: (0..4).map(Const::of).collect(),
            address: Reg::bits(address_bits + 1),
            muted: Reg::default().no_reset(),
            bytes: (0..4).map(|_| Reg::bits(8).no_reset()).collect(),
            restarting: Reg::default().no_reset(),
            seen: Reg::bits(8).no_reset(),
            missing: Reg::default().no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for ByteCursor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, address, muted, shifting, restarting, writing);
        dff_setup!(self, clock, reading, advancing, looked, seen, missing);
        self.lane.next = self.address.q.val() & 3;
        self.beyond.next = (self.address.q.val() >> self.address_bits.val()).any();
        self.muted.d.next = self.beyond.val()
            | (((self.address.q.val() >> 2) == self.erase_word.val())
                & (self.lane.val() != self.erase_lane.val()));

        self.starts.next = self.steps.valid.val()
            & !self.shifting.q.val()
            & !self.writing.q.val()
            & !self.reading.q.val()
            & !self.advancing.q.val();
        self.shifting.d.next = self.starts.val() & !self.steps.data.val().get_bit(9);
        self.restarting.d.next = self.steps.data.val().get_bit(8);
        self.advancing.d.next = self.starts.val() & ((self.steps.data.val() >> 8) == 2);
        if self.starts.val() {
            self.writing.d.next = (self.steps.data.val() >> 8) == 3;
            self.looked.d.next = false;
            self.missing.d.next = self.missing.q.val() & self.looked.q.val();
        }
        if self.writing.q.val() & (self.core.ready.val() | self.muted.q.val()) {
            self.writing.d.next = false;
            self.advancing.d.next = true;
        }
        self.steps.ready.next = self.shifting.q.val() | self.advancing.q.val();
        self.refused.next = self.advancing.q.val() & self.missing.q.val();

        // A step abandons a read, which may be waiting for an erase.
        self.reading.d.next = self.look.val() & !self.steps.valid.val() & !self.looked.q.val();
        if self.reading.q.val() & (self.core.ready.val() | self.beyond.val()) {
            self.reading.d.next = false;
            self.looked.d.next = true;
        }
        if self.reading.q.val() | self.writing.q.val() {
            self.missing.d.next = self.core.error.val() | self.beyond.val();
        }
        self.fresh.next = self.looked.q.val();
        self.value.next = self.seen.q.val();

        self.shifted.next = (self.address.q.val() << 8) | (self.steps.data.val() & 0xff);
        if self.shifting.q.val() {
            self.address.d.next = self.shifted.val()
                | (bit_cast::<32, 1>(
                    (self.address.q.val() >> (self.address_bits.val() - 8))
                        .any()
                        .into(),
                ) << self.address_bits.val());
            if self.restarting.q.val() {
                self.address.d.next = self.steps.data.val() & 0xff;
            }
        } else if self.advancing.q.val() & !self.beyond.val() {
            self.address.d.next = self.address.q.val() + 1;
        }

        self.core.lanes.next = bits::<32>(1) << self.lane.val();
        for k in 0..self.bytes.len() {
            self.bytes[k].clock.next = self.clock.val();
            self.bytes[k].d.next = self.bytes[k].q.val();
            if self.lane.val() == self.lane_number[k].val() {
                if self.steps.valid.val() {
                    self.bytes[k].d.next = self.steps.data.val();
                }
                if self.reading.q.val() {
                    self.seen.d.next =
                        self.core.read_data.val() >> (self.lane_number[k].val() << 3);
                }
            }
        }
        self.core.valid.next = (self.writing.q.val() & !self.muted.q.val())
            | (self.reading.q.val() & !self.beyond.val());
        self.core.write.next = self.writing.q.val();
        self.core.address.next =
            (self.address.q.val() & ((bits::<32>(1) << self.address_bits.val()) - 1)) >> 2;
        self.core.write_data.next = (self.bytes[3].q.val() << 24)
            | (self.bytes[2].q.val() << 16)
            | (self.bytes[1].q.val() << 8)
            | self.bytes[0].q.val();

        self.one_act_at_a_time.holds.next = !(self.reading.q.val() & self.writing.q.val())
            & !(self.shifting.q.val() & self.advancing.q.val())
            & !((self.reading.q.val() | self.writing.q.val()) & self.steps.ready.val());
    }
}
