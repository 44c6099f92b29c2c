//! The pins of a 6800 or 8080 bus.

use crate::blocks::Synchroniser;
use crate::hdl::prelude::*;

interface! {
    /// The cycles of a parallel bus, from the pins' side. They are at least four clocks apart.
    CycleSender =>
    /// The cycles of a parallel bus, from the protocol's side. There is no back-pressure.
    CycleReceiver,
    forward {
        /// High for one clock after a write.
        write: Bit,
        /// High for one clock after a read.
        read: Bit,
        /// With `write` or `read`: RS, as it was just before the strobe ended.
        rs: Bit,
        /// With `write`: the data, as it was just before the strobe ended.
        data: Word,
        /// With `read`: the `read_data` that the host sampled.
        given: Word,
        /// The current level of RS, for selecting `read_data`.
        live_rs: Bit,
    }
    backward {
        /// Data for the next read, captured as its strobe starts.
        read_data: Word,
    }
}

/// Samples the asynchronous pins of a parallel bus, and reports each read or write cycle.
///
/// A cycle uses the last sample in which its strobe was active, so the host's hold time is zero.
/// The strobe is deglitched: a level counts after two equal samples.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct ParallelPort {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Low selects the core.
    pub cs_n: Input<Bit>,
    /// Register select.
    pub rs: Input<Bit>,
    /// The 6800's strobe, E.
    pub e: Input<Bit>,
    /// With `e`: high to read.
    pub rw: Input<Bit>,
    /// The 8080's write strobe.
    pub wr_n: Input<Bit>,
    /// The 8080's read strobe.
    pub rd_n: Input<Bit>,
    /// Data in, from the pins.
    pub d_i: Input<Word>,
    /// Data out: stable from three clocks after a strobe starts until it ends.
    pub d_o: Output<Word>,
    /// Output enable. It is combinational, so that the bus is released at once.
    pub d_oe: Output<Bit>,
    /// The protocol.
    pub cycles: CycleSender,
    strobe: Node<Bit>,
    ends: Node<Bit>,
    /// From bit 0: selected, RS, E, R/W, 8080 write, 8080 read. Unused inputs read as zero.
    controls: Synchroniser,
    data_pins: Synchroniser,
    /// The previous sample of the strobe.
    last_strobe: Reg<Bit>,
    /// The deglitched strobe.
    active: Reg<Bit>,
    /// RS in the last sample with the strobe active.
    held_rs: Reg<Bit>,
    /// The last sample with the strobe active was of a read.
    held_read: Reg<Bit>,
    held_data: Reg<Word>,
    /// A write has just ended.
    wrote: Reg<Bit>,
    /// A read has just ended.
    was_read: Reg<Bit>,
    /// The read data, frozen while the strobe is active.
    answer: Reg<Word>,
}

impl ParallelPort {
    /// For `width` data pins. Tie `e` low for an 8080 bus, or `wr_n` and `rd_n` high for a 6800 bus.
    pub fn new(width: u32) -> Self {
        Self {
            controls: Synchroniser::new(6, 0),
            data_pins: Synchroniser::new(width, 0),
            held_rs: Reg::default().no_reset(),
            held_read: Reg::default().no_reset(),
            held_data: Reg::bits(width).no_reset(),
            answer: Reg::bits(9).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for ParallelPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, last_strobe, active, wrote, was_read, answer);
        dff_setup!(self, clock, held_rs, held_read, held_data);
        clock!(self, clock, controls, data_pins);
        self.data_pins.raw.next = self.d_i.val();
        self.controls.raw.next = bit_cast::<32, 1>((!self.cs_n.val()).into())
            | (bit_cast::<32, 1>(self.rs.val().into()) << 1)
            | (bit_cast::<32, 1>(self.e.val().into()) << 2)
            | (bit_cast::<32, 1>(self.rw.val().into()) << 3)
            | (bit_cast::<32, 1>((!self.wr_n.val()).into()) << 4)
            | (bit_cast::<32, 1>((!self.rd_n.val()).into()) << 5);
        self.strobe.next =
            self.controls.settled.val().get_bit(0) & (self.controls.settled.val() & 0x34).any();
        self.cycles.live_rs.next = self.controls.settled.val().get_bit(1);

        self.last_strobe.d.next = self.strobe.val();
        if self.strobe.val() == self.last_strobe.q.val() {
            self.active.d.next = self.strobe.val();
        }
        if self.strobe.val() {
            self.held_rs.d.next = self.controls.settled.val().get_bit(1);
            self.held_read.d.next = (self.controls.settled.val() & 0x28).any();
            self.held_data.d.next = self.data_pins.settled.val();
        }
        self.ends.next = self.active.q.val() & !self.strobe.val() & !self.last_strobe.q.val();
        self.wrote.d.next = self.ends.val() & !self.held_read.q.val();
        self.was_read.d.next = self.ends.val() & self.held_read.q.val();
        self.cycles.write.next = self.wrote.q.val();
        self.cycles.read.next = self.was_read.q.val();
        self.cycles.rs.next = self.held_rs.q.val();
        self.cycles.data.next = self.held_data.q.val();

        if !self.last_strobe.q.val() & !self.active.q.val() {
            self.answer.d.next = self.cycles.read_data.val();
        }
        self.cycles.given.next = self.answer.q.val();
        self.d_o.next = self.answer.q.val();
        self.d_oe.next = !self.cs_n.val() & ((self.e.val() & self.rw.val()) | !self.rd_n.val());
    }
}
