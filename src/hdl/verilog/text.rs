//! Layout: comments, long lines and sections.

const COLUMNS: usize = 100;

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

/// A doc comment as `//` lines, up to its first example or heading. Whatever the text holds, it
/// stays a comment and no tool takes it for a directive.
pub(super) fn comment(doc: &str, indent: &str) -> String {
    let prose = doc.split("```").next().unwrap_or(doc);
    let prose = prose
        .split("\n# ")
        .next()
        .unwrap_or(prose)
        .replace("[`", "")
        .replace("`]", "");
    let plain = |c: char| match c {
        '`' | '\\' => None,
        '\n' | ' '..='~' => Some(c),
        _ => Some('?'),
    };
    let prose: String = prose.chars().filter_map(plain).collect();
    let lead = format!("{indent}// ");
    let paragraphs = prose
        .split("\n\n")
        .filter(|paragraph| !paragraph.trim().is_empty());
    let paragraphs = paragraphs.map(|paragraph| {
        let items = paragraph.replace("\n- ", "\n\n- ");
        items
            .split("\n\n")
            .map(|item| fill(item, &lead, &lead))
            .collect::<String>()
    });
    let mut text = paragraphs
        .collect::<Vec<_>>()
        .join(&format!("{indent}//\n"));
    for directive in ["verilator", "Verilator", "synopsys", "synthesis", "pragma"] {
        text = text.replace(&format!("// {directive}"), &format!("// . {directive}"));
    }
    text
}

/// One statement, wrapped if it is long.
pub(super) fn line(text: &str, indent: &str) -> String {
    if indent.len() + text.len() <= COLUMNS {
        format!("{indent}{text}\n")
    } else {
        fill(text, indent, &format!("{indent}    "))
    }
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
    let padded = format!("{indent}{code:<38}  ");
    if beside.is_empty() {
        format!("{indent}{code}\n")
    } else if beside.lines().count() == 1 && padded.len() + beside.len() <= COLUMNS + 1 {
        padded + &beside
    } else {
        format!("{}{indent}{code}\n", comment(doc, indent))
    }
}

/// The parts that have any text, with a blank line before each.
pub(super) fn paragraphs<'a>(parts: impl IntoIterator<Item = &'a String>) -> String {
    parts
        .into_iter()
        .filter(|part| !part.is_empty())
        .map(|part| format!("\n{part}"))
        .collect()
}

/// A comma-separated list in which the items marked `true` exist only for proofs.
pub(super) fn list(items: &[(String, String, bool)], indent: &str) -> String {
    let (proof, plain): (Vec<_>, Vec<_>) = items.iter().partition(|item| item.2);
    let mut out = String::new();
    let mut last_doc = "";
    for (k, (code, doc, _)) in plain.iter().enumerate() {
        let comma = if k + 1 < plain.len() { "," } else { "" };
        // The members of an interface share one comment.
        out += &documented(
            &format!("{code}{comma}"),
            if doc == last_doc { "" } else { doc },
            indent,
        );
        last_doc = doc;
    }
    if !proof.is_empty() {
        out += "`ifdef FORMAL\n";
        for (k, (code, ..)) in proof.iter().enumerate() {
            out += &format!(
                "{indent}{} {code}\n",
                if k + plain.len() > 0 { ',' } else { ' ' }
            );
        }
        out += "`endif\n";
    }
    out
}
