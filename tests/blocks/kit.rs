//! A simulator that panics on errors, and draws timing diagrams.

use std::path::Path;

use rowscan::Simulator;
use rowscan::hdl::prelude::Block;

use crate::environment::setting;

pub struct Bench {
    sim: Simulator,
    /// The ports in the diagram, with their value in each clock so far.
    rows: Vec<(&'static str, Vec<u32>)>,
}

impl Bench {
    pub fn new(block: &dyn Block) -> Self {
        let sim = Simulator::new(block).unwrap();
        let rows = Vec::new();
        Self { sim, rows }
    }

    pub fn set(&mut self, port: &str, value: impl Into<u32>) {
        self.sim.set(port, value.into()).unwrap();
    }

    pub fn get(&mut self, port: &str) -> u32 {
        self.sim.get(port).unwrap()
    }

    pub fn is(&mut self, port: &str) -> bool {
        self.get(port) == 1
    }

    /// Fails if one of the block's own assertions does.
    pub fn step(&mut self, clocks: u32) {
        for _ in 0..clocks {
            for (port, values) in &mut self.rows {
                values.push(self.sim.get(port).unwrap());
            }
            self.sim.step(1).unwrap();
        }
        assert_eq!(self.sim.broken_assertion(), None);
    }

    /// Raises an input for one clock.
    pub fn pulse(&mut self, port: &str) {
        self.set(port, true);
        self.step(1);
        self.set(port, false);
    }

    /// Steps until an output is high, and returns the clocks that it took.
    pub fn wait_for(&mut self, port: &str) -> u32 {
        for clocks in 0..1000 {
            if self.is(port) {
                return clocks;
            }
            self.step(1);
        }
        panic!("`{port}` stays low");
    }

    /// Begins a diagram of the ports in `names`, which spaces separate.
    pub fn draw(&mut self, names: &'static str) {
        self.rows = names.split(' ').map(|name| (name, Vec::new())).collect();
    }

    /// The diagram is the one in the documentation of `src/blocks/{file}.rs`.
    pub fn assert_drawn_in(&self, file: &str) {
        let ports = self.sim.ports();
        let clocks = (0..self.rows[0].1.len()).map(|clock| format!("{clock:<3}"));
        let mut rows = vec![("clock", clocks.collect::<String>())];
        for (name, values) in &self.rows {
            let flat = name.replace('.', "_");
            let port = ports.iter().find(|port| port.name == flat);
            let is_bit = port.map_or(name.starts_with("on["), |port| port.width == 1);
            let cell = |(k, &value): (usize, &u32)| match value {
                0 if is_bit => "___".into(),
                _ if is_bit => "‾‾‾".into(),
                _ if k > 0 && values[k - 1] == value => ".  ".into(),
                _ => format!("{value:<3}"),
            };
            rows.push((name, values.iter().enumerate().map(cell).collect()));
        }
        let width = rows.iter().map(|row| row.0.len()).max().unwrap();
        let line =
            |(name, wave): &(&str, String)| format!("/// {name:width$}  {}\n", wave.trim_end());
        let diagram: String = rows.iter().map(line).collect();

        let path = format!("src/blocks/{file}.rs");
        let source = read(&path);
        let (before, rest) = source.split_once("/// ```text\n").unwrap();
        let (_, after) = rest.split_once("/// ```\n").unwrap();
        assert_current(
            &path,
            &format!("{before}/// ```text\n{diagram}/// ```\n{after}"),
        );
    }
}

fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap_or_default()
}

/// The project's file `path` holds `text`.
pub fn assert_current(path: &str, text: &str) {
    if read(path) != text {
        let update = setting("ROWSCAN_UPDATE") == Some(1);
        assert!(
            update,
            "{path} is stale: run ROWSCAN_UPDATE=1 cargo test --test blocks"
        );
        std::fs::write(Path::new(env!("CARGO_MANIFEST_DIR")).join(path), text).unwrap();
    }
}
