//! Measures the figures of `docs/performance.md`, and fails if one misses its target.
//!
//! `cargo bench -- [commands] [growth] [simulation] [size] [walls] [verify] [--only=EXAMPLE,...] [--write]`.
//! With no name it measures all but `verify`, whose table is in `docs/verification.md`. `--only`
//! limits `size` and `verify`, and `--write` puts the tables into their pages.

#[path = "../../tests/support/examples.rs"]
mod examples;
#[path = "../../tests/support/tools.rs"]
mod tools;

mod commands;
mod refusals;
mod simulation;
mod size;
mod verify;
mod walls;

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

/// Its name, its page in `docs`, and what measures it.
type Part = (&'static str, &'static str, fn() -> Figures);

/// A child's peak memory starts from its parent's, so those that measure it come first.
const PARTS: [Part; 6] = [
    ("commands", "performance", commands::commands),
    ("growth", "performance", commands::growth),
    ("simulation", "performance", simulation::speed),
    ("size", "performance", size::sizes),
    ("walls", "performance", walls::walls),
    ("verify", "verification", verify::verify),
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
    // `verify` takes half an hour.
    let is_wanted = |part: &Part| given(part.0) || (names.is_empty() && part.0 != "verify");
    for (name, page, measure) in PARTS.into_iter().filter(is_wanted) {
        let figures = measure();
        if given("--write") {
            write(page, name, &figures.table);
        }
        missed.extend(figures.missed);
    }
    missed.iter().for_each(|what| eprintln!("missed: {what}"));
    ExitCode::from(u8::from(!missed.is_empty()))
}

/// Whether `--only` leaves this example in.
fn is_chosen(example: &str) -> bool {
    let only = std::env::args().find_map(|word| word.strip_prefix("--only=").map(String::from));
    only.is_none_or(|only| only.split(',').any(|name| name == example))
}

/// Replaces the table that follows `<!-- NAME -->` in a page.
fn write(page: &str, name: &str, table: &str) {
    let path = examples::root().join(format!("docs/{page}.md"));
    let text = std::fs::read_to_string(&path).unwrap();
    let mark = format!("<!-- {name} -->\n");
    let (before, rest) = text.split_once(&mark).unwrap();
    let lines = rest.split_inclusive('\n');
    let old: Vec<_> = lines.take_while(|line| line.starts_with('|')).collect();
    let after = &rest[old.concat().len()..];

    let mut rows: Vec<_> = table.split_inclusive('\n').collect();
    if matches!(name, "size" | "verify") {
        // The examples that `--only` left out keep their rows.
        let is_kept = |row: &&str| row.split('`').nth(1).is_some_and(|name| !is_chosen(name));
        rows.extend(old.into_iter().filter(is_kept));
        rows[2..].sort_by_key(|row| row.split('`').nth(1));
    }
    std::fs::write(path, [before, &mark, &rows.concat(), after].concat()).unwrap();
}

/// The least of several measurements, which is the one that was disturbed least.
fn best_of(runs: usize, measure: impl FnMut() -> f64) -> f64 {
    std::iter::repeat_with(measure)
        .take(runs)
        .fold(f64::INFINITY, f64::min)
}
