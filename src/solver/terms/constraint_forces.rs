//! The constraints as forces, for the descents.

use std::sync::Arc;

use crate::solver::constraints::{Condition, Constraint, Constraints};
use crate::solver::geometry::{Node, Pose};
use crate::solver::problem::{MakeTerm, NEARLY, Problem};
use crate::solver::term::Term;

/// A link pulls with this many grips: enough to outweigh the wires, and too little to hold overlap.
const STRENGTH: f64 = 2.0;
/// Wires count for at least this share of the cost, when a price is turned into a length of wire.
const LEAST_WIRE_WEIGHT: f64 = 0.25;

/// What the links of a problem have to match.
pub(crate) struct Grips {
    /// For each constraint: the pull on its most heavily wired block, or the mean pull.
    pub of_constraints: Vec<f64>,
    pub side: f64,
    /// The objective is about one mean side for each unit of pull, once the blocks are spread out.
    least_wires: f64,
    rest: f64,
    wire_weight: f64,
}

impl Grips {
    pub fn new(problem: &Problem) -> Self {
        let pull = problem.mean_pull();
        let side = problem.mean_side();
        let grip =
            |each: &Constraint| each.blocks().map(|at| problem.objective.pull(at)).fold(pull, f64::max);
        Self {
            of_constraints: problem.constraints.all.iter().map(grip).collect(),
            side,
            least_wires: problem.blocks.len() as f64 * pull * side,
            rest: problem.rest,
            wire_weight: (1.0 - problem.area_weight()).max(LEAST_WIRE_WEIGHT),
        }
    }

    /// What a link with this price may bear, if the objective is `wires`.
    pub fn limit(&self, price: Option<f64>, wires: f64) -> Limit {
        let worth = (wires + self.rest).max(self.least_wires) / self.wire_weight;
        Limit { work: price.map_or(f64::INFINITY, |price| price * worth), least_way: NEARLY * self.side }
    }
}

/// A preferred link bears only the force that pays over the way that it has to go. So it wins against the
/// wires where it is worth more than they would lose, and else lets go.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    work: f64,
    least_way: f64,
}

impl Limit {
    pub fn force(&self, wanted: f64, way: f64) -> f64 {
        wanted.min(self.work / way.max(self.least_way))
    }
}

struct Spring {
    condition: Condition,
    force: f64,
}

struct ConstraintForces {
    constraints: Constraints,
    grips: Grips,
    springs: Vec<Spring>,
}

pub(super) fn maker() -> MakeTerm {
    Arc::new(|problem| {
        let constraints = Some(&problem.constraints).filter(|all| !all.is_empty())?.clone();
        Some(Box::new(ConstraintForces { constraints, grips: Grips::new(problem), springs: Vec::new() }))
    })
}

impl Term for ConstraintForces {
    fn follow(&mut self, layout: &[Pose], wires: f64) {
        self.springs.clear();
        for link in self.constraints.links(&self.constraints.rough_scene(layout)).iter() {
            let wanted = STRENGTH * self.grips.of_constraints[link.constraint];
            let force =
                self.grips.limit(self.constraints.price(&link), wires).force(wanted, link.breach(layout));
            self.springs.extend(link.conditions.iter().map(|&condition| Spring { condition, force }));
        }
    }

    /// The cost is `force * excess`.
    fn add_gradient(&self, nodes: &[Node], gamma: f32, firmness: f32, gradient: &mut [Node]) -> f64 {
        let mut cost = 0.0;
        for Spring { condition, force } in &self.springs {
            let value =
                condition.linear.value(|block, k| [nodes[block][k].into(), nodes[block][k + 2].into()]);
            let excess = condition.excess(value);
            let slope =
                f64::from(firmness) * force * (excess / f64::from(2.0 * gamma)).min(1.0).copysign(value);
            for summand in condition.linear.summands() {
                gradient[summand.block()][summand.axis()] += (slope * summand.by_center) as f32;
                gradient[summand.block()][summand.axis() + 2] += (slope * summand.by_size) as f32;
            }
            cost += force * excess;
        }
        cost
    }

    fn pull(&self, block: usize) -> f64 {
        let limit = |index: usize| self.grips.limit(self.constraints.all[index].price, 0.0);
        let force = |index: usize| limit(index).force(STRENGTH * self.grips.of_constraints[index], 0.0);
        // Most members have two links.
        2.0 * self.constraints.indices_of(block).map(force).sum::<f64>()
    }
}
