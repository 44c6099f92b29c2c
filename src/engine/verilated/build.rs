//! Compiles Verilator's C++ into a library, and loads it.
//!
//! It calls the compiler itself. Verilator's makefile refuses a folder with a space in its path,
//! and reads the same long headers once for each of its many files.

use std::collections::BTreeMap;
use std::ffi::c_void;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

use super::{Error, Model, failed};
use crate::hdl::Netlist;

const RUNTIME: &str = "#include <verilated.cpp>
#if __has_include(<verilated_threads.cpp>)
#include <verilated_threads.cpp>
#endif
";

/// Verilator's runtime library as an object file, by its folder and its `-O`. It takes longer to
/// compile than a small model does.
static RUNTIMES: Mutex<BTreeMap<(PathBuf, u8), Vec<u8>>> = Mutex::new(BTreeMap::new());

/// Runs a command that must succeed, and gives what it printed.
fn output(command: &mut Command) -> Result<String, Error> {
    let action = format!("run {}", command.get_program().display());
    let output = command.output().map_err(|cause| failed(&action, cause))?;
    if !output.status.success() {
        let log = String::from_utf8_lossy(&output.stderr);
        let excerpt: Vec<_> = log.lines().take(12).collect();
        return Err(failed("build the Verilator model", excerpt.join("\n")));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

/// A command with the environment and the folder of `like`.
fn beside(like: &Command, program: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = Command::new(program);
    command.envs(like.get_envs().filter_map(|(k, v)| Some((k, v?))));
    command.current_dir(like.get_current_dir().unwrap_or(Path::new(".")));
    command
}

/// One source that includes all of those in `folder`. Code that runs once is not optimised.
fn whole(folder: &Path) -> std::io::Result<String> {
    let (mut fast, mut slow) = (Vec::new(), Vec::new());
    for entry in fs::read_dir(folder)? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if name.ends_with(".cpp") {
            let list = match name.contains("Slow") {
                true => &mut slow,
                false => &mut fast,
            };
            list.push(format!("#include \"{name}\"\n"));
        }
    }
    fast.sort();
    slow.sort();
    let (fast, slow) = (fast.concat(), slow.concat());
    Ok(format!(
        "{fast}#pragma GCC push_options\n#pragma GCC optimize (\"O0\")\n{slow}#pragma GCC pop_options\n"
    ))
}

impl Model {
    /// Has the next build compile Verilator's runtime library again, as a program's first does.
    pub fn forget_runtime() {
        RUNTIMES
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clear();
    }

    /// Compiles `verilog` with `verilator` and the `c++` on that command's `PATH`, and loads the
    /// result for the rest of the program's life. `level` is the C++ compiler's `-O`, from 0 to 3.
    pub fn build(
        netlist: &Netlist,
        verilog: &str,
        mut verilator: Command,
        level: u8,
    ) -> Result<Self, Error> {
        let unwritable = |cause| failed("use a temporary folder", cause);
        let folder = tempfile::tempdir().map_err(unwritable)?;
        let file = |name: &str| folder.path().join(name);
        Self::prepare(netlist, verilog, "Vcore", folder.path(), &mut verilator)?;
        output(&mut verilator)?;
        let mut root = beside(&verilator, verilator.get_program());
        let root = output(root.args(["--getenv", "VERILATOR_ROOT"]))?;
        let include = Path::new(root.trim()).join("include");
        let compile = |level: u8, arguments: &[&str]| {
            let mut compiler = beside(&verilator, "c++");
            compiler.args(["-std=gnu++17", "-w", "-fPIC", "-fvisibility=hidden"]);
            compiler.args(["-pthread", &format!("-O{level}")]);
            compiler.arg("-I").arg(&include);
            compiler.arg("-I").arg(include.join("vltstd"));
            output(compiler.args(arguments))
        };
        let source = whole(folder.path()).map_err(unwritable)?;
        fs::write(file("core.cc"), source).map_err(unwritable)?;
        {
            // The runtime matters only to the last few per cent.
            let key = (include.clone(), if level < 3 { 0 } else { level });
            let mut runtimes = RUNTIMES.lock().unwrap_or_else(PoisonError::into_inner);
            if let Some(object) = runtimes.get(&key) {
                fs::write(file("runtime.o"), object).map_err(unwritable)?;
            } else {
                fs::write(file("runtime.cc"), RUNTIME).map_err(unwritable)?;
                compile(key.1, &["-c", "runtime.cc"])?;
                runtimes.insert(key, fs::read(file("runtime.o")).map_err(unwritable)?);
            }
        }
        let mut link = vec!["-shared", "core.cc", "runtime.o", "-o", "core.so"];
        if cfg!(target_os = "macos") {
            // The runtime has weak references to a time source, which this harness does not define.
            link.push("-Wl,-undefined,dynamic_lookup");
        }
        compile(level, &link)?;
        let unloadable = |cause| failed("load the Verilator model", cause);
        // SAFETY: the library is the harness just built, and is never unloaded.
        unsafe {
            let library = libloading::Library::new(file("core.so"));
            let library = std::mem::ManuallyDrop::new(library.map_err(unloadable)?);
            let api = library.get::<unsafe extern "C" fn() -> *const c_void>(b"Vcore_api");
            Ok(Self::linked(api.map_err(unloadable)?()))
        }
    }
}
