//! A picture in the host's own memory: what fetches its lines, and where they wait.

mod axi_reader;
mod demand_fetcher;
mod frame_address;
mod line_buffer;
mod line_marker;
pub mod ports;
mod prefetcher;
mod wishbone_reader;

pub use axi_reader::AxiReader;
pub use demand_fetcher::DemandFetcher;
pub use frame_address::FrameAddress;
pub use line_buffer::LineBuffer;
pub use line_marker::LineMarker;
pub use prefetcher::Prefetcher;
pub use wishbone_reader::WishboneReader;

/// The bits of a word's address in the host's memory.
pub const ADDRESS_BITS: u32 = 30;
/// A burst ends at each multiple of this many words, so none crosses a page.
pub const BURST_WORDS: u32 = 16;
