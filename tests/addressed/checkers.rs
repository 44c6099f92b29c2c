//! Each rule of the two panel models fires on a waveform that breaks it, and not on a sound one.

use rowscan::bench::panel::{self, PanelModel};

use crate::kit::*;

const SCS: usize = 0;
const SCLK: usize = 1;
const SI: usize = 2;
const EXTCOMIN: usize = 3;
const DISP: usize = 4;

/// Pins driven by hand, with ten clocks to the microsecond.
struct Pins {
    model: Box<dyn PanelModel>,
    values: [u32; 5],
    now: u64,
    /// Clocks before SI changes, from then to the rise, and high.
    bit: [u64; 3],
    /// Clocks of SCS setup, hold and low.
    gaps: [u64; 3],
}

impl Pins {
    fn new(text: &str) -> Self {
        Self {
            model: panel::model(&design(&text.replace("4 MHz", "10 MHz"))),
            values: [0; 5],
            now: 0,
            bit: [0, 5, 5],
            gaps: [60, 20, 60],
        }
    }

    fn set(&mut self, pin: usize, value: u32, clocks: u64) {
        self.values[pin] = value;
        self.model.observe(self.now, &self.values);
        self.now += clocks;
    }

    fn send(&mut self, bits: &str) {
        self.set(SCS, 1, self.gaps[0]);
        for bit in bits.chars().filter_map(|c| c.to_digit(2)) {
            self.now += self.bit[0];
            self.set(SI, bit, self.bit[1]);
            self.set(SCLK, 1, self.bit[2]);
            self.set(SCLK, 0, 0);
        }
        self.set(SI, 0, self.gaps[1]);
        self.set(SCS, 0, self.gaps[2]);
    }

    fn clear(&mut self) {
        self.send("001 0000000000000");
    }

    fn hold(&mut self, vcom: u32) {
        self.send(&format!("0{vcom}0 0000000000000"));
    }

    fn line(&mut self, address: &str, trailer: usize) {
        let (pixels, trailer) = ("01".repeat(20), "1".repeat(trailer));
        self.send(&format!("100 11111 {address} {pixels} {trailer}"));
    }

    fn power_up(&mut self) {
        self.clear();
        self.set(DISP, 1, 600);
    }

    fn broken(&mut self) -> Vec<&'static str> {
        self.model.advance(self.now);
        let mut rules: Vec<_> = self
            .model
            .log()
            .violations()
            .iter()
            .map(|v| v.rule)
            .collect();
        rules.sort_unstable();
        rules.dedup();
        rules
    }
}

