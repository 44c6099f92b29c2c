//! Panels with RAM: the sequencer, its registers and its link.

use super::{addressed, i2c};
use crate::blocks::panel::ram::{
    Backlight, CommandSequencer, Cue, Dialect, Framing, I2cLink, PageBuffer, Script, ShiftLink,
    TearGate,
};
use crate::controller::feed::Feed;
use crate::controller::registers::{COMMAND, CONTROL, STATUS, Slot};
use crate::controller::role::Role;
use crate::controller::top::Top;
use crate::controller::wiring::Wiring;
use crate::design::board::Pinout;
use crate::design::panel::ram::{CommandSet, Interface, Ram, Step, TE_PATIENCE};
use crate::end;
use crate::hdl::Part;

const LEVELS: Slot = Slot::new("levels", 0x90, "How strongly the panel shows.");
/// The least rate of the backlight's PWM, where the clock allows.
const PWM_HZ: f64 = 2e3;

type Sequencer = Part<CommandSequencer>;

pub fn add(wiring: &mut Wiring, panel: &Ram, mut feed: Feed) {
    let (shared, top) = (wiring.shared, &mut wiring.top);
    if panel.chip.is_paged() {
        let pages = PageBuffer::new(panel.view.size.0, panel.scan.lines);
        let pages = top.add("pages", pages, |b| &mut b.clock);
        top.join(feed.pixels, end!(pages.source));
        top.join(feed.changes, end!(pages.lines));
        feed = Feed {
            pixels: end!(pages.columns),
            changes: end!(pages.pages),
        };
    }
    let rows = (panel.view.offset.1, panel.scan.lines);
    let driver = CommandSequencer::new(&script(panel), rows, panel.tick(), panel.wake_laps);
    let driver = top.add("driver", driver, |b| &mut b.clock);
    let settling = top.wire(end!(driver.settling));
    wiring.count_as_busy(
        "starting",
        "The panel is being started, lit or blanked.",
        settling,
    );
    let ratio = addressed::add(wiring, &panel.scan, feed.changes);
    let top = &mut wiring.top;
    top.join(end!(ratio.driver), end!(driver.lines));
    top.join(feed.pixels, end!(driver.pixels));
    top.join(end!(ratio.filled), end!(driver.filled));
    top.feed(end!(driver.lap_ends), shared.frame_done);
    top.feed(end!(driver.started), shared.started);
    top.feed(end!(driver.display_on), shared.display_on);
    add_registers(wiring, panel, &driver);

    let pin = Role::PANEL.of(match panel.link.interface {
        Interface::Spi | Interface::ThreeWire if panel.link.has_select => Pinout::SpiLcd,
        Interface::Spi | Interface::ThreeWire => Pinout::SpiLcdWithoutCs,
        Interface::Parallel => Pinout::ParallelLcd,
        Interface::I2c(_) => Pinout::I2cLcd,
    });
    let mut reset = pin.goes_to("the panel's RES");
    match panel.link.interface {
        Interface::Spi => add_shift_link(&mut wiring.top, panel, &driver, pin, Framing::Serial),
        Interface::ThreeWire => {
            add_shift_link(&mut wiring.top, panel, &driver, pin, Framing::NineBits)
        }
        Interface::Parallel => {
            add_shift_link(&mut wiring.top, panel, &driver, pin, Framing::Parallel)
        }
        Interface::I2c(address) => {
            let link = I2cLink::new(address, panel.link.phase);
            let link = i2c::add(wiring, link, end!(driver.link), ["lcd_scl", "lcd_sda"], pin);
            wiring.top.tie(end!(link.register), 0);
            reset = pin.optional().goes_to("the panel's RES, if it has one");
        }
    }
    let top = &mut wiring.top;
    top.output_from(
        reset,
        "lcd_rst_n",
        1,
        "The panel's reset, active low.",
        end!(driver.reset_n),
    );
    if panel.te {
        let gate = top.add("tears", TearGate::new(panel.ticks(TE_PATIENCE)), |b| {
            &mut b.clock
        });
        let doc = "High while the panel is not scanning its glass. Asynchronous.";
        top.input_to(pin.asynchronous(), "lcd_te", 1, doc, end!(gate.te));
        top.feed(end!(gate.pending), wiring.text.panel_busy);
        top.join(end!(driver.tick), end!(gate.tick));
        top.join(end!(gate.held), end!(driver.held));
    } else {
        top.tie(end!(driver.held), 0);
    }
    if let Some(brightness) = panel.brightness {
        let field = LEVELS.field("brightness", 8, 8, "The backlight, from 0 for off to 255.");
        let (brightness, top) = (wiring.setting(field, brightness), &mut wiring.top);
        let step = (wiring.design.clock.0 / 255.0 / PWM_HZ).max(1.0) as u32;
        let light = top.add("backlight", Backlight::new(step), |b| &mut b.clock);
        top.feed(end!(light.brightness), brightness);
        top.join(end!(driver.lit), end!(light.lit));
        let role = pin.goes_to("the backlight's switch");
        top.output_from(
            role,
            "lcd_bl",
            1,
            "The backlight's PWM, active high.",
            end!(light.on),
        );
    }
}

