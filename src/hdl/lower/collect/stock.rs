//! rust-hdl's own flip-flops and memories.
//!
//! Their Verilog is hand-written, so they are known by its text. rust-hdl's version is pinned.

use rust_hdl_core::ast::{Verilog, VerilogExpression as Ast, VerilogOp, VerilogStatement};

use super::walk::Tree;
use crate::hdl::primitive::{Primitive, Shape, Storage};

/// The widest address of a stock memory, whose every word is spelt out.
const MOST_ADDRESS_BITS: u32 = 20;

const DFF: &str = "initial begin q = # end always @(posedge clock) begin q <= d; end";
const RAM: &str = "always @(posedge read_clock) begin read_data <= mem[read_address]; end \
    always @(posedge write_clock) begin if (write_enable) begin mem[write_address] <= write_data; \
    end end";
const SYNC_ROM: &str = "always @(posedge clock) begin data <= mem[address]; end";

/// What `tree` is, if it is a stock primitive. An error says why it cannot be lowered.
pub(super) fn recognise(tree: &Tree) -> Option<Result<Primitive, &'static str>> {
    let Verilog::Custom(code) = &tree.hdl else {
        return flip_flop(tree, initial_value(tree)?).map(Ok);
    };
    let code = code.split_whitespace().collect::<Vec<_>>().join(" ");
    if let Some(value) = flip_flop_start(&code) {
        return flip_flop(tree, value).map(Ok);
    }
    if let Some(cases) = code.strip_prefix("always @* case (address) ") {
        let (cases, _) = cases.split_once("default: data = ")?;
        let words = entries(cases, |case| case.split_once(": data = "))?;
        return Some(shape(tree, "address", "data", &words)?.map(Primitive::Table));
    }
    let (head, address, data) = match code.strip_suffix(RAM) {
        Some(head) => (head, "read_address", "read_data"),
        None => (code.strip_suffix(SYNC_ROM)?, "address", "data"),
    };
    let (_, contents) = head.strip_prefix("reg[")?.split_once(';')?;
    let contents = contents.trim().trim_start_matches("initial begin");
    let words = entries(contents.trim_end_matches("end"), |entry| {
        entry.strip_prefix("mem[")?.split_once("] = ")
    })?;
    Some(shape(tree, address, data, &words)?.map(Primitive::Memory))
}

fn flip_flop_start(code: &str) -> Option<u32> {
    let (before, after) = DFF.split_once('#')?;
    let value = code.strip_prefix(before)?.strip_suffix(after)?;
    // One too wide to read is refused for its width.
    Some(number(value.strip_suffix(';')?).unwrap_or(0))
}

fn flip_flop(tree: &Tree, initial: u32) -> Option<Primitive> {
    Some(Primitive::Register {
        width: tree.field("q")?.width,
        storage: Storage {
            initial: Some(initial),
            ..Storage::default()
        },
    })
}

/// The start of a `DFFWithInit`, which is a `DFF` between two XORs with that value.
fn initial_value(tree: &Tree) -> Option<u32> {
    let (Verilog::Combinatorial(statements), [inner]) = (&tree.hdl, tree.children.as_slice())
    else {
        return None;
    };
    let spelt = |statement: &VerilogStatement| match statement {
        VerilogStatement::Assignment(Ast::Signal(to), Ast::Signal(from)) => format!("{to}={from}"),
        VerilogStatement::Assignment(Ast::Signal(to), Ast::Binary(a, VerilogOp::BitXor, b))
            if let (Ast::Signal(a), Ast::Signal(b)) = (a.as_ref(), b.as_ref()) =>
        {
            format!("{to}={a}^{b}")
        }
        _ => String::new(),
    };
    let known = [
        "dff$clock$next=clock",
        "q$next=dff$q^init",
        "dff$d$next=d^init",
    ];
    let initial = tree.field("init")?.value?;
    let Primitive::Register { storage, .. } = recognise(inner)?.ok()? else {
        return None;
    };
    let is_known = statements.iter().map(spelt).eq(known) && tree.fields.len() == 4;
    is_known.then(|| initial ^ storage.initial.unwrap_or(0))
}

/// A literal such as `3'b101` or `8'h1f`.
fn number(literal: &str) -> Option<u32> {
    let (_, digits) = literal.split_once('\'')?;
    match digits.split_at_checked(1)? {
        ("b", digits) => u32::from_str_radix(digits, 2).ok(),
        ("h", digits) => u32::from_str_radix(digits, 16).ok(),
        _ => None,
    }
}

/// The address and value in each statement of `text`.
fn entries(text: &str, split: fn(&str) -> Option<(&str, &str)>) -> Option<Vec<(&str, &str)>> {
    let statements = text.split(';').map(str::trim);
    statements.filter(|s| !s.is_empty()).map(split).collect()
}

/// Words that are not listed are zero, as in rust-hdl's simulation.
fn shape(
    tree: &Tree,
    address: &str,
    data: &str,
    words: &[(&str, &str)],
) -> Option<Result<Shape, &'static str>> {
    let (address_bits, width) = (tree.field(address)?.width, tree.field(data)?.width);
    if width > 32 || address_bits > MOST_ADDRESS_BITS {
        return Some(Err(
            "a stock memory may have 20 address bits, and unsigned words of 32 bits, at most",
        ));
    }
    let mut contents = vec![0; 1 << address_bits];
    for (address, value) in words {
        *contents.get_mut(number(address)? as usize)? = number(value)?;
    }
    Some(Ok(Shape {
        width,
        depth: 1 << address_bits,
        lane: width,
        contents,
        read_first: true,
        ..Shape::default()
    }))
}
