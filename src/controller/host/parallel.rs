//! The pins of the 6800 and 8080 buses.

use crate::blocks::host::{CycleSender, ParallelPort};
use crate::controller::wiring::Wiring;
use crate::design::host::Bus;
use crate::end;
use crate::hdl::End;

/// Adds the design's bus, with `width` data pins. Only the `memory` protocol has a chip select.
pub fn add(wiring: &mut Wiring, width: u32) -> End<CycleSender> {
    let (host, top) = (&wiring.design.host, &mut wiring.top);
    let port = top.add("bus", ParallelPort::new(width), |b| &mut b.clock);
    match host.has_registers() {
        true => top.input_to("bus_cs_n", 1, "Low selects the core.", end!(port.cs_n)),
        false => top.tie(end!(port.cs_n), 0),
    }
    let doc = "High for data. Low for an index, an instruction or the status.";
    top.input_to("bus_rs", 1, doc, end!(port.rs));
    if host.bus == Bus::Intel8080 {
        let doc = "Pulses low to write. Data is taken as it rises.";
        top.input_to("bus_wr_n", 1, doc, end!(port.wr_n));
        top.input_to("bus_rd_n", 1, "Pulses low to read.", end!(port.rd_n));
        top.tie(end!(port.e), 0);
        top.tie(end!(port.rw), 0);
    } else {
        top.input_to("bus_rw", 1, "High to read, low to write.", end!(port.rw));
        let doc = "Pulses high. Write data is taken as it falls.";
        top.input_to("bus_e", 1, doc, end!(port.e));
        top.tie(end!(port.wr_n), 1);
        top.tie(end!(port.rd_n), 1);
    }
    top.input_to("bus_d_i", width, "The data pins.", end!(port.d_i));
    let doc = "What to drive them with.";
    top.output_from("bus_d_o", width, doc, end!(port.d_o));
    let doc = "Drive them. It follows the strobe with no clock.";
    top.output_from("bus_d_oe", 1, doc, end!(port.d_oe));
    end!(port.cycles)
}
