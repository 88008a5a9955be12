//! Shares out the slack of a line of macros. A gap that is too narrow for cells is of use to wires alone, and
//! those need it in every channel.

use super::level::Level;
use crate::solver::geometry::{Bounds, Pose, touching_pairs};

/// Slack travels one macro in a sweep.
const SWEEPS: usize = 32;
/// Two macros face each other if they have more than this share of a side in common.
const FACING: f64 = 0.01;

/// Moves each macro to the middle between the macros that it faces, where those are nearer than `sliver`.
pub(super) fn even_channels(level: &Level, sliver: f64, layout: &mut [Pose]) {
    let problem = &level.problem;
    let macros = &mut layout[..level.macros];
    let closed = problem.obstacles.iter().copied().chain(problem.keepouts.iter().map(|each| each.bounds));
    let mut boxes: Vec<Bounds> = macros.iter().map(Pose::bounds).chain(closed).collect();
    let grown: Vec<Bounds> = boxes.iter().map(|bounds| bounds.grown(sliver)).collect();
    let mut neighbors = vec![Vec::new(); boxes.len()];
    for [a, b] in touching_pairs(&grown, macros.len()).into_iter().map(|pair| pair.map(|end| end as usize)) {
        neighbors[a].push(b);
        neighbors[b].push(a);
    }
    let free: Vec<usize> = (0..macros.len()).filter(|&block| !problem.constraints.names(block)).collect();
    for axis in 0..2 {
        for &block in free.iter().cycle().take(SWEEPS * free.len()) {
            let own = boxes[block];
            let nearest = |is_after: bool| {
                let faces = |&&other: &&usize| {
                    let theirs = &boxes[other];
                    own.depth(theirs, 1 - axis) > FACING * own.size()[1 - axis]
                        && (theirs.center()[axis] > own.center()[axis]) == is_after
                };
                let gaps = neighbors[block]
                    .iter()
                    .filter(faces)
                    .map(|&other| (-own.depth(&boxes[other], axis), other));
                let (gap, other) = gaps.min_by(|a, b| a.0.total_cmp(&b.0))?;
                (gap < sliver && other < level.macros).then_some(gap)
            };
            if let (Some(before), Some(after)) = (nearest(false), nearest(true)) {
                macros[block].center[axis] += (after - before) / 2.0;
                macros[block] = problem.blocks[block].pose_like(&macros[block]);
                boxes[block] = macros[block].bounds();
            }
        }
    }
}
