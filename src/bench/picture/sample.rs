//! A picture to show when the user brings none: a sunset over a lake.

use image::{Rgb, RgbImage};

use super::lettering::Lettering;

/// Red, green and blue, then the grey that stands for them on a panel without colour.
type Shade = [f32; 4];

const BLACK: Shade = [0.0; 4];
const WHITE: Shade = [1.0; 4];
/// The sky from the top of the picture to the horizon.
const SKY: [Shade; 5] = [
    [0.01, 0.02, 0.14, -0.03],
    [0.10, 0.05, 0.36, -0.01],
    [0.52, 0.10, 0.52, 0.26],
    [0.98, 0.30, 0.32, 0.64],
    [1.00, 0.66, 0.22, 0.88],
];
const SUN: [Shade; 2] = [[1.0, 1.0, 0.72, 1.0], [1.0, 0.86, 0.25, 1.0]];
const SUN_STRIPE: Shade = [0.72, 0.18, 0.44, 0.0];
const DEEP_WATER: Shade = [0.0, 0.08, 0.26, 0.02];
/// Each ridge from the furthest: its height, the seed of its outline and its shade.
const RIDGES: [(f32, f32, Shade); 2] = [
    (0.25, 1.3, [0.30, 0.10, 0.44, 0.11]),
    (0.15, 7.9, [0.04, 0.03, 0.16, 0.0]),
];
/// Each sphere from the furthest: its place across and down as fractions, its radius and shade.
const SPHERES: [(f32, f32, f32, Shade); 3] = [
    (0.70, 0.745, 0.05, [0.2, 1.0, 0.4, 0.9]),
    (0.85, 0.79, 0.095, [1.0, 0.2, 0.2, 0.9]),
    (0.18, 0.77, 0.135, [0.1, 0.7, 1.0, 0.95]),
];
/// Heights as fractions of the picture's, from the top.
const TITLE: f32 = 0.17;
const HORIZON: f32 = 0.67;

/// Draws the sample at any size. Without `colour` it is in greys chosen to dither well.
pub fn sample(width: u32, height: u32, colour: bool) -> RgbImage {
    let scene = Scene::new(width as f32, height as f32);
    let lettering = Lettering::new(width, height, TITLE * height as f32);
    RgbImage::from_fn(width, height, |x, y| {
        let (x, y) = (x as f32 + 0.5, y as f32 + 0.5);
        let (ink, shadow) = lettering.cover(x, y);
        // Dithering would fray a soft edge.
        let ink = if colour { ink } else { ink.round() };
        let shade = mix(mix(scene.shade(x, y), BLACK, shadow), WHITE, ink);
        let [red, green, blue, grey] = shade.map(|value| (value * 255.0).round() as u8);
        Rgb(if colour {
            [red, green, blue]
        } else {
            [grey; 3]
        })
    })
}

/// All lengths are in pixels.
struct Scene {
    width: f32,
    height: f32,
    horizon: f32,
    /// The length that round things are sized by.
    unit: f32,
    /// The top of each ridge in each column.
    crests: Vec<[f32; RIDGES.len()]>,
}

impl Scene {
    fn new(width: f32, height: f32) -> Self {
        let (horizon, unit) = ((HORIZON * height).round(), height.min(width));
        let crests = (0..=width as u32).map(|x| {
            let valley = (2.0 * x as f32 / width - 1.0).abs();
            RIDGES.map(|(tall, seed, _)| {
                let rise = (1.5 * valley - 0.2 * seed.sqrt() + 0.1).min(1.0);
                horizon - tall * unit * rise * (0.45 + peaks(x as f32 / unit, seed))
            })
        });
        Self {
            width,
            height,
            horizon,
            unit,
            crests: crests.collect(),
        }
    }

    fn shade(&self, x: f32, y: f32) -> Shade {
        let behind = match y < self.horizon {
            true => self.land_and_sky(x, y),
            false => self.water(x, y),
        };
        SPHERES
            .iter()
            .fold(behind, |behind, sphere| self.sphere(behind, x, y, sphere))
    }

