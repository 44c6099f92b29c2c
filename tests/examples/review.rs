//! What a reviewer asks of the examples' Verilog.

use std::collections::{BTreeMap, BTreeSet};

use crate::examples::map;

/// The lines of a file, without comments.
fn code(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| line.split("//").next())
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| !(c.is_alphanumeric() || "_'".contains(c)))
}

/// What is wrong with one file of the split layout.
fn objections(name: &str, text: &str) -> Vec<String> {
    let mut found = BTreeSet::new();
    if text.lines().count() > 900 {
        found.insert("over 900 lines".to_string());
    }
    let Some(module) = name.strip_suffix(".v") else {
        return found.into_iter().collect();
    };
    let declared = code(text).filter_map(|line| line.strip_prefix("module ")?.split(' ').next());
    if !declared.eq([module]) {
        found.insert("not one module, named as the file is".into());
    }
    let is_numbered = |word: &&str| {
        let number = word.rsplit_once('_').map(|(_, last)| last.parse::<u32>());
        matches!(number, Some(Ok(_))) && !word.contains('\'')
    };
    let numbered = code(text).flat_map(words).filter(is_numbered);
    found.extend(numbered.map(|word| format!("the numbered name {word}")));

    let alias = |line: &'_ str| -> Option<(String, String)> {
        let (target, source) = line.trim().strip_prefix("assign ")?.split_once(" = ")?;
        let source = source.strip_suffix(';')?;
        let is_name = |text: &str| text.chars().all(|c| c.is_alphanumeric() || c == '_');
        (is_name(target) && is_name(source)).then(|| (target.into(), source.into()))
    };
    let aliases: BTreeMap<_, _> = code(text).filter_map(alias).collect();
    let chained = aliases
        .values()
        .filter(|source| aliases.contains_key(*source));
    found.extend(chained.map(|source| format!("a chain of aliases through {source}")));

    if let Some((before, formal)) = text.split_once("`ifdef FORMAL") {
        let after = formal.rsplit_once("`endif").map_or("", |parts| parts.1);
        let is_last = after
            .split_whitespace()
            .all(|word| ["endmodule", "`default_nettype", "wire"].contains(&word));
        if !is_last || formal.contains("`ifdef FORMAL") || before.contains("assert (") {
            found.insert("formal code that does not stand at the end".into());
        }
    }
    found.into_iter().collect()
}

#[test]
fn no_file_draws_an_objection() {
    let all = map(|controller| {
        let files = controller.split_files();
        let own = |(path, text): &(String, String)| {
            let name = path.rsplit('/').next().unwrap();
            let each = objections(name, text).into_iter();
            each.map(|what| format!("{path}: {what}"))
                .collect::<Vec<_>>()
        };
        let mut found: Vec<_> = files.iter().flat_map(own).collect();
        // A leaf has no instances. Its variants would be named after theirs.
        let prefix = format!("{0}/{0}_", controller.design().name());
        for (path, text) in files.iter().filter(|file| file.0.ends_with(".v")) {
            let is_variant = path
                .strip_prefix(&prefix)
                .is_some_and(|block| block.contains('_'));
            // A checker is no hardware, and asserts of one channel what it assumes of another.
            let is_checker = text
                .find("`ifdef FORMAL")
                .is_some_and(|at| Some(at) < text.find("\nmodule "));
            if is_variant && !is_checker && !text.contains(" u_") {
                found.push(format!("{path}: a leaf with several modules"));
            }
        }
        found
    });
    assert_eq!(all.concat(), [""; 0]);
}

#[test]
fn each_objection_is_raised_where_it_is_due() {
    let module = |body: &str| objections("m.v", &format!("module m (\n);\n{body}\nendmodule\n"));
    assert_eq!(module("assign a = b;\nwire [15:0] c = 16'h00_10;"), [""; 0]);
    for (body, objection) in [
        ("\n".repeat(900).as_str(), "over 900 lines"),
        ("endmodule\nmodule n (", "not one module"),
        ("wire answer_7;", "the numbered name answer_7"),
        (
            "assign a = b;\nassign b = c;",
            "a chain of aliases through b",
        ),
        ("`ifdef FORMAL\n`endif\nwire late;", "formal code"),
    ] {
        assert!(module(body)[0].starts_with(objection), "{objection}");
    }
}
