//! Generates the core, so that the Verilog and the driver's constants can never disagree.

use std::path::PathBuf;
use std::{env, fs};

use rowscan::{Controller, Design};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=display.toml");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for (name, content) in Controller::new(&Design::open("display.toml")?)?.files()? {
        fs::write(out.join(name), content)?;
    }
    Ok(())
}
