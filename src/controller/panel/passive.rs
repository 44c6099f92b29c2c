//! PLACEHOLDER.

use crate::controller::source::Feed;
use crate::controller::wiring::Wiring;
use crate::design::panel::passive::Passive;

pub fn add(_: &mut Wiring, _: &Passive, _: Feed) {}
