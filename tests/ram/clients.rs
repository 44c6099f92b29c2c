//! Drivers that we did not write draw through the models, and the core then gives the same picture.

use std::cell::RefCell;
use std::convert::Infallible;

use embedded_graphics::pixelcolor::{Rgb565, Rgb888};
use embedded_hal_1::{delay, digital, i2c, spi};
use fastrand::Rng;
use image::RgbImage;
use mipidsi::interface::SpiInterface;
use mipidsi::models::{GC9A01, ILI9341Rgb565, Model, ST7735s, ST7789};
use mipidsi::options::{ColorInversion, ColorOrder, Orientation, Rotation};
use rayon::prelude::*;
use ssd1306::prelude::*;
use ssd1306::{I2CDisplayInterface, Ssd1306};

use crate::kit::{noise, preset, quick};
use crate::sim;
use crate::tools::{python, run};
use crate::wire::Wire;

/// The wire as any of embedded-hal's devices. As a pin, it is the port that it names.
#[derive(Clone, Copy)]
struct Hal<'a>(&'a RefCell<Wire>, &'static str);

impl digital::ErrorType for Hal<'_> {
    type Error = Infallible;
}

impl digital::OutputPin for Hal<'_> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.borrow_mut().set(self.1, 0, 1);
        Ok(())
    }
    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.borrow_mut().set(self.1, 1, 1);
        Ok(())
    }
}

impl delay::DelayNs for Hal<'_> {
    fn delay_ns(&mut self, nanoseconds: u32) {
        self.0
            .borrow_mut()
            .wait_us(nanoseconds.div_ceil(1000).into());
    }
}

impl spi::ErrorType for Hal<'_> {
    type Error = Infallible;
}

impl spi::SpiDevice for Hal<'_> {
    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Result<(), Infallible> {
        for operation in operations {
            let spi::Operation::Write(bytes) = operation else {
                panic!("a read")
            };
            self.0.borrow_mut().transfer(bytes);
        }
        Ok(())
    }
}

impl i2c::ErrorType for Hal<'_> {
    type Error = Infallible;
}

impl i2c::I2c for Hal<'_> {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Infallible> {
        let [i2c::Operation::Write(bytes)] = operations else {
            panic!("a read")
        };
        assert!(self.0.borrow_mut().transaction(address, bytes));
        Ok(())
    }
}

/// The client's picture must be `sent` turned by `degrees`, and so must the core's. The client breaks
/// just the rules `broken`.
fn compare(
    wire: &Wire,
    broken: &[&str],
    (model, keys): (&str, &str),
    sent: &RgbImage,
    degrees: u32,
) {
    assert_eq!(wire.broken(), broken, "{model}");
    assert!(
        wire.model.picture() == sim::turned(sent, degrees, false),
        "the client on {model}, {degrees}"
    );
    let mut sim = sim::simulate(&quick(model, &format!("{keys}\npixels.rotate = {degrees}")));
    sim.show(sent).unwrap();
    sim.settle().unwrap();
    assert!(
        sim.picture() == wire.model.picture(),
        "the core on {model}, {degrees}"
    );
    sim::assert_clean(&mut sim);
}

/// The size and offset that mipidsi is given, which are those of the upright RAM, and its quarter turns.
type Place = ((u16, u16), (u16, u16), u32);

fn with_mipidsi<M: Model<ColorFormat = Rgb565>>(
    chip: M,
    model: &str,
    (size, offset, quarters): Place,
    degrees: u32,
) {
    let wire = RefCell::new(Wire::new(&preset(model, "")));
    let (mut buffer, pin) = ([0; 512], |port| Hal(&wire, port));
    let rotation = Rotation::try_from_degree((90 * quarters + degrees) as i32 % 360).unwrap();
    let is_bgr = ["ILI", "GC9"].contains(&&model[..3]);
    let is_inverted = ["ST7789", "GC9A01"].contains(&&model[..6]);
    // The ILI9341's glass is mirrored in its RAM.
    let orientation = Orientation {
        rotation,
        mirrored: false,
    };
    let orientation = if model.starts_with("ILI") {
        orientation.flip_vertical()
    } else {
        orientation
    };
    let mut display =
        mipidsi::Builder::new(chip, SpiInterface::new(pin(""), pin("lcd_dc"), &mut buffer))
            .reset_pin(pin("lcd_rst_n"))
            .display_size(size.0, size.1)
            .display_offset(offset.0, offset.1)
            .orientation(orientation)
            .color_order(if is_bgr {
                ColorOrder::Bgr
            } else {
                ColorOrder::Rgb
            })
            .invert_colors(if is_inverted {
                ColorInversion::Inverted
            } else {
                ColorInversion::Normal
            })
            .init(&mut pin(""))
            .unwrap();
    let (width, height) = if rotation.is_vertical() {
        (size.1, size.0)
    } else {
        size
    };
    let sent = noise(width.into(), height.into(), true, &mut Rng::with_seed(1));
    let colours = sent
        .pixels()
        .map(|pixel| Rgb888::new(pixel[0], pixel[1], pixel[2]).into());
    display
        .set_pixels(0, 0, width - 1, height - 1, colours)
        .unwrap();
    let keys = "panel.max_sck = '12 MHz'";
    compare(
        &wire.borrow(),
        &["unfilled RAM"],
        (model, keys),
        &sent,
        degrees,
    );
}

