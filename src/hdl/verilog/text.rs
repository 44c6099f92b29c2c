//! Layout: comments, numbers, long lines and sections.

use crate::hdl::signal::low_bits;

pub(super) const COLUMNS: usize = 100;

/// Fills lines with words, starting the first with `first` and the others with `rest`.
fn fill(text: &str, first: &str, rest: &str) -> String {
    let mut out = String::from(first);
    let (mut length, mut fresh) = (first.len(), true);
    for word in text.split_whitespace() {
        if !fresh && length + 1 + word.len() > COLUMNS {
            out = out + "\n" + rest;
            length = rest.len();
        } else if !fresh {
            out.push(' ');
            length += 1;
        }
        out += word;
        length += word.len();
        fresh = false;
    }
    out + "\n"
}

/// A doc comment up to its first example or heading, with each `text` fence as an indented table.
fn prose(doc: &str) -> String {
    let (mut out, mut in_table) = (String::with_capacity(doc.len()), false);
    for line in doc.split('\n') {
        match line.trim_end() {
            "```text" if !in_table => in_table = true,
            "```" if in_table => in_table = false,
            _ if in_table => out.extend(["    ", line]),
            _ if line.starts_with("```") || (line.starts_with("# ") && !out.is_empty()) => break,
            _ => out += line,
        }
        // A fence's own lines are blank, and no two blank lines are kept together.
        if !out.ends_with("\n\n") {
            out.push('\n');
        }
    }
    if out.contains('`') {
        out = out.replace("[`", "").replace("`]", "");
    }
    out
}

/// What a character becomes in a comment.
fn plain(c: char) -> Option<char> {
    match c {
        '`' | '\\' => None,
        '\n' | ' '..='~' => Some(c),
        _ => Some('?'),
    }
}

/// Keeps tools from taking the start of any comment in `text` for a directive.
fn defused(mut text: String) -> String {
    for directive in ["verilator", "Verilator", "synopsys", "synthesis", "pragma"] {
        let mut from = 0;
        while let Some(at) = text[from..].find(directive).map(|at| from + at) {
            if text[..at].trim_end_matches(' ').ends_with("//") {
                text.insert_str(at, ". ");
            }
            from = at + directive.len();
        }
    }
    text
}

/// One line as a comment, with its spacing kept.
pub(super) fn verbatim(note: &str) -> String {
    let note: String = note.replace('\n', " ").chars().filter_map(plain).collect();
    defused(format!("// {note}").trim_end().into())
}

/// A doc comment as `//` lines. Whatever the text holds, it stays a comment and no tool takes it
/// for a directive.
pub(super) fn comment(doc: &str, indent: &str) -> String {
    if doc.is_empty() {
        return String::new();
    }
    let prose: String = prose(doc).chars().filter_map(plain).collect();
    let lead = format!("{indent}// ");
    let paragraphs = prose
        .split("\n\n")
        .filter(|paragraph| !paragraph.trim().is_empty());
    let paragraphs = paragraphs.map(|paragraph| {
        // An indented paragraph is a table, and keeps its lines.
        if paragraph.starts_with("    ") {
            let keep = |line: &str| format!("{lead}{}\n", line.get(2..).unwrap_or("").trim_end());
            return paragraph.lines().map(keep).collect();
        }
        let items = paragraph.replace("\n- ", "\n\n- ");
        items
            .split("\n\n")
            .filter(|item| !item.trim().is_empty())
            .map(|item| match item.trim_start().starts_with("- ") {
                true => fill(item, &lead, &format!("{lead}  ")),
                false => fill(item, &lead, &lead),
            })
            .collect::<String>()
    });
    defused(
        paragraphs
            .collect::<Vec<_>>()
            .join(&format!("{indent}//\n")),
    )
}

/// One statement, wrapped if it is long.
pub(super) fn line(text: &str, indent: &str) -> String {
    let (mut out, mut rest, mut lead) = (String::new(), text, indent.to_string());
    while lead.len() + rest.len() > COLUMNS {
        let Some(at) = best_break(rest, COLUMNS.saturating_sub(lead.len())) else {
            break;
        };
        out += &format!("{lead}{}\n", rest[..at].trim_end());
        rest = &rest[at + 1..];
        lead = format!("{indent}    ");
    }
    out + &lead + rest + "\n"
}

/// The space at which to end a line of at most `room` characters: in the fewest brackets, after
/// the loosest operator, and as late as that allows.
fn best_break(text: &str, room: usize) -> Option<usize> {
    let mut depth = 0;
    let spaces = text.bytes().enumerate().filter_map(|(at, byte)| {
        match byte {
            b'(' | b'{' | b'[' => depth += 1,
            b')' | b'}' | b']' => depth -= 1,
            _ => {}
        }
        (byte == b' ').then_some((at, depth))
    });
    let rank = |&(at, depth): &(usize, i32)| {
        let loosest_first = [",", ":", "?", "||", "&&", "|", "^", "&", "+", "-"];
        let operator = loosest_first.iter().position(|op| text[..at].ends_with(op));
        // What follows the test of an `if` may have a line of its own.
        let statement = text[..at].ends_with(')') && text[at..].contains(" <= ") && depth == 0;
        let operator = if statement { Some(0) } else { operator };
        (
            at < room / 3,
            operator.is_none(),
            depth,
            operator,
            room - at,
        )
    };
    let mut spaces = spaces.peekable();
    let first = spaces.peek().copied();
    let fitting = spaces.take_while(|space| space.0 <= room);
    fitting.min_by_key(rank).or(first).map(|space| space.0)
}

