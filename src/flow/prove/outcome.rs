//! What a proof has shown.

use std::fmt;

/// What is known of an assertion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It always holds, by k-induction together with the other assertions so proved.
    Inductive,
    /// It always holds, by an inductive invariant that ABC found.
    Invariant,
    /// It holds for the first `clocks` from reset, and no more is known.
    Bounded {
        /// How many, the clock of reset among them.
        clocks: u32,
        /// Why the proof stopped there.
        why: String,
    },
    /// Some inputs make it false.
    Failed {
        /// After how many clocks.
        clock: u32,
        /// A VCD file of every signal on the way there, if the solver gave one in time.
        waveform: Option<Vec<u8>>,
    },
}

/// Whether an assertion ever applies. One that does not holds for no better reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cover {
    /// It applies at every clock outside reset.
    Always,
    /// A native simulation that kept to the assumptions got there.
    Simulated,
    /// The solver got there after this many clocks.
    Solved(u32),
    /// It is proved never to apply in this design.
    Never,
    /// Neither got there.
    Unknown,
}

/// One assertion, and how far it was proved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proof {
    /// The path of its field from the top.
    pub assertion: String,
    /// The Rust type that states it.
    pub block: String,
    /// What it says.
    pub doc: String,
    /// Whether it holds.
    pub outcome: Outcome,
    /// Whether it applies.
    pub cover: Cover,
}

impl Outcome {
    /// Whether the assertion holds for ever.
    pub fn is_proved(&self) -> bool {
        matches!(self, Self::Inductive | Self::Invariant)
    }
}

impl Cover {
    /// Whether there is a trace in which the assertion applies.
    pub fn is_reached(self) -> bool {
        !matches!(self, Self::Never | Self::Unknown)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Inductive => write!(f, "proved by induction"),
            Self::Invariant => write!(f, "proved by an invariant"),
            Self::Bounded { clocks, why } => write!(f, "only bounded, to {clocks} clocks ({why})"),
            Self::Failed { clock, .. } => write!(f, "FAILED after {clock} clocks"),
        }
    }
}

impl fmt::Display for Cover {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Always => write!(f, "applies at every clock"),
            Self::Simulated => write!(f, "cover reached in simulation"),
            Self::Solved(clocks) => write!(f, "cover reached by the solver in {clocks} clocks"),
            Self::Never => write!(f, "never applies in this design"),
            Self::Unknown => write!(f, "cover not reached"),
        }
    }
}
