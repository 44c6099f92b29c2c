//! Decides what the compiled code does, and where it keeps its state.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::engine::{Error, Watch};
use crate::hdl::Netlist;
use crate::hdl::expr::{Expr, Kind};
use crate::hdl::netlist::{Driver, Need, NetId, Stmt};

/// An index into the array of 32-bit words that holds all of a simulation's state.
pub(super) type Slot = usize;

/// A mask of the units that must run at the next clock.
pub(super) const STALE: Slot = 0;
pub(super) const RESET: Slot = 1;
/// The clocks run so far in this call, and the number at which it returns.
pub(super) const ELAPSED: Slot = 2;
pub(super) const LIMIT: Slot = 3;
/// The bytes of the trace in use, and the number at which it is full.
pub(super) const TRACE_USED: Slot = 4;
pub(super) const TRACE_FULL: Slot = 5;
/// One more than the index of the first broken assertion; in the next slot, assumption.
pub(super) const BROKEN: Slot = 6;
const HEADER: Slot = 8;

/// The bit of [`STALE`] which says that a watched pin may have changed. Units have the others.
pub(super) const WATCHED: u32 = 1;
const UNIT_BITS: usize = 31;

/// A wire is computed afresh in each branch that reads it, if all the copies together take no
/// more operations than this. That keeps the code's size in proportion to the netlist's.
const COPY_BUDGET: u32 = 400;

/// The clocked logic of one block. It runs only if something that it reads has changed, since
/// otherwise it would store the values that its registers already hold.
#[derive(Default)]
pub(super) struct Unit {
    pub bit: u32,
    pub on_host_clock: bool,
    pub properties: Vec<usize>,
    /// The memories that it reads, and those that it writes.
    pub reads: Vec<usize>,
    pub writes: Vec<usize>,
    pub clocked: Vec<Stmt>,
    /// The wires to compute once, before any branch.
    pub shared: Vec<NetId>,
}

pub(super) struct Plan<'a> {
    pub netlist: &'a Netlist,
    pub units: Vec<Unit>,
    /// The registers and memory outputs that are simulated.
    pub stored: Vec<NetId>,
    /// For each input, register and memory output, the bits of the units that read it.
    pub readers: Vec<u32>,
    /// The watched nets, each with the slot of its last value.
    pub traced: Vec<(NetId, Slot)>,
    pub wake: Vec<(NetId, Slot)>,
    /// The first slot of each memory, which has room for every address.
    pub memories: Vec<Slot>,
    /// From here, a slot for each property that is set once it has applied.
    pub reached: Slot,
    pub slots: usize,
    /// The tables that the code reads in place.
    pub tables: RefCell<Vec<Arc<[u32]>>>,
    costs: HashMap<usize, u32>,
    shared: Vec<bool>,
}

impl<'a> Plan<'a> {
    pub fn new(netlist: &'a Netlist, watch: &Watch, check_assertions: bool) -> Result<Self, Error> {
        let least = if check_assertions {
            Need::Proof
        } else {
            Need::Hardware
        };
        let live = |id: NetId| netlist.nets[id].need >= least;
        let mut slots = HEADER + 2 * netlist.nets.len();
        let mut take = |count: usize| {
            slots += count;
            slots - count
        };
        let [traced, wake] = [&watch.traced, &watch.wake].map(|pins| {
            let nets = pins.iter().map(|pin| netlist.lanes[pin.index()].1);
            nets.map(|net| (net, take(1))).collect()
        });
        let memories = (netlist.memories.iter())
            .map(|memory| take(usize::from(live(memory.data)) << memory.shape.address_bits()))
            .collect();
        let reached = take(netlist.properties.len());
        if slots > i32::MAX as usize / 4 {
            return Err(Error::Compile("its memories need over 2 GB".into()));
        }
        let stored = (0..netlist.nets.len()).filter(|&id| {
            live(id)
                && matches!(
                    netlist.nets[id].driver,
                    Driver::Register(_) | Driver::Memory(_)
                )
        });
        let mut plan = Self {
            netlist,
            units: Vec::new(),
            stored: stored.collect(),
            readers: vec![0; netlist.nets.len()],
            traced,
            wake,
            memories,
            reached,
            slots,
            tables: RefCell::default(),
            costs: HashMap::new(),
            shared: vec![false; netlist.nets.len()],
        };
        let mut units = units(netlist, &live, check_assertions);
        plan.weigh(&units);
        for unit in &mut units {
            let cone = plan.cone(reads(&inputs(netlist, unit)));
            cone.iter().for_each(|&id| plan.readers[id] |= unit.bit);
            unit.shared = plan.shared_among(cone);
        }
        plan.units = units;
        for id in plan.cone(plan.watched()) {
            plan.readers[id] |= WATCHED;
        }
        if let Some([_, reset]) = netlist.host_pins {
            plan.readers[netlist.lanes[reset.index()].1] |= plan.units_on(true);
        }
        Ok(plan)
    }

