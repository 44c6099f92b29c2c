//! The driver and ports of a VGA monitor, a parallel TFT or a DVI link.

use crate::blocks::panel::{TmdsEncoder, VgaDriver, VideoMode};
use crate::controller::feed::Feed;
use crate::controller::role::{Fit, Role};
use crate::controller::top::Top;
use crate::controller::wiring::Wiring;
use crate::design::board::Pinout;
use crate::design::panel::vga::{Axis, Framing, Link, Vga};
use crate::end;
use crate::hdl::Wire;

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

    let video = Video {
        hs: top.wire(end!(driver.hs)),
        vs: top.wire(end!(driver.vs)),
        de: top.wire(end!(driver.de)),
        rgb: top.wire(end!(driver.rgb)),
    };
    match vga.link {
        Link::Analogue => add_parallel_ports(top, vga, &video, Pinout::Vga, Framing::Both),
        Link::Tft(_, framing) => add_parallel_ports(top, vga, &video, Pinout::Tft, framing),
        Link::Transmitter => {
            add_parallel_ports(top, vga, &video, Pinout::DviTransmitter, Framing::Both)
        }
        Link::Tmds => add_encoders(top, &video),
    }
}

/// The driver's outputs.
struct Video {
    hs: Wire,
    vs: Wire,
    de: Wire,
    rgb: Wire,
}

fn add_parallel_ports(top: &mut Top, vga: &Vga, video: &Video, pinout: Pinout, framing: Framing) {
    let (pin, is_analogue) = (Role::PANEL.of(pinout), vga.link == Link::Analogue);
    let to = |analogue, digital| pin.goes_to(if is_analogue { analogue } else { digital });
    let syncs = [
        (
            "vga_hs",
            "Horizontal",
            vga.horizontal,
            video.hs,
            to("VGA pin 13 (HSYNC)", "HSYNC"),
        ),
        (
            "vga_vs",
            "Vertical",
            vga.vertical,
            video.vs,
            to("VGA pin 14 (VSYNC)", "VSYNC"),
        ),
    ];
    for (port, name, axis, wire, role) in syncs {
        let role = role.tied((framing == Framing::DataEnable).then_some(!axis.positive));
        let level = if axis.positive { "high" } else { "low" };
        top.output(
            role,
            port,
            1,
            &format!("{name} sync, active {level}."),
            wire,
        );
    }
    let enable = match is_analogue {
        true => pin.optional(),
        false => pin
            .goes_to("DE")
            .tied((framing == Framing::Syncs).then_some(false)),
    };
    top.output(
        enable,
        "vga_de",
        1,
        "High with each pixel of the picture.",
        video.de,
    );
    let colours = [
        ("vga_r", "Red", 2, to("VGA pin 1 (red)", "red")),
        ("vga_g", "Green", 1, to("VGA pin 2 (green)", "green")),
        ("vga_b", "Blue", 0, to("VGA pin 3 (blue)", "blue")),
    ];
    for (port, colour, place, role) in colours {
        let (bits, doc) = (vga.colour_bits, format!("{colour}. Zero in blanking."));
        let level = top.field(video.rgb, place * bits, bits);
        top.output(role.fit(Fit::Dac), port, bits, &doc, level);
    }
}

fn add_encoders(top: &mut Top, video: &Video) {
    let lanes = [
        (
            "dvi_d0",
            "blue_lane",
            "Lane 0: blue, and the syncs.",
            "TMDS data 0",
        ),
        ("dvi_d1", "green_lane", "Lane 1: green.", "TMDS data 1"),
        ("dvi_d2", "red_lane", "Lane 2: red.", "TMDS data 2"),
    ];
    let low = top.constant(0);
    let controls = [[video.hs, video.vs], [low; 2], [low; 2]];
    for (place, ((port, name, doc, far_end), [c0, c1])) in
        (0..).zip(lanes.into_iter().zip(controls))
    {
        let lane = top.add(name, TmdsEncoder::new(), |b| &mut b.clock);
        let colour = top.field(video.rgb, 8 * place, 8);
        top.feed(end!(lane.data), colour);
        top.feed(end!(lane.enable), video.de);
        top.feed(end!(lane.c0), c0);
        top.feed(end!(lane.c1), c1);
        let role = Role::PANEL.of(Pinout::Dvi).fit(Fit::Pair).goes_to(far_end);
        let doc = format!("{doc} A TMDS symbol each clock, of which bit 0 is sent first.");
        top.output_from(role, port, 10, &doc, end!(lane.symbol));
    }
}
