//! Every host, source and panel, at a size that is quick to simulate.

use std::collections::BTreeMap;
use std::fmt;

use rowscan::design::host::{Bus, ProtocolKind, refusal};
use rowscan::design::panel::Kind;

use crate::environment::setting;

/// Whether to run every combination, rather than a set that covers every pair.
pub fn all_combinations() -> bool {
    setting("ROWSCAN_ALL_COMBINATIONS").is_some_and(|value| value != 0)
}

/// A design file, as dotted keys and their values.
#[derive(Clone, Default)]
pub struct Draft(BTreeMap<String, String>);

impl Draft {
    /// With more `key = value` pairs, parted by `;`. A key with no value is taken out.
    pub fn with(mut self, pairs: &str) -> Self {
        for pair in pairs.split(';') {
            let (key, value) = pair.split_once('=').unwrap_or((pair, ""));
            match value.trim() {
                "" => self.0.remove(key.trim()),
                value => self.0.insert(key.trim().into(), value.into()),
            };
        }
        self
    }
}

impl fmt::Display for Draft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pairs = self.0.iter();
        pairs.try_for_each(|(key, value)| writeln!(f, "{key} = {value}"))
    }
}

/// A kind of panel, on one of its interfaces.
#[derive(Clone, Copy, Debug)]
pub struct Panel {
    pub kind: Kind,
    pub interface: &'static str,
}

impl Panel {
    pub fn all() -> Vec<Self> {
        let interfaces = |kind| match kind {
            Kind::Character => &["direct", "serial"][..],
            Kind::Passive => &[
                "electrodes",
                "shift-register",
                "stn-4bit",
                "stn-8bit",
                "stn-4bit-dual",
                "stn-8bit-dual",
            ],
            Kind::Ram => &["spi", "3-wire", "8080", "i2c"],
            _ => &[""],
        };
        let each = |&(_, kind): &(&str, Kind)| {
            let interfaces = interfaces(kind).iter();
            interfaces.map(move |interface| Self { kind, interface })
        };
        Kind::ALL.iter().flat_map(each).collect()
    }

    /// Whether it keeps its image, and so has no frames.
    pub fn keeps_image(self) -> bool {
        matches!(
            self.kind,
            Kind::MemoryLcd | Kind::Ferroelectric | Kind::Storage | Kind::Ram | Kind::Paper
        )
    }

    fn keys(self) -> String {
        let Self { kind, interface } = self;
        let own = match kind {
            Kind::MemoryLcd => {
                "panel.max_sclk = '5 MHz'; panel.sclk_width = '80 ns'; panel.si_setup = '80 ns';
                 panel.si_hold = '80 ns'; panel.min_vcom_rate = 500; panel.max_vcom_rate = 1000"
            }
            Kind::Ferroelectric => "panel.line_time = '10 us'",
            Kind::Vga | Kind::Dvi => {
                "panel.h_front_porch = 8; panel.h_sync = 8; panel.h_back_porch = 8;
                 panel.v_front_porch = 1; panel.v_sync = 1; panel.v_back_porch = 1"
            }
            Kind::Character => &format!(
                "panel.width; panel.height; panel.columns = 5; panel.rows = 2;
                 panel.segments = '{interface}'; panel.frame_rate = {}",
                if interface == "serial" { 600 } else { 2000 }
            ),
            Kind::Passive => &format!(
                "panel.interface = '{interface}'; timing.frame_rate = {}",
                if interface.ends_with("dual") {
                    8000
                } else {
                    4000
                }
            ),
            Kind::Hub75 => "panel.frame_rate = '4 kHz'; grey.bits = 2",
            Kind::Ram => &format!(
                "panel.interface = '{interface}'; panel.max_sck = '12 MHz'; panel.write_cycle = '66 ns';
                 panel.reset_wait = '100 us'; {}",
                match interface {
                    "spi" | "8080" => "panel.sleep_wait = '100 us'; panel.command_wait = '10 us'",
                    "i2c" => "panel.chip = 'SSD1306'; panel.init = ['8D 14']; panel.max_scl = '1 MHz'",
                    _ => "panel.chip = 'SH1106'; panel.init = []",
                }
            ),
            Kind::Paper => {
                "panel.max_ckv = '3 MHz'; panel.drive_time = '1 us'; panel.max_frame_rate = '100 kHz';
                 write.cycles = 2"
            }
            Kind::Storage => {
                "panel.shift_clock = '12 MHz'; write.cycles = 4; write.frequency = '400 kHz';
                 write.erase_frequency = '40 kHz'"
            }
        };
        let kind = kind.name();
        format!("panel.kind = '{kind}'; panel.width = 24; panel.height = 16; {own}")
    }
}

/// A host, a source and a panel, which may or may not go together.
#[derive(Clone, Copy, Debug)]
pub struct Combination {
    pub bus: Bus,
    pub protocol: ProtocolKind,
    pub text: bool,
    pub panel: Panel,
}

impl Combination {
    pub fn all() -> Vec<Self> {
        let mut all = Vec::new();
        for panel in Panel::all() {
            for (_, bus) in Bus::ALL {
                for (_, protocol) in ProtocolKind::ALL {
                    all.extend([false, true].map(|text| Self {
                        bus,
                        protocol,
                        text,
                        panel,
                    }));
                }
            }
        }
        all
    }

    pub fn valid() -> Vec<Self> {
        let mut all = Self::all();
        all.retain(|combination| combination.refusal().is_none());
        all
    }

    pub fn refusal(self) -> Option<&'static str> {
        refusal(self.bus, self.protocol, self.text)
    }

    pub fn draft(self) -> Draft {
        let (bus, protocol) = (self.bus.name(), self.protocol.name());
        let host = format!("host.bus = '{bus}'; host.protocol = '{protocol}'");
        let link = match self.bus {
            Bus::Uart => "host.baud = 3000000",
            _ => "",
        };
        let source = match (self.text, self.panel.kind, self.panel.interface) {
            (true, ..) => "text.cell = '5x8'",
            (_, Kind::Vga | Kind::Dvi | Kind::Hub75, _)
            | (.., "stn-8bit" | "stn-8bit-dual" | "spi" | "8080") => "pixels.format = 'rgb332'",
            (.., "electrodes") => "pixels.format = 'grey2'",
            _ => "pixels.format = 'mono'",
        };
        let parts = [&self.panel.keys(), &host, link, source];
        let draft = Draft::default().with("name = 'core'; clock = '24 MHz'");
        parts.into_iter().fold(draft, Draft::with)
    }
}
