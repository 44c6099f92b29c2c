//! The source keeps to the rules of `docs/architecture.md`.

mod defaults;
mod imports;
mod paths;
mod source;
