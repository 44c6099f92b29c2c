//! Grey scale: PWM, frame-rate control and bit planes.

mod bit_planes;
mod frame_rate_control;
mod gamma_planes;
mod level_comparator;
mod palette;
mod pwm_counter;
mod pwm_grey_scale;
mod pwm_planes;

pub use bit_planes::{BitPlanes, Channel};
pub use frame_rate_control::FrameRateControl;
pub use gamma_planes::GammaPlanes;
pub use level_comparator::LevelComparator;
pub use palette::Palette;
pub use pwm_counter::PwmCounter;
pub use pwm_grey_scale::PwmGreyScale;
pub use pwm_planes::PwmPlanes;
