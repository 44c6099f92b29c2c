//! A DVI or HDMI monitor.

use super::vga::{Link, Vga};
use super::{Pipeline, Spec, Traits};
use crate::design::reader::{Hertz, Result};
use crate::design::{Context, Fact};

/// The slowest pixel clock that DVI allows.
const LEAST_CLOCK: Hertz = Hertz(25e6);

/// A checked video mode, on a digital link.
#[derive(Clone, Debug)]
pub struct Dvi(pub Vga);

impl Dvi {
    pub(super) fn read(context: &Context) -> Result<Self> {
        let serialises = context
            .board
            .is_none_or(|board| board.family().has_serialisers());
        let video = Vga::read_for(
            context,
            if serialises {
                Link::Tmds
            } else {
                Link::Transmitter
            },
        )?;
        if context.clock < LEAST_CLOCK {
            let message = format!(
                "DVI needs a pixel clock of at least {LEAST_CLOCK}, and this is {}",
                context.clock
            );
            let help = "for a smaller picture, keep a standard mode and give a `scale`";
            context
                .reading
                .warn(context.panel.error("pixel_clock", message).help(help));
        }
        Ok(Self(video))
    }
}

impl Spec for Dvi {
    fn traits(&self) -> Traits {
        self.0.traits()
    }

    fn was_in_first_release(&self) -> bool {
        false
    }

    fn facts(&self, pipeline: &Pipeline) -> Vec<Fact> {
        self.0.facts(pipeline)
    }
}
