//! The pace of the fast erase in JPS585434B2.

/// An erase that steps the refresh counter `steps` times in each raster.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pace {
    /// The patent's n'.
    pub steps: u32,
    /// The patent's L: the rows of text that pass meanwhile, rounded up.
    pub rows: u32,
}

impl Pace {
    /// Solves L·l·n' = (M+L)·N for a screen of `rows` (M) by `columns` (N), with `rasters` (l) to
    /// a row and `times` (n) character times to a raster.
    ///
    /// It takes the least L for which n' fits a raster, and rounds n' up if it is not whole.
    /// Refresh alone takes N steps in its raster, so n' is never less.
    pub fn solve(rows: u32, columns: u32, rasters: u32, times: u32) -> Option<Self> {
        (1..=rows).find_map(|taken| {
            let steps = ((rows + taken) * columns).div_ceil(taken * rasters);
            let steps = steps.max(columns);
            (steps <= times).then_some(Self { steps, rows: taken })
        })
    }
}
