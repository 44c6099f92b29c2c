//! Display memory, and who may use it when.

mod address_selector;
mod selector_witness;

pub use address_selector::{AddressSelector, MemoryShape};
