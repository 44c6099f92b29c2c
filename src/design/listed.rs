//! Enums that are declared together with the list of their variants.

/// Declares an enum with one row of data for each variant, so that no list can miss one.
macro_rules! listed {
    (
        $(#[$doc:meta])*
        pub enum $name:ident: $row:ty {
            $($(#[$variant_doc:meta])* $variant:ident => $value:expr,)+
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)+
        }

        impl $name {
            /// Every variant, in the order of declaration.
            pub const VARIANTS: [Self; [$(Self::$variant),+].len()] = [$(Self::$variant),+];

            const fn row(self) -> $row {
                match self {
                    $(Self::$variant => $value,)+
                }
            }
        }
    };
}

pub(super) use listed;
