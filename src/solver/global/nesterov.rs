//! Nesterov's method with projection, and a step length predicted from the last two gradients.

use multiversion::multiversion;

use super::charges::Charge;
use crate::solver::{geometry::Node, kernel::simd::each, random::Random};

/// The most that the step length grows in one iteration.
const STEP_GROWTH: f32 = 1.5;
/// A tenth of a Newton step, until two gradients are there to predict from.
const FIRST_STEP: f32 = 0.1;

#[derive(Clone)]
pub(super) struct Nesterov {
    /// The solution.
    pub major: Vec<Node>,
    /// The look-ahead point, where gradients are taken.
    pub reference: Vec<Node>,
    last_reference: Vec<Node>,
    last_direction: Vec<Node>,
    momentum: f32,
    step: f32,
}

impl Nesterov {
    pub fn new(nodes: Vec<Node>) -> Self {
        let last_direction = vec![[0.0; 4]; nodes.len()];
        let [major, reference] = [nodes.clone(), nodes.clone()];
        Self { major, reference, last_reference: nodes, last_direction, momentum: 1.0, step: FIRST_STEP }
    }

    /// Forgets the velocity.
    pub fn restart(&mut self) {
        self.momentum = 1.0;
    }

    /// Moves the first `count` nodes by up to `distance`. Twins that the wires have pulled onto the very
    /// same pose feel the same forces, and would never part.
    pub fn nudge(&mut self, count: usize, distance: f32, random: &mut Random) {
        for (major, reference) in self.major.iter_mut().zip(&mut self.reference).take(count) {
            for axis in 0..2 {
                let shift = distance * random.signed();
                major[axis] += shift;
                reference[axis] += shift;
            }
        }
    }

    /// One step against `direction`, the preconditioned gradient by x, y and width at `reference`.
    pub fn advance(&mut self, direction: &[Node], charges: &[Charge]) {
        // The inverse of the gradient's Lipschitz constant, along the last step.
        let (moved, changed) =
            (distance(&self.reference, &self.last_reference), distance(direction, &self.last_direction));
        if moved > 0.0 && changed > 0.0 {
            self.step = (moved / changed).min(STEP_GROWTH * self.step);
        }
        self.last_direction.copy_from_slice(direction);
        std::mem::swap(&mut self.reference, &mut self.last_reference);
        let momentum = (1.0 + (4.0 * self.momentum.powi(2) + 1.0).sqrt()) / 2.0;
        let carry = (self.momentum - 1.0) / momentum;
        self.momentum = momentum;
        step(self, direction, charges, carry);
    }
}

/// `major' = project(reference - step * direction)`; `reference' = project(major' + carry (major' - major))`.
#[multiversion(targets = "simd")]
fn step(state: &mut Nesterov, direction: &[Node], charges: &[Charge], carry: f32) {
    let nodes = state.major.iter_mut().zip(&mut state.reference).zip(&state.last_reference);
    for (((major, reference), from), (direction, charge)) in nodes.zip(direction.iter().zip(charges)) {
        let next = charge.project(each(|k| from[k] - state.step * direction[k]));
        *reference = charge.project(each(|k| next[k] + carry * (next[k] - major[k])));
        *major = next;
    }
}

/// Euclidean, over positions alone.
fn distance(a: &[Node], b: &[Node]) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sum::<f32>().sqrt()
}
