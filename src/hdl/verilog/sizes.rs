//! The numbers in a module's text, and the parameters that stand for those that differ.
//!
//! Each instance of a block is first printed with a gap for every number. Instances whose texts are
//! then the same can share a module, if parameters can fill the gaps with the right value for each.

use super::text::{hex, literal, range, shout};

/// A number in a module, with what is needed to write it by a parameter.
#[derive(Clone, PartialEq)]
pub(super) enum Size {
    /// The range of a signal, made of `count` members of `bits` bits.
    Range {
        name: String,
        count: u32,
        bits: u32,
    },
    /// `size` bits from `lsb` of a signal that has `width`.
    Select {
        width: u32,
        lsb: u32,
        size: u32,
    },
    Literal {
        value: u32,
        width: u32,
        place: Place,
    },
    /// An operator, for one bit and for more.
    Operator {
        spellings: [&'static str; 2],
        width: u32,
    },
    Count(u32),
    /// A constant that is a parameter in any case. It has no text.
    Parameter {
        name: String,
        doc: String,
        value: u32,
        width: u32,
        hex: bool,
    },
}

/// Where a literal stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Plain,
    /// Beside `+` or `-`, which widens it.
    Term,
    /// As a register's reset or initial value.
    Start,
}

/// What to print for each size.
#[derive(Default)]
pub(super) enum Sizes {
    #[default]
    Plain,
    /// A gap, and the size is noted.
    Gaps(Vec<Size>),
    /// What [`Shared::fill`] found, in the same order.
    Filled(std::vec::IntoIter<String>),
}

impl Sizes {
    pub fn text(&mut self, size: Size) -> String {
        match self {
            Sizes::Plain => size.plain(),
            Sizes::Gaps(all) => {
                all.push(size);
                format!("#{}", all.len())
            }
            Sizes::Filled(texts) => texts.next().unwrap_or_default(),
        }
    }
}

impl Size {
    fn plain(&self) -> String {
        match *self {
            Size::Range { count, bits, .. } => range(count * bits),
            Size::Select { width, size, .. } if size == width => String::new(),
            Size::Select { lsb, size: 1, .. } => format!("[{lsb}]"),
            Size::Select { lsb, size, .. } => format!("[{}:{lsb}]", lsb + size - 1),
            Size::Literal { value, width, .. } => literal(value, width),
            Size::Operator { spellings, width } => spellings[usize::from(width > 1)].into(),
            Size::Count(count) => count.to_string(),
            Size::Parameter { .. } => String::new(),
        }
    }

    /// Its numbers.
    fn numbers(&self) -> [u32; 3] {
        match *self {
            Size::Range { count, bits, .. } => [count, bits, count * bits],
            Size::Select { width, lsb, size } => [width, lsb, lsb + size],
            Size::Literal { value, width, .. } | Size::Parameter { value, width, .. } => {
                [value, width, 0]
            }
            Size::Operator { width, .. } | Size::Count(width) => [width, 0, 0],
        }
    }
}

/// A parameter of a module.
pub(super) struct Parameter {
    pub name: String,
    pub doc: String,
    /// Empty for an integer.
    pub range: String,
    /// For each instance.
    pub values: Vec<String>,
}

/// The parameters of a module, and the text of each of its sizes.
#[derive(Default)]
pub(super) struct Shared {
    pub parameters: Vec<Parameter>,
    pub texts: Vec<String>,
    /// The integer parameters' names and values.
    integers: Vec<(String, Vec<u32>)>,
}

fn all_same<T: PartialEq>(values: &[T]) -> bool {
    values.iter().all(|value| *value == values[0])
}

impl Shared {
    /// For the sizes of each instance. `None` if parameters cannot express them, or would take a
    /// name that `is_taken`.
    pub fn fill(instances: &[&[Size]], is_taken: impl Fn(&str) -> bool) -> Option<Self> {
        let column = |k: usize| -> Vec<_> { instances.iter().map(|sizes| &sizes[k]).collect() };
        let columns: Vec<_> = (0..instances[0].len()).map(column).collect();
        let mut shared = Self::default();
        columns.iter().for_each(|column| shared.define(column));
        if let ([(name, _)], [parameter]) = (&mut shared.integers[..], &mut shared.parameters[..])
            && name.ends_with("_BITS")
        {
            *name = "WIDTH".into();
            parameter.name.clone_from(name);
        }
        if shared.integers.iter().any(|integer| is_taken(&integer.0)) {
            return None;
        }
        for column in &columns {
            let text = shared.text(column, &is_taken)?;
            shared.texts.push(text);
        }
        Some(shared)
    }

