//! Walks the hierarchy, and makes a net for every signal.

mod inlined;
mod signals;
mod stock;
mod walk;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use rust_hdl_core::prelude::{AtomKind, Block, Verilog};

use self::walk::{ClockKind, Field, Tree};
use super::error::Error;
use super::symbol::{Body, Symbol};
use crate::hdl::expr::{Expr, Label, Title};
use crate::hdl::keywords::identifier_fault;
use crate::hdl::netlist::{Driver, Net, NetId, Netlist, Scope, ScopeId};
use crate::hdl::primitive::{Description, PortWidths, Primitive};

pub(super) fn collect(name: &str, top: &dyn Block) -> Result<(Netlist, Vec<Body>), Error> {
    let tree = Tree::of(name, top)
        .ok_or_else(|| Error::Unsupported(name.into(), "it is not a block".into()))?;
    let mut collector = Collector::default();
    collector.netlist.name = name.into();
    collector.netlist.clock_only = has_stock_clock(&tree)?;
    collector.block(wrapped_if_primitive(tree), String::new(), None)?;
    if let Some((scope, name)) = &collector.clash {
        let name = name.replace('$', ".");
        return Err(collector.unsupported(*scope, &name, "two things have this name"));
    }
    Ok((collector.netlist, collector.bodies))
}

/// A lone flip-flop or memory becomes part of a block that has the same ports.
fn wrapped_if_primitive(top: Tree) -> Tree {
    match stock::recognise(&top) {
        Some(_) => top.wrapped(),
        None => top,
    }
}

/// Whether the top level's clock is rust-hdl's, which has no reset with it.
fn has_stock_clock(top: &Tree) -> Result<bool, Error> {
    let is_port = |field: &&Field| field.kind != AtomKind::LocalSignal;
    let clocks = (top.fields.iter().filter(is_port)).filter(|field| field.clock.is_some());
    let stock = (clocks.clone()).any(|field| field.clock == Some(ClockKind::Stock));
    let mut extra = clocks.enumerate();
    match extra.find(|(k, field)| *k > 0 || field.kind != AtomKind::InputParameter) {
        Some((_, field)) if stock => Err(Error::Unsupported(
            field.name.replace('$', "."),
            "the top level may have only one clock, as an input".into(),
        )),
        _ => Ok(stock),
    }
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
    /// The children that are alone in their `Vec`.
    only_members: HashSet<(ScopeId, String)>,
    /// The names of the blocks that have no `About`, by their statements.
    unnamed: HashMap<String, String>,
    pinouts: HashMap<ScopeId, PortWidths>,
    /// The first name defined twice, which only an assembly can do.
    clash: Option<(ScopeId, String)>,
}

/// A field's name in Verilog: members of a `Vec` or an interface are joined by underscores.
fn flat(name: &str) -> String {
    name.replace('$', "_")
}

/// The `Vec` that a field is a member of.
fn member_of(name: &str) -> Option<&str> {
    let (row, index) = name.rsplit_once('$')?;
    index.parse::<usize>().is_ok().then_some(row)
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

    /// The name in Verilog of a child, or of something inside it. A member of a `Vec` has its
    /// title, and the only member has no number.
    fn printed(&self, scope: ScopeId, name: &str) -> String {
        let ends = name
            .match_indices('$')
            .map(|(at, _)| at)
            .chain([name.len()]);
        let renamed = |end: usize| {
            let (child, rest) = name.split_at(end);
            let key = (scope, child.to_string());
            let title = self.titles.get(&key).map(|title| title.0.as_str());
            let only = member_of(child)
                .filter(|row| self.only_members.contains(&key) && identifier_fault(row).is_none());
            Some(format!("{}{rest}", title.or(only)?))
        };
        flat(
            &ends
                .filter_map(renamed)
                .next()
                .unwrap_or_else(|| name.into()),
        )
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
        let (row, name, doc) = match (title, member_of(name)) {
            (Some((title, doc)), _) => {
                let row = title.split_once('[').map(|(row, _)| row.to_string());
                (row, title.replace('[', "_").replace(']', ""), doc)
            }
            (None, Some(row)) => (Some(self.printed(scope, row)), flat(name), doc),
            (None, None) => (None, self.printed(scope, name), doc),
        };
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
        Ok(self.netlist.add(Net {
            doc,
            row,
            states: field.states.iter().map(variant).collect(),
            ..Net::new(scope, &name, field.width, Driver::Outside)
        }))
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
            Primitive::Pinout(widths) => {
                self.pinouts.insert(scope, widths.clone());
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
        let mut children = Vec::new();
        for child in tree.children {
            let own = Primitive::from_hdl(&child.hdl);
            let primitive = own.map(Ok).or_else(|| stock::recognise(&child));
            children.push((primitive, child));
        }
        let about = children.iter().find_map(|(primitive, _)| match primitive {
            Some(Ok(Primitive::About(about))) => Some(about.clone()),
            _ => None,
        });
        let about = about.unwrap_or_default();
        let block = match about.name.as_str() {
            // A block that gives no name goes by that of the first with the same statements.
            "" => {
                let own = flat(member_of(&tree.name).unwrap_or(&tree.name));
                let statements = format!("{:?}", tree.hdl);
                self.unnamed.entry(statements).or_insert(own).clone()
            }
            name => name.into(),
        };
        self.netlist.scopes.push(Scope {
            name: self.printed(parent.unwrap_or(0), &tree.name),
            row: member_of(&tree.name).map(flat),
            block,
            doc: about.doc.clone(),
            note: about.note.clone(),
            role,
            parent,
            on_host_clock: false,
            clocked: Vec::new(),
        });
        self.bodies.push(Body::default());
        let mut rows = HashMap::<_, Vec<_>>::new();
        for (_, child) in &children {
            rows.entry(member_of(&child.name))
                .or_default()
                .push(&child.name);
        }
        for members in rows.into_values().filter(|members| members.len() == 1) {
            self.only_members.insert((scope, members[0].clone()));
        }
        for (primitive, child) in &children {
            if let Some(Ok(primitive)) = primitive {
                self.note_names(scope, &child.name, primitive);
            }
        }
        match tree.hdl {
            Verilog::Combinatorial(statements) => self.bodies[scope].statements = statements,
            Verilog::Empty => {}
            _ => {
                let two_way = |field: &Field| field.kind == AtomKind::InOutParameter;
                let why = match tree.fields.iter().any(two_way) {
                    true => {
                        "a tristate buffer cannot be lowered: use an input, an output and an enable"
                    }
                    false => {
                        "hand-written Verilog cannot be lowered: use Reg, Ram and Rom, or \
                        rust-hdl's DFF, RAM, ROM and SyncROM"
                    }
                };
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
                Some(Err(why)) => return Err(self.unsupported(scope, &flat(&child.name), why)),
                Some(Ok(primitive)) => {
                    self.primitive(scope, primitive, &child, about.of(&child.name))?
                }
            }
        }
        Ok(())
    }
}
