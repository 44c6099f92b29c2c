//! `rowscan sim --serve`, for programs to talk to.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use image::RgbImage;
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use serialport::{SerialPort, TTYPort};

use crate::cli::Desk;
use crate::kit::*;

/// A simulated board for `core.toml`, on a desk of its own.
pub struct Served {
    pub desk: Desk,
    pub server: Child,
    output: BufReader<ChildStdout>,
    pub port: String,
}

impl Served {
    pub fn new(panel: &str, host: &str) -> Self {
        let desk = Desk::new();
        desk.write("core.toml", file(panel, host));
        let mut command = desk.command("sim core.toml --serve --out out");
        let mut server = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let mut line = String::new();
        output.read_line(&mut line).unwrap();
        let port = line.split_whitespace().last().unwrap().into();
        Self {
            desk,
            server,
            output,
            port,
        }
    }

    pub fn send(&self, port: &str, arguments: &str) -> String {
        let command = format!("send core.toml --port {port} --timeout 60s {arguments}");
        self.desk.ok(&command)
    }

    pub fn picture(&self) -> RgbImage {
        let picture = image::open(self.desk.path("out/panel.png"));
        picture.unwrap().into_rgb8()
    }

    /// Ends the server, which must find no fault, and gives its last picture.
    pub fn stop(&mut self, signal: Signal) -> RgbImage {
        kill(Pid::from_raw(self.server.id() as i32), signal).unwrap();
        let mut said = String::new();
        self.output.read_to_string(&mut said).unwrap();
        assert!(self.server.wait().unwrap().success(), "{said}");
        assert_eq!(self.desk.json("out/summary.json")["violation_count"], 0);
        self.picture()
    }

    /// Runs `work` with the name of a port whose bytes reach the board through `fault`, which also
    /// gets each byte's place in its direction.
    pub fn through<T>(
        &self,
        fault: impl Fn(bool, usize, u8) -> Option<u8> + Sync,
        work: impl FnOnce(&str) -> T,
    ) -> T {
        let (near, held) = TTYPort::pair().unwrap();
        let far = serialport::new(&self.port, 9600).timeout(near.timeout());
        let far = far.open_native().unwrap();
        let done = AtomicBool::new(false);
        let carry = |to_board: bool, from: &TTYPort, to: &TTYPort| {
            let [mut from, mut to] = [from, to].map(|port| port.try_clone_native().unwrap());
            let (mut buffer, mut count) = ([0; 512], 0..);
            while !done.load(Ordering::Relaxed) {
                let length = from.read(&mut buffer).unwrap_or(0);
                let bytes = buffer[..length].iter().zip(&mut count);
                let bytes = bytes.filter_map(|(&byte, k)| fault(to_board, k, byte));
                let _ = to.write_all(&bytes.collect::<Vec<_>>());
            }
        };
        thread::scope(|scope| {
            scope.spawn(|| carry(true, &near, &far));
            scope.spawn(|| carry(false, &far, &near));
            let _stop = SetOnDrop(&done);
            work(&held.name().unwrap())
        })
    }
}

struct SetOnDrop<'a>(&'a AtomicBool);

impl Drop for SetOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
