//! The pair of FIFOs that remember which lines the host has written (JP2931363B2).

use super::fifo_witness::FifoWitness;
use super::latency_witness::LatencyWitness;
use crate::blocks::lfsr::Lfsr;
use crate::blocks::ports::ChangeReceiver;
use crate::blocks::size::{LARGEST_SIDE, SizeError, index_bits, within};
use crate::hdl::prelude::*;

interface! {
    /// The line-ratio controller's end of its link to the FIFO pair.
    QueueReader =>
    /// The FIFO pair's end of its link to the line-ratio controller.
    QueueHolder,
    forward {
        /// The FIFOs swap roles. Lines left in the draining one stay at the front.
        swap: Bit,
        /// Remove `oldest`. Only with `draining`, and three clocks after a `swap` or `take`.
        take: Bit,
        /// The line taken, from the clock after `take` and for three clocks.
        line: Word,
        /// While high, the dirty flag of `line` is cleared one clock later. Step through every
        /// line after reset.
        wiping: Bit,
        /// For proofs: `line` starts on its way to the panel.
        #[doc(hidden)]
        sent: Bit,
        /// For proofs: the ratio is the one for which the bound holds.
        #[doc(hidden)]
        nominal: Bit,
        /// For proofs: the panel sends refresh back to the top.
        #[doc(hidden)]
        restarted: Bit,
    }
    backward {
        /// The draining FIFO holds a line. It follows `swap` and `take` within two clocks.
        draining: Bit,
        /// The collecting FIFO holds a line.
        collecting: Bit,
        /// With `draining`: its first line.
        oldest: Word,
    }
}

/// Queues the number of each written line: one FIFO collects while the other drains.
///
/// Both live in one ring. The draining FIFO runs from `head` to `boundary`, the collecting one from
/// there to `tail`, and a swap moves the boundary. A dirty flag for each line keeps it from being
/// queued twice, so the ring cannot overflow. The flag is cleared before the line's pixels are
/// read, so a write to a line that is being sent queues it again.
///
/// # Example
///
/// ```
/// use rowscan::{Simulator, blocks::scan::FifoPair};
///
/// let mut fifos = Simulator::new(&FifoPair::with_lines(240)?)?;
/// // The dirty flags are a RAM, so after reset each is cleared in turn.
/// fifos.set("queue.wiping", 1)?;
/// for line in 0..240 {
///     fifos.step(1)?;
///     fifos.set("queue.line", line)?;
/// }
/// fifos.set("queue.wiping", 0)?;
/// fifos.step(1)?;
/// assert_eq!(fifos.get("changes.hold")?, 0);
///
/// for (port, value) in [("changes.row", 17), ("changes.valid", 1), ("changes.valid", 0)] {
///     fifos.set(port, value)?;
///     fifos.step(1)?;
/// }
/// fifos.set("queue.swap", 1)?;
/// fifos.step(2)?;
/// assert_eq!(fifos.get("queue.oldest")?, 17);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Timing
///
/// Lines 5, 2 and 5 are written. After the swap, each is taken once. A dot repeats a value.
///
/// ```text
/// clock             0  1  2  3  4  5  6  7  8  9  10 11 12 13 14 15 16
/// changes.valid     ‾‾‾___‾‾‾___‾‾‾____________________________________
/// changes.row       5  .  2  .  5  .  .  .  .  .  .  .  .  .  .  .  .
/// changes.hold      ______________________________‾‾‾‾‾‾______‾‾‾‾‾‾___
/// queue.collecting  ______‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾______________________________
/// queue.swap        __________________‾‾‾______________________________
/// queue.draining    _____________________‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾______
/// queue.oldest      0  .  .  .  .  .  .  .  5  .  .  2  .  .  .  5  .
/// queue.take        ___________________________‾‾‾_________‾‾‾_________
/// queue.line        7  .  .  .  .  .  .  .  .  .  5  .  .  .  2  .  .
/// ```
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct FifoPair {
    about: About<Self>,
    pinout: Pinout,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The lines that have been written.
    pub changes: ChangeReceiver,
    /// The line-ratio controller.
    pub queue: QueueHolder,
    /// For proofs: the line that the witness follows. The latency's proof must follow the same.
    pub(crate) watched_line: Output<Word>,
    /// For proofs: that line is reported.
    pub(crate) watched_reported: Output<Bit>,
    top: Const<Word>,
    taps: Const<Word>,
    /// The FIFOs of line numbers. The three pointers count as shift registers, which need no adder.
    ring: Ram,
    /// The dirty flags: for each line, whether it is in the ring.
    queued: Ram,
    /// The oldest line.
    head: Reg<Word>,
    /// The first line of the collecting FIFO.
    boundary: Reg<Word>,
    /// The free slot after its last.
    tail: Reg<Word>,
    /// The flag of `written` has just been read.
    checking: Reg<Bit>,
    written: Reg<Word>,
    /// The written line was not yet in the ring.
    push: Node<Bit>,
    /// The collecting FIFO holds a line.
    collecting: Reg<Bit>,
    /// The draining FIFO holds a line.
    draining: Reg<Bit>,
    /// Reports stop for two clocks after a take, which frees the flags for `clearing`.
    holding: Reg<Bit>,
    /// One, two and three clocks after a take. In the third, the line's dirty flag is cleared.
    taken: Reg<Bit>,
    freed: Reg<Bit>,
    clearing: Reg<Bit>,
    witness: FifoWitness,
    latency: Vec<LatencyWitness>,
}

