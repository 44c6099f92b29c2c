//! Gives each port of a core its pins on a board.

use std::collections::BTreeMap;

use super::signal::{IoBuffer, Origin, Pad, Pull, Signal};
use super::volts;
use crate::controller::{CorePort, Role};
use crate::design::board::{
    Button, Family, LOGIC_MILLIVOLTS, Override, PanelElectrics, Pin, Pinout, Placement,
};
use crate::design::reader::{Error, Result, quoted, same_name, suggest_nearest};

/// The wrapper's port for the oscillator.
pub(super) const OSCILLATOR: &str = "clk_osc";

/// The one assignment of ports to pins that every board file is written from.
#[derive(Clone, Debug)]
pub struct PinMap {
    placement: Placement,
    ports: Vec<CorePort>,
    panel: PanelElectrics,
    pub(super) signals: Vec<Signal>,
    pub(super) button: Option<Button>,
    /// The board's advice on the default wiring that is in use.
    pub(super) notes: Vec<String>,
}

impl PinMap {
    /// Places `ports`: `[pins]` first, then the board's default wiring, then any free pin.
    pub fn new(placement: &Placement, ports: &[CorePort], panel: PanelElectrics) -> Result<PinMap> {
        let mut signals = Signal::from_ports(ports);
        signals.extend(Signal::pixel_clock(ports, panel.pixel_clock.is_some()));
        let held = placement.board().held_high().iter();
        signals.extend(held.map(|held| Signal::held_high(&held.port)));
        let mut placer = Placer {
            placement,
            ports,
            panel,
            open: signals
                .iter()
                .map(|signal| (0..signal.width).collect())
                .collect(),
            signals,
            users: BTreeMap::new(),
        };
        if let Some(pin) = placement.board().oscillator_pin() {
            placer.occupy("the oscillator".into(), &pin, None)?;
        }
        for line in placement.overrides() {
            placer.apply_override(line)?;
        }
        let mut notes = placer.apply_defaults()?;
        let button = placer.keep_button();
        notes.extend(placer.hold_pins()?);
        placer.finish_pairs()?;
        placer.fill()?;
        Ok(PinMap {
            placement: placement.clone(),
            ports: ports.to_vec(),
            panel,
            signals: placer.signals,
            button,
            notes,
        })
    }

    /// The board and its clock.
    pub fn placement(&self) -> &Placement {
        &self.placement
    }

    /// The core's ports.
    pub fn ports(&self) -> &[CorePort] {
        &self.ports
    }

    /// The panel's electrical facts.
    pub fn panel(&self) -> PanelElectrics {
        self.panel
    }

    /// Every pin of the wrapper: the oscillator, the reset button, then the core's.
    pub fn pads(&self) -> Vec<Pad> {
        let input = |name: &str, port: &str, role, pin, pull| Pad {
            name: name.into(),
            port: port.into(),
            index: 0,
            bit: Some(0),
            buffer: IoBuffer::Input,
            role,
            pull,
            pin,
        };
        let clock = |pin| input(OSCILLATOR, "clk", Role::CLOCK, pin, Pull::None);
        let mut pads = Vec::from_iter(self.placement.board().oscillator_pin().map(clock));
        if let Some(button) = &self.button {
            let pull = if button.active_high {
                Pull::Down
            } else {
                Pull::Up
            };
            pads.push(input(
                button_name(button),
                "rst",
                Role::RESET,
                button.pin.clone(),
                pull,
            ));
        }
        pads.extend(self.signals.iter().flat_map(Signal::pads));
        pads
    }

    /// The ports that have no pin at all.
    pub fn unconnected(&self) -> Vec<&str> {
        let open = self
            .signals
            .iter()
            .filter(|signal| signal.pins.iter().all(Option::is_none));
        open.map(|signal| signal.name.as_str()).collect()
    }

    pub(super) fn has(&self, pinout: Pinout) -> bool {
        has_pinout(&self.ports, pinout)
    }

    pub(super) fn signal(&self, name: &str) -> Option<&Signal> {
        self.signals.iter().find(|signal| signal.name == name)
    }
}

fn has_pinout(ports: &[CorePort], pinout: Pinout) -> bool {
    ports.iter().any(|port| port.role.pinout == Some(pinout))
}

