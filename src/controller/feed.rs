//! What passes from display memory to the pixel source, and from that to the panel.

use crate::blocks::ports::{ChangeSender, PixelSink, PixelSource, ScanSlave};
use crate::hdl::prelude::{Bit, Input};
use crate::hdl::{End, Wire};

/// Display memory, as the pixel source sees it.
pub struct Store {
    pub scan: End<ScanSlave>,
    /// The rows that have changed.
    pub changes: End<ChangeSender>,
    /// High for one clock when the host has given it something to show.
    pub written: Wire,
    /// Stalls the host, if it writes through the core.
    pub host_waits: Option<End<Input<Bit>>>,
    /// The two ends of a block through which the stored pixels must pass.
    pub gate: Option<(End<PixelSink>, End<PixelSource>)>,
    /// It changes whenever every line must be rewritten.
    pub edition: Option<Wire>,
}

/// What a panel driver is fed with.
pub struct Feed {
    pub pixels: End<PixelSource>,
    /// The pixel lines that have changed. Only an addressed panel need connect it.
    pub changes: End<ChangeSender>,
}
