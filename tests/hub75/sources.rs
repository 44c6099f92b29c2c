//! The bitmap source and the pixel converter, alone, against expected-pixel functions.

use std::collections::VecDeque;

use fastrand::Rng;
use rowscan::blocks::scan::{BitmapSource, PixelConverter, TestPattern};
use rowscan::design::panel::Traits;
use rowscan::design::pixels::Format;
use rowscan::engine::{Engine, Watch};
use rowscan::hdl::Netlist;
use rowscan::hdl::prelude::Block;

use crate::sim::fault;
use crate::split;

struct Unit {
    netlist: Netlist,
    engine: Box<dyn Engine>,
}

impl Unit {
    fn new(block: &impl Block) -> Self {
        let netlist = Netlist::lower("unit", block).unwrap();
        let mut engine = fault::engine(&netlist, &Watch::default());
        engine.set_reset(true);
        engine.advance(1);
        engine.set_reset(false);
        Self { netlist, engine }
    }

    fn set(&mut self, port: &str, value: impl Into<u32>) {
        // An input that the block does not read has no pin.
        if let Some(pin) = self.netlist.pin(port) {
            self.engine.set(pin, value.into());
        }
    }

    fn get(&mut self, port: &str) -> u32 {
        self.engine.get(self.netlist.pin(port).expect(port))
    }
}

/// A source, with a memory that keeps the scan port's contract.
struct Reader {
    unit: Unit,
    width: u32,
    bits: u32,
    per_word: u32,
    column: u32,
    in_flight: VecDeque<Option<(u32, bool)>>,
}

impl Reader {
    fn new(format: Format, word_bits: u32, queue: u32, width: u32) -> Self {
        let (bits, per_word) = (format.layout().bits(), word_bits / format.pitch());
        Self {
            unit: Unit::new(&BitmapSource::new(width, 8, bits, per_word, queue)),
            width,
            bits,
            per_word,
            column: 0,
            in_flight: [None; 2].into(),
        }
    }

    fn pixel(&self, x: u32, y: u32) -> u32 {
        Rng::with_seed((y << 16 | x).into()).u32(..1 << self.bits)
    }

    fn clock(&mut self) {
        let ending = self.column == (self.width - 1) / self.per_word;
        self.unit.set("scan_ending", ending);
        let request = (self.unit.get("scan_request") == 1).then(|| {
            assert!(self.in_flight[1].is_none(), "two requests running");
            let (y, first) = (self.unit.get("scan_row"), self.column * self.per_word);
            let pixels = (0..self.per_word).map(|k| self.pixel(first + k, y) << (k * self.bits));
            let word = pixels.sum();
            self.column = if ending { 0 } else { self.column + 1 };
            (word, ending)
        });
        self.in_flight.push_back(request);
        let answer = self.in_flight.pop_front().unwrap();
        let (data, last) = answer.unwrap_or((0x5a5a_5a5a, !ending));
        self.unit.set("scan_valid", answer.is_some());
        self.unit.set("scan_data", data);
        self.unit.set("scan_last", last);
        self.unit.engine.advance(1);
    }

    /// Checks a line. `takes` is told for how long pixels have been on offer, and if one is now.
    fn check_line(&mut self, y: u32, mut takes: impl FnMut(u32, bool) -> bool) {
        self.unit.set("pixels_start", true);
        self.unit.set("pixels_line", y);
        let (mut x, mut offered) = (0, 0);
        for _ in 0..100 * self.width {
            let valid = self.unit.get("pixels_valid") == 1;
            let ready = takes(offered, valid);
            offered += u32::from(valid || offered > 0);
            if valid {
                let seen = ["pixels_pixel", "pixels_last"].map(|port| self.unit.get(port));
                assert_eq!(
                    seen,
                    [self.pixel(x, y), (x + 1 == self.width).into()],
                    "at {x}"
                );
            }
            self.unit.set("pixels_ready", ready);
            self.clock();
            self.unit.set("pixels_start", false);
            self.unit.set("pixels_line", !y);
            x += u32::from(valid && ready);
            if x == self.width {
                return assert_eq!(self.unit.engine.broken_assertion(), None);
            }
        }
        panic!("the line stopped at {x}");
    }
}

#[test]
fn every_format_word_and_queue_gives_every_pixel_to_any_driver() {
    let mut random = Rng::with_seed(6);
    for (name, format) in Format::ALL {
        for word_bits in [16, 32].into_iter().filter(|&bits| bits >= format.pitch()) {
            let per_word = word_bits / format.pitch();
            for queue in 0..=3 {
                for width in [1, 2 * per_word, 4 * per_word + 1, 6 * per_word - 1] {
                    println!("{name}, {word_bits}-bit words, queue {queue}, width {width}");
                    let mut reader = Reader::new(format, word_bits, queue, width);
                    for (y, eagerness) in [(7, 8), (7, 1), (0, 4), (3, 7), (4, 8)] {
                        reader.check_line(y, |_, _| random.u32(..8) < eagerness);
                    }
                }
            }
        }
    }
}

