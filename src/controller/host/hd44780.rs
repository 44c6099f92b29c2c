//! PLACEHOLDER.

use crate::blocks::ports::MemorySlave;
use crate::controller::wiring::Wiring;
use crate::design::hd44780::Hd44780;
use crate::hdl::End;

pub fn add(_: &mut Wiring, _: &Hd44780, _: End<MemorySlave>) {}
