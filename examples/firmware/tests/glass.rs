//! The generated drawing targets on simulated cores, against a plain array of pixels.

use std::convert::Infallible;

use embedded_graphics::pixelcolor::{BinaryColor, Rgb888};
use embedded_graphics::prelude::*;
use embedded_hal::spi::{ErrorType, Operation, SpiDevice};
use rowscan::bench::host::spi::Spi;
use rowscan::{Controller, Design, Simulation};
use rowscan_firmware_example::{dial_draw, display_draw, greet, wall_draw};

fn simulate(name: &str) -> Simulation {
    let design = Design::open(format!(
        "{}/designs/{name}.toml",
        env!("CARGO_MANIFEST_DIR")
    ));
    Simulation::new(&Controller::new(&design.unwrap()).unwrap()).unwrap()
}

/// Which pixels are ink.
struct Plain(Size, Vec<bool>);

impl OriginDimensions for Plain {
    fn size(&self) -> Size {
        self.0
    }
}

impl DrawTarget for Plain {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        let area = self.bounding_box();
        for Pixel(point, colour) in pixels.into_iter().filter(|pixel| area.contains(pixel.0)) {
            self.1[(point.y * self.0.width as i32 + point.x) as usize] = colour.is_on();
        }
        Ok(())
    }
}

fn assert_greets(sim: &mut Simulation, ground: [u8; 3], ink: [u8; 3]) {
    sim.settle().unwrap();
    let picture = sim.picture();
    let mut plain = Plain(picture.dimensions().into(), vec![false; picture.len() / 3]);
    let Ok(()) = greet(&mut plain, BinaryColor::Off, BinaryColor::On);
    assert!(plain.1.iter().filter(|&&is_ink| is_ink).count() > 400);
    let expected = plain
        .1
        .iter()
        .map(|&is_ink| if is_ink { ink } else { ground });
    assert!(picture.pixels().map(|pixel| pixel.0).eq(expected));
    assert!(sim.violations().is_empty());
}

#[test]
fn over_memory() {
    let mut space =
        vec![0u32; (display_draw::ROWS + display_draw::HEIGHT * display_draw::STRIDE) as usize / 4];
    let (base, rows) = (space.as_mut_ptr(), display_draw::ROWS as usize / 4);
    // SAFETY: `space` covers the registers and the rows, and outlives the target.
    let bus = unsafe { display_draw::Mapped::new(base, base.add(rows)) };
    let Ok(()) = greet(
        &mut display_draw::Display::new(bus),
        BinaryColor::On,
        BinaryColor::Off,
    );
    let mut sim = simulate("display");
    let bytes = Vec::from_iter(space[rows..].iter().flat_map(|word| word.to_le_bytes()));
    sim.write(display_draw::ROWS, &bytes).unwrap();
    assert_greets(&mut sim, [255; 3], [0; 3]);
}

struct Wires<'a>(&'a mut Simulation);

impl ErrorType for Wires<'_> {
    type Error = Infallible;
}

impl SpiDevice for Wires<'_> {
    fn transaction(&mut self, operations: &mut [Operation<u8>]) -> Result<(), Infallible> {
        let (spi, bench) = (Spi::new(self.0.controller.design()), &mut self.0.bench);
        match operations {
            [Operation::Write(bytes)] => drop(spi.transfer(bench, bytes)),
            [Operation::TransferInPlace(bytes)] => {
                let taken = spi.transfer(bench, bytes);
                bytes.copy_from_slice(&taken);
            }
            _ => panic!("the target uses no other transaction"),
        }
        Ok(())
    }
}

#[test]
fn over_spi_with_a_flip() {
    use wall_draw::Bus;
    let mut sim = simulate("wall");
    let mut wall = wall_draw::Display::new(wall_draw::Spi(Wires(&mut sim)));
    assert!(matches!(
        wall.bus.read(0x3f8),
        Err(wall_draw::SpiError::Core(_))
    ));
    wall.flip().unwrap();
    greet(&mut wall, Rgb888::BLUE, Rgb888::YELLOW).unwrap();
    wall.flip().unwrap();
    wall.clear(Rgb888::RED).unwrap();
    assert_greets(&mut sim, [0, 0, 255], [255, 255, 0]);
}

/// Pixels go straight to memory, so the core hears only what the target tells it.
impl dial_draw::Bus for Wires<'_> {
    type Error = rowscan::SimulationError;

    fn read(&mut self, address: u32) -> Result<u32, Self::Error> {
        Ok(u32::from_le_bytes(
            self.0.read(address, 4)?.try_into().unwrap(),
        ))
    }

    fn write(&mut self, address: u32, words: &[u32]) -> Result<(), Self::Error> {
        let bytes = Vec::from_iter(words.iter().flat_map(|word| word.to_le_bytes()));
        let Some(offset) = address.checked_sub(dial_draw::ROWS) else {
            return self.0.write(address, &bytes);
        };
        self.0.bench.memory().unwrap().write(offset, &bytes);
        Ok(())
    }
}

#[test]
fn in_the_programs_own_memory() {
    let mut sim = simulate("dial");
    sim.settle().unwrap();
    let [white, black] = [0, 1].map(dial_draw::Colour);
    greet(&mut dial_draw::Display::new(Wires(&mut sim)), black, white).unwrap();
    assert_greets(&mut sim, [0; 3], [255; 3]);
}
