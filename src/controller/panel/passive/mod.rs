//! Wires a passive-matrix panel: frame timing, grey scale, and the pins of its interface.

mod electrodes;
mod settings;
mod shifted;
mod witnesses;

use self::settings::Settings;
use crate::blocks::grey::{DotProbe, FrameRateControl, LevelComparator, Palette, PwmCounter};
use crate::blocks::panel::passive::{
    Alternator, FetchPace, FrameWatchdog, LineFetcher, LineStrobe, PowerSequence,
};
use crate::blocks::scan::{FrameShape, FrameTiming};
use crate::controller::source::Feed;
use crate::controller::wiring::Wiring;
use crate::design::panel::passive::{Interface, Method, Passive};
use crate::end;
use crate::hdl::{Assembly, Part, Wire};

/// Pixels that pass one at a time, and never wait.
#[derive(Clone, Copy)]
struct Stream {
    valid: Wire,
    data: Wire,
}

/// The blocks that every interface has.
struct Scan<'a> {
    panel: &'a Passive,
    settings: Settings,
    timing: Part<FrameTiming>,
    fetcher: Part<LineFetcher>,
    strobe: Part<LineStrobe>,
    counter: Option<Part<PwmCounter>>,
    /// The next line is in uniform mode.
    uniform: Wire,
}

pub fn add(wiring: &mut Wiring, panel: &Passive, feed: Feed) {
    let settings = Settings::declare(wiring, panel);
    let timing = add_timing(wiring, panel, &settings);
    let (top, shared) = (&mut wiring.top, wiring.shared);
    let (glass, pace) = (&panel.glass, &panel.pace);
    let options = top.wire(end!(timing.next_options));

    let alternator = Alternator::new(settings::INVERSION_BITS);
    let alternator = top.add("alternator", alternator, |b| &mut b.clock);
    top.join(end!(timing.fetch), end!(alternator.next_line));
    top.join(end!(timing.next_first), end!(alternator.first));
    let held = settings::Held::of(top, options);
    top.feed(end!(alternator.inversion_lines), held.inversion_lines);
    top.feed(end!(alternator.by_line), held.by_line);
    top.feed(end!(alternator.by_frame), held.by_frame);

    let power = top.add("power", PowerSequence::new(panel.dark_frames), |b| {
        &mut b.clock
    });
    top.join(end!(timing.fetch), end!(power.next_line));
    top.join(end!(timing.next_first), end!(power.first));
    top.feed(end!(power.display_on), shared.display_on);

    let counter = (panel.grey.method == Method::Pwm).then(|| {
        let counter = PwmCounter::new(panel.grey.bits, panel.grey.groups);
        let counter = top.add("pwm", counter, |b| &mut b.clock);
        top.join(end!(timing.line_start), end!(counter.start));
        top.join(end!(timing.step), end!(counter.step));
        top.join(end!(alternator.down), end!(counter.down));
        top.feed(end!(counter.odd_even), held.odd_even);
        top.feed(end!(counter.staggered), held.staggered);
        top.feed(end!(counter.uniform), held.uniform);
        counter
    });

    let half = (glass.halves - 1) * glass.rows();
    let fetch_pace = FetchPace::new(pace.lead, pace.pixel, pace.tail);
    let fetcher = LineFetcher::new(fetch_pace, wiring.design.traits.layout.bits(), half);
    let fetcher = top.add("fetcher", fetcher, |b| &mut b.clock);
    top.join(feed.pixels, end!(fetcher.source));
    match counter.as_ref().filter(|_| pace.every_clock) {
        // The line on show is fetched and shifted again for each count.
        Some(counter) => {
            top.join(end!(counter.fresh), end!(fetcher.go));
            top.join(end!(timing.line), end!(fetcher.line));
            top.tie(end!(timing.fetching), 0);
            top.drive(shared.frame_done, end!(timing.frame_start));
        }
        None => {
            top.join(end!(timing.fetch), end!(fetcher.go));
            top.join(end!(timing.next_line), end!(fetcher.line));
            top.join(end!(fetcher.busy), end!(timing.fetching));
            top.drive(shared.frame_done, end!(timing.frame_ending));
        }
    }

    let is_direct = glass.interface == Interface::Electrodes;
    let (delay, high) = pulse(panel);
    let strobe = top.add("strobe", LineStrobe::new(delay, high), |b| &mut b.clock);
    top.join(end!(timing.line_start), end!(strobe.line_start));
    top.join(end!(power.marker), end!(strobe.marker));
    top.join(end!(power.lit), end!(strobe.lit));
    top.join(end!(alternator.polarity), end!(strobe.polarity));
    let limit = panel.rate.frame_limit(glass.rows());
    match limit.filter(|_| wiring.design.host.has_registers()) {
        Some(cycles) => {
            let watchdog = top.add("watchdog", FrameWatchdog::new(cycles), |b| &mut b.clock);
            top.join(end!(timing.tick), end!(watchdog.tick));
            top.join(end!(timing.frame_start), end!(watchdog.frame_start));
            top.join(end!(watchdog.blank), end!(strobe.blank));
            top.join(end!(watchdog.overdue), end!(timing.hurry));
        }
        None => {
            top.tie(end!(strobe.blank), 0);
            top.tie(end!(timing.hurry), 0);
        }
    }
    match is_direct {
        true => top.tie(end!(strobe.shifting), 0),
        false => top.join(end!(fetcher.busy), end!(strobe.shifting)),
    }
    match &counter {
        Some(counter) => {
            top.join(end!(timing.step), end!(strobe.step));
            top.join(end!(counter.valid), end!(strobe.valid));
            top.join(end!(counter.unfinished), end!(timing.modulating));
        }
        None => {
            top.join(end!(timing.line_start), end!(strobe.step));
            top.tie(end!(strobe.valid), 1);
            top.tie(end!(timing.modulating), 0);
        }
    }
    let doc = "First-line marker: high as CL1 falls for a frame's first line.";
    top.output_from("lcd_flm", 1, doc, end!(strobe.flm));
    let doc = "Line pulse: the next line is shown as it falls.";
    top.output_from("lcd_cl1", 1, doc, end!(strobe.cl1));
    top.output_from("lcd_m", 1, "Drive polarity.", end!(strobe.m));
    let doc = "Low turns the drivers off. Give it a pull-down.";
    top.output_from("lcd_disp", 1, doc, end!(strobe.disp));

    let scan = Scan {
        panel,
        settings,
        timing,
        fetcher,
        strobe,
        counter,
        uniform: held.uniform,
    };
    match is_direct {
        true => electrodes::add(top, &scan),
        false => shifted::add(top, &scan),
    }
    settings::add_supply(wiring, panel);
}

