//! The sequencer's programs: one for MIPI DCS chips, and one for page chips.

use super::instruction::{Assembler, act, test};

/// A step of a list of commands.
#[derive(Clone, Debug)]
pub enum Cue {
    /// A command and its arguments.
    Send(Vec<u8>),
    /// This many ticks.
    Wait(u32),
}

/// What differs between the families.
#[derive(Clone, Copy, Debug)]
pub enum Dialect {
    Dcs {
        last_row: u16,
        /// The ticks between sleep in and sleep out, and from either to another command.
        sleep_wait: u32,
        command_wait: u32,
    },
    Page {
        first_column: u8,
        /// Whether the chip saves power only once all its points are on, as an ST7565 does.
        sleeps_lit: bool,
    },
}

/// All that a program is made from.
#[derive(Clone, Debug)]
pub struct Script {
    pub dialect: Dialect,
    /// The ticks for which reset is low, and those after it.
    pub reset_waits: [u32; 2],
    /// The maker's commands, before sleep out and after it.
    pub init: [Vec<Cue>; 2],
    /// The commands that end each lap of refresh.
    pub settings: Vec<Vec<u8>>,
    /// The steps that fill the chip select's setup, hold and high times.
    pub select_steps: u32,
}

/// Writes a program, and keeps track of the chip select. Every label is outside a transfer, but for
/// those of a line's pixels.
struct Writer<'a> {
    script: &'a Script,
    code: Assembler,
    is_open: bool,
}

impl Script {
    pub(super) fn assemble(&self) -> (Vec<u32>, Vec<String>) {
        let mut writer = Writer {
            script: self,
            code: Assembler::default(),
            is_open: false,
        };
        writer.start();
        writer.settings();
        writer.lines();
        writer.sleep();
        writer.code.finish()
    }
}

