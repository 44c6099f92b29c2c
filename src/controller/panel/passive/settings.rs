//! The registers of a passive-matrix panel.

use crate::blocks::panel::passive::DriveOptions;
use crate::blocks::scan::FrameTiming;
use crate::controller::registers::Slot;
use crate::controller::wiring::Wiring;
use crate::design::panel::passive::{Method, Passive};
use crate::end;
use crate::hdl::prelude::bits_for;
use crate::hdl::{Assembly, Wire};

const LINE_TIME: Slot = Slot::new(
    "line_time",
    0x40,
    "The time of a line, from the next frame.",
);
const FIRST: Slot = Slot::new("window_start", 0x44, "Where a partial display begins.");
const DRIVEN: Slot = Slot::new("window_size", 0x48, "The height of a partial display.");
const WAVEFORM: Slot = Slot::new("waveform", 0x4c, "The drive waveform, from the next frame.");
const UPDATE: Slot = Slot::new("update", 0x50, "When changes take effect.");
const PALETTE: [Slot; 3] = [
    Slot::new("palette_red", 0x60, "The level of each value of red."),
    Slot::new("palette_green", 0x64, "The level of each value of green."),
    Slot::new("palette_blue", 0x68, "The level of each value of blue."),
];

pub const INVERSION_BITS: u32 = 8;
pub const OPTION_BITS: u32 = DriveOptions::FLAGS + INVERSION_BITS;

/// The settings as the host last wrote them.
pub struct Settings {
    pub hold: Wire,
    pub divider: Wire,
    pub clocks: Wire,
    pub first_line: Wire,
    pub driven_lines: Wire,
    /// The waveform settings as one word, and its value after reset.
    pub options: Wire,
    pub first_options: u32,
    /// The entries of each channel. It is empty if there is no palette.
    pub palette: Vec<Vec<Wire>>,
}

/// The waveform settings that are in force.
pub struct Held {
    pub by_line: Wire,
    pub by_frame: Wire,
    pub odd_even: Wire,
    pub staggered: Wire,
    pub uniform: Wire,
    pub steady_extremes: Wire,
    pub inversion_lines: Wire,
}

impl Held {
    pub fn of(top: &mut Assembly, options: Wire) -> Self {
        let [
            by_line,
            by_frame,
            odd_even,
            staggered,
            uniform,
            steady_extremes,
        ] = [0, 1, 2, 3, 4, 5].map(|k| top.field(options, k, 1));
        Self {
            by_line,
            by_frame,
            odd_even,
            staggered,
            uniform,
            steady_extremes,
            inversion_lines: top.field(options, DriveOptions::FLAGS, INVERSION_BITS),
        }
    }
}

impl Settings {
    pub fn declare(wiring: &mut Wiring, panel: &Passive) -> Self {
        let (rate, rows) = (&panel.rate, panel.glass.rows());
        let doc = "Line clocks in a line. Too few are made up to what the line needs.";
        let clocks = LINE_TIME.field("clocks_per_line", 0, FrameTiming::CLOCKS_BITS, doc);
        let doc = "Cycles of the oscillator in a line clock. 0 counts as 1. Below 8 frames a second, the display is turned off.";
        let divider = LINE_TIME.field("divider", 8, FrameTiming::DIVIDER_BITS, doc);
        let doc = "While 1, changes to the timing, the waveform and a partial display's supply wait, to take effect together.";
        let hold = UPDATE.field("hold", 0, 1, doc);
        let [first_line, driven_lines] = if panel.glass.partial {
            let doc = "The first line to drive, from 0. One past the end counts as the last.";
            let first = FIRST.field("first_line", 0, bits_for(rows - 1), doc);
            let doc = "How many lines to drive. 0 counts as 1, and they stop at the last.";
            let driven = DRIVEN.field("driven_lines", 0, bits_for(rows), doc);
            [
                wiring.setting(first, rate.first_line),
                wiring.setting(driven, rate.driven_lines),
            ]
        } else {
            [0, rows].map(|value| wiring.top.constant(value))
        };
        let (options, first_options) = declare_options(wiring, panel);
        Self {
            hold: wiring.setting(hold, 0),
            divider: wiring.setting(divider, rate.setting.divider),
            clocks: wiring.setting(clocks, rate.setting.clocks),
            first_line,
            driven_lines,
            options,
            first_options,
            palette: declare_palette(wiring, panel),
        }
    }
}

fn declare_options(wiring: &mut Wiring, panel: &Passive) -> (Wire, u32) {
    let grey = &panel.grey;
    let (is_pwm, has_groups) = (grey.method == Method::Pwm, grey.groups > 1);
    #[rustfmt::skip]
    let flags = [
        ("by_line", is_pwm, grey.by_line, "Count up and down on alternate lines."),
        ("by_frame", is_pwm, grey.by_frame, "Count up and down in alternate frames."),
        ("odd_even", has_groups, grey.odd_even, "Odd columns count the other way."),
        ("staggered", has_groups, grey.staggered, "Each group of columns is a clock further on."),
        ("uniform", is_pwm, grey.uniform, "Black and white switch once a line too."),
        ("steady_extremes", is_pwm && grey.steady_extremes.is_some(), grey.steady_extremes == Some(true), "With uniform: black and white do not switch after all, and the greys stay as they are."),
    ];
    let options = wiring
        .top
        .add("options", DriveOptions::default(), |b| &mut b.clock);
    let mut first = panel.inversion_lines << DriveOptions::FLAGS;
    let inputs = [
        end!(options.by_line),
        end!(options.by_frame),
        end!(options.odd_even),
        end!(options.staggered),
        end!(options.uniform),
        end!(options.steady_extremes),
    ];
    for (k, ((name, exists, value, doc), input)) in flags.into_iter().zip(inputs).enumerate() {
        let flag = match exists {
            true => wiring.setting(WAVEFORM.field(name, k as u32, 1, doc), value.into()),
            false => wiring.top.constant(0),
        };
        wiring.top.feed(input, flag);
        first |= u32::from(value) << k;
    }
    let doc = "The polarity also turns over after every this many lines. 0 is never.";
    let lines = WAVEFORM.field("inversion_lines", 8, INVERSION_BITS, doc);
    let lines = wiring.setting(lines, panel.inversion_lines);
    wiring.top.feed(end!(options.inversion_lines), lines);
    (wiring.top.wire(end!(options.options)), first)
}

fn declare_palette(wiring: &mut Wiring, panel: &Passive) -> Vec<Vec<Wire>> {
    let mut palette = Vec::new();
    for (slot, (colour, entries)) in PALETTE.iter().zip(panel.grey.palette.iter().flatten()) {
        let entry = |(k, &level): (u32, &u32)| {
            let doc = format!("The level shown for {colour} {k}.");
            let field = slot.field(&format!("{colour}_{k}"), 4 * k, panel.grey.bits, &doc);
            wiring.setting(field, level)
        };
        palette.push((0..).zip(entries).map(entry).collect());
    }
    palette
}
