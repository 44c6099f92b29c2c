//! The line-addressed ferroelectric panel.

use super::addressed;
use crate::blocks::panel::FerroelectricDriver;
use crate::controller::feed::Feed;
use crate::controller::role::Role;
use crate::controller::wiring::Wiring;
use crate::design::panel::ferroelectric::{Ferroelectric, UPKEEP_LINES};
use crate::end;
use crate::hdl::prelude::bits_for;

const SYNC: Role = Role::PANEL.asynchronous();

pub fn add(wiring: &mut Wiring, panel: &Ferroelectric, feed: Feed) {
    let ratio = addressed::add(wiring, &panel.scan, feed.changes);
    let Wiring { top, shared, .. } = wiring;
    let driver = FerroelectricDriver::new(
        panel.height,
        panel.data_bits,
        panel.pixel_clocks,
        UPKEEP_LINES,
    );
    let driver = top.add("driver", driver, |b| &mut b.clock);
    top.join(end!(ratio.driver), end!(driver.lines));
    top.join(feed.pixels, end!(driver.pixels));
    top.feed(end!(driver.started), shared.started);
    top.feed(end!(driver.display_on), shared.display_on);
    let doc = "Rises when the panel is ready for a line. Asynchronous.";
    top.input_to(SYNC, "flc_hsync", 1, doc, end!(driver.hsync));
    if panel.scan.restarts {
        let doc = "Rises when the panel's frame is over. Asynchronous.";
        top.input_to(SYNC, "flc_vsync", 1, doc, end!(driver.vsync));
    } else {
        top.tie(end!(driver.vsync), 1);
    }
    top.output_from(
        Role::PANEL,
        "flc_enable",
        1,
        "High around a line's data.",
        end!(driver.enable),
    );
    let (bits, doc) = (
        bits_for(panel.height - 1).max(1),
        "The line, from 0 at the top.",
    );
    top.output_from(Role::PANEL, "flc_address", bits, doc, end!(driver.address));
    top.output_from(
        Role::PANEL,
        "flc_clk",
        1,
        "flc_d is taken as this rises.",
        end!(driver.data_clock),
    );
    let doc = "Pixels, the leftmost in bit 0. 1 is white.";
    top.output_from(
        Role::PANEL,
        "flc_d",
        panel.data_bits,
        doc,
        end!(driver.data),
    );
    top.output_from(
        Role::PANEL,
        "flc_disp",
        1,
        "High shows the picture.",
        end!(driver.disp),
    );
}
