//! The emitter's rewritings keep a design's meaning: tables, loops, parameters and comments.

use rowscan::blocks::{PeriodTimer, Synchroniser, WrapCounter};
use rowscan::end;
use rowscan::engine::{Compiled, Engine, Reference, Watch};
use rowscan::export::write_files;
use rowscan::flow::{Effort, prove};
use rowscan::hdl::prelude::*;
use rowscan::hdl::{Assembly, Direction, Netlist};

use crate::icarus::{replay, simulate};
use crate::tools::{run, tool, toolbox};
use crate::verilog::{assert_clean, written, yosys};

/// Lowers `build()`, and holds its Verilog in Icarus against its structs in rust-hdl.
fn agreed(build: impl Fn() -> Assembly, clocks: usize) -> String {
    let netlist = Netlist::lower("core", &build()).unwrap();
    assert_clean(&netlist);
    let mut random = fastrand::Rng::with_seed(7);
    let mut inputs = netlist.ports().split_off(2);
    inputs.retain(|port| port.direction == Direction::Input);
    let step = |clock| {
        let values = inputs
            .iter()
            .map(|port| random.u32(..) & low_bits(port.width));
        [u32::from(clock == 0)].into_iter().chain(values).collect()
    };
    let steps: Vec<Vec<u32>> = (0..clocks).map(step).collect();
    let mut structs = Reference::new(build(), &Watch::default());
    let wanted = replay(&mut structs, &netlist, &steps).split_off(1);
    assert!(wanted.iter().any(|outputs| *outputs != wanted[0]));
    assert_eq!(simulate(&netlist, &steps, 1), wanted);
    netlist.verilog()
}

#[test]
fn one_module_serves_leaves_of_every_size_and_use() {
    let verilog = agreed(
        || {
            let mut top = Assembly::new("");
            let pins = top.input("pins", 12, "");
            let [step, clear] = [0, 1].map(|k| top.field(pins, k, 1));
            for length in [2, 3, 5, 16, 17] {
                let counter = top.add(&format!("c{length}"), WrapCounter::new(length), |b| {
                    &mut b.clock
                });
                top.feed(end!(counter.step), step);
                match length {
                    3 => top.feed(end!(counter.clear), clear),
                    _ => top.tie(end!(counter.clear), 0),
                }
                match length {
                    5 => top.output_from("count", 3, "", end!(counter.value)),
                    _ => top.output_from(&format!("last{length}"), 1, "", end!(counter.last)),
                }
            }
            for period in [3, 9, 40] {
                let timer = top.add(&format!("t{period}"), PeriodTimer::new(period), |b| {
                    &mut b.clock
                });
                top.tie(end!(timer.run), 1);
                top.output_from(&format!("tick{period}"), 1, "", end!(timer.tick));
            }
            for (width, idle) in [(1, 1), (4, 0), (12, 0x321)] {
                let flops = top.add(&format!("s{width}"), Synchroniser::new(width, idle), |b| {
                    &mut b.clock
                });
                let raw = top.field(pins, 0, width);
                top.feed(end!(flops.raw), raw);
                top.output_from(&format!("settled{width}"), width, "", end!(flops.settled));
            }
            top
        },
        120,
    );
    assert_eq!(verilog.matches("\nmodule ").count(), 4, "{verilog}");
}

/// Counts in base three, with a counter for each digit.
#[derive(LogicBlock, Default)]
struct Digits {
    clock: ClockIn,
    step: Input<Bit>,
    /// Each digit steps with the one before, rather than a clock later.
    ripples: Const<Bit>,
    value: Vec<Output<Word>>,
    carry: Vec<Reg<Bit>>,
    steps: Vec<Node<Bit>>,
    digit: Vec<WrapCounter>,
}

impl Logic for Digits {
    #[hdl_gen]
    fn update(&mut self) {
        self.steps[0].next = self.step.val();
        for k in 0..self.digit.len() {
            dff_setup!(self, clock, carry[k]);
            self.digit[k].clock.next = self.clock.val();
            self.digit[k].step.next = self.steps[k].val();
            self.digit[k].clear.next = false;
            self.value[k].next = self.digit[k].value.val();
            self.carry[k].d.next = self.steps[k].val() & self.digit[k].last.val();
            self.steps[k + 1].next = self.carry[k].q.val();
            if self.ripples.val() {
                self.steps[k + 1].next = self.steps[k].val() & self.digit[k].last.val();
            }
        }
    }
}

#[test]
fn a_row_of_instances_is_a_loop() {
    for ripples in [false, true] {
        let build = || {
            let digits = Digits {
                ripples: Const::new(ripples),
                value: signals(4),
                carry: signals(4),
                steps: signals(5),
                digit: (0..4).map(|_| WrapCounter::new(3)).collect(),
                ..Digits::default()
            };
            let mut top = Assembly::new("");
            let digits = top.add("digits", digits, |b| &mut b.clock);
            top.input_to("count", 1, "", end!(digits.step));
            let value: Vec<_> = (0..4)
                .map(|k| (2, top.wire(end!(digits.value[k]))))
                .collect();
            top.wide_output("value", "", &value);
            top
        };
        let verilog = agreed(build, 200);
        assert_eq!(
            verilog.matches("core_WrapCounter u_").count(),
            1,
            "{verilog}"
        );
        let netlist = Netlist::lower("core", &build()).unwrap();
        let proofs = prove(&toolbox(), &netlist, &Effort::seconds(2)).unwrap();
        assert!(proofs.len() == 4 && proofs.iter().all(|proof| proof.outcome.is_proved()));
    }
}

