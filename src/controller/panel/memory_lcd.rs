//! PLACEHOLDER.

use crate::controller::source::Feed;
use crate::controller::wiring::Wiring;
use crate::design::panel::memory_lcd::MemoryLcd;

pub fn add(_: &mut Wiring, _: &MemoryLcd, _: Feed) {}
