//! A design running with its host and its panel.

use image::RgbImage;

use super::cells::pack_text;
use super::error::{Error, Result};
use super::fields::{Addressed, Located};
use super::frame::pack_picture;
use super::host::{self, HostDriver};
use super::panel::{self, PanelModel, Violation};
use super::recorder::Recorder;
use super::rig::{Bench, HostSide};
use super::system_memory::{CAPACITY, SystemMemory};
use crate::controller::Controller;
use crate::design::Design;
use crate::design::panel::{Order, Panel};
use crate::design::reader::Seconds;
use crate::engine::{Compiled, Engine, Watch};

/// The most frames that an exposure may take.
const LONGEST_EXPOSURE: u64 = 4096;

/// A controller, simulated clock by clock, with a host on its bus and a model of its panel.
///
/// ```
/// # let design = rowscan::Design::parse(r#"
/// #     name = "badge"
/// #     clock = "12 MHz"
/// #     panel.model = "LS013B7DH03"
/// #     host.bus = "wishbone"
/// # "#)?;
/// let mut sim = rowscan::Simulation::new(&rowscan::Controller::new(&design)?)?;
/// sim.write(sim.row_address(5), &[0b1111_1110])?;
/// sim.settle()?;
/// assert_eq!(sim.picture().get_pixel(0, 5).0, [0, 0, 0]);
/// assert!(sim.violations().is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[non_exhaustive]
pub struct Simulation {
    #[doc(hidden)]
    pub controller: Controller,
    #[doc(hidden)]
    pub bench: Bench,
    #[doc(hidden)]
    pub host: Box<dyn HostDriver>,
    /// The clock by which the panel has started.
    up_at: u64,
}

impl Simulation {
    /// Compiles the controller to native code, and resets it.
    pub fn new(controller: &Controller) -> Result<Self> {
        Self::compiled(controller, false, None)
    }

    #[doc(hidden)]
    pub fn compiled(
        controller: &Controller,
        check_assertions: bool,
        recorder: Option<Box<dyn Recorder>>,
    ) -> Result<Self> {
        Self::on(controller, recorder, |watch| {
            compile(controller, watch, check_assertions)
        })
    }

    /// As [`Simulation::new`], on any engine.
    #[doc(hidden)]
    pub fn on(
        controller: &Controller,
        recorder: Option<Box<dyn Recorder>>,
        engine: impl FnOnce(&Watch) -> Result<Box<dyn Engine>>,
    ) -> Result<Self> {
        Self::assemble(
            controller,
            panel::model(controller.design()),
            recorder,
            engine,
        )
    }

    /// As [`Simulation::new`], with another panel on its pins.
    #[doc(hidden)]
    pub fn against(
        controller: &Controller,
        panel: Box<dyn PanelModel>,
        recorder: Option<Box<dyn Recorder>>,
    ) -> Result<Self> {
        Self::assemble(controller, panel, recorder, |watch| {
            compile(controller, watch, false)
        })
    }

    fn assemble(
        controller: &Controller,
        panel: Box<dyn PanelModel>,
        recorder: Option<Box<dyn Recorder>>,
        engine: impl FnOnce(&Watch) -> Result<Box<dyn Engine>>,
    ) -> Result<Self> {
        let design = controller.design();
        let host = host::driver(design);
        let bench = Bench::new(
            controller.netlist(),
            design.clock,
            panel,
            HostSide {
                listen: &host.listens(),
                clock: design.host.clock,
                memory: SystemMemory::new(controller.netlist(), design.memory.contents.blank),
            },
            recorder,
            engine,
        )?;
        let mut simulation = Self {
            controller: controller.clone(),
            bench,
            host,
            up_at: 0,
        };
        simulation.reset();
        Ok(simulation)
    }

    #[doc(hidden)]
    pub fn design(&self) -> &Design {
        self.controller.design()
    }

    /// Resets the core for four clocks.
    pub fn reset(&mut self) {
        self.host.rest(&mut self.bench);
        self.bench.reset(4);
        let design = self.design();
        let erase = 2 * design.memory.erase_clocks() * u64::from(design.memory.contents.pages);
        self.up_at = self.bench.now() + erase + design.traits.start_up.clocks(design.clock);
    }

