//! What the relations cost a lifted block. Like a pair that keeps overlapping, a relation that stays broken
//! costs more and more.

use multiversion::multiversion;

use super::moves::Pose32;
use crate::model::ConstraintKind;
use crate::solver::geometry::{Bounds, Node, Pose};
use crate::solver::kernel::simd::{Batch, LANES, Lanes, each, max, min};
use crate::solver::problem::Problem;
use crate::solver::relations::{LEAST_WAY, Linker, Member, Party, Relations, Row, spanning_tree};

/// In a group of up to this many, a block may abut any other. That takes cubic time, so larger ones keep to
/// their links.
const FREE_GROUP: usize = 24;
/// In mean sides: boxes this near count as one piece, and they should share this much of an edge.
const NEAR: f32 = 0.05;
const JOINT: f32 = 0.1;
const MAX_FACTOR: f32 = 1e3;
/// The factor of a relation that holds falls at this share of the rate at which that of a broken one grows.
const EASING: f32 = 0.2;

/// The other members of a block's group.
struct Group {
    relation: usize,
    /// Piece by piece, each with whether it is the last of its piece.
    others: Vec<(Party, bool)>,
    /// The widest gap between the pieces, which the block can bridge.
    widest: f32,
}

pub(super) struct Bonds {
    relations: Relations,
    outline: Bounds,
    side: f32,
    /// For each relation: its force at a factor of 1, the most that it bears, its factor, and its force now.
    grips: Vec<f32>,
    caps: Vec<f32>,
    factors: Vec<f32>,
    forces: Vec<f32>,
    /// For each block.
    rows: Vec<Vec<(usize, Row)>>,
    groups: Vec<Vec<Group>>,
}

/// How far two boxes are from sharing `joint` of an edge.
#[inline(always)]
fn way(a: Node, b: Node, joint: f32) -> f32 {
    let gaps = each::<2>(|k| (a[k] - b[k]).abs() - (a[k + 2] + b[k + 2]) / 2.0);
    min(max(gaps[0], 0.0) + max(gaps[1] + joint, 0.0), max(gaps[1], 0.0) + max(gaps[0] + joint, 0.0))
}

impl Bonds {
    /// `None` for a problem without relations.
    pub fn new(problem: &Problem) -> Option<Self> {
        let (all, count) = (&problem.relations.all, problem.blocks.len());
        let pull = (!all.is_empty()).then(|| problem.mean_pull())?;
        Some(Self {
            relations: problem.relations.clone(),
            outline: problem.outline,
            side: problem.mean_side() as f32,
            grips: all.iter().map(|relation| relation.grip(&problem.objective, pull) as f32).collect(),
            caps: all
                .iter()
                .map(|relation| (relation.price * count as f64 * pull / LEAST_WAY) as f32)
                .collect(),
            factors: vec![1.0; all.len()],
            forces: vec![0.0; all.len()],
            rows: vec![Vec::new(); count],
            groups: (0..count).map(|_| Vec::new()).collect(),
        })
    }

    /// Reads the links anew, and gives them `strength` grips times their factors. A factor grows by the share
    /// `growth` if a link of its relation costs more than `least`.
    pub fn follow(&mut self, poses: &[Pose32], strength: f32, growth: f32, least: f32) {
        let pose = |&Pose32 { node, orientation }: &Pose32| {
            let [x, y, width, height] = node.map(f64::from);
            Pose { center: [x, y], size: [width, height], orientation }
        };
        let (layout, relations): (Vec<Pose>, _) = (poses.iter().map(pose).collect(), self.relations.clone());
        let linker = Linker { relations: &relations, layout: &layout, outline: self.outline, corner: None };
        self.rows.iter_mut().for_each(Vec::clear);
        self.groups.iter_mut().for_each(Vec::clear);
        for (index, relation) in relations.all.iter().enumerate() {
            let worst = if relation.kind == ConstraintKind::Abut && relation.members.len() <= FREE_GROUP {
                self.add_group(index, &relation.members, &layout)
            } else {
                let links = linker.links(index);
                for row in links.iter().flat_map(|link| &link.rows) {
                    row.terms().iter().for_each(|term| self.rows[term.block as usize].push((index, *row)));
                }
                links.iter().map(|link| link.excess(|block, k| layout[block].extent(k))).fold(0.0, f64::max)
                    as f32
            };
            let change =
                if worst * self.forces[index] > least { 1.0 + growth } else { 1.0 - EASING * growth };
            self.factors[index] = (self.factors[index] * change).clamp(1.0, MAX_FACTOR);
            self.forces[index] = min(strength * self.grips[index] * self.factors[index], self.caps[index]);
        }
    }

