//! Panels with a RAM of their own behind a slow link: SPI TFTs, OLEDs and small LCDs.

mod chip;
mod init;
mod link;
mod mount;

pub use self::chip::CommandSet;
pub use self::init::Step;
pub use self::link::{Interface, Link};
pub use self::mount::Mount;

pub(super) use self::link::time;

use self::link::STEP_CLOCKS;
use super::{Order, Pipeline, Spec, Traits};
use crate::design::board::{Board, PanelElectrics};
use crate::design::pixels::{Format, Layout, Orientation};
use crate::design::reader::{Hertz, Result, Seconds, Table};
use crate::design::scan::Scan;
use crate::design::{Context, Fact};
use crate::hdl::prelude::low_bits;

/// The rows of a page.
pub const PAGE: u32 = 8;
/// How long a write waits for a TE that does not come.
pub const TE_PATIENCE: Seconds = Seconds(50e-3);
/// The most clocks from asking for a line until its first pixel.
const LEAD_CLOCKS: u64 = 48;
/// The ticks of the longest wait. Each takes a word of the program.
const MOST_TICKS: u64 = 24;
/// The words that an instruction can name.
const MOST_WORDS: u32 = 1024;
/// The clocks that a page's pixel may take to be fetched.
const FETCH_CLOCKS: u32 = 2;

/// The waits that the datasheet asks for.
#[derive(Clone, Copy, Debug)]
pub struct Waits {
    pub reset_low: Seconds,
    /// From reset until the chip may be woken.
    pub reset: Seconds,
    /// Between sleep in and sleep out, either way.
    pub sleep: Seconds,
    /// From any of those until the next command.
    pub command: Seconds,
}

impl Waits {
    fn read(panel: &Table, paged: bool) -> Result<Self> {
        let of_dcs = |key, usual| {
            if paged {
                Ok(Seconds(0.0))
            } else {
                time(panel, key, usual, 1.0)
            }
        };
        let command = of_dcs("command_wait", 5e-3)?;
        let at_least_that = |wait: Seconds| Seconds(wait.0.max(command.0));
        Ok(Self {
            reset_low: time(panel, "reset_low", 10e-6, 1.0)?,
            reset: at_least_that(time(
                panel,
                "reset_wait",
                if paged { 1e-3 } else { 0.12 },
                1.0,
            )?),
            sleep: at_least_that(of_dcs("sleep_wait", 0.12)?),
            command,
        })
    }
}

#[derive(Clone, Debug)]
pub struct Ram {
    pub chip: CommandSet,
    /// How the glass is wired to the chip.
    pub glass: Mount,
    /// What the chip's own addressing does to the picture, and that addressing.
    pub turn: Orientation,
    pub view: Mount,
    /// Whether the glass has blue where the chip has red.
    pub bgr: bool,
    /// Whether a dot that the chip drives is dark.
    pub inverted: bool,
    pub link: Link,
    pub waits: Waits,
    /// The maker's commands, before sleep out and after it.
    pub init: [Vec<Step>; 2],
    pub te: bool,
    /// The backlight's brightness after reset, if the core drives one.
    pub brightness: Option<u32>,
    pub contrast: u32,
    /// The laps of refresh between repeats of sleep out and `init`, if there are any.
    pub wake_laps: Option<u32>,
    pub scan: Scan,
    clock: Hertz,
    fastest: Hertz,
}

