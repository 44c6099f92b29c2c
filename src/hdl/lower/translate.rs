//! Gives rust-hdl's expressions, which carry no widths, the widths that Rust gave them.

use rust_hdl_core::ast::{VerilogExpression as Ast, VerilogOp, VerilogOpUnary};

use crate::hdl::expr::{Cmp, Expr, Op, Reduce};
use crate::hdl::primitive::literal_value;
use crate::hdl::signal::low_bits;

/// A translated expression. A Rust literal takes the width of what it meets.
pub(super) enum Operand {
    Literal(u32),
    Sized(Expr),
}

impl Operand {
    pub fn sized(self, width: u32) -> Expr {
        match self {
            Operand::Literal(value) => Expr::constant(value, width),
            Operand::Sized(expr) => expr,
        }
    }

    fn exceeds(&self, width: u32) -> bool {
        matches!(self, Operand::Literal(value) if *value > low_bits(width))
    }

    fn width(&self) -> Option<u32> {
        match self {
            Operand::Literal(_) => None,
            Operand::Sized(expr) => Some(expr.width()),
        }
    }
}

/// `read` gives the meaning of a name. An error says what cannot be translated.
pub(super) fn translate(
    ast: &Ast,
    read: &impl Fn(&str) -> Result<Operand, String>,
) -> Result<Operand, String> {
    let word = |ast: &Ast| Ok::<_, String>(translate(ast, read)?.sized(32));
    Ok(Operand::Sized(match ast {
        Ast::Signal(name) => return read(name),
        Ast::Paren(inner) => return translate(inner, read),
        Ast::Literal(literal) => {
            let value = literal_value(literal).ok_or("a literal is wider than 32 bits")?;
            if !format!("{literal:x}").starts_with("1'") {
                return Ok(Operand::Literal(value));
            }
            Expr::bit(value == 1)
        }
        Ast::Cast(_, 33..) | Ast::Slice(_, 33.., _) => {
            return Err("a value is wider than 32 bits".into());
        }
        Ast::Cast(inner, width) => word(inner)?.resize(*width as u32),
        Ast::Index(base, index) => word(base)?.shift_right(&word(index)?).resize(1),
        Ast::Slice(base, width, offset) => word(base)?
            .shift_right(&word(offset)?)
            .resize(*width as u32),
        Ast::IndexReplace(base, index, bit) => {
            let (base, index) = (word(base)?, word(index)?);
            let place = |bit: Expr| bit.resize(1).resize(base.width()).shift_left(&index);
            let kept = Expr::binary(Op::And, &base, &place(Expr::bit(true)).inverted());
            Expr::binary(Op::Or, &kept, &place(word(bit)?))
        }
        Ast::Unary(op, inner) => match op {
            VerilogOpUnary::Not => word(inner)?.inverted(),
            VerilogOpUnary::All => word(inner)?.reduce(Reduce::All),
            VerilogOpUnary::Any => word(inner)?.reduce(Reduce::Any),
            VerilogOpUnary::Xor => word(inner)?.reduce(Reduce::Parity),
            VerilogOpUnary::Neg => return Err("signed arithmetic is not supported".into()),
        },
        Ast::Binary(a, op, b) => return Ok(binary(translate(a, read)?, op, translate(b, read)?)),
        Ast::Signed(_) | Ast::Unsigned(_) => {
            return Err("signed arithmetic is not supported".into());
        }
    }))
}

fn binary(a: Operand, op: &VerilogOp, b: Operand) -> Operand {
    let sized = a.width().or(b.width());
    let width = match op {
        VerilogOp::Shl | VerilogOp::Shr => 32,
        // Only a `usize`, from `index()`, can meet a literal that is too large for it.
        _ if [&a, &b]
            .iter()
            .any(|side| side.exceeds(sized.unwrap_or(32))) =>
        {
            32
        }
        _ => sized.unwrap_or(32),
    };
    let (a, b) = (a.sized(width), b.sized(width));
    let result = match op {
        VerilogOp::Add => Expr::binary(Op::Add, &a, &b),
        VerilogOp::Sub => Expr::binary(Op::Sub, &a, &b),
        // rust-hdl's one product, of two 16-bit values, has 32 bits.
        VerilogOp::Mul => Expr::binary(Op::Mul, &a.resize(32), &b),
        VerilogOp::LogicalAnd | VerilogOp::BitAnd => Expr::binary(Op::And, &a, &b),
        VerilogOp::LogicalOr | VerilogOp::BitOr => Expr::binary(Op::Or, &a, &b),
        VerilogOp::BitXor => Expr::binary(Op::Xor, &a, &b),
        VerilogOp::Shl => a.shift_left(&b),
        VerilogOp::Shr => a.shift_right(&b),
        VerilogOp::Eq => Expr::compare(Cmp::Eq, &a, &b),
        VerilogOp::Ne => Expr::compare(Cmp::Ne, &a, &b),
        VerilogOp::Lt => Expr::compare(Cmp::Lt, &a, &b),
        VerilogOp::Le => Expr::compare(Cmp::Le, &a, &b),
        VerilogOp::Gt => Expr::compare(Cmp::Gt, &a, &b),
        VerilogOp::Ge => Expr::compare(Cmp::Ge, &a, &b),
    };
    match (sized, result.value()) {
        (None, Some(value)) if result.width() > 1 => Operand::Literal(value),
        _ => Operand::Sized(result),
    }
}
