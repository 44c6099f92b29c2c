//! A user's design of our blocks and stock widgets means the same in rust-hdl and in Verilator.

use std::sync::mpsc;

use rowscan::blocks::WrapCounter;
use rowscan::blocks::scan::{FifoPair, LineRatio, LineRatioController, QueueReader};
use rowscan::engine::{Engine, Model, Watch};
use rowscan::hdl::{ClockDomain, Leaf, Netlist};
use rust_hdl::prelude::*;

use crate::tools::tool;

const LINES: u32 = 12;

/// Chooses lines at a steady pace, and logs them in a stock FIFO, each with a name from a stock ROM.
#[derive(LogicBlock)]
struct Scanner {
    clock: Signal<In, Clock>,
    write: Signal<In, Bit>,
    row: Signal<In, Bits<4>>,
    read: Signal<In, Bit>,
    line: Signal<Out, Bits<4>>,
    label: Signal<Out, Bits<8>>,
    empty: Signal<Out, Bit>,
    busy: Signal<Out, Bit>,
    power_on: AutoReset,
    domain: ClockDomain,
    fifos: FifoPair,
    ratio: LineRatioController,
    rows: WrapCounter,
    pace: Strobe<8>,
    reported: DFF<Bit>,
    log: SynchronousFIFO<Bits<4>, 3, 4, 1>,
    labels: SyncROM<Bits<8>, 4>,
}

impl Logic for Scanner {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, power_on, domain, pace, reported, log, labels);
        self.domain.reset.next = self.power_on.reset.val();
        clock!(self, domain, fifos, ratio, rows);

        self.reported.d.next =
            self.write.val() & !self.reported.q.val() & !self.fifos.changes.hold.val();
        self.fifos.changes.valid.next = self.reported.q.val();
        self.fifos.changes.row.next = bit_cast::<32, 4>(self.row.val());
        QueueReader::join(&mut self.ratio.queue, &mut self.fifos.queue);

        self.rows.step.next = self.ratio.refresh_next.val();
        self.rows.clear.next = false;
        self.ratio.refresh_row.next = self.rows.value.val();
        self.ratio.refresh_row_last.next = self.rows.last.val();
        self.pace.enable.next = self.ratio.driver.available.val();
        self.ratio.driver.request.next = self.pace.strobe.val();
        self.ratio.driver.progress.next = self.pace.strobe.val();

        self.log.write.next = self.ratio.driver.start.val();
        self.log.data_in.next = bit_cast::<4, 32>(self.ratio.driver.line.val());
        self.log.read.next = self.read.val();
        self.labels.address.next = self.log.data_out.val();
        self.line.next = self.log.data_out.val();
        self.label.next = self.labels.data.val();
        self.empty.next = self.log.empty.val();
        self.busy.next = self.ratio.busy.val();
    }
}

fn scanner() -> Scanner {
    Scanner {
        clock: Default::default(),
        write: Default::default(),
        row: Default::default(),
        read: Default::default(),
        line: Default::default(),
        label: Default::default(),
        empty: Default::default(),
        busy: Default::default(),
        power_on: Default::default(),
        domain: Default::default(),
        fifos: FifoPair::with_lines(LINES).unwrap(),
        ratio: LineRatioController::with_ratio(LINES, LineRatio::fixed(2, 1)).unwrap(),
        rows: WrapCounter::new(LINES),
        pace: Strobe::new(16, 1.0),
        reported: Default::default(),
        log: Default::default(),
        labels: (0..16u32).map(|k| (b'A' as u32 + k).to_bits()).into(),
    }
}

/// Each clock's inputs, and the outputs just before its edge.
type Clocks = Vec<([u32; 3], [u32; 4])>;

fn in_rust_hdl(trace: &mut Vec<u8>) -> Clocks {
    let (sender, clocks) = mpsc::channel();
    let mut sim = Simulation::new();
    sim.add_clock(5, |x: &mut Box<Scanner>| x.clock.next = !x.clock.val());
    sim.add_testbench(move |mut sim: Sim<Scanner>| {
        let mut random = fastrand::Rng::with_seed(5);
        let mut x = sim.init()?;
        for _ in 0..1500 {
            let inputs = [
                (random.u8(..) < 9).into(),
                random.u32(..LINES),
                random.u32(..2),
            ];
            x.write.set(inputs[0]);
            x.row.set(inputs[1]);
            x.read.set(inputs[2]);
            x = sim.wait(1, x)?;
            let outputs = [x.line.get(), x.label.get(), x.empty.get(), x.busy.get()];
            sender.send((inputs, outputs)).unwrap();
            wait_clock_cycle!(sim, clock, x);
        }
        sim.done(x)
    });
    sim.run_traced(Box::new(scanner()), 100_000, trace).unwrap();
    clocks.try_iter().collect()
}

#[test]
fn the_stock_simulation_and_verilator_agree_clock_for_clock() {
    let mut trace = Vec::new();
    let clocks = in_rust_hdl(&mut trace);
    assert!(
        String::from_utf8(trace)
            .unwrap()
            .contains("$scope module fifos")
    );
    // Written lines do come between those of refresh.
    let logged = clocks
        .iter()
        .filter(|(inputs, outputs)| inputs[2] == 1 && outputs[2] == 0);
    let lines: Vec<_> = logged.map(|clock| clock.1[0]).collect();
    let jumps = lines
        .windows(2)
        .filter(|pair| pair[1] != (pair[0] + 1) % LINES);
    assert!(lines.len() > 60 && jumps.count() > 20, "{lines:?}");

    let netlist = Netlist::lower("scanner", &scanner()).unwrap();
    crate::verilog::assert_clean(&netlist);
    let model = Model::build(&netlist, &netlist.verilog(), tool("verilator"), 0).unwrap();
    let mut verilator = model.engine(&Watch::default());
    let pin = |name| netlist.pin(name).unwrap();
    for (clock, (inputs, outputs)) in clocks.into_iter().enumerate() {
        for (name, value) in ["write", "row", "read"].into_iter().zip(inputs) {
            verilator.set(pin(name), value);
        }
        let own = ["line", "label", "empty", "busy"].map(|name| verilator.get(pin(name)));
        // The first clock is the first of reset.
        assert!(
            own == outputs || clock == 0,
            "clock {clock}: {own:?}, not {outputs:?}"
        );
        verilator.advance(1);
    }
}
