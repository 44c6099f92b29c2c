//! Buses, protocols and registers.

pub(crate) mod hd44780;
pub mod ports;

mod axi_lite;
mod bridge;
mod busy_flag;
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
mod video_writer;
mod wishbone;

pub use handshake::HandshakeChecker;
pub use packet::{FrameReceiver, FrameSink, FrameSource, PacketServer};
pub use terminal::{Scrolling, TerminalEditor, TerminalShape};

pub(crate) use axi_lite::AxiLiteSlave;
pub(crate) use bridge::{AddressMap, Bridge};
pub(crate) use busy_flag::BusyFlag;
pub(crate) use byte_cursor::ByteCursor;
pub(crate) use index_decoder::IndexDecoder;
pub(crate) use interrupt::Interrupt;
pub(crate) use link_buffer::LinkBuffer;
pub(crate) use packet::FrameSender;
pub(crate) use parallel_port::{CycleReceiver, CycleSender, ParallelPort};
pub(crate) use register_file::{FieldKind, FieldShape, RegisterFile};
pub(crate) use spi_port::SpiPort;
pub(crate) use step_queue::{StepQueue, StepSender};
pub(crate) use stream_port::StreamPort;
pub(crate) use uart_receiver::UartReceiver;
pub(crate) use uart_transmitter::UartTransmitter;
pub(crate) use video_writer::{VideoShape, VideoWriter};
pub(crate) use wishbone::WishboneSlave;
