//! rowscan generates FPGA display controllers from a short design file.

#[cfg(feature = "simulate")]
#[doc(hidden)]
pub mod bench;
#[doc(hidden)]
pub mod design;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod export;
#[doc(hidden)]
pub mod flow;
pub mod hdl;
