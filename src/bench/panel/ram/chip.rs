//! What the models of the chips have in common.

use image::RgbImage;

use crate::bench::panel::Log;

/// A line or a page of the glass whose last byte has arrived.
pub struct Rewritten {
    /// From 0, in the order of the chip's addresses.
    pub slot: u32,
    /// When its first byte came.
    pub began: u64,
}

/// A chip, behind its link.
pub trait Controller {
    /// Its reset pin has risen.
    fn reset(&mut self, now: u64);
    /// A byte has arrived.
    fn take(&mut self, log: &mut Log, now: u64, is_data: bool, byte: u8) -> Option<Rewritten>;
    /// What the glass shows, with the chip out of reset if it `runs`.
    fn picture(&self, runs: bool) -> RgbImage;
    /// Whether it drives the glass.
    fn is_lit(&self) -> bool;
    /// Whether it is asleep or in power save.
    fn is_asleep(&self) -> bool;
    /// Its contrast setting, if it has one.
    fn contrast(&self) -> Option<u8> {
        None
    }
    /// Whether it gives TE.
    fn tears(&self) -> bool {
        false
    }
}