#[test]
fn the_chosen_word_and_queue_keep_up_with_the_driver() {
    for (name, format) in Format::ALL {
        for pace in 1..=5 {
            let Some((word_bits, queue)) = format.fetch(pace, 1) else {
                assert_eq!((name, pace), ("rgb888", 1));
                continue;
            };
            let mut reader = Reader::new(format, word_bits, queue, 99);
            for y in 0..2 {
                reader.check_line(y, |offered, valid| {
                    let due =
                        offered >= Traits::LEAD && (offered - Traits::LEAD).is_multiple_of(pace);
                    assert!(valid || !due, "{name} is late at {pace} clocks a pixel");
                    due
                });
            }
        }
    }
}

/// `value`'s bits, repeated for ever, then cut to `wanted`.
fn resized((value, bits): (u32, u32), wanted: u32) -> u32 {
    (0..wanted).fold(0, |all, k| all << 1 | (value >> (bits - 1 - k % bits)) & 1)
}

fn converted(pixel: u32, from: &[u32], to: &[u32]) -> u32 {
    let colours = split(pixel, from);
    if let ([_, _, _], &[bits]) = (from, to) {
        let mixed = bits.max(4);
        let [red, green, blue] = colours.map(|colour| resized(colour, mixed));
        return ((red + 2 * green + blue) / 4) >> (mixed - bits);
    }
    let append = |all: u32, (&bits, colour)| all << bits | resized(colour, bits);
    to.iter().zip(colours).fold(0, append)
}

#[test]
fn every_conversion_gives_the_expected_pixel() {
    let mut random = Rng::with_seed(7);
    let formats = Format::ALL.map(|format| format.1.layout());
    let others: [&[u32]; 6] = [&[3], &[8], &[10], &[1; 3], &[4; 3], &[10; 3]];
    let stored = || formats.iter().map(|layout| layout.channels());
    for from in stored().chain([&[2; 3][..]]) {
        // Every value up to 8 bits. Beyond that, every value of each byte, and a sample.
        let white = (1 << from.iter().sum::<u32>()) - 1;
        let bytes = (0..256).flat_map(|v: u32| [v, v << 8, v << 16, !v].map(|v| v & white));
        let mut pixels: Vec<_> = bytes
            .chain((0..500).map(|_| random.u32(..=white)))
            .collect();
        pixels.sort();
        pixels.dedup();
        for to in stored().chain(others).filter(|&to| to != from) {
            let mut unit = Unit::new(&PixelConverter::new(from, to));
            let (mut sent, mut taken, mut clocks) = (0, 0, 0);
            while taken < pixels.len() {
                clocks += 1;
                assert!(clocks < 4 * taken + 100, "stuck from {from:?} to {to:?}");
                let (valid, ready) = (sent < pixels.len(), random.u32(..4) > 0);
                unit.set("source_valid", valid);
                unit.set("source_pixel", pixels[sent % pixels.len()]);
                unit.set("source_last", sent % 3 == 0);
                unit.set("pixels_ready", ready);
                if ready && unit.get("pixels_valid") == 1 {
                    let pixel = pixels[taken];
                    let expected = [converted(pixel, from, to), (taken % 3 == 0).into()];
                    let seen = ["pixels_pixel", "pixels_last"].map(|port| unit.get(port));
                    assert_eq!(seen, expected, "{pixel:#x} from {from:?} to {to:?}");
                    taken += 1;
                }
                sent += usize::from(valid && unit.get("source_ready") == 1);
                unit.engine.advance(1);
            }
        }
    }
}

/// A driver need only give `line` with `start`.
#[test]
fn the_test_pattern_keeps_to_the_line_that_was_asked_for() {
    let mut unit = Unit::new(&TestPattern::new(16, 16, &[4], false, true));
    let mut fetch = |line: u32, afterwards: u32| -> Vec<u32> {
        unit.set("pixels_ready", true);
        unit.set("source_valid", false);
        for (start, line, clocks) in [(true, line, 1), (false, afterwards, 2)] {
            unit.set("pixels_start", start);
            unit.set("pixels_line", line);
            unit.engine.advance(clocks);
        }
        let pixel = |x| {
            unit.set("source_valid", true);
            unit.set("source_last", x == 15);
            unit.engine.advance(1);
            unit.get("pixels_pixel")
        };
        (0..16).map(pixel).collect()
    };
    let ramp = fetch(8, 8);
    assert!(ramp[1] < 4 && ramp[1..].is_sorted(), "{ramp:?}");
    assert_eq!(fetch(0, 8), [15; 16]);
    assert_eq!(fetch(8, 0), ramp);
}
