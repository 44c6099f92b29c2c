//! One attempt to read a design, and what it has to warn of.

use std::cell::{Cell, RefCell};

use super::reader::{Error, Result};

/// Gathers warnings, and says whether corrections are made.
///
/// A correction, such as a taller cell or a PLL within its limits, can push a file that a release
/// accepted over some other limit. That file is read again without them, and gets warnings instead.
#[derive(Default)]
pub struct Reading {
    uncorrected: bool,
    corrected: Cell<bool>,
    warnings: RefCell<Vec<Error>>,
}

impl Reading {
    /// Calls `read` once, or twice if it fails after a correction. Gives the warnings too.
    pub(super) fn run<T>(read: impl Fn(&Self) -> Result<T>) -> Result<(T, Vec<Error>)> {
        let attempt = |reading: &Self| read(reading).map(|value| (value, reading.warnings.take()));
        let first = Self::default();
        attempt(&first).or_else(|error| match first.corrected.get() {
            true => attempt(&Self {
                uncorrected: true,
                ..Self::default()
            })
            .map_err(|_| error),
            false => Err(error),
        })
    }

    /// Whether to make a correction. Ask only if it would change something.
    pub fn corrects(&self) -> bool {
        self.corrected.set(true);
        !self.uncorrected
    }

    /// Tells of something that is accepted, but may not work as the user expects.
    pub fn warn(&self, warning: Error) {
        self.warnings.borrow_mut().push(warning);
    }
}