    /// Returns the widest gap in the group.
    fn add_group(&mut self, relation: usize, members: &[Member], layout: &[Pose]) -> f32 {
        let (nodes, count): (Vec<Node>, _) =
            (members.iter().map(|each| each.pose(layout).node()).collect(), members.len());
        let ways: Vec<f64> = (0..count * count)
            .map(|at| way(nodes[at / count], nodes[at % count], JOINT * self.side).into())
            .collect();
        let widest = |tree: &[([usize; 2], f64)]| tree.iter().map(|edge| edge.1).fold(0.0, f64::max) as f32;
        for (own, block) in
            members.iter().enumerate().filter_map(|(own, member)| Some((own, member.block()?)))
        {
            let other = |at: usize| at + usize::from(at >= own);
            // Prim's method finishes one piece before it enters the next.
            let tree = spanning_tree(count - 1, |a, b| ways[other(a) * count + other(b)]);
            let order = (count > 1).then_some(0).into_iter().chain(tree.iter().map(|([_, new], _)| *new));
            let ends = tree.iter().map(|(_, way)| *way as f32 > NEAR * self.side).chain([true]);
            let others = order.map(|at| members[other(at)].party).zip(ends).collect();
            self.groups[block].push(Group { relation, others, widest: widest(&tree) });
        }
        widest(&spanning_tree(count, |a, b| ways[a * count + b]))
    }

    pub fn binds(&self, block: usize) -> bool {
        !(self.rows[block].is_empty() && self.groups[block].is_empty())
    }

    /// What a block's relations cost at each node, with the others at `poses`.
    pub fn costs(&self, block: usize, poses: &[Pose32], batch: &Batch) -> Lanes {
        batch_costs(self, block, poses, batch)
    }
}

/// The sum of `force * |row|`, and for each group of `force` times the length of its shortest tree.
#[multiversion(targets = "simd")]
fn batch_costs(bonds: &Bonds, block: usize, poses: &[Pose32], batch: &Batch) -> Lanes {
    let mut costs = [0.0; LANES];
    for (relation, row) in &bonds.rows[block] {
        let others = |other: usize, k: usize| match other == block {
            true => [0.0; 2],
            false => [poses[other].node[k].into(), poses[other].node[k + 2].into()],
        };
        let Some(own) = row.terms().iter().find(|term| term.block as usize == block) else { continue };
        let [rest, by_center, by_size] =
            [row.value(others), own.by_center, own.by_size].map(|value| value as f32);
        let (k, mirrored) = (own.axis as usize & 1, if row.is_inequality { 0.0 } else { -1.0 });
        for l in 0..LANES {
            let value = rest + by_center * batch[k][l] + by_size * batch[k + 2][l];
            costs[l] += bonds.forces[*relation] * max(value, mirrored * value);
        }
    }
    for Group { relation, others, widest } in
        bonds.groups[block].iter().filter(|group| !group.others.is_empty())
    {
        let ([mut nearest, mut piece], mut bridges) = ([[f32::MAX; LANES]; 2], [0.0; LANES]);
        for (party, is_last) in others {
            let other = match party {
                Party::Block(other) => poses[*other].node,
                Party::Fixed(pose) => pose.node(),
            };
            for l in 0..LANES {
                let own = [batch[0][l], batch[1][l], batch[2][l], batch[3][l]];
                piece[l] = min(piece[l], way(own, other, JOINT * bonds.side));
            }
            if *is_last {
                for l in 0..LANES {
                    (nearest[l], bridges[l]) =
                        (min(nearest[l], piece[l]), bridges[l] + min(piece[l], *widest));
                }
                piece = [f32::MAX; LANES];
            }
        }
        for l in 0..LANES {
            costs[l] += bonds.forces[*relation] * (bridges[l] + max(nearest[l] - widest, 0.0));
        }
    }
    costs
}
