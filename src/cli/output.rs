//! What the commands write and print.

use std::fmt::Display;
use std::io::Write;
use std::path::Path;

use anyhow::Result;

/// Writes all of `files` or none, and lists them.
pub fn save(out: &Path, files: &[(String, impl AsRef<[u8]>)]) -> Result<()> {
    crate::export::write_files(out, files)?;
    for (name, _) in files {
        say!("wrote {}", out.join(name).display());
    }
    Ok(())
}

/// Tells of something that does not stop the command.
pub fn warn(warning: impl Display) {
    let _ = writeln!(std::io::stderr(), "warning: {warning}");
}

/// Prints names and values in two columns.
pub fn say_table<'a>(rows: impl IntoIterator<Item = (&'a str, &'a str)>) {
    let rows: Vec<_> = rows.into_iter().collect();
    let width = rows.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    for (name, value) in rows {
        for (k, line) in value.lines().enumerate() {
            say!("  {:width$}  {line}", if k == 0 { name } else { "" });
        }
    }
}
