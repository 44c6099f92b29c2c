//! Storage LCDs, whose pixels need many drive cycles to change (JPH0415476B2).

mod band_queue;
mod dose_memory;
mod dose_witness;
mod driver;
mod staged_writer;
mod writer_witness;

pub use band_queue::{BandHolder, BandQueue, BandWorker};
pub use dose_memory::{DoseClient, DoseMemory, DoseServer, DoseShape};
pub use driver::{SliceMaker, SliceTaker, StorageDriver, StorageTiming};
pub use staged_writer::{StagedWriter, Staging};
