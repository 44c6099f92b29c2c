//! The settings of the line-ratio controller.

/// How a [`LineRatioController`](super::LineRatioController) mixes M refresh lines with N written
/// lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineRatio {
    /// M and N, or the largest of each.
    pub(super) lines: (u32, u32),
    pub(super) fixed: bool,
    pub(super) padded: bool,
    pub(super) deferred: bool,
    pub(super) low_power: bool,
    pub(super) restarts: bool,
    pub(super) blanks: bool,
    pub(super) refills: bool,
    pub(super) preempts: bool,
}

impl LineRatio {
    /// `m` refresh lines, then up to `n` written lines. Each is at most 255.
    pub fn fixed(m: u32, n: u32) -> Self {
        Self {
            lines: (m, n),
            fixed: true,
            padded: false,
            deferred: false,
            low_power: false,
            restarts: false,
            blanks: false,
            refills: false,
            preempts: false,
        }
    }

    /// M and N come from the inputs `refresh_lines` and `partial_lines`, which are wide enough for
    /// `largest`.
    pub fn adjustable(largest: u32) -> Self {
        Self {
            fixed: false,
            ..Self::fixed(largest, largest)
        }
    }

    /// The partial phase always takes N slots. Those with no written line are marked `spare`.
    #[must_use]
    pub fn padded(self) -> Self {
        Self {
            padded: true,
            ..self
        }
    }

    /// A new ratio takes effect when refresh returns to the top, rather than at once.
    #[must_use]
    pub fn changing_between_frames(self) -> Self {
        Self {
            deferred: true,
            ..self
        }
    }

    /// Adds the inputs `low_power` and `driver.upkeep`.
    #[must_use]
    pub fn with_low_power(self) -> Self {
        Self {
            low_power: true,
            ..self
        }
    }

    /// Adds `driver.restart` and `refresh_restart`, for a panel that ends its own frames.
    ///
    /// After one restart, others are ignored until refresh has reached the last line.
    #[must_use]
    pub fn with_restart(self) -> Self {
        Self {
            restarts: true,
            ..self
        }
    }

    /// After reset, refresh sends every line once, even at M = 0 or on low power, and `busy` holds
    /// until it has. It is for a panel with no command that clears it.
    #[must_use]
    pub fn blanking_after_reset(self) -> Self {
        Self {
            blanks: true,
            ..self
        }
    }

    /// A write to an idle queue ends the refresh phase at once. The queue is idle once M refresh
    /// lines have followed its last line, so refresh keeps its share. Not with `padded`.
    #[must_use]
    pub fn preempting(self) -> Self {
        Self {
            preempts: true,
            ..self
        }
    }

    /// `driver.restart` begins that blanking lap again.
    #[must_use]
    pub(crate) fn refilling(self) -> Self {
        Self {
            refills: true,
            ..self.blanking_after_reset()
        }
    }
}

/// The settings that `LineRatioController::new` takes.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RatioRules {
    /// The panel's lines.
    pub lines: u32,
    /// The bits of M and of N.
    pub bits: u32,
    /// Whether the partial phase ends as soon as its FIFO is empty.
    pub early_end: bool,
    /// Whether a new ratio waits for the frame's end.
    pub deferred: bool,
    /// The M and N at which `queue.nominal` is high.
    pub nominal: (u32, u32),
}

impl RatioRules {
    /// The partial phase ends early, and a new ratio applies at once.
    pub fn new(lines: u32, bits: u32, nominal: (u32, u32)) -> Self {
        Self {
            lines,
            bits,
            early_end: true,
            deferred: false,
            nominal,
        }
    }
}
