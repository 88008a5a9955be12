//! The one ranking of all results.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{buses::Needs, instance::Problem};
use crate::solver::geometry::{Layout, Pose};
use crate::solver::term::Terms;
use crate::solver::tolerance::CONDITION;

/// In mean sides: a preferred link that is this near to holding is made to hold, if there is room.
pub(crate) const NEARLY: f64 = 0.1;
/// In mean sides: shorter wires than this count as this long, so that they have a logarithm.
const SHORTEST: f64 = 1e-12;

/// The lesser is the better, by these fields in their order.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Score {
    /// How far it is from legal, as a share of the movable area; zero if it is legal.
    pub fault: f64,
    /// By how much its routes exceed their room, as an area; the most there is if they are yet to be found.
    pub overflow: f64,
    /// What a chip has given up of its clearances.
    pub concessions: u8,
    /// `Problem::cost`, with the price of each preferred link that does not hold and the
    /// shares of the terms.
    pub cost: f64,
}

impl Eq for Score {}

impl Ord for Score {
    fn cmp(&self, other: &Self) -> Ordering {
        let legality = self
            .fault
            .total_cmp(&other.fault)
            .then(self.overflow.total_cmp(&other.overflow))
            .then(self.concessions.cmp(&other.concessions));
        legality.then(self.cost.total_cmp(&other.cost))
    }
}

impl PartialOrd for Score {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A layout with its score.
#[derive(Clone)]
pub(crate) struct Attempt {
    pub layout: Layout,
    /// Of the outline.
    pub size: [f64; 2],
    pub objective: f64,
    /// The part of the cost that is paid for preferences.
    pub forgone: f64,
    pub score: Score,
    /// What its routes need, once it has any.
    pub needs: Option<Arc<Needs>>,
}

pub(crate) struct Breaches {
    /// How far the required links are from holding, in all.
    pub way: f64,
    /// The price of the preferred links that are broken.
    pub forgone: f64,
}

impl Problem {
    pub fn terms(&self) -> Terms {
        Terms(self.terms.iter().filter_map(|make| make(self)).collect())
    }

    pub fn is_legal(&self, layout: &[Pose]) -> bool {
        self.is_clear(layout) && self.breaches(layout, CONDITION).way == 0.0
    }

    /// Preferred links count as broken if they are further than `tolerance` from holding.
    pub fn breaches(&self, layout: &[Pose], tolerance: f64) -> Breaches {
        let mut way = 0.0;
        let mut forgone = 0.0;
        for link in self.constraints.links(&self.constraints.exact_scene(layout)).iter() {
            match (self.constraints.price(&link), link.breach(layout)) {
                (None, breach) if breach > CONDITION => way += breach,
                (Some(price), breach) if breach > tolerance => forgone += price,
                _ => {}
            }
        }
        Breaches { way, forgone }
    }
}

impl Attempt {
    pub fn new(problem: &Problem, layout: Layout) -> Self {
        let side = problem.mean_side();
        let is_clear = problem.is_clear(&layout);
        let overlap = if is_clear { 0.0 } else { problem.overlap(&layout).max(f64::MIN_POSITIVE) };
        // What is nearly met in a rough layout will be met in the legal one.
        let Breaches { way, forgone } =
            problem.breaches(&layout, if is_clear { CONDITION } else { NEARLY * side });
        let fault = overlap + way * side / problem.movable_area();

        let objective = problem.objective.value(&layout);
        let wires = (objective + problem.rest).max(SHORTEST * side);
        let shares = forgone + problem.terms().share(&problem.objective, &layout);
        let overflow = if problem.buses.is_some() { f64::MAX } else { 0.0 };
        let score = Score { fault, overflow, concessions: 0, cost: problem.cost(wires) + shares };
        Self { layout, size: problem.outline.size(), objective, forgone, score, needs: None }
    }

    /// The attempt whose routes make the objective `wires`.
    pub fn routed(self, problem: &Problem, wires: f64, overflow: f64, needs: Needs) -> Self {
        let [old, new] = [self.objective, wires]
            .map(|wires| problem.cost((wires + problem.rest).max(SHORTEST * problem.mean_side())));
        let score = Score { overflow, cost: self.score.cost - old + new, ..self.score };
        Self { objective: wires, score, needs: Some(needs.into()), ..self }
    }

    /// Whether it is legal, and has room for any routes.
    pub fn is_routed(&self) -> bool {
        self.is_legal() && self.score.overflow == 0.0
    }

    pub fn is_legal(&self) -> bool {
        self.score.fault == 0.0
    }

    pub fn keep_better(&mut self, other: Self) {
        if other.score < self.score {
            *self = other;
        }
    }
}
