//! Character glass: its commons, and its segments either latched here or shifted out.

use super::lcd_roles;
use crate::blocks::panel::character::{CommonDriver, SegmentLatch, SegmentShifter};
use crate::blocks::panel::passive::PolaritySequence;
use crate::blocks::panel::words::word_widths;
use crate::controller::feed::Feed;
use crate::controller::role::Role;
use crate::controller::wiring::Wiring;
use crate::design::panel::character::Character;
use crate::end;

pub fn add(wiring: &mut Wiring, glass: &Character, feed: Feed) {
    let Wiring { top, shared, .. } = wiring;
    let commons = CommonDriver::new(
        glass.commons(),
        glass.tick_clocks,
        glass.line_ticks,
        glass.inverts_lines,
    );
    let commons = top.add("commons", commons, |b| &mut b.clock);
    let shifter = SegmentShifter::new(glass.commons(), glass.folded);
    let shifter = top.add("shifter", shifter, |b| &mut b.clock);
    top.join(feed.pixels, end!(shifter.pixels));
    top.join(end!(commons.line), end!(shifter.line));
    top.feed(end!(commons.started), shared.started);
    top.feed(end!(commons.display_on), shared.display_on);
    top.drive(shared.frame_done, end!(commons.frame_done));
    let sequence = PolaritySequence::new(Character::ROUND);
    let sequence = top.add("sequence", sequence, |b| &mut b.clock);
    top.join(end!(commons.frame_done), end!(sequence.step));
    top.join(end!(sequence.polarity), end!(commons.frame_polarity));

    let words = word_widths(glass.commons()).enumerate();
    let words: Vec<_> = words
        .map(|(k, bits)| (bits, top.wire(end!(commons.commons[k]))))
        .collect();
    top.wide_output(
        Role::PANEL,
        "lcd_com",
        "The common lines, from the top: 1 selects one.",
        &words,
    );
    if glass.serial.is_some() {
        let doc = "The dots of the next common line, leftmost first: 1 is dark.";
        top.output_from(Role::PANEL, "lcd_d", 1, doc, end!(shifter.data));
        let doc = "The segment drivers shift lcd_d in as this falls.";
        top.output_from(lcd_roles::CL2, "lcd_cl2", 1, doc, end!(shifter.shift_clock));
        let doc = "The segment drivers latch their dots as this falls.";
        top.output_from(lcd_roles::CL1, "lcd_cl1", 1, doc, end!(commons.latch));
    } else {
        let latch = top.add("segments", SegmentLatch::new(glass.segments()), |b| {
            &mut b.clock
        });
        top.join(end!(shifter.shift), end!(latch.shift));
        top.join(end!(shifter.data), end!(latch.data));
        top.join(end!(commons.turn), end!(latch.turn));
        top.join(end!(commons.lights), end!(latch.lights));
        let words = word_widths(glass.segments()).enumerate();
        let words: Vec<_> = words
            .map(|(k, bits)| (bits, top.wire(end!(latch.segments[k]))))
            .collect();
        top.wide_output(
            Role::PANEL,
            "lcd_seg",
            "The segment lines, from the left: 1 is dark.",
            &words,
        );
    }
    top.output_from(
        lcd_roles::M,
        "lcd_m",
        1,
        "The polarity of the drive.",
        end!(commons.polarity),
    );
    let doc = "The bias supply must be off while this is low.";
    top.output_from(lcd_roles::DISP, "lcd_disp", 1, doc, end!(commons.lit));
}