/// Compares each pair of bits with a limit.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Pairs {
    about: About<Self>,
    clock: ClockIn,
    /// The pairs. With `spare`, they are zero. The lowest comes first.
    pair: Vec<Input<Word>>,
    limit: Input<Word>,
    spare: Input<Bit>,
    above: Vec<Output<Bit>>,
    /// It is set only while it is set.
    never: Reg<Bit>,
}

impl Logic for Pairs {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, never);
        self.never.d.next = self.never.q.val() & self.limit.val().any();
        for k in 0..self.pair.len() {
            self.above[k].next =
                (self.pair[k].val() > self.limit.val()) & !self.spare.val() & !self.never.q.val();
        }
    }
}

#[test]
fn like_members_become_a_loop_and_absent_features_leave_no_trace() {
    let verilog = agreed(
        || {
            let mut top = Assembly::new("");
            let block = Pairs {
                pair: signals(10),
                above: signals(10),
                ..Pairs::default()
            };
            let pairs = top.add("pairs", block, |b| &mut b.clock);
            let pins = top.input("pins", 30, "");
            top.input_to("limit", 2, "", end!(pairs.limit));
            top.tie(end!(pairs.spare), 0);
            let mut above = Vec::new();
            for k in 0..10 {
                let pair = top.field(pins, 28 - 3 * k as u32, 2);
                top.feed(end!(pairs.pair[k]), pair);
                above.push((1, top.wire(end!(pairs.above[k]))));
            }
            top.wide_output("above", "", &above);
            top
        },
        40,
    );
    for wanted in [
        "assign pairs_pair[2 * k +: 2] = pins[28 - 3 * k +: 2];",
        "assign above[k] = pair[2 * k +: 2] > limit;",
        "// The pairs. The lowest comes first.",
    ] {
        assert!(verilog.contains(wanted), "{wanted}\n{verilog}");
    }
    assert!(!verilog.contains("never") && !verilog.contains("spare"));
}

/// ROMs of many shapes, with their contents, behind one address.
fn roms() -> (Netlist, Vec<Vec<u32>>) {
    let mut random = fastrand::Rng::with_seed(3);
    let (mut top, mut all) = (Assembly::new(""), Vec::new());
    let address = top.input("address", 11, "");
    // Width, words that vary, words in all, and words with a note.
    let shapes = [
        (1, 1030, 1031, 0),
        (2, 7, 7, 0),
        (4, 70, 300, 0),
        (9, 33, 33, 0),
        (12, 20, 20, 3),
        (32, 900, 1100, 900),
    ];
    for (k, (width, varied, depth, noted)) in shapes.into_iter().enumerate() {
        let mut words: Vec<_> = (0..varied)
            .map(|_| random.u32(..) & low_bits(width))
            .collect();
        words.resize(depth, 1);
        let rom = Rom::new(width, &words).with_notes(&vec!["a note */ \"".into(); noted]);
        let reader = top.add(
            &format!("r{k}"),
            Reader {
                rom,
                ..Reader::default()
            },
            |b| &mut b.clock,
        );
        top.feed(end!(reader.address), address);
        top.output_from(&format!("word{k}"), width, "", end!(reader.word));
        all.push(words);
    }
    (Netlist::lower("core", &top).unwrap(), all)
}

#[derive(LogicBlock, Default)]
struct Reader {
    clock: ClockIn,
    address: Input<Word>,
    word: Output<Word>,
    rom: Rom,
}

impl Logic for Reader {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, rom);
        self.rom.read.next = true;
        self.rom.read_address.next = self.address.val();
        self.word.next = self.rom.read_data.val();
    }
}

#[test]
fn tables_and_files_hold_every_word() {
    let (netlist, contents) = roms();
    crate::lint::assert_lint_free(&netlist.verilog());
    let folder = written(&netlist);
    let files = netlist.verilog_files();
    assert!(files.iter().all(|file| file.1.lines().count() <= 900));
    write_files(&folder.path().join("split"), &files).unwrap();

    let mut bench = String::from("module bench; core c (); integer k; initial begin #1;\n");
    for (k, words) in contents.iter().enumerate() {
        bench += &format!(
            "for (k = 0; k < {}; k = k + 1) $display(\"%0d\", c.u_r{k}.rom[k]);\n",
            words.len()
        );
    }
    std::fs::write(folder.path().join("bench.v"), bench + "end endmodule").unwrap();
    let wanted: String = contents
        .concat()
        .iter()
        .map(|word| format!("{word}\n"))
        .collect();
    let split = files.iter().filter(|file| file.0.ends_with(".v"));
    let split: Vec<_> = split.map(|file| format!("split/{}", file.0)).collect();
    for sources in [vec!["core.v".into()], split.clone()] {
        let options = ["-g2005", "-DCORE_ROM_DIR=\"split\"", "bench.v"];
        run(tool("iverilog")
            .args(options)
            .args(sources)
            .current_dir(&folder));
        assert_eq!(run(tool("vvp").arg("a.out").current_dir(&folder)), wanted);
    }

    // Yosys finds the files beside the sources, and makes the same of both forms.
    let starts = |sources: &str| {
        let log = yosys(
            &folder,
            &format!("read_verilog {sources}; proc; opt_clean; memory_collect; dump t:$mem_v2"),
        );
        let lines = log
            .lines()
            .filter(|line| line.contains("parameter \\INIT "));
        lines
            .map(String::from)
            .collect::<std::collections::BTreeSet<_>>()
    };
    let whole = starts("core.v");
    assert!(whole.len() == contents.len() && whole.iter().all(|init| !init.contains('x')));
    assert_eq!(starts(&split.join(" ")), whole);

    let mut engine = Compiled::new(&netlist, &Watch::default(), false).unwrap();
    engine.set(netlist.pin("address").unwrap(), 1029);
    engine.advance(1);
    assert_eq!(engine.get(netlist.pin("word0").unwrap()), contents[0][1029]);
}
