//! Generates the cores, so that the Verilog and the drivers can never disagree.

use std::path::PathBuf;
use std::{env, fs};

use rowscan::{Controller, Design};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=designs");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for entry in fs::read_dir("designs")? {
        for (name, content) in Controller::new(&Design::open(entry?.path())?)?.files()? {
            fs::write(out.join(name), content)?;
        }
    }
    Ok(())
}
