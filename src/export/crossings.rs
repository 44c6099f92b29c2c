//! Timing constraints for the paths between the two clocks.

use super::text;
use crate::controller::Controller;

/// How a tool is told of such paths.
#[derive(Clone, Copy)]
pub enum Dialect {
    Sdc,
    Vivado,
}

/// The lines to add to the core's constraints. There are none with one clock.
///
/// A path may take one period of the faster clock. Then a Gray code's bits arrive in order, and a
/// request or an answer arrives before its handshake has passed two flip-flops.
pub fn constraints(controller: &Controller, dialect: Dialect) -> String {
    let design = controller.design();
    let Some(host) = design.host.clock else {
        return String::new();
    };
    let mut lines = vec![
        format!("\n# The bus runs at about {host}, in any phase."),
        format!(
            "create_clock -name host_clk -period {:.3} [get_ports {{host_clk}}]",
            1e9 / host.0
        ),
        "\n# Only these cross between the clocks:".into(),
    ];
    for crossing in controller.netlist().crossings() {
        let from = if crossing.from_host {
            "host_clk"
        } else {
            "clk"
        };
        let how = match crossing.is_synchronised {
            true => "through a synchroniser",
            false => "held steady by a handshake",
        };
        lines.push(format!("#   {}, from {from}, {how}", crossing.from));
    }
    lines.push(
        "# Each may take a period of the faster clock. Do not cut them with set_clock_groups."
            .into(),
    );
    let period = 1e9 / host.0.max(design.clock.0);
    for (from, to) in [("clk", "host_clk"), ("host_clk", "clk")] {
        let paths = format!("-from [get_clocks {from}] -to [get_clocks {to}]");
        lines.push(match dialect {
            Dialect::Vivado => format!("set_max_delay -datapath_only {period:.3} {paths}"),
            Dialect::Sdc => {
                format!("set_max_delay {period:.3} {paths}\nset_false_path -hold {paths}")
            }
        });
    }
    text(lines)
}
