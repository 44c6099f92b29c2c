//! The bits of the sequencer's instructions, and an assembler for them.

use std::collections::HashMap;

/// What an instruction does, above its operand. The sequencer's comment gives their meanings.
pub(super) mod act {
    pub const SEND: u32 = 1 << 8;
    pub const DATA: u32 = 1 << 9;
    pub const ROW_LOW: u32 = 1 << 10;
    pub const ROW_HIGH: u32 = 1 << 11;
    pub const PIXEL_HIGH: u32 = 1 << 12;
    pub const PIXEL_LOW: u32 = 1 << 13;
    pub const CONTRAST: u32 = 1 << 14;
    pub const REQUEST: u32 = 1 << 15;
    pub const PROGRESS: u32 = 1 << 16;
    pub const WAIT: u32 = 1 << 17;
    pub const SELECT: u32 = 1 << 18;
    pub const RESET: u32 = 1 << 19;
    pub const NOTE: u32 = 1 << 20;
    pub const REST: u32 = 1 << 21;
}

/// What an instruction that sends nothing can test, as its operand.
pub(super) mod test {
    pub const ATTENTION: u32 = 1 << 0;
    pub const AVAILABLE: u32 = 1 << 1;
    pub const FOLLOWS: u32 = 1 << 2;
    pub const IDLE: u32 = 1 << 3;
    pub const SLEEP: u32 = 1 << 4;
    pub const LIT: u32 = 1 << 5;
    pub const WAKE: u32 = 1 << 6;
    pub const RESTART: u32 = 1 << 7;
}

/// The lowest bit of the next instruction's address.
pub(super) const NEXT: u32 = 22;

struct Instruction {
    bits: u32,
    note: String,
    /// Where to go if its test passes, and otherwise. `None` is the instruction below.
    passed: Option<String>,
    otherwise: Option<String>,
}

/// Instructions in the order of writing.
#[derive(Default)]
pub(super) struct Assembler {
    instructions: Vec<Instruction>,
    labels: HashMap<String, usize>,
}

impl Assembler {
    pub fn label(&mut self, name: &str) {
        self.labels.insert(name.into(), self.instructions.len());
    }

    /// A label of its own for the next instruction.
    pub fn here(&mut self) -> String {
        let name = self.instructions.len().to_string();
        self.label(&name);
        name
    }

    pub fn step(&mut self, bits: u32, note: impl Into<String>) {
        self.instructions.push(Instruction {
            bits,
            note: note.into(),
            passed: None,
            otherwise: None,
        });
    }

    fn last(&mut self) -> &mut Instruction {
        self.instructions.last_mut().expect("a jump follows a step")
    }

    /// The last step goes to `label` if its test passes.
    pub fn if_so(&mut self, label: &str) {
        self.last().passed = Some(label.into());
    }

    /// The last step goes to `label`, unless its test passes.
    pub fn go_to(&mut self, label: &str) {
        self.last().otherwise = Some(label.into());
    }

    /// The words of the ROM, each with a note.
    ///
    /// A test sets bit 0 of the next address, so copies of both its targets are put side by side.
    pub fn finish(self) -> (Vec<u32>, Vec<String>) {
        let mut slots = Vec::from_iter(0..self.instructions.len());
        slots.resize(slots.len().next_multiple_of(2), 0);
        let mut nexts = Vec::new();
        for (at, instruction) in self.instructions.iter().enumerate() {
            let place =
                |label: &Option<String>| label.as_ref().map_or(at + 1, |name| self.labels[name]);
            let pair = [place(&instruction.otherwise), place(&instruction.passed)];
            let is_test = match instruction.bits & act::SEND {
                0 => instruction.bits & 0xff != 0,
                _ => instruction.bits & act::PIXEL_LOW != 0,
            };
            nexts.push(if is_test { slots.len() } else { pair[0] });
            slots.extend(pair.into_iter().filter(|_| is_test));
        }
        assert!(
            slots.len() <= 1 << (32 - NEXT),
            "the design limits its commands and waits"
        );
        let word = |&at: &usize| {
            let Instruction { bits, note, .. } = &self.instructions[at];
            let names = self.labels.iter().filter(|label| *label.1 == at);
            let name = names
                .map(|label| label.0)
                .filter(|name| name.parse::<u32>().is_err())
                .min();
            let name = name.map_or(String::new(), |name| format!("{name}: "));
            (
                bits | (nexts[at] as u32) << NEXT,
                format!("{name}{note}; next {}", nexts[at]),
            )
        };
        slots.iter().map(word).unzip()
    }
}
