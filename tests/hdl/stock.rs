//! The border with rust-hdl: its widgets in our lowering, and our blocks in its tools.

use rowscan::Simulator;
use rowscan::blocks::WrapCounter;
use rowscan::hdl::prelude::{ClockIn, Output, Reg, Word};
use rowscan::hdl::{ClockDomain, Leaf, Netlist};
use rust_hdl::prelude::*;
use rust_hdl::widgets::edge_ff::EdgeDFF;

use crate::lint::assert_clean;

fn settle(block: &mut dyn Block) {
    block.update_all();
    while block.has_changed() {
        block.update_all();
    }
}

/// Gives a widget random inputs, in rust-hdl and as a netlist. Every output must agree and move.
macro_rules! agrees {
    ($block:expr, [$($($clock:ident).+),*], [$($($input:ident).+),*] => [$($($output:ident).+),+] $(, fixed [$($fixed:ident),*])?) => {{
        let mut block = $block;
        let name = stringify!($block);
        let netlist = Netlist::lower("widget", &block).unwrap_or_else(|e| panic!("{name}: {e}"));
        let verilog = netlist.verilog();
        let mut ours = Simulator::from_netlist(netlist).unwrap();
        $($(ours.set(stringify!($fixed), block.$fixed.get()).unwrap();)*)?
        #[allow(unused_mut, unused_variables)]
        let mut random = fastrand::Rng::with_seed(1);
        let mut seen = std::collections::HashSet::new();
        for clock in 0..600 {
            $(
                block.$($input).+.set(random.u32(..));
                ours.set(stringify!($($input).+), block.$($input).+.get()).unwrap();
            )*
            settle(&mut block);
            $(
                let (port, wanted) = (stringify!($($output).+), block.$($output).+.get());
                assert_eq!(ours.get(port).unwrap(), wanted, "{name}: {port} at clock {clock}");
                seen.insert((port, wanted));
            )+
            for _level in [true, false] {
                $(block.$($clock).+.next = _level.into();)*
                settle(&mut block);
            }
            ours.step(1).unwrap();
        }
        for port in [$(stringify!($($output).+)),+] {
            assert!(seen.iter().filter(|seen| seen.0 == port).count() > 1, "{name}: {port}");
        }
        verilog
    }};
}

fn bytes() -> impl Iterator<Item = Bits<8>> {
    (0..21u32).map(|k| (k * 11 + 3).to_bits())
}

/// A stock RAM with both ports on one clock.
#[derive(LogicBlock, Default)]
struct Scratch {
    clock: Signal<In, Clock>,
    address: Signal<In, Bits<5>>,
    other: Signal<In, Bits<5>>,
    write: Signal<In, Bit>,
    data: Signal<In, Bits<8>>,
    word: Signal<Out, Bits<8>>,
    ram: RAM<Bits<8>, 5>,
}

impl Logic for Scratch {
    #[hdl_gen]
    fn update(&mut self) {
        self.ram.read_clock.next = self.clock.val();
        self.ram.write_clock.next = self.clock.val();
        self.ram.read_address.next = self.address.val();
        self.ram.write_address.next = self.other.val();
        self.ram.write_enable.next = self.write.val();
        self.ram.write_data.next = self.data.val();
        self.word.next = self.ram.read_data.val();
    }
}

#[test]
fn stock_flip_flops_and_memories_lower_to_what_rust_hdl_simulates() {
    let filled = Scratch {
        ram: bytes().into(),
        ..Scratch::default()
    };
    let texts = [
        agrees!(DFF::<Bits<7>>::default(), [clock], [d] => [q]),
        agrees!(DFFWithInit::<Bits<7>>::new(bits(45)), [clock], [d] => [q]),
        agrees!(ROM::<Bits<8>, 5>::from(bytes()), [], [address] => [data]),
        agrees!(SyncROM::<Bits<8>, 5>::from(bytes()), [clock], [address] => [data]),
        agrees!(Scratch::default(), [clock], [address, other, write, data] => [word]),
        agrees!(filled, [clock], [address, other, write, data] => [word]),
    ];
    texts.iter().for_each(|verilog| assert_clean(verilog));
}