impl Ram {
    pub(super) fn read(context: &Context) -> Result<Self> {
        let panel = &context.panel;
        let chip = panel
            .choice("chip", &CommandSet::ALL)?
            .unwrap_or(CommandSet::Dcs);
        let paged = chip.is_paged();
        let glass = Mount::read(panel, paged)?;
        let turn = Some(Orientation::read(&context.table("pixels")?)?);
        let turn = turn
            .filter(|turn| !(paged && turn.transposes()))
            .unwrap_or_default();
        let view = glass.turned(turn);
        let fastest =
            Hertz(context.clock.0 * (1.0 + context.board.map_or(0.0, Board::clock_spread)));
        let link = Link::read(panel, chip, fastest)?;
        let (bgr, inverted, te, wake_period) = match paged {
            true => {
                let positive = panel.choice("glass", &[("negative", false), ("positive", true)])?;
                (None, positive, false, Seconds(0.0))
            }
            false => (
                panel.choice("colour_order", &[("rgb", false), ("bgr", true)])?,
                panel.get("invert")?,
                panel.or("te", false)?,
                time(panel, "wake_period", 2.0, 60.0)?,
            ),
        };
        let is_bare = !link.has_select && !paged;
        let brightness = match panel.or("backlight", is_bare)? {
            true => Some(panel.int_or("brightness", 0..=255, 255)?),
            false => None,
        };
        let contrast = (chip.contrast_bits())
            .map(|bits| panel.int_or("contrast", 0..=low_bits(bits), 1 << (bits - 1)));
        let slots = view.size.1 / if paged { PAGE } else { 1 };
        let mut scan = Scan::read(context, slots, false, false)?;
        (scan.blanks, scan.refills, scan.preempted_slots) = (true, true, 2);
        scan.preempt.get_or_insert(scan.early_end);
        let mut ram = Self {
            chip,
            glass,
            turn,
            view,
            bgr: bgr.unwrap_or(false),
            inverted: inverted.unwrap_or(false),
            link,
            waits: Waits::read(panel, paged)?,
            init: init::read(panel, chip)?,
            te,
            brightness,
            contrast: contrast.transpose()?.unwrap_or(0),
            wake_laps: None,
            scan,
            clock: context.clock,
            fastest,
        };
        let laps = wake_period
            .clocks(ram.clock)
            .div_ceil(ram.line_clocks() * u64::from(slots));
        ram.wake_laps = (laps > 0).then(|| laps.clamp(2, 1 << 20) as u32);
        let words = ram.most_words();
        if words > MOST_WORDS {
            let message =
                format!("the panel's program needs up to {words} words, and has {MOST_WORDS}");
            let help =
                "give `init` fewer bytes or waits, or use a shorter `cs_time` or a slower clock";
            return Err(panel.error("init", message).help(help));
        }
        Ok(ram)
    }

    /// A bound on the length of the driver's program.
    fn most_words(&self) -> u32 {
        let words = |step: &Step| match step {
            Step::Send(command) => command.len() as u32 * (1 + u32::from(self.chip.is_paged())),
            Step::Wait(time) => self.ticks(*time),
        };
        let transfers = self.init_waits().count() as u32 + 12;
        let own = 6 * (MOST_TICKS as u32 + 1) + 100;
        own + self.init.iter().flatten().map(words).sum::<u32>()
            + transfers * (3 * self.link.select_steps + 4)
    }

    /// The commands that set what noise could change, other than `init`'s and the contrast.
    pub fn settings(&self) -> Vec<Vec<u8>> {
        let Mount {
            size,
            offset,
            mirrors: (x, y),
            swaps,
            ..
        } = self.view;
        let [x, y, swaps, bgr, inverted] = [x, y, swaps, self.bgr, self.inverted].map(u8::from);
        let rows = vec![0xa8, (size.1 - 1) as u8];
        let own = match self.chip {
            CommandSet::Dcs => {
                let ends = [offset.0, offset.0 + size.0 - 1].map(|end| (end as u16).to_be_bytes());
                return vec![
                    vec![0x3a, 0x55],
                    vec![0x36, y << 7 | x << 6 | swaps << 5 | bgr << 3],
                    vec![0x20 | inverted],
                    // Neither partial, scrolled nor idle.
                    vec![0x13],
                    vec![0x38],
                    if self.te { vec![0x35, 0] } else { vec![0x34] },
                    [&[0x2a], ends.as_flattened()].concat(),
                ];
            }
            // No scrolling, and page addressing.
            CommandSet::Ssd1306 => vec![vec![0x2e], vec![0x20, 0x02], rows, vec![0xd3, 0]],
            // Not read-modify-write.
            CommandSet::Sh1106 => vec![vec![0xee], rows, vec![0xd3, 0]],
            CommandSet::St7565 => vec![vec![0xee]],
        };
        let common = [0x40, 0xa0 | x, 0xc0 | y << 3, 0xa4, 0xa6 | inverted];
        own.into_iter()
            .chain(common.map(|command| vec![command]))
            .collect()
    }