impl FifoPair {
    /// For a panel of 1 to 16,384 `lines`. The ring has room for all of them.
    pub fn with_lines(lines: u32) -> Result<Self, SizeError> {
        within("the number of lines", lines, 1..=LARGEST_SIDE)?;
        let width = index_bits(lines);
        let mut fifos = Self::build(lines);
        fifos.pinout = (fifos.pinout)
            .port("changes.row", width)
            .port("queue.line", width)
            .port("queue.oldest", width)
            .omit("queue.sent")
            .omit("queue.nominal")
            .omit("queue.restarted");
        fifos.queue.sent.connect();
        fifos.queue.nominal.connect();
        fifos.queue.restarted.connect();
        Ok(fifos)
    }

    /// Also asserts that a written line waits for fewer than `bound` others while `queue.nominal`
    /// is high, and for fewer than `any_bound` in any case.
    #[doc(hidden)]
    pub fn new(lines: u32, bound: u32, any_bound: u32) -> Self {
        Self {
            // The ratio is not known here, so `queue.nominal` stands in for M.
            latency: vec![LatencyWitness::new((1, 1), bound, any_bound)],
            ..Self::build(lines)
        }
    }

    fn build(lines: u32) -> Self {
        let lfsr = Lfsr::with_states(lines + 1);
        let pointer = || Reg::bits(lfsr.width).reset_to(1);
        let width = index_bits(lines);
        Self {
            top: Const::of(lfsr.top()),
            taps: Const::of(lfsr.taps),
            pinout: Pinout::exact()
                .omit("watched_line")
                .omit("watched_reported"),
            ring: Ram::new(width, 1 << lfsr.width),
            queued: Ram::new(1, 1 << width),
            head: pointer(),
            boundary: pointer(),
            tail: pointer(),
            written: Reg::bits(width).no_reset(),
            holding: Reg::high(),
            witness: FifoWitness::new(lines),
            ..Self::default()
        }
    }
}

impl Logic for FifoPair {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, head, boundary, tail, checking, written);
        dff_setup!(self, clock, collecting, draining, holding, taken, freed);
        dff_setup!(self, clock, clearing);
        clock!(self, clock, ring, queued);

        // Collecting. The slot at the tail is free, so it is written whatever the flag says.
        self.queued.read.next = self.changes.valid.val();
        self.queued.read_address.next = self.changes.row.val();
        self.checking.d.next = self.changes.valid.val();
        self.written.d.next = self.changes.row.val();
        self.push.next = self.checking.q.val() & !self.queued.read_data.val().any();
        self.ring.write.next = self.checking.q.val();
        self.ring.write_address.next = self.tail.q.val();
        self.ring.write_data.next = self.written.q.val();
        if self.queue.swap.val() {
            self.boundary.d.next = self.tail.q.val();
            self.collecting.d.next = false;
        }
        if self.push.val() {
            self.collecting.d.next = true;
            self.tail.d.next = self.tail.q.val() << 1;
            if (self.tail.q.val() & self.top.val()).any() {
                self.tail.d.next = (self.tail.q.val() << 1) ^ self.taps.val();
            }
        }

        // Draining.
        self.ring.read.next = self.draining.q.val();
        self.ring.read_address.next = self.head.q.val();
        if self.queue.take.val() {
            self.head.d.next = self.head.q.val() << 1;
            if (self.head.q.val() & self.top.val()).any() {
                self.head.d.next = (self.head.q.val() << 1) ^ self.taps.val();
            }
        }
        self.draining.d.next = (self.head.q.val() != self.boundary.q.val())
            | (self.queue.swap.val() & self.collecting.q.val());
        self.queue.draining.next = self.draining.q.val();
        self.queue.collecting.next = self.collecting.q.val();
        self.queue.oldest.next = self.ring.read_data.val();

        // The dirty flags.
        self.taken.d.next = self.queue.take.val();
        self.freed.d.next = self.taken.q.val();
        self.holding.d.next = self.queue.wiping.val() | self.queue.take.val() | self.taken.q.val();
        self.clearing.d.next = self.queue.wiping.val() | self.freed.q.val();
        self.changes.hold.next = self.holding.q.val();
        self.queued.write.next = self.checking.q.val() | self.clearing.q.val();
        self.queued.write_address.next = self.queue.line.val();
        self.queued.write_data.next = 0.into();
        if self.checking.q.val() {
            self.queued.write_address.next = self.written.q.val();
            self.queued.write_data.next = 1.into();
        }

        clock!(self, clock, witness);
        self.witness.reported.next = self.changes.valid.val();
        self.witness.reported_line.next = self.changes.row.val();
        self.witness.checking.next = self.checking.q.val();
        self.witness.written.next = self.written.q.val();
        self.witness.push.next = self.push.val();
        self.witness.draining.next = self.draining.q.val();
        self.witness.oldest.next = self.ring.read_data.val();
        self.witness.take.next = self.queue.take.val();
        self.witness.taken.next = self.taken.q.val();
        self.witness.freed.next = self.freed.q.val();
        self.witness.clearing.next = self.clearing.q.val();
        self.witness.untouched.next = (self.head.q.val() == 1)
            & (self.boundary.q.val() == 1)
            & (self.tail.q.val() == 1)
            & !self.collecting.q.val()
            & self.holding.q.val();
        self.witness.wiping.next = self.queue.wiping.val();
        self.watched_line.next = self.witness.line.val();
        self.watched_reported.next = self.witness.line_is_reported.val();
        for k in 0..self.latency.len() {
            self.latency[k].clock.next = self.clock.val();
            self.latency[k].watched.next = self.watched_line.val();
            self.latency[k].reported.next = self.watched_reported.val();
            self.latency[k].sent.next = self.queue.sent.val();
            self.latency[k].sent_line.next = self.queue.line.val();
            self.latency[k].restart.next = self.queue.restarted.val();
            self.latency[k].m.next = bit_cast::<32, 1>(self.queue.nominal.val().into());
            self.latency[k].n.next = 1.into();
        }
    }
}
