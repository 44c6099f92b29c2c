//! Every host with every source and every panel.

use std::collections::BTreeSet;

use fastrand::Rng;
use rowscan::design::host::{Bus, ProtocolKind, refusal};
use rowscan::design::panel::Kind;

use crate::environment::setting;
use crate::examples::root;
use crate::parts::{Combination, Draft, Panel, all_combinations};
use crate::tools::{run, tool};
use crate::trial::{assert_works, on_each};
use crate::{lint, sim};

const DOUBLE: &str = "pixels.buffers = 2";
const PATTERN: &str = "pixels.test_pattern = true";
const OWN_CLOCK: &str = "host.clock = '37 MHz'";
const SYSTEM: &str = "memory.kind = 'system'";

/// Every valid combination: plain, with the test pattern, and with each other option that it takes.
fn with_options() -> Vec<(Combination, &'static str)> {
    let each = |combination: Combination| {
        let flips = !combination.text && !combination.panel.keeps_image();
        let options = ["", PATTERN].into_iter().chain(flips.then_some(DOUBLE));
        let is_on_chip = combination.bus.can_wait();
        let waits = !matches!(combination.panel.kind, Kind::Passive | Kind::Character);
        let reads = waits && !combination.text && combination.bus.reader().is_some();
        let options = options
            .chain(is_on_chip.then_some(OWN_CLOCK))
            .chain(reads.then_some(SYSTEM));
        options.map(move |option| (combination, option))
    };
    Combination::valid().into_iter().flat_map(each).collect()
}

/// Each two of host, source, kind of panel and option. An interface meets each of the others'
/// values too, but of hosts only each protocol.
fn pairs((combination, option): (Combination, &str)) -> BTreeSet<String> {
    let Combination { text, panel, .. } = combination;
    let protocol = combination.protocol.name();
    let host = format!("{protocol} on {}", combination.bus.name());
    let (source, kind) = (format!("text: {text}"), panel.kind.name());
    let factors = [&host, &source, kind, option];
    let general = (0..4).flat_map(|a| (0..a).map(move |b| [factors[a], factors[b]]));
    let interface = format!("{kind} {}", panel.interface);
    let special = [&source, protocol, option].map(|other| [&interface, other]);
    general
        .chain(special)
        .map(|pair| pair.join(" & "))
        .collect()
}

/// Takes the case with the most new pairs until none is left.
fn covering_set() -> Vec<(Combination, &'static str)> {
    let cases = with_options().into_iter();
    let mut cases: Vec<_> = cases.map(|case| (case, pairs(case))).collect();
    let mut chosen = Vec::new();
    while let Some((case, met)) = cases.iter().max_by_key(|case| case.1.len()).cloned() {
        chosen.push(case);
        cases.retain_mut(|(_, pairs)| {
            pairs.retain(|pair| !met.contains(pair));
            !pairs.is_empty()
        });
    }
    chosen
}

#[test]
fn every_valid_combination_generates_and_lints() {
    let drafts = Combination::valid().into_iter().map(Combination::draft);
    on_each(&Vec::from_iter(drafts), |draft| {
        let files = sim::controller(&draft.to_string()).files().unwrap();
        assert_eq!(files[0].0, "core.v");
        // The `verilator` command is a Perl script, which would take as long to start as this to lint.
        let flags = ["--lint-only", "-Wall", "-Wno-DECLFILENAME", "core.v"];
        let folder = lint::written(&files[0].1);
        run(tool("verilator_bin").args(flags).current_dir(&folder));
    });
}

#[test]
fn every_other_combination_is_refused_with_its_reason() {
    for combination in Combination::all() {
        let Some(reason) = combination.refusal() else {
            continue;
        };
        let said = sim::refusal(&combination.draft().to_string());
        // These protocols imply text, so it is the bitmap that is out of place.
        let reason = match combination.protocol.needs_text() && !combination.text {
            true => "this design shows text",
            false => reason,
        };
        assert!(said.contains(reason) && said.contains("help"), "{said}");
    }
}