    fn land_and_sky(&self, x: f32, y: f32) -> Shade {
        let mut shade = gradient(&SKY, y / self.horizon);
        if self.unit > 100.0 && y < 0.4 * self.horizon && noise(x as u32, y as u32) > 0.996 {
            shade = mix(shade, WHITE, 0.8);
        }
        let radius = 0.2 * self.unit;
        let below_centre = y - (self.horizon - 0.7 * radius);
        let from_sun = (x - self.width / 2.0).hypot(below_centre);
        // Scan lines cut the sun, and widen towards the horizon.
        let pitch = (0.036 * self.unit).round().max(3.0);
        let gap = (pitch * 0.4 * (below_centre / radius + 0.55)).round();
        let disc = edge(radius - from_sun);
        let sun = match (self.horizon - y).rem_euclid(pitch) > pitch - gap {
            true => SUN_STRIPE,
            false => gradient(&SUN, 0.5 + 0.6 * below_centre / radius),
        };
        shade = mix(shade, sun, disc);
        let crests = self.crests[(x as usize).min(self.crests.len() - 1)];
        for (crest, (_, _, rock)) in crests.into_iter().zip(RIDGES) {
            let haze = (y - crest) / self.unit * 9.0 * rock[3];
            shade = mix(shade, mix(rock, SKY[3], haze), edge(y - crest));
        }
        shade
    }

    fn water(&self, x: f32, y: f32) -> Shade {
        let depth = (y - self.horizon) / (self.height - self.horizon);
        let phase = 46.0 * depth.sqrt() + 1.4 * (x / self.unit * 11.0 + depth * 31.0).sin();
        let swell = phase.sin();
        let across = x + swell * self.unit * (0.006 + 0.05 * depth);
        let mirrored = self.land_and_sky(across, self.horizon - 1.1 * (y - self.horizon));
        mix(
            mirrored,
            DEEP_WATER,
            0.15 + 0.45 * depth + 0.25 * swell * depth.sqrt(),
        )
    }

    fn sphere(&self, behind: Shade, x: f32, y: f32, sphere: &(f32, f32, f32, Shade)) -> Shade {
        let &(across, down, radius, paint) = sphere;
        let radius = radius * self.unit.min(0.8 * self.width);
        let (nx, ny) = (
            (x - across * self.width) / radius,
            (y - down * self.height) / radius,
        );
        if nx.abs() > 1.5 || ny.abs() > 1.5 {
            return behind;
        }
        let shadow = 2.5 * (1.0 - (nx / 1.1).hypot((ny - 1.0) / 0.25));
        let behind = mix(behind, BLACK, shadow);
        let nz = (1.0 - nx * nx - ny * ny).max(0.0).sqrt();
        let sunward = nx * (0.5 - across).signum();
        let lit = (0.55 * sunward - 0.6 * ny + 0.58 * nz).max(0.0);
        let mut body = mix(BLACK, paint, 0.08 + 0.92 * lit * lit.sqrt());
        let glint = (0.3 * sunward - 0.42 * ny + 0.857 * nz).max(0.0).powi(50);
        let inside = (1.0 - nx.hypot(ny)) * radius;
        // With no colour to do it, a bright rim parts a large sphere from the water.
        let rim = if radius > 10.0 {
            edge(1.2 - inside)
        } else {
            0.0
        };
        body[3] = body[3].max(rim);
        mix(behind, mix(body, WHITE, glint), edge(inside))
    }
}

/// The share of a pixel that lies inside an edge `distance` from its centre.
fn edge(distance: f32) -> f32 {
    (distance + 0.5).clamp(0.0, 1.0)
}

fn mix(from: Shade, to: Shade, share: f32) -> Shade {
    if share <= 0.0 {
        return from;
    }
    let share = share.min(1.0);
    let channel = |i: usize| from[i] + (to[i] - from[i]) * share;
    [channel(0), channel(1), channel(2), channel(3)]
}

fn gradient(stops: &[Shade], at: f32) -> Shade {
    let at = at.clamp(0.0, 0.999) * (stops.len() - 1) as f32;
    mix(stops[at as usize], stops[at as usize + 1], at.fract())
}

/// A jagged outline between 0 and about 1: triangle waves, each finer and fainter.
fn peaks(x: f32, seed: f32) -> f32 {
    let octave = |n: i32| {
        let phase = (x * 2.3 + seed) * 2.17f32.powi(n);
        (phase.fract() - 0.5).abs() * 0.48f32.powi(n)
    };
    (0..5).map(octave).sum()
}

/// A fixed random number from 0 to 1 for each pixel.
fn noise(x: u32, y: u32) -> f32 {
    let hash =
        (x.wrapping_mul(0x9e37_79b1) ^ y.wrapping_mul(0x85eb_ca77)).wrapping_mul(0xc2b2_ae3d);
    ((hash ^ hash >> 15).wrapping_mul(0x27d4_eb2f) >> 16) as f32 / 65_536.0
}
