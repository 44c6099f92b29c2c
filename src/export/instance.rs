//! The Verilog of a module's instance.

/// An instance, with one parameter or port to a line.
pub(super) fn instance(
    module: &str,
    name: &str,
    parameters: &[(&str, String)],
    ports: &[(&str, &str)],
) -> Vec<String> {
    fn list(items: &[(&str, impl AsRef<str>)]) -> Vec<String> {
        let width = items.iter().map(|(key, _)| key.len()).max().unwrap_or(0);
        let comma = |at: usize| if at + 1 < items.len() { "," } else { "" };
        let items = items.iter().enumerate();
        items
            .map(|(at, (key, value))| {
                format!("    .{key:<width$} ({}){}", value.as_ref(), comma(at))
            })
            .collect()
    }
    let head = match parameters {
        [] => vec![format!("{module} {name} (")],
        _ => [
            vec![format!("{module} #(")],
            list(parameters),
            vec![format!(") {name} (")],
        ]
        .concat(),
    };
    [head, list(ports), vec![");".into()]].concat()
}

/// The range of a vector, with a space after it.
pub(super) fn range(width: usize) -> String {
    if width == 1 {
        String::new()
    } else {
        format!("[{}:0] ", width - 1)
    }
}
