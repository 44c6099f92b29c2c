//! The design file: schema, units, presets, validation and timing solvers.

pub mod board;
pub mod font;
pub mod host;
pub mod memory;
pub mod panel;
pub mod pixels;
pub mod preset;
pub mod reader;
pub mod scan;
pub mod system;
pub mod text;

mod bus;
mod contents;
mod context;
mod economy;
mod erase;
mod escapes;
mod fact;
mod format;
mod identity;
mod listed;
mod orientation;
mod palette;
mod reading;
mod source;
mod traits;
mod version;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use self::context::Context;
pub use self::fact::Fact;
pub use self::host::{hd44780, terminal};
pub use self::reading::Reading;
pub use self::source::Source;

use self::board::Placement;
use self::context::CLOCKS;
use self::host::Host;
use self::memory::Memory;
use self::panel::{Kind, Panel, Pipeline, Traits};
use self::pixels::Bitmap;
use self::preset::Preset;
use self::reader::{Document, Error, Hertz, Result, Table, quoted};
use self::system::System;
use self::text::Text;
use self::version::read_version;
use crate::hdl::identifier_fault;

/// The version of the file format that this release writes and the newest that it reads.
const FORMAT: u32 = 1;
const LONGEST_NAME: usize = 64;
/// How the names of the vendors' commonest primitives begin.
const CELL_PREFIXES: [&str; 8] = [
    "SB_", "TRELLIS_", "EHXPLL", "rPLL", "LUT", "DFF", "DP16K", "CCU2",
];

/// A design file that has been read and checked: a panel, a host and perhaps a board.
///
/// ```
/// let design = rowscan::Design::parse(r#"
///     name = "badge"
///     clock = "12 MHz"
///     panel.model = "LS027B7DH01"
///     host.bus = "wishbone"
/// "#)?;
/// assert_eq!(design.size(), (400, 240));
/// # Ok::<(), rowscan::DesignError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Design {
    #[doc(hidden)]
    pub name: String,
    #[doc(hidden)]
    pub clock: Hertz,
    #[doc(hidden)]
    pub placement: Option<Placement>,
    #[doc(hidden)]
    pub preset: Option<Preset>,
    #[doc(hidden)]
    pub panel: Panel,
    #[doc(hidden)]
    pub traits: Traits,
    #[doc(hidden)]
    pub source: Source,
    #[doc(hidden)]
    pub host: Host,
    #[doc(hidden)]
    pub memory: Memory,
    #[doc(hidden)]
    pub system: Option<System>,
    #[doc(hidden)]
    pub test_pattern: bool,
    #[doc(hidden)]
    pub warnings: Vec<Error>,
    /// The file's text and its folder, for trying out changes.
    origin: Arc<(String, PathBuf)>,
}

