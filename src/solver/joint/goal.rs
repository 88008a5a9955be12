//! What the search may choose, and how it ranks what it finds.

use std::borrow::Cow;

use crate::solver::geometry::{Bounds, Layout, Pose, per_axis};
use crate::solver::problem::Problem;
use crate::solver::relations::Linker;

/// A link holds if its rows are this near to zero.
pub(super) const HOLDS: f64 = 1e-10;

/// An outline that grows for its obstacles takes in more of them. After this many steps little is left to
/// add.
const ROOM_STEPS: usize = 8;

/// An outline whose size is to be chosen.
#[derive(Clone, Copy)]
pub(crate) struct Openness<'a> {
    /// The least and greatest width / height.
    pub aspects: [f64; 2],
    pub area_weight: f64,
    /// What the fixed modules and the largest blocks need.
    pub least: [f64; 2],
    /// The problem in an outline of some size, where its pads may be elsewhere.
    pub problem_in: &'a (dyn Fn([f64; 2]) -> Problem + Sync),
}

impl Openness<'_> {
    /// The least allowed size that holds `size`.
    pub fn around(&self, size: [f64; 2]) -> [f64; 2] {
        let [width, height] = per_axis(|k| size[k].max(self.least[k]));
        [width.max(height * self.aspects[0]), height.max(width / self.aspects[1])]
    }

    /// The allowed size with this area whose aspect is nearest to `aspect`, or else a larger one.
    pub fn shaped(&self, area: f64, aspect: f64) -> [f64; 2] {
        let width = (area * aspect.clamp(self.aspects[0], self.aspects[1])).sqrt();
        let width = width.min(area / self.least[1]).max(self.least[0]);
        self.around([width, area / width])
    }

    /// An allowed size in which every block fits, and whose free area is larger than theirs by the share
    /// `whitespace`.
    pub fn with_room(&self, problem: &Problem, whitespace: f64, aspect: f64) -> [f64; 2] {
        let needed = problem.movable_area() * (1.0 + whitespace);
        let mut size = self.shaped(needed, aspect);
        for _ in 0..ROOM_STEPS {
            let lacking = needed - problem.free_area(&Bounds { low: [0.0; 2], high: size });
            let area = size[0] * size[1] + lacking.max(0.0);
            size = self.shaped(area, aspect);
            // A fixed module on an edge says where that is.
            for k in (0..2).filter(|&k| problem.relations.fixes_edge(k, self.least[k])) {
                (size[k], size[1 - k]) = (self.least[k], area / self.least[k]);
            }
            size = self.around(size);
        }
        let fits = |high| {
            problem
                .blocks
                .iter()
                .all(|block| !block.confined(&Bounds { low: [0.0; 2], high }).orientations.is_empty())
        };
        while !fits(size) {
            size = size.map(|side| 1.05 * side);
        }
        size
    }

    /// The width / height to start from: that of all that is fixed, if that is large enough to matter.
    pub fn likely_aspect(&self, problem: &Problem) -> f64 {
        let pads = (0..problem.objective.len()).map(|net| problem.objective.anchor(net).fixed);
        let all = pads.filter(|pads| !pads.is_empty()).fold(Bounds::EMPTY, |all, pads| all.union(&pads));
        let least = problem.movable_area().sqrt() / 2.0;
        let [width, height] = per_axis(|k| all.high[k].max(self.least[k]).max(least));
        width / height
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Goal<'a> {
    /// If the outline is open, in the largest that is allowed.
    pub problem: &'a Problem,
    pub open: Option<Openness<'a>>,
    /// Added to the objective before shares of it are taken.
    pub base: f64,
    /// In a run in place, where the blocks were.
    pub home: Option<&'a [Pose]>,
    /// Whether other blocks will fill the rest of the outline. These then start where they are given.
    pub is_part: bool,
}

/// A layout in an outline.
#[derive(Clone)]
pub(crate) struct Solution {
    pub layout: Layout,
    pub size: [f64; 2],
    /// How far it is from legal, in mean sides; zero if it is.
    pub fault: f64,
    pub cost: f64,
    /// The preferred relations that its trial left out.
    pub omitted: Vec<usize>,
    pub generation: usize,
}

impl Solution {
    pub fn is_legal(&self) -> bool {
        self.fault == 0.0
    }

    pub(super) fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.fault.total_cmp(&other.fault).then(self.cost.total_cmp(&other.cost))
    }
}

impl Goal<'_> {
    pub(super) fn area_weight(&self) -> f64 {
        self.open.map_or(0.0, |open| open.area_weight)
    }

    pub fn problem_in(&self, size: [f64; 2]) -> Cow<'_, Problem> {
        self.open.map_or(Cow::Borrowed(self.problem), |open| Cow::Owned((open.problem_in)(size)))
    }

    /// Its cost is `(1 - w) ln objective + w ln area`, and the price of each preferred link that does not
    /// hold.
    pub(super) fn rate(&self, layout: Layout, size: [f64; 2]) -> Solution {
        let (problem, weight) = (self.problem_in(size), self.area_weight());
        let objective = (problem.objective.value(&layout) + self.base).max(1e-6 * problem.mean_side());
        let mut cost = (1.0 - weight) * objective.ln() + weight * (size[0] * size[1]).ln();
        let (side, mut fault) = (problem.mean_side(), 0.0);
        let relations = &problem.relations;
        for link in (Linker { relations, layout: &layout, outline: problem.outline, corner: None }).all() {
            let excess = link.excess(|block, k| layout[block].extent(k));
            match relations.all[link.relation].price {
                _ if excess <= 2.0 * HOLDS => {}
                f64::INFINITY => fault += excess / side,
                price => cost += price,
            }
        }
        if !problem.is_legal(&layout) {
            fault += (problem.overlap(&layout) * layout.len() as f64).max(f64::MIN_POSITIVE);
        }
        Solution { layout, size, fault, cost, omitted: Vec::new(), generation: 0 }
    }
}
