//! What the generators of software share.

use crate::controller::Controller;
use crate::hdl::prelude::low_bits;

/// A register's byte address and the mask of a field in it, if the core has the field.
pub fn field(controller: &Controller, name: &str) -> Option<(u32, u32)> {
    controller.registers().iter().find_map(|register| {
        let field = register.fields.iter().find(|field| field.name == name)?;
        Some((register.offset, low_bits(field.width) << field.lsb))
    })
}

/// `template`, with new values for the constants that `values` names. Each is declared on a line
/// of its own, as `NAME = value` or `NAME: type = value`, after any keywords.
pub fn filled(template: &str, values: &[(&str, String)]) -> String {
    let line = |line: &str| {
        let replaced = line.split_once(" = ").and_then(|(head, old)| {
            let name = head.split(':').next()?.rsplit(' ').next()?;
            let value = &values.iter().find(|value| value.0 == name)?.1;
            let end = if old.ends_with(';') { ";" } else { "" };
            Some(format!("{head} = {value}{end}"))
        });
        replaced.unwrap_or_else(|| line.into()) + "\n"
    };
    template.lines().map(line).collect()
}

/// A Python value, or `None`.
pub fn optional(value: Option<String>) -> String {
    value.unwrap_or_else(|| "None".into())
}

/// A Python list of several items, a line each.
pub fn list(items: impl Iterator<Item = String>) -> String {
    match String::from_iter(items.map(|item| format!("    {item},\n"))) {
        none if none.is_empty() => "[]".into(),
        lines => format!("[\n{lines}]"),
    }
}