impl Design {
    /// Reads and checks a design file. Files that it names are found from its folder.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_any_size(path.as_ref())?.unless_too_large()
    }

    /// The same, though its display memory may be too large for its board.
    #[doc(hidden)]
    pub fn open_any_size(path: &Path) -> Result<Self> {
        let folder = path.parent().unwrap_or(Path::new(""));
        Self::read_layers(&Document::open(path)?, None, folder)
    }

    /// Checks the text of a design file. Files that it names are found from the current folder.
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(&Document::parse("design", text.as_bytes())?, Path::new(""))
    }

    /// The name of the core's top module.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The core's clock, in hertz.
    pub fn clock_hz(&self) -> f64 {
        self.clock.0
    }

    /// The panel's width and height, in pixels.
    pub fn size(&self) -> (u32, u32) {
        let turn = self.panel.spec().turn();
        turn.turn((self.traits.width, self.traits.height))
    }

    #[doc(hidden)]
    pub fn read(document: &Document, folder: &Path) -> Result<Self> {
        Self::read_layers(document, None, folder)?.unless_too_large()
    }

    /// This design, with the keys of the TOML text `changes` in place of its own.
    #[doc(hidden)]
    pub fn with(&self, changes: &str) -> Result<Self> {
        let (text, folder) = &*self.origin;
        let document = Document::parse("design", text.as_bytes())?;
        let changes = Document::parse("changes", changes.as_bytes())?;
        Self::read_layers(&document, Some(&changes), folder)?.unless_too_large()
    }

    fn unless_too_large(self) -> Result<Self> {
        self.memory.refusal.clone().map_or(Ok(self), Err)
    }

    fn read_layers(document: &Document, changes: Option<&Document>, folder: &Path) -> Result<Self> {
        let origin = Arc::new((document.text().to_owned(), folder.to_owned()));
        let (design, warnings) = Reading::run(|reading| {
            let root = match changes {
                Some(changes) => changes.root().over(document.root()),
                None => document.root(),
            };
            Self::read_root(root, &origin, reading)
        })?;
        changes
            .into_iter()
            .chain([document])
            .try_for_each(Document::finish)?;
        Ok(Self { warnings, ..design })
    }

    fn read_root(root: Table, origin: &Arc<(String, PathBuf)>, reading: &Reading) -> Result<Self> {
        let folder = &origin.1;
        read_version(&root, FORMAT)?;
        let name = read_name(&root)?;
        let own = root.table("panel")?;
        let found = Preset::find(&own)?;
        let (preset, defaults) = found.unzip();
        let panel = match &defaults {
            Some(defaults) => own.over(defaults.clone()),
            None => own,
        };
        let kind = Kind::read(&panel)?;

        let wanted: Option<Hertz> = root.get("clock")?;
        let usual = match &defaults {
            Some(defaults) => defaults.get("clock")?,
            None => None,
        };
        let panel_clock = kind.natural_clock(&panel)?;
        let usual = panel_clock.or(usual);
        let source = panel_clock.map(|_| (&panel, "pixel_clock"));
        let forwarding = kind.forwarding(&panel)?;
        let placement = Placement::read(&root, folder, usual, source, forwarding, reading)?;
        let clock = placement.as_ref().map(Placement::clock);
        let clock = clock.or(wanted).or(usual).ok_or_else(|| {
            let help = "give the core's clock, as in clock = \"12 MHz\", or name a `board`";
            root.missing("clock").help(help)
        })?;
        if !(CLOCKS[0]..=CLOCKS[1]).contains(&clock) {
            let (table, key) = source
                .filter(|_| wanted.is_none())
                .unwrap_or((&root, "clock"));
            let error = table.error(key, format!("a clock of {clock} is out of range"));
            return Err(error.help(format!("use {} to {}", CLOCKS[0], CLOCKS[1])));
        }

        let context = Context {
            root,
            panel,
            clock,
            folder,
            board: placement.as_ref().map(Placement::board),
            reading,
            preset: defaults,
            panel_clock,
            forwarding,
        };
        let panel = kind.read_panel(&context)?;
        let (traits, turn) = (panel.spec().traits(), panel.spec().turn());
        let mut source = match Text::is_wanted(&context, &traits)? {
            true => Source::Text(Box::new(Text::read(&context, &traits, turn)?)),
            false => Source::Bitmap(Bitmap::read(&context, &traits, turn)?),
        };
        let of_panel = (
            panel.spec().memory_words(),
            panel.spec().was_in_first_release(),
        );
        let memory = Memory::read(&context, &source, of_panel, placement.as_ref())?;
        let test_pattern = context.table("pixels")?.or("test_pattern", false)?;
        let host = Host::read(&context, &traits, &source, &memory, test_pattern)?;
        let driver = (&traits, panel.spec().patience());
        let system = (memory.in_system)
            .then(|| System::read(&context, driver, &source, &memory, &host))
            .transpose()?;
        if let Source::Text(text) = &mut source {
            text.mapped = host.protocol.maps_rows();
            text.blink = panel.spec().safe_blink(text.blink);
        }
        Ok(Self {
            name,
            clock,
            placement,
            preset,
            panel,
            traits,
            source,
            host,
            memory,
            system,
            test_pattern,
            warnings: Vec::new(),
            origin: Arc::clone(origin),
        })
    }

    /// The text source, if the design has one.
    #[doc(hidden)]
    pub fn text(&self) -> Option<&Text> {
        self.source.text()
    }

    /// The bitmap, if the design has one.
    #[doc(hidden)]
    pub fn bitmap(&self) -> Option<&Bitmap> {
        self.source.bitmap()
    }

    /// Whether the erase is a lap of the refresh counter itself.
    #[doc(hidden)]
    pub fn borrows_counter(&self) -> bool {
        self.erase_obstacle().is_none() && self.system.is_none()
    }

    /// A number that tells it from a design whose display memory means something else.
    #[doc(hidden)]
    pub fn identity(&self) -> u32 {
        let kind = self.panel.kind().name();
        identity::of(&self.name, kind, self.size(), &self.source, &self.memory)
    }

    /// Changes that would save memory: for each setting, lines of TOML from the mildest on.
    #[doc(hidden)]
    pub fn economies(&self) -> Vec<Vec<String>> {
        economy::all(&self.source, &self.panel, &self.host)
    }

    fn erase_obstacle(&self) -> Option<&'static str> {
        erase::obstacle(self.traits.order, &self.source, &self.memory)
    }

    /// What a user should know before building it.
    #[doc(hidden)]
    pub fn facts(&self) -> Vec<Fact> {
        let mut facts = vec![Fact::new("clock", self.clock)];
        facts.extend(
            self.placement
                .iter()
                .map(|p| Fact::new("board", p.board().name())),
        );
        facts.extend(self.preset.iter().flat_map(Preset::facts));
        facts.extend(self.panel.spec().facts(&Pipeline {
            traits: &self.traits,
            source: &self.source,
            has_registers: self.host.has_registers(),
        }));
        facts.extend(match &self.source {
            Source::Bitmap(bitmap) => bitmap.facts(self.traits.layout),
            Source::Text(text) => text.facts(),
        });
        if self.test_pattern {
            let until = "shown from reset until the host writes to display memory";
            facts.push(Fact::new("test pattern", until));
        }
        facts.extend(self.memory.facts());
        match &self.system {
            Some(system) => facts.extend(system.facts(&self.traits)),
            None => facts.push(erase::fact(self.erase_obstacle(), self.text())),
        }
        facts.extend(self.host.facts(self.clock, &self.source, &self.memory));
        facts
    }
}

fn read_name(root: &Table) -> Result<String> {
    let name: String = root.need("name")?;
    let too_long = (name.len() > LONGEST_NAME).then_some("it has more than 64 characters");
    let cell = CELL_PREFIXES
        .iter()
        .find(|prefix| name.starts_with(*prefix));
    let taken = cell.map(|_| "an FPGA's own cells have names like it");
    let help = match cell {
        Some(prefix) => format!("choose a name that does not start with `{prefix}`"),
        None => {
            "start with a letter, then use letters, digits and `_`, as in \"front_panel\"".into()
        }
    };
    match identifier_fault(&name).or(too_long).or(taken) {
        None => Ok(name),
        Some(fault) => Err(root
            .error(
                "name",
                format!("{} cannot name a Verilog module: {fault}", quoted(&name)),
            )
            .help(help)),
    }
}
