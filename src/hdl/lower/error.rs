//! Why a design cannot be lowered.

/// Why a design cannot become Verilog. Each names the signal by its path from the top.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A signal keeps its old value on some path.
    #[error("`{0}` is not assigned on every path, so it would be a latch: assign a default first")]
    Latch(String),
    /// A signal is never assigned.
    #[error("nothing drives `{0}`")]
    Undriven(String),
    /// Signals depend on each other with no register between them.
    #[error("combinational loop: {0}")]
    Loop(String),
    /// A name is no Verilog identifier.
    #[error("`{0}` cannot be a name in Verilog: {1}")]
    Name(String, &'static str),
    /// Anything else that has no meaning in hardware.
    #[error("`{0}`: {1}")]
    Unsupported(String, String),
}
