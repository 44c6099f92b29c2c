//! A program that uses everything that the documentation of release 0.1 shows. Never edit it.
#![allow(deprecated)]

mod blocks;
mod hdl;
mod root;

/// Compiles only if the type has the traits.
macro_rules! has {
    ($type:ty: $($bounds:tt)+) => {{
        fn check<T: $($bounds)+>() {}
        check::<$type>();
    }};
}
use has;

use rowscan::hdl::prelude::Block;
use rowscan::hdl::{Direction, Port};

/// Such as `clk<1 value>32`, where `<` marks an input.
fn listed(ports: &[Port]) -> String {
    let one = |port: &Port| match port.direction {
        Direction::Input => format!("{}<{}", port.name, port.width),
        Direction::Output => format!("{}>{}", port.name, port.width),
    };
    ports.iter().map(one).collect::<Vec<_>>().join(" ")
}

fn settle(block: &mut dyn Block) {
    let settled = (0..200).any(|_| {
        block.update_all();
        !block.has_changed()
    });
    assert!(settled);
}
