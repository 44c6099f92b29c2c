//! Wires blocks into a top level for a [`Design`], and owns the register map.

mod controls;
mod feed;
mod host;
mod memory;
mod orientation;
mod palette;
mod panel;
mod registers;
mod repaint;
mod role;
mod scale;
mod source;
mod system;
mod text;
mod top;
mod wiring;

pub use registers::{Access, Field, Register};
pub use role::{Answer, CorePort, Fit, Role, Side, Tristate};

use self::wiring::Wiring;
use crate::design::Design;
use crate::hdl::{Assembly, Error, Netlist, Port};

/// The display controller for one design.
///
/// ```
/// # let design = rowscan::Design::parse(r#"
/// #     name = "badge"
/// #     clock = "12 MHz"
/// #     panel.model = "LS027B7DH01"
/// #     host.bus = "wishbone"
/// # "#)?;
/// let controller = rowscan::Controller::new(&design)?;
/// assert!(controller.verilog().contains("module badge ("));
/// assert!(controller.ports().iter().any(|port| port.name == "lcd_scs"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Controller {
    design: Design,
    netlist: Netlist,
    ports: Vec<CorePort>,
    registers: Vec<Register>,
}

impl Controller {
    /// Builds the hardware.
    pub fn new(design: &Design) -> Result<Self, Error> {
        let (top, ports, registers) = assemble(design);
        let netlist = Netlist::lower(design.name(), &top)?;
        let shape = |port: &CorePort| Port::new(&port.name, port.direction, port.width);
        let with_roles: Vec<_> = ports.iter().map(shape).collect();
        debug_assert_eq!(netlist.ports(), with_roles, "a port was added with no role");
        Ok(Self {
            design: design.clone(),
            netlist,
            ports,
            registers,
        })
    }

    /// The design that it was built for.
    pub fn design(&self) -> &Design {
        &self.design
    }

    /// The whole core, as one Verilog-2005 file.
    pub fn verilog(&self) -> String {
        self.netlist.verilog()
    }

    /// The top module's ports.
    pub fn ports(&self) -> Vec<Port> {
        self.netlist.ports()
    }

    /// The same ports, each with its role.
    #[doc(hidden)]
    pub fn core_ports(&self) -> &[CorePort] {
        &self.ports
    }

    /// The registers, by address. There are none unless the host's protocol is `memory`.
    pub fn registers(&self) -> &[Register] {
        &self.registers
    }

    #[doc(hidden)]
    pub fn netlist(&self) -> &Netlist {
        &self.netlist
    }

    /// For planting faults.
    #[doc(hidden)]
    pub fn netlist_mut(&mut self) -> &mut Netlist {
        &mut self.netlist
    }

    /// The rust-hdl structs themselves, fresh for the reference engine.
    #[doc(hidden)]
    pub fn assembly(design: &Design) -> Assembly {
        assemble(design).0
    }
}

fn assemble(design: &Design) -> (Assembly, Vec<CorePort>, Vec<Register>) {
    let mut wiring = Wiring::new(design);
    let (memory, store) = match &design.system {
        Some(settings) => system::add(&mut wiring, settings),
        None => memory::add(&mut wiring),
    };
    host::add(&mut wiring, memory);
    let feed = source::add(&mut wiring, &store);
    panel::add(&mut wiring, feed);
    wiring.finish()
}