#[test]
fn stock_widgets_lower_to_what_rust_hdl_simulates() {
    let spi = SPIConfig {
        clock_speed: 16,
        cs_off: true,
        mosi_off: true,
        speed_hz: 1,
        cpha: true,
        cpol: false,
    };
    let mut master = SPIMaster::<16>::new(spi);
    master.bits_outbound.next = bits(5);
    let second = std::time::Duration::from_secs(1);
    let order = WordOrder::MostSignificantFirst;
    let texts = [
        agrees!(Strobe::<32>::new(7, 1.0), [clock], [enable] => [strobe]),
        agrees!(Shot::<8>::new(5, second), [clock], [trigger] => [active, fired]),
        agrees!(Pulser::new(20, 2.0, second / 5), [clock], [enable] => [pulse]),
        agrees!(PulseWidthModulator::<4>::default(), [clock], [enable, threshold] => [active]),
        agrees!(EdgeDetector::new(true), [clock], [input_signal] => [edge_signal]),
        agrees!(AutoReset::default(), [clock], [] => [reset]),
        agrees!(BitSynchronizer::default(), [clock], [sig_in] => [sig_out]),
        agrees!(LFSRSimple::default(), [clock], [strobe] => [num]),
        agrees!(DelayLine::<Bits<6>, 8, 3>::default(), [clock], [data_in, delay] => [data_out]),
        agrees!(
            SynchronousFIFO::<Bits<8>, 2, 3, 1>::default(), [clock], [read, write, data_in]
            => [data_out, empty, full, almost_empty, almost_full, overflow, underflow]
        ),
        agrees!(
            RegisterFIFO::<Bits<8>>::default(), [clock], [read, write, data_in]
            => [data_out, empty, full]
        ),
        agrees!(
            FIFOReducer::<8, 4, false>::default(), [clock], [data_in, empty, full]
            => [data_out, read, write]
        ),
        agrees!(
            FIFOReducerN::<16, 4>::new(order), [clock], [data_in, empty, full]
            => [data_out, read, write]
        ),
        agrees!(
            FIFOExpanderN::<4, 16>::new(order), [clock], [data_in, empty, full]
            => [data_out, read, write]
        ),
        agrees!(
            master, [clock], [data_outbound, start_send, wires.miso]
            => [data_inbound, transfer_done, busy, wires.mosi, wires.msel, wires.mclk],
            fixed [bits_outbound]
        ),
        // Under random pins this one panics in rust-hdl.
        Netlist::lower(
            "widget",
            &SPISlave::<16>::new(SPIConfig {
                clock_speed: 48,
                ..spi
            }),
        )
        .unwrap()
        .verilog(),
    ];
    texts.iter().for_each(|verilog| assert_clean(verilog));
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Colour {
    red: Bits<3>,
    blue: Bits<2>,
}

/// Assigns the fields of structs, repeats a `match` arm, and holds several of one widget.
#[derive(LogicBlock)]
struct Habits {
    clock: Signal<In, Clock>,
    level: Signal<In, Bits<3>>,
    red: Signal<Out, Bits<3>>,
    blue: Signal<Out, Bits<2>>,
    built: Signal<Local, Colour>,
    held: DFF<Colour>,
    quick: Strobe<8>,
    slow: Strobe<8>,
}

impl Logic for Habits {
    #[hdl_gen]
    #[allow(unreachable_patterns, clippy::match_overlapping_arm)]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        clock!(self, clock, quick, slow);
        self.quick.enable.next = true;
        self.slow.enable.next = self.level.val().any();
        self.built.next.red = self.level.val();
        self.built.next.blue = self.held.q.val().blue + 1;
        if self.slow.strobe.val() {
            self.held.d.next = self.built.val();
        }
        match self.level.val().index() {
            1 => {}
            1 => self.held.d.next.red = 0.into(),
            2 => self.held.d.next.red = 7.into(),
            _ => {}
        }
        if self.quick.strobe.val() {
            self.held.d.next.blue = 0.into();
        }
        self.red.next = self.held.q.val().red;
        self.blue.next = self.held.q.val().blue;
    }
}

#[test]
fn the_habits_of_rust_hdl_users_keep_their_meaning() {
    let top = Habits {
        clock: Default::default(),
        level: Default::default(),
        red: Default::default(),
        blue: Default::default(),
        built: Default::default(),
        held: Default::default(),
        quick: Strobe::new(13, 1.0),
        slow: Strobe::new(3, 1.0),
    };
    let verilog = agrees!(top, [clock], [level] => [red, blue]);
    assert_clean(&verilog);
    assert_eq!(verilog.matches("\nmodule ").count(), 2, "{verilog}");
}

/// Holds `part` two levels down.
#[derive(LogicBlock)]
struct Holder<B: Block> {
    part: B,
}

impl<B: Block> Logic for Holder<B> {
    fn update(&mut self) {}
}