#[test]
fn mipidsi_and_the_core_draw_the_same_in_each_rotation() {
    let cases: [fn(); 8] = [
        || with_mipidsi(ST7789, "ST7789-240x135", ((135, 240), (52, 40), 1), 0),
        || with_mipidsi(ST7789, "ST7789-240x135", ((135, 240), (52, 40), 1), 90),
        || with_mipidsi(ST7789, "ST7789-240x135", ((135, 240), (52, 40), 1), 180),
        || with_mipidsi(ST7789, "ST7789-240x240", ((240, 240), (0, 0), 0), 270),
        || with_mipidsi(ST7789, "ST7789-240x320", ((240, 320), (0, 0), 0), 0),
        || with_mipidsi(ILI9341Rgb565, "ILI9341-320x240", ((240, 320), (0, 0), 1), 0),
        // mipidsi takes the RAM to be 132x162, so the glass is at its far end.
        || with_mipidsi(ST7735s, "ST7735-128x160", ((128, 160), (4, 2), 2), 0),
        || with_mipidsi(GC9A01, "GC9A01-240x240", ((240, 240), (0, 0), 0), 0),
    ];
    cases.par_iter().for_each(|case| case());
}

#[test]
fn the_ssd1306_crate_and_the_core_draw_the_same_on_spi_and_i2c() {
    fn draw<Size: DisplaySize>(
        link: impl WriteOnlyDataCommand,
        size: Size,
        degrees: u32,
    ) -> RgbImage {
        let rotation = if degrees == 0 {
            DisplayRotation::Rotate0
        } else {
            DisplayRotation::Rotate180
        };
        let mut display = Ssd1306::new(link, size, rotation).into_buffered_graphics_mode();
        display.init().unwrap();
        let sent = noise(128, Size::HEIGHT.into(), false, &mut Rng::with_seed(2));
        sent.enumerate_pixels()
            .for_each(|(x, y, pixel)| display.set_pixel(x, y, pixel[0] > 0));
        display.flush().unwrap();
        sent
    }
    for (model, keys, degrees) in [
        ("SSD1306-128x64", "", 180),
        ("SSD1306-128x32", "panel.interface = 'i2c'", 0),
    ] {
        let wire = RefCell::new(Wire::new(&preset(model, keys)));
        wire.borrow_mut().reset();
        let sent = match keys {
            "" => draw(
                SPIInterface::new(Hal(&wire, ""), Hal(&wire, "lcd_dc")),
                DisplaySize128x64,
                degrees,
            ),
            _ => draw(
                I2CDisplayInterface::new(Hal(&wire, "")),
                DisplaySize128x32,
                degrees,
            ),
        };
        compare(
            &wire.borrow(),
            &["unfilled RAM"],
            (model, keys),
            &sent,
            degrees,
        );
    }
}

#[test]
fn luma_and_the_core_draw_the_same() {
    let cases: [(_, _, _, _, &[&str]); 3] = [
        // It sends 18 bits a pixel, lies on its side, and does not wait after sleep out.
        (
            "st7789",
            "ST7789-240x240",
            (240, 240),
            90,
            &["unfilled RAM", "wait before a command"],
        ),
        ("ssd1306", "SSD1306-128x64", (128, 64), 0, &[]),
        ("sh1106", "SH1106-128x64", (128, 64), 0, &[]),
    ];
    cases
        .par_iter()
        .for_each(|&(device, model, (width, height), degrees, broken)| {
            let mut sent = noise(width, height, device == "st7789", &mut Rng::with_seed(3));
            sent.iter_mut()
                .for_each(|level| *level = 255 * (*level >> 7));
            let file = tempfile::NamedTempFile::with_suffix(".png").unwrap();
            sent.save(&file).unwrap();
            let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/ram/draw_with_luma.py");
            let mut wire = Wire::new(&preset(model, ""));
            wire.reset();
            for line in run(python().args([script, device]).arg(file.path())).lines() {
                let bytes = line
                    .split_whitespace()
                    .skip(1)
                    .map(|byte| u8::from_str_radix(byte, 16).unwrap());
                wire.send(line.starts_with('d'), &Vec::from_iter(bytes));
            }
            compare(&wire, broken, (model, ""), &sent, degrees);
        });
}
