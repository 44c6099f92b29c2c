//! Walks the hierarchy, and makes a net for every signal.

mod primitives;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use rust_hdl_core::ast::VerilogBlock;
use rust_hdl_core::prelude::{Atom, AtomKind, Block, Probe, TypeKind, Verilog};

use super::Error;
use crate::hdl::expr::{Expr, Label, Title};
use crate::hdl::keywords::identifier_fault;
use crate::hdl::netlist::{Driver, Need, Net, NetId, Netlist, Scope, ScopeId};
use crate::hdl::port::Direction;
use crate::hdl::primitive::{Description, Primitive, literal_value};
use crate::hdl::signal::DOMAIN;

/// What a name means inside a block's statements.
#[derive(Clone)]
pub(super) enum Symbol {
    /// Something that can only be read, at the width that Rust gives it.
    Value(Expr),
    /// A local or an output of the block itself.
    Own(NetId),
    /// An input of a child.
    Sink(NetId),
    /// An input of a child that is 1 unless assigned.
    Optional(NetId),
    /// The `d` of a register.
    Next(NetId),
    OwnClock,
    ChildClock,
}

/// A block's statements, and the names that they may use.
#[derive(Default)]
pub(super) struct Body {
    pub statements: VerilogBlock,
    pub symbols: HashMap<String, Symbol>,
}

struct Field {
    name: String,
    kind: AtomKind,
    width: u32,
    value: Option<u32>,
    is_clock: bool,
    /// As `Type::Variant`.
    states: Vec<String>,
}

struct Tree {
    name: String,
    hdl: Verilog,
    fields: Vec<Field>,
    children: Vec<Tree>,
    prefix: Vec<String>,
}

/// The blocks being visited, outermost first, and the finished top.
#[derive(Default)]
struct Walker(Vec<Tree>, Option<Tree>);

impl Probe for Walker {
    fn visit_start_scope(&mut self, name: &str, node: &dyn Block) {
        let prefix = self.0.last().map(|parent| parent.prefix.concat());
        self.0.push(Tree {
            name: prefix.unwrap_or_default() + name,
            hdl: node.hdl(),
            fields: Vec::new(),
            children: Vec::new(),
            prefix: Vec::new(),
        });
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        if let Some(tree) = self.0.last_mut() {
            tree.prefix.push(format!("{name}$"));
        }
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let descriptor = atom.descriptor();
        if let Some(tree) = self.0.last_mut() {
            tree.fields.push(Field {
                name: tree.prefix.concat() + name,
                kind: atom.kind(),
                width: match descriptor.kind {
                    TypeKind::Signed(_) => u32::MAX,
                    _ => atom.bits().max(1) as u32,
                },
                value: (atom.kind() == AtomKind::Constant)
                    .then(|| literal_value(&atom.verilog()))
                    .flatten(),
                is_clock: descriptor.name == DOMAIN,
                states: match descriptor.kind {
                    TypeKind::Enum(states) => states,
                    _ => Vec::new(),
                },
            });
        }
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
        if let Some(tree) = self.0.last_mut() {
            tree.prefix.pop();
        }
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        let done = self.0.pop();
        match self.0.last_mut() {
            Some(parent) => parent.children.extend(done),
            None => self.1 = done,
        }
    }
}

pub(super) fn collect(name: &str, top: &dyn Block) -> Result<(Netlist, Vec<Body>), Error> {
    let mut walker = Walker::default();
    top.accept(name, &mut walker);
    let tree = walker
        .1
        .ok_or_else(|| Error::Unsupported(name.into(), "it is not a block".into()))?;
    let mut collector = Collector::default();
    collector.netlist.name = name.into();
    collector.block(tree, String::new(), None)?;
    if let Some((scope, name)) = &collector.clash {
        let name = name.replace('$', ".");
        return Err(collector.unsupported(*scope, &name, "two things have this name"));
    }
    Ok((collector.netlist, collector.bodies))
}

