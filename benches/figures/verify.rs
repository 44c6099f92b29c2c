//! `rowscan verify` on each example.

use std::process::Command;
use std::time::Instant;

use crate::{Figures, examples, is_chosen, tools};

const MOST_SECONDS: f64 = 180.0;
const CHECKS: [&str; 5] = ["lint", "simulation", "proofs", "verilator", "gates"];

pub fn verify() -> Figures {
    let mut figures = Figures::new(&["Example", "Time", "Assertions proved", "Only bounded"]);
    for path in examples::paths() {
        let name = path.file_stem().unwrap().to_str().unwrap();
        if !is_chosen(name) {
            continue;
        }
        let out = examples::root().join("target/verify").join(name);
        let mut command = Command::new(env!("CARGO_BIN_EXE_rowscan"));
        command.env("PATH", tools::search_path());
        command.arg("verify").arg(&path).arg("--out").arg(out);
        let start = Instant::now();
        let output = command.output().unwrap();
        let seconds = start.elapsed().as_secs_f64();
        let printed = String::from_utf8_lossy(&output.stdout);
        eprint!("{printed}");

        let words = |check: &str| {
            let line = printed.lines().find(|line| line.starts_with(check));
            Vec::from_iter(line.unwrap_or_default().split_whitespace())
        };
        // As in "proofs passed 30 of 32 assertions proved, 2 only bounded".
        let proofs = words("proofs");
        let before = |word| proofs.windows(2).find(|pair| pair[1] == word);
        let [proved, bounded] = ["of", "only"].map(|word| before(word).map_or("0", |pair| pair[0]));
        figures.row(&[
            format!("`{name}`"),
            format!("{seconds:.0} s"),
            proved.into(),
            bounded.into(),
        ]);
        figures.target(
            seconds < MOST_SECONDS,
            format!("verify {name} in 3 minutes"),
        );
        for check in CHECKS {
            let passed = words(check).get(1) == Some(&"passed");
            figures.target(passed, format!("{name} passes `{check}`"));
        }
        figures.target(output.status.success(), format!("verify {name} succeeds"));
    }
    figures
}