impl Writer<'_> {
    fn is_paged(&self) -> bool {
        matches!(self.script.dialect, Dialect::Page { .. })
    }

    fn pause(&mut self, bits: u32, note: &str) {
        (0..self.script.select_steps).for_each(|_| self.code.step(bits, note));
    }

    fn open(&mut self) {
        if !std::mem::replace(&mut self.is_open, true) {
            self.pause(act::SELECT, "select");
        }
    }

    fn send(&mut self, bits: u32, note: impl Into<String>) {
        self.open();
        self.code.step(act::SEND | act::SELECT | bits, note);
    }

    fn command(&mut self, bytes: &[u8]) {
        self.send(bytes[0].into(), format!("command {:02x}", bytes[0]));
        let data = if self.is_paged() { 0 } else { act::DATA };
        for &byte in &bytes[1..] {
            self.send(data | u32::from(byte), format!("argument {byte:02x}"));
        }
    }

    fn close(&mut self) {
        if std::mem::take(&mut self.is_open) {
            let draining = self.code.here();
            self.code
                .step(act::SELECT | test::IDLE, "has the last byte gone?");
            self.code.go_to(&draining);
            self.pause(act::SELECT, "hold the select");
            self.pause(0, "deselect");
            self.code.step(0, "the transfer is over");
        }
    }

    fn wait(&mut self, ticks: u32, bits: u32) {
        self.close();
        (1..=ticks).for_each(|tick| {
            self.code
                .step(act::WAIT | bits, format!("tick {tick} of {ticks}"))
        });
    }

    fn play(&mut self, cues: &[Cue], with_waits: bool) {
        for cue in cues {
            match cue {
                Cue::Send(bytes) => self.command(bytes),
                Cue::Wait(ticks) if with_waits => self.wait(*ticks, 0),
                Cue::Wait(_) => {}
            }
        }
    }

    /// From reset until the chip is awake.
    fn start(&mut self) {
        let Script {
            reset_waits, init, ..
        } = self.script;
        self.code.label("reset");
        self.wait(reset_waits[0], act::RESET);
        self.wait(reset_waits[1], act::NOTE);
        self.code.label("wake");
        let Dialect::Dcs {
            sleep_wait,
            command_wait,
            ..
        } = self.script.dialect
        else {
            // A module with no reset pin may still be lit.
            self.command(&[0xae]);
            if init[0].iter().any(|cue| matches!(cue, Cue::Wait(_))) {
                self.play(&init[0], true);
            }
            return self.close();
        };
        self.play(&init[0], true);
        self.command(&[0x11]);
        self.close();
        self.code.step(test::LIT, "was it awake already?");
        self.code.if_so("awake");
        self.wait(sleep_wait - command_wait, 0);
        self.code.label("awake");
        self.wait(command_wait, 0);
        self.play(&init[1], true);
        self.close();
    }

    fn settings(&mut self) {
        self.code.label("settings");
        self.code.step(act::NOTE, "note what the host wants");
        if self.is_paged() {
            self.play(&self.script.init[0], false);
            self.command(&[0x81]);
            self.send(act::CONTRAST, "the contrast");
        }
        self.script
            .settings
            .iter()
            .for_each(|bytes| self.command(bytes));
        self.close();
        let off = if self.is_paged() { 0xae } else { 0x28 };
        self.code.step(test::LIT, "is it to be lit?");
        self.code.if_so("light");
        self.command(&[off]);
        self.close();
        self.code.go_to("idle");
        self.code.label("light");
        self.command(&[off + 1]);
        self.close();
    }

    /// Waits at `label` for a line, and asks for it.
    fn await_line(&mut self, label: &str) {
        self.code.label(label);
        self.code
            .step(act::REST | test::ATTENTION, "is anything else due?");
        self.code.if_so("attend");
        self.code.step(test::AVAILABLE, "is there a line to send?");
        self.code.go_to(label);
        self.code.step(act::REQUEST, "ask for it");
    }

    fn lines(&mut self) {
        self.await_line("idle");
        self.code.step(act::PROGRESS, "it needs a window");
        self.code.label("window");
        match self.script.dialect {
            Dialect::Dcs { last_row, .. } => {
                self.command(&[0x2b]);
                self.send(act::DATA | act::ROW_HIGH, "the row's high byte");
                self.send(act::DATA | act::ROW_LOW, "its low byte");
                for byte in last_row.to_be_bytes() {
                    self.send(act::DATA | u32::from(byte), format!("argument {byte:02x}"));
                }
                self.command(&[0x2c]);
                self.code.label("pixel");
                self.send(act::DATA | act::PIXEL_HIGH, "a pixel's high byte");
            }
            Dialect::Page { first_column, .. } => {
                self.send(0xb0 | act::ROW_LOW, "command b0, plus the page");
                self.command(&[0x10 | first_column >> 4]);
                self.command(&[first_column & 0xf]);
                self.code.label("pixel");
            }
        }
        self.send(
            act::DATA | act::PIXEL_LOW,
            "a pixel's low byte; is it the last?",
        );
        self.code.go_to("pixel");
        self.close();
        self.code.step(act::PROGRESS, "the line is in the panel");
        if self.is_paged() {
            return self.code.go_to("idle");
        }
        self.await_line("open");
        self.code
            .step(act::PROGRESS | test::FOLLOWS, "does it follow the last?");
        self.code.go_to("window");
        self.open();
        self.code.step(act::SELECT, "go on in the same window");
        self.code.go_to("pixel");
        self.is_open = false;
    }

    fn sleep(&mut self) {
        self.code.label("attend");
        self.code.step(test::RESTART, "restart?");
        self.code.if_so("reset");
        self.code.step(test::SLEEP, "sleep?");
        self.code.if_so("sleep");
        self.code
            .step(test::WAKE, "is it time to repeat the waking?");
        self.code.if_so("wake");
        self.code.go_to("settings");
        self.code.label("sleep");
        self.code.step(act::NOTE, "note that it is dark");
        match self.script.dialect {
            Dialect::Dcs { sleep_wait, .. } => {
                // Sleep out may have been repeated just now.
                self.command(&[0x28]);
                self.wait(sleep_wait, 0);
                self.command(&[0x10]);
                self.wait(sleep_wait, 0);
            }
            Dialect::Page { sleeps_lit, .. } => {
                self.command(&[0xae]);
                if sleeps_lit {
                    self.command(&[0xa5]);
                }
                self.close();
            }
        }
        self.code.label("asleep");
        self.code.step(act::REST | test::SLEEP, "sleep on?");
        self.code.if_so("asleep");
        self.code.go_to("wake");
    }
}
