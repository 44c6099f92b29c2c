//! `NAME_litex.py`.

use super::template::{filled, list, optional};
use crate::controller::{Controller, CorePort, Side};
use crate::hdl::Direction;

/// There is one for each bus that LiteX has: those that can also read its memory.
pub fn module(controller: &Controller) -> Option<String> {
    let design = controller.design();
    design.host.bus.reader()?;
    let port = |port: &CorePort| {
        let direction = if port.direction == Direction::Input {
            "i"
        } else {
            "o"
        };
        let pad = match port.role.side {
            Side::Panel
                if port.role.optional || port.role.stays_low || port.role.tied.is_some() =>
            {
                "optional"
            }
            Side::Panel => "needed",
            Side::Circuit if port.name != "irq" => "optional",
            Side::Clock | Side::Reset | Side::Host | Side::Circuit => "",
        };
        format!(
            "(\"{}\", \"{direction}\", {}, \"{pad}\")",
            port.name, port.width
        )
    };
    let memory = &design.memory;
    let picture = u32::from(memory.in_system) * memory.stride() * memory.contents.rows;
    let values = [
        ("NAME", format!("\"{}\"", design.name())),
        ("CLOCK_HZ", design.clock_hz().round().to_string()),
        (
            "HOST_CLOCK_HZ",
            optional(design.host.clock.map(|clock| clock.0.round().to_string())),
        ),
        (
            "ADDRESS_SPACE",
            format!("0x{:X}", 1u32 << memory.address_bits()),
        ),
        ("PICTURE_BYTES", picture.to_string()),
        (
            "USES_SPRAM",
            if memory.huge || memory.panel_huge {
                "True"
            } else {
                "False"
            }
            .into(),
        ),
        ("PORTS", list(controller.core_ports().iter().map(port))),
    ];
    Some(filled(include_str!("litex.py.in"), &values))
}