fn script(panel: &Ram) -> Script {
    let cue = |step: &Step| match step {
        Step::Send(bytes) => Cue::Send(bytes.clone()),
        Step::Wait(time) => Cue::Wait(panel.ticks(*time)),
    };
    let (view, waits) = (panel.view, panel.waits);
    Script {
        dialect: match panel.chip.is_paged() {
            true => Dialect::Page {
                first_column: view.offset.0 as u8,
                sleeps_lit: panel.chip == CommandSet::St7565,
            },
            false => Dialect::Dcs {
                last_row: (view.offset.1 + view.size.1 - 1) as u16,
                sleep_wait: panel.ticks(waits.sleep),
                command_wait: panel.ticks(waits.command),
            },
        },
        reset_waits: [waits.reset_low, waits.reset].map(|time| panel.ticks(time)),
        init: panel
            .init
            .each_ref()
            .map(|steps| steps.iter().map(cue).collect()),
        settings: panel.settings(),
        select_steps: panel.link.select_steps,
    }
}

fn add_registers(wiring: &mut Wiring, panel: &Ram, driver: &Sequencer) {
    let sleep = wiring.setting(CONTROL.field("sleep", 4, 1, "Puts the panel to sleep."), 0);
    let doc = "Resets the panel, sets it up and fills it again.";
    let restart = wiring.command(COMMAND.field("panel_restart", 1, 1, doc));
    let asleep = wiring.top.wire(end!(driver.asleep));
    let doc = "The panel has gone to sleep, and has not finished waking.";
    wiring.status(STATUS.field("asleep", 10, 1, doc), asleep);
    let zero = wiring.top.constant(0);
    let (contrast, written) = panel.chip.contrast_bits().map_or((zero, zero), |bits| {
        let field = LEVELS.field("contrast", 0, bits, "The chip's contrast setting.");
        let (value, written) = wiring.watched_setting(field, panel.contrast);
        (value, written.strobe)
    });
    let top = &mut wiring.top;
    top.feed(end!(driver.sleep), sleep);
    top.feed(end!(driver.restart), restart.pulse);
    top.feed(end!(driver.contrast), contrast);
    top.feed(end!(driver.contrast_written), written);
}

fn add_shift_link(top: &mut Top, panel: &Ram, driver: &Sequencer, pin: Role, framing: Framing) {
    let link = ShiftLink::new(framing, panel.link.phase, panel.link.idles_high);
    let link = top.add("link", link, |b| &mut b.clock);
    top.join(end!(driver.link), end!(link.bytes));
    if framing == Framing::Parallel {
        let strobe = pin.advice("Tie the panel's RD high, and strap it for the 8-bit 8080 bus.");
        top.output_from(
            strobe,
            "lcd_wr_n",
            1,
            "The write strobe.",
            end!(link.strobe),
        );
        top.output_from(
            pin,
            "lcd_d",
            8,
            "Data, taken as lcd_wr_n rises.",
            end!(link.pins),
        );
    } else {
        top.output_from(pin, "lcd_sck", 1, "The serial clock.", end!(link.strobe));
        top.output_from(
            pin,
            "lcd_mosi",
            1,
            "Data, taken as lcd_sck rises.",
            end!(link.pins),
        );
    }
    if framing != Framing::NineBits {
        top.output_from(
            pin,
            "lcd_dc",
            1,
            "Low for a command, high for data.",
            end!(link.is_data),
        );
    }
    if panel.link.has_select {
        top.output_from(
            pin,
            "lcd_cs_n",
            1,
            "Chip select, active low.",
            end!(driver.select_n),
        );
    }
}
