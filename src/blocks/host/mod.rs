//! Buses, protocols and registers.

pub mod hd44780;

mod axi_lite;
mod bridge;
mod byte_cursor;
mod handshake;
mod index_decoder;
mod interrupt;
mod link_buffer;
mod packet;
mod parallel_port;
mod register_file;
mod spi_port;
mod step_queue;
mod stream_port;
mod terminal;
mod uart_receiver;
mod uart_transmitter;
mod wishbone;

pub use axi_lite::AxiLiteSlave;
pub use bridge::{AddressMap, Bridge};
pub use byte_cursor::ByteCursor;
pub use handshake::HandshakeChecker;
pub use index_decoder::IndexDecoder;
pub use interrupt::Interrupt;
pub use link_buffer::LinkBuffer;
pub use packet::{Crc16, FrameReceiver, FrameSender, FrameSink, FrameSource, PacketServer};
pub use parallel_port::{CycleReceiver, CycleSender, ParallelPort};
pub use register_file::{FieldKind, FieldShape, RegisterFile};
pub use spi_port::SpiPort;
pub use step_queue::{StepQueue, StepReceiver, StepSender};
pub use stream_port::StreamPort;
pub use terminal::{Scrolling, TerminalEditor, TerminalShape};
pub use uart_receiver::UartReceiver;
pub use uart_transmitter::UartTransmitter;
pub use wishbone::WishboneSlave;
