//! The iCE40 netlist shows up a core that relies on what the chip does not promise.

use rowscan::engine::{Compared, Compiled, Engine, Lockstep, Named, Watch};
use rowscan::flow::verify::{gate_model, lint};
use rowscan::hdl::Netlist;
use rowscan::hdl::prelude::*;

use crate::tools::toolbox;

/// Memories of each kind and of each width of port, under one set of inputs.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Memories {
    about: About<Self>,
    clock: ClockIn,
    write: Input<Bit>,
    from: Input<Bits<12>>,
    to: Input<Bits<12>>,
    data: Input<Word>,
    /// The memory whose word `word` shows.
    shown: Input<Bits<3>>,
    word: Output<Word>,
    rams: Vec<Ram>,
    huge: SinglePortRam,
}

impl Logic for Memories {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, huge);
        self.huge.address.next = bit_cast::<32, 12>(self.to.val());
        self.huge.write.next = self.write.val();
        self.huge.write_lanes.next = 3.into();
        self.huge.write_data.next = self.data.val();
        self.word.next = self.huge.read_data.val();
        for k in 0..self.rams.len() {
            self.rams[k].clock.next = self.clock.val();
            self.rams[k].read.next = true;
            self.rams[k].read_address.next = bit_cast::<32, 12>(self.from.val());
            self.rams[k].write.next = self.write.val();
            self.rams[k].write_address.next = bit_cast::<32, 12>(self.to.val());
            self.rams[k].write_data.next = self.data.val();
            if self.shown.val().index() == k {
                self.word.next = self.rams[k].read_data.val();
            }
        }
    }
}

const READ_FIRST: u32 = 4;
const SPRAM: u32 = 7;

#[test]
fn unwritten_words_and_collisions_differ_and_nothing_else_does() {
    let shapes = [(16, 256), (8, 512), (4, 1024), (2, 2048)];
    let mut rams = Vec::from(shapes.map(|(width, depth)| Ram::new(width, depth)));
    rams.push(Ram::new(16, 256).holding(&[5; 200]).read_first());
    let top = Memories {
        rams,
        huge: SinglePortRam::new(16, 4096, 8, true),
        ..Memories::default()
    };
    let netlist = Netlist::lower("core", &top).unwrap();
    let model = gate_model(&toolbox(), &netlist, 1000).unwrap();
    let all = Watch::all(&netlist);
    // Each step is: write, the address to read, the address to write. The word is looked at last.
    let differs = |shown: u32, steps: &[[u32; 3]]| {
        let native = Compiled::new(&netlist, &all, false).unwrap();
        let engines: Vec<Named> = vec![
            ("native", Box::new(native)),
            ("gates", Box::new(model.engine(&all))),
        ];
        let pin = |name| netlist.pin(name).unwrap();
        let look = Compared::While(vec![(pin("data"), 0)]);
        let mut both = Lockstep::new(&netlist, &all, engines).comparing(pin("word"), look);
        both.set(pin("shown"), shown);
        for (count, step) in (1..).zip(steps) {
            for (port, &value) in ["write", "from", "to"].into_iter().zip(step) {
                both.set(pin(port), value);
            }
            both.set(pin("data"), 0x5a5b * count);
            both.advance(1);
        }
        both.set(pin("data"), 0);
        both.advance(1);
        both.findings().borrow().difference.is_some()
    };
    for shown in [0, 1, 2, 3, READ_FIRST, SPRAM] {
        for address in 0..16 {
            // Its neighbours share its word of block RAM.
            let written = [
                [1, 99, address],
                [1, 99, address ^ 1],
                [1, 99, address ^ 6],
                [0, address, address],
            ];
            assert!(!differs(shown, &written), "{shown} at {address}");
        }
        let unwritten = (0..8).any(|address| differs(shown, &[[0, address, address]]));
        assert_eq!(unwritten, shown != READ_FIRST, "{shown}");
        let collision = differs(shown, &[[1, 9, 3], [0, 3, 3], [1, 3, 3]]);
        assert_eq!(collision, shown != READ_FIRST, "{shown}");
    }
}

#[test]
fn lint_reports_a_warning() {
    let module = |width| {
        format!("module m (input [{width}:0] a, output [1:0] y); assign y = a; endmodule\n")
    };
    lint(&toolbox(), &module(1)).unwrap();
    assert!(
        lint(&toolbox(), &module(2))
            .unwrap_err()
            .to_string()
            .contains("WIDTH")
    );
}
