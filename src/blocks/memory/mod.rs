//! Display memory, and who may use it when.

mod address_selector;

pub use address_selector::{AddressSelector, MemoryShape};
