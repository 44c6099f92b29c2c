//! The shift-register counters behind the timers and the FIFO's pointers.

use rowscan::blocks::lfsr::Lfsr;
use rowscan::hdl::prelude::low_bits;

#[test]
fn every_width_has_the_full_period() {
    for period in (2..=32).map(low_bits) {
        let lfsr = Lfsr::with_states(period);
        assert_eq!(lfsr.after(period), 1);
        let factors = (2..=period.isqrt()).filter(|k| period % k == 0);
        for shorter in factors.flat_map(|k| [k, period / k]) {
            assert_ne!(lfsr.after(shorter), 1, "{lfsr:?}");
        }
    }
}
