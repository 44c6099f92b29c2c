//! Prints one module.

mod clocked;
mod instances;

use super::Plan;
use super::expr::literal;
use super::names::Names;
use super::text::{self, Item, documented, line, range};
use crate::hdl::expr::Kind;
use crate::hdl::netlist::{Driver, Need, Net, NetId, ScopeId};
use crate::hdl::port::Direction;

/// A module's text on either side of its name.
#[derive(PartialEq)]
pub(super) struct Text {
    pub before: String,
    pub after: String,
}

/// The nets that cross a module's boundary, and their names inside it.
pub(super) type Ports = Vec<(NetId, String)>;

struct Writer<'a> {
    plan: &'a Plan<'a>,
    scope: ScopeId,
    names: Names<'a>,
    /// The nets that this module declares in its body.
    locals: Vec<NetId>,
    /// Outputs that a child drives under the port's own name.
    merged: Vec<(NetId, NetId)>,
    children: Vec<ScopeId>,
    module_of: &'a [String],
    ports_of: &'a [Ports],
}

pub(super) fn write(
    plan: &Plan,
    scope: ScopeId,
    module_of: &[String],
    ports_of: &[Ports],
) -> (Text, Ports) {
    let netlist = plan.netlist;
    let mut writer = Writer {
        plan,
        scope,
        names: Names::new(netlist),
        locals: Vec::new(),
        merged: Vec::new(),
        children: plan.children[scope].clone(),
        module_of,
        ports_of,
    };
    let ports = writer.name_nets();
    let header = writer.header(&ports);
    let hardware = writer.body(Need::Hardware);
    let unread = writer.names.unread();
    let mut after = format!("(\n{header});\n{hardware}");
    if !unread.is_empty() {
        after += "\n  // Bits that this design has no use for.\n";
        after += &line(
            &format!("wire unused = &{{1'b0, {}}};", unread.join(", ")),
            "  ",
        );
    }
    writer.names.proof = true;
    let proof = writer.body(Need::Proof);
    let only_for_proofs = plan.scopes[scope][0] == Need::Proof;
    if only_for_proofs {
        after += &proof;
    } else if !proof.is_empty() {
        after += &format!("\n`ifdef FORMAL{proof}`endif\n");
    }
    after += "\nendmodule\n";
    let comments = [&netlist.scopes[scope].doc, &netlist.scopes[scope].note];
    let comments = comments.into_iter().filter(|text| !text.is_empty());
    let comments: Vec<_> = comments.map(|text| text::comment(text, "")).collect();
    let mut before = comments.join("//\n");
    if only_for_proofs {
        before.insert_str(0, "`ifdef FORMAL\n");
        after += "`endif\n";
    }
    (Text { before, after }, ports)
}

fn port_item(code: String, net: &Net, proof: bool) -> Item<'_> {
    Item {
        doc: &net.doc,
        heading: &net.heading,
        ..Item::bare(code, proof)
    }
}