#[test]
fn two_buffers_are_refused_for_text_and_for_a_panel_that_keeps_its_image() {
    for combination in Combination::valid() {
        let reason = match (combination.text, combination.panel.keeps_image()) {
            (true, _) => "takes only `test_pattern`",
            (_, true) => "keeps its own image",
            _ => continue,
        };
        let said = sim::refusal(&combination.draft().with(DOUBLE).to_string());
        assert!(said.contains(reason), "{said}");
    }
}

#[test]
fn a_pairwise_set_shows_what_it_is_sent() {
    let cases = match all_combinations() {
        true => with_options(),
        false => covering_set(),
    };
    let draft = |(combination, option): (Combination, &str)| combination.draft().with(option);
    let drafts: Vec<Draft> = cases.into_iter().map(draft).collect();
    println!("{} designs", drafts.len());
    on_each(&drafts, |draft| {
        let mut sim = sim::simulate(&draft.to_string());
        assert_works(&mut sim, &mut Rng::with_seed(1));
        sim::assert_clean(&mut sim);
    });
}

/// The tables of `docs/combinations.md`.
fn tables() -> String {
    let protocols = ProtocolKind::ALL.map(|(name, _)| format!("`{name}`"));
    let mut page = format!(
        "| `bus` | {} |\n|---|---|---|---|---|\n",
        protocols.join(" | ")
    );
    let mut reasons = Vec::new();
    for (name, bus) in Bus::ALL {
        let cells = ProtocolKind::ALL.map(|(_, protocol)| {
            match [false, true].map(|text| refusal(bus, protocol, text)) {
                [None, None] => "bitmap or text".into(),
                [Some(_), None] => "text".into(),
                [None, Some(_)] => "bitmap".into(),
                [Some(_), Some(reason)] => {
                    if !reasons.contains(&reason) {
                        reasons.push(reason);
                    }
                    let number = reasons.iter().position(|&known| known == reason);
                    format!("no ({})", number.unwrap() + 1)
                }
            }
        });
        page += &format!("| `{name}` | {} |\n", cells.join(" | "));
    }
    page += "\n";
    for (number, reason) in (1..).zip(reasons) {
        page += &format!("{number}. Refused because {reason}.\n");
    }
    page += "\n| `kind` | Interfaces | Bitmap | Text | Test pattern | Two bitmap buffers | System memory |\n";
    page += "|---|---|---|---|---|---|---|\n";
    for &(name, kind) in Kind::ALL {
        let panels = Panel::all().into_iter();
        let named = panels.filter(|panel| panel.kind == kind && !panel.interface.is_empty());
        let interfaces = Vec::from_iter(named.map(|panel| format!("`{}`", panel.interface)));
        let cells = [
            (false, ""),
            (true, ""),
            (true, PATTERN),
            (false, DOUBLE),
            (false, SYSTEM),
        ];
        let cells = cells.map(|(text, option)| {
            let mut valid = Combination::valid().into_iter();
            let found =
                valid.find(|c| c.panel.kind == kind && c.text == text && c.bus == Bus::Wishbone);
            let file = found.unwrap().draft().with(option).to_string();
            rowscan::Design::parse(&file).map_or("no", |_| "yes")
        });
        let (interfaces, cells) = (interfaces.join(", "), cells.join(" | "));
        page += &format!("| `{name}` | {interfaces} | {cells} |\n");
    }
    page
}

#[test]
fn the_manuals_tables_follow_the_rules() {
    let path = root().join("docs/combinations.md");
    let page = std::fs::read_to_string(&path).unwrap();
    let marker = "<!-- generated -->";
    let parts: Vec<_> = page.split(marker).collect();
    let fresh = [parts[0], &format!("\n\n{}\n", tables()), parts[2]].join(marker);
    match setting("ROWSCAN_UPDATE") {
        Some(1..) => std::fs::write(path, fresh).unwrap(),
        _ => assert!(page == fresh, "stale: run this test with ROWSCAN_UPDATE=1"),
    }
}
