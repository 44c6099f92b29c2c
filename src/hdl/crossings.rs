//! Finds every path from one clock to the other.

use std::collections::BTreeSet;

use super::expr::{Expr, Kind};
use super::netlist::{Driver, Need, Net, NetId, Netlist, Stmt};
use super::port::Direction;

/// A register or a memory that takes a value from the other clock.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Crossing {
    /// The path of the register, or of the memory, that the value comes from.
    pub from: String,
    /// Whether that is on `host_clk`.
    pub from_host: bool,
    /// Whether only the first stage of a synchroniser reads it, with no logic between. Otherwise a
    /// handshake must hold it steady while it is read.
    pub is_synchronised: bool,
}

impl Netlist {
    /// All that the hardware carries between its clocks. The top level's inputs are on neither.
    #[doc(hidden)]
    pub fn crossings(&self) -> Vec<Crossing> {
        let mut found = BTreeSet::new();
        let mut note = |value: &Expr, to_host: bool, synchronises: bool| {
            let (sources, is_wiring) = self.sources(value);
            for id in sources
                .into_iter()
                .filter(|&id| self.is_on_host_clock(id) != to_host)
            {
                let net = self.leaves_as(id);
                found.insert(Crossing {
                    from: self.path(net.scope, net.row.as_ref().unwrap_or(&net.name)),
                    from_host: !to_host,
                    is_synchronised: synchronises && is_wiring,
                });
            }
        };
        for scope in &self.scopes {
            Stmt::assignments(&scope.clocked, &mut Vec::new(), &mut |id, value, tests| {
                let net = &self.nets[id];
                if let (Driver::Register(storage), Need::Hardware) = (&net.driver, net.need) {
                    note(
                        value,
                        scope.on_host_clock,
                        storage.synchronises && tests.is_empty(),
                    );
                    tests
                        .iter()
                        .for_each(|test| note(test, scope.on_host_clock, false));
                }
            });
        }
        let memories = self.memories.iter();
        let memories = memories.filter(|memory| self.nets[memory.data].need == Need::Hardware);
        for memory in memories.clone() {
            let own = self.is_on_host_clock(memory.data);
            // The first two are the read port's.
            for (k, input) in memory.inputs().into_iter().enumerate() {
                note(input, own || (k >= 2 && memory.shape.two_clocks), false);
            }
        }
        found.extend(
            memories
                .filter(|memory| memory.shape.two_clocks)
                .map(|memory| Crossing {
                    from: self.path(self.nets[memory.data].scope, &memory.name),
                    from_host: true,
                    is_synchronised: false,
                }),
        );
        found.into_iter().collect()
    }

    /// The output that repeats a register, and so gives it its name in Verilog, or else the register.
    fn leaves_as(&self, register: NetId) -> &Net {
        let own = &self.nets[register];
        let repeats = |net: &&Net| {
            let is_it = |value: &Expr| *value.kind() == Kind::Net(register);
            (net.scope, net.port) == (own.scope, Some(Direction::Output))
                && matches!(&net.driver, Driver::Logic(value) if is_it(value))
        };
        self.nets.iter().find(repeats).unwrap_or(own)
    }

    /// The registers and memory outputs behind `value`, and whether no logic lies between.
    fn sources(&self, value: &Expr) -> (BTreeSet<NetId>, bool) {
        let (mut seen, mut stored) = (BTreeSet::new(), BTreeSet::new());
        let (mut pending, mut is_wiring) = (vec![value], true);
        while let Some(value) = pending.pop() {
            is_wiring &= value.is_wiring();
            value.reads(&mut |id, _| match &self.nets[id].driver {
                Driver::Logic(inner) => pending.extend(seen.insert(id).then_some(inner)),
                Driver::Register(_) | Driver::Memory(_) => _ = stored.insert(id),
                Driver::Outside => {}
            });
        }
        (stored, is_wiring)
    }
}
