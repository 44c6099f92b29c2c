//! Grey scale: PWM, frame-rate control and bit planes.

mod bit_planes;
mod count_witness;
mod dot_probe;
mod frame_rate_control;
mod level_comparator;
mod on_time_witness;
mod palette;
mod ports;
mod pwm_counter;
mod pwm_grey_scale;
mod pwm_planes;
mod steady_extremes;

pub use pwm_counter::PwmCounter;
pub use pwm_grey_scale::PwmGreyScale;

pub(crate) use bit_planes::{BitPlanes, Channel};
pub(crate) use dot_probe::DotProbe;
pub(crate) use frame_rate_control::FrameRateControl;
pub(crate) use level_comparator::LevelComparator;
pub(crate) use on_time_witness::OnTimeWitness;
pub(crate) use palette::Palette;
pub(crate) use ports::{CountReport, CountWatch, Slicer};
pub(crate) use pwm_planes::PwmPlanes;
pub(crate) use steady_extremes::SteadyExtremes;
