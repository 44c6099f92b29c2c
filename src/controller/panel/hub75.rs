//! PLACEHOLDER.

use crate::controller::source::Feed;
use crate::controller::wiring::Wiring;
use crate::design::panel::hub75::Hub75;

pub fn add(_: &mut Wiring, _: &Hub75, _: Feed) {}
