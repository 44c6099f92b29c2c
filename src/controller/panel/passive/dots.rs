//! From fetched pixels to dots that are on or off.

use super::scan::{Pwm, Scan, Stream};
use crate::blocks::grey::{DotProbe, FrameRateControl, LevelComparator, Palette};
use crate::end;
use crate::hdl::Assembly;

impl Scan<'_> {
    /// The pixels as they are fetched.
    pub(super) fn pixels(&self, top: &mut Assembly) -> Stream {
        let fetcher = &self.fetcher;
        Stream {
            valid: top.wire(end!(fetcher.valid)),
            data: top.wire(end!(fetcher.pixel)),
        }
    }

    /// The pixels as dots that are on or off, for this frame or this count.
    pub(super) fn dots(&self, top: &mut Assembly) -> Stream {
        let Self {
            timing, fetcher, ..
        } = self;
        let grey = &self.panel.grey;
        let mut levels = self.pixels(top);
        if grey.bits == 1 && self.pwm.is_none() {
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

        let channels = self.panel.glass.channels;
        let comparator = LevelComparator::new(grey.bits, channels, grey.groups, grey.by_dot);
        let comparator = top.add("comparator", comparator, |b| &mut b.clock);
        top.join(end!(fetcher.restart), end!(comparator.restart));
        top.feed(end!(comparator.valid), levels.valid);
        top.feed(end!(comparator.levels), levels.data);
        if let Some(pwm @ Pwm { counter, .. }) = &self.pwm {
            for (k, &threshold) in pwm.thresholds.iter().enumerate() {
                top.feed(end!(comparator.threshold[k]), threshold);
            }
            let probe = DotProbe::new(grey.bits, channels, grey.groups, grey.by_dot);
            let probe = top.add("probe", probe, |b| &mut b.clock);
            top.join(end!(counter.report.group), end!(probe.group));
            top.join(end!(fetcher.restart), end!(probe.restart));
            top.feed(end!(probe.valid), levels.valid);
            top.feed(end!(probe.levels), levels.data);
            top.join(end!(comparator.turn), end!(probe.turn));
            top.join(end!(comparator.dots), end!(probe.dots));
            let witness = self.watch_on_time(top, pwm, DotProbe::LAG);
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
