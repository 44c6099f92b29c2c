//! The hardware: one rust-hdl struct a file.
//!
//! ```text
//! host bus -> protocol -> address selector -> framebuffer -> pixel source -> grey scale -> panel driver
//!                 |              ^
//!                 v              |
//!             FIFO pair -> line-ratio controller <- refresh counter
//! ```
//!
//! The stages meet at the interfaces in [`ports`]. These pages show the blocks that you may use in a
//! design of your own: the patents' mechanisms, and what joins them. The bus adapters and the other
//! panel drivers are reached through a [`Design`](crate::Design), which works out their timing.

#[doc(hidden)]
pub mod crossing;
pub mod grey;
#[doc(hidden)]
pub mod host;
#[doc(hidden)]
pub mod lfsr;
pub mod memory;
pub mod panel;
pub mod ports;
pub mod scan;
pub(crate) mod system;
pub mod text;

mod framebuffer;
mod period_timer;
mod size;
mod synchroniser;
mod wrap_counter;

pub use framebuffer::{Framebuffer, ScanOrder};
pub use period_timer::PeriodTimer;
pub use size::SizeError;
pub use synchroniser::Synchroniser;
pub use wrap_counter::WrapCounter;

/// Runs the examples in the manual.
#[cfg(doctest)]
#[doc = include_str!("../../docs/blocks.md")]
struct Manual;
