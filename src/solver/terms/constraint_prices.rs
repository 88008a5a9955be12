//! The constraints as prices, for local search. Like a pair that keeps overlapping, a constraint that stays
//! broken costs more and more.

use std::sync::Arc;

use multiversion::multiversion;

use super::{aversions::Aversion32, constraint_forces::Grips};
use crate::model::Orientation;
use crate::solver::constraints::{Aversion, Cohesion, Condition, Constraints, Links, Place};
use crate::solver::geometry::{Bounds, Node, Pose, Pose32, shortest_tree};
use crate::solver::kernel::simd::{Batch, LANES, Lanes, each, max, min};
use crate::solver::problem::MakeTerm;
use crate::solver::sets::DisjointSets;
use crate::solver::term::{Heat, Term};

/// The force of a link at the start of an anneal, in grips.
const STRENGTH: f64 = 1.5;
const MAX_FACTOR: f64 = 1e3;
/// The factor of a constraint that holds falls at this share of the rate at which that of a broken one grows.
const EASING: f64 = 0.2;
/// In a piece of up to this many, a block may touch any other. That takes cubic time, so larger ones keep to
/// their links.
const FREE_PIECE: usize = 24;
/// In mean sides: boxes this near count as joined, and they should share this much of an edge.
const NEAR: f32 = 0.05;
const JOINT: f32 = 0.1;

/// The other members of a block's piece.
struct Others {
    force: f32,
    /// Those that are joined without the block come in a row, each with whether it is the last of them.
    places: Vec<(Place, bool)>,
    /// The widest gap between them, which the block can bridge.
    widest: f32,
}

/// What binds one block.
#[derive(Default)]
struct Bound {
    conditions: Vec<(f32, Condition)>,
    pieces: Vec<Others>,
    aversions: Vec<Aversion32>,
    is_strained: bool,
}

struct ConstraintPrices {
    constraints: Constraints,
    grips: Grips,
    /// For each constraint, on its force.
    factors: Vec<f64>,
    blocks: Vec<Bound>,
}

pub(super) fn maker() -> MakeTerm {
    Arc::new(|problem| {
        let constraints = Some(&problem.constraints).filter(|all| !all.is_empty())?.clone();
        let factors = vec![1.0; constraints.all.len()];
        let blocks = problem.blocks.iter().map(|_| Bound::default()).collect();
        Some(Box::new(ConstraintPrices { constraints, grips: Grips::new(problem), factors, blocks }))
    })
}

/// How far two boxes are from sharing `joint` of an edge.
#[inline(always)]
fn way(a: Node, b: Node, joint: f32) -> f32 {
    let gaps = each::<2>(|k| (a[k] - b[k]).abs() - (a[k + 2] + b[k + 2]) / 2.0);
    min(max(gaps[0], 0.0) + max(gaps[1] + joint, 0.0), max(gaps[1], 0.0) + max(gaps[0] + joint, 0.0))
}

impl ConstraintPrices {
    /// Prices the links of a constraint with `force_at` their ways. Returns what the worst costs.
    fn add_links(&mut self, index: usize, layout: &[Pose], force_at: impl Fn(f64) -> f64, heat: Heat) -> f32 {
        let mut links = Links::default();
        self.constraints.add_links(index, &self.constraints.rough_scene(layout), &mut links);
        let mut worst = 0.0;
        for link in links.iter() {
            let way = link.breach(layout);
            let force = force_at(way) as f32;
            worst = max(worst, force * way as f32);
            for condition in link.conditions {
                for summand in condition.linear.summands() {
                    let bound = &mut self.blocks[summand.block()];
                    bound.conditions.push((force, *condition));
                    bound.is_strained |= force * way as f32 > heat.noise;
                }
            }
        }
        worst
    }

    /// The same for what keeps boxes out of one another's way.
    fn add_aversions(
        &mut self,
        all: &[Aversion],
        layout: &[Pose],
        force_at: impl Fn(f64) -> f64,
        heat: Heat,
    ) -> f32 {
        let mut worst = 0.0;
        for (block, aversion) in all.iter().filter_map(|each| Some((each.own.block()?, each))) {
            let aversion = Aversion32::new(aversion, layout);
            let way = aversion.way(block, layout);
            let force = force_at(way.into()) as f32;
            worst = max(worst, force * way);
            self.blocks[block].is_strained |= force * way > heat.noise;
            self.blocks[block].aversions.push(aversion.with_force(force));
        }
        worst
    }

