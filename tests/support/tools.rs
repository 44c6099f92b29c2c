//! Finds the outside tools that tests run. A missing tool fails the test.
// Each test target includes this file and uses a part of it.
#![allow(dead_code)]

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;

use rowscan::flow::Toolbox;

fn venv() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(".venv/bin")
}

/// `PATH`, then the checkout's `.venv/bin`.
pub fn search_path() -> OsString {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::join_paths(std::env::split_paths(&path).chain([venv()])).unwrap()
}

/// The tools on [`search_path`].
pub fn toolbox() -> Toolbox {
    Toolbox::on_path(search_path())
}

/// A command that runs the tool `name`.
pub fn tool(name: &str) -> Command {
    match toolbox().find(name) {
        Ok(tool) => tool.command(),
        Err(error) => panic!("{error}\n  = help: tools/setup installs all that the tests need"),
    }
}

/// A command that runs the Python which has the packages of `tools/requirements.txt`.
pub fn python() -> Command {
    let python = venv().join("python");
    assert!(
        python.exists(),
        "{} is missing: run tools/setup",
        python.display()
    );
    let mut command = Command::new(python);
    command
        .env("PATH", search_path())
        .env("PYTHONDONTWRITEBYTECODE", "1");
    command
}

/// Runs `command`, which must succeed, and returns its standard output.
pub fn run(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success(),
        "{command:?} failed ({}):\n{stdout}\n{stderr}",
        output.status
    );
    stdout
}
