//! The block diagram, from the netlist's own hierarchy and wires.

use std::collections::BTreeMap;

use layout::backends::svg::SVGWriter;
use layout::core::base::Orientation;
use layout::core::color::Color;
use layout::core::style::StyleAttr;
use layout::std_shapes::render::get_shape_size;
use layout::std_shapes::shapes::{Arrow, Element, LineEndKind, ShapeKind};
use layout::topo::layout::VisualGraph;

use crate::export::signal::is_panel_port;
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
fn node(netlist: &Netlist, id: NetId) -> Option<Node> {
    let net = &netlist.nets[id];
    net.port?;
    match (net.scope, netlist.scopes[net.scope].parent) {
        (0, _) if is_panel_port(&net.name) => Some(Node::Panel),
        (0, _) => Some(Node::Host),
        (scope, Some(0)) => Some(Node::Block(scope)),
        _ => None,
    }
}

/// The number of wires from each box to each other.
fn wires(netlist: &Netlist) -> BTreeMap<(Node, Node), u32> {
    let mut wires = BTreeMap::new();
    for (id, net) in netlist.nets.iter().enumerate() {
        let receives = net.port
            == Some(if net.scope == 0 {
                Direction::Output
            } else {
                Direction::Input
            });
        if let (Some(to), Driver::Logic(value), true) = (
            node(netlist, id),
            &net.driver,
            receives && net.need == Need::Hardware,
        ) {
            value.reads(&mut |source, _| {
                if let Some(from) = node(netlist, source).filter(|from| *from != to) {
                    *wires.entry((from, to)).or_default() += net.width;
                }
            });
        }
    }
    wires
}

/// The diagram, as SVG.
pub fn diagram(netlist: &Netlist) -> String {
    let wires = wires(netlist);
    let mut nodes: Vec<_> = wires.keys().flat_map(|&(from, to)| [from, to]).collect();
    nodes.sort();
    nodes.dedup();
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
    let handles: BTreeMap<_, _> = nodes.into_iter().map(|node| (node, add(node))).collect();
    for (&(upper, lower), &down) in &wires {
        let up = wires.get(&(lower, upper)).copied().unwrap_or(0);
        if up > 0 && lower < upper {
            continue;
        }
        // Blocks were added from the host to the panel, and are laid out in that order.
        let (upper, lower, down, up) = if upper < lower {
            (upper, lower, down, up)
        } else {
            (lower, upper, up, down)
        };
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
    svg.finalize().replace("Times, serif", "sans-serif")
}
