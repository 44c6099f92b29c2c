//! Keeps the start and the end of a simulation's waveforms, and cuts diagrams from them.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use crate::Controller;
use crate::bench::Recorder;
use crate::controller::{CorePort, Side};
use crate::design::reader::Hertz;
use crate::hdl::Pin;
use crate::report::Cut;

const FIRST_CHANGES: usize = 4096;
const LAST_CHANGES: usize = 1 << 21;
/// The steps of a cut, and how many of them come before its edge.
const STEPS: (usize, usize) = (48, 9);
const MOST_EDGES: usize = 3;

type Change = (u64, Pin, u32);

/// The ports on one side of the core.
#[derive(Default)]
struct Trace {
    ports: Vec<(CorePort, Vec<Pin>)>,
    first: Vec<Change>,
    last: VecDeque<Change>,
    /// Each pin's value before `last` begins.
    before: Vec<u32>,
}

struct Traces {
    host: Trace,
    panel: Trace,
    is_panel: Vec<bool>,
}

pub struct Capture {
    clock: Hertz,
    sides: Rc<RefCell<Traces>>,
}

impl Capture {
    pub fn new(controller: &Controller) -> Self {
        let netlist = controller.netlist();
        let count = netlist.all_pins().count();
        let side = || Trace {
            before: vec![0; count],
            ..Trace::default()
        };
        let mut sides = Traces {
            host: side(),
            panel: side(),
            is_panel: vec![false; count],
        };
        for port in controller.core_ports() {
            let is_panel = match port.role.side {
                Side::Clock | Side::Reset => continue,
                Side::Host | Side::Circuit => false,
                Side::Panel => true,
            };
            let pins = netlist.pins(&port.name);
            pins.iter()
                .for_each(|pin| sides.is_panel[pin.index()] = is_panel);
            let side = if is_panel {
                &mut sides.panel
            } else {
                &mut sides.host
            };
            side.ports.push((port.clone(), pins));
        }
        Self {
            clock: controller.design().clock,
            sides: Rc::new(RefCell::new(sides)),
        }
    }

    pub fn recorder(&self) -> Box<dyn Recorder> {
        Box::new(self.sides.clone())
    }

    /// The panel at power-up and around the edges of its slower pins, then the host's first access.
    pub fn cuts(&self) -> Vec<Cut> {
        let Traces { host, panel, .. } = &mut *self.sides.borrow_mut();
        let from_reset = |side: &Trace, title: &str| {
            side.cut(
                title.into(),
                self.clock,
                vec![0; side.before.len()],
                &side.first,
                0,
            )
        };
        let mut cuts = vec![from_reset(panel, "The panel's ports from reset.")];
        panel.last.make_contiguous();
        let changes = panel.last.as_slices().0;
        let mut shown: Vec<u64> = Vec::new();
        for (name, clock) in panel.slow_edges(changes) {
            let mut clocks: Vec<_> = changes
                .iter()
                .map(|change| change.0)
                .take_while(|&at| at <= clock)
                .collect();
            clocks.dedup();
            let start = clocks[clocks.len().saturating_sub(STEPS.1)];
            if shown.len() < MOST_EDGES
                && !shown.iter().any(|other| (start..=clock).contains(other))
            {
                shown.push(clock);
                let title = format!("Around a rising edge of `{name}`.");
                cuts.push(panel.cut(title, self.clock, panel.before.clone(), changes, start));
            }
        }
        cuts.push(from_reset(host, "The host's first accesses."));
        cuts.retain(|cut| cut.steps.len() > 1);
        cuts
    }
}

impl Trace {
    /// For each one-bit port that is no shift clock, a late rising edge. The busiest comes first.
    fn slow_edges(&self, changes: &[Change]) -> Vec<(&str, u64)> {
        let usable = &changes[..changes.len().saturating_sub(4 * STEPS.0)];
        let edges = self
            .ports
            .iter()
            .filter(|(port, _)| port.width == 1)
            .filter_map(|(port, pins)| {
                let rises = || {
                    usable
                        .iter()
                        .filter(|change| (change.1, change.2) == (pins[0], 1))
                };
                Some((rises().count(), port.name.as_str(), rises().next_back()?.0))
            });
        let mut edges: Vec<_> = edges.filter(|edge| edge.0 * 32 < changes.len()).collect();
        edges.sort_by(|a, b| b.cmp(a));
        edges
            .into_iter()
            .map(|(_, name, clock)| (name, clock))
            .collect()
    }

    /// What follows `start`, in `changes` that begin from `values`.
    fn cut(
        &self,
        title: String,
        clock: Hertz,
        mut values: Vec<u32>,
        changes: &[Change],
        start: u64,
    ) -> Cut {
        let mut steps = Vec::new();
        for together in changes.chunk_by(|a, b| a.0 == b.0) {
            together
                .iter()
                .for_each(|change| values[change.1.index()] = change.2);
            let hex = |(_, pins): &(CorePort, Vec<Pin>)| {
                let digits: String = pins
                    .iter()
                    .rev()
                    .map(|pin| format!("{:08x}", values[pin.index()]))
                    .collect();
                format!("{:0>1}", digits.trim_start_matches('0'))
            };
            if together[0].0 >= start {
                steps.push((together[0].0, self.ports.iter().map(hex).collect()));
            }
            if steps.len() == STEPS.0 {
                break;
            }
        }
        let ports = self
            .ports
            .iter()
            .map(|(port, _)| (port.name.clone(), port.width))
            .collect();
        Cut {
            title,
            clock,
            ports,
            steps,
        }
    }
}

impl Recorder for Rc<RefCell<Traces>> {
    fn wants_pins(&self) -> bool {
        true
    }

    fn changed(&mut self, clock: u64, pin: Pin, value: u32) {
        let sides = &mut *self.borrow_mut();
        let side = if sides.is_panel[pin.index()] {
            &mut sides.panel
        } else {
            &mut sides.host
        };
        if side.first.len() < FIRST_CHANGES {
            side.first.push((clock, pin, value));
        }
        if side.last.len() == LAST_CHANGES
            && let Some((_, pin, value)) = side.last.pop_front()
        {
            side.before[pin.index()] = value;
        }
        side.last.push_back((clock, pin, value));
    }
}
