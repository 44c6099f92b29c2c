//! Wires a passive-matrix panel: frame timing, grey scale, and the pins of its interface.

mod dots;
mod electrodes;
mod scan;
mod settings;
mod shifted;
mod supply;
mod witnesses;

use self::scan::{Pwm, Scan, pulse};
use self::settings::Settings;
use super::lcd_roles;
use crate::blocks::grey::PwmCounter;
use crate::blocks::panel::passive::{
    Alternator, FetchPace, FrameWatchdog, LineFetcher, LineStrobe, PowerSequence, RowSkipper,
};
use crate::blocks::scan::{FrameShape, FrameTiming};
use crate::controller::feed::Feed;
use crate::controller::wiring::Wiring;
use crate::design::panel::passive::{self, Interface, Method, Passive};
use crate::end;
use crate::hdl::{Assembly, Part, Wire};

// The design's timing is solved within the block's limits.
const _: () = assert!(
    passive::LEAST_PRESCALE == FrameTiming::LEAST_PRESCALE
        && passive::DIVIDER_BITS == FrameTiming::DIVIDER_BITS
        && passive::CLOCKS_BITS == FrameTiming::CLOCKS_BITS
);

pub fn add(wiring: &mut Wiring, panel: &Passive, feed: Feed) {
    let settings = Settings::declare(wiring, panel);
    let timing = add_timing(wiring, panel, &settings);
    let (top, shared) = (&mut wiring.top, wiring.shared);
    let (glass, pace) = (&panel.glass, &panel.pace);
    let options = top.wire(end!(timing.next_options));

    let alternator = Alternator::new(settings::INVERSION_BITS, panel.round());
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

    let pwm = (panel.grey.method == Method::Pwm).then(|| {
        let counter = PwmCounter::new(panel.grey.bits, panel.grey.groups);
        let counter = top.add("pwm", counter, |b| &mut b.clock);
        top.join(end!(timing.line_start), end!(counter.start));
        top.join(end!(timing.step), end!(counter.step));
        top.join(end!(alternator.down), end!(counter.down));
        top.feed(end!(counter.odd_even), held.odd_even);
        top.feed(end!(counter.staggered), held.staggered);
        top.feed(end!(counter.uniform), held.uniform);
        let may_rest = |&at_first: &bool| at_first || wiring.design.host.has_registers();
        let steady = panel.grey.steady_extremes.filter(may_rest);
        let steady = steady.map(|_| held.steady_extremes);
        Pwm::new(top, panel, &timing, counter, steady)
    });
    let counter = pwm.as_ref().map(|pwm| &pwm.counter);

    let half = (glass.halves - 1) * glass.rows();
    let fetch_pace = FetchPace::new(pace.lead, pace.pixel, pace.tail);
    let fetcher = LineFetcher::new(fetch_pace, wiring.design.traits.layout.bits(), half);
    let fetcher = top.add("fetcher", fetcher, |b| &mut b.clock);
    top.join(feed.pixels, end!(fetcher.source));
    match counter.filter(|_| pace.every_clock) {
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
    top.join(end!(timing.skip), end!(strobe.skip));
    let rows = step_rows(top, panel, &timing, &power);
    top.feed(end!(strobe.marker), rows.marker);
    top.join(end!(power.lit), end!(strobe.lit));
    top.join(end!(alternator.polarity), end!(strobe.polarity));
    let limit = panel.rate.frame_limit();
    match limit.filter(|_| wiring.design.host.has_registers()) {
        Some(cycles) => {
            let watchdog = top.add("watchdog", FrameWatchdog::new(cycles), |b| &mut b.clock);
            top.join(end!(timing.tick), end!(watchdog.tick));
            top.feed(end!(watchdog.frame_start), rows.frame_start);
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
    match counter {
        Some(counter) => {
            top.join(end!(timing.step), end!(strobe.step));
            top.join(end!(counter.valid), end!(strobe.valid));
            top.join(end!(counter.unfinished), end!(timing.modulating));
        }
        None => {
            top.feed(end!(strobe.step), rows.step);
            top.feed(end!(strobe.valid), rows.driving);
            top.tie(end!(timing.modulating), 0);
        }
    }
    let doc = "First-line marker: high as CL1 falls for a frame's first line.";
    top.output_from(lcd_roles::FLM, "lcd_flm", 1, doc, end!(strobe.flm));
    let doc = "Line pulse: the next line is shown as it falls.";
    top.output_from(lcd_roles::CL1, "lcd_cl1", 1, doc, end!(strobe.cl1));
    top.output_from(lcd_roles::M, "lcd_m", 1, "Drive polarity.", end!(strobe.m));
    let doc = "Low turns the drivers off. Give it a pull-down.";
    top.output_from(lcd_roles::DISP, "lcd_disp", 1, doc, end!(strobe.disp));

    let scan = Scan {
        panel,
        settings,
        timing,
        fetcher,
        strobe,
        pwm,
        uniform: held.uniform,
    };
    match is_direct {
        true => electrodes::add(top, &scan),
        false => shifted::add(top, &scan),
    }
    if let Some(ports) = &panel.supply {
        supply::add(wiring, &scan, ports);
    }
}

/// How the rows are stepped through.
struct RowSteps {
    step: Wire,
    /// With `step`: a frame begins, for the glass.
    frame_start: Wire,
    /// With `step`: FLM is to be high.
    marker: Wire,
    /// The row of the last step is to be driven.
    driving: Wire,
}

fn step_rows(
    top: &mut Assembly,
    panel: &Passive,
    timing: &Part<FrameTiming>,
    power: &Part<PowerSequence>,
) -> RowSteps {
    if !panel.glass.skips() {
        top.tie(end!(timing.behind), 0);
        return RowSteps {
            step: top.wire(end!(timing.line_start)),
            frame_start: top.wire(end!(timing.frame_start)),
            marker: top.wire(end!(power.marker)),
            driving: top.constant(1),
        };
    }
    let skipper = top.add("skipper", RowSkipper::new(panel.glass.rows()), |b| {
        &mut b.clock
    });
    top.join(end!(timing.line_start), end!(skipper.line_start));
    top.join(end!(timing.skip), end!(skipper.skip));
    top.join(end!(timing.next_line), end!(skipper.next_line));
    top.join(end!(timing.next_first), end!(skipper.next_first));
    top.join(end!(power.marker), end!(skipper.marked));
    top.join(end!(skipper.behind), end!(timing.behind));
    RowSteps {
        step: top.wire(end!(skipper.step)),
        frame_start: top.wire(end!(skipper.top)),
        marker: top.wire(end!(skipper.marker)),
        driving: top.wire(end!(skipper.driving)),
    }
}

fn add_timing(wiring: &mut Wiring, panel: &Passive, settings: &Settings) -> Part<FrameTiming> {
    let (top, rate) = (&mut wiring.top, &panel.rate);
    let shape = FrameShape {
        prescale: rate.prescale,
        lines: panel.glass.rows(),
        partial: panel.glass.partial,
        skip_cycles: rate.skip_cycles,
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
