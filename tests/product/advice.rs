//! Advice works when it is followed.
//!
//! A design that is accepted gets one change. Each setting that a refusal or a warning then
//! suggests is made in turn, and the design is checked again.

use fastrand::Rng;
use rowscan::design::panel::Kind;
use rowscan::{Controller, Design, DesignError};

use crate::environment::setting;
use crate::keys::keys;
use crate::parts::Draft;
use crate::random_designs::{changed, walk};
use crate::trial::on_each;

/// What `check` says: its warnings, or its refusal.
fn check(draft: &Draft) -> Result<Vec<DesignError>, DesignError> {
    let design = Design::parse(&draft.to_string())?;
    let (width, height) = design.size();
    if design.placement.is_none() || width.max(height) > 256 {
        return Ok(design.warnings);
    }
    let controller = Controller::new(&design).unwrap();
    controller.obstacle().map_or(Ok(controller.cautions()), Err)
}

/// The TOML value at the start of `text`, and the rest.
fn value(text: &str) -> Option<(&str, &str)> {
    let end = match text.strip_prefix('"') {
        Some(rest) => rest.find('"')? + 2,
        None => {
            let word = text
                .split(|c: char| !c.is_ascii_alphanumeric() && c != '.')
                .next()?;
            word.trim_end_matches('.').len()
        }
    };
    (end > 0).then(|| text.split_at(end))
}

/// A setting that a help suggests, and the keys of `[panel]` to remove first.
#[derive(Debug)]
struct Suggestion {
    key: String,
    value: String,
    removed: &'static str,
}

fn suggestions(said: &DesignError) -> Vec<Suggestion> {
    let mut found = Vec::new();
    for help in said.without_place().split("= help: ").skip(1) {
        let removed = if help.contains("remove `width` and `height`, and") {
            "panel.width; panel.height"
        } else {
            ""
        };
        let mut suggest = |key: &str, value: &str| {
            found.push(Suggestion {
                key: key.into(),
                value: value.into(),
                removed,
            })
        };
        if let Some((_, least)) = help.split_once("set `clock` to at least ") {
            suggest("clock", &format!("'{}'", least.trim()));
        }
        for (at, _) in help.match_indices(" = ") {
            let mut words = help[..at].rsplit(' ');
            let (key, verb) = (words.next().unwrap(), words.next());
            let mut rest = Some(&help[at + 3..]).filter(|_| verb != Some("remove"));
            while let Some((value, after)) = rest.and_then(value) {
                suggest(key, value);
                rest = [", ", " or "]
                    .iter()
                    .find_map(|joint| after.strip_prefix(joint));
                rest =
                    rest.filter(|rest| rest.starts_with(|c: char| c == '"' || c.is_ascii_digit()));
            }
        }
    }
    found
}

/// Whether `advice` ends the last of `complaints`. The key may then be refused for one other cause,
/// if the advice for that ends both, or says that nothing can.
fn cures(
    kind: Kind,
    draft: &Draft,
    complaints: &[&DesignError],
    advice: &Suggestion,
) -> Result<(), String> {
    let is_old = |said: &DesignError| complaints.iter().any(|old| old.message() == said.message());
    // A draft may name another kind than the one that it was drawn for.
    let text = draft.to_string();
    let named =
        (Kind::ALL.iter()).find(|(name, _)| text.contains(&format!("panel.kind = '{name}'")));
    let mut meant = keys(named.map_or(kind, |named| named.1));
    // A help may leave out the key's table.
    meant.retain(|(key, _)| *key == advice.key || key.ends_with(&format!(".{}", advice.key)));
    let mut outcome = Err("no such key".into());
    for (key, _) in meant {
        let draft = changed(&draft.clone().with(advice.removed), key, &advice.value);
        let line = draft
            .to_string()
            .lines()
            .position(|line| line.starts_with(&format!("{key} =")));
        let is_cured = |said: &DesignError| {
            let follow = |next| cures(kind, &draft, &[complaints[0], said], &next).is_ok();
            let is_hopeless = ["no such clock can be made", "no one change is enough"]
                .iter()
                .any(|words| said.to_string().contains(words));
            complaints.len() == 1 && (is_hopeless || suggestions(said).into_iter().any(follow))
        };
        outcome = match check(&draft) {
            Err(said) if is_old(&said) => Err(said.to_string()),
            Err(said) if said.line() == line.map(|line| line + 1) && !is_cured(&said) => {
                Err(said.to_string())
            }
            Ok(warnings) if warnings.iter().any(is_old) => Err("the same warning".into()),
            _ => return Ok(()),
        };
    }
    outcome
}

/// The number of suggestions that were tried.
fn follow_all(kind: Kind, draft: &Draft) -> usize {
    let mut tried = 0;
    for complaint in check(draft).unwrap_or_else(|refusal| vec![refusal]) {
        for advice in suggestions(&complaint) {
            if let Err(said) = cures(kind, draft, &[&complaint], &advice) {
                panic!("{advice:?} does not cure\n{complaint}\nbut gives\n{said}\nin\n{draft}");
            }
            tried += 1;
        }
    }
    tried
}

#[test]
fn each_suggested_setting_ends_its_complaint() {
    let (first, count) = (
        setting("ROWSCAN_SEED").unwrap_or(0),
        setting("ROWSCAN_DESIGNS").unwrap_or(42),
    );
    let tried = std::sync::atomic::AtomicUsize::new(0);
    on_each(&Vec::from_iter(first..first + count), |&seed| {
        let (draft, mut random) = (
            walk(seed, |design| design.size().0 <= 256),
            Rng::with_seed(seed),
        );
        let kind = Kind::ALL[seed as usize % Kind::ALL.len()].1;
        for (key, values) in keys(kind) {
            let count = follow_all(kind, &changed(&draft, key, random.choice(values).unwrap()));
            tried.fetch_add(count, std::sync::atomic::Ordering::Relaxed);
        }
    });
    assert!(tried.into_inner() as u64 > 2 * count);
}

#[test]
fn a_pixel_clock_that_the_board_cannot_make_is_the_key_to_change() {
    let draft = Draft::default().with(
        "name = 'a'; board = 'icebreaker'; host.bus = 'spi'; panel.model = 'vga-640x480'; panel.pixel_clock = '28.322 MHz'",
    );
    for draft in [draft.clone(), draft.with("clock = '28.5 MHz'")] {
        let advice = suggestions(&check(&draft).unwrap_err());
        assert!(
            advice
                .iter()
                .any(|advice| advice.key.ends_with("pixel_clock") && advice.value == "\"28.5 MHz\""),
            "{advice:?}"
        );
        for Suggestion { value, .. } in advice {
            check(&changed(&draft, "panel.pixel_clock", &value)).unwrap();
        }
    }
}

#[test]
fn false_advice_would_be_noticed() {
    let draft = Draft::default().with("name = 'a'; clock = '1 MHz'; host.bus = 'uart'; host.baud = 921600; panel.model = 'LS011B7DH03'");
    let refusal = check(&draft).unwrap_err();
    let works = |key: &str, value: &str| {
        let advice = Suggestion {
            key: key.into(),
            value: value.into(),
            removed: "",
        };
        cures(Kind::MemoryLcd, &draft, &[&refusal], &advice).is_ok()
    };
    assert!(works("baud", "9600"));
    assert!(!works("baud", "0") && !works("buffer", "64") && !works("speed", "9600"));
}
