//! Puts the members of a long `Vec` several to a line.

use super::text::COLUMNS;

/// A shorter run of like lines is left as it is.
const SHORTEST_RUN: usize = 12;

/// `text`, with each long run of lines that differ only in their numbers packed into fewer.
pub(super) fn packed(text: &str) -> String {
    let lines: Vec<_> = text.lines().collect();
    let mut out = String::with_capacity(text.len());
    for run in lines.chunk_by(|a, b| alike(a, b)) {
        if run.len() < SHORTEST_RUN || !stands_alone(run[0]) {
            out.extend(run.iter().flat_map(|line| [*line, "\n"]));
            continue;
        }
        for run in run.chunk_by(|a, b| head(a) == head(b)) {
            pack(run, &mut out);
        }
    }
    out
}

fn alike(a: &str, b: &str) -> bool {
    let letter = |byte: &u8| !byte.is_ascii_digit();
    a.bytes().filter(letter).eq(b.bytes().filter(letter))
}

/// Whether a line is one whole statement, port or connection, with no comment to hide the next.
fn stands_alone(line: &str) -> bool {
    let listed = line.trim_start().starts_with('.') || is_declaration(line);
    !line.contains("//") && (line.ends_with(';') || (listed && line.ends_with(',')))
}

fn is_declaration(line: &str) -> bool {
    let first = line.split_whitespace().next();
    matches!(first, Some("input" | "output" | "wire" | "reg"))
}

/// What several lines can share: the indent, and all of a declaration before its name.
fn head(line: &str) -> &str {
    if !is_declaration(line) {
        return &line[..line.len() - line.trim_start().len()];
    }
    let named = line.split(" = ").next().unwrap_or(line);
    &line[..named.rfind(' ').map_or(0, |space| space + 1)]
}

/// The same number on each line, and a power of two, so that a member is easy to find.
fn pack(run: &[&str], out: &mut String) {
    let head = head(run[0]);
    let longest = run.iter().map(|line| line.len() - head.len()).max();
    let fitting = (COLUMNS + 1).saturating_sub(head.len()) / (longest.unwrap_or(0) + 1);
    for row in run.chunks(1 << fitting.max(1).ilog2()) {
        *out += head;
        for (k, line) in row.iter().enumerate() {
            let item = &line[head.len()..];
            match item.strip_suffix(';') {
                _ if k + 1 == row.len() => out.extend([item, "\n"]),
                Some(name) if is_declaration(line) => out.extend([name, ", "]),
                _ => out.extend([item, " "]),
            }
        }
    }
}
