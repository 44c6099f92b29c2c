//! The framebuffer and its arbiter.

mod address_selector;
mod address_turner;
mod selector_witness;
mod shape;

pub use address_selector::AddressSelector;
#[doc(hidden)]
pub use shape::MemoryShape;

pub(crate) use address_turner::{AddressTurner, Turn};
