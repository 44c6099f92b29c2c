//! nextpnr's listing of a critical path, in a sentence.

/// Where synthesis begins to add to a net's name.
const SUFFIXES: [&str; 10] = [
    "_SB_", "_LUT", "_TRELLIS", "_CCU2", "_PFUMX", "_L6MUX", "_DFF", "_ALU", "_MUX", "$",
];

/// The word after `keyword` in each line that has it.
fn after<'a>(listing: &'a str, keyword: &'a str) -> impl DoubleEndedIterator<Item = &'a str> {
    let word = move |line: &'a str| {
        line.split_whitespace()
            .skip_while(|word| *word != keyword)
            .nth(1)
    };
    listing.lines().filter_map(word)
}

/// The Verilog's own name in a net's or a cell's, if any is left.
fn plain(name: &str) -> Option<&str> {
    let end = SUFFIXES.iter().filter_map(|suffix| name.find(suffix)).min();
    Some(&name[..end.unwrap_or(name.len())]).filter(|name| !name.is_empty())
}

pub(super) fn summary(listing: &str) -> String {
    let mut nets = after(listing, "Net").filter_map(plain);
    let (from, to) = (nets.next(), nets.next_back());
    let cells = after(listing, "Source").count().saturating_sub(1);
    let mut text = format!("the slowest path passes {cells} cells");
    text += &from.map_or_else(String::new, |net| format!(", from `{net}`"));
    text += &to.map_or_else(String::new, |net| format!(" to near `{net}`"));
    match listing.lines().rfind(|line| line.contains("ns routing")) {
        Some(times) => format!("{text}: {}", times.trim()),
        None => text,
    }
}
