//! `rowscan::hdl`: the primitives, the macros, assemblies and netlists.

use std::fmt::Debug;
use std::hash::Hash;

use rowscan::end;
use rowscan::hdl::prelude::*;
use rowscan::hdl::{Assembly, Bundle, End, Error, Leaf, Mate, Netlist, Part, Pin, Port, Wire};

use super::{has, listed, settle};

interface! {
    /// The asking end.
    Asker =>
    /// The answering end.
    Answerer,
    forward {
        /// A question.
        question: Word,
    }
    backward {
        /// It is odd.
        odd: Bit,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Mood {
    Calm,
    Cross,
}

/// Has one of everything.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Kit {
    about: About<Self>,
    titles: Titles,
    clock: ClockIn,
    link: Answerer,
    /// What is added up.
    nibble: Input<Bits<4>>,
    seen: Vec<Output<Word>>,
    angry: Output<Bit>,
    on: Const<Bit>,
    step: Const<Word>,
    pattern: Const<Word>,
    value: Node<Word>,
    sum: Reg<Word>,
    delayed: Vec<Reg<Word>>,
    mood: Reg<Mood>,
    fresh: Reg<Bit>,
    any: Reg<Word>,
    ram: Ram,
    single: SinglePortRam,
    rom: Rom,
    /// The sum fits.
    sum_fits: Claim,
    /// The nibble is not just any.
    nibble_differs: Assumption,
}

impl Kit {
    fn new() -> Self {
        let mut titles = Titles::default();
        titles.give("delayed", 1, "later", "Two clocks late.");
        Self {
            about: About::with_note("A note."),
            titles,
            seen: signals(5),
            on: Const::new(true),
            step: Const::of(1),
            pattern: Const::hex(0x50),
            sum: Reg::up_to(31).reset_to(2).pin(),
            delayed: vec![Reg::bits(4).no_reset(), Reg::bits(3)],
            fresh: Reg::high(),
            any: Reg::arbitrary(4, 0),
            ram: Ram::new(8, 2).holding(&[7, 9]).read_first(),
            single: SinglePortRam::new(16, 4, 8, false),
            rom: Rom::new(8, &[11, 22]).with_notes(&["Eleven.".to_string()]),
            ..Self::default()
        }
    }
}

impl Logic for Kit {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sum, mood, fresh, any);
        clock!(self, clock, ram, single, rom);
        self.value.next = bit_cast::<32, 4>(self.nibble.val());
        self.link.odd.next = self.link.question.val().get_bit(0) & self.on.val();
        self.sum.d.next = self.sum.q.val() + self.value.val();
        for k in 0..self.delayed.len() {
            dff_setup!(self, clock, delayed[k]);
        }
        self.delayed[0].d.next = self.value.val();
        self.delayed[1].d.next = self.delayed[0].q.val();
        self.fresh.d.next = false;
        match self.mood.q.val() {
            Mood::Calm => self.mood.d.next = Mood::Cross,
            Mood::Cross => self.mood.d.next = Mood::Calm,
        }
        self.angry.next = self.mood.q.val() == Mood::Cross;
        self.ram.read.next = true;
        self.ram.read_address.next = self.step.val();
        self.ram.write.next = !self.fresh.q.val();
        self.ram.write_address.next = self.step.val();
        self.ram.write_data.next = self.value.val() | self.pattern.val();
        self.single.address.next = 3.into();
        self.single.write.next = self.fresh.q.val();
        self.single.write_lanes.next = 1.into();
        self.single.write_data.next = self.value.val() | 0x100;
        self.rom.read.next = true;
        self.rom.read_address.next = self.value.val();
        self.seen[0].next = self.sum.q.val();
        self.seen[1].next = self.delayed[1].q.val();
        self.seen[2].next = self.ram.read_data.val();
        self.seen[3].next = self.single.read_data.val();
        self.seen[4].next = self.rom.read_data.val();
        self.sum_fits.when.next = self.angry.val();
        self.sum_fits.holds.next = self.sum.q.val() != 30;
        self.nibble_differs.when.next = self.fresh.q.val();
        self.nibble_differs.holds.next = self.value.val() != self.any.q.val();
    }
}

/// Forgets a default.
#[derive(LogicBlock, Default)]
struct Latched {
    clock: ClockIn,
    open: Input<Bit>,
    held: Output<Bit>,
}

impl Logic for Latched {
    #[hdl_gen]
    fn update(&mut self) {
        if self.open.val() {
            self.held.next = true;
        }
    }
}

