//! Grey scale: PWM, frame-rate control and bit planes.

mod bit_planes;
mod gamma_planes;
mod pwm_counter;
mod pwm_grey_scale;
mod pwm_planes;

pub use bit_planes::{BitPlanes, Channel};
pub use gamma_planes::GammaPlanes;
pub use pwm_counter::PwmCounter;
pub use pwm_grey_scale::PwmGreyScale;
pub use pwm_planes::PwmPlanes;
