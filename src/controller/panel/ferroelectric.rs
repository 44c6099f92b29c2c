//! PLACEHOLDER.

use crate::controller::source::Feed;
use crate::controller::wiring::Wiring;
use crate::design::panel::ferroelectric::Ferroelectric;

pub fn add(_: &mut Wiring, _: &Ferroelectric, _: Feed) {}
