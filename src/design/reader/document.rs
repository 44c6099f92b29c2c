//! One TOML file, and the record of what was asked of it.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::Ordering;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::tree::{Entry, Item, Kind};
use super::{Error, Result, byte_size, decode, nearest, quoted, read_limited, same_name};

const MAX_BYTES: u64 = 1 << 20;

/// The keys asked for, by the dotted path of their table.
type Asked = BTreeMap<String, Vec<String>>;

/// A parsed design, board or preset file.
#[derive(Debug)]
pub struct Document {
    name: String,
    text: String,
    pub(super) root: Item,
    asked: Mutex<Asked>,
}

impl Document {
    /// Reads and parses a file.
    pub fn open(path: &Path) -> Result<Self> {
        let bytes = read_limited(path, MAX_BYTES, "the file")?;
        Self::parse(&path.display().to_string(), &bytes)
    }

    /// Parses a file's bytes. Errors call the file `name`.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self> {
        if bytes.len() as u64 > MAX_BYTES {
            let limit = byte_size(MAX_BYTES);
            let message = format!("the file is larger than the limit of {limit}");
            return Err(Error::new(message).in_file(name));
        }
        let text = decode(bytes).map_err(|error| error.in_file(name))?;
        let root = Item::parse(&text).map_err(|error| error.in_file(name))?;
        Ok(Self {
            name: name.to_owned(),
            text,
            root,
            asked: Mutex::default(),
        })
    }

    /// What errors call the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file's text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Refuses the first key or table that nobody has asked for.
    pub fn finish(&self) -> Result<()> {
        match first_unasked(&self.root, "") {
            Some((path, entry)) => Err(self.unknown(&path, entry)),
            None => Ok(()),
        }
    }

    /// Every key and table that has been asked for, by its dotted path.
    pub fn valid_keys(&self) -> Vec<String> {
        let paths = |(path, keys): (&String, &Vec<String>)| {
            Vec::from_iter(keys.iter().map(|key| child_path(path, key)))
        };
        self.asked().iter().flat_map(paths).collect()
    }

    fn asked(&self) -> MutexGuard<'_, Asked> {
        self.asked.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Records that `key` is valid in the table at `path`.
    pub(super) fn ask(&self, path: &str, key: &str) {
        let mut asked = self.asked();
        let keys = asked.entry(path.to_owned()).or_default();
        // Tables with keys of the user's choosing can be long, and no message lists so many.
        if keys.len() < 256 && !keys.iter().any(|known| same_name(known, key)) {
            keys.push(key.to_owned());
        }
    }

    /// Gives `error` a place in this file.
    pub(super) fn locate(&self, error: Error, span: Option<Range<usize>>) -> Error {
        match span {
            Some(span) => error.at(&self.text, span).in_file(&self.name),
            None => error.in_file(&self.name),
        }
    }

    fn unknown(&self, path: &str, entry: &Entry) -> Error {
        let asked = self.asked();
        let valid = asked.get(path).map_or(&[][..], Vec::as_slice);
        let what = match entry.value.kind {
            Kind::Table(_) => "table",
            _ => "key",
        };
        let key = quoted(&entry.key);
        let mut error = Error::new(format!("unknown {what} {key} {}", within(path)));
        if let Some(name) = nearest(&entry.key, valid.iter().map(String::as_str)) {
            error = error.help(format!("did you mean `{name}`?"));
        }
        // An unknown table may hold a key that another table takes.
        let mut strays = match &entry.value.kind {
            Kind::Table(entries) => entries.values().collect(),
            _ => Vec::new(),
        };
        strays.push(entry);
        strays.sort_by_key(|stray| stray.key_span.start);
        let homed = strays.iter().find_map(|stray| {
            let takes = |keys: &[String]| keys.iter().any(|known| same_name(known, &stray.key));
            let (home, _) = asked.iter().find(|(_, keys)| takes(keys))?;
            Some(format!("{} belongs {}", quoted(&stray.key), within(home)))
        });
        if let Some(help) = homed {
            error = error.help(help);
        }
        if !valid.is_empty() {
            error = error.help(format!("valid here: {}", valid.join(", ")));
        }
        self.locate(error, Some(entry.key_span.clone()))
    }
}

/// Names a table's place for a message.
pub(super) fn within(path: &str) -> String {
    match path {
        "" => "at the top of the file".into(),
        _ => format!("in [{path}]"),
    }
}

/// The path of the table `key` inside the table at `path`.
pub(super) fn child_path(path: &str, key: &str) -> String {
    let key = super::names::folded(key);
    match path {
        "" => key,
        _ => format!("{path}.{key}"),
    }
}

fn first_unasked<'a>(item: &'a Item, path: &str) -> Option<(String, &'a Entry)> {
    match &item.kind {
        Kind::List(items) => items.iter().find_map(|item| first_unasked(item, path)),
        Kind::Table(entries) => entries
            .values()
            .filter_map(|entry| match entry.asked.load(Ordering::Relaxed) {
                true => first_unasked(&entry.value, &child_path(path, &entry.key)),
                false => Some((path.to_owned(), entry)),
            })
            .min_by_key(|(_, entry)| entry.key_span.start),
        _ => None,
    }
}
