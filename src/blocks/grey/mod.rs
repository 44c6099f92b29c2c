//! Grey scale: PWM, frame-rate control and bit planes.

mod pwm_counter;
mod pwm_grey_scale;

pub use pwm_counter::PwmCounter;
pub use pwm_grey_scale::PwmGreyScale;