    /// The clocks simulated so far.
    pub fn clocks(&self) -> u64 {
        self.bench.now()
    }

    /// Lets `clocks` pass.
    pub fn run(&mut self, clocks: u64) {
        self.bench.run(clocks);
    }

    /// Lets `seconds` pass.
    pub fn run_for(&mut self, seconds: f64) {
        self.run(Seconds(seconds).clocks(self.design().clock));
    }

    /// The byte address of a pixel line, or of a row of text.
    ///
    /// If the picture is in the host's own memory, the simulation holds that too, and its address 0
    /// is `row_address(0)`.
    pub fn row_address(&self, row: u32) -> u32 {
        let memory = &self.design().memory;
        memory
            .base()
            .saturating_add(row.saturating_mul(memory.stride()))
    }

    fn within(&self, address: u32, count: usize) -> Result<()> {
        let end = 1 << self.design().memory.address_bits();
        match u64::from(address) + count as u64 <= u64::from(end) {
            true => Ok(()),
            false => Err(Error::Unmapped(address.max(end))),
        }
    }

    /// Where some bytes are in the host's own memory, if they are there.
    fn in_system(&self, address: u32, count: usize) -> Option<u32> {
        let memory = &self.design().memory;
        let offset = address
            .checked_sub(memory.base())
            .filter(|_| memory.in_system)?;
        (u64::from(offset) + count as u64 <= u64::from(CAPACITY)).then_some(offset)
    }

    /// On a panel that keeps its image, this also names the rows to the core, as a program must.
    fn write_system(&mut self, offset: u32, bytes: &[u8]) -> Result<()> {
        if let Some(memory) = self.bench.memory() {
            memory.write(offset, bytes);
        }
        if self.design().traits.order != Order::Addressed || bytes.is_empty() {
            return Ok(());
        }
        let (top, stride) = (self.get("framebuffer")?, self.design().memory.stride());
        let row = |at: u32| (at.saturating_sub(top) / stride).min(0xffff);
        let (first, last) = (row(offset), row(offset + bytes.len() as u32 - 1));
        let changed = Located::find(self.controller.registers(), "changed_row")?.address();
        self.write(changed, &(first | (last - first) << 16).to_le_bytes())
    }

    /// Writes bytes over the design's bus, from a byte address.
    pub fn write(&mut self, address: u32, bytes: &[u8]) -> Result<()> {
        if let Some(offset) = self.in_system(address, bytes.len()) {
            return self.write_system(offset, bytes);
        }
        self.within(address, bytes.len())?;
        self.host.write(&mut self.bench, address, bytes)
    }

    /// Reads bytes over the design's bus, from a byte address.
    pub fn read(&mut self, address: u32, count: usize) -> Result<Vec<u8>> {
        if let Some((offset, memory)) = self.in_system(address, count).zip(self.bench.memory()) {
            return host::read_words(offset, count, |at| Ok(memory.word(at / 4)));
        }
        self.within(address, count)?;
        self.host.read(&mut self.bench, address, count)
    }

    /// Sends bytes as they are to a design whose protocol is `terminal` or `hd44780`.
    pub fn send(&mut self, bytes: &[u8]) -> Result<()> {
        self.host.send(&mut self.bench, bytes)
    }

    /// Shows lines of text from the top left, in the way of the design's protocol.
    pub fn print(&mut self, content: &str) -> Result<()> {
        let design = self.design();
        let Some(text) = design.text().filter(|_| design.host.has_registers()) else {
            return self.host.print(&mut self.bench, content);
        };
        for (row, cells) in (0..).zip(pack_text(text, content)) {
            self.write(self.row_address(row), &cells)?;
        }
        Ok(())
    }

    /// Reads a register field over the design's bus.
    pub fn get(&mut self, field: &str) -> Result<u32> {
        Located::find(self.controller.registers(), field)?.get(self)
    }

