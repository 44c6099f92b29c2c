//! Typed access to one table, with the tables that supply its defaults.

use std::ops::{Range, RangeInclusive};
use std::sync::atomic::Ordering;

use super::document::{child_path, within};
use super::names::{folded, is_slip};
use super::tree::{Entry, Item, Kind};
use super::{Document, Error, Result, Value, quoted, same_name, suggest};

/// A table of a [`Document`]. Keys match in any letter case, and `-` matches `_`.
#[derive(Clone, Debug)]
pub struct Table<'a> {
    /// The table itself, then its defaults. Never empty.
    layers: Vec<Layer<'a>>,
}

#[derive(Clone, Debug)]
struct Layer<'a> {
    document: &'a Document,
    path: String,
    item: Option<&'a Item>,
}

impl<'a> Layer<'a> {
    fn find(&self, key: &str) -> Option<&'a Entry> {
        self.item?.entries()?.get(&folded(key))
    }

    /// Finds `key`, and records that it is valid here.
    fn ask(&self, key: &str) -> Option<&'a Entry> {
        self.document.ask(&self.path, key);
        self.find(key)
            .inspect(|entry| entry.asked.store(true, Ordering::Relaxed))
    }

    fn entries(&self) -> Vec<&'a Entry> {
        self.item.map(Item::in_order).unwrap_or_default()
    }

    fn child(&self, key: &str, item: Option<&'a Item>) -> Result<Self> {
        if let Some(item) = item.filter(|item| item.entries().is_none()) {
            return Err(self.blame(key, item, item.expected("a table")));
        }
        Ok(Self {
            document: self.document,
            path: child_path(&self.path, key),
            item,
        })
    }

    fn locate(&self, error: Error, span: &Range<usize>) -> Error {
        self.document.locate(error, Some(span.clone()))
    }

    fn blame(&self, key: &str, item: &Item, error: Error) -> Error {
        self.locate(error.about(key), &item.span)
    }
}

impl Document {
    /// The top-level table.
    pub fn root(&self) -> Table<'_> {
        let layer = Layer {
            document: self,
            path: String::new(),
            item: Some(&self.root),
        };
        Table {
            layers: vec![layer],
        }
    }
}

impl<'a> Table<'a> {
    /// Asks every layer for `key`, and returns the first that has it.
    fn ask(&self, key: &str) -> Option<(&Layer<'a>, &'a Item)> {
        let mut first = None;
        for layer in &self.layers {
            first = first.or(layer.ask(key).map(|entry| (layer, &entry.value)));
        }
        first
    }

    fn read<T>(&self, key: &str, read: impl Fn(&Item) -> Result<T>) -> Result<Option<T>> {
        self.ask(key)
            .map(|(layer, item)| read(item).map_err(|error| layer.blame(key, item, error)))
            .transpose()
    }

