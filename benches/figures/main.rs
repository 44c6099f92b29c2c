//! Measures the figures of `docs/performance.md`, and fails if one misses its target.
//!
//! `cargo bench -- [commands] [growth] [simulation] [size] [--write]`. With no name it measures
//! all. `--write` puts the tables into the page.

#[path = "../../tests/support/examples.rs"]
mod examples;
#[path = "../../tests/support/tools.rs"]
mod tools;

mod commands;
mod simulation;
mod size;

use std::process::ExitCode;

/// A Markdown table, and the targets that it misses.
struct Figures {
    table: String,
    missed: Vec<String>,
}

impl Figures {
    fn new(titles: &[&str]) -> Self {
        let table = format!(
            "| {} |\n|{}\n",
            titles.join(" | "),
            "---|".repeat(titles.len())
        );
        print!("\n{table}");
        Self {
            table,
            missed: Vec::new(),
        }
    }

    fn row(&mut self, cells: &[String]) {
        let row = format!("| {} |\n", cells.join(" | "));
        print!("{row}");
        self.table += &row;
    }

    fn target(&mut self, met: bool, what: String) {
        self.missed.extend((!met).then_some(what));
    }
}

type Part = (&'static str, fn() -> Figures);

/// A child's peak memory starts from its parent's, so those that measure it come first.
const PARTS: [Part; 4] = [
    ("commands", commands::commands),
    ("growth", commands::growth),
    ("simulation", simulation::speed),
    ("size", size::sizes),
];

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let given = |word: &str| arguments.iter().any(|argument| argument == word);
    // `cargo test --all-targets` runs this too, in a build whose times mean nothing.
    if !given("--bench") {
        return ExitCode::SUCCESS;
    }
    let names: Vec<_> = arguments
        .iter()
        .filter(|word| !word.starts_with("--"))
        .collect();
    if let Some(name) = names
        .iter()
        .find(|name| PARTS.iter().all(|part| part.0 != **name))
    {
        eprintln!(
            "there is no benchmark `{name}`: use {:?}",
            PARTS.map(|part| part.0)
        );
        return ExitCode::from(2);
    }
    let mut missed = Vec::new();
    for (name, measure) in PARTS
        .into_iter()
        .filter(|part| names.is_empty() || given(part.0))
    {
        let figures = measure();
        if given("--write") {
            write(name, &figures.table);
        }
        missed.extend(figures.missed);
    }
    missed.iter().for_each(|what| eprintln!("missed: {what}"));
    ExitCode::from(u8::from(!missed.is_empty()))
}

/// Replaces the table that follows `<!-- NAME -->` in the page.
fn write(name: &str, table: &str) {
    let path = examples::root().join("docs/performance.md");
    let (page, mark) = (
        std::fs::read_to_string(&path).unwrap(),
        format!("<!-- {name} -->\n"),
    );
    let (before, rest) = page.split_once(&mark).unwrap();
    let (old, after): (Vec<_>, Vec<_>) = {
        let lines: Vec<_> = rest.split_inclusive('\n').collect();
        let end = lines
            .iter()
            .take_while(|line| line.starts_with('|'))
            .count();
        (lines[..end].into(), lines[end..].into())
    };
    // With `--only`, the other rows stay.
    let key = |row: &str| row.split('|').nth(1).map(String::from);
    let renewed = |row| {
        table
            .split_inclusive('\n')
            .find(|new| key(new) == key(row))
            .unwrap_or(row)
    };
    let table = match std::env::args().any(|word| word.starts_with("--only=")) && name == "size" {
        true => old.into_iter().map(renewed).collect(),
        false => table.to_owned(),
    };
    let (table, after) = (table.as_str(), after.concat());
    std::fs::write(path, [before, &mark, table, &after].concat()).unwrap();
}

/// The least of several measurements, which is the one that was disturbed least.
fn best_of(runs: usize, measure: impl FnMut() -> f64) -> f64 {
    std::iter::repeat_with(measure)
        .take(runs)
        .fold(f64::INFINITY, f64::min)
}