    /// The bits of the units on one of the clocks.
    pub fn units_on(&self, host_clock: bool) -> u32 {
        let own = self
            .units
            .iter()
            .filter(|unit| unit.on_host_clock == host_clock);
        own.fold(0, |bits, unit| bits | unit.bit)
    }

    /// The bit of the unit that reads a memory.
    pub fn reader_of(&self, memory: usize) -> u32 {
        let found = self.units.iter().find(|unit| unit.reads.contains(&memory));
        found.map_or(0, |unit| unit.bit)
    }

    /// Where the reset of one of the clocks is.
    pub fn reset_on(&self, host_clock: bool) -> Slot {
        let pins = self.netlist.host_pins.filter(|_| host_clock);
        pins.map_or(RESET, |[_, reset]| {
            self.slot(self.netlist.lanes[reset.index()].1)
        })
    }

    pub fn slot(&self, net: NetId) -> Slot {
        HEADER + 2 * net
    }

    /// Where a register's next value waits, if later code still needs the old one.
    pub fn shadow(&self, net: NetId) -> Slot {
        self.slot(net) + 1
    }

    /// The net behind any wires that only rename it.
    pub fn source(&self, net: NetId) -> NetId {
        match self.wire(net).map(Expr::kind) {
            Some(Kind::Net(inner)) => self.source(*inner),
            _ => net,
        }
    }

    /// The value of a net that is not stored.
    pub fn wire(&self, net: NetId) -> Option<&'a Expr> {
        match &self.netlist.nets[net].driver {
            Driver::Logic(value) => Some(value),
            _ => None,
        }
    }

    pub fn watched(&self) -> Vec<NetId> {
        let all = self.traced.iter().chain(&self.wake);
        all.map(|watched| watched.0).collect()
    }

    /// The wires behind the ports. All other ports are read straight from their source.
    pub fn computed_ports(&self) -> Vec<NetId> {
        let sources = self.netlist.lanes.iter().map(|lane| self.source(lane.1));
        sources.filter(|&net| self.wire(net).is_some()).collect()
    }

    /// Roughly how many operations an expression takes.
    pub fn cost(&self, expr: &Expr) -> u32 {
        self.costs.get(&expr.identity()).copied().unwrap_or(1)
    }

    /// The wires to compute before any of `nets`.
    pub fn shared_by(&self, nets: Vec<NetId>) -> Vec<NetId> {
        self.shared_among(self.cone(nets))
    }

    fn shared_among(&self, cone: HashSet<NetId>) -> Vec<NetId> {
        let order = self.netlist.order.iter().copied();
        order
            .filter(|id| self.shared[*id] && cone.contains(id))
            .collect()
    }

    /// `pending`, and all that they depend on within one clock.
    fn cone(&self, mut pending: Vec<NetId>) -> HashSet<NetId> {
        let mut cone = HashSet::new();
        while let Some(net) = pending.pop() {
            if cone.insert(net) {
                pending.extend(reads(self.wire(net).as_slice()));
            }
        }
        cone
    }

    /// Finds the cost of every expression, and the wires that cost too much to copy.
    fn weigh(&mut self, units: &[Unit]) {
        let netlist = self.netlist;
        let roots: Vec<_> = units.iter().flat_map(|u| inputs(netlist, u)).collect();
        let wires: Vec<_> = (netlist.order.iter())
            .filter_map(|&id| self.wire(id))
            .collect();
        let mut uses = vec![0u32; netlist.nets.len()];
        for net in [reads(&roots), reads(&wires)].concat() {
            uses[net] += 1;
        }
        for (&id, value) in netlist.order.iter().zip(wires) {
            let cost = self.measure(value);
            self.shared[id] =
                uses[id] > 1 && cost > 2 && cost.saturating_mul(uses[id]) > COPY_BUDGET;
        }
        for root in roots {
            self.measure(root);
        }
    }

    fn measure(&mut self, expr: &Expr) -> u32 {
        if let Some(cost) = self.costs.get(&expr.identity()) {
            return *cost;
        }
        let cost = match expr.kind() {
            Kind::Const(..) => 0,
            Kind::Net(id) => match self.wire(*id) {
                Some(value) if !self.shared[*id] => self.measure(value),
                _ => 1,
            },
            _ => (expr.operands().into_iter()).fold(1, |sum: u32, operand| {
                sum.saturating_add(self.measure(operand))
            }),
        };
        self.costs.insert(expr.identity(), cost);
        cost
    }
}

