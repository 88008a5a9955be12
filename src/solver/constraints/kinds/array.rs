//! The members have one size, and stand side by side in rows and columns. The top row may be short.

use std::slice::Chunks;

use super::super::kind::{Cohesion, Kind};
use super::super::{group::Group, links::Links, member::Member, scene::Scene};
use super::slots::Anchors;
use crate::solver::geometry::{Bounds, Pose, array_fits, array_order, array_shapes, per_axis};
use crate::solver::random::Random;

/// An empty place counts as this much of a mismatch in the logarithm of the aspect.
const EMPTY_PLACE: f64 = 0.3;
/// In pitches: members that are all this near to the places of an array stand in it.
const IN_PLACE: f64 = 0.25;

#[derive(Debug)]
pub(super) struct Array {
    /// Zero leaves the choice to the run.
    pub columns: usize,
    /// Whether the members are to stand in their own order.
    pub is_ordered: bool,
}

/// The number of columns, if the members stand in some already.
fn present_columns(centers: &[[f64; 2]], pitch: [f64; 2]) -> Option<usize> {
    let bottom = centers.iter().map(|center| center[1]).fold(f64::MAX, f64::min);
    let columns = centers.iter().filter(|center| center[1] < bottom + pitch[1] / 2.0).count().max(1);
    let order = array_order(centers, columns);
    let is_near = |at: usize, other: usize, axis: usize| {
        (centers[order[at]][axis] - centers[order[other]][axis]).abs() < IN_PLACE * pitch[axis]
    };
    let stands = |at: usize| is_near(at, at % columns, 0) && is_near(at, at - at % columns, 1);
    (0..order.len()).all(stands).then_some(columns)
}

impl Array {
    /// The columns and rows that fit `room`, or else all.
    fn fitting_shapes(&self, count: usize, pitch: [f64; 2], room: [f64; 2]) -> Vec<[usize; 2]> {
        let fits = |shape: &[usize; 2]| array_fits(*shape, pitch, room);
        let fitting: Vec<_> = array_shapes(count, self.columns).filter(fits).collect();
        if fitting.is_empty() { array_shapes(count, self.columns).collect() } else { fitting }
    }

    /// The number of columns that is most like the members' spread.
    fn likely_columns(&self, centers: &[[f64; 2]], pitch: [f64; 2], room: [f64; 2]) -> usize {
        let count = centers.len();
        let shapes = self.fitting_shapes(count, pitch, room);
        let is_allowed = |columns: &usize| shapes.iter().any(|shape| shape[0] == *columns);
        if let Some(columns) = present_columns(centers, pitch).filter(is_allowed) {
            return columns;
        }
        // The variance of `n` lines is (n^2 - 1) / 12 pitches squared.
        let lines = per_axis(|k| {
            let mean = centers.iter().map(|center| center[k]).sum::<f64>() / count as f64;
            let variance = centers.iter().map(|at| (at[k] - mean).powi(2)).sum::<f64>() / count as f64;
            (12.0 * variance / pitch[k].powi(2) + 1.0).sqrt()
        });
        let mismatch = |&[columns, rows]: &[usize; 2]| {
            let aspect = (columns as f64 / rows as f64 * lines[1] / lines[0]).ln().abs();
            (aspect + EMPTY_PLACE * (columns * rows - count) as f64).to_bits()
        };
        shapes.into_iter().min_by_key(mismatch).map_or(1, |[columns, _]| columns)
    }

    /// The number of columns, and the members row by row.
    fn arrangement(
        &self,
        members: &[Member],
        centers: &[[f64; 2]],
        pitch: [f64; 2],
        scene: &Scene,
    ) -> (usize, Vec<usize>) {
        let room = scene.outline.size();
        if self.is_ordered {
            let count = members.len();
            // Held members say where all others are.
            let weight = |at: usize| if members[at].block().is_some() { 1.0 } else { (count * count) as f64 };
            let misfit = |&[columns, _]: &[usize; 2]| {
                let first =
                    |at: usize, k: usize| centers[at][k] - [at % columns, at / columns][k] as f64 * pitch[k];
                let total: f64 = (0..count).map(weight).sum();
                let mean = per_axis(|k| (0..count).map(|at| weight(at) * first(at, k)).sum::<f64>() / total);
                let way =
                    |at: usize| weight(at) * (0..2).map(|k| (first(at, k) - mean[k]).abs()).sum::<f64>();
                (0..count).map(way).sum::<f64>().to_bits()
            };
            let shape = self.fitting_shapes(count, pitch, room).into_iter().min_by_key(misfit);
            return (shape.map_or(1, |[columns, _]| columns), (0..count).collect());
        }
        let columns = self.likely_columns(centers, pitch, room);
        let stands = present_columns(centers, pitch) == Some(columns);
        let around_held = (!stands).then(|| self.around_held(members, centers, pitch, scene)).flatten();
        around_held.unwrap_or_else(|| (columns, array_order(centers, columns)))
    }