    /// The most clocks of a line or a page, with its window.
    pub fn line_clocks(&self) -> u64 {
        let (width, link) = (self.view.size.0, &self.link);
        match self.chip.is_paged() {
            true => {
                let fetch = u64::from(PAGE) * (u64::from(width * FETCH_CLOCKS) + LEAD_CLOCKS);
                fetch.max(link.transfer_clocks(3))
                    + link.transfer_clocks(width as usize)
                    + LEAD_CLOCKS
            }
            false => link.transfer_clocks(6 + 2 * width as usize) + LEAD_CLOCKS,
        }
    }

    fn init_waits(&self) -> impl Iterator<Item = Seconds> {
        self.init.iter().flatten().filter_map(|step| match step {
            Step::Wait(time) => Some(*time),
            Step::Send(_) => None,
        })
    }

    /// The clocks between the ticks that time every wait, and pace refresh on low power.
    pub fn tick(&self) -> u32 {
        let Waits {
            reset_low,
            reset,
            sleep,
            ..
        } = self.waits;
        let waits = self.init_waits().chain([reset_low, reset, sleep]);
        let longest = waits
            .map(|wait| wait.clocks(self.fastest))
            .max()
            .unwrap_or(0);
        longest
            .div_ceil(MOST_TICKS)
            .max(4 * self.line_clocks())
            .min(1 << 31) as u32
    }

    /// The ticks to wait for, so that at least `time` passes. The first may come at once.
    pub fn ticks(&self, time: Seconds) -> u32 {
        time.clocks(self.fastest).div_ceil(self.tick().into()) as u32 + 1
    }

    /// The most clocks that such a wait lasts.
    pub fn wait_clocks(&self, time: Seconds) -> u64 {
        u64::from(self.ticks(time)) * u64::from(self.tick()) + 4 * STEP_CLOCKS
    }

    fn init_clocks(&self, with_waits: bool) -> u64 {
        let clocks = |step: &Step| match step {
            Step::Send(command) => self.link.transfer_clocks(command.len()),
            Step::Wait(time) => u64::from(with_waits) * self.wait_clocks(*time),
        };
        self.init.iter().flatten().map(clocks).sum()
    }

    /// The most clocks of the commands that end each lap of refresh.
    pub fn settings_clocks(&self) -> u64 {
        let own = self
            .link
            .transfer_clocks(self.settings().concat().len() + 2);
        let init = u64::from(self.chip.is_paged()) * self.init_clocks(false);
        own + init + self.link.transfer_clocks(2) + 8 * STEP_CLOCKS
    }

    /// The most clocks of `init` and sleep out, with `wait` after that.
    fn wake_clocks(&self, wait: Seconds) -> u64 {
        self.init_clocks(true) + self.link.transfer_clocks(1) + self.wait_clocks(wait)
    }

    /// The most clocks for which a write waits for TE.
    pub fn te_clocks(&self) -> u64 {
        u64::from(self.te) * self.wait_clocks(TE_PATIENCE)
    }

    /// The most clocks from reset until the first line.
    pub fn boot_clocks(&self) -> u64 {
        let resets = self.wait_clocks(self.waits.reset_low) + self.wait_clocks(self.waits.reset);
        resets + self.wake_clocks(self.waits.sleep) + self.settings_clocks() + self.te_clocks()
    }

    /// The most clocks of `slots` lines, with the settings and any wait for TE among them.
    fn slot_clocks(&self, slots: u32) -> u64 {
        let laps = slots.div_ceil(self.scan.lines);
        u64::from(slots) * self.line_clocks()
            + u64::from(laps) * self.settings_clocks()
            + self.te_clocks()
    }

    /// The longest that noise can leave a trace: in the RAM or the settings, and in the power state.
    pub fn healing_clocks(&self) -> Option<[u64; 2]> {
        let lap = self.slot_clocks(self.scan.refresh_bound(self.scan.slowest_refresh()?)?);
        let wake = self
            .wake_laps
            .map_or(0, |_| self.wake_clocks(self.waits.sleep));
        // A sleep out that comes too soon after a stray reset may be lost.
        let laps = 2 * u64::from(self.wake_laps.unwrap_or(0)) + 2;
        let repeat = self
            .wake_laps
            .map_or(0, |_| self.wake_clocks(self.waits.command));
        Some([2 * lap + repeat, laps * lap + 2 * wake])
    }

