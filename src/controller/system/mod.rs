//! The host's own memory, in place of a framebuffer.

mod readers;

use super::feed::Store;
use super::registers::{CHANGED, STATUS, Slot};
use super::wiring::Wiring;
use crate::blocks::crossing::Handover;
use crate::blocks::ports::MemorySlave;
use crate::blocks::scan::RefreshCounter;
use crate::blocks::system::ports::{FetchMaster, FetchSlave};
use crate::blocks::system::{
    ADDRESS_BITS, DemandFetcher, FrameAddress, LineBuffer, LineMarker, Prefetcher,
};
use crate::design::panel::Order;
use crate::design::system::{Schedule, System};
use crate::end;
use crate::hdl::End;

const FRAMEBUFFER: Slot = Slot::new(
    "framebuffer",
    0xa0,
    "Where the picture is in the host's memory.",
);

/// Returns the end that takes the host's writes to `changed`, and what the pixel source reads.
pub fn add(wiring: &mut Wiring, system: &System) -> (End<MemorySlave>, Store) {
    let (design, shared) = (wiring.design, wiring.shared);
    let (contents, addressed) = (
        design.memory.contents,
        design.traits.order == Order::Addressed,
    );
    let doc = match addressed {
        true => "The byte address of the top row: a multiple of 4. A write rewrites every line.",
        false => {
            "The byte address of the top row: a multiple of 4. It is shown from the next frame."
        }
    };
    let (address, written) =
        wiring.watched_setting(FRAMEBUFFER.field("framebuffer", 0, 32, doc), 0);

    let top = &mut wiring.top;
    top.tie_low(&[shared.erasing]);
    let frame = FrameAddress::new(design.memory.stride() / 4);
    let frame = top.add("frame_address", frame, |b| &mut b.clock);
    top.feed(end!(frame.framebuffer), address);
    top.feed(end!(frame.written), written.strobe);
    let buffer = LineBuffer::new(
        system.slots(),
        contents.words,
        contents.stored_bits,
        contents.blank,
    );
    let buffer = top.add_crossing("line_buffer", buffer, |b| [&mut b.clock, &mut b.host_clock]);

    // The two schedules have the same ports.
    macro_rules! connect {
        ($rows:ident) => {{
            top.feed(end!($rows.frame_done), shared.frame_done);
            top.join(end!($rows.rows), end!(frame.rows));
            top.join(end!($rows.line), end!(buffer.line));
            top.drive(shared.started, end!($rows.started));
            let faults = [
                top.wire(end!($rows.underran)),
                top.wire(end!($rows.refused)),
            ];
            (
                end!($rows.fetch),
                (end!($rows.source), end!($rows.pixels)),
                faults,
            )
        }};
    }
    let mut edition = None;
    let (fetch, gate, [underran, refused]) = match system.schedule {
        Schedule::Ahead(slots) => {
            let rows = top.add("prefetcher", Prefetcher::new(contents.rows, slots), |b| {
                &mut b.clock
            });
            connect!(rows)
        }
        Schedule::OnDemand(patience) => {
            let rows = DemandFetcher::new(contents.rows, patience, !addressed);
            let rows = top.add("fetcher", rows, |b| &mut b.clock);
            top.feed(end!(rows.moved), written.strobe);
            edition = Some(top.wire(end!(rows.edition)));
            connect!(rows)
        }
    };
    let (reader, fill) = readers::add(top, system.reader, contents.words);
    top.join(fill, end!(buffer.fill));
    join_fetch(wiring, system, fetch, reader);

    let doc = "A row came too late from the host's memory, and its line was blank.";
    wiring.event(STATUS.field("underrun", 13, 1, doc), underran);
    let doc = "The host's memory gave an error, and that row's line was blank.";
    wiring.event(STATUS.field("bus_error", 8, 1, doc), refused);
    let marker = wiring
        .top
        .add("marker", LineMarker::new(contents.rows), |b| &mut b.clock);
    if addressed {
        add_refresh(wiring);
        // The bridge takes these writes to the marker, so that they can wait.
        wiring.command(CHANGED.field("changed_row", 0, 16, "The first changed row."));
        wiring.command(CHANGED.field("more_rows", 16, 16, "The changed rows that follow it."));
        let busy = wiring.top.wire(end!(marker.busy));
        wiring.count_as_busy("marking", "Changed rows are being marked dirty.", busy);
    } else {
        wiring
            .top
            .tie_low(&[shared.refresh_row, shared.refresh_row_last]);
        let pending = wiring.top.wire(end!(frame.pending));
        let doc =
            "The last address written waits for the frame's end, and the one before is still read.";
        wiring.status(STATUS.field("flip_pending", 3, 1, doc), pending);
    }
    let store = Store {
        scan: end!(buffer.scan),
        changes: end!(marker.changes),
        written: written.strobe,
        host_waits: None,
        gate: Some(gate),
        edition,
    };
    (end!(marker.host), store)
}

fn join_fetch(wiring: &mut Wiring, system: &System, core: End<FetchMaster>, bus: End<FetchSlave>) {
    let top = &mut wiring.top;
    if wiring.design.host.clock.is_none() {
        return top.join(core, bus);
    }
    let request = [("address", ADDRESS_BITS), ("slot", system.slots().ilog2())];
    let crossing = Handover::new(false, &request, &[("error", 1)]);
    let bus = top.across("fetch_crossing", crossing, bus);
    top.attach(core, &bus);
}

fn add_refresh(wiring: &mut Wiring) {
    let (design, shared, top) = (wiring.design, wiring.shared, &mut wiring.top);
    let lines = design.traits.height / design.panel.spec().slot_lines();
    let counter = top.add("refresh", RefreshCounter::of_lines(lines), |b| &mut b.clock);
    top.tie_off(end!(counter.sweep));
    top.tie(end!(counter.first_row), 0);
    top.feed(end!(counter.next_row), shared.refresh_next);
    top.feed(end!(counter.restart), shared.refresh_restart);
    top.drive(shared.refresh_row, end!(counter.row));
    top.drive(shared.refresh_row_last, end!(counter.row_last));
}
