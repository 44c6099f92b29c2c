//! Runs the `rowscan` command in a folder of its own.
// Each test target includes this file and uses a part of it.
#![allow(dead_code)]

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

/// A working folder, whose name would trip any unquoted use of it.
pub struct Desk(TempDir);

/// How a run ended.
pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Desk {
    pub fn new() -> Self {
        let folder = tempfile::Builder::new()
            .prefix("a \"desk\"; <$HOME> it's*")
            .tempdir();
        Self(folder.unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// Everything in a folder, by name. A folder within it has no content.
    pub fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let entries = fs::read_dir(self.path(folder)).unwrap().map(Result::unwrap);
        let read = |entry: fs::DirEntry| {
            let content = fs::read(entry.path()).unwrap_or_default();
            (entry.file_name().into_string().unwrap(), content)
        };
        entries.map(read).collect()
    }

    /// The command, with no outside tool on its `PATH`.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rowscan"));
        command
            .args(arguments.split_whitespace())
            .current_dir(&self.0)
            .env("PATH", "")
            .env("ROWSCAN_TOOLS", "");
        command
    }

    /// Runs a command that must succeed, and returns what it printed.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> String {
        Ran::of(&mut self.command(arguments)).success()
    }

    /// Runs a command that must succeed, and returns its warnings.
    #[track_caller]
    pub fn warnings(&self, arguments: &str) -> String {
        let ran = Ran::of(&mut self.command(arguments));
        assert_eq!(ran.status, Some(0), "{}{}", ran.stdout, ran.stderr);
        ran.stderr
    }

    /// Runs a command with `input` on a pipe.
    pub fn piped(&self, arguments: &str, input: impl AsRef<[u8]> + Send) -> Ran {
        let (from, mut to) = std::io::pipe().unwrap();
        let mut command = self.command(arguments);
        command.stdin(from);
        std::thread::scope(|scope| {
            scope.spawn(move || drop(to.write_all(input.as_ref())));
            let ran = Ran::of(&mut command);
            // This closes the pipe, should the command have left some of it unread.
            drop(command);
            ran
        })
    }

    /// The picture in a file.
    pub fn picture(&self, name: &str) -> image::RgbImage {
        image::open(self.path(name)).unwrap().into_rgb8()
    }

    /// Runs a command that must be refused, and returns why.
    #[track_caller]
    pub fn refused(&self, arguments: &str) -> String {
        let ran = Ran::of(&mut self.command(arguments));
        assert_eq!(ran.status, Some(1), "{}{}", ran.stdout, ran.stderr);
        ran.stderr
    }
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into(),
            stderr: String::from_utf8_lossy(&output.stderr).into(),
        }
    }

    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self.stdout
    }
}

/// `text` must hold each of `parts`.
#[track_caller]
pub fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}