#[derive(Default)]
struct Collector {
    netlist: Netlist,
    bodies: Vec<Body>,
    titles: HashMap<(ScopeId, String), (String, String)>,
    /// The doc comments of the members of interfaces.
    members: HashMap<(ScopeId, String), String>,
    /// The `Const`s to print in hexadecimal.
    hex: HashSet<(ScopeId, String)>,
    /// The first name defined twice, which only an assembly can do.
    clash: Option<(ScopeId, String)>,
}

/// A field's name in Verilog: members of a `Vec` or an interface are joined by underscores.
fn flat(name: &str) -> String {
    name.replace('$', "_")
}

impl Description {
    /// The doc comment of a field, which a `Vec` gives to its first member only.
    fn of(&self, field: &str) -> String {
        let (head, rest) = field.split_once('$').unwrap_or((field, "0"));
        let later_member = rest.starts_with(|c: char| c.is_ascii_digit() && c != '0');
        let doc = self
            .fields
            .iter()
            .find(|(name, _)| name == head && !later_member);
        doc.map(|(_, doc)| doc.clone()).unwrap_or_default()
    }
}

impl Collector {
    fn unsupported(&self, scope: ScopeId, name: &str, why: &str) -> Error {
        Error::Unsupported(self.netlist.path(scope, name), why.into())
    }

    fn define(&mut self, scope: ScopeId, name: String, symbol: Symbol) {
        let states = matches!(&symbol, Symbol::Value(value) if value.value().is_some());
        if self.bodies[scope]
            .symbols
            .insert(name.clone(), symbol)
            .is_some()
            && !states
        {
            self.clash.get_or_insert((scope, name));
        }
    }

    /// Makes a net, and lets `scope` name the states that it can hold.
    fn net(
        &mut self,
        scope: ScopeId,
        name: &str,
        doc: String,
        field: &Field,
    ) -> Result<NetId, Error> {
        let title = self.titles.get(&(scope, name.into())).cloned();
        let (name, doc) = title.unwrap_or_else(|| (flat(name), doc));
        if let Some(fault) = identifier_fault(&name) {
            return Err(Error::Name(self.netlist.path(scope, &name), fault));
        }
        if field.width > 32 {
            return Err(self.unsupported(
                scope,
                &name,
                "signals are unsigned, and at most 32 bits wide",
            ));
        }
        self.define_states(scope, field);
        let variant = |state: &String| state.rsplit("::").next().unwrap_or(state).to_string();
        self.netlist.nets.push(Net {
            scope,
            name,
            doc,
            heading: String::new(),
            width: field.width,
            port: None,
            states: field.states.iter().map(variant).collect(),
            driver: Driver::Outside,
            need: Need::Hardware,
        });
        Ok(self.netlist.nets.len() - 1)
    }

    /// What a `Const` is called in Verilog. A member of a `Vec` has a name only by a title.
    fn label(&self, scope: ScopeId, field: &str, doc: String) -> Label {
        let key = (scope, field.to_string());
        let own = || (!field.contains('$')).then(|| (field.to_string(), doc));
        Label(
            self.titles
                .get(&key)
                .cloned()
                .or_else(own)
                .map(|(name, doc)| {
                    let hex = self.hex.contains(&key);
                    Arc::new(Title { name, doc, hex })
                }),
        )
    }

    /// Keeps what `child` says about the names and comments of `scope`'s fields.
    fn note_names(&mut self, scope: ScopeId, child: &str, primitive: &Primitive) {
        match primitive {
            Primitive::Titles(titles) => {
                let entries = titles.iter().cloned();
                (self.titles).extend(entries.map(|(path, name, doc)| ((scope, path), (name, doc))));
            }
            Primitive::Members(members) => {
                let interface = child.rsplit_once('$').map_or("", |(head, _)| head);
                for (member, doc) in members {
                    let path = format!("{interface}${member}");
                    self.members.insert((scope, path), doc.clone());
                }
            }
            Primitive::Hex => {
                self.hex.insert((scope, child.into()));
            }
            _ => {}
        }
    }

