//! Why a flow stops.

use super::Size;
use crate::design::reader::Hertz;

/// The result of running tools.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a flow stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A tool is not installed.
    #[error("{tool} was not found on PATH\n  = help: {install}")]
    Missing {
        /// The tool.
        tool: String,
        /// How to get it.
        install: String,
    },
    /// A tool ran and failed.
    #[error("{tool} failed ({status}):\n{excerpt}")]
    Failed {
        /// The tool.
        tool: String,
        /// How it ended.
        status: std::process::ExitStatus,
        /// Its error lines, or the end of its output.
        excerpt: String,
    },
    /// The routed design is too slow for its clock.
    #[error(
        "timing failed: the design runs at up to {achieved}, and its clock is {wanted}\n  = help: lower `clock` to that, or choose a faster board\n  = note: {critical_path}"
    )]
    Timing {
        /// The clock.
        wanted: Hertz,
        /// The fastest clock that would work.
        achieved: Hertz,
        /// The slowest path, in a sentence.
        critical_path: String,
    },
    /// The design needs more of some cell than its chip has.
    #[error("the design does not fit its board: {shortage}\n  = help: {help}")]
    Full {
        /// What ran out.
        shortage: String,
        /// What to shrink.
        help: &'static str,
    },
    /// The core is too large to have its clock measured.
    #[error("the core does not fit an iCE40UP5K")]
    TooLarge(Size),
    /// A file or process could not be used.
    #[error("cannot {action}: {cause}")]
    Io {
        /// What was being done.
        action: String,
        /// The system's reason.
        cause: std::io::Error,
    },
    /// The request, or a tool's output, makes no sense.
    #[error("{0}")]
    Invalid(String),
}
