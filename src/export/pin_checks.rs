//! What may go wrong with pins that are accepted.

use super::signal::Signal;
use super::{IoBuffer, Pad, PinMap};
use crate::controller::Fit;
use crate::design::board::{Override, Pinout};
use crate::design::host::Uart;
use crate::design::pixels::Layout;
use crate::design::reader::{Error, same_name};

/// The share by which the two ends of a serial port may differ.
const BAUD_ERROR: f64 = 0.03;

impl PinMap {
    /// An error at the line of `[pins]` that places `port`, or else at the board.
    fn blame(&self, port: &str, message: String) -> Error {
        let mut lines = self.placement().overrides().iter();
        match lines.find(|line| same_name(&line.port, port)) {
            Some(line) => line.error(message),
            None => self.placement().error(message),
        }
    }

    /// The first pin that the chip lacks, which no bitstream can have.
    pub(super) fn absent_pin(&self) -> Option<Error> {
        let chip = self.placement().board().chip();
        let is_absent = |pad: &Pad| chip.has_signal_on(&pad.pin.site) == Some(false);
        let Pad {
            name, port, pin, ..
        } = self.pads().into_iter().find(is_absent)?;
        let message = format!("`{name}` is on {pin}, where this package has no I/O");
        Some(self.blame(&port, message).help("choose another pin"))
    }

    pub(super) fn warnings(&self, uart: Option<Uart>, stored: Option<Layout>) -> Vec<Error> {
        let pads = self.pads();
        let mut warnings = Vec::from_iter(pads.iter().filter_map(|pad| self.doubtful_pin(pad)));
        warnings.extend(
            self.signals
                .iter()
                .filter_map(|signal| self.doubtful_pair(signal)),
        );
        warnings.extend(self.dropped_colour(stored));
        warnings.extend(uart.and_then(|uart| self.wrong_baud(uart)));
        warnings
    }

    fn doubtful_pair(&self, signal: &Signal) -> Option<Error> {
        let [Some(positive), Some(negative)] = &signal.pins[..] else {
            return None;
        };
        let apart = (positive.connector().zip(negative.connector())).is_some_and(|(a, b)| a != b);
        let is_own = |line: &Override| same_name(&line.port, &signal.name);
        (signal.is_pair() && apart && self.placement().overrides().iter().any(is_own)).then(|| {
            let message = format!(
                "`{}` is on two connectors, so its pins can hardly be a pair",
                signal.name
            );
            self.blame(&signal.name, message)
                .help("take the P and N pins of one pair, from the chip's pinout")
        })
    }

    fn doubtful_pin(&self, pad: &Pad) -> Option<Error> {
        let (
            board,
            Pad {
                name, port, pin, ..
            },
        ) = (self.placement().board(), pad);
        let (message, help) = if pin.open_drain && pad.buffer == IoBuffer::Input {
            (
                format!("`{name}` is on {pin}, which is open drain and has no pull-up"),
                "it serves as an input, but never leave it open",
            )
        } else if pin.open_drain {
            (
                format!("`{name}` is on {pin}, which is open drain and cannot drive high"),
                "choose another pin in [pins], or fit a pull-up resistor of about 1 kOhm",
            )
        } else if !board.lists(pin) && board.chip().has_signal_on(&pin.site).is_none() {
            (
                format!(
                    "`{name}` is on {pin}, which the file of {} does not list",
                    board.name()
                ),
                "only `rowscan build` can tell whether the chip has that pin",
            )
        } else {
            return None;
        };
        Some(self.blame(port, message).help(help))
    }

    /// A TFT socket has the pins that it has, so there only the `stored` bits count.
    fn dropped_colour(&self, stored: Option<Layout>) -> Option<Error> {
        let colours = Vec::from_iter(
            self.signals
                .iter()
                .filter(|signal| signal.role.fit == Fit::Dac),
        );
        let wired = Layout::Colour(
            colours
                .first_chunk()?
                .map(|colour: &Signal| colour.pins.len() as u32),
        );
        if self.has(Pinout::Tft) && stored.is_none_or(|stored| wired.holds(stored)) {
            return None;
        }
        let short = colours
            .iter()
            .find(|signal| signal.pins.len() < signal.width)?;
        let (name, bits, pins) = (&short.name, short.width, short.pins.len());
        let message = format!(
            "`{name}` has {bits} bits and {pins} pins, so its lowest colour bits are dropped"
        );
        let help =
            format!("give each colour {bits} pins in [pins], or set panel.colour_bits = {pins}");
        Some(self.blame(name, message).help(help))
    }

    fn wrong_baud(&self, uart: Uart) -> Option<Error> {
        let (placement, board) = (self.placement(), self.placement().board());
        let chip = board.serial()?;
        let group = board
            .wiring()
            .iter()
            .find(|group| group.pinout == Pinout::Uart)?;
        let is_used = |(port, pins): &(String, Vec<_>)| {
            self.signal(port).is_some_and(|signal| signal.pins == *pins)
        };
        let is_near =
            |baud: u32, own: f64| (chip.nearest_rate(baud) / own - 1.0).abs() <= BAUD_ERROR;
        let own = placement.clock().0 / f64::from(uart.bit_clocks);
        let too_fast = uart.baud > chip.top_rate;
        if !group.ports.iter().any(is_used) || (is_near(uart.baud, own) && !too_fast) {
            return None;
        }
        let (name, baud, top) = (chip.name, uart.baud, chip.top_rate);
        let mut message = format!("the board's USB chip, an {name}, cannot make {baud} baud");
        message += &match too_fast {
            true => format!(": above {top}, Linux falls back to 9600"),
            false => format!(": the nearest is {:.0}", chip.nearest_rate(baud)),
        };
        let rates = Uart::rates_at(placement.clock());
        let rates = rates.filter(|&rate| rate <= top && is_near(rate, rate.into()));
        let mut warning = placement.error(message);
        if let Some(rate) = rates.min_by_key(|rate| rate.abs_diff(baud)) {
            warning = warning.help(format!("set host.baud = {rate}"));
        }
        Some(warning.help("or wire a serial adapter of your own to other pins, in [pins]"))
    }
}
