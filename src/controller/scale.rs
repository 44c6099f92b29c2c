//! `pixels.scale`: a bitmap is scaled and centred as text is, with cells of one pixel.

use super::feed::Feed;
use super::wiring::Wiring;
use crate::blocks::text::{LineScaler, TextChanges, TextFrame, TextShape};
use crate::design::panel::Order;
use crate::design::pixels::{Bitmap, Layout};
use crate::end;
use crate::hdl::prelude::low_bits;

/// Turns the rows of `feed` into the panel's lines.
pub fn add(wiring: &mut Wiring, bitmap: &Bitmap, layout: Layout, mut feed: Feed) -> Feed {
    let (top, controls, traits) = (&mut wiring.top, wiring.text, &wiring.design.traits);
    let (columns, rows) = bitmap.turned_size();
    let shape = TextShape {
        columns,
        rows,
        cell: (1, 1),
        spacing: 0,
        scale: bitmap.scale,
        origin: bitmap.origin,
        panel: (traits.width, traits.height),
    };
    let border = u32::from(bitmap.paper) * low_bits(layout.bits());
    let lines = top.add("scaler", LineScaler::new(&shape, border), |b| &mut b.clock);
    let frame = top.add("frame", TextFrame::new(&shape, border), |b| &mut b.clock);
    top.join(feed.pixels, end!(lines.source));
    top.join(end!(lines.pixels), end!(frame.source));
    feed.pixels = end!(frame.pixels);
    if traits.order != Order::Addressed {
        top.tie_low(&[controls.busy]);
        return feed;
    }
    let changes = TextChanges::new(&shape, false, traits.stores);
    let changes = top.add("changes", changes, |b| &mut b.clock);
    top.join(feed.changes, end!(changes.cells));
    top.tie_off(end!(changes.wanted));
    top.tie(end!(changes.glyph_write), 0);
    top.feed(end!(changes.erasing), wiring.shared.erasing);
    top.feed(end!(changes.panel_busy), controls.panel_busy);
    top.drive(controls.busy, end!(changes.busy));
    feed.changes = end!(changes.lines);
    feed
}
