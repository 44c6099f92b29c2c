//! A VGA monitor's driver and ports.

use crate::blocks::panel::{VgaDriver, VideoMode};
use crate::controller::feed::Feed;
use crate::controller::role::{Fit, Role};
use crate::controller::wiring::Wiring;
use crate::design::board::Pinout;
use crate::design::panel::vga::{Axis, Vga};
use crate::end;

const PIN: Role = Role::PANEL.of(Pinout::Vga);
const HSYNC: Role = PIN.goes_to("VGA pin 13 (HSYNC)");
const VSYNC: Role = PIN.goes_to("VGA pin 14 (VSYNC)");

pub fn add(wiring: &mut Wiring, vga: &Vga, feed: Feed) {
    let Wiring {
        top, shared, text, ..
    } = wiring;
    let parts = |axis: Axis| [axis.active, axis.front_porch, axis.sync, axis.back_porch];
    let mode = VideoMode {
        horizontal: parts(vga.horizontal),
        vertical: parts(vga.vertical),
        positive: [vga.horizontal.positive, vga.vertical.positive],
        divider: vga.divider,
        colour_bits: vga.colour_bits,
    };
    let driver = top.add("driver", VgaDriver::new(mode), |b| &mut b.clock);
    top.join(feed.pixels, end!(driver.source));
    top.feed(end!(driver.display_on), shared.display_on);
    top.feed(end!(driver.started), shared.started);
    top.drive(shared.frame_done, end!(driver.frame_done));
    top.drive(text.raster, end!(driver.raster));

    let sync = |name: &str, axis: Axis| {
        let level = if axis.positive { "high" } else { "low" };
        format!("{name} sync, active {level}.")
    };
    let doc = sync("Horizontal", vga.horizontal);
    top.output_from(HSYNC, "vga_hs", 1, &doc, end!(driver.hs));
    top.output_from(
        VSYNC,
        "vga_vs",
        1,
        &sync("Vertical", vga.vertical),
        end!(driver.vs),
    );
    let doc = "High with each pixel of the picture.";
    top.output_from(PIN.optional(), "vga_de", 1, doc, end!(driver.de));
    let (rgb, bits) = (top.wire(end!(driver.rgb)), vga.colour_bits);
    let colours = [
        ("vga_r", "Red", 2, "VGA pin 1 (red)"),
        ("vga_g", "Green", 1, "VGA pin 2 (green)"),
        ("vga_b", "Blue", 0, "VGA pin 3 (blue)"),
    ];
    for (port, colour, place, far_end) in colours {
        let role = PIN.fit(Fit::Dac).goes_to(far_end);
        let level = top.field(rgb, place * bits, bits);
        top.output(
            role,
            port,
            bits,
            &format!("{colour}. Zero in blanking."),
            level,
        );
    }
}
