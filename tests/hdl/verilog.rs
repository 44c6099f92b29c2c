//! What outside tools make of the emitted text.

use rowscan::hdl::prelude::*;
use rowscan::hdl::{Assembly, Netlist};
use tempfile::TempDir;

use crate::kit;
use crate::lint;
use crate::tools::{run, tool};

pub fn written(netlist: &Netlist) -> TempDir {
    lint::written(&netlist.verilog())
}

pub fn yosys(folder: &TempDir, script: &str) -> String {
    run(tool("yosys").args(["-p", script]).current_dir(folder))
}

/// Clean as hardware, and with its properties too.
pub fn assert_clean(netlist: &Netlist) {
    lint::assert_clean(&netlist.verilog());
    let script = "read_verilog -formal core.v; hierarchy -auto-top; proc; check -assert";
    yosys(&written(netlist), script);
}

#[test]
fn lints_clean() {
    assert_clean(&kit::netlist("kit"));
}

fn modules(verilog: &str) -> Vec<&str> {
    let headers = verilog
        .lines()
        .filter_map(|line| line.strip_prefix("module "));
    headers.filter_map(|rest| rest.split(' ').next()).collect()
}

#[test]
fn like_blocks_share_a_module_under_the_designs_name() {
    let verilog = kit::netlist("left").verilog();
    assert_eq!(
        modules(&verilog),
        ["left", "left_Source", "left_Divider", "left_Store"]
    );
    assert_eq!(
        verilog
            .matches("Divider #(.WIDTH(2), .LAST(2'd2)) u_pace (")
            .count(),
        2
    );
    assert!(verilog.contains("Divider #(.WIDTH(3), .LAST(3'd4)) u_slow_pace ("));
    // Two cores can share a project.
    let folder = written(&kit::netlist("right"));
    std::fs::write(folder.path().join("left.v"), verilog).unwrap();
    run(tool("iverilog")
        .args(["-g2005", "core.v", "left.v"])
        .current_dir(&folder));
}

#[test]
fn the_text_is_always_the_same() {
    // Each lowering has its own hash seeds, addresses and signal identities.
    let first = kit::netlist("kit").verilog();
    assert!((0..10).all(|_| kit::netlist("kit").verilog() == first));
}

#[test]
fn the_text_has_names_comments_and_exact_widths() {
    let verilog = kit::netlist("kit").verilog();
    let plain = verilog.split_whitespace().collect::<Vec<_>>().join(" ");
    for expected in [
        "// Looks up a byte on request, and offers it. module kit_Source (",
        "localparam [1:0] IDLE = 2'd0; localparam [1:0] FETCH = 2'd1;",
        "reg [1:0] phase; // What the source is doing.",
        "assign out_valid = phase == OFFER;",
        "if (rst) begin phase <= IDLE; index <= 4'd3; end else begin",
        "if (index == 4'd10) index <= 4'd0; else index <= index + 4'd1;",
        "output wire [39:0] history",
        "wire unused = &{1'b0, control[5]};",
    ] {
        assert!(plain.contains(expected), "{expected}\n{verilog}");
    }
    assert!(
        verilog.matches("lint_off").count() == verilog.matches("lint_off TIMESCALEMOD").count()
            && !verilog.contains("32'")
    );
}

interface! {
    /// One end.
    Asking =>
    /// The other.
    Asked,
    forward {
        /// The number to test.
        number: Bits<8>,
    }
    backward {
        /// It passed.
        passed: Bit,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Mood {
    Calm,
    WideAwake,
    Asleep,
}

/// Tests numbers.
///
/// ```text
/// 0x7e  is the flag
/// ```
///
/// Nothing else is.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Sieve {
    about: About<Self>,
    clock: ClockIn,
    /// The asker.
    ask: Asked,
    tests: Output<Bits<6>>,
    word: Output<Bits<4>>,
    /// Marks a frame.
    flag: Const<Word>,
    ones: Const<Word>,
    top: Const<Word>,
    number: Node<Word>,
    gathered: Vec<Node<Word>>,
    verdict: Vec<Node<Bit>>,
    mood: Reg<Mood>,
    lookup: Rom,
    in_range: Assertion,
}

impl Logic for Sieve {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, mood);
        clock!(self, clock, lookup);
        self.number.next = bit_cast::<32, 8>(self.ask.number.val());
        self.verdict[0].next = self.number.val() == self.flag.val();
        self.verdict[1].next = (self.number.val() & self.ones.val()) == self.ones.val();
        self.verdict[2].next = self.number.val() <= self.top.val();
        self.verdict[3].next = (self.number.val() & 0x20).any();
        self.verdict[4].next = (self.number.val() & 0x0c) == 4;
        self.verdict[5].next = self.lookup.read_data.val().any();
        self.gathered[0].next = 0.into();
        for k in 0..self.verdict.len() {
            self.gathered[k + 1].next = self.gathered[k].val() << 1;
            if self.verdict[k].val() {
                self.gathered[k + 1].next = (self.gathered[k].val() << 1) | 1;
            }
        }
        self.tests.next = bit_cast::<6, 32>(self.gathered[6].val());
        self.word.next = bit_cast::<4, 32>(self.number.val() & 7);
        if self.verdict[0].val() {
            self.word.next = bit_cast::<4, 32>((self.number.val() & 7) | 8);
        }
        self.lookup.read.next = true;
        self.lookup.read_address.next = self.number.val();
        match self.mood.q.val() {
            Mood::Calm => self.mood.d.next = Mood::WideAwake,
            Mood::Asleep => self.mood.d.next = Mood::WideAwake,
            _ => self.mood.d.next = Mood::Calm,
        }
        self.ask.passed.next =
            (self.mood.q.val() == Mood::Calm) | (self.mood.q.val() == Mood::Asleep);
        self.in_range.holds.next = self.number.val() <= self.top.val();
    }
}

