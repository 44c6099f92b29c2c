//! PLACEHOLDER.

use crate::blocks::ports::MemorySlave;
use crate::controller::wiring::Wiring;
use crate::design::terminal::Terminal;
use crate::hdl::End;

pub fn add(_: &mut Wiring, _: &Terminal, _: End<MemorySlave>) {}