    /// The table `key`, or an empty one if there is none.
    pub fn table(&self, key: &str) -> Result<Table<'a>> {
        let child = |layer: &Layer<'a>| layer.child(key, layer.ask(key).map(|entry| &entry.value));
        let layers = self.layers.iter().map(child).collect::<Result<_>>()?;
        Ok(Self { layers })
    }

    /// The array of tables `key`. A lone table counts as an array of one.
    pub fn tables(&self, key: &str) -> Result<Vec<Table<'a>>> {
        let Some((layer, item)) = self.ask(key) else {
            return Ok(Vec::new());
        };
        let items = match &item.kind {
            Kind::List(items) => items.as_slice(),
            _ => std::slice::from_ref(item),
        };
        let table = |item| {
            let layers = vec![layer.child(key, Some(item))?];
            Ok(Self { layers })
        };
        items.iter().map(table).collect()
    }

    /// This table, with `defaults` supplying every key that it lacks.
    #[must_use]
    pub fn over(&self, defaults: Table<'a>) -> Table<'a> {
        let layers = self.layers.iter().cloned().chain(defaults.layers).collect();
        Self { layers }
    }

    /// Whether the table is written in its file or in its defaults.
    pub fn exists(&self) -> bool {
        self.layers.iter().any(|layer| layer.item.is_some())
    }

    /// Whether `key` is given. This counts as asking for it.
    pub fn has(&self, key: &str) -> bool {
        self.ask(key).is_some()
    }

    /// The value of `key` as it is written. This does not count as asking for it.
    pub fn written(&self, key: &str) -> Option<&'a str> {
        let text = |layer: &Layer<'a>| {
            layer
                .document
                .text()
                .get(layer.find(key)?.value.span.clone())
        };
        self.layers.iter().find_map(text)
    }

    /// The keys as written, in the order of the file, then those of the defaults.
    /// This does not count as asking for them.
    pub fn keys(&self) -> Vec<String> {
        let mut seen = std::collections::HashSet::new();
        let entries = self.layers.iter().flat_map(Layer::entries);
        let keys = entries.map(|entry| entry.key.clone());
        keys.filter(|key| seen.insert(folded(key))).collect()
    }

    /// The value of `key`, if it is given.
    pub fn get<T: Value>(&self, key: &str) -> Result<Option<T>> {
        self.read(key, T::read)
    }

    /// The value of `key`, or `default`.
    pub fn or<T: Value>(&self, key: &str, default: T) -> Result<T> {
        Ok(self.get(key)?.unwrap_or(default))
    }

    /// The value of `key`, which must be given.
    pub fn need<T: Value>(&self, key: &str) -> Result<T> {
        self.get(key)?.ok_or_else(|| self.missing(key))
    }

    /// The whole number `key`, which must lie in `range` if it is given.
    pub fn int(&self, key: &str, range: RangeInclusive<u32>) -> Result<Option<u32>> {
        self.read(key, |item| super::value::in_range(item, &range))
    }

    /// As [`Table::int`], with a default.
    pub fn int_or(&self, key: &str, range: RangeInclusive<u32>, default: u32) -> Result<u32> {
        Ok(self.int(key, range)?.unwrap_or(default))
    }

    /// As [`Table::int`], for a key that must be given.
    pub fn need_int(&self, key: &str, range: RangeInclusive<u32>) -> Result<u32> {
        self.int(key, range)?.ok_or_else(|| self.missing(key))
    }

    /// The one of `choices` that `key` names, in any letter case.
    pub fn choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let names = || choices.iter().map(|(name, _)| *name);
        self.read(key, |item| {
            let word = match &item.kind {
                Kind::Text(word) => word.trim().to_owned(),
                Kind::Integer(number) => number.to_string(),
                Kind::Bool(flag) => flag.to_string(),
                _ => return Err(item.expected("a name").help(suggest("", names()))),
            };
            let found = choices.iter().find(|(name, _)| same_name(name, &word));
            found.map(|(_, choice)| *choice).ok_or_else(|| {
                Error::new(format!("unknown value {}", quoted(&word))).help(suggest(&word, names()))
            })
        })
    }

    /// An error that points at the value of `key`, or failing that at the table or the file.
    pub fn error(&self, key: &str, message: impl Into<String>) -> Error {
        let (error, own) = (Error::new(message), &self.layers[0]);
        let given = |layer: &Layer<'a>| Some((layer.document, &layer.find(key)?.value));
        if let Some((document, item)) = self.layers.iter().find_map(given) {
            // The user cannot edit a preset, so the error points at the table that chose it.
            if std::ptr::eq(document, own.document) {
                return own.locate(error, &item.span);
            }
        }
        let header = own.item.filter(|_| !own.path.is_empty());
        own.document
            .locate(error, header.map(|item| item.span.clone()))
    }

    /// The error for a required `key` that is not given. It points at a misspelling if it can.
    pub fn missing(&self, key: &str) -> Error {
        let own = &self.layers[0];
        let message = format!("missing key `{key}` {}", within(&own.path));
        if let Some(entry) = misspelt(own.item, key) {
            let help = format!("did you mean `{key}` for {}?", quoted(&entry.key));
            return own.locate(Error::new(message).help(help), &entry.key_span);
        }
        let root = own.document.root();
        let top = own.path.split('.').next().unwrap_or_default();
        if own.item.is_none()
            && let Some(entry) = misspelt(root.layers[0].item, top)
        {
            let help = format!("did you mean `{top}` for {}?", quoted(&entry.key));
            return own.locate(Error::new(message).help(help), &entry.key_span);
        }
        self.error(key, message)
    }
}

/// An entry of `table` that nobody has asked for and that is nearly `key`.
fn misspelt<'a>(table: Option<&'a Item>, key: &str) -> Option<&'a Entry> {
    let unasked = table?.in_order().into_iter();
    unasked
        .filter(|entry| !entry.asked.load(Ordering::Relaxed))
        .find(|entry| is_slip(&entry.key, key))
}