    /// Makes a parameter of each new way in which a declaration differs.
    fn define(&mut self, column: &[&Size]) {
        let Size::Range { name, .. } = column[0] else {
            return;
        };
        for (k, suffix, what) in [(0, "COUNT", "members"), (1, "BITS", "bits")] {
            let values: Vec<_> = column.iter().map(|size| size.numbers()[k]).collect();
            if !all_same(&values) && self.integers.iter().all(|known| known.1 != values) {
                let is_row = column.iter().any(|size| size.numbers()[0] > 1);
                let each = if is_row && k == 1 {
                    "each member of "
                } else {
                    ""
                };
                let parameter = format!("{}_{suffix}", shout(name));
                self.parameters.push(Parameter {
                    name: parameter.clone(),
                    doc: format!("The {what} of {each}{name}."),
                    range: String::new(),
                    values: values.iter().map(u32::to_string).collect(),
                });
                self.integers.push((parameter, values));
            }
        }
    }

    /// `values`, less `minus`, by the integer parameters.
    fn formula(&self, values: &[u32], minus: i64) -> Option<String> {
        if all_same(values) {
            return Some((i64::from(values[0]) - minus).to_string());
        }
        let mut terms: Vec<_> = self.integers.clone();
        for (k, (name, own)) in self.integers.iter().enumerate() {
            let factor = values[0] / own[0].max(1);
            terms.push((
                format!("{factor}*{name}"),
                own.iter().map(|v| v * factor).collect(),
            ));
            for (other, by) in &self.integers[..k] {
                let product = own.iter().zip(by).map(|(a, b)| a * b);
                terms.push((format!("{other}*{name}"), product.collect()));
            }
        }
        let offset = |(name, term): (String, Vec<u32>)| {
            let pairs = values.iter().zip(term);
            let offsets: Vec<_> = pairs.map(|(a, b)| i64::from(*a) - i64::from(b)).collect();
            all_same(&offsets).then(|| (name, offsets[0]))
        };
        let fits = terms.into_iter().filter_map(offset);
        let (name, offset) = fits.min_by_key(|fit| fit.1.abs())?;
        Some(match offset - minus {
            0 => name,
            offset => format!("{name}{offset:+}"),
        })
    }

    fn range(&self, widths: &[u32]) -> Option<String> {
        match all_same(widths) {
            true => Some(range(widths[0])),
            false => Some(format!("[{}:0]", self.formula(widths, 1)?)),
        }
    }

    fn text(&mut self, column: &[&Size], is_taken: &impl Fn(&str) -> bool) -> Option<String> {
        let [a, b, c] =
            [0, 1, 2].map(|k| -> Vec<_> { column.iter().map(|s| s.numbers()[k]).collect() });
        let plain: Vec<_> = column.iter().map(|size| size.plain()).collect();
        let valued = |name: &str, doc: &str, number: fn(u32, u32) -> String| {
            Some(Parameter {
                name: name.into(),
                doc: doc.into(),
                range: self.range(&b)?,
                values: a.iter().zip(&b).map(|(v, w)| number(*v, *w)).collect(),
            })
        };
        Some(match column[0] {
            Size::Parameter {
                name,
                doc,
                hex: is_hex,
                ..
            } => {
                let parameter = valued(name, doc, if *is_hex { hex } else { literal })?;
                self.parameters.push(parameter);
                String::new()
            }
            _ if all_same(&plain) => plain[0].clone(),
            Size::Range { .. } => self.range(&c)?,
            Size::Select { .. } if b.iter().zip(&c).all(|(lsb, end)| lsb + 1 == *end) => {
                format!("[{}]", self.formula(&b, 0)?)
            }
            Size::Select { .. } => format!("[{}:{}]", self.formula(&c, 1)?, self.formula(&b, 0)?),
            Size::Operator { spellings, .. } => spellings[1].into(),
            Size::Count(_) => self.formula(&a, 0)?,
            Size::Literal { place, .. } => match (all_same(&a).then(|| a[0]), place) {
                (Some(0), _) => format!("{{{}{{1'b0}}}}", bracketed(self.formula(&b, 0)?)),
                (Some(1), Place::Term) => "1'b1".into(),
                (Some(1), _) => {
                    format!("{{{{{}{{1'b0}}}}, 1'b1}}", bracketed(self.formula(&b, 1)?))
                }
                (_, Place::Start) if !is_taken("RESET_VALUE") => {
                    let parameter = valued("RESET_VALUE", "", literal)?;
                    match self.parameters.iter().find(|p| p.name == parameter.name) {
                        Some(known) if known.values != parameter.values => return None,
                        Some(_) => {}
                        None => self.parameters.push(parameter),
                    }
                    "RESET_VALUE".into()
                }
                _ => return None,
            },
        })
    }
}

fn bracketed(formula: String) -> String {
    match formula.contains(['+', '-', '*']) {
        true => format!("({formula})"),
        false => formula,
    }
}
