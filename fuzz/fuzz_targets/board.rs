//! Any bytes as a board file: its clock can be solved for, or it is refused with a message.
#![no_main]

use rowscan::design::board::{Board, ClockPlan};
use rowscan::design::reader::{Document, Hertz};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Document::parse("board", bytes).and_then(|document| Board::read(&document)) {
        Ok(board) => {
            assert!(
                board
                    .oscillator_pin()
                    .is_none_or(|pin| !pin.site.is_empty())
            );
            if let Ok(plan) = ClockPlan::solve(&board, Hertz(1e6)) {
                assert!((plan.clock().0 / 1e6 - 1.0).abs() < 0.0051);
            }
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
