//! The best positions along one axis for a legal layout, while blocks that face each other keep their
//! order. Each block moves at most a given reach, so that only near pairs and the outer pins matter.

use super::simplex::{Network, ORIGIN};
use crate::base::error::Result;
use crate::solver::geometry::{Bounds, Pose, touching_pairs};
use crate::solver::problem::{Problem, Tile, for_each_window};
use crate::solver::tolerance::{CONDITION, OVERLAP};
use crate::solver::{context::Context, random::Random};

/// Whole steps per unit of length and per mean pull.
const LENGTH_STEPS: f64 = (1u64 << 44) as f64;
const WEIGHT_STEPS: f64 = (1u64 << 20) as f64;
/// Blocks per flow problem; the simplex method is worse than linear.
const TILE_BLOCKS: usize = 500;
/// In mean sides. A legal layout seldom has wider gaps, and a longer reach makes for more pairs.
const REACH: f64 = 0.3;

/// Moves the blocks to the best places for their order, along x and then along y.
pub(crate) fn slide_all(
    problem: &Problem,
    layout: &mut [Pose],
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    let (tiles, reach) = (Tile::cover(problem, layout, TILE_BLOCKS, random), REACH * problem.mean_side());
    for_each_window(problem, layout, &tiles, random, |problem, layout, _| {
        (0..2).try_for_each(|axis| context.check().map(|()| slide(problem, layout, axis, reach)))
    })
}

fn steps(length: f64) -> i64 {
    (length * LENGTH_STEPS) as i64
}

/// A vertex and how far beyond its displacement something lies.
type Mark = (usize, i64);

/// Adds `weight` times the greatest of `marks` (with `sign` 1), or times minus the least (-1).
fn add_extreme(network: &mut Network, marks: &[Mark], sign: i64, weight: i64, reach: i64) {
    let outermost = marks.iter().map(|mark| sign * mark.1).max().unwrap_or(0);
    let rivals: Vec<Mark> = marks
        .iter()
        .map(|&(vertex, at)| (vertex, outermost - sign * at))
        .filter(|&(_, behind)| behind < 2 * reach)
        .collect();
    let ends = |inner: usize, outer: usize| if sign > 0 { (inner, outer) } else { (outer, inner) };
    match rivals[..] {
        [(vertex, _)] => network.pull(vertex, sign * weight),
        [(first, first_behind), (second, second_behind)] => {
            let (low, high) = ends(first, second);
            network.pull(first, sign * weight);
            network.penalize(low, high, second_behind - first_behind, weight);
        }
        _ => {
            let edge = network.add_vertex([-reach, reach]);
            network.pull(edge, sign * weight);
            for (vertex, behind) in rivals {
                let (low, high) = ends(edge, vertex);
                network.limit(low, high, behind);
            }
        }
    }
}

fn add_nets(network: &mut Network, problem: &Problem, layout: &[Pose], axis: usize, reach: i64) {
    let (nets, scale, mut marks) = (&problem.objective, WEIGHT_STEPS / problem.mean_pull(), Vec::new());
    for net in 0..nets.len() {
        let anchor = nets.anchor_box(net, layout);
        for (sign, anchor) in [(1, anchor.high[axis]), (-1, anchor.low[axis])] {
            marks.clear();
            for (block, pins) in nets.pins_by_block(net) {
                let outermost =
                    pins.iter().map(|pin| sign * steps(layout[block].pin(pin.offset)[axis])).max();
                marks.extend(outermost.map(|at| (block + 1, sign * at)));
            }
            marks.extend(anchor.is_finite().then(|| (ORIGIN, steps(anchor))));
            add_extreme(network, &marks, sign, (nets.weights[net] * scale).ceil() as i64, reach);
        }
    }
}

/// Keeps the links that hold. A condition on the distance of two blocks is a limit of the network, and the
/// blocks of any other stay where they are.
fn add_links(network: &mut Network, problem: &Problem, layout: &[Pose], axis: usize) {
    let links = problem.constraints.links(&problem.constraints.exact_scene(layout));
    for condition in
        links.iter().filter(|link| link.breach(layout) <= CONDITION).flat_map(|link| link.conditions)
    {
        let movers: Vec<_> = condition.movers().collect();
        let room = if condition.is_equation() { 0.0 } else { (-condition.linear.at(layout)).max(0.0) };
        match movers[..] {
            [a, b] if a.axis() == axis && b.axis() == axis && a.by_center == -b.by_center => {
                let [low, high] = if a.by_center > 0.0 { [b, a] } else { [a, b] }.map(|end| end.block() + 1);
                network.limit(low, high, steps((room / a.by_center.abs()).min(2.0)));
                if condition.is_equation() {
                    network.limit(high, low, 0);
                }
            }
            [own] if own.axis() == axis && !condition.is_equation() => {
                let [low, high] =
                    if own.by_center > 0.0 { [ORIGIN, own.block() + 1] } else { [own.block() + 1, ORIGIN] };
                network.limit(low, high, steps((room / own.by_center.abs()).min(1.0)));
            }
            _ => {
                for summand in movers.iter().filter(|summand| summand.axis() == axis) {
                    network.limit(ORIGIN, summand.block() + 1, 0);
                    network.limit(summand.block() + 1, ORIGIN, 0);
                }
            }
        }
    }
}

