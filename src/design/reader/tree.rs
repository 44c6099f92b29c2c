//! The parsed form of a document: values with their places.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::atomic::AtomicBool;

use toml::de::{DeTable, DeValue};

use super::names::folded;
use super::syntax::{self, MAX_DEPTH};
use super::{Error, Result, quoted};

/// Each `.`, `[` and `{` can open a table, which costs the parser a kilobyte.
const MAX_OPENERS: usize = 50_000;

/// `toml` limits dotted keys and inline tables separately, so together they can nest 6,400 deep
/// before [`MAX_DEPTH`] applies. Dropping such a tree overflows an ordinary stack.
const PARSER_STACK: usize = 32 << 20;

/// A value and the bytes that spell it.
#[derive(Debug)]
pub struct Item {
    pub(super) span: Range<usize>,
    pub(super) kind: Kind,
}

#[derive(Debug)]
pub(super) enum Kind {
    Bool(bool),
    Integer(i64),
    /// Kept as written, so that a unit can scale it without rounding twice.
    Float(String),
    Text(String),
    Date,
    List(Vec<Item>),
    Table(Entries),
}

/// A table's entries by folded key.
pub(super) type Entries = HashMap<String, Entry>;

#[derive(Debug)]
pub(super) struct Entry {
    pub key: String,
    pub key_span: Range<usize>,
    pub value: Item,
    pub asked: AtomicBool,
}

impl Item {
    pub(super) fn parse(text: &str) -> Result<Self> {
        if let Some((at, _)) = text.match_indices(['.', '[', '{']).nth(MAX_OPENERS) {
            let message = format!(
                "the file has more than the limit of {MAX_OPENERS} dots and opening brackets"
            );
            return Err(Error::new(message).at(text, at..at + 1));
        }
        std::thread::scope(|scope| {
            std::thread::Builder::new()
                .stack_size(PARSER_STACK)
                .spawn_scoped(scope, || Self::parse_here(text))
                .map_err(|error| Error::new(format!("cannot start the parser: {error}")))?
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    fn parse_here(text: &str) -> Result<Self> {
        let root = DeTable::parse(text).map_err(|error| syntax::explain(text, &error))?;
        Self::new(text, 0..0, DeValue::Table(root.into_inner()), 0)
    }

    fn new(text: &str, span: Range<usize>, value: DeValue<'_>, depth: usize) -> Result<Self> {
        let fail = |message: String| Error::new(message).at(text, span.clone());
        if depth > MAX_DEPTH {
            return Err(fail(syntax::too_deep()));
        }
        let kind = match value {
            DeValue::Boolean(value) => Kind::Bool(value),
            DeValue::Integer(value) => i64::from_str_radix(value.as_str(), value.radix())
                .map(Kind::Integer)
                .map_err(|_| fail("this number does not fit in 64 bits".into()))?,
            DeValue::Float(value) => Kind::Float(value.as_str().to_owned()),
            DeValue::String(value) => Kind::Text(value.into_owned()),
            DeValue::Datetime(_) => Kind::Date,
            DeValue::Array(items) => Kind::List(
                items
                    .into_iter()
                    .map(|item| Self::new(text, item.span(), item.into_inner(), depth + 1))
                    .collect::<Result<_>>()?,
            ),
            DeValue::Table(table) => Kind::Table(entries(text, table, depth + 1)?),
        };
        Ok(Self { span, kind })
    }

    /// The entries of a table.
    pub(super) fn entries(&self) -> Option<&Entries> {
        match &self.kind {
            Kind::Table(entries) => Some(entries),
            _ => None,
        }
    }

    /// A table's entries in the order of the file.
    pub(super) fn in_order(&self) -> Vec<&Entry> {
        let mut entries: Vec<_> = self
            .entries()
            .into_iter()
            .flat_map(Entries::values)
            .collect();
        entries.sort_by_key(|entry| entry.key_span.start);
        entries
    }

    /// The error for a value of the wrong type.
    pub(super) fn expected(&self, wanted: &str) -> Error {
        let found = match &self.kind {
            Kind::Bool(value) => value.to_string(),
            Kind::Integer(value) => format!("the number {value}"),
            Kind::Float(value) => format!("the number {}", quoted(value)),
            Kind::Text(value) => format!("the text {}", quoted(value)),
            Kind::Date => "a date or time of day".into(),
            Kind::List(_) => "a list".into(),
            Kind::Table(_) => "a table".into(),
        };
        Error::new(format!("expected {wanted}, found {found}"))
    }
}

fn entries(text: &str, table: DeTable<'_>, depth: usize) -> Result<Entries> {
    let mut pairs: Vec<_> = table.into_iter().collect();
    pairs.sort_by_key(|(key, _)| key.span().start);
    let mut entries = Entries::new();
    for (key, value) in pairs {
        let entry = Entry {
            key_span: key.span(),
            key: key.into_inner().into_owned(),
            value: Item::new(text, value.span(), value.into_inner(), depth)?,
            asked: AtomicBool::new(false),
        };
        let name = folded(&entry.key);
        if let Some(first) = entries.get(&name) {
            let line = text[..first.key_span.start].matches('\n').count() + 1;
            let (key, first) = (quoted(&entry.key), quoted(&first.key));
            return Err(Error::new(format!("{key} repeats {first} of line {line}"))
                .at(text, entry.key_span)
                .help(
                    "letter case, and `-` against `_`, make no difference: keep one of the two",
                ));
        }
        entries.insert(name, entry);
    }
    Ok(entries)
}
