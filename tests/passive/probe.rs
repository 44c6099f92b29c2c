//! A logic analyser on the panel's pins, and small designs to put under it.

use std::cell::RefCell;
use std::rc::Rc;

use rowscan::Simulation;
use rowscan::bench::Recorder;
use rowscan::bench::pack_levels;
use rowscan::bench::panel::{self, passive::PassiveModel};
use rowscan::design::panel::Panel;
use rowscan::hdl::Pin;

use crate::sim;

pub const FLM: usize = 0;
pub const CL1: usize = 1;
pub const M: usize = 2;
pub const DISP: usize = 3;
pub const COM: usize = 4;
pub const CL2: usize = 4;
pub const DATA: usize = 5;
pub const LOAD: usize = 6;
pub const ROW_ENABLE: usize = 7;

/// Each change of the pins: its clock, and all their values.
pub type Wave = Vec<(u64, Vec<u32>)>;

/// A design on the native bus. The arguments are lines of its tables.
pub fn design(clock: &str, panel: &str, timing: &str, format: &str, grey: &str) -> String {
    format!(
        "name = 'glass'\nclock = '{clock}'\nhost.bus = 'native'\npixels.format = '{format}'\n\
         [panel]\nkind = 'passive'\n{panel}\n[timing]\n{timing}\n[grey]\n{grey}\n"
    )
}

/// The lines of `[panel]`.
pub fn glass(interface: &str, width: u32, height: u32) -> String {
    format!("interface = '{interface}'\nwidth = {width}\nheight = {height}")
}

/// The clocks in a cycle of the oscillator of [`electrodes`].
pub const CYCLE: u64 = 4;

/// Directly driven glass with 18 clocks to a line.
pub fn electrodes(width: u32, height: u32, format: &str, grey: &str) -> String {
    let timing = "oscillator = '200 kHz'\ndivider = 1\nclocks_per_line = 18";
    let panel = glass("electrodes", width, height);
    design("800 kHz", &panel, timing, format, grey)
}

struct Tap {
    pins: Vec<Pin>,
    wave: Rc<RefCell<Wave>>,
}

impl Recorder for Tap {
    fn wants_pins(&self) -> bool {
        true
    }

    fn changed(&mut self, clock: u64, pin: Pin, value: u32) {
        let Some(place) = self.pins.iter().position(|&known| known == pin) else {
            return;
        };
        let mut wave = self.wave.borrow_mut();
        let (then, pins) = wave.last().unwrap();
        if *then != clock {
            let pins = pins.clone();
            wave.push((clock, pins));
        }
        wave.last_mut().unwrap().1[place] = value;
    }
}

/// One line of directly driven glass with at most 32 columns, from a fall of CL1 to the next.
#[derive(Clone, Debug)]
pub struct Line {
    pub clocks: u64,
    pub first: bool,
    pub polarity: bool,
    /// Each stretch between changes: its clocks, the selected row, and the columns.
    pub spans: Vec<(u64, Option<u32>, u32)>,
}

impl Line {
    pub fn row(&self) -> Option<u32> {
        self.spans[0].1
    }

    /// The clocks for which the row is selected and all of `columns` are driven.
    pub fn selected_with(&self, columns: u32) -> u64 {
        let counts = |span: &&(u64, Option<u32>, u32)| span.1.is_some() && !span.2 & columns == 0;
        self.spans.iter().filter(counts).map(|span| span.0).sum()
    }

    /// A column's level in each cycle of the oscillator.
    pub fn column(&self, x: u32) -> String {
        let clocks = self.spans.iter().flat_map(|&(clocks, _, columns)| {
            std::iter::repeat_n(['.', '#'][(columns >> x) as usize & 1], clocks as usize)
        });
        clocks.step_by(CYCLE as usize).collect()
    }
}

/// A simulation whose pins are recorded.
pub struct Probe {
    pub sim: Simulation,
    wave: Rc<RefCell<Wave>>,
}

impl Probe {
    pub fn new(text: &str) -> Self {
        Self::with(text, &[])
    }

    /// Records `more` ports after the panel's own.
    pub fn with(text: &str, more: &[&str]) -> Self {
        let controller = sim::controller(text);
        let ports = panel::model(controller.design()).ports();
        let pins = ports
            .iter()
            .chain(more)
            .flat_map(|port| controller.netlist().pins(port));
        let pins: Vec<_> = pins.collect();
        let wave = Rc::new(RefCell::new(vec![(0, vec![0; pins.len()])]));
        let tap = Tap {
            pins,
            wave: wave.clone(),
        };
        let sim = sim::recorded(&controller, Some(Box::new(tap)));
        Self { sim, wave }
    }

    /// Writes a bitmap, and waits until it shows.
    pub fn showing(text: &str, pixel: impl Fn(u32, u32) -> u32) -> Self {
        let mut probe = Self::new(text);
        draw(&mut probe.sim, pixel);
        probe.sim.settle().expect(text);
        probe
    }

