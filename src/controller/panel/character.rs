//! PLACEHOLDER.

use crate::controller::source::Feed;
use crate::controller::wiring::Wiring;
use crate::design::panel::character::Character;

pub fn add(_: &mut Wiring, _: &Character, _: Feed) {}