/// The indent of the body of a [`generate`] loop.
pub(super) const IN_LOOP: &str = "      ";

/// A loop in which `k` runs from `start` up to, but not including, `end`.
pub(super) fn generate(k: &str, start: &str, end: &str, label: &str, body: &str) -> String {
    let head = format!("for ({k} = {start}; {k} < {end}; {k} = {k} + 1) begin : {label}");
    format!("  generate\n    {head}\n{body}    end\n  endgenerate\n")
}

/// `[7:0]`, or nothing for one bit.
pub(super) fn range(width: u32) -> String {
    if width == 1 {
        String::new()
    } else {
        format!("[{}:0]", width - 1)
    }
}

/// A declaration with its doc comment: beside it if that fits, else above.
pub(super) fn documented(code: &str, doc: &str, indent: &str) -> String {
    let beside = comment(doc, "");
    if beside.is_empty() {
        return [indent, code, "\n"].concat();
    }
    let padded = format!("{indent}{code:<38}  ");
    if beside.lines().count() == 1 && padded.len() + beside.len() <= COLUMNS + 1 {
        padded + &beside
    } else {
        format!("{}{indent}{code}\n", comment(doc, indent))
    }
}

/// Lines of code with a comment: beside the first if that fits, else above it.
pub(super) fn annotated(code: &str, doc: &str, indent: &str) -> String {
    let beside = comment(doc, "  ");
    match code.split_once('\n') {
        Some((first, rest))
            if beside.lines().count() == 1 && first.len() + beside.len() <= COLUMNS =>
        {
            [first, &beside, rest].concat()
        }
        _ => comment(doc, indent) + code,
    }
}

/// The paragraphs that have any text, with a blank line before each. Sections get their titles
/// when there are several and they are too long to take in at a glance.
pub(super) fn sections(sections: &[(&str, Vec<String>)]) -> String {
    let texts = sections.iter().filter_map(|(title, paragraphs)| {
        let paragraphs = paragraphs.iter().filter(|text| !text.is_empty());
        let text: String = paragraphs.flat_map(|text| ["\n", text]).collect();
        (!text.is_empty()).then_some((title, text))
    });
    let texts: Vec<_> = texts.collect();
    let lines: usize = texts.iter().map(|text| text.1.lines().count()).sum();
    let mut out = String::new();
    for (title, text) in &texts {
        if lines > 40 && texts.len() > 1 {
            out += &format!("\n  // {:-<60}\n", format!("---- {title} "));
        }
        out += text;
    }
    out
}

/// The first word of the name that ends a declaration, which the ports of an interface share.
fn group(declaration: &str) -> &str {
    let declaration = declaration.rsplit("put ").next().unwrap_or(declaration);
    match declaration
        .split(" = ")
        .next()
        .and_then(|named| named.rsplit(' ').next())
        .unwrap_or_default()
    {
        "clk" | "rst" | "host_clk" | "host_rst" => "",
        name => name.split('_').next().unwrap_or(name),
    }
}

/// A port, a parameter or a connection.
pub(super) struct Item {
    pub code: String,
    pub doc: String,
    /// The comment of the interface that it belongs to.
    pub heading: String,
}

impl Item {
    pub fn new(code: String, doc: &str) -> Self {
        Self {
            code,
            doc: doc.into(),
            heading: String::new(),
        }
    }

    fn belongs_with(&self, other: &Item) -> bool {
        self.heading == other.heading
            && (!self.heading.is_empty() || group(&self.code) == group(&other.code))
    }
}

/// A comma-separated list, with a blank line between groups of ports.
pub(super) fn list(items: &[Item], indent: &str) -> String {
    let joins = |k: usize| (1..items.len()).contains(&k) && items[k - 1].belongs_with(&items[k]);
    let mut out = String::new();
    for (k, item) in items.iter().enumerate() {
        let comma = if k + 1 < items.len() { "," } else { "" };
        let before = k.checked_sub(1).map(|k| &items[k]);
        if let Some(before) = before.filter(|_| item.code.contains("put ") && !joins(k)) {
            let headed = !item.heading.is_empty() || !before.heading.is_empty();
            if headed || joins(k - 1) || joins(k + 1) {
                out.push('\n');
            }
        }
        if before.is_none_or(|before| before.heading != item.heading) {
            out += &comment(&item.heading, indent);
        }
        let repeats = before.is_some_and(|before| before.doc == item.doc);
        let doc = if repeats { "" } else { &item.doc };
        out += &documented(&[&item.code, comma].concat(), doc, indent);
    }
    out
}

pub(super) fn literal(value: u32, width: u32) -> String {
    match width {
        1 => format!("1'b{value}"),
        _ if value > 9999 || (value > 9 && value == low_bits(width)) => {
            format!("{width}'h{value:x}")
        }
        _ => format!("{width}'d{value}"),
    }
}

pub(super) fn hex(value: u32, width: u32) -> String {
    match width {
        1 => literal(value, 1),
        _ => format!(
            "{width}'h{value:0digits$x}",
            digits = width.div_ceil(4) as usize
        ),
    }
}

/// `LastLine` and `last_line` as `LAST_LINE`.
pub(super) fn shout(name: &str) -> String {
    let mut out = String::new();
    let mut after_lower = false;
    for c in name.chars() {
        if c.is_ascii_uppercase() && after_lower {
            out.push('_');
        }
        after_lower = c.is_ascii_lowercase();
        out.push(c.to_ascii_uppercase());
    }
    out
}
