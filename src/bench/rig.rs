//! The chip on its bench: an engine, with a panel model on its pins.

use std::any::Any;
use std::collections::VecDeque;

use super::error::{Error, Result};
use super::host_clock::HostClock;
use super::panel::PanelModel;
use super::recorder::Recorder;
use super::system_memory::SystemMemory;
use crate::design::reader::Hertz;
use crate::engine::{Engine, Trace, Watch};
use crate::hdl::{Netlist, Pin};

/// An output that a host driver follows.
struct Listened {
    pin: Pin,
    /// Its place in a row of the trace.
    column: usize,
    value: Option<u32>,
    changes: VecDeque<(u64, u32)>,
}

/// The changes of a listened pin that are kept for a driver that never collects them.
const KEPT_CHANGES: usize = 1 << 20;

/// What surrounds the core on its host's side.
#[derive(Default)]
pub struct HostSide<'a> {
    /// The outputs whose changes are kept for [`Bench::changes`], and end a wait at once.
    pub listen: &'a [&'a str],
    /// The rate of `host_clk`, if the core has one.
    pub clock: Option<Hertz>,
    /// What the core's reader reads, if it has one.
    pub memory: Option<SystemMemory>,
}

/// A core with its panel. The model sees every change of its pins, and drives those that it should.
pub struct Bench {
    engine: Box<dyn Engine>,
    panel: Box<dyn PanelModel>,
    lanes: Vec<(String, Pin)>,
    clock: Hertz,
    now: u64,
    trace: Trace,
    watch: Watch,
    panel_pins: usize,
    listened: Vec<Listened>,
    recorder: Option<Box<dyn Recorder>>,
    recorded: Vec<Option<u32>>,
    next_visit: u64,
    host_clock: Option<HostClock>,
    memory: Option<SystemMemory>,
    /// The levels of the core's reset and of the bus's.
    in_reset: [bool; 2],
}

impl Bench {
    /// Connects `panel` to the engine that `engine` makes.
    pub fn new(
        netlist: &Netlist,
        clock: Hertz,
        panel: Box<dyn PanelModel>,
        host: HostSide,
        recorder: Option<Box<dyn Recorder>>,
        engine: impl FnOnce(&Watch) -> Result<Box<dyn Engine>>,
    ) -> Result<Self> {
        let pins = |port: &str| match netlist.pins(port) {
            pins if pins.is_empty() => {
                Err(Error::Unsupported(format!("the core has no port `{port}`")))
            }
            pins => Ok(pins),
        };
        let mut watch = Watch::default();
        for port in panel.ports() {
            watch.traced.extend(pins(port)?);
            if panel.answers(port) {
                watch.wake.extend(pins(port)?);
            }
        }
        let panel_pins = watch.traced.len();
        let mut listened = Vec::new();
        for port in host.listen {
            let pin = pins(port)?[0];
            listened.push(Listened {
                pin,
                column: watch.traced.len(),
                value: None,
                changes: VecDeque::new(),
            });
            watch.traced.push(pin);
            watch.wake.push(pin);
        }
        let on_core_clock = host.memory.as_ref().filter(|_| host.clock.is_none());
        watch.wake.extend(on_core_clock.map(SystemMemory::request));
        let mut recorded = Vec::new();
        if recorder
            .as_ref()
            .is_some_and(|recorder| recorder.wants_pins())
        {
            let rest: Vec<_> = netlist
                .all_pins()
                .filter(|pin| !watch.traced.contains(pin))
                .collect();
            watch.traced.extend(rest);
            recorded = vec![None; watch.traced.len()];
        }
        let named = |port: crate::hdl::Port| Some((port.name.clone(), netlist.pin(&port.name)?));
        Ok(Self {
            engine: engine(&watch)?,
            panel,
            lanes: netlist.ports().into_iter().filter_map(named).collect(),
            clock,
            now: 0,
            trace: Trace::default(),
            watch,
            panel_pins,
            listened,
            next_visit: if recorder.is_some() { 0 } else { u64::MAX },
            recorder,
            recorded,
            host_clock: (netlist.host_pins.zip(host.clock))
                .map(|(pins, own)| HostClock::new(pins, own, clock)),
            memory: host.memory,
            in_reset: [false; 2],
        })
    }