/// The clocks by which the strobe's pulse is put off, and for which it is high.
fn pulse(panel: &Passive) -> (u32, u32) {
    let pace = &panel.pace;
    match panel.glass.interface {
        Interface::Electrodes => (0, panel.rate.prescale / 2),
        _ if pace.every_clock => (pace.pass, pace.cl1_high),
        _ => (0, pace.cl1_high),
    }
}

fn add_timing(wiring: &mut Wiring, panel: &Passive, settings: &Settings) -> Part<FrameTiming> {
    let (top, rate) = (&mut wiring.top, &panel.rate);
    let shape = FrameShape {
        prescale: rate.prescale,
        lines: panel.glass.rows(),
        partial: panel.is_partial(),
        option_bits: settings::OPTION_BITS,
        divider: rate.setting.divider,
        clocks: rate.setting.clocks,
        first_line: rate.first_line,
        driven_lines: rate.driven_lines,
        options: settings.first_options,
    };
    let timing = top.add("timing", FrameTiming::new(shape), |b| &mut b.clock);
    top.feed(end!(timing.run), wiring.shared.started);
    top.feed(end!(timing.hold), settings.hold);
    top.feed(end!(timing.divider), settings.divider);
    top.feed(end!(timing.clocks), settings.clocks);
    top.feed(end!(timing.first_line), settings.first_line);
    top.feed(end!(timing.driven_lines), settings.driven_lines);
    top.feed(end!(timing.options), settings.options);
    timing
}

impl Scan<'_> {
    /// The pixels as they are fetched.
    fn pixels(&self, top: &mut Assembly) -> Stream {
        let fetcher = &self.fetcher;
        Stream {
            valid: top.wire(end!(fetcher.valid)),
            data: top.wire(end!(fetcher.pixel)),
        }
    }

    /// The pixels as dots that are on or off, for this frame or this count.
    fn dots(&self, top: &mut Assembly) -> Stream {
        let Self {
            timing, fetcher, ..
        } = self;
        let grey = &self.panel.grey;
        let mut levels = self.pixels(top);
        if grey.bits == 1 && self.counter.is_none() {
            return levels;
        }
        if grey.palette.is_some() {
            let palette = top.add("palette", Palette::new(grey.bits), |b| &mut b.clock);
            for (k, &entry) in self.settings.palette.iter().flatten().enumerate() {
                top.feed(end!(palette.entry[k]), entry);
            }
            top.feed(end!(palette.valid), levels.valid);
            top.feed(end!(palette.pixel), levels.data);
            levels = Stream {
                valid: top.wire(end!(palette.levels_valid)),
                data: top.wire(end!(palette.levels)),
            };
        }

        let comparator = LevelComparator::new(grey.bits, self.panel.glass.channels, grey.groups);
        let comparator = top.add("comparator", comparator, |b| &mut b.clock);
        top.join(end!(fetcher.restart), end!(comparator.restart));
        top.feed(end!(comparator.valid), levels.valid);
        top.feed(end!(comparator.levels), levels.data);
        if let Some(counter) = &self.counter {
            for k in 0..grey.groups as usize {
                top.join(end!(counter.count[k]), end!(comparator.threshold[k]));
            }
            let probe = DotProbe::new(grey.bits, self.panel.glass.channels, grey.groups);
            let probe = top.add("probe", probe, |b| &mut b.clock);
            top.join(end!(counter.report.group), end!(probe.group));
            top.join(end!(fetcher.restart), end!(probe.restart));
            top.feed(end!(probe.valid), levels.valid);
            top.feed(end!(probe.levels), levels.data);
            top.join(end!(comparator.turn), end!(probe.turn));
            top.join(end!(comparator.dots), end!(probe.dots));
            let witness = self.watch_on_time(top, counter, DotProbe::LAG);
            top.join(end!(probe.shown), end!(witness.shown));
            top.join(end!(probe.level), end!(witness.level));
            top.join(end!(probe.on), end!(witness.on));
        } else {
            let frc = top.add("frc", FrameRateControl::new(grey.bits), |b| &mut b.clock);
            top.join(end!(timing.fetch), end!(frc.next_line));
            top.join(end!(timing.next_first), end!(frc.first));
            top.join(end!(fetcher.restart), end!(frc.restart));
            top.feed(end!(frc.next_pixel), levels.valid);
            top.join(end!(frc.threshold), end!(comparator.threshold[0]));
        }
        Stream {
            valid: top.wire(end!(comparator.dots_valid)),
            data: top.wire(end!(comparator.dots)),
        }
    }
}