    /// The same for members that are to form one piece in any way.
    fn add_piece(&mut self, index: usize, layout: &[Pose], force_at: impl Fn(f64) -> f64, heat: Heat) -> f32 {
        let members = &self.constraints.all[index].members;
        let side = self.grips.side as f32;
        let between = |a: &Bounds, b: &Bounds| way(a.node(), b.node(), JOINT * side);
        let boxes: Vec<Bounds> = members.iter().map(|member| member.pose(layout).bounds()).collect();
        let tree = |boxes: &[Bounds]| -> Vec<([usize; 2], f32)> {
            let edges = shortest_tree(boxes, |a, b| between(a, b).into()).into_iter();
            edges.map(|[a, b]| ([a, b], between(&boxes[a], &boxes[b]))).collect()
        };
        let widest = |tree: &[([usize; 2], f32)]| tree.last().map_or(0.0, |edge| edge.1);
        let way = widest(&tree(&boxes));
        let force = force_at(way.into()) as f32;
        for (own, block) in members.iter().enumerate().filter_map(|(own, each)| Some((own, each.block()?))) {
            let mut order: Vec<usize> = (0..members.len()).filter(|&other| other != own).collect();
            let tree = tree(&order.iter().map(|&other| boxes[other]).collect::<Vec<_>>());
            let mut joined = DisjointSets::new(members.len());
            for ([a, b], _) in tree.iter().filter(|edge| edge.1 <= NEAR * side) {
                joined.join(order[*a], order[*b]);
            }
            order.sort_by_key(|&other| joined.find(other));
            let mut is_last =
                |at: usize| order.get(at + 1).is_none_or(|&next| joined.find(next) != joined.find(order[at]));
            let places = (0..order.len()).map(|at| (members[order[at]].place, is_last(at))).collect();
            self.blocks[block].pieces.extend((members.len() > 1).then(|| Others {
                force,
                places,
                widest: widest(&tree),
            }));
            self.blocks[block].is_strained |= force * way > heat.noise;
        }
        force * way
    }
}

impl Term for ConstraintPrices {
    fn reprice(&mut self, layout: &[Pose], wires: f64, heat: Heat) {
        for bound in &mut self.blocks {
            bound.conditions.clear();
            bound.pieces.clear();
            bound.aversions.clear();
            bound.is_strained = false;
        }
        for (index, constraint) in Arc::clone(&self.constraints.all).iter().enumerate() {
            let strength = STRENGTH * f64::from(heat.hardening).sqrt() * self.factors[index];
            let wanted = strength * self.grips.of_constraints[index];
            let limit = self.grips.limit(constraint.price, wires);
            let force_at = |way: f64| limit.force(wanted, way);
            let members = &constraint.members;
            let is_free_piece = constraint.kind.cohesion() == Cohesion::Piece
                && members.len() <= FREE_PIECE
                && members.iter().all(|member| member.part.is_none());
            let worst = match constraint.kind.aversions(members, &self.constraints.rough_scene(layout)) {
                Some(aversions) => self.add_aversions(&aversions, layout, force_at, heat),
                None if is_free_piece => self.add_piece(index, layout, force_at, heat),
                None => self.add_links(index, layout, force_at, heat),
            };
            let growth = f64::from(heat.growth) * if worst > heat.noise { 1.0 } else { -EASING };
            self.factors[index] = (self.factors[index] * (1.0 + growth)).clamp(1.0, MAX_FACTOR);
        }
    }

    fn concerns(&self, block: usize) -> bool {
        let Bound { conditions, pieces, aversions, .. } = &self.blocks[block];
        !(conditions.is_empty() && pieces.is_empty() && aversions.is_empty())
    }

    fn is_strained(&self, block: usize) -> bool {
        self.blocks[block].is_strained
    }

    fn add_costs(&self, block: usize, poses: &[Pose32], batch: &Batch, _: Orientation, costs: &mut Lanes) {
        *costs =
            batch_costs(&self.blocks[block], block, poses, batch, JOINT * self.grips.side as f32, *costs);
    }
}

/// Adds `force * excess` for each condition, and for each piece `force` times the length of its shortest
/// tree.
#[multiversion(targets = "simd")]
fn batch_costs(
    bound: &Bound,
    block: usize,
    poses: &[Pose32],
    batch: &Batch,
    joint: f32,
    mut costs: Lanes,
) -> Lanes {
    for (force, condition) in &bound.conditions {
        let others = |other: usize, k: usize| match other == block {
            true => [0.0; 2],
            false => [poses[other].node[k].into(), poses[other].node[k + 2].into()],
        };
        let Some(own) = condition.linear.summands().iter().find(|each| each.block() == block) else {
            continue;
        };
        let [rest, by_center, by_size] =
            [condition.linear.value(others), own.by_center, own.by_size].map(|value| value as f32);
        let k = own.axis();
        let mirrored = if condition.is_equation() { -1.0 } else { 0.0 };
        for l in 0..LANES {
            let value = rest + by_center * batch[k][l] + by_size * batch[k + 2][l];
            costs[l] += force * max(value, mirrored * value);
        }
    }
    for aversion in &bound.aversions {
        aversion.add_costs(poses, batch, &mut costs);
    }
    for Others { force, places, widest } in &bound.pieces {
        let [mut nearest, mut to_joined] = [[f32::MAX; LANES]; 2];
        let mut bridges = [0.0; LANES];
        for (place, is_last) in places {
            let other = match place {
                Place::Block(other) => poses[*other].node,
                Place::Held(bounds) => bounds.node(),
            };
            for l in 0..LANES {
                let own = [batch[0][l], batch[1][l], batch[2][l], batch[3][l]];
                to_joined[l] = min(to_joined[l], way(own, other, joint));
            }
            if *is_last {
                for l in 0..LANES {
                    nearest[l] = min(nearest[l], to_joined[l]);
                    bridges[l] += min(to_joined[l], *widest);
                }
                to_joined = [f32::MAX; LANES];
            }
        }
        for l in 0..LANES {
            costs[l] += force * (bridges[l] + max(nearest[l] - widest, 0.0));
        }
    }
    costs
}
