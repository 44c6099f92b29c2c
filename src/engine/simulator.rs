//! A test bench's handle on one block.

use std::io::{self, Write};

use super::compiled::Compiled;
use super::waveform::Waveform;
use super::{Engine, Trace, Watch};
use crate::hdl::prelude::{Block, low_bits};
use crate::hdl::{self, Direction, Netlist, Pin, Port};

/// The clock that a waveform shows.
const HERTZ: u64 = 100_000_000;

/// Why a [`Simulator`] could not do as it was asked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SimulatorError {
    /// The block cannot be lowered.
    #[error(transparent)]
    Lower(#[from] hdl::Error),
    /// There is no code generator for this machine, or the design is too large for it.
    #[error("{0}")]
    Compile(String),
    /// The name is no port's, or the port cannot be used in that way.
    #[error("`{0}`: {1}")]
    Port(String, String),
    /// The waveform could not be written.
    #[error("cannot write the waveform: {0}")]
    Waveform(#[from] io::Error),
}

type Result<T> = std::result::Result<T, SimulatorError>;

/// Simulates one block as native code: set its inputs, step its clock and read its outputs.
///
/// Ports go by their names in Verilog (`changes_row`) or in Rust (`changes.row`). A member of a
/// `Vec` is `level[2]`. Inputs start at zero, and the block has had one clock of reset.
///
/// ```
/// use rowscan::{Simulator, blocks::WrapCounter};
///
/// let mut counter = Simulator::new(&WrapCounter::new(10))?;
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("counter.vcd");
/// counter.record(std::fs::File::create(&path)?)?;
/// counter.set("step", 1)?;
/// counter.step(9)?;
/// assert_eq!((counter.get("value")?, counter.get("last")?), (9, 1));
/// counter.finish()?;
/// # assert!(std::fs::read_to_string(path)?.contains(" value $end"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Simulator {
    netlist: Netlist,
    engine: Compiled,
    trace: Trace,
    clocks: u64,
    waveform: Option<Waveform<Box<dyn Write>>>,
}

impl Simulator {
    /// Lowers and compiles `block`.
    pub fn new(block: &dyn Block) -> Result<Self> {
        Self::from_netlist(Netlist::lower("uut", block)?)
    }

    /// Compiles a block that has been lowered.
    pub fn from_netlist(netlist: Netlist) -> Result<Self> {
        let engine = Compiled::new(&netlist, &Watch::all(&netlist), true);
        let mut simulator = Self {
            engine: engine.map_err(|error| SimulatorError::Compile(error.to_string()))?,
            netlist,
            trace: Trace::default(),
            clocks: 0,
            waveform: None,
        };
        if !simulator.netlist.clock_only {
            simulator.reset()?;
        }
        Ok(simulator)
    }

    /// The block's ports.
    pub fn ports(&self) -> Vec<Port> {
        self.netlist.ports()
    }

    /// The clocks so far, with those of reset.
    pub fn clocks(&self) -> u64 {
        self.clocks
    }

    /// Drives an input from now on.
    pub fn set(&mut self, port: &str, value: u32) -> Result<()> {
        let pin = self.pin(port)?;
        let net = self.netlist.pin_net(pin);
        if net.port != Some(Direction::Input) {
            return Err(refusal(port, "it is an output"));
        }
        if value > low_bits(net.width) {
            let why = format!("{value} does not fit in its {} bits", net.width);
            return Err(refusal(port, why));
        }
        self.engine.set(pin, value);
        Ok(())
    }

    /// The value of a port, once logic has settled on the present inputs.
    pub fn get(&mut self, port: &str) -> Result<u32> {
        let pin = self.pin(port)?;
        Ok(self.engine.get(pin))
    }

    /// Runs `clocks` rising edges of the clock.
    pub fn step(&mut self, clocks: u64) -> Result<()> {
        let end = self.clocks.saturating_add(clocks);
        while self.clocks < end {
            let start = self.clocks;
            self.clocks += self.engine.run(end - start, &mut self.trace);
            let Some(waveform) = &mut self.waveform else {
                continue;
            };
            for (time, values) in self.trace.rows() {
                for (pin, &value) in self.netlist.all_pins().zip(values) {
                    waveform.change(start + u64::from(time), pin, value)?;
                }
            }
        }
        Ok(())
    }

    /// Runs one clock with `rst` high.
    pub fn reset(&mut self) -> Result<()> {
        if self.netlist.clock_only {
            let why = "a block with rust-hdl's own clock has none: set its reset input";
            return Err(refusal("rst", why));
        }
        self.drive_reset(true)?;
        self.step(1)?;
        self.drive_reset(false)
    }

    /// The first assertion that has failed: the clocks before it did, and its path.
    pub fn broken_assertion(&self) -> Option<(u64, String)> {
        self.engine.broken_assertion()
    }

    /// Writes every port to `file` from now on, as a VCD with a 10 ns clock.
    pub fn record(&mut self, file: impl Write + 'static) -> Result<()> {
        self.finish()?;
        let file: Box<dyn Write> = Box::new(file);
        let mut waveform = Waveform::create_at(file, &self.netlist, HERTZ, self.clocks, None)?;
        for pin in self.netlist.all_pins() {
            waveform.change(self.clocks, pin, self.engine.get(pin))?;
        }
        self.waveform = Some(waveform);
        Ok(())
    }

    /// Ends the waveform. Dropping the simulator does so too, but cannot report an error.
    pub fn finish(&mut self) -> Result<()> {
        let waveform = self.waveform.take();
        Ok(waveform.map_or(Ok(()), |waveform| waveform.finish(self.clocks))?)
    }

    fn drive_reset(&mut self, high: bool) -> Result<()> {
        self.engine.set_reset(high);
        let waveform = self.waveform.as_mut();
        Ok(waveform.map_or(Ok(()), |waveform| waveform.reset(self.clocks, high))?)
    }

    fn pin(&self, name: &str) -> Result<Pin> {
        let flat = name.replace(['.', '['], "_").replace(']', "");
        let netlist = &self.netlist;
        let member = (netlist.all_pins()).find(|&pin| netlist.pin_net(pin).name == flat);
        match (member, netlist.pins(&flat).as_slice()) {
            (Some(pin), _) | (None, &[pin]) => Ok(pin),
            (None, []) if netlist.clock_ports().contains(&name) => {
                Err(refusal(name, "`step` and `reset` drive it"))
            }
            (None, []) => {
                let ports = netlist.ports().into_iter().map(|port| port.name);
                let ports: Vec<_> = ports.skip(netlist.clock_ports().len()).collect();
                let why = format!("there is no such port. There are: {}", ports.join(", "));
                Err(refusal(name, why))
            }
            (None, pins) => {
                let why = format!(
                    "name a member, from `{name}[0]` to `{name}[{}]`",
                    pins.len() - 1
                );
                Err(refusal(name, why))
            }
        }
    }
}

impl Drop for Simulator {
    fn drop(&mut self) {
        let _ = self.finish();
    }
}

fn refusal(port: &str, why: impl Into<String>) -> SimulatorError {
    SimulatorError::Port(port.into(), why.into())
}
