//! `pixels.scale`: a small bitmap on a large panel.

use image::{Rgb, RgbImage};

use crate::{Dice, lint, preset, sim, tiny};

#[test]
fn each_stored_pixel_is_a_square_in_a_blank_border() {
    for (design, scale, border) in [
        (tiny(50, 26, "pixels.format = 'rgb888'"), 4, 0),
        (tiny(32, 16, "pixels.buffers = 2"), 2, 0),
        (preset("LS011B7DH03", "clock = '4 MHz'"), 3, 255),
        (preset("HUB75-32x16", "grey.bits = 1"), 5, 0),
    ] {
        let design = format!("{design}\npixels.scale = {scale}");
        lint::assert_lint_free(&sim::controller(&design).verilog());
        let (mut sim, mut dice) = (sim::simulate(&design), Dice(scale.into()));
        let (width, height) = sim.design().size();
        for _ in 0..2 {
            let noise = |_, _| Rgb([255 * dice.below(2) as u8; 3]);
            let stored = RgbImage::from_fn(width / scale, height / scale, noise);
            sim.show(&stored).unwrap();
            sim.settle().unwrap();
            let wanted = RgbImage::from_fn(width, height, |x, y| {
                let [x, y] = [(x, width), (y, height)]
                    .map(|(at, side)| at.wrapping_sub(side % scale / 2) / scale);
                *stored.get_pixel_checked(x, y).unwrap_or(&Rgb([border; 3]))
            });
            assert!(sim.picture() == wanted, "{design}");
        }
        sim::assert_clean(&mut sim);
    }
}
