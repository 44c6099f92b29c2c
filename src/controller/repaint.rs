//! Rewrites a panel that keeps its image, when the picture changes without a write to it.

use super::feed::Feed;
use super::wiring::Wiring;
use crate::blocks::scan::Repaint;
use crate::design::panel::Order;
use crate::end;
use crate::hdl::Wire;

/// Marks every line dirty after reset, and whenever `mode` changes. `names` are those of the block
/// and of its work.
pub fn add(wiring: &mut Wiring, names: [&'static str; 2], mode: Wire, mut feed: Feed) -> Feed {
    let (top, traits) = (&mut wiring.top, &wiring.design.traits);
    if traits.order != Order::Addressed {
        return feed;
    }
    let repaint = top.add(names[0], Repaint::new(traits.height), |b| &mut b.clock);
    top.feed(end!(repaint.started), wiring.shared.started);
    top.feed(end!(repaint.mode), mode);
    top.join(feed.changes, end!(repaint.source));
    feed.changes = end!(repaint.changes);
    let busy = top.wire(end!(repaint.busy));
    wiring.count_as_busy(names[1], "Every line is being marked dirty.", busy);
    feed
}
