//! The interfaces between a bus, its protocol and the registers.

use crate::hdl::prelude::*;

interface! {
    /// The native port, from a bus adapter's side: one 32-bit access at a time.
    ///
    /// Hold every output from `valid` until `ready`. The next access may follow in the next clock.
    /// Dropping `valid` sooner aborts the access, which may or may not have taken effect.
    NativeMaster =>
    /// The native port, from the core's side.
    NativeSlave,
    forward {
        /// An access is requested.
        valid: Bit,
        /// High for a write, low for a read.
        write: Bit,
        /// The word address: the byte address divided by four.
        address: Word,
        /// Byte enables for a write.
        lanes: Word,
        /// Write data.
        write_data: Word,
    }
    backward {
        /// High for one clock, to complete the access.
        ready: Bit,
        /// With `ready`: the address is unmapped.
        error: Bit,
        /// With `ready`: read data.
        read_data: Word,
    }
}

interface! {
    /// Access to the registers, from the bridge's side. The answer comes in the clock after `select`.
    RegisterMaster =>
    /// Access to the registers, from the register file's side.
    RegisterSlave,
    forward {
        /// Decode `address` in this clock.
        select: Bit,
        /// The word address: the byte address divided by four.
        address: Word,
        /// Write strobe, in the clock after `select`.
        write: Bit,
        /// Byte enables for a write.
        lanes: Word,
        /// Write data.
        write_data: Word,
    }
    backward {
        /// A register is selected.
        mapped: Bit,
        /// The selected register's value, or zero if none is selected.
        read_data: Word,
    }
}

interface! {
    /// A stream of bytes, from the sender's side.
    ByteSender =>
    /// A stream of bytes, from the receiver's side.
    ByteReceiver,
    forward {
        /// A byte is available, and is held until it is accepted.
        valid: Bit,
        /// The byte.
        data: Word,
    }
    backward {
        /// The byte is accepted, if it is `valid`.
        ready: Bit,
    }
}
