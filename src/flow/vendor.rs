//! Runs a vendor's tool on the script that `generate` writes.

use super::{Error, Result, Scratch, Size, Timing, Tool};
use crate::design::reader::Hertz;
use crate::export::{PinMap, board_files};

/// Leaves the bitstream in `scratch`. The clock that is reached follows from the least slack.
pub(super) fn run(
    scratch: &Scratch,
    (tool, arguments): (&Tool, &str),
    name: &str,
    verilog: &str,
    map: &PinMap,
) -> Result<(Size, Timing)> {
    scratch.write(&format!("{name}.v"), verilog)?;
    for (file, content) in board_files(name, map) {
        scratch.write(&file, content)?;
    }
    let arguments = format!("{arguments} {name}.tcl");
    let output = scratch.attempt(tool, &Vec::from_iter(arguments.split(' ')))?;
    let result = scratch
        .read(&format!("{name}_result.txt"))
        .unwrap_or_default();
    let result = String::from_utf8_lossy(&result);
    let numbers = result
        .split_whitespace()
        .map_while(|word| word.parse().ok());
    let [luts, flip_flops, block_rams, setup, hold] = Vec::<f64>::from_iter(numbers)[..] else {
        return Err(output.failure(tool));
    };
    let wanted = map.placement().clock();
    let achieved = Hertz(1.0 / (1.0 / wanted.0 - setup * 1e-9));
    let critical_path = format!("the least slack is {setup} ns. {name}.tcl writes the full report");
    if setup < 0.0 {
        return Err(Error::Timing {
            wanted,
            achieved,
            critical_path,
        });
    }
    if hold < 0.0 {
        return Err(Error::Invalid(format!(
            "timing failed: the hold slack is {hold} ns"
        )));
    }
    if !output.status.success() {
        return Err(output.failure(tool));
    }
    let size = Size {
        luts: luts as u32,
        flip_flops: flip_flops as u32,
        block_rams: block_rams as u32,
        sprams: 0,
    };
    Ok((
        size,
        Timing {
            wanted,
            achieved,
            critical_path,
        },
    ))
}
