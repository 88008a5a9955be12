//! A constraint on blocks and fixed modules.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::model::{ConstraintKind, Edges, ModuleId};
use crate::solver::geometry::{EPSILON, Pose, per_axis};
use crate::solver::objective::Objective;

/// A preferred link bears no more force than pays for its price over this many mean sides.
pub(crate) const LEAST_WAY: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Party {
    Block(usize),
    Fixed(Pose),
}

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub module: ModuleId,
    pub party: Party,
    /// By orientation and axis: what its box has before and after its body.
    pub margins: [[[f64; 2]; 2]; 8],
}

impl Member {
    pub fn block(&self) -> Option<usize> {
        match self.party {
            Party::Block(block) => Some(block),
            Party::Fixed(_) => None,
        }
    }

    pub fn pose(&self, layout: &[Pose]) -> Pose {
        match self.party {
            Party::Block(block) => layout[block],
            Party::Fixed(pose) => pose,
        }
    }

    /// The size without the halo.
    pub fn body(&self, pose: &Pose) -> [f64; 2] {
        per_axis(|k| pose.size[k] - self.margins[pose.orientation as usize][k].iter().sum::<f64>())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Relation {
    pub kind: ConstraintKind,
    pub members: Vec<Member>,
    /// What each link that is given up costs, as a share of the objective. Infinite if it is required.
    pub price: f64,
}

impl Relation {
    pub fn blocks(&self) -> impl Iterator<Item = usize> {
        self.members.iter().filter_map(Member::block)
    }

    /// The force that its links have to match: the pull on its most heavily wired block, or the mean pull.
    pub fn grip(&self, objective: &Objective, mean_pull: f64) -> f64 {
        self.blocks().map(|block| objective.pull(block)).fold(mean_pull, f64::max)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Relations {
    pub all: Arc<[Relation]>,
    /// The least length along each axis over which two blocks can be joined: a site.
    pub least_joint: [f64; 2],
}

impl Relations {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The blocks that any of them binds, in rising order.
    pub fn blocks(&self) -> Vec<usize> {
        self.all.iter().flat_map(Relation::blocks).collect::<BTreeSet<usize>>().into_iter().collect()
    }

    /// The edges that a party must touch, each with the place of the relation that says so.
    pub fn required_edges(&self, party: Party) -> impl Iterator<Item = (usize, Edges)> {
        let has = move |each: &Relation| each.members.iter().any(|own| own.party == party);
        self.all.iter().enumerate().filter_map(move |(index, each)| match each.kind {
            ConstraintKind::Edge(edges) if each.price.is_infinite() && has(each) => Some((index, edges)),
            _ => None,
        })
    }

    /// The same with none required: a link of those costs as much as the whole objective.
    pub fn softened(&self) -> Self {
        let soft = |each: &Relation| Relation { price: each.price.min(1.0), ..each.clone() };
        Self { all: self.all.iter().map(soft).collect(), ..*self }
    }

    /// Whether a fixed module that ends at `position` is to touch the outline's right or top edge.
    pub fn fixes_edge(&self, axis: usize, position: f64) -> bool {
        let is_there = |member: &Member| match member.party {
            Party::Fixed(pose) => (pose.bounds().high[axis] - position).abs() <= EPSILON,
            Party::Block(_) => false,
        };
        let far = [Edges::RIGHT, Edges::TOP][axis];
        let is_far =
            |each: &&Relation| matches!(each.kind, ConstraintKind::Edge(edges) if edges.contains(far));
        self.all.iter().filter(is_far).any(|relation| relation.members.iter().any(is_there))
    }

    /// The relations among the blocks that have a new number. A relation that has any other block is left
    /// out.
    pub fn renumbered(&self, number: impl Fn(usize) -> Option<usize>) -> Self {
        let member = |member: &Member| match member.party {
            Party::Block(block) => {
                number(block).map(|block| Member { party: Party::Block(block), ..*member })
            }
            Party::Fixed(_) => Some(member.clone()),
        };
        let each = |relation: &Relation| {
            Some(Relation {
                members: relation.members.iter().map(member).collect::<Option<_>>()?,
                ..*relation
            })
        };
        Self { all: self.all.iter().filter_map(each).collect(), ..*self }
    }

    /// The same without those at `omitted`.
    pub fn without(&self, omitted: &[usize]) -> Self {
        let kept = self.all.iter().enumerate().filter(|(index, _)| !omitted.contains(index));
        Self { all: kept.map(|(_, relation)| relation.clone()).collect(), ..*self }
    }

    /// The sets of members that must have one size, merged where they share a block.
    pub fn equal_sets(&self) -> Vec<Vec<&Member>> {
        let mut sets: Vec<Vec<&Member>> = Vec::new();
        for members in self.all.iter().flat_map(|relation| relation.kind.equal_sets(&relation.members)) {
            let is_listed = |member: &Member| members.iter().any(|own| own.party == member.party);
            let met = sets.extract_if(.., |set| set.iter().any(|member| is_listed(member)));
            let mut set: Vec<&Member> =
                met.flatten().filter(|member| !is_listed(member)).chain(members).collect();
            set.dedup_by(|a, b| a.party == b.party);
            sets.push(set);
        }
        sets.retain(|set| set.len() > 1);
        sets
    }
}
