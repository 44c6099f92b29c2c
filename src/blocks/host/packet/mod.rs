//! The `memory` protocol on a serial port: frames with a CRC, and the requests in them.

mod crc;
mod frame_receiver;
mod frame_sender;
mod server;

pub use self::crc::Crc16;
pub use self::frame_receiver::{FrameReceiver, FrameSink, FrameSource};
pub use self::frame_sender::FrameSender;
pub use self::server::PacketServer;

/// Opens and closes a frame.
const FLAG: u32 = 0x7e;
/// The escape byte: the next byte has bit 5 inverted.
const ESCAPE: u32 = 0x7d;
