//! PLACEHOLDER.

use crate::controller::source::Feed;
use crate::controller::wiring::Wiring;
use crate::design::panel::vga::Vga;

pub fn add(_: &mut Wiring, _: &Vga, _: Feed) {}
