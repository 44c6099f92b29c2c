//! Keeps the instances of a leaf block alike, so that one module with parameters can serve them.
//!
//! Left alone, each instance would be cut down to its own constants and connections. Here the
//! constants that differ become parameters, and a port that any instance needs is kept in all.

use std::collections::{BTreeMap, BTreeSet};

use super::shrink;
use super::symbol::{Body, Symbol};
use crate::hdl::expr::Expr;
use crate::hdl::netlist::{Driver, Need, Net, NetId, Netlist, ScopeId};
use crate::hdl::port::Direction;

/// The scopes that hold no block and no memory, by their block, where it has several.
fn families(netlist: &Netlist) -> Vec<Vec<ScopeId>> {
    let parents = netlist.scopes.iter().filter_map(|scope| scope.parent);
    let holders = netlist.memories.iter().map(|m| netlist.nets[m.data].scope);
    let others: BTreeSet<_> = parents.chain(holders).collect();
    let mut families = BTreeMap::<_, Vec<_>>::new();
    for (id, scope) in netlist.scopes.iter().enumerate().skip(1) {
        if !others.contains(&id) {
            families.entry(&scope.block).or_default().push(id);
        }
    }
    families.into_values().filter(|f| f.len() > 1).collect()
}

/// Gives a net to each named number that differs within a family. It is as wide as the block's
/// widest register, which is what such a number usually meets, unless one of its values needs more.
pub(super) fn make_parameters(netlist: &mut Netlist, bodies: &mut [Body]) {
    for family in families(netlist) {
        let number = |scope: ScopeId, name: &str| match bodies[scope].symbols.get(name) {
            Some(Symbol::Value(value)) if value.is_labelled() && value.width() > 1 => {
                Some(value.clone())
            }
            _ => None,
        };
        let mut differing = BTreeMap::new();
        for name in bodies[family[0]].symbols.keys() {
            let values: Option<Vec<_>> = family.iter().map(|&s| number(s, name)).collect();
            if let Some(values) = values.filter(|all| all.iter().any(|value| *value != all[0])) {
                differing.insert(name.clone(), values);
            }
        }
        let widest = |&scope: &ScopeId| {
            let own = netlist.nets.iter().filter(|net| net.scope == scope);
            let registers = own.filter(|net| matches!(net.driver, Driver::Register(_)));
            registers.map(|net| net.width).max().unwrap_or(1)
        };
        let widest: Vec<_> = family.iter().map(widest).collect();
        let is_too_large = |values: &[Expr]| {
            (values.iter().zip(&widest)).any(|(value, width)| value.significant() > *width)
        };
        for (k, &scope) in family.iter().enumerate() {
            for (name, values) in &differing {
                let value = &values[k];
                let width = match is_too_large(values) {
                    true => values
                        .iter()
                        .map(Expr::significant)
                        .fold(widest[k], u32::max),
                    false => widest[k],
                };
                let width = width.min(value.width());
                let id = netlist.add(Net {
                    parameter: true,
                    ..Net::new(scope, name, width, Driver::Logic(value.resize(width)))
                });
                let value = Expr::net(id, width).resize(value.width());
                (bodies[scope].symbols).insert(name.clone(), Symbol::Value(value));
            }
        }
    }
}

/// Puts back the logic of each family's live instances from `whole`, as it was before `netlist`
/// was settled, and keeps the ports and parameters in which they differ. Returns whether it did.
pub(super) fn restore(netlist: &mut Netlist, whole: &Netlist) -> bool {
    let mut nets = vec![Vec::new(); netlist.scopes.len()];
    for (id, net) in netlist.nets.iter().enumerate() {
        nets[net.scope].push(id);
    }
    let need = |scope: &ScopeId| nets[*scope].iter().map(|&id| netlist.nets[id].need).max();
    let mut kept = BTreeMap::new();
    let mut scopes = Vec::new();
    for family in families(netlist) {
        for wanted in [Need::Hardware, Need::Proof] {
            let mut live = family.clone();
            live.retain(|scope| need(scope) == Some(wanted));
            if live.len() > 1 {
                let instances: Vec<_> = live.iter().map(|&scope| &nets[scope][..]).collect();
                kept.extend(to_keep(netlist, &instances));
                scopes.extend(live);
            }
        }
    }
    let mut widths = vec![None; netlist.nets.len()];
    for &scope in &scopes {
        for &id in &nets[scope] {
            let mut net = whole.nets[id].clone();
            if net.port == Some(Direction::Input) {
                net.driver = Driver::Logic(connection(&netlist.nets[id]).resize(net.width));
            }
            let (need, width) = kept.get(&id).copied().unwrap_or((Need::None, 32));
            net.kept = need;
            widths[id] = Some(Expr::net(id, width.min(net.width)));
            netlist.nets[id] = net;
        }
        (netlist.scopes[scope].clocked).clone_from(&whole.scopes[scope].clocked);
        for property in netlist.properties.iter_mut().filter(|p| p.scope == scope) {
            let mut all = whole.properties.iter();
            if let Some(same) = all.find(|p| p.scope == scope && p.name == property.name) {
                property.clone_from(same);
            }
        }
    }
    shrink::replace(netlist, &widths);
    !scopes.is_empty()
}

/// What drives a settled input or parameter. One that nothing reads is as well zero.
fn connection(net: &Net) -> Expr {
    match &net.driver {
        Driver::Logic(value) if net.need != Need::None || value.value().is_some() => value.clone(),
        _ => Expr::constant(0, net.width),
    }
}

/// The nets to keep in the `instances` of one block, each with its need and its greatest width.
fn to_keep(netlist: &Netlist, instances: &[&[NetId]]) -> Vec<(NetId, (Need, u32))> {
    let mut by_name = BTreeMap::<&str, Vec<Vec<NetId>>>::new();
    for (k, nets) in instances.iter().enumerate() {
        for &id in *nets {
            let net = &netlist.nets[id];
            if net.port.is_some() || net.parameter {
                let name = net.row.as_deref().unwrap_or(&net.name);
                let all = by_name.entry(name);
                all.or_insert_with(|| vec![Vec::new(); instances.len()])[k].push(id);
            }
        }
    }
    let mut kept = Vec::new();
    for rows in by_name.into_values() {
        let all = || rows.iter().flatten().map(|&id| &netlist.nets[id]);
        let need = all().map(|net| net.need).max().unwrap_or(Need::None);
        if all().any(|net| net.port == Some(Direction::Output)) {
            kept.extend(rows.iter().flatten().map(|&id| (id, (need, 32))));
            continue;
        }
        let fixed = |row: &Vec<NetId>| -> Vec<_> {
            let values = row.iter().map(|&id| connection(&netlist.nets[id]).value());
            values.collect()
        };
        if need == Need::None && rows.iter().all(|row| fixed(row) == fixed(&rows[0])) {
            continue;
        }
        let used = |net: &Net| connection(net).significant();
        let widest = all().map(used).max().unwrap_or(1);
        for row in &rows {
            let own = row.iter().map(|&id| used(&netlist.nets[id])).max();
            for &id in row {
                let width = match &netlist.nets[id] {
                    net if net.parameter => 32,
                    net => (net.declared).map_or(widest, |width| width.max(own.unwrap_or(1))),
                };
                kept.push((id, (Need::Hardware, width)));
            }
        }
    }
    kept
}
