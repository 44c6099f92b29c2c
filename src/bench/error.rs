//! Why a simulation could not do what was asked.

/// Why a simulation could not do what was asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The core answered an access with an error.
    #[error("nothing lives at address {0:#x}")]
    Unmapped(u32),
    /// The core did not answer in time.
    #[error("timed out waiting for {0}")]
    Timeout(String),
    /// A link that cannot wait was sent more than the core could take.
    #[error(
        "the host overran the core's buffer: use a slower link, flow control or a deeper `buffer`"
    )]
    Overrun,
    /// A real serial port failed.
    #[error("{0}")]
    Port(String),
    /// The design has no such feature, or the request makes no sense for it.
    #[error("{0}")]
    Unsupported(String),
    /// The simulator could not be built or run.
    #[error("the simulator failed: {0}")]
    Engine(String),
}

pub type Result<T> = std::result::Result<T, Error>;
