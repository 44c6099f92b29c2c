//! The `hd44780-driver` crate, unchanged, on the simulated pins.

use std::cell::RefCell;
use std::convert::Infallible;

use embedded_hal::blocking::delay::{DelayMs, DelayUs};
use embedded_hal::digital::v2::OutputPin;
use hd44780_driver::bus::DataBus;
use hd44780_driver::{Cursor, Direction, HD44780};
use rowscan::Simulation;

use crate::screen::Screen;
use crate::sim::{example, simulate};

/// A microcontroller's pins and timer. Changing a pin takes it no time at all.
#[derive(Clone, Copy)]
struct Board<'a>(&'a RefCell<Simulation>);

struct Gpio<'a>(Board<'a>, &'static str, u32);

impl Gpio<'_> {
    fn drive(&mut self, level: bool) -> Result<(), Infallible> {
        let Self(board, port, bit) = *self;
        let bench = &mut board.0.borrow_mut().bench;
        let pin = bench.pin(port);
        if port == "bus_e" && level {
            // Except that E must have been low for a moment, as on any real processor.
            bench.run(6);
        }
        let others = bench.get(pin) & !(1 << bit);
        bench.set(pin, others | u32::from(level) << bit);
        Ok(())
    }
}

impl OutputPin for Gpio<'_> {
    type Error = Infallible;

    fn set_low(&mut self) -> Result<(), Infallible> {
        self.drive(false)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.drive(true)
    }
}

impl DelayUs<u16> for Board<'_> {
    fn delay_us(&mut self, us: u16) {
        self.0.borrow_mut().run_for(f64::from(us) * 1e-6);
    }
}

impl DelayMs<u8> for Board<'_> {
    fn delay_ms(&mut self, ms: u8) {
        self.0.borrow_mut().run_for(f64::from(ms) * 1e-3);
    }
}

fn greet(mut lcd: HD44780<impl DataBus>, mut board: Board) {
    lcd.write_str("x", &mut board).unwrap();
    lcd.clear(&mut board).unwrap();
    lcd.write_str("Hello", &mut board).unwrap();
    lcd.set_cursor_pos(0x42, &mut board).unwrap();
    lcd.write_str("FPGA!", &mut board).unwrap();
    lcd.shift_display(Direction::Right, &mut board).unwrap();
    lcd.shift_cursor(Direction::Left, &mut board).unwrap();
    // The crate's default is a cursor that also blinks.
    lcd.set_cursor_blink(hd44780_driver::CursorBlink::Off, &mut board)
        .unwrap();
    lcd.set_cursor_visibility(Cursor::Visible, &mut board)
        .unwrap();
    let screen = Screen::of(&[" Hello", "   FPGA!"]).underlined(1, 7);
    screen.assert_on(&mut board.0.borrow_mut());
}

/// Drives an example through `lines` data lines. Any other lines are pulled up.
fn drive(name: &str, lines: u32) {
    let sim = RefCell::new(simulate(&example(name)));
    let mut board = Board(&sim);
    let ports = sim.borrow().controller.ports();
    let wired = ports
        .iter()
        .find(|port| port.name == "bus_d_i")
        .unwrap()
        .width;
    let [rs, e, mut rw] = ["bus_rs", "bus_e", "bus_rw"].map(|port| Gpio(board, port, 0));
    rw.set_low().unwrap();
    for bit in 0..wired {
        Gpio(board, "bus_d_i", bit).set_high().unwrap();
    }
    let pins = board;
    let d = |line: u32| Gpio(pins, "bus_d_i", line + wired - 8);
    if lines == 4 {
        let lcd = HD44780::new_4bit(rs, e, d(4), d(5), d(6), d(7), &mut board);
        greet(lcd.unwrap(), board);
    } else {
        let lcd = HD44780::new_8bit(
            rs,
            e,
            d(0),
            d(1),
            d(2),
            d(3),
            d(4),
            d(5),
            d(6),
            d(7),
            &mut board,
        );
        greet(lcd.unwrap(), board);
    }
}

#[test]
fn four_bits_to_glass() {
    drive("glass", 4);
}

#[test]
fn eight_bits_to_glass() {
    drive("glass", 8);
}

#[test]
fn four_wires_to_serial_glass() {
    drive("glass_serial", 4);
}

#[test]
fn four_bits_to_a_sharp_panel() {
    drive("retrofit", 4);
}

#[test]
fn eight_bits_to_a_sharp_panel() {
    drive("retrofit", 8);
}
