//! Panel drivers: from lines of pixels to pins.
