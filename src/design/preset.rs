//! Panels that rowscan knows by name. Each is a table in a file of `presets/`.

use std::sync::LazyLock;

use super::Fact;
use super::panel::Kind;
use super::reader::{Document, Result, Table, quoted, same_name, suggest};

static FILES: LazyLock<Result<Vec<Document>>> = LazyLock::new(|| {
    let parse = |(name, text): &(&str, &str)| Document::parse(name, text.as_bytes());
    Kind::PRESETS.iter().map(parse).collect()
});

/// A known panel.
#[derive(Clone, Debug)]
pub struct Preset {
    pub model: String,
    pub kind: String,
    pub description: String,
    /// The keys whose figures no datasheet confirms.
    pub unconfirmed: Vec<String>,
    /// The keys for which the design has values of its own.
    changed: Vec<String>,
}

impl Preset {
    /// Every preset, with its settings.
    pub fn all() -> Result<Vec<(Self, Table<'static>)>> {
        let mut all = Vec::new();
        for root in FILES
            .as_ref()
            .map_err(Clone::clone)?
            .iter()
            .map(Document::root)
        {
            for model in root.keys() {
                let table = root.table(&model)?;
                let preset = Self {
                    model,
                    kind: table.need("kind")?,
                    description: table.need("description")?,
                    unconfirmed: table.or("unconfirmed", Vec::new())?,
                    changed: Vec::new(),
                };
                all.push((preset, table));
            }
        }
        Ok(all)
    }

    /// The preset that `panel` names as its `model`, if it names one.
    pub(super) fn find(panel: &Table) -> Result<Option<(Self, Table<'static>)>> {
        let Some(model) = panel.get::<String>("model")? else {
            return Ok(None);
        };
        let mut all = Self::all()?;
        match all
            .iter()
            .position(|(known, _)| same_name(&known.model, model.trim()))
        {
            Some(index) => {
                let (mut preset, settings) = all.swap_remove(index);
                let differs = |key: &String| {
                    settings
                        .written(key)
                        .is_some_and(|own| Some(own) != panel.written(key))
                };
                preset.changed = Vec::from_iter(panel.keys().into_iter().filter(differs));
                Ok(Some((preset, settings)))
            }
            None => Err(panel
                .error("model", format!("unknown model {}", quoted(&model)))
                .help(suggest(
                    &model,
                    all.iter().map(|(known, _)| known.model.as_str()),
                ))
                .help("or describe the panel with `kind`, `width` and `height`")),
        }
    }

    /// Its `[panel]` settings, as lines of TOML.
    pub fn settings(&self) -> Vec<&'static str> {
        let is_header = |line: &&str| line.starts_with('[');
        let is_own =
            |line: &&str| is_header(line) && line.trim_matches(['[', ']', '"']) == self.model;
        let lines = Kind::PRESETS.iter().flat_map(|(_, text)| text.lines());
        let table = lines
            .skip_while(|line| !is_own(line))
            .skip(1)
            .take_while(|line| !is_header(line));
        let is_setting = |line: &&str| {
            let key = line.split_once(" = ").map(|(key, _)| key);
            key.is_some_and(|key| {
                !key.contains(['#', ' ', '.'])
                    && !line.contains(" = {")
                    && !line.ends_with('[')
                    && !["kind", "description", "unconfirmed", "clock"].contains(&key)
            })
        };
        table.filter(is_setting).collect()
    }

    pub(super) fn facts(&self) -> Vec<Fact> {
        // The description may no longer be true of a changed model.
        let model = match self.changed.as_slice() {
            [] => format!("{}: {}", self.model, self.description),
            keys => format!("after {}, with its own {}", self.model, keys.join(", ")),
        };
        let mut facts = vec![Fact::new("model", model)];
        if !self.unconfirmed.is_empty() {
            let lines = self.unconfirmed.chunks(5).map(|keys| keys.join(", "));
            let keys = lines.collect::<Vec<_>>().join(",\n");
            facts.push(Fact::new(
                "unconfirmed",
                format!("{keys}:\ncheck these against your panel's datasheet"),
            ));
        }
        facts
    }
}