    fn define_states(&mut self, scope: ScopeId, field: &Field) {
        for (value, state) in field.states.iter().enumerate() {
            let value = Expr::constant(value as u32, field.width);
            self.define(scope, state.replace("::", "$"), Symbol::Value(value));
        }
    }

    fn block(&mut self, tree: Tree, role: String, parent: Option<ScopeId>) -> Result<(), Error> {
        let scope = self.netlist.scopes.len();
        let children: Vec<_> = tree
            .children
            .into_iter()
            .map(|child| (Primitive::from_hdl(&child.hdl), child))
            .collect();
        let about = children.iter().find_map(|(primitive, _)| match primitive {
            Some(Primitive::About(about)) => Some(about.clone()),
            _ => None,
        });
        let about = about.unwrap_or_default();
        self.netlist.scopes.push(Scope {
            name: flat(&tree.name),
            block: if about.name.is_empty() {
                flat(&tree.name)
            } else {
                about.name.clone()
            },
            doc: about.doc.clone(),
            note: about.note.clone(),
            role,
            parent,
            clocked: Vec::new(),
        });
        self.bodies.push(Body::default());
        for (primitive, child) in &children {
            if let Some(primitive) = primitive {
                self.note_names(scope, &child.name, primitive);
            }
        }
        match tree.hdl {
            Verilog::Combinatorial(statements) => self.bodies[scope].statements = statements,
            Verilog::Empty => {}
            _ => {
                let why = "hand-written Verilog cannot be lowered: use rowscan's Reg, Ram and Rom";
                return Err(self.unsupported(parent.unwrap_or(0), &tree.name, why));
            }
        }
        for field in &tree.fields {
            self.field(scope, &tree.name, field, about.of(&field.name))?;
        }
        for (primitive, child) in children {
            match primitive {
                None => {
                    let role = about.of(&child.name);
                    self.block(child, role, Some(scope))?;
                }
                Some(primitive) => {
                    self.primitive(scope, primitive, &child, about.of(&child.name))?
                }
            }
        }
        Ok(())
    }

    fn field(
        &mut self,
        scope: ScopeId,
        instance: &str,
        field: &Field,
        doc: String,
    ) -> Result<(), Error> {
        let name = field.name.clone();
        let (inside, outside) = if field.is_clock {
            (Symbol::OwnClock, Some(Symbol::ChildClock))
        } else if let Some(value) = field.value {
            self.define_states(scope, field);
            let label = self.label(scope, &name, doc);
            (
                Symbol::Value(Expr::labelled(value, field.width.min(32), label)),
                None,
            )
        } else {
            let id = self.net(scope, &name, doc, field)?;
            let value = Symbol::Value(Expr::net(id, field.width));
            let (port, inside, outside) = match field.kind {
                AtomKind::InputParameter => (Some(Direction::Input), value, Some(Symbol::Sink(id))),
                AtomKind::OutputParameter => {
                    (Some(Direction::Output), Symbol::Own(id), Some(value))
                }
                AtomKind::LocalSignal => (None, Symbol::Own(id), None),
                _ => {
                    return Err(self.unsupported(
                        scope,
                        &name,
                        "use an input, an output and an enable",
                    ));
                }
            };
            let net = &mut self.netlist.nets[id];
            net.port = port;
            if let Some(own) = self.members.remove(&(scope, name.clone())) {
                net.heading = std::mem::replace(&mut net.doc, own);
            }
            if scope == 0 && port.is_some() {
                let wide = name.rsplit_once('$').filter(|(_, index)| {
                    port == Some(Direction::Output) && index.parse::<usize>().is_ok()
                });
                self.netlist
                    .lanes
                    .push((flat(wide.map_or(&name, |(port, _)| port)), id));
            }
            (inside, outside)
        };
        if let Some((parent, symbol)) = self.netlist.scopes[scope].parent.zip(outside) {
            self.define_states(parent, field);
            self.define(parent, format!("{instance}${name}"), symbol);
        }
        self.define(scope, name, inside);
        Ok(())
    }
}
