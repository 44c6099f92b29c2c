//! Hardware primitives, the width-exact netlist and the Verilog emitter.

mod port;

pub use port::{Direction, Port};
