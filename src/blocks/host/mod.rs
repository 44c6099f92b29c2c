//! Buses, protocols and registers.

mod bridge;
mod handshake;
mod link_buffer;
mod parallel_port;
mod register_file;
mod stream_port;
mod uart_receiver;
mod wishbone;

pub use bridge::{AddressMap, Bridge};
pub use handshake::HandshakeChecker;
pub use link_buffer::LinkBuffer;
pub use parallel_port::{CycleReceiver, CycleSender, ParallelPort};
pub use register_file::{FieldKind, FieldShape, RegisterFile};
pub use stream_port::StreamPort;
pub use uart_receiver::UartReceiver;
pub use wishbone::WishboneSlave;
