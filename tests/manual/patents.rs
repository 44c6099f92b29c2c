//! The table of the patents' claims in `docs/patents.md`.

use std::fs;
use std::path::Path;

/// Each patent, and how many claims it has.
const CLAIMS: [(&str, u32); 5] = [
    ("JP2931363B2", 6),
    ("JPS585434B2", 1),
    ("JP2002108308A", 10),
    ("JP4010387B2", 1),
    ("JPH0415476B2", 14),
];

fn page(path: &str) -> String {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    fs::read_to_string(docs.join(path)).unwrap()
}

/// The cells of each row, with the patent filled in where the table leaves it to the row above.
fn rows() -> Vec<Vec<String>> {
    let mut rows: Vec<Vec<String>> = Vec::new();
    let text = page("patents.md");
    for line in text.lines().filter(|line| line.starts_with('|')).skip(2) {
        let cells = line.trim_matches('|').split('|');
        let mut cells: Vec<_> = cells.map(|cell| cell.trim().to_owned()).collect();
        if cells[0].is_empty() {
            cells[0] = rows.last().unwrap()[0].clone();
        }
        rows.push(cells);
    }
    rows
}

#[test]
fn every_claim_has_a_row() {
    let rows = rows();
    for (patent, claims) in CLAIMS {
        let own = rows.iter().filter(|row| row[0].contains(patent));
        let numbers = own.flat_map(|row| row[1].split(", "));
        let mut numbers: Vec<u32> = numbers.map(|number| number.parse().unwrap()).collect();
        numbers.sort();
        numbers.dedup();
        assert_eq!(numbers, Vec::from_iter(1..=claims), "{patent}");
    }
}

#[test]
fn every_row_names_tests_that_run_by_default() {
    for row in rows() {
        for link in row[4].split(", ") {
            let link = link.trim_start_matches("[`").trim_end_matches(')');
            let (test, file) = link.split_once("`](").unwrap();
            let declaration = format!("#[test]\nfn {test}()");
            assert!(page(file).contains(&declaration), "{test} in {file}");
        }
    }
}
