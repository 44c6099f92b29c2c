//! The crate's root: designs, controllers and simulations.

use std::error::Error;
use std::fmt::Debug;

use rowscan::hdl::Port;
use rowscan::{
    Access, Controller, Design, DesignError, Field, Register, Simulation, SimulationError,
    Violation,
};
use serde::Serialize;

use super::{has, listed};

const BADGE: &str = "name = 'badge'\nclock = '2 MHz'\nhost.bus = 'wishbone'
    panel = { model = 'LS013B7DH03', width = 32, height = 8, max_frame_rate = '1 kHz' }";

fn controller(text: &str) -> Controller {
    let built: Result<_, rowscan::hdl::Error> = Controller::new(&Design::parse(text).unwrap());
    built.unwrap()
}

#[test]
fn the_types_keep_their_traits() {
    has!(Design: Clone + Debug + Send + Sync);
    has!(Controller: Clone + Debug + Send + Sync);
    has!(DesignError: Clone + Eq + Error + Send + Sync);
    has!(SimulationError: Clone + Eq + Error + Send + Sync);
    has!(Access: Copy + Debug + Eq + Serialize);
    has!(Field: Clone + Debug + Eq + Serialize);
    has!(Register: Clone + Debug + Eq + Serialize);
    has!(Violation: Clone + Debug + PartialEq + Serialize + std::fmt::Display);
    let _: fn(Violation) -> (u64, f64, &'static str, String) =
        |v| (v.clock, v.seconds, v.rule, v.detail);
    let errors = [
        SimulationError::Unmapped(0x40),
        SimulationError::Timeout("cause".into()),
        SimulationError::Overrun,
        SimulationError::Port("cause".into()),
        SimulationError::Unsupported("cause".into()),
        SimulationError::Engine("cause".into()),
    ];
    let words = ["0x40", "cause", "overran", "cause", "cause", "cause"];
    for (error, word) in errors.iter().zip(words) {
        assert!(error.to_string().contains(word), "{error}");
    }
}

#[test]
fn a_design_is_read_or_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("badge.toml");
    assert!(Design::open(&path).is_err());
    std::fs::write(&path, BADGE).unwrap();
    let design = Design::open(&path).unwrap();
    assert_eq!(
        (design.name(), design.clock_hz(), design.size()),
        ("badge", 2e6, (32, 8))
    );
    let error: DesignError = Design::parse(&BADGE.replace("wishbone", "wishbon")).unwrap_err();
    assert!(error.message().contains("wishbon"), "{error}");
    assert_eq!(error.line(), Some(3));
}

#[test]
fn a_controller_has_its_ports_registers_and_files() {
    let controller = controller(BADGE);
    assert_eq!(controller.design().name(), "badge");
    assert!(controller.verilog().contains("module badge"));
    let ports: Vec<Port> = controller.ports();
    assert_eq!(
        listed(&ports),
        "clk<1 rst<1 wb_cyc<1 wb_stb<1 wb_we<1 wb_adr<9 wb_sel<4 wb_dat_w<32 \
         wb_dat_r>32 wb_ack>1 wb_err>1 lcd_scs>1 lcd_sclk>1 lcd_si>1 lcd_extcomin>1 lcd_disp>1"
    );

    let files: Result<Vec<(String, String)>, DesignError> = controller.files();
    let files = files.unwrap();
    assert!(files.contains(&("badge.v".into(), controller.verilog())));
    assert!(files.iter().any(|file| file.0 == "badge.json"));

    let registers: &[Register] = controller.registers();
    let find = |name: &str| {
        let mut all = (registers.iter()).flat_map(|r| r.fields.iter().map(move |f| (r, f)));
        let (r, f) = all.find(|(_, field)| field.name == name).unwrap();
        assert!(!r.description.is_empty() && !f.description.is_empty());
        (r.name.as_str(), r.offset, f.lsb, f.width, f.access, f.reset)
    };
    assert_eq!(
        find("display_on"),
        ("control", 0, 0, 1, Access::ReadWrite, 1)
    );
    assert_eq!(find("busy"), ("status", 4, 1, 1, Access::ReadOnly, 0));
    assert_ne!(Access::WriteOnly, Access::WriteOneToClear);
}

#[test]
fn a_simulation_shows_what_is_written() -> Result<(), SimulationError> {
    let mut sim = Simulation::new(&controller(BADGE))?;
    sim.reset();
    let before: u64 = sim.clocks();
    sim.run(10);
    sim.run_for(0.001);
    assert_eq!(sim.clocks(), before + 2010);

    sim.write(sim.row_address(5), &[0b1111_1110])?;
    assert_eq!(sim.read(sim.row_address(5), 2)?, [0xfe, 0xff]);
    sim.settle()?;
    let mut picture = sim.picture();
    let dark = picture.enumerate_pixels().filter(|p| p.2.0 == [0; 3]);
    assert_eq!(dark.map(|p| (p.0, p.1)).collect::<Vec<_>>(), [(0, 5)]);

    picture.get_pixel_mut(31, 7).0 = [0; 3];
    sim.show(&picture)?;
    sim.settle()?;
    assert!(sim.picture() == picture);
    assert!(sim.frames() > 0);

    sim.set("refresh_lines", 3)?;
    assert_eq!(sim.get("refresh_lines")?, 3);
    assert!(matches!(sim.get("x"), Err(SimulationError::Unsupported(_))));
    let violations: Vec<Violation> = sim.violations();
    assert_eq!(violations, []);
    Ok(())
}

#[test]
fn a_terminal_prints_what_it_is_sent() -> Result<(), SimulationError> {
    let text = BADGE.replace("'wishbone'", "'stream'\nhost.protocol = 'terminal'");
    let controller = controller(&format!("{text}\ntext.cell = '5x8'"));
    let (mut sent, mut printed) = (Simulation::new(&controller)?, Simulation::new(&controller)?);
    sent.send(b"Hi")?;
    printed.print("Hi")?;
    sent.settle()?;
    printed.settle()?;
    let (sent, printed) = (sent.picture(), printed.picture());
    let letters = || (0..10).flat_map(|x| (0..7).map(move |y| (x, y)));
    assert!(letters().all(|(x, y)| sent.get_pixel(x, y) == printed.get_pixel(x, y)));
    assert!(letters().any(|(x, y)| sent.get_pixel(x, y) != sent.get_pixel(0, 0)));
    Ok(())
}