impl<'a> Writer<'a> {
    fn net(&self, id: NetId) -> &'a Net {
        &self.plan.netlist.nets[id]
    }

    fn is_read(&self, id: NetId) -> bool {
        self.plan.read[id]
    }

    /// A lane of a wide port is a wire inside the top module, if anything there reads it.
    fn is_lane(&self, id: NetId) -> bool {
        let (net, lanes) = (self.net(id), &self.plan.netlist.lanes);
        self.scope == 0 && (lanes.iter()).any(|(port, lane)| *lane == id && *port != net.name)
    }

    fn name_nets(&mut self) -> Ports {
        let netlist = self.plan.netlist;
        let own = self.plan.nets[self.scope].iter().copied();
        let (ports, inner): (Vec<_>, Vec<_>) =
            own.partition(|&id| self.plan.exposed[id] != Need::None && !self.is_lane(id));
        for &id in &ports {
            self.names.name_net(id, &netlist.nets[id].name);
        }
        for &id in ports
            .iter()
            .filter(|&&id| self.plan.exposed[id] == Need::Hardware)
        {
            // An output that only passes on a child's output needs no wire between them.
            if let (Some(Direction::Output), Driver::Logic(value)) =
                (self.net(id).port, &self.net(id).driver)
                && let Kind::Net(source) = *value.kind()
                && self.net(source).scope != self.scope
                && !self.names.has(source)
            {
                self.names.alias(source, id);
                self.merged.push((id, source));
            }
        }
        for id in inner {
            if !self.is_lane(id) || self.is_read(id) {
                self.names.name_net(id, &netlist.nets[id].name);
                self.locals.push(id);
            }
        }
        for &child in &self.children {
            for (id, port) in &self.ports_of[child] {
                if netlist.nets[*id].port == Some(Direction::Output) && !self.names.has(*id) {
                    let instance = &netlist.scopes[child].name;
                    let repeats = port
                        .strip_prefix(instance)
                        .is_some_and(|rest| rest.starts_with('_'));
                    if repeats && !self.names.is_taken(port) {
                        self.names.name_net(*id, port);
                    } else {
                        self.names.name_net(*id, &format!("{instance}_{port}"));
                    }
                    self.locals.push(*id);
                }
            }
        }
        ports
            .into_iter()
            .map(|id| (id, self.names.net(id)))
            .collect()
    }

    fn header(&mut self, ports: &Ports) -> String {
        let declare = |direction, width, name: &str| {
            let direction = if direction == Direction::Input {
                "input "
            } else {
                "output"
            };
            format!("{direction} wire {:<7} {name}", range(width))
        };
        let mut items = Vec::new();
        let [_, clk, rst] = self.plan.scopes[self.scope];
        for (name, need, doc) in [("clk", clk, ""), ("rst", rst, "Synchronous, active high.")] {
            if need != Need::None {
                let code = declare(Direction::Input, 1, name);
                items.push(Item {
                    doc,
                    ..Item::bare(code, need == Need::Proof)
                });
            }
            if need == Need::Hardware {
                self.names.declare(name, 1);
            }
        }
        let netlist = self.plan.netlist;
        if self.scope == 0 {
            for port in netlist.ports().iter().skip(netlist.clock_ports().len()) {
                let code = declare(port.direction, port.width, &port.name);
                let net = netlist.pin(&port.name).map(|pin| netlist.pin_net(pin));
                items.extend(net.map(|net| port_item(code, net, false)));
            }
        }
        for (id, name) in ports {
            let (net, proof) = (self.net(*id), self.plan.exposed[*id] == Need::Proof);
            let direction = net.port.unwrap_or(Direction::Output);
            if direction == Direction::Input && !proof {
                self.names.declare(name, net.width);
            }
            if self.scope != 0 {
                items.push(port_item(declare(direction, net.width, name), net, proof));
            }
            // Hardware that only a proof sees from outside is a plain wire without FORMAL.
            if proof && net.need == Need::Hardware {
                let inner = format!("{name}_value");
                self.names.name_net(*id, &inner);
                self.locals.push(*id);
            }
        }
        // A module that only proofs need is inside a FORMAL section already.
        if self.plan.scopes[self.scope][0] == Need::Proof {
            items.iter_mut().for_each(|item| item.proof = false);
        }
        text::list(&items, "    ")
    }

    /// Why this module has a name for a net: a child's output counts only as far as it is read.
    fn need(&self, id: NetId) -> Need {
        let net = self.net(id);
        if net.scope == self.scope {
            net.need
        } else {
            self.plan.exposed[id]
        }
    }

    /// Everything with the given need: declarations first, so that order is free after them.
    fn body(&mut self, need: Need) -> String {
        let (registers, wires) = self.declarations(need);
        let logic = vec![self.assignments(need)];
        let instances = self.instances(need);
        let mut memories = Vec::new();
        for memory in &self.plan.netlist.memories {
            let data = self.net(memory.data);
            if data.scope == self.scope && data.need == need {
                memories.push(self.names.memory(memory));
                self.names.read("clk", 1);
            }
        }
        let clocked = self.clocked(need);
        let properties = match need {
            Need::Proof => self.properties(),
            _ => Vec::new(),
        };
        let intermediates = std::mem::take(&mut self.names.intermediates);
        let signals = vec![
            self.names.take_constants(),
            registers,
            wires + &intermediates,
        ];
        text::sections(&[
            ("Signals", signals),
            ("Logic", logic),
            ("Blocks", instances),
            ("Memories", memories),
            ("Registers", clocked),
            ("Properties", properties),
        ])
    }

    fn declarations(&mut self, need: Need) -> (String, String) {
        let (mut registers, mut wires) = (String::new(), String::new());
        for id in self.locals.clone() {
            if self.need(id) != need {
                continue;
            }
            let (net, name) = (self.net(id), self.names.net(id));
            self.names.declare(&name, net.width);
            let shape = format!("{:<7} {name}", range(net.width));
            let own = net.scope == self.scope;
            let doc = if own && net.port.is_none() {
                net.doc.as_str()
            } else {
                ""
            };
            match &net.driver {
                Driver::Register(storage) if storage.arbitrary => {
                    registers += &documented(&format!("(* anyconst *) reg {shape};"), doc, "  ");
                }
                Driver::Register(storage) => {
                    let initial = storage
                        .initial
                        .map(|value| format!(" = {}", literal(value, net.width)));
                    let mark = if storage.synchronises {
                        "(* ASYNC_REG = \"TRUE\" *) "
                    } else {
                        ""
                    };
                    registers += &documented(
                        &format!("{mark}reg  {shape}{};", initial.unwrap_or_default()),
                        doc,
                        "  ",
                    );
                }
                Driver::Memory(_) => registers += &format!("  reg  {shape};\n"),
                _ => wires += &documented(&format!("wire {shape};"), doc, "  "),
            }
        }
        (registers, wires)
    }

    fn assignments(&mut self, need: Need) -> String {
        let netlist = self.plan.netlist;
        let mut out = String::new();
        for &id in &self.plan.nets[self.scope] {
            let net = self.net(id);
            let Driver::Logic(value) = &net.driver else {
                continue;
            };
            if net.port == Some(Direction::Input)
                || !self.names.has(id)
                || self.merged.iter().any(|merge| merge.0 == id)
            {
                continue;
            }
            if net.need == need {
                out += &self.names.assignment(
                    &format!("assign {}", self.names.net(id)),
                    Some(id),
                    value,
                );
            } else if need == Need::Proof && self.plan.exposed[id] == Need::Proof {
                let inner = self.names.net(id);
                out += &format!("  assign {} = {inner};\n", net.name);
            }
        }
        if self.scope == 0 && need == Need::Hardware {
            for port in netlist.ports() {
                let lanes = netlist
                    .pins(&port.name)
                    .into_iter()
                    .rev()
                    .map(|pin| netlist.lanes[pin.index()].1);
                let lanes: Vec<_> = lanes.filter(|&id| self.is_lane(id)).collect();
                let lanes: Vec<_> = lanes
                    .iter()
                    .map(|&id| match &netlist.nets[id].driver {
                        Driver::Logic(value) if !self.is_read(id) => self.names.expr(value),
                        _ => self.names.net(id),
                    })
                    .collect();
                if !lanes.is_empty() {
                    out += &line(
                        &format!("assign {} = {{{}}};", port.name, lanes.join(", ")),
                        "  ",
                    );
                }
            }
        }
        out
    }
}
