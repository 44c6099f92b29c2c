//! The tests' side of `tools/mutate.py`. It does nothing unless `ROWSCAN_FAULT_LOG` names a file.
//!
//! With that alone, it lists there the faults that the test's hardware has room for. It plants the
//! one that `ROWSCAN_FAULT` names. With `ROWSCAN_FAULT_TRAFFIC` too, the first core that has the
//! fault gets random traffic in place of the test.

mod operators;
mod traffic;
mod witness;

use std::collections::BTreeSet;
use std::env::var;
use std::fs::File;
use std::io::Write;

use rowscan::Controller;
use rowscan::engine::{Compiled, Engine, Watch};
use rowscan::hdl::Netlist;

const LOG: &str = "ROWSCAN_FAULT_LOG";

fn log(kind: &str, text: &str) {
    let file = File::options().append(true).open(var(LOG).unwrap());
    let line = format!("{kind}\t{text}\n");
    file.unwrap().write_all(line.as_bytes()).unwrap();
}

/// Does some of the tool's own work, in which a panic must not pass for a test's verdict.
fn guarded<T>(work: impl FnOnce() -> T) -> T {
    log("begin", "");
    let result = work();
    log("end", "");
    result
}

/// `netlist` with the fault in it, if there is a fault and it has room for it.
fn faulty(netlist: &Netlist) -> Option<Netlist> {
    var(LOG).ok()?;
    let mut copy = netlist.clone();
    let Ok(fault) = var("ROWSCAN_FAULT") else {
        let mut sites = BTreeSet::new();
        let list = |site: &str| {
            sites.insert(site.to_string());
            false
        };
        operators::visit(&mut copy, |_| true, list);
        log("site", &Vec::from_iter(sites).join("\nsite\t"));
        return None;
    };
    guarded(|| {
        let planted = operators::visit(&mut copy, |b| fault.starts_with(b), |site| site == fault);
        planted.then(|| {
            copy.settle().unwrap();
            log("planted", "");
            copy
        })
    })
}

/// The native engine for `netlist`, with every assertion checked.
pub fn engine(netlist: &Netlist, watch: &Watch) -> Box<dyn Engine> {
    let compile = |netlist: &Netlist| Compiled::new(netlist, watch, true).unwrap();
    if var(LOG).is_err() {
        return Box::new(compile(netlist));
    }
    let faulty = faulty(netlist);
    let engine = guarded(|| compile(faulty.as_ref().unwrap_or(netlist)));
    Box::new(witness::Witness::new(engine))
}

/// Ends the process with the verdict of random traffic, if that is asked for and this core has the fault.
pub fn divert(controller: &Controller) {
    if var("ROWSCAN_FAULT_TRAFFIC").is_ok()
        && let Some(faulty) = faulty(controller.netlist())
    {
        let difference = guarded(|| traffic::difference(controller, &faulty));
        log("traffic", &difference.unwrap_or_default());
        std::process::exit(0);
    }
}
