//! Small stand-ins for generated cores.

use std::path::Path;
use std::sync::LazyLock;

use rowscan::controller::{CorePort, Role};
use rowscan::design::Reading;
use rowscan::design::board::{PanelElectrics, Placement};
use rowscan::design::reader::{Document, Result};
use rowscan::export::PinMap;
use rowscan::hdl::Direction;
use rowscan::{Controller, Design};

// Port lists: `<` marks an input, and `:N` gives a width.
pub const SHARP: &str = "lcd_scs lcd_sclk lcd_si lcd_extcomin lcd_disp";
pub const HUB75: &str = "hub_rgb0:3 hub_rgb1:3 hub_addr:5 hub_clk hub_lat hub_oe_n";
pub const VGA: &str = "vga_hs vga_vs vga_de vga_r:4 vga_g:4 vga_b:4";
pub const STN: &str = "lcd_flm lcd_cl1 lcd_m lcd_disp lcd_cl2 lcd_d:4";
pub const UART: &str = "<uart_rx uart_tx";
pub const SPI: &str = "<spi_sck <spi_cs_n <spi_mosi spi_miso";
pub const STREAM: &str = "<in_data:8 <in_valid in_ready";
pub const HD44780: &str = "<bus_e <bus_rs <bus_rw <bus_d_i:8 bus_d_o:8 bus_d_oe";
pub const I8080: &str = "<bus_cs_n <bus_rs <bus_wr_n <bus_rd_n <bus_d_i:8 bus_d_o:8 bus_d_oe";
pub const WISHBONE: &str =
    "<wb_cyc <wb_stb <wb_we <wb_adr:13 <wb_sel:4 <wb_dat_w:32 wb_dat_r:32 wb_ack wb_err";

pub const GENERAL_BOARDS: [&str; 3] = ["icebreaker", "ulx3s-25f", "tang-nano-9k"];

/// Real cores, which between them have a role for each port of the stand-ins.
static CORES: LazyLock<[Controller; 6]> = LazyLock::new(|| {
    [
        "panel.model = 'LS013B7DH03'\npanel.vcom = 'command'\nhost.bus = '6800'\nhost.protocol = 'hd44780'\ntext = { columns = 8, rows = 2, cell = '5x8' }",
        "panel = { kind = 'passive', interface = 'stn-4bit', width = 32, height = 16, supply_ports = true }\nhost.bus = '8080'\nhost.interrupt = true",
        "panel = { kind = 'hub75', width = 32, height = 16, scan = 8 }\nhost.bus = 'uart'",
        "panel.model = 'vga-640x480'\nhost.bus = 'spi'",
        "panel.model = 'FLC-640x400'\nscan.heater_below = 10\nhost.bus = 'wishbone'",
        "panel.model = 'LS013B7DH03'\nhost.bus = 'stream'\nhost.protocol = 'terminal'",
    ]
    .map(core)
});

pub fn core(keys: &str) -> Controller {
    let design = Design::parse(&format!("name = 'unit'\nclock = '25.175 MHz'\n{keys}"));
    Controller::new(&design.unwrap_or_else(|error| panic!("{error}"))).unwrap()
}

/// The role that `name` has in the real core that is most like `group`.
fn role(name: &str, group: &str) -> Role {
    let shared = |ports: &&[CorePort]| {
        ports
            .iter()
            .filter(|port| group.contains(&port.name))
            .count()
    };
    let cores = CORES.iter().map(Controller::core_ports);
    let having = cores.filter(|ports| ports.iter().any(|port| port.name == name));
    let mut ports = having.rev().max_by_key(shared).into_iter().flatten();
    ports
        .find(|port| port.name == name)
        .map_or(Role::CIRCUIT, |port| port.role)
}

pub fn ports(groups: &[&str]) -> Vec<CorePort> {
    let port = |word: &str, group: &str| {
        let (name, width) = word.split_once(':').unwrap_or((word, "1"));
        let (name, direction) = match name.strip_prefix('<') {
            Some(name) => (name, Direction::Input),
            None => (name, Direction::Output),
        };
        CorePort {
            name: name.into(),
            direction,
            width: width.parse().unwrap(),
            role: role(name, group),
        }
    };
    ["<clk <rst"]
        .iter()
        .chain(groups)
        .flat_map(|group| group.split(' ').map(move |word| port(word, group)))
        .collect()
}

pub fn place_in(folder: &Path, design: &str) -> Result<Placement> {
    let document = Document::parse("design.toml", design.as_bytes())?;
    let root = document.root();
    let placement = Placement::read(&root, folder, None, None, None, &Reading::default())?;
    document.finish()?;
    Ok(placement.expect("the design names a board"))
}

/// Places a design that has `board` on its first line and `rest` below.
pub fn place(board: &str, rest: &str) -> Result<Placement> {
    place_in(Path::new("."), &format!("board = \"{board}\"\n{rest}"))
}

pub fn map(board: &str, rest: &str, groups: &[&str]) -> Result<PinMap> {
    let tolerates_5v = groups.iter().any(|group| group.contains("hub_"));
    let panel = PanelElectrics {
        tolerates_5v,
        ..PanelElectrics::default()
    };
    PinMap::new(&place(board, rest)?, &ports(groups), panel)
}

/// The package pins of `port`, in order.
pub fn sites(map: &PinMap, port: &str) -> String {
    let pads = map.pads().into_iter().filter(|pad| pad.port == port);
    pads.map(|pad| pad.pin.site).collect::<Vec<_>>().join(" ")
}

/// The module `unit` with these ports and this body.
pub fn module(ports: &[CorePort], body: &str) -> String {
    let declare = |port: &CorePort| {
        let direction = if port.direction == Direction::Input {
            "input"
        } else {
            "output"
        };
        format!("{direction} wire [{}:0] {}", port.width - 1, port.name)
    };
    let ports: Vec<_> = ports.iter().map(declare).collect();
    format!("module unit ({});\n{body}\nendmodule\n", ports.join(", "))
}

/// A core in which every input reaches every output, through one shift register.
pub fn shifter(ports: &[CorePort]) -> String {
    let of = |direction| {
        ports[2..]
            .iter()
            .filter(move |port| port.direction == direction)
    };
    let names = |direction| {
        of(direction)
            .map(|port| port.name.as_str())
            .collect::<Vec<_>>()
            .join(", ")
    };
    let top = of(Direction::Output).map(|port| port.width).sum::<u32>() - 1;
    let body = format!(
        "reg [{top}:0] state;\nassign {{{}}} = state;\n\
         always @(posedge clk) state <= rst ? 0 : {{state[{}:0], ~state[{top}] ^ (^{{{}}})}};",
        names(Direction::Output),
        top - 1,
        names(Direction::Input),
    );
    module(ports, &body)
}

#[track_caller]
pub fn assert_says(text: impl ToString, parts: &[&str]) {
    let text = text.to_string();
    for part in parts {
        assert!(text.contains(part), "{part:?} is missing from:\n{text}");
    }
}