    /// The core's clock.
    pub fn clock(&self) -> Hertz {
        self.clock
    }

    /// The clocks simulated so far.
    pub fn now(&self) -> u64 {
        self.now
    }

    /// The pin of a port, if the core has it.
    pub fn find(&self, port: &str) -> Option<Pin> {
        self.lanes
            .iter()
            .find(|lane| lane.0 == port)
            .map(|lane| lane.1)
    }

    /// The pin of a port that the core is known to have.
    #[track_caller]
    pub fn pin(&self, port: &str) -> Pin {
        match self.find(port) {
            Some(pin) => pin,
            None => panic!("the core has no port `{port}`"),
        }
    }

    /// Drives an input from now on.
    pub fn set(&mut self, pin: Pin, value: u32) {
        self.engine.set(pin, value);
    }

    /// A pin's value now.
    pub fn get(&mut self, pin: Pin) -> u32 {
        self.engine.get(pin)
    }

    /// Holds `rst` high for `clocks`, and with it any `host_rst` for at least one of its own.
    pub fn reset(&mut self, clocks: u64) {
        self.set_reset(true);
        if self.host_clock.is_some() {
            self.set_host_reset(true);
            self.tick();
        }
        self.run(clocks);
        self.set_host_reset(false);
        self.set_reset(false);
    }

    /// Drives `rst` alone from now on.
    pub fn set_reset(&mut self, reset: bool) {
        self.in_reset[0] = reset;
        self.engine.set_reset(reset);
        self.panel.reset(self.now, reset);
        if let Some(recorder) = &mut self.recorder {
            recorder.reset(self.now, reset);
        }
    }

    /// Drives `host_rst` alone from now on, if the core has it.
    pub fn set_host_reset(&mut self, reset: bool) {
        if let Some(host) = &self.host_clock {
            self.in_reset[1] = reset;
            self.engine.set(host.reset, reset.into());
        }
    }

    /// The host's memory, if the core reads one.
    pub fn memory(&mut self) -> Option<&mut SystemMemory> {
        self.memory.as_mut()
    }

    /// Runs until just after the next rising edge of the bus's clock, which may be the core's.
    pub fn tick(&mut self) {
        while let Some(host) = &self.host_clock {
            self.run(host.due().saturating_sub(self.now));
            if self.toggle_host_clock() {
                return;
            }
        }
        self.run(1);
    }

    /// Makes the second clock's next change, and says whether it rose.
    fn toggle_host_clock(&mut self) -> bool {
        self.record_pins();
        let Some(host) = &mut self.host_clock else {
            return false;
        };
        let (part, engine) = (host.toggle(), self.engine.as_mut());
        match self.memory.as_mut().filter(|_| host.is_high) {
            Some(memory) => {
                memory.sample(engine, self.in_reset[1]);
                engine.set(host.clock, 1);
                memory.drive(engine);
            }
            None => engine.set(host.clock, host.is_high.into()),
        }
        if let Some(recorder) = self.recorder.as_mut().filter(|_| !self.recorded.is_empty()) {
            recorder.between(self.now, part);
        }
        host.is_high
    }

    /// Tells the recorder what has changed since the engine last ran.
    fn record_pins(&mut self) {
        let Some(recorder) = &mut self.recorder else {
            return;
        };
        for (seen, &pin) in self.recorded.iter_mut().zip(&self.watch.traced) {
            let value = self.engine.get(pin);
            if seen.replace(value) != Some(value) {
                recorder.changed(self.now, pin, value);
            }
        }
    }

    /// Runs exactly `clocks`.
    pub fn run(&mut self, clocks: u64) {
        let end = self.now.saturating_add(clocks);
        while self.now < end {
            self.stride(end);
        }
    }

