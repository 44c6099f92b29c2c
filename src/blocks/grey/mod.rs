//! Grey scale: PWM, frame-rate control and bit planes.
