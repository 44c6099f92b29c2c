//! No code gives a new bus, protocol, panel kind or FPGA family a default in silence: each is told
//! apart only by a `match` that names every variant.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use rowscan::design::board::Family;
use rowscan::design::host::{Bus, ProtocolKind};
use rowscan::design::panel::Kind;

use crate::source::{Source, append, inside, is, library, starts};

/// The variants to watch, as (enum, variant).
struct Watched(BTreeSet<(&'static str, String)>);

impl Watched {
    /// `own` is for the files that define the enums, and so call them `Self`.
    fn new(own: bool) -> Self {
        fn names<T: std::fmt::Debug>(all: &[(&str, T)]) -> Vec<String> {
            all.iter().map(|pair| format!("{:?}", pair.1)).collect()
        }
        let mut variants = BTreeSet::new();
        for (enums, names) in [
            (&["Bus"][..], names(&Bus::ALL)),
            (&["Protocol", "ProtocolKind"], names(&ProtocolKind::ALL)),
            (&["Panel", "Kind"], names(Kind::ALL)),
            (&["Family", "Chip", "Pll"], names(&Family::ALL)),
        ] {
            for &name in enums.iter().chain(own.then_some(&"Self")) {
                variants.extend(names.iter().map(|variant| (name, variant.clone())));
            }
        }
        Self(variants)
    }

    fn starts(&self, tokens: &[TokenTree]) -> bool {
        let is_it = |(name, variant): &(&str, String)| starts(tokens, &[name, ":", ":", variant]);
        tokens.get(1).is_some_and(|token| is(token, ":")) && self.0.iter().any(is_it)
    }

    fn is_in(&self, tokens: &[TokenTree]) -> bool {
        (0..tokens.len()).any(|k| self.starts(&tokens[k..]) || self.is_in(&inside(&tokens[k])))
    }

    /// Whether a `match` names a variant in one arm, and takes anything there in another.
    fn has_catch_all(&self, body: &[TokenTree]) -> bool {
        let (mut named, mut open, mut all_open) = (BTreeSet::new(), BTreeSet::new(), false);
        for pattern in patterns(body) {
            let mut parts = pattern.split(|token| is(token, "if"));
            let (pattern, guarded) = (parts.next().unwrap(), parts.next().is_some());
            for choice in pattern.split(|token| is(token, "|")) {
                all_open |= !guarded && takes_anything(choice);
                let tuple = match choice {
                    [tuple @ TokenTree::Group(_)] => inside(tuple),
                    _ => choice.to_vec(),
                };
                for (place, cell) in tuple.split(|token| is(token, ",")).enumerate() {
                    named.extend(self.is_in(cell).then_some(place));
                    open.extend((!guarded && takes_anything(cell)).then_some(place));
                }
            }
        }
        named.iter().any(|place| all_open || open.contains(place))
    }

    fn faults(&self, tokens: &[TokenTree], found: &mut Vec<String>) {
        for (k, token) in tokens.iter().enumerate() {
            let rest = &tokens[k..];
            let until = |end: &dyn Fn(&TokenTree) -> bool| {
                &rest[..rest.iter().position(end).map_or(0, |at| at + 1)]
            };
            let is_comparison = |at: &[_]| starts(at, &["=", "="]) || starts(at, &["!", "="]);
            let faulty = if is(token, "match") {
                let whole = until(&is_braces);
                whole
                    .last()
                    .filter(|body| self.has_catch_all(&inside(body)))
                    .map(|_| &whole[..whole.len() - 1])
            } else if is(token, "let") {
                Some(until(&|token| is(token, "=") || is(token, ";")))
                    .filter(|pattern| self.is_in(pattern))
            } else if starts(rest, &["matches", "!"]) {
                Some(&rest[..3]).filter(|call| self.is_in(call))
            } else if is_comparison(rest) && self.starts(&rest[2..])
                || self.starts(rest) && is_comparison(&rest[4..])
            {
                Some(&rest[..6])
            } else {
                None
            };
            found.extend(faulty.map(|code| TokenStream::from_iter(code.to_vec()).to_string()));
            self.faults(&inside(token), found);
        }
    }
}

fn is_braces(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// Whether a pattern is `_`, `..` or a bare binding.
fn takes_anything(pattern: &[TokenTree]) -> bool {
    match pattern {
        [TokenTree::Ident(name)] => !name.to_string().starts_with(char::is_uppercase),
        _ => starts(pattern, &[".", "."]),
    }
}

/// The pattern and guard of each arm of a `match`.
fn patterns(mut arms: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut patterns = Vec::new();
    while let Some(arrow) = (0..arms.len()).find(|&k| starts(&arms[k..], &["=", ">"])) {
        patterns.extend(arms[..arrow].rsplit(|token| is(token, ",")).next());
        arms = &arms[arrow + 2..];
        if arms.first().is_some_and(is_braces) {
            arms = &arms[1..];
        }
    }
    patterns
}

fn silent_defaults(source: &Source) -> Vec<String> {
    let watched = [false, true].map(Watched::new);
    let mut all = Vec::new();
    for (module, tokens) in source {
        let mut found = Vec::new();
        let own = module.first().is_some_and(|folder| folder == "design");
        watched[usize::from(own)].faults(tokens, &mut found);
        all.extend(
            found
                .iter()
                .map(|code| format!("{}: {code}", module.join("/"))),
        );
    }
    all
}

#[test]
fn every_choice_among_buses_panels_and_families_names_them_all() {
    assert_eq!(silent_defaults(&library()), [""; 0]);
}

#[test]
fn a_planted_default_is_found() {
    for (code, count) in [
        ("match bus { Bus::Spi => 1, _ => 0 }", 1),
        (
            "match &d.panel { Panel::Vga(v) => { f() } other => g() }",
            1,
        ),
        (
            "match (a, bus) { (true, Bus::Spi) => 1, (false, _) => 0 }",
            1,
        ),
        ("match self { Self::Gowin => 1, _ => 0 }", 1),
        ("f(matches!(bus, Bus::Spi | Bus::Uart))", 1),
        ("if kind != Kind::Storage {}", 1),
        ("if Family::Ecp5 == family {}", 1),
        ("if let (a, Protocol::Terminal(t)) = pair {}", 1),
        (
            "match (a, bus) { (_, Bus::Spi) => 1, (_, Bus::Uart) => 0 }",
            0,
        ),
        ("match name { \"spi\" => Bus::Spi, _ => Bus::Native }", 0),
        ("let family = Family::Ice40;", 0),
    ] {
        let mut source = Source::new();
        append(&mut source, "design/planted.rs", code);
        assert_eq!(silent_defaults(&source).len(), count, "{code}");
    }
}
