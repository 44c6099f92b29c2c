//! The states of the line-ratio controller, which its witness also reads.

use crate::hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub(super) enum RatioState {
    /// After reset: steps through every line, to clear the dirty flags.
    Wipe,
    /// Waits for the driver's request.
    Idle,
    /// Chooses among the next four.
    Decide,
    /// Takes the refresh counter's line.
    Advance,
    /// Takes the oldest written line.
    Take,
    /// Fills a slot of the partial phase for which there is no line.
    Skip,
    /// Changes phase.
    Turn,
    /// Waits for the comparisons with M and N to follow the new phase.
    Turned,
    /// Hands the line to the driver.
    Start,
}