fn units(netlist: &Netlist, live: &impl Fn(NetId) -> bool, check_assertions: bool) -> Vec<Unit> {
    let mut units: Vec<_> = (netlist.scopes.iter())
        .map(|scope| Unit {
            clocked: Stmt::only(&scope.clocked, live),
            on_host_clock: scope.on_host_clock,
            ..Unit::default()
        })
        .collect();
    for (index, memory) in netlist.memories.iter().enumerate() {
        if live(memory.data) {
            let mut unit = netlist.nets[memory.data].scope;
            units[unit].reads.push(index);
            if memory.shape.two_clocks {
                unit = units.len();
                units.push(Unit {
                    on_host_clock: true,
                    ..Unit::default()
                });
            }
            units[unit].writes.push(index);
        }
    }
    for (index, property) in netlist.properties.iter().enumerate() {
        if check_assertions {
            units[property.scope].properties.push(index);
        }
    }
    units.retain(|unit| {
        unit.clocked.len() + unit.reads.len() + unit.writes.len() + unit.properties.len() > 0
    });
    let on_host = units.iter().filter(|unit| unit.on_host_clock).count();
    let host_bits = on_host.min(UNIT_BITS / 3);
    let core_bits = UNIT_BITS - host_bits;
    // When bits run short, neighbours on one clock share one and run together.
    for (host_clock, first, bits, count) in [
        (false, 0, core_bits, units.len() - on_host),
        (true, core_bits, host_bits, on_host),
    ] {
        let own = units
            .iter_mut()
            .filter(|unit| unit.on_host_clock == host_clock);
        for (index, unit) in own.enumerate() {
            unit.bit = 2 << (first + index * bits / count.max(bits));
        }
    }
    units
}

/// Every expression that a unit evaluates.
fn inputs<'a>(netlist: &'a Netlist, unit: &'a Unit) -> Vec<&'a Expr> {
    let mut found = Vec::new();
    for property in unit.properties.iter().map(|&k| &netlist.properties[k]) {
        found.extend([&property.when, &property.holds]);
    }
    for &memory in &unit.reads {
        found.extend(&netlist.memories[memory].inputs()[..2]);
    }
    for &memory in &unit.writes {
        found.extend(&netlist.memories[memory].inputs()[2..]);
    }
    let mut pending: Vec<_> = unit.clocked.iter().collect();
    while let Some(stmt) = pending.pop() {
        let (Stmt::Assign(_, expr) | Stmt::If(expr, ..) | Stmt::Case(expr, ..)) = stmt;
        found.push(expr);
        pending.extend(stmt.branches().into_iter().flatten());
    }
    found
}

fn reads(exprs: &[&Expr]) -> Vec<NetId> {
    let mut nets = Vec::new();
    for expr in exprs {
        expr.reads(&mut |net, _| nets.push(net));
    }
    nets
}
