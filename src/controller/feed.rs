//! What passes from the pixel source to the panel.

use crate::blocks::ports::{ChangeSender, PixelSource};
use crate::hdl::End;

/// What a panel driver is fed with.
pub struct Feed {
    pub pixels: End<PixelSource>,
    /// The pixel lines that have changed. Only an addressed panel need connect it.
    pub changes: End<ChangeSender>,
}
