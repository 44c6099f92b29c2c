//! `pixels.scale` and `text.scale`: a small picture on a large panel.

use fastrand::Rng;
use image::{Rgb, RgbImage};

use crate::{lint, monitor, noise, sharp, sim};

/// `stored`, enlarged in the middle of a panel of `size`.
pub fn enlarged(stored: &RgbImage, scale: u32, size: (u32, u32), border: u8) -> RgbImage {
    let (left, top) = (
        size.0 - stored.width() * scale,
        size.1 - stored.height() * scale,
    );
    RgbImage::from_fn(size.0, size.1, |x, y| {
        let (x, y) = (
            x.wrapping_sub(left / 2) / scale,
            y.wrapping_sub(top / 2) / scale,
        );
        *stored.get_pixel_checked(x, y).unwrap_or(&Rgb([border; 3]))
    })
}

#[test]
fn each_stored_pixel_is_a_square_in_a_blank_border() {
    let leds = "name = 'a'\nhost.bus = 'native'\npanel.model = 'HUB75-32x16'\ngrey.bits = 1";
    for (design, scale, border) in [
        (monitor(50, 26, "pixels.format = 'rgb888'"), 4, 0),
        (monitor(32, 16, "pixels.buffers = 2"), 2, 0),
        (monitor(35, 17, "pixels.palette = ['#fff', '#000']"), 3, 0),
        (sharp(40, 17, ""), 3, 255),
        (leds.into(), 5, 0),
    ] {
        let design = format!("pixels.scale = {scale}\n{design}");
        lint::assert_lint_free(&sim::controller(&design).verilog());
        let (mut sim, mut random) = (sim::simulate(&design), Rng::with_seed(scale.into()));
        for _ in 0..2 {
            let stored = noise(&sim, &mut random);
            sim.show(&stored).unwrap();
            sim.settle().unwrap();
            let wanted = enlarged(&stored, scale, sim.design().size(), border);
            assert!(sim.picture() == wanted, "{design}");
        }
        sim::assert_clean(&mut sim);
    }
}

#[test]
fn scaled_text_is_the_same_text_in_a_border() {
    let shown = |design: String| {
        let mut sim = sim::simulate(&design);
        sim.print("Ag#\n@_|").unwrap();
        sim.settle().unwrap();
        sim::assert_clean(&mut sim);
        sim.picture()
    };
    for (panel, border) in [(monitor as fn(u32, u32, &str) -> String, 0), (sharp, 255)] {
        let plain = shown(panel(24, 16, "text.cell = '6x8'"));
        let scaled = shown(panel(80, 53, "text = { cell = '6x8', scale = 3 }"));
        assert!(scaled == enlarged(&plain, 3, (80, 53), border));
    }
}
