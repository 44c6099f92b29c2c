//! FPGA boards as data, and a design's place on one.

mod built_in;
mod clock;
mod connector;
mod description;
mod family;
mod file;
mod lookup;
mod pinout;
mod placement;
mod serial;

pub use clock::{ClockPlan, Pll};
pub use connector::{Connector, Contact, LOGIC_MILLIVOLTS, Pin, Shape};
pub use description::{Board, Button, HeldHigh, Wiring};
pub use family::{Chip, Family};
pub use pinout::Pinout;
pub use placement::{Edge, Forwarding, Override, PanelElectrics, Placement, Supply};
pub use serial::SerialChip;
