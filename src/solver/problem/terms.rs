//! The terms of the objective. Each adds nets, so every stage sees it: a net between one block and a fixed
//! box costs its weight times the block's distance from that box.

use super::frame::{Frame, round_length};
use super::instance::Problem;
use crate::model::{Halo, Module, Pin};
use crate::solver::geometry::{Bounds, Pose};
use crate::solver::objective::{BlockPin, Objective, ObjectiveBuilder};

/// What a run from scratch minimizes.
pub(super) fn objective(frame: &Frame) -> Objective {
    let mut objective = ObjectiveBuilder::new(frame.modules.len());
    add_wirelength(&mut objective, frame);
    objective.finish()
}

fn add_wirelength(objective: &mut ObjectiveBuilder, frame: &Frame) {
    let mut pins = Vec::new();
    for net in frame.design.nets() {
        let mut anchor = Bounds::EMPTY;
        for pin in net.pins {
            let module = &frame.design.modules()[pin.module.index()];
            match (frame.blocks[pin.module.index()], &module.placement) {
                (Some(block), _) => pins.push(BlockPin { block, offset: offset(module, pin) }),
                (None, Some(placement)) => anchor = anchor.including(frame.point(pin.position(placement))),
                (None, None) => unreachable!("a fixed module has a placement"),
            }
        }
        objective.add(frame.weights.of(net.weight), anchor, &mut pins);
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

/// In a run in place, the wires pull on a block with at most this share of the force that holds it where it was.
/// They then choose which way it yields, but never move it.
const WIRE_SHARE: f64 = 0.8;

/// What a run in place minimizes: how far the blocks move from `start`, by their sides, and their wires.
pub(crate) fn displacement(problem: &Problem, start: &[Pose], is_free: &[bool]) -> Objective {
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
        if pins.is_empty() {
            pins.extend(nets.pins(net));
            let share = pins.iter().map(|pin| shares[pin.block as usize]).fold(f64::MAX, f64::min);
            ties.add(nets.weights[net] * share, nets.anchors[net], &mut pins);
        } else {
            ties.add(nets.weights[net] / pull, nets.span(net, start, |block| is_free[block]), &mut pins);
        }
    }
    ties.finish()
}