    /// Writes a register field over the design's bus, and leaves the register's others as they are.
    pub fn set(&mut self, field: &str, value: u32) -> Result<()> {
        Located::find(self.controller.registers(), field)?.set(self, value)
    }

    /// Fits and dithers a picture, and writes it over the design's bus.
    pub fn show(&mut self, picture: &RgbImage) -> Result<()> {
        let design = self.design();
        let bitmap = design
            .bitmap()
            .ok_or_else(|| Error::Unsupported("this design shows text, not pictures".into()))?;
        self.show_rows(&[], &pack_picture(bitmap, design.traits.layout, picture))
    }

    /// Sends what turns the bytes of the `old` rows into those of the `new`.
    #[doc(hidden)]
    pub fn show_rows(&mut self, old: &[Vec<u8>], new: &[Vec<u8>]) -> Result<()> {
        if let Some(sent) = self.host.frame(&mut self.bench, new) {
            return sent;
        }
        for (row, bytes) in (0..).zip(new) {
            if old.get(row as usize) != Some(bytes) {
                self.write(self.row_address(row), bytes)?;
            }
        }
        Ok(())
    }

    /// Runs until all that the host has sent is on the glass.
    pub fn settle(&mut self) -> Result<()> {
        self.host.flush(&mut self.bench)?;
        self.run(self.up_at.saturating_sub(self.clocks()));
        let design = self.design();
        let frame = design.traits.frame.clocks(design.clock).max(1);
        // The host's last act may have been to start an erase, which scan-out can slow to half speed.
        let erase = 2 * design.memory.erase_clocks() + 16;
        // Rows from the host's memory are read from the end of the frame before their own.
        let ahead = design.system.is_some() && design.traits.order != Order::Addressed;
        let delay = design.source.delay(&design.traits, frame) + u64::from(ahead) * frame;
        // Storage glass is not finished until it has been still for longer than its idle delay.
        let pause = match &design.panel {
            Panel::Storage(panel) => 2 * u64::from(panel.idle_clocks(design.text())),
            Panel::MemoryLcd(_)
            | Panel::Ferroelectric(_)
            | Panel::Vga(_)
            | Panel::Dvi(_)
            | Panel::Character(_)
            | Panel::Passive(_)
            | Panel::Hub75(_) => 0,
            Panel::Ram(panel) => 2 * panel.boot_clocks(),
            Panel::Paper(panel) => {
                Seconds(2.0 * (panel.power.discharge.0 + panel.power.good_wait.0) + 0.1)
                    .clocks(design.clock)
            }
        };
        let patience = frame.saturating_mul(LONGEST_EXPOSURE).saturating_add(pause);
        self.run(erase + delay);
        let start = self.clocks();
        self.bench.panel().expose(start);
        while !self.bench.panel().exposed() {
            if self.clocks() - start > patience {
                return Err(Error::Timeout("the panel to be scanned".into()));
            }
            self.run(frame.div_ceil(16));
        }
        Ok(())
    }

    /// The frames that the panel has been sent so far.
    pub fn frames(&mut self) -> u64 {
        self.bench.panel().frames()
    }

    /// What the glass shows, as decoded from the pins.
    pub fn picture(&mut self) -> RgbImage {
        self.bench.panel().picture()
    }

    /// The first hundred things at the pins that the panel's datasheet forbids.
    pub fn violations(&mut self) -> Vec<Violation> {
        self.bench.panel().log().violations().to_vec()
    }
}

fn compile(
    controller: &Controller,
    watch: &Watch,
    check_assertions: bool,
) -> Result<Box<dyn Engine>> {
    let engine = Compiled::new(controller.netlist(), watch, check_assertions);
    Ok(Box::new(
        engine.map_err(|error| Error::Engine(error.to_string()))?,
    ))
}

impl Addressed for Simulation {
    fn read_bytes(&mut self, address: u32, count: usize) -> Result<Vec<u8>> {
        self.read(address, count)
    }

    fn write_bytes(&mut self, address: u32, bytes: &[u8]) -> Result<()> {
        self.write(address, bytes)
    }
}
