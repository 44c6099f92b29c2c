//! Each of the model's reports fires on a broken waveform.

use rowscan::bench::panel::PanelModel;
use rowscan::bench::panel::storage::{Drivers, StorageModel};
use rowscan::design::panel::Panel;

use crate::{TERMINAL, sim, tiny};

const ROWS: usize = 0;
const COLUMNS: usize = 2;
const ENABLE: usize = 4;
const PHASE: usize = 5;
const ERASE: usize = 6;

/// Pins worked by hand.
struct Hand {
    model: StorageModel,
    pins: [u32; 7],
    now: u64,
}

impl Hand {
    fn new() -> Self {
        let text =
            tiny(TERMINAL, "").replace("height = 24", "height = 24, shift_clock = \"125 kHz\"");
        let design = sim::design(&text);
        let Panel::Storage(panel) = &design.panel else {
            panic!("not a storage panel")
        };
        Self {
            model: StorageModel::new(&design, panel),
            pins: [0; 7],
            now: 100,
        }
    }

    fn erased() -> Self {
        let mut hand = Self::new();
        hand.load(ROWS, 24, u64::MAX)
            .set(ERASE, 1, 4)
            .drive(&[250, 250])
            .set(ERASE, 0, 4);
        hand
    }

    fn set(&mut self, pin: usize, value: u32, hold: u64) -> &mut Self {
        self.pins[pin] = value;
        self.model.observe(self.now, &self.pins);
        self.now += hold;
        self
    }

    fn load(&mut self, register: usize, count: u32, bits: u64) -> &mut Self {
        for k in 0..count {
            self.set(register, (bits >> k) as u32 & 1, 4)
                .set(register + 1, 1, 4)
                .set(register + 1, 0, 0);
        }
        self.set(register, 0, 4)
    }

    fn select(&mut self, rows: u64) -> &mut Self {
        self.load(ROWS, 24, rows).load(COLUMNS, 36, 0b100)
    }

    fn drive(&mut self, halves: &[u64]) -> &mut Self {
        self.pins[ENABLE] = 1;
        for (phase, &length) in (0..).zip(halves) {
            self.set(PHASE, phase % 2, length);
        }
        self.pins[PHASE] = 0;
        self.set(ENABLE, 0, 4)
    }

    fn rules(&mut self) -> Vec<&'static str> {
        self.model.advance(self.now);
        let mut rules: Vec<_> = self
            .model
            .log()
            .violations()
            .iter()
            .map(|violation| violation.rule)
            .collect();
        rules.dedup();
        rules
    }
}

#[test]
fn a_sound_waveform_lights_its_one_pixel() {
    let mut hand = Hand::erased();
    assert_eq!(hand.select(0b10).drive(&[25; 24]).rules(), [""; 0]);
    let picture = hand.model.picture();
    let lit: Vec<_> = picture
        .enumerate_pixels()
        .filter(|pixel| pixel.2[0] > 0)
        .map(|(x, y, pixel)| (x, y, pixel[0]))
        .collect();
    assert_eq!(lit, [(2, 1, 255)]);
}

#[test]
fn each_report_fires() {
    type Fault = fn(&mut Hand) -> &mut Hand;
    let faults: [(&str, Fault); 14] = [
        ("drive voltage", |hand| {
            hand.model.drivers.rows[0][1] = 90;
            hand.select(1).drive(&[25; 2])
        }),
        ("unselected pixel driven", |hand| {
            hand.model.drivers.rows[0][0] = -50;
            hand.select(1).drive(&[25; 2])
        }),
        ("DC balance", |hand| hand.select(1).drive(&[25; 3])),
        ("DC balance", |hand| hand.select(1).drive(&[25, 26])),
        ("DC balance", |hand| hand.select(1).set(ENABLE, 1, 5000)),
        ("overdrive", |hand| hand.select(1).drive(&[25; 26])),
        ("unselected pixel driven", |hand| {
            hand.select(0b11).drive(&[25; 2])
        }),
        ("unselected pixel driven", |hand| {
            hand.load(ROWS, 24, 1).load(COLUMNS, 35, 1).drive(&[25; 2])
        }),
        ("unselected pixel driven", |hand| {
            hand.select(1).set(ENABLE, 1, 4).load(COLUMNS, 1, 1)
        }),
        ("mode change", |hand| {
            hand.select(1).set(ENABLE, 1, 4).set(ERASE, 1, 4)
        }),
        ("shortest write half-cycle", |hand| {
            hand.select(1).drive(&[20; 2])
        }),
        ("longest erase half-cycle", |hand| {
            hand.select(1).set(ERASE, 1, 4).drive(&[300; 2])
        }),
        ("shift clock high or low", |hand| {
            hand.set(ROWS + 1, 1, 3).set(ROWS + 1, 0, 4)
        }),
        ("shift data setup", |hand| {
            hand.set(ROWS, 1, 1).set(ROWS + 1, 1, 4)
        }),
    ];
    for (k, (rule, fault)) in faults.into_iter().enumerate() {
        assert_eq!(fault(&mut Hand::erased()).rules(), [rule], "fault {k}");
    }
    assert_eq!(
        Hand::new().select(1).drive(&[25; 2]).rules(),
        ["write before erase"]
    );
}

#[test]
fn dc_adds_up_from_drive_to_drive_and_through_resets() {
    let mut hand = Hand::erased();
    assert_eq!(hand.select(1).drive(&[25; 4]).model.net_dc(), 0.0);
    let micro = |hand: &Hand| (hand.model.net_dc() * 1e6).round() as i32;
    let volts = Drivers::PATENT.across(false, true, true);
    for drives in 1..4 {
        assert_eq!(micro(hand.select(1).drive(&[26, 25])), drives * volts);
    }
    hand.select(1).model.reset(0, true);
    assert_eq!(micro(hand.drive(&[7])), 10 * volts);
}
