//! The pixel source: from display memory to the pixels that a panel driver takes.

use super::memory::Store;
use super::text;
use super::wiring::Wiring;
use crate::blocks::ports::{ChangeSender, PixelSource};
use crate::blocks::scan::{BitmapSource, PixelConverter};
use crate::design::Source;
use crate::design::panel::Order;
use crate::design::pixels::{Bitmap, Layout};
use crate::end;
use crate::hdl::End;

/// What a panel driver is fed with.
pub struct Feed {
    pub pixels: End<PixelSource>,
    /// The pixel lines that have changed. Only an addressed panel need connect it.
    pub changes: End<ChangeSender>,
}

pub fn add(wiring: &mut Wiring, store: &Store) -> Feed {
    let design = wiring.design;
    let (mut feed, layout) = match &design.source {
        Source::Bitmap(bitmap) => add_bitmap(wiring, bitmap, store),
        Source::Text(settings) => text::add(wiring, settings, store),
    };
    let top = &mut wiring.top;
    if layout != design.traits.layout {
        let converter = PixelConverter::new(layout.channels(), design.traits.layout.channels());
        let converter = top.add("converter", converter, |b| &mut b.clock);
        top.join(feed.pixels, end!(converter.source));
        feed.pixels = end!(converter.pixels);
    }
    if design.traits.order != Order::Addressed {
        top.tie_off(end!(store.changes));
    }
    feed
}

fn add_bitmap(wiring: &mut Wiring, bitmap: &Bitmap, store: &Store) -> (Feed, Layout) {
    let layout = bitmap.format.layout();
    let source = BitmapSource::new(
        bitmap.width,
        bitmap.height,
        layout.bits(),
        bitmap.per_word(),
        bitmap.queue,
    );
    let source = wiring.top.add("source", source, |b| &mut b.clock);
    wiring.top.join(end!(source.scan), end!(store.scan));
    let feed = Feed {
        pixels: end!(source.pixels),
        changes: end!(store.changes),
    };
    (feed, layout)
}
