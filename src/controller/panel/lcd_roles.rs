//! The roles of the pins that passive-matrix and character glass share.

use crate::controller::role::Role;

const SUPPLIES: &str = "Join the panel's ground to the board's. Its logic and bias supplies are \
    yours to provide, and a 5 V panel may need these signals buffered.";

pub const FLM: Role = Role::PANEL.goes_to("the panel's FLM (FRAME, S)");
pub const CL1: Role = Role::PANEL
    .goes_to("the panel's CL1 (LP, LOAD)")
    .advice(SUPPLIES);
pub const CL2: Role = Role::PANEL.goes_to("the panel's CL2 (CP, XCK)");
pub const M: Role = Role::PANEL.goes_to("the panel's M (FR)");
pub const DISP: Role = Role::PANEL.goes_to("the panel's DISPOFF, with a pull-down");
