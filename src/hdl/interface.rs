//! Bundles of signals that connect as one.

use std::marker::PhantomData;

use documented::DocumentedFieldsOpt;
use rust_hdl_core::ast::VerilogLink;
use rust_hdl_core::prelude::*;

use super::primitive::{Primitive, inert_block};
use super::signal::{Input, Output, field_docs};

/// One signal, seen without its type.
pub trait Leaf {
    /// rust-hdl's identity of the signal.
    fn identity(&self) -> usize;
    /// Whether its block reads it, rather than drives it.
    fn is_input(&self) -> bool;
    /// The value last driven.
    fn get(&self) -> u32;
    /// Drives it with the low bits of `value`.
    fn set(&mut self, value: u32);
}

impl<D: Direction> Leaf for Signal<D, Bit> {
    fn identity(&self) -> usize {
        self.id()
    }

    fn is_input(&self) -> bool {
        D::KIND == AtomKind::InputParameter
    }

    fn get(&self) -> u32 {
        self.next.into()
    }

    fn set(&mut self, value: u32) {
        self.next = value & 1 == 1;
    }
}

impl<D: Direction, const N: usize> Leaf for Signal<D, Bits<N>> {
    fn identity(&self) -> usize {
        self.id()
    }

    fn is_input(&self) -> bool {
        D::KIND == AtomKind::InputParameter
    }

    fn get(&self) -> u32 {
        bit_cast::<32, N>(self.next).to_u32()
    }

    fn set(&mut self, value: u32) {
        self.next = bit_cast::<N, 32>(value.to_bits());
    }
}

/// A signal, or an interface of several.
pub trait Bundle {
    /// The signal at `index`, in declaration order.
    fn leaf(&mut self, index: usize) -> Option<&mut dyn Leaf>;
}

impl<D: Direction, T: Synth> Bundle for Signal<D, T>
where
    Self: Leaf,
{
    fn leaf(&mut self, index: usize) -> Option<&mut dyn Leaf> {
        (index == 0).then_some(self)
    }
}

/// A bundle that has an opposite, with every signal the other way.
pub trait Mate {
    /// The opposite.
    type Other;
}

impl<T: Synth> Mate for Input<T> {
    type Other = Output<T>;
}

impl<T: Synth> Mate for Output<T> {
    type Other = Input<T>;
}

/// Carries the doc comments of an interface's members to their ports.
#[doc(hidden)]
pub struct MemberDocs<I>(PhantomData<fn() -> I>);

impl<I> Default for MemberDocs<I> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<I: DocumentedFieldsOpt> Logic for MemberDocs<I> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        Primitive::Members(field_docs::<I>()).into_hdl()
    }
}

inert_block!(MemberDocs<I>, I: DocumentedFieldsOpt);

impl<I> LogicLink for MemberDocs<I> {
    fn link(&mut self, _: &mut Self) {}

    fn link_hdl(_: &str, _: &str, _: &str) -> Vec<VerilogLink> {
        Vec::new()
    }

    fn link_connect_source(&mut self) {}

    fn link_connect_dest(&mut self) {}
}

impl<I> LogicJoin for MemberDocs<I> {}

/// Defines the two ends of an interface. `forward` signals go from the first to the second.
#[macro_export]
#[doc(hidden)]
macro_rules! interface {
    (
        $(#[$doc_a:meta])* $a:ident => $(#[$doc_b:meta])* $b:ident,
        forward { $($(#[$fd:meta])* $f:ident: $ft:ty,)* }
        backward { $($(#[$bd:meta])* $r:ident: $rt:ty,)* }
    ) => {
        $crate::interface!(@end $(#[$doc_a])* $a $b
            $($(#[$fd])* $f: Output<$ft>,)* $($(#[$bd])* $r: Input<$rt>,)*);
        $crate::interface!(@end $(#[$doc_b])* $b $a
            $($(#[$fd])* $f: Input<$ft>,)* $($(#[$bd])* $r: Output<$rt>,)*);
    };
    (@end $(#[$doc:meta])* $name:ident $other:ident $($(#[$fd:meta])* $field:ident: $ty:ty,)*) => {
        $(#[$doc])*
        #[derive(LogicInterface, Default, DocumentedFieldsOpt)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$fd])* pub $field: $ty,)*
            member_docs: $crate::hdl::MemberDocs<$name>,
        }

        impl $name {
            /// Connects this end to its opposite.
            #[allow(dead_code, reason = "one end's is enough to connect both")]
            pub fn join(&mut self, other: &mut $other) {
                $(self.$field.join(&mut other.$field);)*
            }
        }

        impl $crate::hdl::Mate for $name {
            type Other = $other;
        }

        impl $crate::hdl::Bundle for $name {
            fn leaf(&mut self, index: usize) -> Option<&mut dyn $crate::hdl::Leaf> {
                [$(&mut self.$field as &mut dyn $crate::hdl::Leaf),*].into_iter().nth(index)
            }
        }
    };
}
