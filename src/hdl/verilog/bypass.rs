//! Takes a signal that only passes through a block round it instead.

use crate::hdl::expr::{Expr, Kind};
use crate::hdl::netlist::{Driver, Need, NetId, Netlist};
use crate::hdl::port::Direction;

use super::plan::Plan;

/// `netlist`, without the outputs that only repeat an input of their block.
pub(super) fn bypassed(netlist: &Netlist) -> Netlist {
    let read_inside = Plan::new(netlist).read_inside;
    let mut kept = read_inside;
    loop {
        let (result, passes) = attempt(netlist, &kept);
        // A port that only proofs read would be a greater nuisance than the alias.
        let for_proofs = |input: NetId| {
            result.nets[input].need == Need::Proof && netlist.nets[input].need == Need::Hardware
        };
        let mut undone = passes
            .into_iter()
            .filter(|pass| for_proofs(pass.0))
            .peekable();
        if undone.peek().is_none() {
            return result;
        }
        undone.for_each(|(_, output)| kept[output] = true);
    }
}

/// Also returns each input and output that was bypassed.
fn attempt(netlist: &Netlist, kept: &[bool]) -> (Netlist, Vec<(NetId, NetId)>) {
    let mut sources: Vec<Option<Expr>> = vec![None; netlist.nets.len()];
    let mut passes = Vec::new();
    for &id in &netlist.order {
        let value = |id: NetId| match &netlist.nets[id].driver {
            Driver::Logic(value) if netlist.nets[id].kept == Need::None => {
                Some((value.substitute(&|id| sources[id].clone())).unwrap_or_else(|| value.clone()))
            }
            _ => None,
        };
        let net = &netlist.nets[id];
        if net.scope != 0
            && net.port == Some(Direction::Output)
            && !kept[id]
            && let Some(&Kind::Net(input)) = value(id).as_ref().map(Expr::kind)
            && netlist.nets[input].scope == net.scope
            && netlist.nets[input].port == Some(Direction::Input)
            && let Some(source) = value(input).filter(Expr::is_wiring)
        {
            sources[id] = Some(source);
            passes.push((input, id));
        }
    }
    let mut result = netlist.clone();
    result.rewire(&sources);
    (result, passes)
}
