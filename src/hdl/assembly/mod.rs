//! A top level whose blocks and wires are chosen at run time.

mod block;

use std::cell::RefCell;
use std::rc::Rc;

use rust_hdl_core::prelude::*;

use super::clock::{ClockIn, Domain, HOST_CLOCK, HOST_PORTS};
use super::interface::{Bundle, Leaf, Mate};
use super::port::Pin;
use super::primitive::Description;
use super::signal::{Input, Output, low_bits};

/// Names a port of a part: `end!(counter.step)`, or `end!(driver.segments[k])`.
#[macro_export]
#[doc(hidden)]
macro_rules! end {
    ($part:ident . $($path:tt)+) => {
        $part.end(move |block| &mut block.$($path)+)
    };
}

/// A block that has been added to an [`Assembly`].
pub struct Part<B>(Rc<RefCell<B>>);

impl<B> Clone for Part<B> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<B: 'static> Part<B> {
    /// One port of the block: a signal or an interface.
    pub fn end<P: Bundle>(&self, pick: impl Fn(&mut B) -> &mut P + 'static) -> End<P> {
        let block = self.0.clone();
        End {
            reach: Rc::new(move |index, visit| {
                pick(&mut block.borrow_mut())
                    .leaf(index)
                    .map(visit)
                    .is_some()
            }),
            kind: std::marker::PhantomData,
        }
    }
}

/// Shows `visit` the signal at an index of a bundle, and says whether there was one.
type Reach = Rc<dyn Fn(usize, &mut dyn FnMut(&mut dyn Leaf)) -> bool>;

/// A port of a [`Part`].
pub struct End<P> {
    reach: Reach,
    kind: std::marker::PhantomData<P>,
}

impl<P> Clone for End<P> {
    fn clone(&self) -> Self {
        Self {
            reach: self.reach.clone(),
            kind: self.kind,
        }
    }
}

#[derive(Clone)]
struct Contact {
    reach: Reach,
    index: usize,
    identity: usize,
    is_input: bool,
}

impl Contact {
    fn at(reach: &Reach, index: usize) -> Option<Self> {
        let mut found = None;
        reach(index, &mut |leaf| {
            found = Some((leaf.identity(), leaf.is_input()))
        });
        found.map(|(identity, is_input)| Self {
            reach: reach.clone(),
            index,
            identity,
            is_input,
        })
    }
}

/// A value in an [`Assembly`], which may feed any number of inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wire(usize);

/// The signals of a port, in the order of their declaration.
pub(crate) struct Signals {
    /// Each is to be bound.
    pub inputs: Vec<Wire>,
    pub outputs: Vec<Wire>,
}

enum Source {
    Constant(u32),
    Port(usize),
    Part(Contact),
    Field { of: Wire, lsb: u32, width: u32 },
    Later(Option<Wire>),
}

/// Up to 32 bits of a port.
struct Lane {
    name: String,
    width: u32,
    /// What drives an output. An input has none.
    driver: Option<Wire>,
    value: u32,
    identity: usize,
}

/// A block inside an assembly.
struct Member {
    name: String,
    block: Rc<RefCell<dyn Block>>,
    /// Takes the assembly's clock and its second.
    set_clocks: Box<dyn Fn(Domain, Domain)>,
    /// Each of its clock ports, with the assembly's clock that feeds it.
    clocks: &'static [(&'static str, &'static str)],
}

/// The assembly's counterpart of `About`.
#[derive(Default)]
struct Note(Description);

/// A rust-hdl block that holds other blocks and the wires between them, and no logic.
///
/// A part's input that nothing feeds is an error when the assembly is lowered.
#[derive(Default)]
pub struct Assembly {
    about: Note,
    clock: ClockIn,
    /// The second clock, whose pins are the first two lanes.
    host_clock: Option<ClockIn>,
    parts: Vec<Member>,
    sources: Vec<Source>,
    feeds: Vec<(Contact, Wire)>,
    lanes: Vec<Lane>,
    /// The wires that must be bound, by name.
    declared: Vec<(Wire, String)>,
}

impl Assembly {
    /// An empty top level. `doc` becomes its header comment.
    pub fn new(doc: &str) -> Self {
        let mut top = Self::default();
        top.about.0.doc = doc.into();
        top
    }

    /// The same, with the ports `host_clk` and `host_rst` of a second clock.
    pub(crate) fn with_host_clock(doc: &str) -> Self {
        let mut top = Self::new(doc);
        top.host_clock = Some(ClockIn::default());
        for (name, _) in HOST_PORTS {
            top.lane(name.into(), 1, None);
        }
        top
    }

