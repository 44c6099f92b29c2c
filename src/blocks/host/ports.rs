//! The interfaces between a bus, its protocol and the registers.

use crate::hdl::prelude::*;

interface! {
    /// The native port, from a bus adapter's side: one 32-bit access at a time.
    ///
    /// Hold every output from `valid` until `ready`. The next access may follow in the next
    /// clock. Dropping `valid` sooner abandons the access, which may or may not have happened.
    NativeMaster =>
    /// The native port, from the core's side.
    NativeSlave,
    forward {
        /// An access is waiting.
        valid: Bit,
        /// It is a write.
        write: Bit,
        /// The byte address divided by four.
        address: Word,
        /// One bit for each byte that a write changes.
        lanes: Word,
        /// What to write.
        write_data: Word,
    }
    backward {
        /// High for one clock, which ends the access.
        ready: Bit,
        /// With `ready`: nothing lives at that address.
        error: Bit,
        /// With `ready`: what was read.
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
        /// The byte address divided by four.
        address: Word,
        /// In the clock after `select`: write.
        write: Bit,
        /// One bit for each byte that a write changes.
        lanes: Word,
        /// What to write.
        write_data: Word,
    }
    backward {
        /// A register is selected.
        mapped: Bit,
        /// Its value, or zero if none is.
        read_data: Word,
    }
}

interface! {
    /// A stream of bytes, from the sender's side.
    ByteSender =>
    /// A stream of bytes, from the receiver's side.
    ByteReceiver,
    forward {
        /// A byte is on offer, and stays so until it is taken.
        valid: Bit,
        /// The byte.
        data: Word,
    }
    backward {
        /// Take the byte, if it is `valid`.
        ready: Bit,
    }
}
