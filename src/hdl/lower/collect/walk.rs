//! Reads the hierarchy out of rust-hdl.

use rust_hdl_core::ast::{VerilogExpression as Ast, VerilogStatement};
use rust_hdl_core::prelude::{Atom, AtomKind, Block, Clock, Probe, Synth, TypeKind, Verilog};

use crate::hdl::clock::DOMAIN;
use crate::hdl::primitive::{describing, literal_value};

/// A signal or a constant.
#[derive(Clone)]
pub(super) struct Field {
    pub name: String,
    pub kind: AtomKind,
    pub width: u32,
    pub value: Option<u32>,
    pub clock: Option<ClockKind>,
    /// It is a `LogicStruct`.
    pub has_fields: bool,
    /// As `Type::Variant`.
    pub states: Vec<String>,
}

/// A block.
pub(super) struct Tree {
    pub name: String,
    pub hdl: Verilog,
    pub fields: Vec<Field>,
    pub children: Vec<Tree>,
    prefix: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ClockKind {
    Domain,
    Stock,
}

impl Tree {
    /// `None` if `top` is a signal, and no block.
    pub fn of(name: &str, top: &dyn Block) -> Option<Self> {
        let mut walker = Walker::default();
        describing(|| top.accept(name, &mut walker));
        walker.1
    }

    /// A block that holds this one, and passes each of its ports through.
    pub fn wrapped(mut self) -> Self {
        let name = std::mem::replace(&mut self.name, "inner".into());
        let mut fields = self.fields.clone();
        fields.retain(|field| field.kind != AtomKind::Constant);
        let pass = |field: &Field| {
            let outer = Ast::Signal(field.name.clone());
            let inner = Ast::Signal(format!("inner${}", field.name));
            match field.kind {
                AtomKind::InputParameter => VerilogStatement::Assignment(inner, outer),
                _ => VerilogStatement::Assignment(outer, inner),
            }
        };
        Self {
            name,
            hdl: Verilog::Combinatorial(fields.iter().map(pass).collect()),
            fields,
            children: vec![self],
            prefix: Vec::new(),
        }
    }

    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }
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
                clock: match descriptor.name.as_str() {
                    DOMAIN => Some(ClockKind::Domain),
                    name => (name == Clock::descriptor().name).then_some(ClockKind::Stock),
                },
                has_fields: matches!(descriptor.kind, TypeKind::Composite(_)),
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
