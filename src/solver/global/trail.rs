//! The layouts that a recorded descent passes through, at even steps and bounded in number.

use crate::solver::geometry::Layout;

/// The most layouts that are kept: so many poses in all, within these bounds.
const POSES: usize = 200_000;
const LAYOUTS: [usize; 2] = [4, 24];

#[derive(Clone, Debug, Default)]
pub(crate) struct Trail {
    /// Each with its iteration, and its overlap as the density grid sees it.
    pub steps: Vec<(usize, Layout, f64)>,
    /// Every `2^thinnings`th iteration is kept.
    thinnings: u32,
}

impl Trail {
    pub(super) fn note(&mut self, iteration: usize, overlap: f64, layout: impl FnOnce() -> Layout) {
        if iteration.trailing_zeros() < self.thinnings {
            return;
        }
        self.steps.push((iteration, layout(), overlap));
        if self.steps.len() > (POSES / self.steps[0].1.len()).clamp(LAYOUTS[0], LAYOUTS[1]) {
            self.thinnings += 1;
            self.steps.retain(|(iteration, ..)| iteration.trailing_zeros() >= self.thinnings);
        }
    }
}
