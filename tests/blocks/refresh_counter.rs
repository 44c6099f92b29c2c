//! The refresh counter and its erase.

use rowscan::blocks::scan::RefreshCounter;
use rowscan::blocks::{Framebuffer, ScanOrder};

use crate::kit::Bench;

fn counter(buffer: Framebuffer) -> Bench {
    Bench::new(&RefreshCounter::for_framebuffer(&buffer).unwrap())
}

/// Runs the erase to its end, and returns the words that it stepped on.
fn erase(counter: &mut Bench) -> Vec<(u32, u32)> {
    let mut words = Vec::new();
    while counter.is("erasing") && words.len() < 1000 {
        words.push((
            counter.get("sweep.erase_row"),
            counter.get("sweep.erase_column"),
        ));
        counter.pulse("sweep.erase_step");
    }
    words
}

fn every_word(rows: u32, words: u32) -> Vec<(u32, u32)> {
    (0..rows * words).map(|k| (k / words, k % words)).collect()
}

#[test]
fn an_erase_steps_on_every_word_with_the_padding() {
    for (rows, words, padded) in [(1, 1, 1), (5, 3, 4), (4, 6, 6)] {
        let mut counter = counter(Framebuffer::new(rows, words, 8).padded_to(padded));
        assert_eq!(erase(&mut counter), every_word(rows, padded));
        counter.pulse("sweep.erase_start");
        assert_eq!(erase(&mut counter), every_word(rows, padded));
    }
}

#[test]
fn a_shared_counter_ends_the_erase_where_it_began() {
    let mut counter = counter(Framebuffer::new(5, 3, 8).scanned(ScanOrder::Sequential));
    erase(&mut counter);
    let mut expected = every_word(5, 3);
    expected.rotate_left(3);
    for _ in 0..20 {
        counter.pulse("sweep.erase_start");
        assert_eq!(erase(&mut counter), expected);
        assert_eq!(
            (counter.get("row"), counter.get("sweep.column")),
            expected[0]
        );
        counter.pulse("sweep.scan_step");
        expected.rotate_left(1);
    }
}

#[test]
fn an_addressed_counter_numbers_the_panels_lines() {
    let order = ScanOrder::Addressed { lines: 11 };
    let mut counter = counter(Framebuffer::new(2, 3, 8).scanned(order));
    counter.set("first_row", 4u32);
    counter.pulse("restart");
    for line in (4..30).map(|k| k % 11) {
        assert_eq!(
            (counter.get("row"), counter.is("row_last")),
            (line, line == 10)
        );
        counter.pulse("next_row");
    }
}

#[test]
fn the_diagram_is_true() {
    let mut counter = counter(Framebuffer::new(3, 3, 8).scanned(ScanOrder::Sequential));
    erase(&mut counter);
    counter.draw(
        "sweep.scan_step sweep.erase_start sweep.erase_step row sweep.column sweep.lap_ends erasing",
    );
    counter.pulse("sweep.scan_step");
    counter.pulse("sweep.erase_start");
    counter.pulse("sweep.erase_step");
    counter.pulse("sweep.scan_step");
    erase(&mut counter);
    counter.step(2);
    counter.assert_drawn_in("scan/refresh_counter");
}
