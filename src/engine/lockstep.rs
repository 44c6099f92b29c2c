//! Runs several engines as one, and finds where they first differ.

use std::cell::RefCell;
use std::rc::Rc;

use super::shake::shake;
use super::{Difference, Engine, Findings, Trace, Watch};
use crate::hdl::{Netlist, Pin};

/// An engine, and what to call it in a [`Difference`].
pub type Named = (&'static str, Box<dyn Engine>);

/// When the engines must agree on a pin.
#[derive(Clone, Debug)]
pub enum Compared {
    /// While these pins have these values. With none, that is always.
    While(Vec<(Pin, u32)>),
    /// At the moments when the bench reads it.
    WhenRead,
    /// Never.
    Never,
}

/// An engine that answers as the first of several, and compares every pin of the others with it
/// after every clock, and after every change of an input from the first clock on.
pub struct Lockstep {
    engines: Vec<Named>,
    names: Vec<String>,
    traced: Vec<Pin>,
    /// By pin.
    compared: Vec<Compared>,
    reset: bool,
    findings: Rc<RefCell<Findings>>,
    /// Every pin of each engine, and the traced pins, as last recorded.
    now: Vec<Vec<u32>>,
    recorded: Option<Vec<u32>>,
    /// Each engine's changes in this run, end to end: the time, then every pin.
    rows: Vec<Vec<u32>>,
    scratch: Trace,
    /// The clock at which the last engine drops out.
    last_until: u64,
}

impl Lockstep {
    /// What the engines inside must watch, for the whole to attend to `watch`.
    pub fn inner_watch(netlist: &Netlist, watch: &Watch) -> Watch {
        Watch {
            traced: netlist.all_pins().collect(),
            wake: watch.wake.clone(),
        }
    }

    /// Joins fresh engines, at least one, that were made with [`Lockstep::inner_watch`].
    pub fn new(netlist: &Netlist, watch: &Watch, engines: Vec<Named>) -> Self {
        let name = |pin| netlist.pin_net(pin).name.clone();
        let names: Vec<_> = netlist.all_pins().map(name).collect();
        Self {
            now: vec![vec![0; names.len()]; engines.len()],
            rows: vec![Vec::new(); engines.len()],
            engines,
            traced: watch.traced.clone(),
            findings: Rc::default(),
            compared: vec![Compared::While(Vec::new()); names.len()],
            reset: false,
            names,
            recorded: None,
            scratch: Trace::default(),
            last_until: u64::MAX,
        }
    }

    /// Lets the last engine, a slow one, drop out after `clocks`.
    #[must_use]
    pub fn last_until(mut self, clocks: u64) -> Self {
        self.last_until = clocks;
        self
    }

    /// Compares `pin` only `when` given, as it holds rubbish at other times.
    #[must_use]
    pub fn comparing(mut self, pin: Pin, when: Compared) -> Self {
        self.compared[pin.index()] = when;
        self
    }

    /// Keeps its findings in `findings`, which must be fresh.
    #[must_use]
    pub fn reporting_to(mut self, findings: &Rc<RefCell<Findings>>) -> Self {
        self.findings = findings.clone();
        self
    }

    /// The findings, which stay up to date after the engine has been given to a bench.
    pub fn findings(&self) -> Rc<RefCell<Findings>> {
        self.findings.clone()
    }

    fn running(&mut self) -> &mut [Named] {
        if self.findings.borrow().difference.is_some() {
            self.engines.truncate(1);
        }
        &mut self.engines
    }

    fn differ(&self, engine: usize, time: u32, pin: usize, values: [u32; 2]) {
        let mut findings = self.findings.borrow_mut();
        let clock = findings.clocks + u64::from(time);
        if clock == 0 {
            return;
        }
        findings.difference.get_or_insert(Difference {
            clock,
            pin: self.names[pin].clone(),
            engines: [self.engines[0].0, self.engines[engine].0],
            values,
        });
    }

    /// Runs one engine once, `start` clocks into this run.
    fn gather(&mut self, engine: usize, start: u64, clocks: u64) -> u64 {
        let ran = self.engines[engine].1.run(clocks, &mut self.scratch);
        let (rows, trace) = (&mut self.rows[engine], &self.scratch);
        if start == 0 {
            rows.clear();
        }
        let mut time = rows.len();
        rows.extend_from_slice(&trace.words[..trace.used]);
        while start > 0 && time < rows.len() {
            rows[time] += start as u32;
            time += trace.stride;
        }
        ran
    }

    /// An engine's changes in this run.
    fn changes(&self, engine: usize) -> impl Iterator<Item = (u32, &[u32])> {
        let rows = self.rows[engine].chunks_exact(self.names.len() + 1);
        rows.map(|row| (row[0], &row[1..]))
    }

    fn compare(&self, engine: usize) {
        if self.rows[0] == self.rows[engine] && self.now[0] == self.now[engine] {
            return;
        }
        let mut values = [&self.now[0][..], &self.now[engine]];
        let mut changes = [0, engine].map(|engine| self.changes(engine).peekable());
        let mut next = Some(0);
        while let Some(time) = next {
            // Differences count from the first clock, whether or not it changes anything.
            next = (time == 0).then_some(1);
            for (values, changes) in values.iter_mut().zip(&mut changes) {
                while let Some((_, row)) = changes.next_if(|row| row.0 <= time) {
                    *values = row;
                }
                if let Some(&(later, _)) = changes.peek() {
                    next = Some(next.map_or(later, |next| next.min(later)));
                }
            }
            let [a, b] = values;
            let differs = |&pin: &usize| match &self.compared[pin] {
                Compared::While(all) if a[pin] != b[pin] => {
                    all.iter().all(|(pin, value)| a[pin.index()] == *value)
                }
                _ => false,
            };
            if a != b
                && let Some(pin) = (0..a.len()).find(differs)
            {
                self.differ(engine, time, pin, [a[pin], b[pin]]);
            }
        }
    }

    /// Counts the first engine's changes in the run that began at `start`, and passes on the traced.
    fn report(&mut self, start: u64, trace: &mut Trace) {
        let mut findings = self.findings.borrow_mut();
        findings.broken_assertion = self.engines[0].1.broken_assertion();
        findings.broken_assumption = self.engines[0].1.broken_assumption();
        trace.clear(self.traced.len());
        if let Some(excerpt) = &mut findings.excerpt {
            for engine in 0..self.engines.len() {
                for (time, row) in self.changes(engine) {
                    excerpt.change(engine, start + u64::from(time), row);
                }
            }
        }
        let mut is_first = self.recorded.is_none();
        let mut recorded = (self.recorded.take()).unwrap_or_else(|| vec![0; self.traced.len()]);
        findings.changes.resize(self.names.len(), 0);
        let (mut before, counts) = (&self.now[0][..], &mut findings.changes[..]);
        for (time, row) in self.changes(0) {
            if start + u64::from(time) > 1 {
                for (pin, count) in counts.iter_mut().enumerate() {
                    *count += (row[pin] != before[pin]) as u64;
                }
            }
            before = row;
            let mut is_news = std::mem::take(&mut is_first);
            for (value, pin) in recorded.iter_mut().zip(&self.traced) {
                is_news |= *value != row[pin.index()];
                *value = row[pin.index()];
            }
            if is_news {
                trace.push(time, &recorded);
            }
        }
        self.recorded = (!is_first).then_some(recorded);
    }
}

impl Drop for Lockstep {
    fn drop(&mut self) {
        if let Ok(mut findings) = self.findings.try_borrow_mut() {
            findings.reached = self.engines[0].1.reached();
        }
    }
}

impl Engine for Lockstep {
    fn set(&mut self, pin: Pin, value: u32) {
        for (_, engine) in self.running() {
            engine.set(pin, value);
        }
    }

    fn set_reset(&mut self, reset: bool) {
        if std::mem::replace(&mut self.reset, reset) != reset {
            let findings = &mut *self.findings.borrow_mut();
            if let Some(excerpt) = &mut findings.excerpt {
                excerpt.reset(findings.clocks, reset);
            }
        }
        for (_, engine) in self.running() {
            engine.set_reset(reset);
        }
    }

    fn get(&mut self, pin: Pin) -> u32 {
        let expected = self.engines[0].1.get(pin);
        let compared = match &self.compared[pin.index()] {
            Compared::While(all) => all.is_empty(),
            Compared::WhenRead => true,
            Compared::Never => false,
        };
        for engine in 1..self.running().len() {
            let found = self.engines[engine].1.get(pin);
            if found != expected && compared {
                self.differ(engine, 0, pin.index(), [expected, found]);
            }
        }
        expected
    }

    fn run(&mut self, clocks: u64, trace: &mut Trace) -> u64 {
        let now = self.findings.borrow().clocks;
        if now >= self.last_until {
            self.last_until = u64::MAX;
            self.engines.truncate(self.engines.len().max(2) - 1);
        }
        let ran = self.gather(0, 0, clocks.min(self.last_until - now));
        for engine in 1..self.running().len() {
            let mut done = 0;
            while done < ran {
                done += self.gather(engine, done, ran - done);
            }
            self.compare(engine);
        }
        self.report(now, trace);
        self.findings.borrow_mut().clocks += ran;
        for (pins, rows) in self.now.iter_mut().zip(&self.rows) {
            if !rows.is_empty() {
                pins.copy_from_slice(&rows[rows.len() - self.names.len()..]);
            }
        }
        ran
    }

    fn broken_assertion(&self) -> Option<(u64, String)> {
        self.engines.iter().find_map(|e| e.1.broken_assertion())
    }

    fn broken_assumption(&self) -> Option<(u64, String)> {
        self.engines.iter().find_map(|e| e.1.broken_assumption())
    }
}

/// Compares fresh engines under [`shake`]. They must trace every pin, as [`Watch::all`] does.
///
/// # Panics
/// If there are fewer than two.
pub fn lockstep(
    netlist: &Netlist,
    engines: Vec<Named>,
    seed: u64,
    clocks: u64,
) -> Result<Findings, Difference> {
    assert!(engines.len() > 1, "a comparison needs two engines");
    let mut together = Lockstep::new(netlist, &Watch::default(), engines);
    shake(&mut together, netlist, seed, clocks);
    let findings = together.findings.take();
    findings.difference.clone().map_or(Ok(findings), Err)
}
