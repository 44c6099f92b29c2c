//! The format version of a design or board file.

use super::reader::{Result, Table};

/// Refuses a file in a format after the `newest`.
pub(super) fn read_version(root: &Table, newest: u32) -> Result<()> {
    let version = root.int_or("version", 1..=u32::MAX, newest)?;
    if version > newest {
        let message = format!("this file is in format {version}, and {newest} is the newest known");
        return Err(root.error("version", message).help("update rowscan"));
    }
    Ok(())
}
