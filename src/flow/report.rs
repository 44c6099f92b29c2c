//! Reads what Yosys and nextpnr write.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{DeserializeOwned, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::{Error, Result, Scratch, Size, Tool};
use crate::design::reader::Hertz;

/// How much of one kind of cell the placed design takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub struct Resource {
    /// Cells used.
    pub used: u32,
    /// Cells on the chip.
    pub available: u32,
}

/// A routed clock's speed.
#[derive(Clone, Debug, PartialEq)]
pub struct Timing {
    /// The frequency that it must run at.
    pub wanted: Hertz,
    /// The highest that it could.
    pub achieved: Hertz,
    /// nextpnr's listing of the slowest path.
    pub critical_path: String,
}

#[derive(Deserialize)]
struct Netlist {
    modules: BTreeMap<String, Module>,
}

/// One module of a synthesised netlist.
#[derive(Deserialize)]
pub(super) struct Module {
    #[serde(deserialize_with = "in_order")]
    pub ports: Vec<(String, ModulePort)>,
    cells: BTreeMap<String, Cell>,
}

#[derive(Deserialize)]
pub(super) struct ModulePort {
    pub direction: String,
    pub bits: Vec<IgnoredAny>,
}

#[derive(Deserialize)]
struct Cell {
    #[serde(rename = "type")]
    kind: String,
}

fn in_order<'de, D: Deserializer<'de>>(
    input: D,
) -> std::result::Result<Vec<(String, ModulePort)>, D::Error> {
    struct Entries;
    impl<'de> Visitor<'de> for Entries {
        type Value = Vec<(String, ModulePort)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a map of ports")
        }

        fn visit_map<A: MapAccess<'de>>(
            self,
            mut map: A,
        ) -> std::result::Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }
    input.deserialize_map(Entries)
}

impl Module {
    pub fn size(&self) -> Size {
        let mut size = Size::default();
        for cell in self.cells.values() {
            let is = |prefixes: &[&str]| {
                u32::from(prefixes.iter().any(|prefix| cell.kind.starts_with(prefix)))
            };
            size.luts += is(&["SB_LUT4", "LUT", "ALU"]) + 2 * is(&["CCU2C"]);
            size.flip_flops += is(&["SB_DFF", "TRELLIS_FF", "DFF"]);
            size.block_rams += is(&[
                "SB_RAM40", "DP16KD", "PDPW16KD", "SP", "SDP", "DPB", "DPX9", "pROM",
            ]);
            size.sprams += is(&["SB_SPRAM"]);
        }
        size
    }
}

fn json<T: DeserializeOwned>(scratch: &Scratch, name: &str) -> Result<T> {
    serde_json::from_slice(&scratch.read(name)?).map_err(|error| {
        Error::Invalid(format!(
            "cannot understand the tool's result {name}: {error}"
        ))
    })
}

/// Synthesises the files `sources` into `netlist.json`, and returns the module `top`.
pub(super) fn synthesise(
    scratch: &Scratch,
    yosys: &Tool,
    pass: &str,
    sources: &str,
    top: &str,
) -> Result<Module> {
    if top.is_empty() || !top.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        return Err(Error::Invalid(format!("{top:?} is not a module name")));
    }
    let script = format!("read_verilog -defer {sources}; {pass} -top {top} -json netlist.json");
    scratch.run(yosys, &["-q", "-p", &script])?;
    let mut netlist: Netlist = json(scratch, "netlist.json")?;
    netlist
        .modules
        .remove(top)
        .ok_or_else(|| Error::Invalid(format!("Yosys wrote no module {top}")))
}

#[derive(Deserialize)]
struct Report {
    #[serde(default)]
    fmax: BTreeMap<String, Speed>,
    utilization: BTreeMap<String, Resource>,
}

/// In megahertz.
#[derive(Deserialize)]
struct Speed {
    achieved: f64,
    constraint: f64,
}

/// What nextpnr made of a netlist.
pub(super) struct Routed {
    pub clocks: Vec<Timing>,
    pub resources: BTreeMap<String, Resource>,
    /// The first hold violation, which no slower clock would cure.
    pub hold_violation: Option<String>,
}

/// The cells that `netlist.json` takes once packed. It need not have pins enough for its ports.
pub(super) fn pack(
    scratch: &Scratch,
    nextpnr: &Tool,
    target: &[&str],
) -> Result<BTreeMap<String, Resource>> {
    let files = ["--json", "netlist.json", "--report", "report.json"];
    scratch.run(nextpnr, &[target, &files, &["--pack-only"]].concat())?;
    Ok(json::<Report>(scratch, "report.json")?.utilization)
}

/// Places and routes `netlist.json`. Clocks with no constraint of their own get `clock`.
pub(super) fn route(
    scratch: &Scratch,
    nextpnr: &Tool,
    target: &[&str],
    clock: Hertz,
    seed: u32,
) -> Result<Routed> {
    let (megahertz, seed) = ((clock.0 / 1e6).to_string(), seed.to_string());
    let common = [
        "--json",
        "netlist.json",
        "--report",
        "report.json",
        "--timing-allow-fail",
    ];
    let log = scratch.run(
        nextpnr,
        &[target, &common, &["--freq", &megahertz, "--seed", &seed]].concat(),
    )?;
    let mut report: Report = json(scratch, "report.json")?;
    report.utilization.retain(|_, resource| resource.used > 0);
    let timing = |(name, speed): (&String, &Speed)| Timing {
        wanted: Hertz((speed.constraint * 1e3).round() * 1e3),
        achieved: Hertz((speed.achieved * 1e2).round() * 1e4),
        critical_path: critical_path(&log, name),
    };
    Ok(Routed {
        clocks: report.fmax.iter().map(timing).collect(),
        resources: report.utilization,
        hold_violation: log
            .lines()
            .find(|line| line.contains("Hold/min time violation"))
            .map(str::to_owned),
    })
}

fn critical_path(log: &str, clock: &str) -> String {
    let start = log.rfind(&format!("Critical path report for clock '{clock}'"));
    let lines = log[start.unwrap_or(log.len())..]
        .lines()
        .take_while(|line| !line.trim().is_empty());
    lines
        .map(|line| line.strip_prefix("Info: ").unwrap_or(line))
        .collect::<Vec<_>>()
        .join("\n")
}
