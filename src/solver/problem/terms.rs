//! The terms of the objective. Each adds nets, so every stage sees it: a net between one block and a fixed
//! box costs its weight times the block's distance from that box.

use std::collections::HashMap;
use std::sync::Arc;

use super::frame::{Frame, round_length};
use super::instance::Problem;
use crate::model::{Halo, Module, Pin};
use crate::solver::geometry::{Bounds, Pose, per_axis};
use crate::solver::objective::{Anchor, BlockPin, Objective, ObjectiveBuilder};

/// A guide pulls this many times as hard as all of its module's wires.
const GUIDE_PULL: f64 = 2.0;

/// What a run from scratch minimizes.
pub(crate) fn objective(frame: &Frame) -> Objective {
    let (ranges, floats) = ranges(frame);
    let mut objective = ObjectiveBuilder::new(frame.modules.len()).with_ranges(Arc::new(ranges));
    add_wirelength(&mut objective, frame, &floats);
    add_guides(&mut objective, frame);
    objective.finish()
}

/// The different lists of stretches, and which of them each module floats on.
fn ranges(frame: &Frame) -> (Vec<Vec<Bounds>>, Vec<Option<u32>>) {
    let (mut ranges, mut numbers) = (Vec::new(), HashMap::new());
    let number = |module: &Module| {
        let range: Vec<Bounds> = module.stretches.iter().map(|stretch| frame.bounds(stretch)).collect();
        let key: Vec<[u32; 4]> = range.iter().map(|stretch| stretch.edges().map(f32::to_bits)).collect();
        (!range.is_empty()).then(|| {
            *numbers.entry(key).or_insert_with(|| {
                ranges.push(range);
                ranges.len() as u32 - 1
            })
        })
    };
    let floats = frame.design.modules().iter().map(number).collect();
    (ranges, floats)
}

/// Of several floating pads on one net, the first counts.
fn add_wirelength(objective: &mut ObjectiveBuilder, frame: &Frame, floats: &[Option<u32>]) {
    let mut pins = Vec::new();
    for net in frame.design.nets() {
        let mut anchor = Anchor::from(Bounds::EMPTY);
        for pin in net.pins {
            let module = &frame.design.modules()[pin.module.index()];
            match (frame.blocks[pin.module.index()], floats[pin.module.index()], &module.placement) {
                (Some(block), ..) => pins.push(BlockPin { block, offset: offset(module, pin) }),
                (_, Some(range), _) => anchor.floats = anchor.floats.or(Some(range)),
                (.., Some(placement)) => {
                    anchor.fixed = anchor.fixed.including(frame.point(pin.position(placement)))
                }
                _ => unreachable!("a fixed module has a placement"),
            }
        }
        objective.add(frame.weights.of(net.weight), anchor, &mut pins);
    }
}

/// A net from each guided block to the box in which its centre keeps it inside the guide.
fn add_guides(objective: &mut ObjectiveBuilder, frame: &Frame) {
    let mut guided =
        (0..frame.modules.len()).filter_map(|block| Some((block, frame.module(block).guide?))).peekable();
    if guided.peek().is_none() {
        return;
    }
    let mut pulls = vec![0.0; frame.blocks.len()];
    for net in frame.design.nets() {
        net.pins.iter().for_each(|pin| pulls[pin.module.index()] += frame.weights.of(net.weight));
    }
    let mean = (frame.modules.iter().map(|&module| pulls[module]).sum::<f64>() / frame.modules.len() as f64)
        .max(1.0);
    for (block, guide) in guided {
        let (guide, size) =
            (frame.bounds(&guide), frame.module(block).footprint_size().map(|side| frame.side(side)));
        let play = Bounds::around(guide.center(), per_axis(|k| (guide.size()[k] - size[k]).max(0.0)));
        objective.add(
            GUIDE_PULL * pulls[frame.modules[block]].max(mean),
            play,
            &mut vec![BlockPin::at_center(block)],
        );
    }
}

/// A pin's offset in fractions of the module with its halo.
fn offset(module: &Module, pin: &Pin) -> [f32; 2] {
    let ((width, height), Halo { left, bottom, right, top }) = (module.shape.default_size(), module.halo);
    let along = |offset: f64, size: f64, before: f64, after: f64| {
        round_length((offset * size + (before - after) / 2.0) / (size + before + after)) as f32
    };
    [along(pin.dx, width, left, right), along(pin.dy, height, bottom, top)]
}

/// In a run in place, the wires pull on a block with at most this share of the force that holds it where it
/// was. They then choose which way it yields, but never move it.
const WIRE_SHARE: f64 = 0.8;

/// What a run in place minimizes: how far the blocks move from `start`, by their sides, and the wires of
/// those that are free or that `may_yield` names.
pub(crate) fn displacement(
    problem: &Problem,
    start: &[Pose],
    is_free: &[bool],
    may_yield: impl Fn(usize) -> bool,
) -> Objective {
    let (mut ties, mut pins) = (ObjectiveBuilder::new(start.len()), Vec::new());
    let (nets, side, pull) = (&problem.objective, problem.mean_side(), problem.mean_pull());
    let mut shares = vec![1.0 / pull; start.len()];
    for (index, block) in problem.blocks.iter().enumerate().filter(|&(index, _)| !is_free[index]) {
        // By two corners, so that turning and reshaping count as moving.
        for offset in [[-0.5; 2], [0.5; 2]] {
            pins.push(BlockPin { block: index as u32, offset });
            ties.add(block.side() / side / 2.0, Bounds::EMPTY.including(start[index].pin(offset)), &mut pins);
        }
        shares[index] = WIRE_SHARE * block.side() / side / nets.pull(index);
    }
    for net in 0..nets.len() {
        pins.extend(nets.pins(net).iter().filter(|pin| is_free[pin.block as usize]));
        if !pins.is_empty() {
            ties.add(nets.weights[net] / pull, nets.span(net, start, |block| is_free[block]), &mut pins);
        } else if nets.pins(net).iter().any(|pin| may_yield(pin.block as usize)) {
            pins.extend(nets.pins(net));
            let share = pins.iter().map(|pin| shares[pin.block as usize]).fold(f64::MAX, f64::min);
            ties.add(nets.weights[net] * share, nets.anchor_box(net, start), &mut pins);
        }
    }
    ties.finish()
}

/// The wires' objective in the units of `displacement`: what the prices of preferred constraints are shares
/// of.
pub(crate) fn displacement_base(problem: &Problem, start: &[Pose]) -> f64 {
    problem.objective.value(start) / problem.mean_pull() + problem.mean_side()
}