/// The wrapper's port for the reset button.
pub(super) fn button_name(button: &Button) -> &'static str {
    if button.active_high {
        "button"
    } else {
        "button_n"
    }
}

/// What has taken a pin.
struct User<'a> {
    name: String,
    line: Option<&'a Override>,
}

struct Placer<'a> {
    placement: &'a Placement,
    ports: &'a [CorePort],
    panel: PanelElectrics,
    signals: Vec<Signal>,
    /// For each signal, the bits that are still undecided.
    open: Vec<Vec<usize>>,
    /// By package pin.
    users: BTreeMap<String, User<'a>>,
}

impl<'a> Placer<'a> {
    fn find(&self, port: &str) -> Option<usize> {
        self.signals
            .iter()
            .position(|signal| same_name(&signal.name, port))
    }

    fn apply_override(&mut self, line: &'a Override) -> Result<()> {
        if same_name(&line.port, "rst") {
            for pin in line.pins.iter().flatten() {
                if pin.output_only {
                    return Err(line.error(format!("`rst` is an input, and {pin} is output only")));
                }
                self.occupy("`rst`".into(), pin, Some(line))?;
            }
            return Ok(());
        }
        let Some(at) = self.find(&line.port) else {
            let names = self.signals.iter().map(|signal| signal.name.as_str());
            let error = line.error(format!(
                "the core has no port {} that takes a pin",
                quoted(&line.port)
            ));
            let named = self
                .ports
                .iter()
                .find(|port| same_name(&port.name, &line.port));
            if let Some((bus, _)) = named.and_then(|port| port.role.tristate) {
                return Err(error.help(format!(
                    "the data bus is one tri-state port on a board: write `{bus}`"
                )));
            }
            return Err(error.help(suggest_nearest(&line.port, names)));
        };
        self.open[at].clear();
        if line.pins == [None] {
            if self.signals[at].role.inverts_vcom {
                let error = line.error(format!(
                    "`{}` inverts this design's VCOM: without it, DC would damage the glass",
                    self.signals[at].name
                ));
                return Err(error.help("give it a pin, or have VCOM inverted by command"));
            }
            return Ok(());
        }
        let (signal, count) = (&self.signals[at], line.pins.len());
        if !signal.accepts(count) {
            let message = format!(
                "`{}` has {} bit(s), and is given {count} pin(s)",
                signal.name, signal.width
            );
            return Err(line
                .error(message)
                .help("give one pin for each bit, bit 0 first; \"none\" leaves a bit out"));
        }
        self.signals[at].pins = vec![None; count];
        for (index, pin) in line.pins.iter().enumerate() {
            if let Some(pin) = pin {
                self.connect(at, index, pin, Some(line))?;
            }
        }
        Ok(())
    }

    /// Applies each wiring group that fits the core, and returns their notes.
    fn apply_defaults(&mut self) -> Result<Vec<String>> {
        let mut notes = Vec::new();
        for group in self.placement.board().wiring() {
            if !has_pinout(self.ports, group.pinout) {
                continue;
            }
            let mut intact = true;
            for (port, pins) in &group.ports {
                if let Some(at) = self.find(port) {
                    intact &= self.apply_default(at, pins)?;
                }
            }
            notes.extend(group.note.clone().filter(|_| intact));
        }
        Ok(notes)
    }

    /// Returns whether the port got these pins.
    fn apply_default(&mut self, at: usize, pins: &[Option<Pin>]) -> Result<bool> {
        if self.open[at].len() < self.signals[at].width {
            return Ok(pins == [None] || self.signals[at].pins == pins);
        }
        if pins == [None] {
            self.open[at].clear();
            return Ok(true);
        }
        let pins = self.signals[at].share(pins);
        // A host gives way to the panel's defaults. Only a clash with `[pins]` is the user's to settle.
        let mut users = pins
            .iter()
            .flatten()
            .filter_map(|pin| self.users.get(&pin.site));
        if users.any(|user| user.line.is_none()) {
            return Ok(false);
        }
        if self.signals[at].accepts(pins.len()) {
            self.signals[at].pins = vec![None; pins.len()];
        }
        self.open[at] = (pins.len()..self.signals[at].pins.len()).collect();
        for (index, pin) in pins.iter().enumerate() {
            if let Some(pin) = pin {
                self.connect(at, index, pin, None)?;
            }
        }
        Ok(true)
    }

