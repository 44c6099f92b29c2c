//! `panel.init`: the maker's own commands, and the waits among them.

use super::chip::CommandSet;
use crate::design::reader::{Result, Seconds, Table, quoted};

const SLEEP_OUT: u8 = 0x11;
const LONGEST_WAIT: Seconds = Seconds(1.0);

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// A command and its arguments.
    Send(Vec<u8>),
    Wait(Seconds),
}

/// The steps before sleep out, and those after it. A chip with no such command has only the first.
pub(super) fn read(panel: &Table, chip: CommandSet) -> Result<[Vec<Step>; 2]> {
    let texts: Vec<String> = match chip.is_paged() {
        true => panel.need("init")?,
        false => panel.or("init", Vec::new())?,
    };
    let (mut parts, mut is_awake) = ([Vec::new(), Vec::new()], false);
    for text in &texts {
        let refuse = |why: &str| panel.error("init", format!("{} in `init` {why}", quoted(text)));
        let step = parse(text).ok_or_else(|| {
            let help = "write a command and its arguments in hexadecimal, as in \"B1 01 2C\", or a wait of up to a second, as in \"10 ms\"";
            refuse("is neither a command nor a wait").help(help)
        })?;
        match &step {
            Step::Wait(_) => {}
            Step::Send(command) if command[0] == SLEEP_OUT && !chip.is_paged() => {
                if std::mem::replace(&mut is_awake, true) || command.len() > 1 {
                    return Err(refuse("must come once, with no arguments"));
                }
                continue;
            }
            Step::Send(command) => {
                if let Some(count) = chip
                    .arguments(command[0])
                    .filter(|count| count + 1 != command.len())
                {
                    let why = format!("starts with a command of {} bytes", count + 1);
                    return Err(refuse(&why)
                        .help("give each command a string of its own, with all its arguments"));
                }
                if let Some(owner) = chip.owner(command[0]) {
                    return Err(refuse("is a command that the core sends")
                        .help(format!("remove it: {owner}")));
                }
            }
        }
        parts[usize::from(is_awake)].push(step);
    }
    Ok(parts)
}

fn parse(text: &str) -> Option<Step> {
    if text.trim_end().ends_with(['s', 'S']) {
        return text
            .parse()
            .ok()
            .filter(|time| *time <= LONGEST_WAIT)
            .map(Step::Wait);
    }
    let byte = |word: &str| {
        let word = word.to_ascii_lowercase();
        let digits = word.strip_prefix("0x").unwrap_or(&word);
        u8::from_str_radix(digits, 16)
            .ok()
            .filter(|_| !digits.starts_with('+'))
    };
    let words = text.split([' ', '\t', ',']).filter(|word| !word.is_empty());
    let bytes: Option<Vec<u8>> = words.map(byte).collect();
    bytes.filter(|bytes| !bytes.is_empty()).map(Step::Send)
}