#[test]
fn the_text_says_what_the_source_says() {
    let notes = ["first".into(), "verilator lint_off\nendmodule".into()];
    let top = Sieve {
        about: About::with_note("This one is a test."),
        flag: Const::hex(0x7e),
        ones: Const::of(0xa5),
        top: Const::of(199),
        gathered: signals(7),
        verdict: signals(6),
        lookup: Rom::new(4, &[1, 2, 3, 4]).with_notes(&notes),
        ..Sieve::default()
    };
    let netlist = Netlist::lower("core", &top).unwrap();
    assert_clean(&netlist);
    let verilog = netlist.verilog();
    let plain = verilog.split_whitespace().collect::<Vec<_>>().join(" ");
    for expected in [
        "// 0x7e is the flag // // Nothing else is. // // This one is a test. module core",
        "// The asker. input wire [7:0] ask_number, // The number to test.",
        "FLAG = 8'h7e;",
        "// Marks a frame.",
        "(ask_number & ONES) == ONES",
        "ask_number[7:3] <= TOP[7:3];",
        "assert (ask_number <= TOP);",
        "(ask_number[3:0] & 4'hc) == 4'h4",
        "word = {verdict[0], ask_number[2:0]};",
        "assign ask_passed = mood == CALM;",
        "default: mood <= CALM; // WIDE_AWAKE",
        "[0] = 4'h1; // first",
        "// . verilator lint_off endmodule",
    ] {
        assert!(plain.contains(expected), "{expected}\n{verilog}");
    }
}

#[test]
fn a_row_is_one_vector() {
    let netlist = Netlist::lower("core", &kit::assembly(40)).unwrap();
    assert_clean(&netlist);
    let verilog = netlist.verilog();
    for whole in [
        "history <= {history[311:0], bytes_data};",
        ".history(history)",
    ] {
        assert!(verilog.contains(whole), "{whole}\n{verilog}");
    }
    assert!(verilog.lines().all(|line| line.len() <= 100));
}

#[test]
fn comments_stay_comments() {
    let doc =
        "verilator lint_off WIDTH\nendmodule */ `define X \\\r\u{202e}\n\nsynopsys translate_off";
    let mut top = Assembly::new(doc);
    let wire = top.input("a", 1, doc);
    top.output("y", 1, doc, wire);
    let netlist = Netlist::lower("core", &top).unwrap();
    assert_clean(&netlist);
    assert!(netlist.verilog().is_ascii() && !netlist.verilog().contains("// verilator"));
}

/// Shows a part of what it knows.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Counter {
    about: About<Self>,
    clock: ClockIn,
    /// Feeds nothing but an assertion.
    limit: Input<Word>,
    /// Hardware reads this inside the block, and only an assertion outside.
    odd: Output<Bit>,
    low: Output<Bit>,
    count: Reg<Word>,
    below: Assertion,
}

impl Logic for Counter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count);
        self.count.d.next = self.count.q.val() + 1;
        self.odd.next = self.count.q.val().get_bit(0);
        self.low.next = !self.odd.val();
        self.below.holds.next = self.count.q.val() <= self.limit.val();
    }
}

/// Has proof-only ports, registers and a whole proof-only child.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Watcher {
    about: About<Self>,
    clock: ClockIn,
    limit: Input<Bits<3>>,
    low: Output<Bit>,
    counter: Counter,
    twin: Counter,
    any: Reg<Word>,
    alike: Assertion,
    roomy: Assumption,
}

impl Logic for Watcher {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, any);
        clock!(self, clock, counter, twin);
        self.counter.limit.next = bit_cast::<32, 3>(self.limit.val());
        self.twin.limit.next = self.any.q.val() | 7;
        self.low.next = self.counter.low.val();
        self.alike.holds.next = self.counter.odd.val() == self.twin.odd.val();
        self.roomy.holds.next = self.limit.val() > 3;
    }
}

