//! Runs outside tools.
