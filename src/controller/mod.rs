//! Wires blocks into a top level for a [`Design`], and owns the register map.

mod host;
mod memory;
mod panel;
mod registers;
mod source;
mod text;
mod wiring;

pub use registers::{Access, Field, Register};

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
    registers: Vec<Register>,
}

impl Controller {
    /// Builds the hardware.
    pub fn new(design: &Design) -> Result<Self, Error> {
        let (top, registers) = assemble(design);
        Ok(Self {
            design: design.clone(),
            netlist: Netlist::lower(design.name(), &top)?,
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

fn assemble(design: &Design) -> (Assembly, Vec<Register>) {
    let mut wiring = Wiring::new(design);
    let store = memory::add(&mut wiring);
    host::add(&mut wiring, &store);
    let feed = source::add(&mut wiring, &store);
    panel::add(&mut wiring, feed);
    wiring.finish()
}
