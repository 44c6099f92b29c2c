//! The framebuffer and its arbiter.

mod address_selector;
mod selector_witness;
mod shape;

pub use address_selector::AddressSelector;
#[doc(hidden)]
pub use shape::MemoryShape;
