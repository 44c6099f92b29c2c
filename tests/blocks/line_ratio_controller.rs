//! The line-ratio controller, with a refresh counter and a FIFO pair made of Rust.

use std::collections::VecDeque;

use rowscan::blocks::scan::{LineRatio, LineRatioController};

use crate::kit::Bench;

const LINES: u32 = 10;

struct Rig {
    ratio: Bench,
    row: u32,
    collecting: Vec<u32>,
    draining: VecDeque<u32>,
}

impl Rig {
    /// After the wipe, with the lines `written` waiting.
    fn new(ratio: LineRatio, written: &[u32]) -> Self {
        let mut rig = Self {
            ratio: Bench::new(&LineRatioController::with_ratio(LINES, ratio).unwrap()),
            row: 0,
            collecting: Vec::new(),
            draining: VecDeque::new(),
        };
        for _ in 0..LINES {
            assert!(rig.ratio.is("queue.wiping"));
            rig.step();
        }
        assert!(!rig.ratio.is("queue.wiping"));
        rig.collecting = written.to_vec();
        rig
    }

    fn step(&mut self) {
        let ratio = &mut self.ratio;
        self.row = (self.row + ratio.get("refresh_next")) % LINES;
        if ratio.is("queue.swap") {
            self.draining.extend(self.collecting.drain(..));
        }
        if ratio.is("queue.take") {
            self.draining.pop_front().unwrap();
        }
        ratio.step(1);
        ratio.set("refresh_row", self.row);
        ratio.set("refresh_row_last", self.row == LINES - 1);
        ratio.set("queue.collecting", !self.collecting.is_empty());
        ratio.set("queue.draining", !self.draining.is_empty());
        ratio.set("queue.oldest", self.draining.front().copied().unwrap_or(0));
    }

    /// Asks for a line, and stops in the clock of its `start`.
    fn choose(&mut self) -> u32 {
        self.step();
        self.ratio.set("driver.request", true);
        for _ in 0..12 {
            self.step();
            self.ratio.set("driver.request", false);
            if self.ratio.is("driver.start") {
                return self.ratio.get("driver.line");
            }
        }
        panic!("no line within 12 clocks");
    }

    fn lines(&mut self, count: usize) -> Vec<u32> {
        (0..count).map(|_| self.choose()).collect()
    }
}

#[test]
fn m_refresh_lines_alternate_with_up_to_n_written_ones() {
    let written = [9, 7, 8, 4, 6];
    for (m, n) in [(1, 1), (3, 1), (1, 3), (4, 2), (2, 0), (255, 255)] {
        let (mut refresh, mut waiting) = ((0..LINES).cycle(), written.into_iter());
        let mut expected = Vec::new();
        while expected.len() < 300 {
            expected.extend(refresh.by_ref().take(m as usize));
            expected.extend(waiting.by_ref().take(n as usize));
        }
        let mut fixed = Rig::new(LineRatio::fixed(m, n), &written);
        assert_eq!(fixed.lines(expected.len()), expected, "{m}:{n}");
        let mut adjustable = Rig::new(LineRatio::adjustable(255), &written);
        adjustable.ratio.set("refresh_lines", m);
        adjustable.ratio.set("partial_lines", n);
        assert_eq!(adjustable.lines(expected.len()), expected, "{m}:{n}");
    }
}

#[test]
fn a_padded_phase_marks_its_spare_slots() {
    let mut rig = Rig::new(LineRatio::fixed(1, 2).padded(), &[7]);
    let slots = [(); 5].map(|()| (rig.choose(), rig.ratio.get("driver.spare")));
    assert_eq!(slots, [(0, 0), (7, 0), (7, 1), (1, 0), (1, 1)]);
}

#[test]
fn a_new_ratio_can_wait_for_the_frame() {
    let mut rig = Rig::new(LineRatio::adjustable(3).changing_between_frames(), &[]);
    rig.ratio.set("refresh_lines", 2u32);
    rig.lines(2);
    rig.ratio.set("refresh_lines", 3u32);
    rig.lines(7);
    assert_eq!(rig.ratio.get("m"), 2);
    rig.lines(2);
    assert_eq!(rig.ratio.get("m"), 3);
}

#[test]
fn the_diagram_is_true() {
    let mut rig = Rig::new(LineRatio::fixed(1, 1), &[7]);
    rig.ratio.draw(
        "driver.request refresh_next refresh_row queue.swap queue.draining queue.take \
         driver.start driver.line",
    );
    assert_eq!(rig.lines(3), [0, 7, 1]);
    rig.step();
    rig.ratio.assert_drawn_in("scan/line_ratio_controller");
}
