//! Runs emitted Verilog in Icarus.

use std::fmt::Write;

use rowscan::hdl::{Direction, Netlist, Pin, Port};

use crate::tools::{run, tool};
use crate::verilog::written;

/// Each step sets `rst` and every input, in port order, and ends with a clock. Gives every output
/// as it is just before each clock, after the first `skipped`. Ports have at most 32 bits, and must
/// not be undefined.
pub fn simulate(netlist: &Netlist, steps: &[Vec<u32>], skipped: usize) -> Vec<Vec<u32>> {
    let ports = netlist.ports();
    let names = |direction| {
        let chosen = ports[1..]
            .iter()
            .filter(move |port| port.direction == direction);
        chosen.map(|port| port.name.as_str())
    };
    let mut bench = String::from("module bench;\n");
    for port in &ports {
        let kind = match port.direction {
            Direction::Input => "reg",
            Direction::Output => "wire",
        };
        writeln!(bench, "{kind} [{}:0] {};", port.width - 1, port.name).unwrap();
    }
    let all: Vec<_> = ports.iter().map(|port| port.name.as_str()).collect();
    let outputs: Vec<_> = names(Direction::Output).collect();
    writeln!(
        bench,
        "{} core({});\ntask step; begin clk = 0; #1 $display(\"{}\", {}); clk = 1; #1; end endtask",
        netlist.name(),
        all.join(", "),
        "%0d ".repeat(outputs.len()),
        outputs.join(", ")
    )
    .unwrap();
    bench += "initial begin\n";
    for step in steps {
        for (name, value) in names(Direction::Input).zip(step) {
            write!(bench, "{name} = 32'd{value}; ").unwrap();
        }
        bench += "step;\n";
    }
    let folder = written(netlist);
    std::fs::write(folder.path().join("bench.v"), bench + "end\nendmodule\n").unwrap();
    run(tool("iverilog")
        .args(["-g2005", "core.v", "bench.v"])
        .current_dir(&folder));
    let log = run(tool("vvp").arg("a.out").current_dir(&folder));
    let numbers = |line: &str| {
        line.split_whitespace()
            .map(|n| n.parse().unwrap())
            .collect()
    };
    log.lines().skip(skipped).map(numbers).collect()
}

/// The same steps on an engine.
pub fn replay(
    engine: &mut dyn rowscan::engine::Engine,
    netlist: &Netlist,
    steps: &[Vec<u32>],
) -> Vec<Vec<u32>> {
    let is_input = |pin: &Pin| netlist.pin_net(*pin).port == Some(Direction::Input);
    let inputs: Vec<_> = netlist.all_pins().filter(is_input).collect();
    let mut outputs = netlist.ports();
    outputs.retain(|port| port.direction == Direction::Output);
    let step = |step: &Vec<u32>| {
        engine.set_reset(step[0] == 1);
        for (&pin, &value) in inputs.iter().zip(&step[1..]) {
            engine.set(pin, value);
        }
        let value = |port: &Port| {
            let pins = netlist.pins(&port.name).into_iter().rev();
            pins.fold(0, |high: u32, pin| {
                high.unbounded_shl(netlist.pin_net(pin).width) | engine.get(pin)
            })
        };
        let values = outputs.iter().map(value).collect();
        engine.advance(1);
        values
    };
    steps.iter().map(step).collect()
}
