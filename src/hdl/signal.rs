//! Signal types, generation-time constants and comments.

use std::marker::PhantomData;

use documented::{Documented, DocumentedFieldsOpt};
use rust_hdl_core::prelude::*;

use super::primitive::{Description, Primitive, describe, inert_block};

/// A number of up to 32 bits.
///
/// Arithmetic on words wraps at 32 bits, in Rust and in the emitted Verilog alike. The lowering
/// keeps only the bits that can be set and are read, so a word costs no more than its real width.
pub type Word = Bits<32>;
/// An input port.
pub type Input<T> = Signal<In, T>;
/// An output port.
pub type Output<T> = Signal<Out, T>;
/// A named value inside a block.
pub type Node<T> = Signal<Local, T>;

/// The number of bits that hold every value up to `max`; 0 for 0.
pub const fn bits_for(max: u32) -> u32 {
    u32::BITS - max.leading_zeros()
}

/// A mask of the lowest `width` bits.
pub const fn low_bits(width: u32) -> u32 {
    if width >= 32 {
        u32::MAX
    } else {
        (1 << width) - 1
    }
}

/// A row of `count` fresh signals, registers or blocks.
pub fn signals<T: Default>(count: usize) -> Vec<T> {
    std::iter::repeat_with(T::default).take(count).collect()
}

/// A value fixed at generation. Logic that it switches off leaves no Verilog.
///
/// The default is unset, which the lowering refuses, so that a constructor cannot forget one.
pub struct Const<T: Synth> {
    value: Option<Constant<T>>,
    hex: bool,
}

impl<T: Synth> Const<T> {
    /// Fixes a flag or a state.
    pub fn new(value: T) -> Self {
        Self {
            value: Some(Constant::new(value)),
            hex: false,
        }
    }

    /// The value.
    pub fn val(&self) -> T {
        self.value.as_ref().map(Constant::val).unwrap_or_default()
    }
}

impl Const<Word> {
    /// Fixes a number.
    pub fn of(value: u32) -> Self {
        Self::new(value.to_bits())
    }

    /// Fixes a code or a bit pattern, which the Verilog gives in hexadecimal.
    pub fn hex(value: u32) -> Self {
        Self {
            hex: true,
            ..Self::of(value)
        }
    }
}

impl<T: Synth> Default for Const<T> {
    fn default() -> Self {
        Self {
            value: None,
            hex: false,
        }
    }
}

impl<T: Synth> Logic for Const<T> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        match self.value {
            Some(_) => Primitive::Hex.into_hdl(),
            None => Primitive::Unset.into_hdl(),
        }
    }
}

impl<T: Synth> Block for Const<T> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        if let Some(constant) = &self.value {
            constant.accept(name, probe);
        }
        if self.value.is_none() || self.hex {
            describe(self, name, probe);
        }
    }
}

/// Carries a block's name and doc comments into its Verilog module. Give each block a field
/// `about: About<Self>`.
pub struct About<B> {
    note: String,
    block: PhantomData<fn() -> B>,
}

impl<B> About<B> {
    /// Ends the module's comment with `note`: what is true of this instance alone, such as its
    /// period. A blank line starts a paragraph, and one indented by four spaces keeps its lines.
    pub fn with_note(note: impl Into<String>) -> Self {
        Self {
            note: note.into(),
            block: PhantomData,
        }
    }
}

impl<B> Default for About<B> {
    fn default() -> Self {
        Self::with_note("")
    }
}

impl<B: Documented + DocumentedFieldsOpt> Logic for About<B> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        let path = std::any::type_name::<B>();
        let plain = path.split('<').next().unwrap_or(path);
        Primitive::About(Description {
            name: plain.rsplit("::").next().unwrap_or(plain).into(),
            doc: B::DOCS.into(),
            note: self.note.clone(),
            fields: field_docs::<B>(),
        })
        .into_hdl()
    }
}

inert_block!(About<B>, B: Documented + DocumentedFieldsOpt);

/// The name and doc comment of each field that has one.
pub(super) fn field_docs<B: DocumentedFieldsOpt>() -> Vec<(String, String)> {
    let fields = B::FIELD_NAMES.iter().zip(B::FIELD_DOCS);
    fields
        .filter_map(|(name, doc)| Some((name.to_string(), (*doc)?.to_string())))
        .collect()
}

/// Names members of a block's `Vec`s in Verilog, where `value_3` would tell a reader nothing.
#[derive(Default)]
pub struct Titles(Vec<(String, String, String)>);

impl Titles {
    /// Calls member `index` of `field` by `name`, with `doc` as its comment. A `Const` in a `Vec`
    /// is a bare number until it has a name. Signals called `red[0]`, `red[1]` make a vector `red`.
    pub fn give(&mut self, field: &str, index: usize, name: &str, doc: &str) {
        self.0
            .push((format!("{field}${index}"), name.into(), doc.into()));
    }
}

impl Logic for Titles {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        Primitive::Titles(self.0.clone()).into_hdl()
    }
}

inert_block!(Titles);
