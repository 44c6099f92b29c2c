//! Reads TOML as people write it.
