//! Has Verilator compile examples, and links the models.

use std::collections::BTreeSet;
use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use rowscan::engine::Model;
use rowscan::flow::{Tool, Toolbox};
use rowscan::{Controller, Design};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() {
    if let Err(error) = build() {
        eprintln!("{error}");
        std::process::exit(1);
    }
}

fn files(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|own| own == extension));
    paths.sort();
    Ok(paths)
}

/// Few examples that between them hold every block that any example does.
fn chosen(folder: &Path) -> Result<Vec<(PathBuf, Controller)>> {
    let mut left = Vec::new();
    for path in files(folder, "toml")? {
        let controller = Controller::new(&Design::open(&path)?)?;
        let scopes = controller.netlist().scopes.iter().skip(1);
        let blocks: BTreeSet<_> = scopes.map(|scope| scope.block.clone()).collect();
        left.push((blocks, path, controller));
    }
    let mut chosen = Vec::new();
    while let Some(best) = (0..left.len()).rev().max_by_key(|&k| left[k].0.len()) {
        let (covered, path, controller) = left.remove(best);
        chosen.push((path, controller));
        left.retain_mut(|(blocks, ..)| {
            blocks.retain(|block| !covered.contains(block));
            !blocks.is_empty()
        });
    }
    Ok(chosen)
}

fn output(mut command: std::process::Command) -> Result<String> {
    let output = command.output()?;
    if !output.status.success() {
        let log = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{command:?} failed:\n{log}").into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// Returns one C++ file that includes the model's others, as that compiles soonest.
fn verilate(verilator: &Tool, controller: &Controller, class: &str, out: &Path) -> Result<PathBuf> {
    let folder = out.join(class);
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir(&folder)?;
    let (netlist, mut command) = (controller.netlist(), verilator.command());
    Model::prepare(netlist, &netlist.verilog(), class, &folder, &mut command)?;
    output(command)?;
    let mut whole = String::new();
    for path in files(&folder, "cpp")? {
        let name = path.file_name().unwrap_or_default().display();
        writeln!(whole, "#include \"{class}/{name}\"")?;
    }
    let path = folder.with_extension("cpp");
    fs::write(&path, whole)?;
    Ok(path)
}

fn build() -> Result<()> {
    println!("cargo::rerun-if-changed=../examples");
    let examples = Path::new(&std::env::var("CARGO_MANIFEST_DIR")?).join("../examples");
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let verilator = Toolbox::from_env().find("verilator")?;
    let mut root = verilator.command();
    root.args(["--getenv", "VERILATOR_ROOT"]);
    let include = Path::new(output(root)?.trim()).join("include");

    let mut compiler = cc::Build::new();
    compiler
        .cpp(true)
        .std("c++17")
        .warnings(false)
        .includes([&include, &include.join("vltstd")])
        .files(["verilated.cpp", "verilated_threads.cpp"].map(|name| include.join(name)));
    let (mut externs, mut entries) = (String::new(), String::new());
    for (index, (path, controller)) in chosen(&examples)?.iter().enumerate() {
        let class = format!("Vexample{index}");
        compiler.file(verilate(&verilator, controller, &class, &out)?);
        writeln!(externs, "safe fn {class}_api() -> *const c_void;")?;
        writeln!(entries, "Example {{ path: {path:?}, api: {class}_api }},")?;
    }
    // Clippy links nothing.
    if !cfg!(clippy) {
        compiler.try_compile("examples")?;
    }
    let list = format!(
        "unsafe extern \"C\" {{\n{externs}}}\nstatic LINKED: &[Example] = &[\n{entries}];\n"
    );
    Ok(fs::write(out.join("linked.rs"), list)?)
}
