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

/// Gives a listed enum whose rows have a `name` the choices of its key in a file.
macro_rules! named {
    ($name:ident) => {
        impl $name {
            /// Every variant, with its name.
            pub const ALL: [(&'static str, Self); Self::VARIANTS.len()] = {
                let mut all = [("", Self::VARIANTS[0]); Self::VARIANTS.len()];
                let mut k = 0;
                while k < all.len() {
                    all[k] = (Self::VARIANTS[k].name(), Self::VARIANTS[k]);
                    k += 1;
                }
                all
            };

            /// Its name in a file.
            pub const fn name(self) -> &'static str {
                self.row().name
            }
        }
    };
}

pub(super) use {listed, named};
