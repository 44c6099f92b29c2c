//! The codes for the panel's supply, and how they follow the number of lines.

use super::Glass;
use crate::design::reader::{Result, Table};

const TABLE: &str = "supply_by_lines";
const MOST_ENTRIES: usize = 16;
const MOST_VOLTAGE: u32 = 255;
const MOST_BIAS: u32 = 15;

/// A drive voltage and a bias ratio, as the supply takes them.
#[derive(Clone, Copy, Debug)]
pub struct Codes {
    pub voltage: u32,
    pub bias: u32,
}

/// The ports that control the panel's supply.
#[derive(Clone, Debug)]
pub struct SupplyPorts {
    /// The registers after reset.
    pub codes: Codes,
    pub contrast: u32,
    /// The codes for frames of up to so many lines, with the most lines first.
    pub table: Vec<(u32, Codes)>,
}

impl SupplyPorts {
    pub(super) fn read(panel: &Table, glass: &Glass) -> Result<Option<Self>> {
        let is_given = ["voltage", "bias", "contrast"].map(|key| panel.has(key));
        let ports = Self {
            codes: Codes {
                voltage: panel.int_or("voltage", 0..=MOST_VOLTAGE, 0)?,
                bias: panel.int_or("bias", 0..=MOST_BIAS, 0)?,
            },
            contrast: panel.int_or("contrast", 0..=255, 128)?,
            table: read_table(panel, glass)?,
        };
        let usual = !glass.is_module() || is_given.contains(&true);
        let exist = panel.or("supply_ports", usual)?;
        if !exist && !ports.table.is_empty() {
            let error = panel.error(TABLE, "this design has no ports for the supply");
            return Err(error.help("remove supply_ports = false"));
        }
        Ok(exist.then_some(ports))
    }

    /// The table's codes for a frame of `lines`, if it has any.
    pub fn tabled(&self, lines: u32) -> Option<Codes> {
        let entry = self.table.iter().rfind(|entry| lines <= entry.0);
        entry.map(|entry| entry.1)
    }

    /// The codes for a frame of `lines`, until the host changes the registers.
    pub fn codes_for(&self, lines: u32) -> Codes {
        self.tabled(lines).unwrap_or(self.codes)
    }
}

fn read_table(panel: &Table, glass: &Glass) -> Result<Vec<(u32, Codes)>> {
    let Some(entries) = panel.get::<Vec<Vec<u32>>>(TABLE)? else {
        return Ok(Vec::new());
    };
    if !glass.partial {
        return Err(glass.not_partial(panel, TABLE));
    }
    let rows = glass.rows();
    let refuse = |message: String| {
        panel.error(TABLE, message).help(format!(
            "give 1 to {MOST_ENTRIES} entries of [lines, voltage, bias], with lines from 1 to \
             {rows}, voltage up to {MOST_VOLTAGE} and bias up to {MOST_BIAS}"
        ))
    };
    if !(1..=MOST_ENTRIES).contains(&entries.len()) {
        return Err(refuse(format!("the table has {} entries", entries.len())));
    }
    let mut table = Vec::<(u32, Codes)>::new();
    for entry in entries {
        let [lines, voltage, bias] = entry[..] else {
            return Err(refuse(format!("{entry:?} is not three numbers")));
        };
        if !(1..=rows).contains(&lines) || voltage > MOST_VOLTAGE || bias > MOST_BIAS {
            return Err(refuse(format!("{entry:?} is out of range")));
        }
        if table.iter().any(|known| known.0 == lines) {
            return Err(refuse(format!("two entries are for {lines} lines")));
        }
        table.push((lines, Codes { voltage, bias }));
    }
    table.sort_by_key(|entry| rows - entry.0);
    Ok(table)
}
