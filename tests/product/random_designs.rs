//! Any design that is accepted generates, lints and runs; and no design makes the reader panic.
//!
//! A design is a random walk from a small one: a change stays if the reader accepts it.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::LazyLock;

use fastrand::Rng;
use rowscan::design::panel::{Kind, Panel};
use rowscan::design::reader::Document;
use rowscan::{Controller, Design, Simulation};

use crate::environment::setting;
use crate::keys::{ABSURD, keys};
use crate::parts::{Combination, Draft};
use crate::trial::{assert_works, on_each};
use crate::{lint, sim};

/// A folder of PSF2 fonts, in which a glyph's first pixels spell its code.
static FONTS: LazyLock<&str> = LazyLock::new(|| {
    let folder = env!("CARGO_TARGET_TMPDIR");
    for (width, height) in [(1, 9), (3, 5), (7, 8)] {
        let header = [0x864a_b572, 0, 32, 0, 128, height, height, width];
        let mut font = header.map(u32::to_le_bytes).concat();
        for code in (0..128u64).map(|code| code ^ u64::from(b' ')) {
            let row = |y| (code >> (y * width)) as u8 & ((1 << width) - 1);
            font.extend((0..height).map(|y| row(y).reverse_bits()));
        }
        std::fs::write(format!("{folder}/{width}x{height}.psf"), font).unwrap();
    }
    folder
});

pub fn changed(draft: &Draft, key: &str, value: &str) -> Draft {
    let value = value.replace("FONTS", &FONTS);
    let draft = draft.clone().with(&format!("{key} = {value}"));
    // A font brings its own cell.
    draft.with(if key == "text.font" { "text.cell" } else { "" })
}

/// Reads a draft and describes it. Told that its clock is too slow, it tries the least that will do.
fn read(draft: Draft) -> Option<(Draft, Design)> {
    let attempt = |draft: &Draft| {
        let text = draft.to_string();
        let read = || Design::parse(&text).inspect(|design| assert!(!design.facts().is_empty()));
        let outcome = std::panic::catch_unwind(read);
        outcome.unwrap_or_else(|_| panic!("reading panicked on\n{text}"))
    };
    let said = match attempt(&draft) {
        Ok(design) => return Some((draft, design)),
        Err(error) => error.to_string(),
    };
    let least = said
        .split_once("set `clock` to at least ")?
        .1
        .lines()
        .next()?;
    let draft = draft.with(&format!("clock = '{least}'"));
    attempt(&draft).ok().map(|design| (draft, design))
}

fn is_quick_to_simulate(design: &Design) -> bool {
    let (traits, host) = (&design.traits, &design.host);
    let byte = host.uart.map(|uart| uart.byte_clocks());
    let byte = byte.or(host.byte_clocks).unwrap_or(1);
    let bytes = design.memory.stride() * design.memory.contents.rows;
    let pauses =
        matches!(&design.panel, Panel::Storage(s) if s.idle_clocks(design.text()) > 1 << 20);
    let hides_picture = matches!(&design.panel, Panel::Hub75(leds) if leds.scan_test.is_some());
    !pauses
        && !hides_picture
        && traits.width * traits.height <= 5000
        && traits.frame.clocks(design.clock) <= 60_000
        && traits.start_up.clocks(design.clock) <= 300_000
        && u64::from(bytes + 64).saturating_mul(byte) <= 600_000
}

pub fn walk(seed: u64, suits: fn(&Design) -> bool) -> Draft {
    let mut random = Rng::with_seed(seed);
    let kind = Kind::ALL[seed as usize % Kind::ALL.len()].1;
    let mut starts = Combination::valid();
    starts.retain(|start| start.panel.kind == kind);
    let (mut draft, mut keys) = (random.choice(starts).unwrap().draft(), keys(kind));
    // A board, once drawn, rules out most clocks and sizes.
    let has_board = random.u8(..4) == 0;
    keys.retain(|(key, _)| has_board || *key != "board");
    for _ in 0..random.usize(10..150) {
        let (key, values) = random.choice(&keys).unwrap();
        let next = read(changed(&draft, key, random.choice(values).unwrap()));
        if let Some((next, _)) = next.filter(|next| suits(&next.1)) {
            draft = next;
        }
    }
    draft
}

