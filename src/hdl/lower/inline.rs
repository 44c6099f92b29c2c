//! Removes wires that would tell a reader nothing.

use super::shrink::replace;
use super::users::Users;
use crate::hdl::expr::{Expr, Kind, Op};
use crate::hdl::netlist::{Driver, Need, Net, NetId, Netlist};
use crate::hdl::port::Direction;

/// The most operators that a member of a row may grow to, in place of reading another member.
const LONGEST_MEMBER: usize = 24;

/// The wires into properties, and into memories where they are short, have names that nobody
/// chose. This puts their values in their place.
pub(super) fn primitive_inputs(netlist: &mut Netlist) {
    let nets = &netlist.nets;
    let inlined = |input: &Expr| {
        let value = input.substitute(&|id| match &nets[id].driver {
            Driver::Logic(value) if nets[id].port.is_none() => Some(value.clone()),
            _ => None,
        });
        value.unwrap_or_else(|| input.clone())
    };
    for property in &mut netlist.properties {
        property.when = inlined(&property.when);
        property.holds = inlined(&property.holds);
    }
    for memory in &mut netlist.memories {
        for input in memory.inputs_mut() {
            let value = inlined(input);
            if value.is_wiring() && value.operands().len() <= 3 {
                *input = value;
            }
        }
    }
}

/// Replaces each wire that only renames a signal or a row, and each member of a row that only picks bits.
pub(super) fn aliases(netlist: &mut Netlist) {
    let mut aliases: Vec<Option<Expr>> = vec![None; netlist.nets.len()];
    for &id in &netlist.order {
        let net = &netlist.nets[id];
        let Driver::Logic(value) = &net.driver else {
            continue;
        };
        let is_member =
            |part: &Expr| matches!(*part.kind(), Kind::Net(id) if netlist.nets[id].row.is_some());
        let is_alias = match value.kind() {
            Kind::Net(_) => true,
            Kind::Concat(parts) if parts.iter().all(is_member) => true,
            _ => net.row.is_some() && value.is_wiring(),
        };
        if is_alias && net.port.is_none() {
            let source = value.substitute(&|id| aliases[id].clone());
            aliases[id] = Some(source.unwrap_or_else(|| value.clone()));
        }
    }
    replace(netlist, &aliases);
    for (net, alias) in netlist.nets.iter_mut().zip(aliases) {
        if alias.is_some() {
            net.need = Need::None;
        }
    }
}

/// Where an output only repeats an input, has the block itself read the input.
pub(super) fn repeated_inputs(netlist: &mut Netlist) {
    let nets = &netlist.nets;
    let input = |net: &Net| match &net.driver {
        Driver::Logic(value)
            if let Kind::Net(source) = *value.kind()
                && (net.port, nets[source].port)
                    == (Some(Direction::Output), Some(Direction::Input)) =>
        {
            Some((net.scope, value.clone()))
        }
        _ => None,
    };
    let inputs: Vec<_> = nets.iter().map(input).collect();
    netlist.rewrite(&|scope, value| {
        let own = |id: NetId| inputs[id].clone().filter(|input| input.0 == scope);
        value.substitute(&|id| Some(own(id)?.1))
    });
}

/// A loop gathers bits, or ORs terms, through wires of which only the next reads each. This leaves
/// the last, as one expression.
pub(super) fn chains(netlist: &mut Netlist) {
    let users = Users::of(netlist);
    let follows = |net: &Net, next: &Net| {
        let stem = |net: &Net| net.name.trim_end_matches("_so_far").to_string();
        let same_row = net.row.is_some() && net.row == next.row;
        net.port.is_none() && net.scope == next.scope && (same_row || stem(net) == stem(next))
    };
    let gathers = |value: &Expr| matches!(value.kind(), Kind::Concat(_) | Kind::Binary(Op::Or, ..));
    for id in netlist.order.clone() {
        let (net, nets) = (&netlist.nets[id], &netlist.nets);
        if let Some(next) = users.only_wire(id)
            && let (Driver::Logic(value), Driver::Logic(reader)) = (&net.driver, &nets[next].driver)
            && gathers(value)
            && gathers(reader)
            && follows(net, &nets[next])
            && reads_each_bit_once(reader, id)
            && let Some(joined) = reader.substitute(&|read| (read == id).then(|| value.clone()))
        {
            netlist.nets[next].driver = Driver::Logic(joined);
        }
    }
}

/// A row is printed as one vector, which linters take for a loop if one member reads another.
pub(super) fn within_rows(netlist: &mut Netlist) {
    for id in netlist.order.clone() {
        let (net, nets) = (&netlist.nets[id], &netlist.nets);
        let sibling = |other: NetId| match &nets[other].driver {
            Driver::Logic(value)
                if (nets[other].scope, &nets[other].row) == (net.scope, &net.row) =>
            {
                Some(value.clone())
            }
            _ => None,
        };
        if let (Some(_), Driver::Logic(value)) = (&net.row, &net.driver)
            && let Some(value) = value.substitute(&sibling)
            && value.size() <= LONGEST_MEMBER
        {
            netlist.nets[id].driver = Driver::Logic(value);
        }
    }
}

fn reads_each_bit_once(reader: &Expr, net: NetId) -> bool {
    let (mut seen, mut twice) = (0, 0);
    reader.reads(&mut |id, mask| {
        if id == net {
            twice |= seen & mask;
            seen |= mask;
        }
    });
    twice == 0
}