    /// Adds a block; `clock` picks its clock port, as in `|b| &mut b.clock`. Blocks called
    /// `lane$0`, `lane$1` and so on are a row, as the members of a `Vec` are.
    pub fn add<B: Block + 'static>(
        &mut self,
        name: &str,
        block: B,
        clock: fn(&mut B) -> &mut ClockIn,
    ) -> Part<B> {
        self.member(name, block, &[("clock", "clock")], move |block, own, _| {
            clock(block).next = own;
        })
    }

    /// Adds a block on the second clock, or if there is none, on the first.
    pub(crate) fn add_for_host<B: Block + 'static>(
        &mut self,
        name: &str,
        block: B,
        clock: fn(&mut B) -> &mut ClockIn,
    ) -> Part<B> {
        let own = match self.host_clock {
            Some(_) => &[("clock", HOST_CLOCK)],
            None => &[("clock", "clock")],
        };
        self.member(name, block, own, move |block, _, host| {
            clock(block).next = host;
        })
    }

    /// Adds a block that has both clocks. `clocks` picks its `clock` and its `host_clock`. With no
    /// second clock, both are the first.
    pub(crate) fn add_crossing<B: Block + 'static>(
        &mut self,
        name: &str,
        block: B,
        clocks: fn(&mut B) -> [&mut ClockIn; 2],
    ) -> Part<B> {
        let both = match self.host_clock {
            Some(_) => &[("clock", "clock"), (HOST_CLOCK, HOST_CLOCK)],
            None => &[("clock", "clock"), (HOST_CLOCK, "clock")],
        };
        self.member(name, block, both, move |block, own, host| {
            let [first, second] = clocks(block);
            (first.next, second.next) = (own, host);
        })
    }

    fn member<B: Block + 'static>(
        &mut self,
        name: &str,
        block: B,
        clocks: &'static [(&str, &str)],
        set: impl Fn(&mut B, Domain, Domain) + 'static,
    ) -> Part<B> {
        let block = Rc::new(RefCell::new(block));
        let shared = block.clone();
        self.parts.push(Member {
            name: name.into(),
            block: block.clone(),
            set_clocks: Box::new(move |own, host| set(&mut shared.borrow_mut(), own, host)),
            clocks,
        });
        Part(block)
    }

    fn source(&mut self, source: Source) -> Wire {
        self.sources.push(source);
        Wire(self.sources.len() - 1)
    }

    /// A fixed value.
    pub fn constant(&mut self, value: u32) -> Wire {
        self.source(Source::Constant(value))
    }

    /// The value of a part's output.
    pub fn wire<T: Synth>(&mut self, output: End<Output<T>>) -> Wire {
        let contact = Contact::at(&output.reach, 0);
        self.source(contact.map_or(Source::Later(None), Source::Part))
    }

    /// `width` bits of a wire, from bit `lsb` up.
    pub fn field(&mut self, of: Wire, lsb: u32, width: u32) -> Wire {
        self.source(Source::Field { of, lsb, width })
    }

    /// A wire whose value [`Assembly::bind`] gives later. If it never does, the lowering fails
    /// and gives `name`.
    pub fn declare(&mut self, name: &str) -> Wire {
        let wire = self.source(Source::Later(None));
        self.declared.push((wire, name.into()));
        wire
    }

    /// As [`Assembly::declare`], but the wire is zero if nothing binds it.
    #[doc(hidden)]
    pub fn later(&mut self) -> Wire {
        self.source(Source::Later(None))
    }

    /// Gives a wire from [`Assembly::declare`] its value.
    ///
    /// # Panics
    /// If the wire has one already.
    pub fn bind(&mut self, later: Wire, value: Wire) {
        let source = &mut self.sources[later.0];
        assert!(
            matches!(source, Source::Later(None)),
            "the wire already has a value"
        );
        *source = Source::Later(Some(value));
    }

    /// Gives a wire from [`Assembly::declare`] the value of a part's output.
    pub fn drive<T: Synth>(&mut self, later: Wire, output: End<Output<T>>) {
        let wire = self.wire(output);
        self.bind(later, wire);
    }

    /// Feeds a part's input from a wire.
    pub fn feed<T: Synth>(&mut self, input: End<Input<T>>, wire: Wire) {
        self.feeds
            .extend(Contact::at(&input.reach, 0).map(|contact| (contact, wire)));
    }

    /// Feeds a part's input with a fixed value.
    pub fn tie<T: Synth>(&mut self, input: End<Input<T>>, value: u32) {
        let wire = self.constant(value);
        self.feed(input, wire);
    }

    /// Connects two opposite ports: an output and an input, or the ends of an interface.
    pub fn join<P: Mate>(&mut self, a: End<P>, b: End<P::Other>) {
        let pairs = (0..).map_while(|k| Contact::at(&a.reach, k).zip(Contact::at(&b.reach, k)));
        for (a, b) in pairs {
            let (input, output) = if a.is_input { (a, b) } else { (b, a) };
            let wire = self.source(Source::Part(output));
            self.feeds.push((input, wire));
        }
    }

    /// Takes a port apart.
    pub(crate) fn unbundle<P>(&mut self, end: End<P>) -> Signals {
        let (mut outputs, mut inputs) = (Vec::new(), Vec::new());
        for contact in (0..).map_while(|k| Contact::at(&end.reach, k)) {
            if contact.is_input {
                let wire = self.declare("an input of an interface");
                self.feeds.push((contact, wire));
                inputs.push(wire);
            } else {
                outputs.push(self.source(Source::Part(contact)));
            }
        }
        Signals { inputs, outputs }
    }

    /// Feeds zero to every input of a port that has nothing to connect to.
    pub fn tie_off<P>(&mut self, end: End<P>) {
        let zero = self.constant(0);
        let contacts = (0..).map_while(|k| Contact::at(&end.reach, k));
        self.feeds
            .extend(contacts.filter(|t| t.is_input).map(|t| (t, zero)));
    }

    fn lane(&mut self, name: String, width: u32, driver: Option<Wire>) {
        self.lanes.push(Lane {
            name,
            width,
            driver,
            value: 0,
            identity: rust_hdl_core::signal::get_signal_id(),
        });
    }

    /// Adds an input port of up to 32 bits.
    pub fn input(&mut self, name: &str, width: u32, doc: &str) -> Wire {
        self.about.0.fields.push((name.into(), doc.into()));
        self.lane(name.into(), width, None);
        self.source(Source::Port(self.lanes.len() - 1))
    }

    /// Adds an input port that feeds one input of a part.
    pub fn input_to<T: Synth>(&mut self, name: &str, width: u32, doc: &str, end: End<Input<T>>) {
        let wire = self.input(name, width, doc);
        self.feed(end, wire);
    }

    /// Adds an output port of up to 32 bits.
    pub fn output(&mut self, name: &str, width: u32, doc: &str, wire: Wire) {
        self.about.0.fields.push((name.into(), doc.into()));
        self.lane(name.into(), width, Some(wire));
    }

    /// Adds an output port driven by one output of a part.
    pub fn output_from<T: Synth>(
        &mut self,
        name: &str,
        width: u32,
        doc: &str,
        end: End<Output<T>>,
    ) {
        let wire = self.wire(end);
        self.output(name, width, doc, wire);
    }

    /// Adds an output port of any width, from pieces of up to 32 bits, lowest first.
    pub fn wide_output(&mut self, name: &str, doc: &str, pieces: &[(u32, Wire)]) {
        self.about.0.fields.push((name.into(), doc.into()));
        for (k, &(width, wire)) in pieces.iter().enumerate() {
            self.lane(format!("{name}${k}"), width, Some(wire));
        }
    }

    /// Sets the clock and reset, for simulation in rust-hdl.
    pub fn set_clock(&mut self, domain: Domain) {
        self.clock.next = domain;
    }

    /// The lanes of the second clock and its reset, and the others.
    fn split_lanes(&self) -> (&[Lane], &[Lane]) {
        let count = self.host_clock.as_ref().map_or(0, |_| HOST_PORTS.len());
        self.lanes.split_at(count)
    }

    /// Whether `pin` is the second clock.
    pub(crate) fn is_host_clock(&self, pin: Pin) -> bool {
        self.host_clock.is_some() && pin.index() == 0
    }

    /// Drives an input, for simulation in rust-hdl.
    pub fn set(&mut self, pin: Pin, value: u32) {
        let lane = &mut self.lanes[pin.index()];
        lane.value = value & low_bits(lane.width);
    }

    /// Reads a port, for simulation in rust-hdl.
    pub fn get(&self, pin: Pin) -> u32 {
        let lane = &self.lanes[pin.index()];
        lane.driver
            .map_or(lane.value, |wire| self.value(wire) & low_bits(lane.width))
    }

    fn value(&self, wire: Wire) -> u32 {
        match &self.sources[wire.0] {
            Source::Constant(value) => *value,
            Source::Port(lane) => self.lanes[*lane].value,
            Source::Field { of, lsb, width } => (self.value(*of) >> lsb) & low_bits(*width),
            Source::Later(wire) => wire.map_or(0, |wire| self.value(wire)),
            Source::Part(contact) => {
                let mut value = 0;
                (contact.reach)(contact.index, &mut |leaf| value = leaf.get());
                value
            }
        }
    }
}
