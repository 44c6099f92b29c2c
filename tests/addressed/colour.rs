//! The colour memory LCDs.

use std::cell::RefCell;
use std::rc::Rc;

use fastrand::Rng;
use image::{Rgb, RgbImage};
use rowscan::bench::Recorder;
use rowscan::hdl::Pin;

use crate::kit::*;
use crate::sim::{controller, recorded};

#[test]
fn each_model_shows_eight_colours_and_keeps_its_vcom_by_command_or_by_pin() {
    for (model, vcom) in [
        ("LS013B7DH06", "pin"),
        ("LPM013M126A", "command"),
        ("LPM027M128B", "pin"),
    ] {
        let mut sim = simulate(&preset(
            model,
            &format!("clock = '8 MHz'\npanel.vcom = '{vcom}'"),
        ));
        let ((width, height), mut random) = (sim.design().size(), Rng::with_seed(1));
        let sent = RgbImage::from_fn(width, height, |_, _| {
            Rgb([(); 3].map(|()| 255 * u8::from(random.bool())))
        });
        sim.show(&sent).unwrap();
        sim.settle().unwrap();
        sim.run_for(0.4);
        assert!(sim.picture() == sent, "{model}");
        let limits = sim.bench.panel().log().limits().to_vec();
        assert!(
            limits
                .iter()
                .any(|limit| limit.rule == "shortest VCOM polarity" && limit.worst.is_some())
        );
        sim.set("display_on", 0).unwrap();
        sim.run(10);
        assert!(sim.picture().iter().all(|&level| level == 0));
        assert_clean(&mut sim);
    }
}

/// SI at each rise of SCLK.
struct Bits([Pin; 2], u32, Rc<RefCell<String>>);

impl Recorder for Bits {
    fn wants_pins(&self) -> bool {
        true
    }

    fn changed(&mut self, _: u64, pin: Pin, value: u32) {
        if pin == self.0[1] {
            self.1 = value;
        } else if (pin, value) == (self.0[0], 1) {
            self.2.borrow_mut().push_str(&self.1.to_string());
        }
    }
}

#[test]
fn the_header_and_the_dots_come_in_each_makers_order() {
    for (model, header) in [
        ("LS013B7DH06", "00000 01100000"),
        ("LPM013M126A", "000 0000000110"),
    ] {
        let keys = "panel.width = 8\npanel.height = 9\nscan.refresh_lines = 0\npanel.vcom = 'pin'";
        let (controller, bits) = (
            controller(&preset(model, keys)),
            Rc::new(RefCell::new(String::new())),
        );
        let pins = ["lcd_sclk", "lcd_si"].map(|port| controller.netlist().pin(port).unwrap());
        let mut sim = recorded(&controller, Some(Box::new(Bits(pins, 0, bits.clone()))));
        sim.settle().unwrap();
        bits.borrow_mut().clear();
        // Red and then blue, in line 5, whose address is 6.
        sim.write(sim.row_address(5), &[0xe0, 0x03]).unwrap();
        await_idle(&mut sim);
        let wanted = format!("100 {header} 100 001 {}", "0".repeat(18 + 16));
        assert_eq!(*bits.borrow(), wanted.replace(' ', ""), "{model}");
    }
}