    /// The button, unless a signal has taken its pin.
    fn keep_button(&mut self) -> Option<Button> {
        let button = self.placement.button()?;
        let user = User {
            name: "`rst`".into(),
            line: None,
        };
        let holder = self.users.entry(button.pin.site.clone()).or_insert(user);
        (holder.name == "`rst`").then(|| button.clone())
    }

    /// Places the pins that the board wants high, unless they are taken. Returns their notes.
    fn hold_pins(&mut self) -> Result<Vec<String>> {
        let held = self.placement.board().held_high();
        for (at, held) in (self.ports_end()..).zip(held) {
            let is_open = !std::mem::take(&mut self.open[at]).is_empty();
            if is_open && !self.users.contains_key(&held.pin.site) {
                self.occupy(format!("`{}`", held.port), &held.pin, None)?;
                self.signals[at].pins[0] = Some(held.pin.clone());
            }
        }
        Ok(held.iter().filter_map(|held| held.note.clone()).collect())
    }

    /// The number of signals before those that are held high.
    fn ports_end(&self) -> usize {
        self.signals
            .partition_point(|signal| signal.origin != Origin::HeldHigh)
    }

    /// Refuses a pair that lacks a pin. Not just any two pins make one, so none is chosen.
    fn finish_pairs(&mut self) -> Result<()> {
        let board = self.placement.board();
        for signal in self.signals.iter_mut().filter(|signal| signal.is_pair()) {
            if signal.pins.contains(&None) {
                let message = format!(
                    "`{}` needs a differential pair, and has none on {}",
                    signal.name,
                    board.name()
                );
                let help = "choose a board with an HDMI socket, or in [pins] give `dvi_clk` and `dvi_d0` to `dvi_d2` \
                    a true pair of the chip each, the positive pin first";
                return Err(self.placement.error(message).help(help));
            }
            match board.family() {
                // The tools find the negative pin themselves.
                Family::Ecp5 => signal.pins[1] = None,
                Family::Ice40 | Family::Gowin | Family::Xilinx7 | Family::Max10 => {}
            }
        }
        Ok(())
    }

    /// Places what is left on free pins, optional outputs last.
    fn fill(&mut self) -> Result<()> {
        let mut free = self.placement.board().general_pins();
        // A module that plugs into a connector covers its spare pins, so those come last.
        let taken = |pin: &Pin| self.users.contains_key(&pin.site);
        let busy: Vec<_> = free.iter().filter(|pin| taken(pin)).cloned().collect();
        let mut seen = std::collections::HashSet::new();
        free.retain(|pin| !taken(pin) && seen.insert(pin.site.clone()));
        free.sort_by_key(|pin| {
            busy.iter()
                .any(|other| other.connector() == pin.connector())
        });

        let (optional, required): (Vec<_>, Vec<_>) =
            (0..self.signals.len()).partition(|at| self.signals[*at].role.optional);
        let shortage = self.shortage(&required, free.len());
        // Open-drain pins are the last resort, and go first to what need not drive high.
        let mut weak = Vec::from_iter(free.extract_if(.., |pin| pin.open_drain));
        let is_short = |open: &[Vec<usize>]| {
            required.iter().map(|&at| open[at].len()).sum::<usize>() > free.len()
        };
        for &at in &required {
            if !is_short(&self.open) || weak.is_empty() {
                break;
            } else if self.signals[at].role.stays_low {
                self.open[at].clear();
            } else if self.signals[at].buffer == IoBuffer::Input {
                self.take(at, &mut weak).transpose()?;
            }
        }
        free.extend(weak);
        for at in required {
            self.take(at, &mut free).ok_or_else(|| shortage.clone())??;
        }
        free.retain(|pin| !pin.open_drain);
        for at in optional {
            self.take(at, &mut free).transpose()?;
        }
        Ok(())
    }

    /// Gives a signal all the pins it lacks, or none if there are too few.
    fn take(&mut self, at: usize, free: &mut Vec<Pin>) -> Option<Result<()>> {
        let usable = free
            .iter()
            .filter(|pin| self.signals[at].buffer == IoBuffer::Output || !pin.output_only);
        let chosen: Vec<_> = usable.take(self.open[at].len()).cloned().collect();
        if chosen.len() < self.open[at].len() {
            return None;
        }
        free.retain(|pin| !chosen.contains(pin));
        let bits = std::mem::take(&mut self.open[at]);
        Some(
            bits.into_iter()
                .zip(&chosen)
                .try_for_each(|(index, pin)| self.connect(at, index, pin, None)),
        )
    }

