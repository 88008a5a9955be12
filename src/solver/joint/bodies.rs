//! Blocks that rows of linear conditions push about and reshape.

use crate::solver::geometry::{Node, Pose};
use crate::solver::relations::Row;

/// How much more readily an edge moves by reshaping its block than by moving it.
const PLIANCY: f64 = 2.0;

#[derive(Clone, Copy)]
pub(super) struct Body {
    pub center: [f64; 2],
    pub size: [f64; 2],
    area: f64,
    widths: [f64; 2],
    /// How far a unit of force moves it, and by how much a unit of work changes the logarithm of its width.
    ease: f64,
    pliancy: f64,
}

impl Body {
    pub fn new(pose: &Pose, widths: [f64; 2]) -> Self {
        let Pose { center, size, .. } = *pose;
        Self { center, size, area: size[0] * size[1], widths, ease: 0.0, pliancy: 0.0 }
    }

    pub fn set_ease(&mut self, ease: f64) {
        let is_soft = self.widths[0] < self.widths[1];
        self.ease = ease;
        self.pliancy = if is_soft { PLIANCY * ease / self.size[0].max(self.size[1]).powi(2) } else { 0.0 };
    }

    /// Widens it by the share `change`, as far as it can.
    #[inline(always)]
    pub fn stretch(&mut self, change: f64) {
        if self.pliancy > 0.0 {
            let width =
                (self.size[0] * (1.0 + change.clamp(-0.2, 0.2))).min(self.widths[1]).max(self.widths[0]);
            self.size = [width, self.area / width];
        }
    }

    pub fn node(&self) -> Node {
        [self.center[0], self.center[1], self.size[0], self.size[1]].map(|value| value as f32)
    }

    /// Follows a gradient by its centre and size.
    pub fn descend(&mut self, [x, y, width, height]: [f64; 4]) {
        self.center = [self.center[0] - self.ease * x, self.center[1] - self.ease * y];
        self.stretch(self.pliancy * (height * self.size[1] - width * self.size[0]));
    }
}

#[inline(always)]
pub(super) fn value(row: &Row, bodies: &[Body]) -> f64 {
    row.value(|body, k| [bodies[body].center[k], bodies[body].size[k]])
}

/// How far a unit of force lowers a row's value.
#[inline(always)]
pub(super) fn compliance(row: &Row, bodies: &[Body]) -> f64 {
    row.terms().iter().fold(0.0, |sum, term| {
        let body = &bodies[term.block as usize];
        let lever = term.by_size * body.size[term.axis as usize & 1];
        sum + body.ease * term.by_center * term.by_center + body.pliancy * lever * lever
    })
}

/// Moves the bodies against a row's gradient.
#[inline(always)]
pub(super) fn push(row: &Row, force: f64, bodies: &mut [Body]) {
    for term in row.terms() {
        let (body, k) = (&mut bodies[term.block as usize], term.axis as usize & 1);
        body.center[k] -= body.ease * force * term.by_center;
        body.stretch([-1.0, 1.0][k] * body.pliancy * force * term.by_size * body.size[k]);
    }
}
