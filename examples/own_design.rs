//! Puts rowscan's blocks in a rust-hdl design of your own: an LED dimmer. Prints its Verilog.

use rowscan::blocks::WrapCounter;
use rowscan::blocks::grey::PwmCounter;
use rowscan::hdl::{Error, Netlist, prelude::*};

/// Lights `led` for `level` parts in 15.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Dimmer {
    about: About<Self>,
    clock: ClockIn,
    /// The brightness.
    level: Input<Bits<4>>,
    /// High to light the LED.
    led: Output<Bit>,
    pace: WrapCounter,
    pwm: PwmCounter,
    lit: Reg<Bit>,
}

impl Logic for Dimmer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, lit);
        clock!(self, clock, pace, pwm);
        self.pace.step.next = true;
        self.pace.clear.next = false;
        self.pwm.step.next = self.pace.last.val();
        self.pwm.start.next = self.pace.last.val() & !self.pwm.unfinished.val();
        self.pwm.down.next = false;
        self.pwm.odd_even.next = false;
        self.pwm.staggered.next = false;
        self.pwm.uniform.next = false;
        self.lit.d.next =
            self.pwm.valid.val() & (self.pwm.count[0].val() <= bit_cast::<32, 4>(self.level.val()));
        self.led.next = self.lit.q.val();
    }
}

/// A dimmer whose counter steps every `clocks`.
fn dimmer(clocks: u32) -> Result<Netlist, Error> {
    let dimmer = Dimmer {
        pace: WrapCounter::new(clocks),
        pwm: PwmCounter::new(4, 1),
        ..Dimmer::default()
    };
    Netlist::lower("dimmer", &dimmer)
}

fn main() -> Result<(), Error> {
    print!("{}", dimmer(100)?.verilog());
    Ok(())
}

#[test]
fn the_led_is_on_for_its_level() {
    let mut dimmer = rowscan::Simulator::from_netlist(dimmer(2).unwrap()).unwrap();
    for wanted in 0..16 {
        dimmer.set("level", wanted).unwrap();
        dimmer.step(40).unwrap();
        let mut lit = 0;
        for _ in 0..30 {
            dimmer.step(1).unwrap();
            lit += dimmer.get("led").unwrap();
        }
        assert_eq!(lit, 2 * wanted);
    }
}
