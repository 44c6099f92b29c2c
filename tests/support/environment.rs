//! The variables that steer a test run.

/// The number in the environment variable `name`, if it is set.
pub fn setting(name: &str) -> Option<u64> {
    let value = std::env::var(name).ok()?;
    Some(value.parse().expect("the variable should hold a number"))
}
