//! PLACEHOLDER.

use crate::controller::source::Feed;
use crate::controller::wiring::Wiring;
use crate::design::panel::storage::Storage;

pub fn add(_: &mut Wiring, _: &Storage, _: Feed) {}
