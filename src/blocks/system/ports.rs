//! The interfaces between the blocks that read the host's memory.

use crate::hdl::prelude::*;

interface! {
    /// A request for one row, from the side that asks. Hold it until `ready`.
    FetchMaster =>
    /// A request for one row, from the bus reader's side.
    FetchSlave,
    forward {
        /// A row is wanted.
        valid: Bit,
        /// The word address of its first word.
        address: Word,
        /// Its place in the line buffer.
        slot: Word,
    }
    backward {
        /// High for one clock: the row is over.
        ready: Bit,
        /// With `ready`: the bus gave an error.
        error: Bit,
    }
}

interface! {
    /// The words that the bus has read, from the reader's side. There is no back-pressure.
    FillSource =>
    /// The words that the bus has read, from the line buffer's side.
    FillSink,
    forward {
        /// A word has come.
        valid: Bit,
        /// Its row's place in the line buffer.
        slot: Word,
        /// Its place in the row.
        column: Word,
        /// The word.
        data: Word,
    }
    backward {}
}

interface! {
    /// Which row of the host's memory to read, from the side that chooses.
    RowChooser =>
    /// Which row of the host's memory to read, from the side that knows its address.
    RowLocator,
    forward {
        /// The row.
        row: Word,
        /// Take up the host's latest address. Never while a row is being fetched.
        renew: Bit,
    }
    backward {
        /// The word address of the row's first word.
        address: Word,
    }
}

interface! {
    /// What scan-out is to read, from the side that chooses. It changes only as a line starts.
    LineVerdict =>
    /// What scan-out is to read, from the line buffer's side.
    LineOrder,
    forward {
        /// The row's place in the line buffer.
        slot: Word,
        /// The row did not come, so the line is blank.
        blank: Bit,
    }
    backward {}
}