#[test]
fn what_cannot_be_lowered_is_refused_by_its_path() {
    fn refusal(part: impl Block) -> String {
        let top = Holder {
            part: Holder { part },
        };
        Netlist::lower("core", &top).unwrap_err().to_string()
    }
    for (error, start) in [
        (
            refusal(TristateBuffer::<Bits<4>>::default()),
            "`part.part`: a tristate buffer",
        ),
        (
            refusal(EdgeDFF::<Bit>::default()),
            "`part.part`: hand-written Verilog",
        ),
        (
            refusal(DFF::<Bits<40>>::default()),
            "`part.part`: signals are unsigned, and at most 32",
        ),
        (
            refusal(DFF::<Signed<8>>::default()),
            "`part.part`: signals are unsigned",
        ),
        (
            refusal(RAM::<Bits<8>, 24>::default()),
            "`part.part`: a stock memory may have 20",
        ),
    ] {
        assert!(error.starts_with(start), "{error}");
    }
    let two_clocks = AsynchronousFIFO::<Bits<8>, 4, 5, 1>::default();
    let error = Netlist::lower("core", &two_clocks).unwrap_err().to_string();
    assert!(
        error.starts_with("`write_clock`: the top level may have only one"),
        "{error}"
    );
}

/// Stock widgets under our clock. Data crosses in both directions at each edge.
#[derive(LogicBlock, Default)]
struct Ours {
    clock: ClockIn,
    data: Signal<In, Bits<32>>,
    late: Output<Word>,
    first: Reg<Word>,
    second: DFF<Word>,
    third: Reg<Word>,
    line: DelayLine<Word, 2, 2>,
}

impl Logic for Ours {
    #[hdl_gen]
    fn update(&mut self) {
        self.first.clock.next = self.clock.val();
        self.third.clock.next = self.clock.val();
        self.second.clock.next = self.clock.val().into();
        self.line.clock.next = self.clock.val().into();
        self.first.d.next = self.data.val();
        self.second.d.next = self.first.q.val();
        self.third.d.next = self.second.q.val();
        self.line.data_in.next = self.third.q.val();
        self.line.delay.next = 2.into();
        self.late.next = self.line.data_out.val();
    }
}

/// Our blocks under a stock clock, with a reset that logic makes.
#[derive(LogicBlock, Default)]
struct Theirs {
    clock: Signal<In, Clock>,
    data: Signal<In, Bits<32>>,
    late: Output<Word>,
    count: Output<Word>,
    domain: ClockDomain,
    early: DFF<Word>,
    ours: Ours,
    after: DFF<Word>,
    counter: WrapCounter,
}

impl Logic for Theirs {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, domain, early, after);
        self.domain.reset.next = (self.early.q.val() & 15) == 0;
        clock!(self, domain, ours, counter);
        self.early.d.next = self.data.val();
        self.ours.data.next = self.early.q.val();
        self.after.d.next = self.ours.late.val();
        self.late.next = self.after.q.val();
        self.counter.step.next = self.early.q.val().get_bit(7);
        self.counter.clear.next = false;
        self.count.next = self.counter.value.val();
    }
}

#[test]
fn the_two_kinds_of_clock_nest_in_either_order() {
    let top = Theirs {
        counter: WrapCounter::new(5),
        ..Theirs::default()
    };
    let ports = Netlist::lower("core", &top).unwrap().ports();
    let ports: Vec<_> = ports.iter().map(|port| port.name.as_str()).collect();
    assert_eq!(ports, ["clk", "data", "late", "count"]);
    assert_clean(&agrees!(top, [clock], [data] => [late, count]));
}

#[test]
#[should_panic(expected = "use rowscan::hdl::Netlist::lower")]
fn the_stock_emitter_points_to_ours() {
    let mut counter = WrapCounter::new(5);
    counter.connect_all();
    generate_verilog(&counter);
}

#[test]
fn comments_and_assertions_leave_the_stock_emitter_valid_text() {
    use rowscan::hdl::prelude::{
        About, Assertion, Const, Documented, DocumentedFieldsOpt, documented,
    };

    /// Stock logic, with our annotations.
    #[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
    struct Annotated {
        about: About<Self>,
        a: Signal<In, Word>,
        y: Signal<Out, Word>,
        mask: Const<Word>,
        is_small: Assertion,
    }
    impl Logic for Annotated {
        #[hdl_gen]
        fn update(&mut self) {
            self.y.next = self.a.val() & self.mask.val();
            self.is_small.holds.next = self.y.val() < 16;
        }
    }
    let mut block = Annotated {
        mask: Const::hex(15),
        ..Annotated::default()
    };
    block.connect_all();
    let folder = crate::lint::written(&generate_verilog(&block));
    let mut icarus = crate::tools::tool("iverilog");
    crate::tools::run(icarus.arg("core.v").current_dir(&folder));
}
