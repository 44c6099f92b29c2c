//! How hard to try for a proof, and where to look for it.

use std::time::Duration;

/// The widest register that is taken for a state, and for a counter.
const CONTROL_BITS: u32 = 5;
const COUNTER_BITS: u32 = 16;

/// How hard to try.
#[derive(Clone, Debug)]
pub struct Effort {
    /// The time that the assertions share which induction leaves. Each gets a second in any case.
    pub time: Duration,
    /// For each of the netlist's properties, whether a simulation saw it apply. It may be empty.
    pub witnessed: Vec<bool>,
    /// If not empty, search only for the assertions whose path or block holds one of these.
    pub only: Vec<String>,
    /// Tried in turn before any other search. Each may rely on what the earlier ones proved.
    pub hints: Vec<Hint>,
}

impl Effort {
    /// All assertions, in about `seconds`, with no simulation to go on.
    pub fn seconds(seconds: u64) -> Self {
        Self {
            time: Duration::from_secs(seconds),
            witnessed: Vec::new(),
            only: Vec::new(),
            hints: Vec::new(),
        }
    }
}

/// Assertions to prove together from a few of the registers. The others may then hold anything at
/// any clock, so a wrong hint can waste time but cannot prove a false assertion.
#[derive(Clone, Debug)]
pub struct Hint {
    pub(super) assertions: Vec<String>,
    pub(super) part: Part,
}

impl Hint {
    /// For the assertions whose path or block holds a word of `assertions`. It keeps the registers
    /// of the top level's instances named in `within`, but for those whose path holds a word of
    /// `without`.
    pub fn new(assertions: &str, within: &str, without: &str) -> Self {
        let words = |text: &str| text.split_whitespace().map(String::from).collect();
        Self {
            assertions: words(assertions),
            part: Part {
                within: words(within),
                without: words(without),
                widest: [u32::MAX, 0],
            },
        }
    }
}

/// Some of a design's registers.
#[derive(Clone, Debug)]
pub(super) struct Part {
    within: Vec<String>,
    without: Vec<String>,
    /// The widest register that it keeps of those instances, and of any other.
    widest: [u32; 2],
}

impl Part {
    /// The instance of the top level that `path` lies in.
    pub fn around(path: &str) -> Self {
        Self {
            within: path.split('.').take(1).map(String::from).collect(),
            without: Vec::new(),
            widest: [u32::MAX, 0],
        }
    }

    /// Every block's flags and states, but no timer, address or memory. Handshakes between blocks
    /// rest on these.
    pub fn control() -> Self {
        Self {
            widest: [0, CONTROL_BITS],
            ..Self::around("")
        }
    }

    /// Those, and the counters of the instance that `path` lies in.
    pub fn control_and(path: &str) -> Self {
        Self {
            widest: [COUNTER_BITS, CONTROL_BITS],
            ..Self::around(path)
        }
    }

    /// Whether it has the register that goes by these paths, and is `width` bits wide.
    pub fn holds(&self, paths: &[String], width: u32) -> bool {
        let inside = |path: &String| {
            let instance = path.split_once('.').map(|parts| parts.0);
            self.within.iter().any(|kept| Some(&**kept) == instance)
        };
        let left_out = |path: &String| self.without.iter().any(|word| path.contains(word));
        width <= self.widest[usize::from(!paths.iter().any(inside))] && !paths.iter().any(left_out)
    }
}
