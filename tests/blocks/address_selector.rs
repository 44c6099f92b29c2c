//! The address selector, against a plain array.

use rowscan::blocks::memory::AddressSelector;
use rowscan::blocks::{Framebuffer, ScanOrder};

use crate::kit::Bench;

fn selector(buffer: Framebuffer) -> Bench {
    Bench::new(&AddressSelector::for_framebuffer(&buffer).unwrap())
}

/// Begins a read, or a write of (lanes, data).
fn ask(selector: &mut Bench, row: u32, column: u32, write: Option<(u32, u32)>) {
    let (lanes, data) = write.unwrap_or_default();
    selector.set("host.row", row);
    selector.set("host.column", column);
    selector.set("host.write", write.is_some());
    selector.set("host.lanes", lanes);
    selector.set("host.write_data", data);
    selector.set("host.valid", true);
}

/// Ends the access, and returns what it read.
fn answer(selector: &mut Bench) -> u32 {
    selector.wait_for("host.ready");
    let data = selector.get("host.read_data");
    selector.step(1);
    selector.set("host.valid", false);
    data
}

#[test]
fn the_host_and_scan_out_read_what_was_written_to_their_pages() {
    let mut selector = selector(Framebuffer::new(5, 3, 16).double_buffered());
    // The lap that follows reset, with no counter to run it.
    selector.set("host_page", false);
    selector.set("sweep.erasing", true);
    selector.set("erase_waits", true);
    selector.pulse("sweep.lap_ends");
    selector.set("sweep.erasing", false);
    let (mut model, mut random) = ([[[0; 3]; 5]; 2], fastrand::Rng::with_seed(1));
    for _ in 0..1000 {
        let mut place = || [2, 5, 3].map(|count| random.u32(0..count));
        let ([page, row, column], scanned) = (place(), place());
        let (lanes, data) = (random.u32(0..4), random.u32(0..1 << 16));
        selector.set("host_page", page);
        ask(&mut selector, row, column, Some((lanes, data)));

        // Scan-out goes first, so it sees the memory as it was.
        selector.set("scan_page", scanned[0]);
        selector.set("scan.row", scanned[1]);
        selector.set("sweep.column", scanned[2]);
        selector.pulse("scan.request");
        assert_eq!(selector.wait_for("scan.valid"), 1);
        let [p, r, c] = scanned.map(|index| index as usize);
        assert_eq!(selector.get("scan.data"), model[p][r][c]);
        answer(&mut selector);

        let word = &mut model[page as usize][row as usize][column as usize];
        let mask = [0, 0xff, 0xff00, 0xffff][lanes as usize];
        *word = (*word & !mask) | (data & mask);
        ask(&mut selector, row, column, None);
        assert_eq!(answer(&mut selector), *word);
    }
}

#[test]
fn a_write_is_reported_unless_it_is_out_of_range() {
    let order = ScanOrder::Addressed { lines: 5 };
    let mut selector = selector(Framebuffer::new(5, 2, 8).scanned(order).range_checked());
    for row in 0..8 {
        ask(&mut selector, row, 0, Some((1, 9)));
        assert_eq!(selector.wait_for("host.ready"), 1);
        let report = selector
            .is("changes.valid")
            .then(|| selector.get("changes.row"));
        assert_eq!(report, (row < 5).then_some(row));
        answer(&mut selector);
    }
}

#[test]
fn the_diagram_is_true() {
    let mut selector = selector(Framebuffer::new(4, 2, 8));
    selector.draw(
        "host.valid host.write host.write_data host.ready host.read_data scan.request scan.valid \
         scan.data",
    );
    ask(&mut selector, 0, 0, Some((1, 42)));
    answer(&mut selector);
    selector.step(1);
    ask(&mut selector, 0, 0, None);
    selector.pulse("scan.request");
    assert_eq!(answer(&mut selector), 42);
    selector.step(1);
    selector.assert_drawn_in("memory/address_selector");
}
