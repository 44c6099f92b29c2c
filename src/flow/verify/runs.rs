//! The native simulator, alone or beside a witness, under the host and under random pins.

use std::cell::RefCell;
use std::rc::Rc;

use super::traffic::{self, Fault};
use crate::controller::Answer;
use crate::engine::{Compared, Compiled, Engine, Findings, Lockstep, Named, Watch, shake};
use crate::flow::{Error, Result};
use crate::hdl::Direction;
use crate::{Controller, Simulation, SimulationError};

/// The most clocks of host traffic for the native simulator alone, and beside a slow witness.
const MOST_CLOCKS: [u64; 2] = [250_000_000, 3_000_000];
/// The clocks before a fault that its waveform shows.
const SHOWN_CLOCKS: u64 = 20_000;

/// Compares read data only as an answer to the host, and unless `hosted` never.
pub fn ignoring_idle_read_data(
    mut together: Lockstep,
    controller: &Controller,
    hosted: bool,
) -> Lockstep {
    let netlist = controller.netlist();
    for port in controller.core_ports() {
        let Some((answer, pin)) = port.role.answer.zip(netlist.pin(&port.name)) else {
            continue;
        };
        let level = |&(port, value)| Some((netlist.pin(port)?, value));
        let when = match answer {
            _ if !hosted => Compared::Never,
            Answer::WhenSampled => Compared::WhenRead,
            Answer::While(levels) => Compared::While(levels.iter().filter_map(level).collect()),
        };
        together = together.comparing(pin, when);
    }
    together
}

/// A second simulator of the design.
#[derive(Clone, Copy)]
pub struct Witness<'a> {
    /// What a difference calls it.
    pub name: &'static str,
    /// Starts a copy.
    pub engine: &'a dyn Fn(&Watch) -> Box<dyn Engine>,
    /// Whether it agrees on memory that was never written, which random pins read. If not, read
    /// data counts only as an answer to the host.
    pub exact: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stimulus {
    Host,
    RandomPins,
}

/// The runs of one check. With no witness, assertions are checked.
pub struct Runs<'a> {
    pub controller: &'a Controller,
    pub witness: Option<Witness<'a>>,
}

/// The clocks of host traffic that a slow witness gets.
pub fn witness_clocks(controller: &Controller) -> u64 {
    traffic::clocks(controller.design()).min(MOST_CLOCKS[1])
}

impl Runs<'_> {
    fn host_clocks(&self) -> u64 {
        let most = MOST_CLOCKS[usize::from(self.witness.is_some())];
        traffic::clocks(self.controller.design()).min(most)
    }

    /// What a run finds, and its first fault.
    pub fn run(&self, stimulus: Stimulus) -> Result<(Findings, Option<Fault>)> {
        let (findings, ended) = self.play(stimulus, Findings::default(), u64::MAX)?;
        let broken = |(clock, assertion): &(u64, String)| Fault {
            clock: *clock,
            what: format!("`{assertion}` is false after {clock} clocks"),
        };
        let assertions = [&findings.broken_assertion, &findings.broken_assumption];
        // Random pins may break a promise, and the assertions that rest on it.
        let excused_from = match (&findings.broken_assumption, stimulus) {
            (Some((clock, _)), Stimulus::RandomPins) => *clock,
            _ => u64::MAX,
        };
        let assertions = assertions.into_iter().flatten().map(broken);
        let difference = findings.difference.as_ref().map(|difference| Fault {
            clock: difference.clock,
            what: difference.to_string(),
        });
        let faults = assertions.filter(|fault| fault.clock < excused_from);
        let first = (faults.chain(difference).chain(ended)).min_by_key(|fault| fault.clock);
        Ok((findings, first))
    }

    /// A VCD file that ends at `clock`, from a second run: a panel may object long after the
    /// fault, and a run that passes should not pay for a waveform.
    pub fn waveform(&self, stimulus: Stimulus, clock: u64, scope: &str) -> Option<Vec<u8>> {
        let keeping = Findings::keeping(clock.saturating_sub(SHOWN_CLOCKS)..=clock);
        let (findings, _) = self.play(stimulus, keeping, clock).ok()?;
        let hertz = self.controller.design().clock_hz().round() as u64;
        findings.waveform(self.controller.netlist(), hertz, scope)
    }

    /// The host stops soon after `until`. Also gives what ended its traffic, if anything did.
    fn play(
        &self,
        stimulus: Stimulus,
        findings: Findings,
        until: u64,
    ) -> Result<(Findings, Option<Fault>)> {
        let netlist = self.controller.netlist();
        let findings = Rc::new(RefCell::new(findings));
        let start = |watch: &Watch| {
            let inner = Lockstep::inner_watch(netlist, watch);
            let native = Compiled::new(netlist, &inner, self.witness.is_none());
            let native = native.map_err(|error| SimulationError::Engine(error.to_string()))?;
            let mut engines: Vec<Named> = vec![("the native simulator", Box::new(native))];
            engines.extend(self.witness.map(|w| (w.name, (w.engine)(&inner))));
            let mut together = Lockstep::new(netlist, watch, engines);
            if self.witness.is_some_and(|witness| !witness.exact) {
                together =
                    ignoring_idle_read_data(together, self.controller, stimulus == Stimulus::Host);
            }
            Ok(Box::new(together.reporting_to(&findings)) as Box<dyn Engine>)
        };
        let invalid = |error: SimulationError| Error::Invalid(error.to_string());
        let ended = match stimulus {
            Stimulus::Host => {
                let mut sim = Simulation::on(self.controller, None, start).map_err(invalid)?;
                let stop = || findings.borrow().is_faulty() || findings.borrow().clocks > until;
                traffic::play(&mut sim, self.host_clocks(), stop).err()
            }
            Stimulus::RandomPins => {
                let mut engine = start(&Watch::default()).map_err(invalid)?;
                let clocks = witness_clocks(self.controller) / 10;
                shake(engine.as_mut(), netlist, 1, clocks);
                None
            }
        };
        Ok((findings.take(), ended))
    }

    /// How far runs without a fault went, and what they left untried.
    pub fn extent(&self, hosted: &Findings, shaken: &Findings) -> String {
        let mut extent = format!(
            "{} clocks of host traffic and {} of random pins",
            hosted.clocks, shaken.clocks
        );
        let needed = traffic::first_picture(self.controller.design());
        if traffic::filling(self.host_clocks()) < needed {
            extent += &format!(
                "\ncut short: settings change before the panel's start-up and first frame are over, \
                 at clock {needed}"
            );
        }
        let netlist = self.controller.netlist();
        let moved = |pin: &crate::hdl::Pin| {
            let count = |run: &Findings| run.changes.get(pin.index()).copied().unwrap_or(0);
            count(hosted) + count(shaken) > 0
        };
        let mut still = netlist.ports();
        still.retain(|port| {
            port.direction == Direction::Output && !netlist.pins(&port.name).iter().any(moved)
        });
        if !still.is_empty() {
            let names: Vec<_> = still.into_iter().map(|port| port.name).collect();
            extent += &format!("\nnever moved: {}", names.join(", "));
        }
        extent
    }
}
