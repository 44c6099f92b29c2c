//! The LED model, on waveforms made here: a good one, and one for each way of breaking it.

use rowscan::bench::panel::PanelModel;
use rowscan::bench::panel::hub75::LedPanel;

use crate::sim::design;
use crate::{hub75, tiny};

const UPPER: usize = 0;
const LOWER: usize = 1;
const CLOCK: usize = 2;
const ADDRESS: usize = 3;
const LATCH: usize = 4;
const DARK: usize = 5;

/// Pins of a 16x16 panel, in clocks of 5 ns. A level of the shift clock must last 5, blanking 24.
struct Wave {
    model: LedPanel,
    now: u64,
    pins: [u32; 6],
}

impl Wave {
    fn new(keys: &str) -> Self {
        let keys =
            format!("clock = '200 MHz'; panel.width = 16; panel.shortest_pulse = '50 ns'; {keys}");
        Self {
            model: LedPanel::new(&hub75(&design(&tiny(&keys)))),
            now: 0,
            pins: [0, 0, 0, 0, 0, 1],
        }
    }

    /// Waits, then changes a pin.
    fn then(&mut self, clocks: u64, pin: usize, value: u32) -> &mut Self {
        self.now += clocks;
        self.pins[pin] = value;
        self.model.observe(self.now, &self.pins);
        self
    }

    /// Shifts the low `count` bits of `word` on all six lines, the last `latched` under the latch.
    fn shift(&mut self, word: u32, count: u32, latched: u32) -> &mut Self {
        for k in (0..count).rev() {
            let data = (word >> k & 1) * 7;
            self.then(0, UPPER, data).then(0, LOWER, data);
            self.then(0, LATCH, (k < latched).into());
            self.then(5, CLOCK, 1).then(5, CLOCK, 0);
        }
        self.then(0, LATCH, 0)
    }

    fn latch(&mut self) -> &mut Self {
        self.then(24, LATCH, 1).then(5, LATCH, 0)
    }

    fn light(&mut self, clocks: u64) -> &mut Self {
        self.then(24, DARK, 0).then(clocks, DARK, 1)
    }

    fn row(&mut self) -> &mut Self {
        self.shift(0x8001, 16, 0)
    }

    fn rules(&mut self) -> Vec<&'static str> {
        self.model.advance(self.now);
        let violations = self.model.log().violations();
        violations.iter().map(|violation| violation.rule).collect()
    }
}

#[test]
fn a_good_waveform_gives_its_on_times_and_no_report() {
    let mut wave = Wave::new("");
    for row in 0..8 {
        wave.shift(0xc000, 16, 0).latch().light(10 + u64::from(row));
        wave.shift(0x4001, 16, 0).latch().light(100);
        wave.then(24, ADDRESS, (row + 1) % 8);
    }
    assert_eq!(wave.rules(), [""; 0]);
    assert_eq!(wave.model.frames(), 1);
    for (x, y, time) in [
        (0, 0, 10),
        (1, 3, 113),
        (15, 7, 100),
        (0, 13, 15),
        (2, 0, 0),
    ] {
        assert_eq!(wave.model.on_time(x, y), [time; 3]);
    }
}

#[test]
fn each_rule_fires_on_its_own_fault() {
    type Fault = fn(&mut Wave) -> &mut Wave;
    let faults: [(&str, Fault); 15] = [
        ("address change while lit", |w| {
            w.then(24, DARK, 0).then(50, ADDRESS, 1)
        }),
        ("latch while lit", |w| {
            w.then(24, DARK, 0).row().then(24, LATCH, 1)
        }),
        ("blanking before address or latch", |w| {
            w.light(50).then(23, ADDRESS, 1)
        }),
        ("blanking before address or latch", |w| {
            w.row().light(50).then(23, LATCH, 1).then(5, LATCH, 0)
        }),
        ("blanking after address or latch", |w| w.then(23, DARK, 0)),
        ("blanking after address or latch", |w| {
            w.then(50, ADDRESS, 1).then(23, DARK, 0)
        }),
        ("one row lit", |w| {
            w.then(24, DARK, 0).then(1_000_001, UPPER, 0)
        }),
        ("light pulse", |w| w.light(9)),
        ("shift clock high or low", |w| {
            w.then(5, CLOCK, 1).then(4, CLOCK, 0)
        }),
        ("data setup", |w| w.then(9, LOWER, 2).then(1, CLOCK, 1)),
        ("data hold", |w| w.then(9, CLOCK, 1).then(1, UPPER, 2)),
        ("shift clock to latch", |w| {
            w.then(9, CLOCK, 1).then(1, LATCH, 1)
        }),
        ("latch pulse", |w| {
            w.row().then(24, LATCH, 1).then(4, LATCH, 0)
        }),
        ("row length", |w| w.shift(0, 17, 0).latch()),
        ("shift clock during latch", |w| w.shift(0, 16, 1)),
    ];
    for (rule, fault) in faults {
        assert_eq!(fault(Wave::new("").row().latch()).rules(), [rule]);
    }
    assert_eq!(
        Wave::new("").shift(0, 15, 0).latch().rules(),
        ["row length"]
    );
}

#[test]
fn a_row_that_flickers_but_never_moves_on_is_a_stall() {
    let mut wave = Wave::new("");
    for _ in 0..3 {
        wave.row().latch().light(400_000);
    }
    assert_eq!(wave.rules(), ["one row lit"]);
}

#[test]
fn an_fm6126a_lights_only_after_both_writes() {
    for (writes, lights) in [
        (&[(0x7fff, 11), (0x0040, 12)][..], true),
        (&[], false),
        (&[(0x7fff, 11)], false),
        (&[(0x7fff, 11), (0x0020, 12)], false),
        (&[(0x0000, 11), (0x0040, 12)], false),
    ] {
        let mut wave = Wave::new("panel.chip = 'FM6126A'");
        for &(word, latched) in writes {
            wave.shift(word, 16, latched);
        }
        wave.row().latch().light(50);
        for row in 1..=8 {
            wave.then(24, ADDRESS, row % 8);
        }
        assert_eq!(wave.model.on_time(0, 0), [if lights { 50 } else { 0 }; 3]);
        assert_eq!(wave.rules(), ["FM6126A start-up"][usize::from(lights)..]);
    }
}

#[test]
fn reset_excuses_no_change_of_address_in_the_light() {
    let mut wave = Wave::new("");
    wave.row().latch().then(24, DARK, 0);
    wave.model.reset(wave.now, true);
    wave.then(1, DARK, 1).then(0, ADDRESS, 1);
    assert_eq!(wave.rules(), ["blanking before address or latch"]);
}
