//! An I2C link, and its open-drain pins.

use crate::blocks::panel::ram::{I2cLink, LinkSender};
use crate::controller::registers::STATUS;
use crate::controller::role::{Role, Tristate};
use crate::controller::wiring::Wiring;
use crate::end;
use crate::hdl::{End, Part};

/// `names` are those of SCL and SDA.
pub fn add(
    wiring: &mut Wiring,
    link: I2cLink,
    bytes: End<LinkSender>,
    names: [&'static str; 2],
    pin: Role,
) -> Part<I2cLink> {
    let top = &mut wiring.top;
    let link = top.add("link", link, |b| &mut b.clock);
    top.join(bytes, end!(link.bytes));
    let pin = pin.advice(
        "SCL and SDA are open drain. Most modules have pull-ups; otherwise add 4.7 kΩ to 3.3 V.",
    );
    for (bus, level, pull) in [
        (names[0], end!(link.scl), end!(link.scl_low)),
        (names[1], end!(link.sda), end!(link.sda_low)),
    ] {
        let (part, zero) = (|part| pin.tristate(bus, part), top.constant(0));
        let input = part(Tristate::Input).asynchronous().idles_high();
        top.input_to(
            input,
            &format!("{bus}_i"),
            1,
            "The line's level. Asynchronous.",
            level,
        );
        top.output(
            part(Tristate::Output),
            &format!("{bus}_o"),
            1,
            "Always low: the line is open drain.",
            zero,
        );
        top.output_from(
            part(Tristate::Enable),
            &format!("{bus}_oe"),
            1,
            "High pulls the line low.",
            pull,
        );
    }
    let refused = top.wire(end!(link.refused));
    let doc = "The chip has failed to acknowledge a byte, which is being sent again.";
    wiring.event(STATUS.field("no_acknowledge", 11, 1, doc), refused);
    link
}
