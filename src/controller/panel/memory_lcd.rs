//! Memory-in-Pixel LCDs.

use super::addressed;
use crate::blocks::panel::{DotSerialiser, MemoryLcdDriver, MemoryLcdTiming};
use crate::controller::feed::Feed;
use crate::controller::role::Role;
use crate::controller::wiring::Wiring;
use crate::design::board::Pinout;
use crate::design::panel::memory_lcd::MemoryLcd;
use crate::end;

const PIN: Role = Role::PANEL.of(Pinout::MemoryLcd);

pub fn add(wiring: &mut Wiring, panel: &MemoryLcd, feed: Feed) {
    let starting = wiring.top.declare("starting");
    wiring.count_as_busy("starting", "The panel is being cleared and lit.", starting);
    let ratio = addressed::add(wiring, &panel.scan, feed.changes);
    let Wiring { top, shared, .. } = wiring;
    let timing = MemoryLcdTiming {
        address_bits: panel.address_bits,
        msb_first: panel.msb_first,
        padding: panel.line_bits - panel.width * panel.dots,
        low: panel.link.low,
        high: panel.link.high,
        vcom_period: panel.link.vcom_period,
        vcom_by_pin: panel.vcom_by_pin,
        power_up_steps: panel.link.power_up_steps,
    };
    let driver = top.add("driver", MemoryLcdDriver::new(timing), |b| &mut b.clock);
    top.join(end!(ratio.driver), end!(driver.lines));
    let mut pixels = feed.pixels;
    if panel.dots == 3 {
        let dots = top.add("dots", DotSerialiser::new(), |b| &mut b.clock);
        top.join(pixels, end!(dots.source));
        pixels = end!(dots.dots);
    }
    top.join(pixels, end!(driver.pixels));
    top.feed(end!(driver.started), shared.started);
    top.feed(end!(driver.display_on), shared.display_on);
    top.drive(starting, end!(driver.starting));
    let vcom = PIN
        .inverts_vcom(panel.vcom_by_pin)
        .stays_low(!panel.vcom_by_pin);
    let extcomin = match panel.vcom_by_pin {
        true => "Each rising edge inverts VCOM. Tie the panel's EXTMODE high.",
        false => "Always low, as commands invert VCOM. Tie the panel's EXTMODE low.",
    };
    top.output_from(
        PIN,
        "lcd_scs",
        1,
        "Chip select, active high.",
        end!(driver.scs),
    );
    top.output_from(PIN, "lcd_sclk", 1, "The serial clock.", end!(driver.sclk));
    top.output_from(
        PIN,
        "lcd_si",
        1,
        "Data, taken as lcd_sclk rises.",
        end!(driver.si),
    );
    top.output_from(vcom, "lcd_extcomin", 1, extcomin, end!(driver.extcomin));
    top.output_from(
        PIN,
        "lcd_disp",
        1,
        "High shows the picture.",
        end!(driver.disp),
    );
}
