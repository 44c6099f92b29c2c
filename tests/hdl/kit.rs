//! A small design that uses everything a block can.

use rowscan::end;
use rowscan::hdl::prelude::*;
use rowscan::hdl::{Assembly, Netlist};

interface! {
    /// Offers bytes.
    Sender =>
    /// Takes bytes.
    Receiver,
    forward {
        /// A byte is on offer.
        valid: Bit,
        /// The byte.
        data: Word,
    }
    backward {
        /// The byte is taken.
        ready: Bit,
    }
}

/// Ticks every so many clocks.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Divider {
    about: About<Self>,
    pub clock: ClockIn,
    /// High for one clock in each period.
    pub tick: Output<Bit>,
    last: Const<Word>,
    /// Clocks until the next tick.
    count: Reg<Word>,
    /// The count stays within the period.
    bounded: Assertion,
}

impl Divider {
    pub fn new(period: u32) -> Self {
        Self {
            last: Const::of(period - 1),
            count: Reg::up_to(period - 1),
            ..Self::default()
        }
    }
}

impl Logic for Divider {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count);
        self.tick.next = !self.count.q.val().any();
        self.count.d.next = self.count.q.val() - 1;
        if self.tick.val() {
            self.count.d.next = self.last.val();
        }
        self.bounded.holds.next = self.count.q.val() <= self.last.val();
    }
}

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum Phase {
    Idle,
    Fetch,
    Offer,
}

/// Looks up a byte on request, and offers it.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Source {
    about: About<Self>,
    pub clock: ClockIn,
    /// Asks for a byte. Ignored while one is under way.
    pub start: Input<Bit>,
    /// The bytes.
    pub out: Sender,
    /// What the source is doing.
    phase: Reg<Phase>,
    index: Reg<Word>,
    /// Eleven bytes.
    bytes: Rom,
    pace: Divider,
    /// An offer was refused in the last clock.
    stalled: Reg<Bit>,
    /// An offer stands until it is taken.
    offer_stands: Assertion,
}

impl Source {
    pub fn new() -> Self {
        Self {
            index: Reg::bits(4).reset_to(3),
            bytes: Rom::new(8, &[3, 141, 59, 26, 53, 58, 97, 93, 238, 46, 255]),
            pace: Divider::new(3),
            ..Self::default()
        }
    }
}

impl Logic for Source {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, index, stalled);
        clock!(self, clock, bytes, pace);
        self.bytes.read.next = false;
        self.bytes.read_address.next = self.index.q.val();
        self.out.valid.next = false;
        self.out.data.next = self.bytes.read_data.val();
        match self.phase.q.val() {
            Phase::Idle => {
                if self.start.val() && self.pace.tick.val() {
                    self.phase.d.next = Phase::Fetch;
                }
            }
            Phase::Fetch => {
                self.bytes.read.next = true;
                self.index.d.next = self.index.q.val() + 1;
                if self.index.q.val() == 10 {
                    self.index.d.next = 0.into();
                }
                self.phase.d.next = Phase::Offer;
            }
            Phase::Offer => {
                self.out.valid.next = true;
                if self.out.ready.val() {
                    self.phase.d.next = Phase::Idle;
                }
            }
        }
        self.stalled.d.next = self.out.valid.val() && !self.out.ready.val();
        self.offer_stands.when.next = self.stalled.q.val();
        self.offer_stands.holds.next = self.out.valid.val();
    }
}

/// Keeps the last bytes in a row of registers, and others in two memories.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Store {
    about: About<Self>,
    pub clock: ClockIn,
    /// The bytes.
    pub bytes: Receiver,
    /// Refuses bytes.
    pub pause: Input<Bit>,
    /// The word to write and to read.
    pub address: Input<Word>,
    /// The last bytes, newest first.
    pub history: Vec<Output<Word>>,
    /// A byte from the first memory.
    pub logged: Output<Word>,
    /// A word from the second.
    pub packed_word: Output<Word>,
    /// Changes with every byte.
    pub toggle: Output<Bit>,
    taken: Node<Bit>,
    stages: Vec<Reg<Word>>,
    head: Reg<Word>,
    flip: Reg<Bit>,
    log: Ram,
    words: SinglePortRam,
    pace: Divider,
    slow_pace: Divider,
}

impl Store {
    pub fn new(stages: usize) -> Self {
        Self {
            history: signals(stages),
            stages: (0..stages).map(|_| Reg::bits(8).no_reset()).collect(),
            head: Reg::bits(4),
            flip: Reg::high().pin(),
            log: Ram::new(8, 12).holding(&[9, 8, 7]).read_first(),
            words: SinglePortRam::new(16, 16, 8, false),
            pace: Divider::new(3),
            slow_pace: Divider::new(5),
            ..Self::default()
        }
    }
}

impl Logic for Store {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, head, flip);
        clock!(self, clock, log, words, pace, slow_pace);
        self.bytes.ready.next = !self.pause.val() && !self.slow_pace.tick.val();
        self.taken.next = self.bytes.valid.val() && self.bytes.ready.val();
        for k in 0..self.stages.len() {
            dff_setup!(self, clock, stages[k]);
            self.history[k].next = self.stages[k].q.val();
        }
        if self.taken.val() {
            self.stages[0].d.next = self.bytes.data.val();
            for k in 1..self.stages.len() {
                self.stages[k].d.next = self.stages[k - 1].q.val();
            }
            self.head.d.next = self.head.q.val() + 1;
            self.flip.d.next = !self.flip.q.val();
        }
        self.toggle.next = self.flip.q.val();
        self.log.write.next = self.taken.val();
        self.log.write_address.next = self.head.q.val();
        self.log.write_data.next = self.bytes.data.val();
        self.log.read.next = self.pace.tick.val();
        self.log.read_address.next = self.address.val();
        self.logged.next = self.log.read_data.val();
        self.words.address.next = self.address.val();
        self.words.write.next = self.taken.val();
        self.words.write_lanes.next = self.head.q.val();
        self.words.write_data.next = (self.stages[0].q.val() << 8) | self.bytes.data.val();
        self.packed_word.next = self.words.read_data.val();
    }
}

/// A source feeding a store, with a port of `8 * stages` bits.
pub fn assembly(stages: usize) -> Assembly {
    let mut top = Assembly::new("A source of bytes, and a store for them.");
    let source = top.add("source", Source::new(), |b| &mut b.clock);
    let store = top.add("store", Store::new(stages), |b| &mut b.clock);
    top.join(end!(source.out), end!(store.bytes));
    top.input_to("start", 1, "Asks for bytes.", end!(source.start));
    let control = top.input("control", 6, "Pause, then an address.");
    let (pause, address) = (top.field(control, 0, 1), top.field(control, 1, 4));
    top.feed(end!(store.pause), pause);
    top.feed(end!(store.address), address);
    top.output_from("logged", 8, "A logged byte.", end!(store.logged));
    top.output_from("word", 16, "A packed word.", end!(store.packed_word));
    top.output_from("toggle", 1, "Changes with each byte.", end!(store.toggle));
    top.output_from("ready", 1, "A byte can be taken.", end!(store.bytes.ready));
    let history: Vec<_> = (0..stages)
        .map(|k| (8, top.wire(end!(store.history[k]))))
        .collect();
    top.wide_output("history", "The last bytes.", &history);
    top
}

pub fn netlist(name: &str) -> Netlist {
    Netlist::lower(name, &assembly(5)).unwrap()
}
