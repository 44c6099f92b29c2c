//! The interfaces between the stages of the pipeline.

use crate::hdl::prelude::*;

interface! {
    /// Access to one word of the framebuffer, from a protocol's side.
    ///
    /// Hold every output from `valid` until `ready`. Without contention, `ready` comes one clock
    /// after a write or erase, and two after a read. Every access waits for a running erase.
    MemoryMaster =>
    /// Access to one word of the framebuffer, from the side of its arbiter, the address selector.
    MemorySlave,
    forward {
        /// An access is requested.
        valid: Bit,
        /// High for a write, low for a read.
        write: Bit,
        /// With `write`: fill the whole framebuffer with `write_data`. `ready` marks the start.
        erase: Bit,
        /// The framebuffer row.
        row: Word,
        /// The word within the row.
        column: Word,
        /// Byte enables for a write.
        lanes: Word,
        /// Write data.
        write_data: Word,
    }
    backward {
        /// High for one clock, to complete the access.
        ready: Bit,
        /// With `ready`: read data.
        read_data: Word,
    }
}

interface! {
    /// Reads for scan-out, from a pixel source's side. They are never stalled.
    ///
    /// The refresh counter supplies the column address, so a source reads whole rows, from left to
    /// right. Where the erase shares that counter, it supplies the row too, and `row` is ignored.
    ScanMaster =>
    /// Reads for scan-out, from the side of the arbiter, the address selector.
    ScanSlave,
    forward {
        /// Read the row's next word. Never high in consecutive clocks, so the host is not starved.
        request: Bit,
        /// The framebuffer row to read.
        row: Word,
    }
    backward {
        /// A request in this clock is for the row's last word.
        ending: Bit,
        /// `data` holds the word requested two clocks ago, for this clock only.
        valid: Bit,
        /// Read data.
        data: Word,
        /// With `valid`: the word is its row's last.
        last: Bit,
    }
}

interface! {
    /// Reports of dirty rows, from the side that sees the writes.
    ///
    /// A text design reports rows of cells, which are then expanded into pixel lines.
    ChangeSender =>
    /// Reports of dirty rows, from the side that queues them.
    ChangeReceiver,
    forward {
        /// High for one clock: a row is dirty. Never high in consecutive clocks.
        valid: Bit,
        /// The dirty row.
        row: Word,
    }
    backward {
        /// Back-pressure: stalls writes, so that no report comes in the next clock.
        hold: Bit,
    }
}

interface! {
    /// Lines of pixels, from a panel driver's side.
    ///
    /// A driver may request any line, any number of times, but must take the whole of each. A
    /// colour pixel has red in its top bits.
    PixelSink =>
    /// Lines of pixels, from a pixel source's side.
    PixelSource,
    forward {
        /// Begin a line. Allowed after reset, and from the clock after `last` is taken.
        start: Bit,
        /// With `start`: the line, from 0 at the top.
        line: Word,
        /// The pixel is accepted, if it is `valid`.
        ready: Bit,
    }
    backward {
        /// A pixel is available, and is held until it is accepted.
        valid: Bit,
        /// The pixel. A line runs from left to right, and larger values are brighter.
        pixel: Word,
        /// With `valid`: the pixel is its line's last.
        last: Bit,
    }
}
