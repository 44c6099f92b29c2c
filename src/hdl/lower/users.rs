//! Who uses each net. A constant travels one net in each round of folding, so a round must cost
//! only as much as it changes.

use crate::hdl::expr::Expr;
use crate::hdl::netlist::{Driver, Need, NetId, Netlist, ScopeId, Stmt};

/// For each net, the wires and the scopes' clocked statements that read it.
pub(super) struct Users {
    wires: Vec<Vec<NetId>>,
    scopes: Vec<Vec<ScopeId>>,
}

/// The nets, and the scopes' clocked statements, that a change may affect.
#[derive(Clone)]
pub(super) struct Touched {
    pub wires: Vec<bool>,
    pub scopes: Vec<bool>,
}

impl Touched {
    pub fn all(netlist: &Netlist) -> Self {
        Self::filled(netlist, true)
    }

    fn filled(netlist: &Netlist, touched: bool) -> Self {
        Self {
            wires: vec![touched; netlist.nets.len()],
            scopes: vec![touched; netlist.scopes.len()],
        }
    }
}

impl Users {
    pub fn of(netlist: &Netlist) -> Self {
        let note = |users: &mut [Vec<usize>], value: &Expr, user: usize| {
            value.reads(&mut |id, _| {
                if users[id].last() != Some(&user) {
                    users[id].push(user);
                }
            });
        };
        let mut wires = vec![Vec::new(); netlist.nets.len()];
        let mut scopes = wires.clone();
        for (id, net) in netlist.nets.iter().enumerate() {
            if let (Driver::Logic(value), true) = (&net.driver, net.need != Need::None) {
                note(&mut wires, value, id);
            }
        }
        for (id, scope) in netlist.scopes.iter().enumerate() {
            Stmt::assignments(&scope.clocked, &mut Vec::new(), &mut |_, value, tests| {
                for value in tests.iter().chain([&value]) {
                    note(&mut scopes, value, id);
                }
            });
        }
        Self { wires, scopes }
    }

    /// The wire that reads `net`, if no other wire and no register does.
    pub fn only_wire(&self, net: NetId) -> Option<NetId> {
        match (self.wires[net].as_slice(), self.scopes[net].as_slice()) {
            ([wire], []) => Some(*wire),
            _ => None,
        }
    }

    /// The nets that have a replacement, and their users. `None` if there are none.
    pub fn touched_by(&self, netlist: &Netlist, replacements: &[Option<Expr>]) -> Option<Touched> {
        let mut all = None;
        for id in (0..replacements.len()).filter(|&id| replacements[id].is_some()) {
            let touched = all.get_or_insert_with(|| Touched::filled(netlist, false));
            let net = &netlist.nets[id];
            touched.wires[id] = true;
            touched.scopes[net.scope] |= matches!(net.driver, Driver::Register(_));
            for &wire in &self.wires[id] {
                touched.wires[wire] = true;
            }
            for &scope in &self.scopes[id] {
                touched.scopes[scope] = true;
            }
        }
        all
    }
}
