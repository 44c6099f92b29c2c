//! What a design file says about its board: which one, the clock and the pin overrides.

use std::path::Path;

use super::built_in::BUILT_IN;
use super::{Board, Button, ClockPlan, Pin};
use crate::design::reader::{Document, Error, Hertz, Result, Table, quoted, same_name, suggest};
use crate::design::reading::Reading;

/// A panel's supply voltage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Supply {
    /// 3 V or 3.3 V.
    #[default]
    Volts3,
    /// 5 V.
    Volts5,
}

/// An edge of a clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Rising,
    Falling,
}

/// How a panel gets the core's clock as its pixel clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Forwarding {
    /// On a pin beside its pixels.
    Parallel,
    /// Beside ten bits a pixel on each lane, where the chip can serialise them.
    Serial,
}

/// What the wiring depends on, beyond the core's ports. The default is the cautious one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PanelElectrics {
    /// Whether the panel's inputs may be driven with 5 V, as HUB75's may.
    pub tolerates_5v: bool,
    /// The panel's supply.
    pub supply: Supply,
    /// Memory LCD: EXTMODE is strapped high, so that `lcd_extcomin` inverts VCOM.
    pub extmode: bool,
    /// The edge on which it samples a pixel clock, if the wrapper is to give it one.
    pub pixel_clock: Option<Edge>,
}

/// One line of `[pins]`.
#[derive(Clone, Debug)]
pub struct Override {
    /// The port, as written.
    pub port: String,
    /// Its pins, bit 0 first. `None` is unconnected.
    pub pins: Vec<Option<Pin>>,
    place: Error,
}

impl Override {
    /// An error that points at this line.
    pub fn error(&self, message: impl Into<String>) -> Error {
        self.place.clone().saying(message)
    }
}

/// A design's board, clock and pin overrides.
#[derive(Clone, Debug)]
pub struct Placement {
    board: Board,
    plan: ClockPlan,
    button: Option<Button>,
    overrides: Vec<Override>,
    place: Error,
}

impl Placement {
    /// Reads `board` and `[pins]`, or gives `None` for a design with no board.
    ///
    /// A board file is found from `folder`. The clock is solved for the design's `clock` key, else
    /// for `default_clock`, else it is the oscillator's. `source` is the table and the key that give
    /// the default, if the user can change it.
    pub fn read(
        root: &Table,
        folder: &Path,
        default_clock: Option<Hertz>,
        source: Option<(&Table, &str)>,
        forwarding: Option<Forwarding>,
        reading: &Reading,
    ) -> Result<Option<Placement>> {
        let pins = root.table("pins")?;
        let Some(name) = root.get::<String>("board")? else {
            if pins.exists() {
                let error = root.error("pins", "[pins] needs a board");
                return Err(
                    error.help("add a line such as board = \"icebreaker\" above the first table")
                );
            }
            return Ok(None);
        };
        let board = find_board(root, name.trim(), folder)?;
        let asked: Option<Hertz> = root.get("clock")?;
        let wanted = asked.or(default_clock).unwrap_or(board.oscillator());
        let key = source
            .filter(|_| asked.is_none())
            .unwrap_or((root, "clock"));
        let serial = forwarding == Some(Forwarding::Serial) && board.family().has_serialisers();
        let plan = plan_clock(&board, wanted, serial, key, reading)?;
        warn_of_clock(root, &board, plan.clock(), reading);
        let mut placement = Placement {
            button: board.button.clone(),
            board,
            plan,
            overrides: Vec::new(),
            place: root.error("board", ""),
        };
        for port in pins.keys() {
            let line = Override {
                pins: placement.board.read_pins(&pins, &port)?,
                place: pins.error(&port, ""),
                port,
            };
            placement.add(line)?;
        }
        Ok(Some(placement))
    }

    fn add(&mut self, line: Override) -> Result<()> {
        if same_name(&line.port, "clk") {
            let error = line.error("`clk` comes from the board's oscillator and takes no pin");
            return Err(error.help("describe another oscillator in a board file of your own"));
        }
        if same_name(&line.port, "rst") {
            let [pin] = line.pins.as_slice() else {
                return Err(line.error("`rst` takes one pin, or \"none\""));
            };
            let own = self.board.button.as_ref();
            self.button = pin.clone().map(|pin| Button {
                active_high: own.is_some_and(|own| own.pin.site == pin.site && own.active_high),
                pin,
            });
        }
        self.overrides.push(line);
        Ok(())
    }

