//! A pin for every row and column.

use super::scan::{Pwm, Scan, Stream};
use crate::blocks::grey::PwmGreyScale;
use crate::blocks::panel::passive::{CommonDriver, LineLatch, SegmentDriver, SegmentProbe};
use crate::blocks::panel::words::word_widths;
use crate::controller::role::Role;
use crate::controller::top::Top;
use crate::design::pixels::Format;
use crate::end;
use crate::hdl::{Assembly, Wire};

pub fn add(top: &mut Top, scan: &Scan) {
    let Scan {
        panel,
        timing,
        strobe,
        ..
    } = scan;
    let glass = &panel.glass;
    let (stream, bits) = match scan.pwm {
        Some(_) => (scan.pixels(top), channel_widths(scan).iter().sum()),
        None => (scan.dots(top), glass.channels),
    };
    let pixels = latch(top, scan, stream, bits);
    let columns = match &scan.pwm {
        Some(pwm) => modulate(top, scan, pwm, &pixels),
        None => {
            let places = pixels
                .iter()
                .flat_map(|&pixel| (0..glass.channels).rev().map(move |bit| (pixel, bit)));
            places
                .map(|(pixel, bit)| top.field(pixel, bit, 1))
                .collect()
        }
    };

    let commons = top.add("commons", CommonDriver::new(glass.rows()), |b| &mut b.clock);
    top.join(end!(strobe.commit), end!(commons.commit));
    top.join(end!(strobe.select), end!(commons.select));
    top.join(end!(timing.line), end!(commons.line));
    let piece = |(k, width)| (width, top.wire(end!(commons.commons[k])));
    let pieces: Vec<_> = word_widths(glass.rows()).enumerate().map(piece).collect();
    top.wide_output(
        Role::PANEL,
        "lcd_com",
        "Rows, from the top: 1 is selected.",
        &pieces,
    );
    let words: Vec<_> = pieces.iter().map(|piece| piece.1).collect();
    scan.watch_rows(top, &words);

    let count = columns.len() as u32;
    let driver = SegmentDriver::new(count, glass.positive);
    let driver = top.add("segments", driver, |b| &mut b.clock);
    top.join(end!(strobe.commit), end!(driver.commit));
    top.join(end!(strobe.line_lit), end!(driver.lit));
    for (k, &bright) in columns.iter().enumerate() {
        top.feed(end!(driver.bright[k]), bright);
    }
    let piece = |(k, width)| (width, top.wire(end!(driver.segments[k])));
    let pieces: Vec<_> = word_widths(count).enumerate().map(piece).collect();
    let doc = "Columns, from the left, and in colour red, green, blue: 1 is driven.";
    top.wide_output(Role::PANEL, "lcd_seg", doc, &pieces);
    if let Some(pwm) = &scan.pwm {
        watch_segments(top, scan, pwm, &pixels, &pieces);
    }
}

/// The bits of each channel of a pixel that PWM is to show, from the top.
fn channel_widths(scan: &Scan) -> Vec<u32> {
    let grey = &scan.panel.grey;
    match grey.palette {
        Some(_) => Format::Rgb332.layout().channels().to_vec(),
        None => vec![grey.bits; scan.panel.glass.channels as usize],
    }
}

/// Asserts that the pins in `pieces` are on for the levels of `pixels`.
fn watch_segments(
    top: &mut Assembly,
    scan: &Scan,
    pwm @ Pwm { counter, .. }: &Pwm,
    pixels: &[Wire],
    pieces: &[(u32, Wire)],
) {
    let (glass, grey, strobe) = (&scan.panel.glass, &scan.panel.grey, &scan.strobe);
    let (widths, has_palette) = (channel_widths(scan), grey.palette.is_some());
    let probe = SegmentProbe::new(
        glass.width,
        &widths,
        grey.groups,
        grey.by_dot,
        grey.bits,
        has_palette,
        glass.positive,
    );
    let probe = top.add("probe", probe, |b| &mut b.clock);
    top.join(end!(counter.report.group), end!(probe.group));
    top.join(end!(strobe.commit), end!(probe.commit));
    top.join(end!(strobe.line_lit), end!(probe.lit));
    for (k, &pixel) in pixels.iter().enumerate() {
        top.feed(end!(probe.pixel[k]), pixel);
    }
    for (k, &entry) in scan.settings.palette.iter().flatten().enumerate() {
        top.feed(end!(probe.entry[k]), entry);
    }
    for (k, &(_, word)) in pieces.iter().enumerate() {
        top.feed(end!(probe.segments[k]), word);
    }
    let witness = scan.watch_on_time(top, pwm, SegmentProbe::LAG);
    top.join(end!(probe.shown), end!(witness.shown));
    top.join(end!(probe.level), end!(witness.level));
    top.join(end!(probe.on), end!(witness.on));
}

/// The pixels of the line on show, from the left.
fn latch(top: &mut Assembly, scan: &Scan, stream: Stream, bits: u32) -> Vec<Wire> {
    let (timing, width) = (&scan.timing, scan.panel.glass.width);
    let line = top.add("line", LineLatch::new(width, bits), |b| &mut b.clock);
    top.feed(end!(line.valid), stream.valid);
    top.feed(end!(line.pixel), stream.data);
    top.join(end!(timing.line_start), end!(line.latch));
    let column = |k| top.wire(end!(line.column[k]));
    (0..width as usize).rev().map(column).collect()
}

/// Whether each column is bright. Each channel of each group has its own comparators.
fn modulate(top: &mut Assembly, scan: &Scan, pwm: &Pwm, pixels: &[Wire]) -> Vec<Wire> {
    let (grey, channels) = (&scan.panel.grey, scan.panel.glass.channels as usize);
    let widths = channel_widths(scan);
    let groups = grey.groups as usize;
    let mut columns = vec![top.constant(0); pixels.len() * channels];
    for (channel, &width) in widths.iter().enumerate() {
        let lsb = widths[channel + 1..].iter().sum();
        let levels = match scan.settings.palette.get(channel) {
            Some(entries) => entries.clone(),
            None => (0..1 << width).map(|level| top.constant(level)).collect(),
        };
        let colour = match channels {
            3 => ["red", "green", "blue"][channel],
            _ => "grey",
        };
        for group in 0..groups {
            let place = |x: usize| {
                if grey.by_dot {
                    x * channels + channel
                } else {
                    x
                }
            };
            let members = Vec::from_iter((0..pixels.len()).filter(|&x| place(x) % groups == group));
            if members.is_empty() {
                continue;
            }
            let scale = PwmGreyScale::new(1 << width, members.len());
            let scale = top.add(&format!("{colour}${group}"), scale, |b| &mut b.clock);
            top.feed(end!(scale.count), pwm.thresholds[group]);
            for (k, &level) in levels.iter().enumerate() {
                top.feed(end!(scale.level[k]), level);
            }
            for (k, x) in members.into_iter().enumerate() {
                let index = top.field(pixels[x], lsb, width);
                top.feed(end!(scale.index[k]), index);
                columns[x * channels + channel] = top.wire(end!(scale.on[k]));
            }
        }
    }
    columns
}