    fn healing(&self) -> String {
        let Some([settings, power]) = self
            .healing_clocks()
            .map(|both| both.map(|it| self.clock.time_of(it)))
        else {
            return "none at 0 refresh lines: only a restart mends what noise has changed".into();
        };
        let [settings, power] = [settings, power].map(Seconds::rounded_up);
        let mut lines =
            format!("{settings:.1} at most after noise on the link, without `low_power`");
        if self.wake_laps.is_some() {
            lines +=
                &format!("\n{power:.1} at most if the noise has reset the chip or put it to sleep");
        }
        if !self.link.has_select && !matches!(self.link.interface, Interface::I2c(_)) {
            lines += "\nwithout CS, only a restart mends a lost or added clock";
        }
        lines
    }
}

impl Spec for Ram {
    fn traits(&self) -> Traits {
        let (paged, lines) = (self.chip.is_paged(), self.scan.lines);
        let filling = self.slot_clocks(self.scan.filling_slots()) + self.settings_clocks();
        Traits {
            width: self.view.size.0,
            height: self.view.size.1,
            layout: if paged {
                Layout::Grey(1)
            } else {
                Format::Rgb565.layout()
            },
            format: if paged { Format::Mono } else { Format::Rgb565 },
            order: Order::Addressed,
            pixel_clocks: if paged {
                FETCH_CLOCKS
            } else {
                2 * self.link.byte_clocks() as u32
            },
            paper: paged && self.inverted,
            frame: self.clock.time_of(self.line_clocks() * u64::from(lines)),
            start_up: self.clock.time_of(self.boot_clocks() + filling),
            electrics: PanelElectrics::default(),
            glass_cell: None,
            raster_pixels: None,
            stores: false,
        }
    }

    fn turn(&self) -> Orientation {
        self.turn
    }

    fn slot_lines(&self) -> u32 {
        self.view.size.1 / self.scan.lines
    }

    fn was_in_first_release(&self) -> bool {
        false
    }

    fn facts(&self, pipeline: &Pipeline) -> Vec<Fact> {
        let (clock, traits) = (self.clock, pipeline.traits);
        let unit = if self.chip.is_paged() {
            "page, which counts as one line below"
        } else {
            "line"
        };
        let line = clock.time_of(self.line_clocks());
        let mut link = format!("{}, {line:.1} a {unit}", self.link.describe(clock));
        if let Some(how) = self.turn.describe().strip_prefix(", ") {
            link += &format!("\nby the chip's own addressing, the picture is {how}");
        }
        let frame = traits.frame;
        let mut facts = vec![
            Fact::new("link", link),
            Fact::new(
                "start-up",
                format!("at most {:.1}", traits.start_up.rounded_up()),
            ),
            Fact::new(
                "frame rate",
                format!("{:.1} Hz, {frame:.1} a frame", 1.0 / frame.0),
            ),
        ];
        let wake = self
            .wake_laps
            .map_or(0, |_| self.wake_clocks(self.waits.command));
        let time = |slots| {
            let is_lone = slots <= self.scan.preempted_slots;
            clock.time_of(self.slot_clocks(slots) + if is_lone { 0 } else { wake })
        };
        facts.extend(self.scan.facts(
            time,
            clock.time_of(self.tick().into()),
            pipeline.has_registers,
        ));
        facts.push(Fact::new("healing", self.healing()));
        let wakes = self.wake_laps.map(|laps| {
            let wake = clock.time_of(wake).rounded_up();
            format!(
                "{wake:.1} once in {laps} frames, to repeat sleep out: a lone write then waits too"
            )
        });
        let tears = self
            .te
            .then(|| "refresh waits with each burst of writes for TE".to_owned());
        let pauses = Vec::from_iter(wakes.into_iter().chain(tears)).join("\n");
        facts.extend((!pauses.is_empty()).then(|| Fact::new("pauses", pauses)));
        facts
    }
}