type Case = (&'static str, fn(&mut Pins));

fn assert_each_fires(text: &str, cases: &[Case]) {
    for (rule, waveform) in cases {
        let mut pins = Pins::new(text);
        waveform(&mut pins);
        let expected: Vec<_> = rule.split_terminator(',').collect();
        assert_eq!(pins.broken(), expected);
    }
}

fn timed(pins: &mut Pins, bit: [u64; 3], gaps: [u64; 3]) {
    (pins.bit, pins.gaps) = (bit, gaps);
    pins.clear();
    pins.clear();
}

fn alternate(pins: &mut Pins, spans: [u64; 2]) {
    pins.power_up();
    for k in 1..20 {
        let from = pins.now;
        pins.hold(k % 2);
        pins.now = from + spans[k as usize % 2];
    }
}

#[test]
fn the_sharp_model_checks_every_time() {
    assert_each_fires(
        &sharp(""),
        &[
            ("", |p| timed(p, [0, 5, 5], [60, 20, 60])),
            ("SCLK high", |p| timed(p, [0, 6, 4], [60, 20, 60])),
            ("SCLK low", |p| timed(p, [0, 4, 6], [60, 20, 60])),
            ("SI setup", |p| timed(p, [3, 2, 5], [60, 20, 60])),
            ("SCLK high,SI hold", |p| timed(p, [0, 7, 3], [60, 20, 60])),
            ("SCLK high,SCLK period", |p| {
                timed(p, [0, 5, 4], [60, 20, 60])
            }),
            ("SCS setup", |p| timed(p, [0, 5, 5], [54, 20, 60])),
            ("SCS hold", |p| timed(p, [0, 5, 5], [60, 19, 60])),
            ("SCS low", |p| timed(p, [0, 5, 5], [60, 20, 59])),
            ("idle link", |p| p.set(SCLK, 1, 5)),
            ("EXTCOMIN", |p| p.set(EXTCOMIN, 1, 5)),
        ],
    );
    let frames: Case = ("frame time", |p| {
        p.power_up();
        (0..2).for_each(|_| p.line("10000000", 16));
    });
    let one_line = sharp("panel.max_frame_rate = \"5 kHz\"").replace("height = 48", "height = 1");
    assert_each_fires(&one_line, &[frames]);
}

#[test]
fn the_sharp_model_wants_a_lines_padding() {
    fn line(pins: &mut Pins, clocks_after_pixels: usize) {
        pins.power_up();
        pins.line("10000000", clocks_after_pixels);
    }
    let cases: [Case; 2] = [
        ("", |p| line(p, 8 + 16)),
        ("transaction length", |p| line(p, 16)),
    ];
    assert_each_fires(&sharp("panel.line_bits = 48"), &cases);
}

#[test]
fn the_sharp_model_checks_vcom() {
    assert_each_fires(
        &sharp(""),
        &[
            ("", |p| alternate(p, [30_000, 30_000])),
            ("shortest VCOM polarity", |p| alternate(p, [24_000, 24_000])),
            ("DC balance,longest VCOM polarity", |p| {
                alternate(p, [51_000, 51_000])
            }),
            ("DC balance", |p| alternate(p, [30_000, 45_000])),
            ("longest VCOM polarity", |p| {
                p.power_up();
                p.now += 50_000;
            }),
        ],
    );
    fn start(pins: &mut Pins, [wait, high, more]: [u64; 3]) {
        pins.clear();
        pins.set(DISP, 1, wait);
        pins.set(EXTCOMIN, 1, high);
        pins.set(EXTCOMIN, 0, more);
        pins.line("10000000", 16);
    }
    assert_each_fires(
        &sharp("panel.vcom = \"pin\""),
        &[
            ("", |p| start(p, [300, 20, 280])),
            ("DISP to EXTCOMIN", |p| start(p, [299, 20, 280])),
            ("EXTCOMIN high", |p| start(p, [300, 19, 280])),
            ("EXTCOMIN to first line", |p| start(p, [300, 20, 100])),
            // M1 is ignored, and an edge does nothing while SCS stays high.
            ("longest VCOM polarity", |p| alternate(p, [30_000, 30_000])),
            ("longest VCOM polarity", |p| {
                p.power_up();
                p.set(SCS, 1, 30_000);
                p.set(EXTCOMIN, 1, 30_000);
            }),
        ],
    );
}

#[test]
fn the_sharp_model_checks_framing_and_power_up() {
    fn write(pins: &mut Pins, address: &str, trailer: usize) {
        pins.power_up();
        pins.line(address, trailer);
    }
    assert_each_fires(
        &sharp(""),
        &[
            ("", |p| {
                write(p, "00001100", 16);
                let picture = p.model.picture();
                let shades = [(0, 47), (1, 47), (0, 46)].map(|(x, y)| picture.get_pixel(x, y)[0]);
                assert_eq!(shades, [0, 255, 255]);
            }),
            ("line address", |p| write(p, "00000000", 16)),
            ("line address", |p| write(p, "10001100", 16)),
            ("transaction length", |p| {
                write(p, "10000000", 15);
                assert!(p.model.log().lines().is_empty());
            }),
            ("transaction length", |p| write(p, "10000000", 30)),
            ("transaction length", |p| p.send("001 00000")),
            ("power-up", |p| p.set(DISP, 1, 1)),
            ("power-up", |p| p.line("10000000", 16)),
            ("DISP to first line", |p| {
                p.clear();
                p.set(DISP, 1, 400);
                p.line("10000000", 16);
            }),
        ],
    );
}

#[test]
fn a_violation_gives_its_time() {
    let mut pins = Pins::new(&sharp(""));
    pins.now = 25;
    pins.set(SCLK, 1, 1);
    let text = pins.model.log().violations()[0].to_string();
    assert!(
        text.starts_with("at 2.5 us (clock 25): idle link"),
        "{text}"
    );
}

#[test]
fn the_ferroelectric_model_checks_every_rule() {
    const ENABLE: usize = 0;
    const ADDRESS: usize = 1;
    const CLOCK: usize = 2;
    const DATA: usize = 3;
    fn words(pins: &mut Pins, count: u32, [setup, hold]: [u64; 2]) {
        pins.set(ENABLE, 1, 1);
        for word in 1..=count {
            pins.set(DATA, word, setup);
            pins.set(CLOCK, 1, hold);
            pins.set(CLOCK, 0, 0);
        }
    }
    fn line(pins: &mut Pins, count: u32, times: [u64; 2]) {
        words(pins, count, times);
        pins.set(ENABLE, 0, 1);
    }
    fn hsync(pins: &mut Pins) {
        (0..3).for_each(|_| pins.model.driven());
    }
    assert_each_fires(
        &ferro("panel.max_data_clock = \"2.5 MHz\""),
        &[
            ("", |p| {
                line(p, 10, [2, 2]);
                hsync(p);
                assert_eq!(p.model.log().lines().len(), 1);
            }),
            ("data setup", |p| line(p, 10, [1, 3])),
            ("data hold", |p| line(p, 10, [3, 1])),
            ("data clock period,data hold", |p| line(p, 10, [2, 1])),
            ("line length", |p| line(p, 9, [2, 2])),
            ("line length", |p| line(p, 11, [2, 2])),
            ("one line per HSYNC", |p| {
                (0..2).for_each(|_| line(p, 10, [2, 2]))
            }),
            ("line overrun", |p| {
                words(p, 5, [2, 2]);
                hsync(p);
            }),
            ("line address", |p| {
                p.set(ADDRESS, LINES, 1);
                line(p, 10, [2, 2]);
            }),
            ("line address", |p| {
                words(p, 5, [2, 2]);
                p.set(ADDRESS, 1, 1);
            }),
            ("idle link", |p| {
                p.now = 10;
                p.set(CLOCK, 1, 1);
            }),
        ],
    );
}