    /// Runs until `pin` has `value`, which may be at once, for at most `limit` clocks.
    pub fn wait(&mut self, pin: Pin, value: u32, limit: u64) -> Result<()> {
        let end = self.now.saturating_add(limit);
        while self.get(pin) != value {
            if self.now >= end {
                let name = self
                    .lanes
                    .iter()
                    .find(|lane| lane.1 == pin)
                    .map_or("a pin", |lane| &lane.0);
                return Err(Error::Timeout(format!("`{name}` to be {value}")));
            }
            match self.watch.wake.contains(&pin) {
                true => self.stride(end),
                false => self.tick(),
            }
        }
        Ok(())
    }

    /// The uncollected changes of a listened output, as (clock, value), oldest first.
    pub fn changes(&mut self, pin: Pin) -> Option<&mut VecDeque<(u64, u32)>> {
        let listened = self
            .listened
            .iter_mut()
            .find(|listened| listened.pin == pin);
        listened.map(|listened| &mut listened.changes)
    }

    /// The panel model, brought up to now.
    pub fn panel(&mut self) -> &mut dyn PanelModel {
        self.panel.advance(self.now);
        self.panel.as_mut()
    }

    /// The panel model as its own type, if it is an `M`.
    pub fn model<M: PanelModel>(&mut self) -> Option<&mut M> {
        (self.panel() as &mut dyn Any).downcast_mut()
    }

    /// The first assertion found false, if the engine checks them.
    pub fn broken_assertion(&self) -> Option<(u64, String)> {
        self.engine.broken_assertion()
    }

    /// Runs at least one clock, and stops at `end` or sooner.
    fn stride(&mut self, mut end: u64) {
        while let Some(host) = &self.host_clock {
            if host.due() > self.now {
                end = end.min(host.due());
                break;
            }
            self.toggle_host_clock();
        }
        let is_serving = match self.memory.as_mut().filter(|_| self.host_clock.is_none()) {
            Some(memory) if self.now == 0 || !memory.is_idle(self.engine.as_mut()) => {
                memory.sample(self.engine.as_mut(), self.in_reset[0]);
                end = self.now + 1;
                true
            }
            _ => false,
        };
        while let Some(drive) = self.panel.next_drive() {
            if drive.clock > self.now {
                end = end.min(drive.clock);
                break;
            }
            self.engine.set(self.pin(drive.port), drive.value);
            self.panel.driven();
        }
        if let Some(recorder) = self
            .recorder
            .as_mut()
            .filter(|_| self.next_visit <= self.now)
        {
            self.panel.advance(self.now);
            self.next_visit = recorder
                .visit(self.now, self.panel.as_mut())
                .max(self.now + 1);
        }
        if self.host_clock.is_some() {
            self.record_pins();
        }
        let ran = self
            .engine
            .run(end.min(self.next_visit) - self.now, &mut self.trace);
        self.panel
            .observe_all(self.now, &self.trace, self.panel_pins);
        for listened in &mut self.listened {
            for (offset, row) in self.trace.rows() {
                let value = row[listened.column];
                if listened.value.replace(value) != Some(value) {
                    if listened.changes.len() == KEPT_CHANGES {
                        listened.changes.pop_front();
                    }
                    listened
                        .changes
                        .push_back((self.now + u64::from(offset), value));
                }
            }
        }
        if let Some(recorder) = self.recorder.as_mut().filter(|_| !self.recorded.is_empty()) {
            for (offset, row) in self.trace.rows() {
                for ((seen, &value), &pin) in
                    self.recorded.iter_mut().zip(row).zip(&self.watch.traced)
                {
                    if seen.replace(value) != Some(value) {
                        recorder.changed(self.now + u64::from(offset), pin, value);
                    }
                }
            }
        }
        self.now += ran;
        if let Some(memory) = self.memory.as_ref().filter(|_| is_serving) {
            memory.drive(self.engine.as_mut());
        }
    }
}