pub fn seeds() -> Vec<u64> {
    let first = setting("ROWSCAN_SEED").unwrap_or(0);
    Vec::from_iter(first..first + setting("ROWSCAN_DESIGNS").unwrap_or(7))
}

#[test]
fn storage_glass_settles_though_its_idle_delay_outlasts_thousands_of_pages() {
    let mut sim = sim::simulate(
        "name = 'a'\nclock = '1 MHz'\nhost.bus = 'native'
        panel = { kind = 'storage', width = 8, height = 1 }
        write = { cycles = 1, frequency = 2e4, erase_frequency = 2e4, idle_delay = 2 }",
    );
    assert!(sim.design().traits.frame.0 * 4096.0 < 2.0);
    assert_works(&mut sim, &mut Rng::with_seed(1));
}

#[test]
fn a_gamma_that_would_hide_text_is_refused() {
    let said = sim::refusal(
        "name = 'a'\nhost.bus = 'native'\npanel.model = 'HUB75-32x16'\ntext.cell = '5x8'
        grey = { bits = 1, gamma = 2.2 }",
    );
    assert!(said.contains("remove `gamma`"), "{said}");
}

/// Any size and any slowness, short of thousands of pins, which take seconds to generate.
#[test]
fn a_large_or_slow_design_generates_lints_and_starts() {
    let has_few_pins = |design: &Design| {
        let kind = design.panel.kind();
        !matches!(kind, Kind::Passive | Kind::Character) || design.traits.width <= 640
    };
    on_each(&seeds(), |&seed| {
        on_each(&[walk(seed, has_few_pins)], |draft| {
            let controller = sim::controller(&draft.to_string());
            lint::assert_lint_free(&controller.verilog());
            let (width, height) = controller.design().size();
            if width * height <= 1 << 19 {
                let mut sim = Simulation::compiled(&controller, true, None).unwrap();
                sim.run(200_000);
                sim::assert_clean(&mut sim);
            }
        });
    });
}

#[test]
fn any_design_that_is_accepted_generates_lints_and_runs() {
    on_each(&seeds(), |&seed| {
        on_each(&[walk(seed, is_quick_to_simulate)], |draft| {
            let controller = sim::controller(&draft.to_string());
            // `check` too refuses a core whose ports do not fit its board.
            assert_eq!(controller.files().is_ok(), controller.pin_map().is_ok());
            lint::assert_lint_free(&controller.verilog());
            let mut sim = Simulation::compiled(&controller, true, None).unwrap();
            assert_works(&mut sim, &mut Rng::with_seed(seed));
            sim::assert_clean(&mut sim);
        });
    });
}

/// Each key that the reader asks of a combination, with a draft in which it does.
fn asked_keys() -> Vec<(Kind, String, Draft)> {
    let (mut seen, mut asked) = (BTreeSet::new(), Vec::new());
    for combination in Combination::valid() {
        let (kind, draft) = (combination.panel.kind, combination.draft());
        let document = Document::parse("design", draft.to_string().as_bytes()).unwrap();
        Design::read(&document, Path::new("")).unwrap();
        for key in document.valid_keys() {
            if seen.insert((kind.name(), key.clone())) {
                asked.push((kind, key, draft.clone()));
            }
        }
    }
    asked
}

#[test]
fn every_key_is_drawn_and_no_value_of_it_causes_a_panic() {
    let drawn: Vec<_> = Kind::ALL.iter().flat_map(|kind| keys(kind.1)).collect();
    let mut drafts = Vec::new();
    let mut seen = BTreeSet::new();
    for (kind, key, draft) in asked_keys() {
        let table = format!("{key}.");
        let is_it = |(known, _): &(&str, _)| *known == key || known.starts_with(&table);
        assert!(drawn.iter().any(is_it), "keys.rs lacks {key}");
        let is_shared = ["host", "text"].iter().any(|name| key.starts_with(name));
        if seen.insert((key.clone(), (!is_shared).then_some(kind.name()))) {
            let values = ABSURD.split(" | ");
            drafts.extend(values.map(|value| changed(&draft, &key, value)));
        }
    }
    let generates = setting("ROWSCAN_DESIGNS").is_some();
    on_each(&drafts, |draft| {
        if let Some((_, design)) = read(draft.clone()).filter(|_| generates) {
            Controller::new(&design).unwrap();
        }
    });
}
