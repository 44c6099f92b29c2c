//! Grey scale: PWM, frame-rate control and bit planes.

mod bit_planes;
mod count_witness;
mod dot_probe;
mod frame_rate_control;
mod gamma_planes;
mod level_comparator;
mod on_time_witness;
mod palette;
mod ports;
mod pwm_counter;
mod pwm_grey_scale;
mod pwm_planes;

pub use bit_planes::{BitPlanes, Channel};
pub(crate) use dot_probe::DotProbe;
pub use frame_rate_control::FrameRateControl;
pub use gamma_planes::GammaPlanes;
pub use level_comparator::LevelComparator;
pub(crate) use on_time_witness::OnTimeWitness;
pub use palette::Palette;
pub use ports::{CountReport, CountWatch, SliceUser, Slicer};
pub use pwm_counter::PwmCounter;
pub use pwm_grey_scale::PwmGreyScale;
pub use pwm_planes::PwmPlanes;