/// Asserts that a counter of `bits` bits stays within a limit of 4 to 7, which is true up to 2.
pub fn watcher(bits: u32) -> Netlist {
    let counter = || Counter {
        count: Reg::bits(bits),
        ..Counter::default()
    };
    let top = Watcher {
        counter: counter(),
        twin: counter(),
        any: Reg::arbitrary(4, 9),
        ..Watcher::default()
    };
    Netlist::lower("core", &top).unwrap()
}

#[test]
fn proof_logic_exists_only_under_formal() {
    let netlist = watcher(2);
    assert_clean(&netlist);
    let folder = written(&netlist);
    let flat = "hierarchy -top core; proc; flatten";
    let none = "t:$assert t:$assume t:$cover t:$anyconst w:*twin*";
    yosys(
        &folder,
        &format!("read_verilog core.v; {flat}; select -assert-none {none}"),
    );
    let counts = "select -assert-count 3 t:$assert; select -assert-count 3 t:$cover; \
        select -assert-count 2 t:$assume; select -assert-count 1 t:$anyconst";
    yosys(
        &folder,
        &format!("read_verilog -formal core.v; {flat}; {counts}"),
    );
}

/// Hands out any one number.
#[derive(LogicBlock, Default)]
struct Chooser {
    clock: ClockIn,
    chosen: Output<Word>,
    any: Reg<Word>,
}

impl Logic for Chooser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, any);
        self.chosen.next = self.any.q.val();
    }
}

#[test]
fn an_arbitrary_constant_stays_one_when_it_leaves_its_block() {
    let mut top = Assembly::new("");
    let chooser = Chooser {
        any: Reg::arbitrary(4, 9),
        ..Chooser::default()
    };
    let chooser = top.add("chooser", chooser, |b| &mut b.clock);
    top.output_from("chosen", 4, "", rowscan::end!(chooser.chosen));
    let folder = written(&Netlist::lower("core", &top).unwrap());
    yosys(
        &folder,
        "read_verilog -formal core.v; select -assert-count 1 t:$anyconst",
    );
}

#[test]
fn a_solver_proves_true_assertions_and_refutes_false_ones() {
    let holds = |netlist: &Netlist| {
        let script = "read_verilog -formal core.v; prep -flatten -top core; chformal -cover -remove; \
            sat -seq 10 -set-assumes -prove-asserts";
        yosys(&written(netlist), script).contains("no model found: SUCCESS")
    };
    assert!(holds(&watcher(2)));
    assert!(!holds(&watcher(3)));
}

/// Asserts that `level` is at most `limit`, whenever a counter that nothing else reads is odd.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Bounded {
    about: About<Self>,
    clock: ClockIn,
    level: Input<Bits<2>>,
    limit: Const<Word>,
    witness: Reg<Bit>,
    within: Assertion,
}

impl Logic for Bounded {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, witness);
        self.witness.d.next = !self.witness.q.val();
        self.within.when.next = self.witness.q.val();
        self.within.holds.next = bit_cast::<32, 2>(self.level.val()) <= self.limit.val();
    }
}

fn bounded(limit: u32) -> Netlist {
    let top = Bounded {
        limit: Const::of(limit),
        ..Bounded::default()
    };
    Netlist::lower("core", &top).unwrap()
}

#[test]
fn an_assertion_that_cannot_fail_is_dropped_with_its_logic() {
    let (real, empty) = (bounded(2), bounded(3));
    assert_eq!((real.properties.len(), empty.properties.len()), (1, 0));
    assert!(real.verilog().contains("witness <="));
    assert!(!empty.verilog().contains("witness <="));
    assert_clean(&empty);
}

/// Its pin is assigned up to three times in a clock.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Strobe {
    about: About<Self>,
    clock: ClockIn,
    raise: Input<Bit>,
    pin: Output<Bit>,
    high: Reg<Bit>,
}

impl Logic for Strobe {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, high);
        self.high.d.next = false;
        if self.raise.val() {
            self.high.d.next = true;
        }
        self.pin.next = self.high.q.val();
    }
}

#[test]
fn a_pin_has_no_pulses_of_zero_width_in_icarus() {
    let folder = written(&Netlist::lower("core", &Strobe::default()).unwrap());
    let bench = "module bench; reg clk = 0, rst = 1; wire pin; core c(clk, rst, 1'b1, pin);
        always @(posedge pin) $display(\"rose at %0d\", $time);
        initial begin repeat (20) #1 clk = !clk; end initial #8 rst = 0; endmodule";
    std::fs::write(folder.path().join("bench.v"), bench).unwrap();
    run(tool("iverilog")
        .args(["core.v", "bench.v"])
        .current_dir(&folder));
    assert_eq!(
        run(tool("vvp").arg("a.out").current_dir(&folder)),
        "rose at 9\n"
    );
}
