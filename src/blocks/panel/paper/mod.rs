//! Parallel e-paper. The staged writer runs its frames, and these blocks say what each dot gets.

mod charge_witness;
mod driver;
mod glass_memory;
mod move_list;
mod power;
mod refresh_player;
mod refresh_policy;
mod row_flags;
mod temperature_range;

pub use driver::{PaperDriver, PaperTiming};
pub use glass_memory::{GlassMemory, GlassShape};
pub use power::{PowerPlan, PowerSequencer, Rails};
pub use refresh_player::{RefreshPlayer, Run};
pub use refresh_policy::RefreshPolicy;
pub use row_flags::RowFlags;
pub use temperature_range::TemperatureRange;