    /// The columns and the order that suit the held members, with the others as near to their places as can
    /// be.
    fn around_held(
        &self,
        members: &[Member],
        centers: &[[f64; 2]],
        pitch: [f64; 2],
        scene: &Scene,
    ) -> Option<(usize, Vec<usize>)> {
        let count = members.len();
        let held: Vec<usize> = (0..count).filter(|&at| members[at].block().is_none()).collect();
        let anchors = Anchors::new(&held, centers, pitch, scene.channel)?;
        let middle = per_axis(|k| centers.iter().map(|center| center[k]).sum::<f64>() / count as f64);
        let likely = self.likely_columns(centers, pitch, scene.outline.size());
        let mut shapes = self.fitting_shapes(count, pitch, scene.outline.size());
        shapes.sort_by_key(|&[columns, _]| columns.abs_diff(likely));
        shapes.into_iter().find_map(|shape| {
            let hull = |offset: &[usize; 2]| {
                let low = per_axis(|k| anchors.origin[k] - offset[k] as f64 * pitch[k]);
                Bounds { low, high: per_axis(|k| low[k] + (shape[k] - 1) as f64 * pitch[k]) }
            };
            let way = |offset: &[usize; 2]| {
                (0..2).map(|k| (hull(offset).center()[k] - middle[k]).abs()).sum::<f64>()
            };
            let inside = anchors.offsets(shape[0], count).filter(|offset| scene.outline.holds(&hull(offset)));
            let offset = inside.min_by_key(|offset| way(offset).to_bits())?;
            Some((shape[0], anchors.order(centers, shape[0], offset)))
        })
    }
}

impl Kind for Array {
    /// The first row and column set the pitch. Each other member is in line with its two neighbours.
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links) {
        let Some(first) = members.first() else { return };
        let poses: Vec<Pose> = members.iter().map(|member| member.pose(scene.layout)).collect();
        let widest = |axis: usize, side: usize| {
            let margins = members.iter().zip(&poses).map(|(member, pose)| member.margins_at(pose));
            margins.map(|margins| margins[axis][side]).fold(0.0, f64::max)
        };
        let gaps = per_axis(|k| widest(k, 0) + widest(k, 1));
        let pitch = per_axis(|k| first.body(&poses[0])[k] + gaps[k]);
        let centers: Vec<[f64; 2]> = poses.iter().map(|pose| pose.center).collect();
        let (columns, order) = self.arrangement(members, &centers, pitch, scene);
        for at in 1..order.len() {
            let own = &members[order[at]];
            let left = (at % columns > 0).then(|| &members[order[at - 1]]);
            let below = at.checked_sub(columns).map(|before| &members[order[before]]);
            let neighbor = left.or(below).unwrap_or(first);
            let mut conditions = scene.same_size(neighbor, own).to_vec();
            for (axis, in_line) in [below, left].into_iter().enumerate() {
                let end = scene.body(neighbor, axis, 1.0) + gaps[axis];
                let start = scene.body(own, axis, 0.0);
                match in_line {
                    Some(other) => conditions
                        .extend(scene.agree(&scene.line(other, axis, 0.5), &scene.line(own, axis, 0.5))),
                    None if scene.channel[axis] == 0.0 => conditions.push(end.equals(start)),
                    None => {
                        // No further member may fit in between.
                        let widest = scene.channel[axis].min(pitch[axis] - scene.least_joint[axis]);
                        conditions.extend([end.at_most(start), start.at_most(end + widest)]);
                    }
                }
            }
            links.add(conditions);
        }
    }

    fn cohesion(&self) -> Cohesion {
        Cohesion::Pattern
    }

    fn is_order_free(&self) -> bool {
        !self.is_ordered
    }

    fn equal_sets<'a>(&self, members: &'a [Member]) -> Chunks<'a, Member> {
        members.chunks(members.len().max(1))
    }

    fn rooms(&self, count: usize, size: [f64; 2]) -> Vec<[f64; 2]> {
        array_shapes(count, self.columns).map(|shape| per_axis(|k| shape[k] as f64 * size[k])).collect()
    }

    fn island<'a>(&self, singles: Vec<Group<'a>>, room: [f64; 2], random: &mut Random) -> Option<Group<'a>> {
        let count = singles.len();
        let pitch = singles[0].hull().size();
        let shapes = self.fitting_shapes(count, pitch, room);
        let mut centers: Vec<[f64; 2]> = singles.iter().map(|single| single.hull().center()).collect();
        let held: Vec<usize> = (0..count).filter(|&at| singles[at].0[0].member.block().is_none()).collect();
        let anchors = Anchors::new(&held, &centers, pitch, [0.0; 2]);
        // The place of a held member decides where all others go, so any may be the one that fits.
        if !held.is_empty() && random.below(4) > usize::from(anchors.is_some()) {
            random.shuffle(&mut centers);
        }
        let (columns, order) = match anchors {
            _ if self.is_ordered => (shapes[random.below(shapes.len())][0], (0..count).collect()),
            Some(anchors) => {
                let offsets = |&[columns, _]: &[usize; 2]| {
                    anchors.offsets(columns, count).map(move |offset| (columns, offset))
                };
                let all: Vec<(usize, [usize; 2])> = shapes.iter().flat_map(offsets).collect();
                let &(columns, offset) = all.get(random.below(all.len().max(1)))?;
                (columns, anchors.order(&centers, columns, offset))
            }
            None => {
                let [columns, _] = shapes[random.below(shapes.len())];
                (columns, array_order(&centers, columns))
            }
        };
        let row = |row: &[usize]| Group::line_up(row.iter().map(|&at| singles[at].clone()), 0, 0.0);
        Some(Group::line_up(order.chunks(columns).map(row), 1, 0.0))
    }
}