#[test]
fn the_types_keep_their_traits() {
    has!(Netlist: Clone + Debug + Send + Sync);
    has!(Error: Clone + Eq + std::error::Error + Send + Sync);
    has!(Port: Clone + Debug + Eq + serde::Serialize);
    has!(rowscan::hdl::Direction: Copy + Debug + Eq + serde::Serialize);
    has!(Pin: Copy + Debug + Eq + Hash);
    has!(Wire: Copy + Debug + Eq);
    has!(Part<Kit>: Clone);
    has!(Assembly: Default + Block);
    has!(Domain: Copy + Debug + Default + Eq + Synth);
    has!(Asker: Default + Bundle + Mate<Other = Answerer>);
    has!(Input<Bit>: Leaf + Bundle + Mate<Other = Output<Bit>>);
    assert_eq!((bits_for(8), low_bits(3)), (4, 7));

    let (mut asker, mut answerer) = (Asker::default(), Answerer::default());
    let question: &mut dyn Leaf = asker.leaf(0).unwrap();
    question.set(5);
    assert_eq!((question.get(), question.is_input()), (5, false));
    assert_eq!(question.identity(), asker.question.id());
    settle(&mut asker);
    asker.join(&mut answerer);
    assert_eq!(answerer.question.get(), 5);
}

#[test]
fn a_block_lowers_or_is_refused() {
    let netlist = Netlist::lower("kit", &Kit::new()).unwrap();
    assert_eq!(netlist.name(), "kit");
    assert_eq!(
        listed(&netlist.ports()),
        "clk<1 rst<1 link_question<32 link_odd>1 nibble<4 seen>160 angry>1"
    );
    let clock = Port::new("clk", rowscan::hdl::Direction::Input, 1);
    assert_eq!(netlist.ports()[0], clock);
    assert_eq!(netlist.pin("nibble").map(Pin::index), Some(2));
    assert_eq!(netlist.pins("seen").len(), 5);
    assert_eq!(netlist.all_pins().count(), 9);
    let verilog = netlist.verilog();
    for words in [
        "one of everything",
        "A note.",
        "added up",
        "Eleven.",
        "later",
        "sum_fits",
    ] {
        assert!(verilog.contains(words), "{words}");
    }

    let refusal = |name, block: &dyn Block| Netlist::lower(name, block).unwrap_err();
    assert_eq!(
        refusal("x", &Latched::default()),
        Error::Latch("held".into())
    );
    assert!(matches!(refusal("wire", &Kit::new()), Error::Name(name, _) if name == "wire"));
    assert!(matches!(
        refusal("x", &Kit::default()),
        Error::Unsupported(..)
    ));
    let mut top = Assembly::new("Leaves inputs open.");
    top.add("kit", Kit::new(), |b| &mut b.clock);
    assert!(matches!(refusal("x", &top), Error::Undriven(path) if path.starts_with("kit.")));
    assert!(Error::Loop("a <- a".into()).to_string().contains("a <- a"));
}

#[test]
fn an_assembly_runs() {
    let mut top = Assembly::new("Two kits.");
    let a: Part<Kit> = top.add("a", Kit::new(), |b| &mut b.clock);
    let b = top.add("b", Kit::new(), |b| &mut b.clock);
    let c = top.add("c", Kit::new(), |b| &mut b.clock);
    top.input_to("nibble", 4, "A nibble.", end!(a.nibble));
    let byte = top.input("octet", 8, "A byte.");
    let (high, bound, driven, unbound) =
        (top.field(byte, 4, 4), top.later(), top.later(), top.later());
    top.feed(end!(a.link.question), bound);
    top.bind(bound, high);
    top.drive(driven, end!(a.seen[0]));
    top.tie(end!(b.nibble), 3);
    top.join(end!(a.seen[1]), end!(b.link.question));
    let link: End<Answerer> = c.end(|kit| &mut kit.link);
    top.tie_off(link);
    // A wire that is never bound is zero.
    top.feed(end!(c.nibble), unbound);
    top.output("sum", 5, "The sum.", driven);
    top.output_from("odd", 1, "The high nibble is odd.", end!(a.link.odd));
    let mut pieces = vec![(32, top.constant(77))];
    pieces.extend((1..5).map(|k| (32, top.wire(end!(a.seen[k])))));
    pieces.extend([&b, &c].map(|kit| (32, top.wire(end!(kit.seen[0])))));
    top.wide_output("rest", "The rest.", &pieces);

    let netlist = Netlist::lower("two", &top).unwrap();
    assert_eq!(
        listed(&netlist.ports()),
        "clk<1 rst<1 nibble<4 octet<8 sum>5 odd>1 rest>224"
    );
    let pin = |name| netlist.pin(name).unwrap();
    top.set(pin("octet"), 0x30);
    for (rst, nibble) in [(true, 0), (false, 13), (false, 14), (false, 15)] {
        top.set(pin("nibble"), nibble);
        for clk in [false, true] {
            top.set_clock(Domain { clk, rst });
            settle(&mut top);
        }
    }
    assert_eq!([top.get(pin("sum")), top.get(pin("odd"))], [12, 1]);
    let rest: Vec<_> = netlist.pins("rest").iter().map(|&p| top.get(p)).collect();
    assert_eq!(rest, [77, 6, 0x5e, 13, 22, 11, 2]);
}
