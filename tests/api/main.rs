//! Programs written against earlier releases, which must still compile and behave.
//!
//! Nothing under `released` is ever edited. A new release adds a folder.

#[path = "released/0.1/mod.rs"]
mod release_0_1;