    fn shortage(&self, required: &[usize], free: usize) -> Error {
        let board = self.placement.board();
        let waiting = || required.iter().filter(|at| !self.open[**at].is_empty());
        let count: usize = waiting().map(|at| self.open[*at].len()).sum();
        let ports: Vec<_> = waiting()
            .map(|at| format!("{} ({})", self.signals[*at].name, self.open[*at].len()))
            .collect();
        let mut error = self
            .placement
            .error(format!(
                "{count} more signal(s) need a pin, and {} has {free} free at 3.3 V",
                board.name()
            ))
            .help(format!("still to place: {}", ports.join(", ")));
        let buffered = board
            .connectors()
            .iter()
            .filter(|connector| connector.output_only);
        let buffered: Vec<_> = buffered.collect();
        if let Some(first) = buffered.first() {
            let names: Vec<_> = buffered
                .iter()
                .map(|connector| connector.name.as_str())
                .collect();
            let level = volts(first.millivolts.unwrap_or(LOGIC_MILLIVOLTS));
            error = error.help(format!(
                "{} are {level} and output only: they take no input, and suit only a panel made for {level}",
                names.join(", ")
            ));
        }
        let has_narrow_bus = [Pinout::Uart, Pinout::Spi]
            .into_iter()
            .any(|pinout| has_pinout(self.ports, pinout));
        if !has_narrow_bus {
            error = error.help(
                "a narrower host bus needs fewer: bus = \"uart\" takes 2 pins and \"spi\" takes 4",
            );
        }
        error.help("or choose another board, or remove `board` and use the core inside a design of your own")
    }

    fn connect(
        &mut self,
        at: usize,
        index: usize,
        pin: &Pin,
        line: Option<&'a Override>,
    ) -> Result<()> {
        let signal = &self.signals[at];
        let name = format!("`{}`", signal.bit_name(index));
        let level = volts(pin.millivolts);
        let fault = if pin.millivolts < LOGIC_MILLIVOLTS {
            Some(format!(
                "{name} needs 3.3 V, and {pin} is in a {level} bank"
            ))
        } else if pin.output_only && signal.buffer != IoBuffer::Output {
            Some(format!(
                "{name} is an input, and {pin} is on a {level} output-only connector"
            ))
        } else if pin.millivolts > LOGIC_MILLIVOLTS && signal.is_panel() && !self.panel.tolerates_5v
        {
            let kind = if pin.output_only { " output-only" } else { "" };
            Some(format!(
                "{name} goes to a panel that 5 V would damage, and {pin} is on a {level}{kind} connector"
            ))
        } else {
            None
        };
        if let Some(message) = fault {
            return Err(self
                .blame(line, message)
                .help("choose a 3.3 V pin in [pins], or another board"));
        }
        self.occupy(name, pin, line)?;
        self.signals[at].pins[index] = Some(pin.clone());
        Ok(())
    }

    fn occupy(&mut self, name: String, pin: &Pin, line: Option<&'a Override>) -> Result<()> {
        if let Some(user) = self.users.get(&pin.site) {
            let error = self.blame(
                line.or(user.line),
                format!("{pin} is used twice: by {} and by {name}", user.name),
            );
            return Err(match line {
                Some(_) => error,
                None => error.help(match self.socket_on(pin) {
                    Some(socket) => format!(
                        "it is wired to the {socket}, which this design uses: give {} another pin",
                        user.name
                    ),
                    None => {
                        format!("it is the board's default for {name}: give that another pin too")
                    }
                }),
            });
        }
        self.users.insert(pin.site.clone(), User { name, line });
        Ok(())
    }

    /// The socket in use that `pin` goes to.
    fn socket_on(&self, pin: &Pin) -> Option<&str> {
        let groups = self.placement.board().wiring().iter();
        let mut used = groups.filter(|group| has_pinout(self.ports, group.pinout));
        used.find(|group| group.has(pin))?.socket.as_deref()
    }

    fn blame(&self, line: Option<&Override>, message: String) -> Error {
        match line {
            Some(line) => line.error(message),
            None => self.placement.error(message),
        }
    }
}
