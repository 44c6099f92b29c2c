//! Which file each file uses, with re-exports followed to the file that defines the item.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenTree;

use crate::source::{Module, Source, inside, is, starts};

/// One name that a `use` brings in.
struct Import {
    name: String,
    path: Module,
    is_public: bool,
}

/// What one file names. Paths are from the crate's root.
#[derive(Default)]
struct Names {
    imports: Vec<Import>,
    /// The paths that its code spells out.
    paths: Vec<Module>,
    /// Every word of its code.
    words: BTreeSet<String>,
}

/// The path at the start of `tokens`, and what follows it.
fn path(mut tokens: &[TokenTree]) -> (Module, &[TokenTree]) {
    let mut path = Vec::new();
    while let [TokenTree::Ident(name), rest @ ..] = tokens {
        path.push(name.to_string());
        if !starts(rest, &[":", ":"]) {
            return (path, rest);
        }
        tokens = &rest[2..];
    }
    (path, tokens)
}

/// Each name and path of a `use` tree.
fn leaves(tree: &[TokenTree], prefix: &[String]) -> Vec<(String, Module)> {
    let (own, rest) = path(tree);
    let path = [prefix, &own].concat();
    match rest {
        [group @ TokenTree::Group(_)] => {
            let branches = inside(group);
            let branches = branches.split(|token| is(token, ","));
            let branches = branches.filter(|branch| !branch.is_empty());
            branches.flat_map(|branch| leaves(branch, &path)).collect()
        }
        [.., alias] => vec![(alias.to_string(), path)],
        [] => vec![(path.last().cloned().unwrap_or_default(), path)],
    }
}

/// `path` from the crate's root, if it is in this crate.
fn absolute(source: &Source, scope: &[String], path: &[String]) -> Option<Module> {
    let first = path.first()?;
    let is_child = source.contains_key(&[scope, &path[..1]].concat());
    if !is_child && !["crate", "super", "self"].contains(&first.as_str()) {
        return None;
    }
    let mut full = scope.to_vec();
    for name in path {
        match name.as_str() {
            "crate" => full.clear(),
            "super" => drop(full.pop()),
            "self" => {}
            _ => full.push(name.clone()),
        }
    }
    Some(full)
}

impl Names {
    fn read(&mut self, source: &Source, scope: &[String], tokens: &[TokenTree]) {
        let (mut rest, mut is_public) = (tokens, false);
        while let [first, after @ ..] = rest {
            let was_public = std::mem::take(&mut is_public);
            rest = match after {
                _ if is(first, "pub") => {
                    is_public = true;
                    let has_limit = matches!(after.first(), Some(TokenTree::Group(_)));
                    &after[usize::from(has_limit)..]
                }
                // `use<..>` lists what an `impl Trait` captures.
                _ if is(first, "use") && !starts(after, &["<"]) => {
                    let end = after.iter().position(|token| is(token, ";")).unwrap();
                    for (name, path) in leaves(&after[..end], &[]) {
                        self.imports
                            .extend(absolute(source, scope, &path).map(|path| Import {
                                name,
                                path,
                                is_public: was_public,
                            }));
                    }
                    &after[end..]
                }
                [name, body, after @ ..] if is(first, "mod") => {
                    let scope = [scope, &[name.to_string()]].concat();
                    self.read(source, &scope, &inside(body));
                    after
                }
                // A macro's `$crate` paths are followed where it is expanded.
                _ if starts(rest, &["$", "crate"]) => path(after).1,
                _ if matches!(first, TokenTree::Ident(_)) => {
                    let (path, after) = path(rest);
                    self.words.insert(first.to_string());
                    self.paths
                        .extend(absolute(source, scope, &path).filter(|_| path.len() > 1));
                    after
                }
                _ => {
                    self.read(source, scope, &inside(first));
                    after
                }
            };
        }
    }
}

/// The file that defines the item at `path`.
fn home(files: &BTreeMap<&Module, Names>, path: &[String]) -> Module {
    let is_file = |length: &usize| files.contains_key(&path[..*length].to_vec());
    let (file, item) = path.split_at((0..=path.len()).rfind(is_file).unwrap());
    let mut imports = files[&file.to_vec()].imports.iter();
    match imports.find(|import| Some(&import.name) == item.first()) {
        Some(import) if !path.starts_with(&import.path) => {
            home(files, &[&import.path, &item[1..]].concat())
        }
        _ => file.to_vec(),
    }
}

/// Each pair of a file and a file that it uses. `lib.rs` only re-exports, and is left out.
pub fn uses(source: &Source) -> BTreeSet<(Module, Module)> {
    let mut files = BTreeMap::new();
    for (file, tokens) in source {
        let mut names = Names::default();
        names.read(source, file, tokens);
        files.insert(file, names);
    }
    let mut pairs = BTreeSet::new();
    for (&file, names) in &files {
        let only_passes_up = |import: &&Import| {
            import.is_public && import.path.starts_with(file) && !names.words.contains(&import.name)
        };
        let imports = names
            .imports
            .iter()
            .filter(|import| !only_passes_up(import));
        for path in imports.map(|import| &import.path).chain(&names.paths) {
            pairs.insert((file.clone(), home(&files, path)));
        }
    }
    pairs.retain(|(user, used)| user != used && !user.is_empty() && !used.is_empty());
    pairs
}
