//! Prints every module of a design, and lets like instances share one.

use std::collections::{BTreeMap, HashSet};

use super::module::{Draft, Instance, draft};
use super::plan::Plan;
use super::sizes::{Parameter, Shared, Size, Sizes};
use super::text::{self, Item};
use crate::hdl::netlist::{Need, ScopeId};

/// A finished module.
pub(super) struct Module {
    pub name: String,
    /// Only proofs need it.
    pub is_formal: bool,
    pub text: String,
    /// The contents of its memories, if they are in files.
    pub files: Vec<(String, String)>,
}

/// The instances that share a module, and what lets them.
struct Family {
    scopes: Vec<ScopeId>,
    /// Of each scope, with gaps.
    drafts: Vec<Draft>,
    shared: Shared,
}

struct Library<'a> {
    plan: &'a Plan<'a>,
    instances: Vec<Instance>,
    names: HashSet<String>,
    with_files: bool,
}

/// The modules from the top down, and the name of each scope's instance. With `with_files`, the
/// contents of memories are in files.
pub(super) fn modules(plan: &Plan, with_files: bool) -> (Vec<Module>, Vec<String>) {
    let scopes = &plan.netlist.scopes;
    // A parent's text names its children's modules, so they come first.
    let mut batches = BTreeMap::<_, Vec<_>>::new();
    for (scope, module) in plan
        .modules
        .iter()
        .enumerate()
        .filter(|m| m.1.need != Need::None)
    {
        let key = (plan.height(scope), &scopes[scope].block, module.need);
        batches.entry(key).or_default().push(scope);
    }
    let mut library = Library {
        plan,
        instances: vec![Instance::default(); scopes.len()],
        names: HashSet::from([plan.netlist.name().to_ascii_lowercase()]),
        with_files,
    };
    let mut modules = BTreeMap::new();
    for ((_, block, _), batch) in &batches {
        let families = library.families(batch);
        let others = batches
            .iter()
            .filter(|(key, scopes)| key.1 == *block && scopes[0] != 0);
        let is_only = families.len() == 1 && others.count() == 1;
        for family in families {
            let first = family.scopes[0];
            let name = library.name(first, is_only);
            modules.insert(first, library.finish(family, name));
        }
    }
    let labels = library.instances.into_iter().map(|instance| instance.label);
    (modules.into_values().collect(), labels.collect())
}

fn gaps(draft: &Draft) -> &[Size] {
    match &draft.sizes {
        Sizes::Gaps(sizes) => sizes,
        _ => &[],
    }
}

impl Library<'_> {
    /// Sorts the instances of one block by the module that can serve them.
    fn families(&self, batch: &[ScopeId]) -> Vec<Family> {
        let has_parameters = |scope: ScopeId| {
            (self.plan.modules[scope].vectors.iter()).any(|vector| self.plan.net(vector).parameter)
        };
        if let &[only] = batch
            && !has_parameters(only)
        {
            return vec![Family {
                scopes: vec![only],
                drafts: Vec::new(),
                shared: Shared::default(),
            }];
        }
        let mut families: Vec<Family> = Vec::new();
        for &scope in batch {
            let own = draft(
                self.plan,
                scope,
                &self.instances,
                None,
                Sizes::Gaps(Vec::new()),
            );
            let with = |drafts: &[Draft]| {
                let sizes: Vec<_> = drafts.iter().chain([&own]).map(gaps).collect();
                Shared::fill(&sizes, |name| own.names.contains(name))
            };
            let joins = |(k, family): (usize, &Family)| {
                let first = &family.drafts[0];
                let alike = (&first.text, &first.doc) == (&own.text, &own.doc)
                    && gaps(first).len() == gaps(&own).len();
                Some((k, with(alike.then_some(&family.drafts)?)?))
            };
            match families.iter().enumerate().find_map(joins) {
                Some((k, shared)) => {
                    families[k].scopes.push(scope);
                    families[k].drafts.push(own);
                    families[k].shared = shared;
                }
                None => families.push(Family {
                    shared: with(&[]).unwrap_or_default(),
                    scopes: vec![scope],
                    drafts: vec![own],
                }),
            }
        }
        families
    }

    /// A block's only module is named after it, and one of several after its first instance too.
    fn name(&mut self, scope: ScopeId, is_only: bool) -> String {
        let netlist = self.plan.netlist;
        let own = &netlist.scopes[scope];
        let Some(parent) = own.parent else {
            return netlist.name().into();
        };
        let stem = format!("{}_{}", netlist.name(), own.block);
        let path = netlist.path(parent, &own.name).replace('.', "_");
        let plain = (is_only || own.name == own.block).then(|| stem.clone());
        let named = [format!("{stem}_{}", own.name), format!("{stem}_{path}")];
        let numbered = (2..).map(|count| format!("{stem}_{path}_{count}"));
        let mut names = plain.into_iter().chain(named).chain(numbered);
        // Each is also a file, on a disk that may ignore case.
        (names.find(|name| self.names.insert(name.to_ascii_lowercase()))).unwrap_or(stem)
    }

    fn finish(&mut self, family: Family, name: String) -> Module {
        let Family {
            scopes,
            drafts,
            shared,
        } = family;
        let sizes = match drafts.is_empty() {
            true => Sizes::Plain,
            false => Sizes::Filled(shared.texts.into_iter()),
        };
        let prefix = self.with_files.then_some(name.as_str());
        let own = draft(self.plan, scopes[0], &self.instances, prefix, sizes);
        let notes_differ = drafts.iter().any(|draft| draft.note != own.note);
        for (k, &scope) in scopes.iter().enumerate() {
            let draft = drafts.get(k).unwrap_or(&own);
            let value =
                |parameter: &Parameter| (parameter.name.clone(), parameter.values[k].clone());
            for (child, label) in &draft.labels {
                self.instances[*child].label.clone_from(label);
            }
            self.instances[scope] = Instance {
                label: String::new(),
                module: name.clone(),
                parameters: shared.parameters.iter().map(value).collect(),
                ports: draft.ports.clone(),
                note: if notes_differ {
                    draft.note.clone()
                } else {
                    String::new()
                },
            };
        }
        let comments = [own.doc.as_str(), if notes_differ { "" } else { &own.note }];
        let comments = comments.into_iter().filter(|text| !text.is_empty());
        let comments: Vec<_> = comments.map(|text| text::comment(text, "")).collect();
        Module {
            is_formal: self.plan.modules[scopes[0]].need == Need::Proof,
            text: format!(
                "{}module {name} {}{}",
                comments.join("//\n"),
                parameter_list(&shared.parameters),
                own.text
            ),
            files: own.files,
            name,
        }
    }
}

/// The defaults are those of the first instance.
fn parameter_list(parameters: &[Parameter]) -> String {
    let column = parameters
        .iter()
        .map(|parameter| parameter.range.len())
        .max();
    let item = |Parameter {
                    name,
                    doc,
                    range,
                    values,
                }: &Parameter| {
        let range = format!("{range:0$} ", column.unwrap_or(0));
        Item::new(
            format!(
                "parameter {}{name} = {}",
                range.trim_start_matches(|_| column == Some(0)),
                values[0]
            ),
            doc,
        )
    };
    match column {
        Some(_) => format!(
            "#(\n{}) ",
            text::list(&parameters.iter().map(item).collect::<Vec<_>>(), "    ")
        ),
        None => String::new(),
    }
}