    /// The board.
    pub fn board(&self) -> &Board {
        &self.board
    }

    /// The clock that the core really gets.
    pub fn clock(&self) -> Hertz {
        self.plan.clock()
    }

    /// How that clock is made.
    pub fn plan(&self) -> ClockPlan {
        self.plan
    }

    /// The reset button: the board's, unless `[pins]` gives `rst`.
    pub fn button(&self) -> Option<&Button> {
        self.button.as_ref()
    }

    /// The lines of `[pins]`, in the order of the file.
    pub fn overrides(&self) -> &[Override] {
        &self.overrides
    }

    /// An error that points at the design's `board` line.
    pub fn error(&self, message: impl Into<String>) -> Error {
        self.place.clone().saying(message)
    }
}

/// `key` of `table` is what asks for the clock `wanted`, or could.
fn plan_clock(
    board: &Board,
    wanted: Hertz,
    serial: bool,
    (table, key): (&Table, &str),
    reading: &Reading,
) -> Result<ClockPlan> {
    let choices = |clocks: &[Hertz]| {
        let clocks = Vec::from_iter(clocks.iter().map(|clock| format!("\"{clock}\"")));
        format!("set {key} = {}", clocks.join(" or "))
    };
    let nearest = ClockPlan::nearest(board, wanted, serial).map_err(|nearest| {
        let (name, oscillator) = (board.name(), board.oscillator());
        let message =
            format!("{name} cannot make {wanted} to within 0.5 % from its {oscillator} oscillator");
        let error = table.error(key, message);
        error.help(format!("{}, the nearest it can make", choices(&nearest)))
    })?;
    let Some([rate, least]) = nearest.slow_detector(board) else {
        return Ok(nearest);
    };
    let others = match ClockPlan::within_limits(board, wanted, serial) {
        Ok(plan) if reading.corrects() => return Ok(plan),
        Ok(_) => Vec::new(),
        Err(others) => others,
    };
    let message = format!(
        "to make {}, the PLL's phase detector runs at {rate}, and its datasheet asks for at least {least}",
        nearest.clock()
    );
    let warning = table
        .error(key, message)
        .help("it may lock all the same, with more jitter");
    // A monitor may not take another pixel clock.
    reading.warn(match others.is_empty() || serial {
        true => warning,
        false => warning.help(format!("to keep within the limit, {}", choices(&others))),
    });
    Ok(nearest)
}

fn warn_of_clock(root: &Table, board: &Board, clock: Hertz, reading: &Reading) {
    let (spread, top) = (board.clock_spread(), board.chip().usual_top_clock());
    if spread > 0.0 {
        let percent = 100.0 * spread;
        let message =
            format!("the clock comes from the on-chip oscillator, which can be {percent:.0} % off");
        let help =
            "a memory LCD's link allows for that. Give any other panel's limits that much margin";
        reading.warn(root.error("board", message).help(help));
    }
    if clock.0 * (1.0 + spread) > top.0 * 1.01 {
        let message = format!("a clock of {clock} may miss timing on {}", board.name());
        let help = format!("most designs reach {top} there. `rowscan build` tells for sure");
        reading.warn(root.error("clock", message).help(help));
    }
}

fn find_board(root: &Table, name: &str, folder: &Path) -> Result<Board> {
    if let Some(entry) = BUILT_IN.iter().find(|(known, _)| same_name(known, name)) {
        return Ok(Board::embedded(entry));
    }
    if !name.to_ascii_lowercase().ends_with(".toml") {
        return Err(root
            .error("board", format!("unknown board {}", quoted(name)))
            .help(suggest(name, BUILT_IN.iter().map(|(known, _)| *known)))
            .help("or name a board file of your own, ending in .toml"));
    }
    let path = folder.join(name);
    if !path.exists() {
        let error = root.error(
            "board",
            format!("there is no board file {}", path.display()),
        );
        return Err(error.help("the path is relative to the design file"));
    }
    Board::read(&Document::open(&path)?)
}
