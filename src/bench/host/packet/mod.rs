//! The host's end of the serial `memory` protocol, for the bench and for `rowscan send`.

mod client;
mod codec;
mod driver;

pub use self::client::{Client, Line};
pub use self::codec::{Deframer, MOST_BYTES, Request, frame};
pub(super) use self::driver::Packets;
