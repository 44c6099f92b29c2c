//! Verilator on the emitted text: the witness that shares no code with the other engines.
//!
//! [`Model::prepare`] writes the sources. A build script links what Verilator makes of them, and
//! [`Model::build`] loads it while the program runs.

#[cfg(feature = "simulate")]
mod build;

use std::ffi::c_void;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use super::{Engine, Error, Trace, Watch};
use crate::hdl::prelude::low_bits;
use crate::hdl::{Direction, Netlist, Pin};

/// The functions of `harness.cpp`. Each but `create` takes what `create` returned.
#[repr(C)]
struct Api {
    create: unsafe extern "C" fn(*const u32, u32, u32) -> *mut c_void,
    destroy: unsafe extern "C" fn(*mut c_void),
    set: unsafe extern "C" fn(*mut c_void, u32, u32),
    set_reset: unsafe extern "C" fn(*mut c_void, u32),
    get: unsafe extern "C" fn(*mut c_void, u32) -> u32,
    run: unsafe extern "C" fn(*mut c_void, u32, *mut u32, u32, *mut u32) -> u32,
}

/// A design that Verilator has compiled.
#[derive(Clone, Copy)]
pub struct Model(&'static Api);

/// One running copy of a [`Model`].
pub struct Verilated {
    api: &'static Api,
    harness: *mut c_void,
    traced: usize,
}

/// The C++ that gives the Verilator class `class` the functions of [`Api`].
fn harness(netlist: &Netlist, class: &str) -> String {
    let (mut peek, mut poke) = (String::new(), String::new());
    for port in netlist.ports() {
        // Verilator keeps double underscores for itself.
        let member = format!("h->top.{}", port.name.replace("__", "___05F"));
        let mut lsb = 0;
        for pin in netlist.pins(&port.name) {
            let (case, width) = (pin.index(), netlist.pin_net(pin).width);
            let mask = low_bits(width);
            let _ = writeln!(
                peek,
                "  case {case}: return field({member}, {lsb}) & {mask:#x};"
            );
            if netlist.host_pins.is_some_and(|pins| pins[0] == pin) {
                let edge = format!("h->top.eval(); {member} = value & 1; h->top.eval();");
                let _ = writeln!(poke, "  case {case}: {edge} break;");
            } else if port.direction == Direction::Input {
                let _ = writeln!(
                    poke,
                    "  case {case}: deposit({member}, {lsb}, {width}, value); break;"
                );
            }
            lsb += width;
        }
    }
    include_str!("harness.cpp")
        .replace("@MODEL@", class)
        .replace(
            "@RESET@",
            if netlist.clock_only {
                ""
            } else {
                "h->top.rst = high;"
            },
        )
        .replace("@PEEK@", &peek)
        .replace("@POKE@", &poke)
}

fn failed(action: &str, cause: impl std::fmt::Display) -> Error {
    Error::Verilator(format!("cannot {action}: {cause}"))
}

impl Model {
    /// Writes `CLASS.v` and `CLASS_harness.cpp` into `folder`, and gives `verilator` the
    /// arguments that turn the first into C++ there. The harness exports `CLASS_api`.
    ///
    /// `verilog` is the text to simulate, whose top module has the ports of `netlist`.
    pub fn prepare(
        netlist: &Netlist,
        verilog: &str,
        class: &str,
        folder: &Path,
        verilator: &mut Command,
    ) -> Result<(), Error> {
        let write = |name: &str, text: &str| {
            std::fs::write(folder.join(name), text).map_err(|cause| failed("write a source", cause))
        };
        let source = format!("{class}.v");
        write(&source, verilog)?;
        write(&format!("{class}_harness.cpp"), &harness(netlist, class))?;
        verilator
            .current_dir(folder)
            .args(["--cc", "-O3", "--Mdir", ".", "--prefix", class, &source])
            // What Verilog leaves undefined is zero in every engine.
            .args(["--x-assign", "0", "--x-initial", "0"]);
        Ok(())
    }

    /// A model that is linked into the program.
    ///
    /// # Safety
    /// `api` must be what a harness's `CLASS_api()` returned, and its code must stay loaded.
    pub unsafe fn linked(api: *const c_void) -> Self {
        // SAFETY: the harness returns a static structure of this layout.
        Self(unsafe { &*api.cast() })
    }

    /// Starts a simulation.
    pub fn engine(self, watch: &Watch) -> Verilated {
        let pins = watch.traced.iter().chain(&watch.wake);
        let pins: Vec<_> = pins.map(|pin| pin.index() as u32).collect();
        let traced = watch.traced.len();
        Verilated {
            api: self.0,
            // SAFETY: the harness copies as many pins as it is told there are.
            harness: unsafe { (self.0.create)(pins.as_ptr(), traced as u32, pins.len() as u32) },
            traced,
        }
    }
}

impl Drop for Verilated {
    fn drop(&mut self) {
        // SAFETY: the harness came from `create`, and is not used again.
        unsafe { (self.api.destroy)(self.harness) }
    }
}

impl Engine for Verilated {
    fn set(&mut self, pin: Pin, value: u32) {
        // SAFETY: the harness lives as long as `self`, and ignores a pin that it does not have.
        unsafe { (self.api.set)(self.harness, pin.index() as u32, value) }
    }

    fn set_reset(&mut self, reset: bool) {
        // SAFETY: as in `set`.
        unsafe { (self.api.set_reset)(self.harness, reset.into()) }
    }

    fn get(&mut self, pin: Pin) -> u32 {
        // SAFETY: as in `set`.
        unsafe { (self.api.get)(self.harness, pin.index() as u32) }
    }

    fn run(&mut self, clocks: u64, trace: &mut Trace) -> u64 {
        trace.clear(self.traced);
        let (clocks, room, mut used) = (super::one_run(clocks), trace.room() as u32, 0);
        let words = trace.words.as_mut_ptr();
        // SAFETY: `clear` made room for a whole number of rows, and the harness stops there.
        let ran = unsafe { (self.api.run)(self.harness, clocks, words, room, &mut used) };
        trace.used = used as usize;
        ran.into()
    }
}
