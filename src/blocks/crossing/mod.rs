//! From one clock to another: a request with its answer, or a stream.
//!
//! What the two sides must agree on has no reset, so either side may be reset at any time.

mod callee;
mod caller;
mod gray_pointer;
mod handover;
mod stream_fifo;

pub use handover::Handover;
pub use stream_fifo::StreamFifo;
