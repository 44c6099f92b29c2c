//! The block diagram, from the netlist's own hierarchy and wires.

use std::collections::BTreeMap;

use layout::backends::svg::SVGWriter;
use layout::core::base::Orientation;
use layout::core::color::Color;
use layout::core::style::StyleAttr;
use layout::std_shapes::render::get_shape_size;
use layout::std_shapes::shapes::{Arrow, Element, LineEndKind, ShapeKind};
use layout::topo::layout::VisualGraph;

use crate::controller::{Controller, CorePort, Side};
use crate::hdl::netlist::{Driver, Need, NetId, ScopeId};
use crate::hdl::{Direction, Netlist};

const FONT_SIZE: usize = 14;

/// A box of the diagram.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Node {
    Host,
    Block(ScopeId),
    Panel,
}

/// Every instance that leaves hardware, parents first.
pub fn instances(netlist: &Netlist) -> Vec<ScopeId> {
    let is_built = |&id: &ScopeId| {
        netlist
            .nets
            .iter()
            .any(|net| net.scope == id && net.need == Need::Hardware)
    };
    (1..netlist.scopes.len()).filter(is_built).collect()
}

/// The box that a net is a port of.
fn node(controller: &Controller, id: NetId) -> Option<Node> {
    let netlist = controller.netlist();
    let is_panels = |port: &CorePort| {
        let carries = |&pin: &_| netlist.pin_net(pin).name == netlist.nets[id].name;
        port.role.side == Side::Panel && netlist.pins(&port.name).iter().any(carries)
    };
    let net = &netlist.nets[id];
    net.port?;
    match (net.scope, netlist.scopes[net.scope].parent) {
        (0, _) if controller.core_ports().iter().any(is_panels) => Some(Node::Panel),
        (0, _) => Some(Node::Host),
        (scope, Some(0)) => Some(Node::Block(scope)),
        _ => None,
    }
}

/// The number of wires from each box to each other.
fn wires(controller: &Controller) -> BTreeMap<(Node, Node), u32> {
    let netlist = controller.netlist();
    let mut wires = BTreeMap::new();
    for (id, net) in netlist.nets.iter().enumerate() {
        let receives = net.port
            == Some(if net.scope == 0 {
                Direction::Output
            } else {
                Direction::Input
            });
        if let (Some(to), Driver::Logic(value), true) = (
            node(controller, id),
            &net.driver,
            receives && net.need == Need::Hardware,
        ) {
            value.reads(&mut |source, _| {
                if let Some(from) = node(controller, source).filter(|from| *from != to) {
                    *wires.entry((from, to)).or_default() += net.width;
                }
            });
        }
    }
    wires
}

/// The boxes in the order that data reaches them: the host's first, and the panel's last.
fn in_flow_order(netlist: &Netlist, wires: &BTreeMap<(Node, Node), u32>) -> Vec<Node> {
    let mut nodes = vec![Node::Host];
    // Registers reach most blocks at once, and would hide the pipeline's order.
    let leads_on =
        |node: Node| !matches!(node, Node::Block(id) if netlist.scopes[id].block == "RegisterFile");
    for k in 0.. {
        let Some(&from) = nodes.get(k) else { break };
        for (&(_, to), _) in wires
            .iter()
            .filter(|&(pair, &count)| pair.0 == from && leads_on(from) && (count > 2 || k == 0))
        {
            if !nodes.contains(&to) {
                nodes.push(to);
            }
        }
    }
    for node in wires.keys().flat_map(|&(from, to)| [from, to]) {
        if !nodes.contains(&node) {
            nodes.push(node);
        }
    }
    nodes.sort_by_key(|node| *node == Node::Panel);
    nodes
}

/// The diagram, as SVG.
pub fn diagram(controller: &Controller) -> String {
    let (netlist, wires) = (controller.netlist(), wires(controller));
    let nodes = in_flow_order(netlist, &wires);
    let mut graph = VisualGraph::new(Orientation::TopToBottom);
    let mut add = |node: Node| {
        let (label, fill) = match node {
            Node::Host => ("host ports".into(), 0xfdf0d5ff),
            Node::Panel => ("panel ports".into(), 0xfdf0d5ff),
            Node::Block(id) => (netlist.scopes[id].block.clone(), 0xe3eefaff),
        };
        let shape = ShapeKind::new_box(&label);
        let mut size = get_shape_size(Orientation::TopToBottom, &shape, FONT_SIZE, false);
        // The layout allows a square for each letter.
        (size.x, size.y) = (size.x * 0.55 + 20.0, 34.0);
        let style = StyleAttr::new(
            Color::new(0x1c232bff),
            1,
            Some(Color::new(fill)),
            6,
            FONT_SIZE,
        );
        graph.add_node(Element::create(
            shape,
            style,
            Orientation::LeftToRight,
            size,
        ))
    };
    let handles: BTreeMap<_, _> = nodes.iter().map(|&node| (node, add(node))).collect();
    let pairs = (0..nodes.len()).flat_map(|k| (0..k).map(move |above| (above, k)));
    for (upper, lower) in pairs.map(|(above, below)| (nodes[above], nodes[below])) {
        let [down, up] =
            [(upper, lower), (lower, upper)].map(|pair| wires.get(&pair).copied().unwrap_or(0));
        if down + up == 0 {
            continue;
        }
        let mut arrow = Arrow::simple("");
        let head = |wires: u32| {
            if wires > 0 {
                LineEndKind::Arrow
            } else {
                LineEndKind::None
            }
        };
        (arrow.start, arrow.end) = (head(up), head(down));
        arrow.look.line_width = 1;
        arrow.look.line_color = Color::new(if up + down > 7 {
            0x1c232bff
        } else {
            0x9aa4afff
        });
        graph.add_edge(arrow, handles[&upper], handles[&lower]);
    }
    let mut svg = SVGWriter::new();
    graph.do_it(false, false, false, &mut svg);
    let svg = svg.finalize().replace("Times, serif", "sans-serif");
    svg.replacen("<svg ", "<svg style=\"background:#fff\" ", 1)
}
