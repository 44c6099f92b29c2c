//! Which counter addresses the fast erase (JPS585434B2).

use super::memory::Memory;
use super::text::{Pace, Text};
use super::traits::Order;
use super::{Fact, Source};

/// Why the erase cannot be a lap of the refresh counter, unless it can.
pub fn obstacle(order: Order, source: &Source, memory: &Memory) -> Option<&'static str> {
    let contents = memory.contents;
    match (order, source) {
        (Order::Addressed, _) => Some("this panel takes its lines in any order"),
        (Order::Scattered, _) => Some("this panel's driver may repeat, skip or reorder rows"),
        (Order::Raster, Source::Text(_)) => None,
        (Order::Raster, Source::Bitmap(bitmap)) if bitmap.scale > 1 => {
            Some("a row is read again for each line that shows it")
        }
        (Order::Raster, Source::Bitmap(bitmap)) if bitmap.strip() > 1 => {
            Some("a word is read again for each line that crosses it")
        }
        (Order::Raster, Source::Bitmap(_)) if contents.pages > 1 => {
            Some("one page is shown while the other is erased")
        }
        (Order::Raster, Source::Bitmap(_)) => (memory.array.padded_words > memory.array.words)
            .then_some("each row ends in 16 bits of padding that refresh skips"),
    }
}

pub fn fact(obstacle: Option<&str>, text: Option<&Text>) -> Fact {
    let value = match (obstacle, text.and_then(|text| text.pace)) {
        (Some(reason), _) => format!("by a counter of its own, as {reason}"),
        (None, None) => "by the refresh counter itself, a word in each free clock".into(),
        (None, Some(Pace { steps, rows })) => format!(
            "by the refresh counter itself, {steps} steps in each raster, within {rows} rows of text"
        ),
    };
    Fact::new("erase", value)
}