    /// All that has happened since the last call.
    pub fn take(&mut self) -> Wave {
        let last = self.wave.borrow().last().unwrap().clone();
        self.wave.replace(vec![last])
    }

    /// Sets fields so that they take effect together.
    pub fn set(&mut self, fields: &[(&str, u32)]) {
        for &(name, value) in [("hold", 1)].iter().chain(fields).chain(&[("hold", 0)]) {
            self.sim.set(name, value).unwrap();
        }
    }

    /// The pins through `count` whole frames, of which the first follows all that has been written.
    pub fn record(&mut self, count: u64) -> Wave {
        run_frames(&mut self.sim, 1);
        self.take();
        run_frames(&mut self.sim, count + 1);
        self.take()
    }

    /// As [`Probe::record`], for directly driven glass.
    pub fn frames(&mut self, count: u64) -> Vec<Vec<Line>> {
        let frames = frames(&self.record(count));
        assert_eq!(frames.len() as u64, count);
        frames
    }
}

/// Runs until `count` more frames have begun.
pub fn run_frames(sim: &mut Simulation, count: u64) {
    let end = sim.frames() + count;
    let deadline = sim.clocks() + 20_000_000;
    while sim.frames() < end {
        assert!(sim.clocks() < deadline, "the scan has stopped");
        sim.run(32);
    }
}

/// The whole frames in a recording of directly driven glass.
pub fn frames(wave: &Wave) -> Vec<Vec<Line>> {
    let mut frames: Vec<Vec<Line>> = Vec::new();
    for three in wave.windows(3).map(Some).chain([None]) {
        let Some([(_, was), (now, is), (next, _)]) = three else {
            // The last change may be the start of the frame that completes the one before.
            let [.., (_, was), (_, is)] = &wave[..] else {
                break;
            };
            if !(was[CL1] > is[CL1] && was[FLM] == 1) {
                frames.pop();
            }
            break;
        };
        if was[CL1] > is[CL1] {
            if was[FLM] == 1 {
                frames.push(Vec::new());
            }
            frames.last_mut().into_iter().for_each(|frame| {
                let (first, polarity) = (was[FLM] == 1, is[M] == 1);
                frame.push(Line {
                    clocks: 0,
                    first,
                    polarity,
                    spans: Vec::new(),
                });
            });
        }
        if let Some(line) = frames.last_mut().and_then(|frame| frame.last_mut()) {
            let (columns, commons) = is[COM..].split_last().unwrap();
            let word = commons.iter().position(|&word| word != 0);
            let row = word.map(|k| 32 * k as u32 + commons[k].ilog2());
            line.clocks += next - now;
            line.spans.push((next - now, row, *columns));
        }
    }
    frames
}

/// Writes every pixel, in the design's own format.
pub fn draw(sim: &mut Simulation, pixel: impl Fn(u32, u32) -> u32) {
    let (width, height) = sim.design().size();
    let pixels: Vec<_> = (0..width * height)
        .map(|k| pixel(k % width, k / width))
        .collect();
    let lines = pack_levels(sim.design().bitmap().unwrap(), &pixels);
    for (row, bytes) in (0..).zip(lines) {
        sim.write(sim.row_address(row), &bytes).unwrap();
    }
}

/// The model's picture is within `slack` 255ths of `expected` at every dot.
#[track_caller]
pub fn assert_picture(sim: &mut Simulation, slack: u8, expected: impl Fn(u32, u32) -> [u8; 3]) {
    for (x, y, seen) in sim.picture().enumerate_pixels() {
        let wanted = expected(x, y);
        let near = (0..3).all(|k| seen[k].abs_diff(wanted[k]) <= slack);
        assert!(near, "({x}, {y}) is {:?}, not {wanted:?}", seen.0);
    }
}

/// The largest net voltage on any dot, over a whole round of the drive that begins after now. The
/// pins do not mark where rounds begin, so this is the least for any start.
pub fn net_dc(sim: &mut Simulation) -> f64 {
    let Panel::Passive(panel) = &sim.design().panel else {
        panic!("the panel is not passive");
    };
    let round = panel.round() as usize;
    run_frames(sim, 1);
    let charges = Vec::from_iter((0..2 * round).map(|_| {
        run_frames(sim, 1);
        sim.bench.model::<PassiveModel>().unwrap().charge().clone()
    }));
    let rounds = charges.iter().zip(&charges[round..]);
    let shares = rounds.map(|(start, end)| end.since(start).worst().share);
    shares.fold(1.0, f64::min)
}

/// A value that looks random, for each pixel.
pub fn noise(x: u32, y: u32) -> u32 {
    fastrand::Rng::with_seed(u64::from(x * 4099 + y)).u32(..)
}
