//! Members that are laid out side by side.

use super::member::Member;
use crate::solver::geometry::{Bounds, Pose, per_axis};
use crate::solver::random::Random;

#[derive(Clone)]
pub(crate) struct Part<'a> {
    pub member: &'a Member,
    pub pose: Pose,
}

#[derive(Clone, Default)]
pub(crate) struct Group<'a>(pub Vec<Part<'a>>);

impl Group<'_> {
    pub fn hull(&self) -> Bounds {
        self.0.iter().fold(Bounds::EMPTY, |all, part| all.union(&part.pose.bounds()))
    }

    pub fn shift(&mut self, by: [f64; 2]) {
        for Part { pose, .. } in &mut self.0 {
            pose.center = per_axis(|k| pose.center[k] + by[k]);
        }
    }

    /// As they are along `axis`, or every other time at random.
    pub(super) fn order(groups: &mut [Self], axis: usize, random: &mut Random) {
        groups.sort_by(|a, b| a.hull().center()[axis].total_cmp(&b.hull().center()[axis]));
        if random.below(2) == 0 {
            random.shuffle(groups);
        }
    }

    /// Shelves of a few each, all of which start at one side.
    pub(super) fn shelved(mut singles: Vec<Self>, random: &mut Random) -> Self {
        let axis = random.below(2);
        let fraction = random.below(2) as f64;
        let per_shelf = singles.len().div_ceil(1 + random.below(singles.len().isqrt()));
        let breadth = |single: &Group| single.hull().size()[1 - axis].to_bits();
        singles.sort_by_key(|single| std::cmp::Reverse(breadth(single)));
        let shelves = singles.chunks(per_shelf).map(|shelf| Self::line_up(shelf.to_vec(), axis, fraction));
        Self::line_up(shelves, 1 - axis, 0.0)
    }

    /// One after the other along `axis`, and level at the share `fraction` of their breadth.
    pub(super) fn line_up(groups: impl IntoIterator<Item = Self>, axis: usize, fraction: f64) -> Self {
        let mut all = Vec::new();
        let mut end = 0.0;
        for mut group in groups.into_iter().filter(|group| !group.0.is_empty()) {
            let hull = group.hull();
            let start = |k: usize| if k == axis { end } else { -fraction * hull.size()[k] };
            group.shift(per_axis(|k| start(k) - hull.low[k]));
            end += hull.size()[axis];
            all.extend(group.0);
        }
        Self(all)
    }
}
