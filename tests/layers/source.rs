//! The library's source as tokens, which leaves out comments and the insides of strings.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

/// A path from the crate's root, such as `["design", "host"]`.
pub type Module = Vec<String>;
pub type Source = BTreeMap<Module, Vec<TokenTree>>;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn library() -> Source {
    let mut source = Source::new();
    let src = root().join("src");
    let mut folders = vec![src.clone()];
    while let Some(folder) = folders.pop() {
        for path in folder
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            let name = path.strip_prefix(&src).unwrap().to_str().unwrap();
            if path.is_dir() {
                folders.push(path);
            } else if name.ends_with(".rs") && name != "main.rs" {
                append(&mut source, name, &fs::read_to_string(&path).unwrap());
            }
        }
    }
    source
}

/// Adds `code` to the end of `file`, which is named from `src`.
pub fn append(source: &mut Source, file: &str, code: &str) {
    let names = file.trim_end_matches(".rs").split(['/', '\\']);
    let module = names.filter(|name| !["mod", "lib"].contains(name));
    let tokens = source
        .entry(module.map(String::from).collect())
        .or_default();
    tokens.extend(code.parse::<TokenStream>().unwrap());
}

/// Whether `tokens` start with these words and marks.
pub fn starts(tokens: &[TokenTree], words: &[&str]) -> bool {
    let is = |(token, word): (&TokenTree, &&str)| match token {
        TokenTree::Ident(name) => name == word,
        TokenTree::Punct(mark) => word.chars().eq([mark.as_char()]),
        TokenTree::Group(_) | TokenTree::Literal(_) => false,
    };
    tokens.len() >= words.len() && tokens.iter().zip(words).all(is)
}

pub fn is(token: &TokenTree, word: &str) -> bool {
    starts(std::slice::from_ref(token), &[word])
}

/// What is between a token's brackets, if it has any.
pub fn inside(token: &TokenTree) -> Vec<TokenTree> {
    match token {
        TokenTree::Group(group) => group.stream().into_iter().collect(),
        _ => Vec::new(),
    }
}
