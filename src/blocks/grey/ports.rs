//! The interfaces of the grey-scale blocks.

use crate::hdl::prelude::*;

interface! {
    /// Pixels to be sliced into passes, from an LED driver's side.
    SliceUser =>
    /// Pixels to be sliced into passes, from the slicer's side.
    Slicer,
    forward {
        /// Go on to the next pass, or from the last to the first. That may take two clocks.
        step: Bit,
        /// Take `pixel` at the next clock.
        read: Bit,
        /// A pixel.
        pixel: Word,
    }
    backward {
        /// This pass is the last.
        last: Bit,
        /// The lamps that the pixel last taken lights in this pass.
        lamps: Word,
    }
}

interface! {
    /// For properties: what a `PwmCounter` has done for any one level and group of columns.
    CountReport =>
    /// For properties: the same, from the side of a block that watches the columns.
    CountWatch,
    forward {
        /// A valid period begins.
        start: Bit,
        /// The present count ends.
        step: Bit,
        /// The steps that the valid period has left, with the present one. Outside it, zero.
        steps_left: Word,
        /// The valid period is that of uniform mode.
        uniform: Bit,
        /// The level.
        level: Word,
        /// The group.
        group: Word,
        /// The group's count.
        count: Word,
        /// How many of its earlier counts in this valid period were within the level.
        on_time: Word,
    }
    backward {}
}
