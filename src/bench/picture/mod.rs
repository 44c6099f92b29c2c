//! Pictures on their way to a panel and back: read, fitted, dithered, drawn and animated.

mod animation;
mod classify;
mod container;
mod dither;
mod fit;
mod lettering;
mod palette;
mod read;
mod sample;

pub use animation::Animation;
pub use classify::{ImageType, classify};
pub use dither::{Dither, colour_levels, grey_levels};
pub use fit::fit;
pub use palette::{choose_palette, indices};
pub use read::{MAX_BYTES, Pictures, Unread, read};
pub use sample::sample;
