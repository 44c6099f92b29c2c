//! The program in words, for the comments of its ROM.

use super::{Assembler, Instruction, Jump, Operand, Operation, Written};

/// A local label is a number that means nothing to a reader, who gets its address instead.
fn is_local(label: &str) -> bool {
    label.starts_with(|c: char| c.is_ascii_digit())
}

impl Assembler {
    pub(super) fn listing(&self, variables: &[&str]) -> Vec<String> {
        // Of two names for one place, the same is always chosen.
        let mut names: Vec<Option<&str>> = vec![None; self.code.len() + 1];
        for (name, &at) in self.labels.iter().filter(|label| !is_local(label.0)) {
            names[at] = names[at].max(Some(name));
        }
        let line = |(instruction, name): (&Instruction, &Option<&str>)| {
            let at = instruction
                .target
                .as_ref()
                .map_or(0, |name| self.labels[name]);
            let target = names[at].map_or(at.to_string(), String::from);
            let parts = [
                self.action(instruction, variables),
                jump(instruction.jump, &target),
            ];
            let parts: Vec<_> = parts.into_iter().flatten().collect();
            let label = name.map_or(String::new(), |name| format!("{name}:"));
            format!("{label:<15} {}", parts.join("; "))
        };
        self.code.iter().zip(&names).map(line).collect()
    }

    fn action(&self, instruction: &Instruction, variables: &[&str]) -> Option<String> {
        let Operand { value, written } = instruction.operand;
        let operand = match written {
            Written::Destination(destination) => return Some(format!("send {destination:?}")),
            Written::Variable => match variables.get(value as usize) {
                Some(name) => name.to_string(),
                None => format!("[{value} + pointer]"),
            },
            // A comment holds no backslash or backtick.
            Written::Character(c @ ' '..='~') if !"\\`".contains(c) => format!("'{c}'"),
            _ => (value & self.most()).to_string(),
        };
        match (instruction.operation, instruction.jump) {
            (Operation::Compare, Jump::Return | Jump::Always | Jump::Call) => None,
            (Operation::Receive, _) => Some("receive".into()),
            (operation, _) => Some(format!("{operation:?} ").to_lowercase() + &operand),
        }
    }
}

fn jump(jump: Jump, target: &str) -> Option<String> {
    let condition = match jump {
        Jump::Never => return None,
        Jump::Return => return Some("return".into()),
        Jump::Call => return Some(format!("call {target}")),
        Jump::Always => "",
        Jump::Equal => "if equal ",
        Jump::Unequal => "if unequal ",
        Jump::Carry => "if carry ",
        Jump::NoCarry => "if no carry ",
    };
    Some(format!("{condition}goto {target}"))
}
