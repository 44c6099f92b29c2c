//! The interfaces between the stages of the pipeline.

use crate::hdl::prelude::*;

interface! {
    /// Access to one word of display memory, from a protocol's side.
    ///
    /// Hold every output from `valid` until `ready`. With nothing in the way, `ready` comes one
    /// clock after a write or erase, and two after a read. Every access waits for a running erase.
    MemoryMaster =>
    /// Access to one word of display memory, from the address selector's side.
    MemorySlave,
    forward {
        /// An access is waiting.
        valid: Bit,
        /// It is a write.
        write: Bit,
        /// With `write`: fill the whole memory with `write_data`. `ready` comes as that starts.
        erase: Bit,
        /// The pixel line, or the row of text.
        row: Word,
        /// The word within the row.
        column: Word,
        /// One bit for each byte that a write changes.
        lanes: Word,
        /// What to write.
        write_data: Word,
    }
    backward {
        /// High for one clock, which ends the access.
        ready: Bit,
        /// With `ready`: what was read.
        read_data: Word,
    }
}

interface! {
    /// Reads for scan-out, from a pixel source's side. They never wait.
    ///
    /// The refresh counter numbers the words, so a source reads whole rows, from left to right.
    ScanMaster =>
    /// Reads for scan-out, from the address selector's side.
    ScanSlave,
    forward {
        /// Read the row's next word. Never high in two clocks running, so the host gets its turn.
        request: Bit,
        /// The row, unless the erase borrows the refresh counter, which then supplies it.
        row: Word,
    }
    backward {
        /// A request in this clock is for the row's last word.
        ending: Bit,
        /// `data` holds the word requested two clocks ago, for this clock only.
        valid: Bit,
        /// The word.
        data: Word,
        /// With `valid`: it is the row's last.
        last: Bit,
    }
}

interface! {
    /// Reports of what has changed, from the side that knows.
    ChangeSender =>
    /// Reports of what has changed, from the side that queues them.
    ChangeReceiver,
    forward {
        /// A report, for one clock. Never high in two clocks running.
        valid: Bit,
        /// The row of memory, or the pixel line.
        row: Word,
    }
    backward {
        /// No report comes in the clock after one in which this is high. Writes wait meanwhile.
        hold: Bit,
    }
}

interface! {
    /// Lines of pixels, from a panel driver's side.
    ///
    /// A driver may ask for any line, any number of times, but must take the whole of each.
    PixelSink =>
    /// Lines of pixels, from a pixel source's side.
    PixelSource,
    forward {
        /// Begin a line. Allowed after reset, and from the clock after `last` is taken.
        start: Bit,
        /// With `start`: the line, from 0 at the top.
        line: Word,
        /// Take the pixel, if it is `valid`.
        ready: Bit,
    }
    backward {
        /// A pixel is on offer, and stays so until it is taken.
        valid: Bit,
        /// The pixel, from left to right. Larger is brighter, and red is in the top bits.
        pixel: Word,
        /// With `valid`: it is the line's last.
        last: Bit,
    }
}
