//! The interface between the sequencer and a link.

use crate::hdl::prelude::*;

interface! {
    /// Bytes for the panel, from the sequencer's side.
    LinkSender =>
    /// Bytes for the panel, from the link's side.
    LinkReceiver,
    forward {
        /// A byte is on offer, and is held until it is accepted.
        valid: Bit,
        /// The byte.
        data: Word,
        /// The level of D/C: low for a command.
        is_data: Bit,
    }
    backward {
        /// The byte is accepted, if it is `valid`.
        ready: Bit,
        /// Every byte that was accepted has reached the panel.
        idle: Bit,
    }
}