fn slide(problem: &Problem, layout: &mut [Pose], axis: usize, reach: f64) {
    // Block `k` is vertex `k + 1`, whose position is its displacement. No displacement at all must
    // satisfy every limit, so overlaps within rounding count as touching.
    let (mut network, boxes) = (Network::new(), problem.boxes(layout, |_| 0.0));
    let room = |length: f64| steps(length.clamp(0.0, reach));
    for (block, bounds) in problem.blocks.iter().zip(&boxes) {
        network.add_vertex([
            -room(bounds.low[axis] - block.region.low[axis]),
            room(block.region.high[axis] - bounds.high[axis]),
        ]);
    }
    let swept = |mut bounds: Bounds| {
        (bounds.low[axis], bounds.high[axis]) = (bounds.low[axis] - reach, bounds.high[axis] + reach);
        bounds
    };
    let pieces = problem.pieces(layout);
    let boxes: Vec<Bounds> =
        pieces.iter().map(|piece| boxes[piece.owner as usize].inset(&piece.insets)).collect();
    let movable = pieces.len() - problem.obstacles.len();
    let vertex = |piece: usize| if piece < movable { pieces[piece].owner as usize + 1 } else { ORIGIN };
    for pair in touching_pairs(&boxes.iter().copied().map(swept).collect::<Vec<_>>(), movable) {
        let [a, b] = pair.map(|index| index as usize);
        if boxes[a].depth(&boxes[b], 1 - axis) > OVERLAP && vertex(a) != vertex(b) {
            let (before, after) =
                if boxes[a].center()[axis] < boxes[b].center()[axis] { (a, b) } else { (b, a) };
            network.limit(vertex(after), vertex(before), steps(-boxes[a].depth(&boxes[b], axis)).max(0));
        }
    }
    add_links(&mut network, problem, layout, axis);
    add_nets(&mut network, problem, layout, axis, steps(reach));
    for (pose, &shift) in layout.iter_mut().zip(&network.solve()[1..]) {
        pose.center[axis] += shift as f64 / LENGTH_STEPS;
    }
}

#[cfg(test)]
mod tests {
    use microlp::{ComparisonOp::Ge, OptimizationDirection::Minimize};

    use super::*;

    /// The least length along `axis`, from a linear program with every pin and every facing pair.
    fn optimum(problem: &Problem, layout: &[Pose], axis: usize, reach: f64) -> f64 {
        let (mut program, boxes, nets) =
            (microlp::Problem::new(Minimize), problem.boxes(layout, |_| 0.0), &problem.objective);
        let shifts: Vec<_> = boxes
            .iter()
            .map(|b| program.add_var(0.0, (-reach.min(b.low[axis]), reach.min(1.0 - b.high[axis]))))
            .collect();
        for (a, b) in (0..boxes.len()).flat_map(|a| (0..boxes.len()).map(move |b| (a, b))) {
            if boxes[a].depth(&boxes[b], 1 - axis) > OVERLAP && boxes[a].low[axis] < boxes[b].low[axis] {
                program.add_constraint(
                    [(shifts[b], 1.0), (shifts[a], -1.0)],
                    Ge,
                    boxes[a].depth(&boxes[b], axis),
                );
            }
        }
        for net in 0..nets.len() {
            let high = program.add_var(nets.weights[net], (nets.anchor(net).fixed.high[axis].max(-9.0), 9.0));
            let low = program.add_var(-nets.weights[net], (-9.0, nets.anchor(net).fixed.low[axis].min(9.0)));
            for pin in nets.pins(net) {
                let (shift, at) =
                    (shifts[pin.block as usize], layout[pin.block as usize].pin(pin.offset)[axis]);
                program.add_constraint([(high, 1.0), (shift, -1.0)], Ge, at);
                program.add_constraint([(shift, 1.0), (low, -1.0)], Ge, -at);
            }
        }
        program.solve().unwrap().objective()
    }

    #[test]
    fn sliding_reaches_the_optimum_of_a_linear_program() {
        for seed in 0..24 {
            let (problem, mut layout) = crate::solver::problem::samples::scattered(4 + seed, seed as u64);
            let (axis, reach, nets) = (seed % 2, [0.02, 0.1, 1.0][seed % 3], &problem.objective);
            let expected = optimum(&problem, &layout, axis, reach);
            slide(&problem, &mut layout, axis, reach);
            let found: f64 = (0..nets.len())
                .map(|net| nets.weights[net] * nets.span(net, &layout, |_| false).size()[axis])
                .sum();
            assert!((found - expected).abs() < 1e-6 * expected, "seed {seed}: {found} against {expected}");
            assert!(problem.is_legal(&layout));
        }
    }
}
