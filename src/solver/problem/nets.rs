//! The nets of the objective. Every stage sees them, so a cost that is a distance is best stated as one: a
//! net between a block and a fixed box costs its weight times the block's distance from that box.

use std::collections::HashMap;
use std::sync::Arc;

use super::frame::{Frame, round_length};
use super::instance::Problem;
use crate::model::{Halo, Module, Pin, Rect};
use crate::solver::geometry::{Bounds, Pose, per_axis};
use crate::solver::objective::{Anchor, BlockPin, Objective, ObjectiveBuilder};

/// A guide pulls this many times as hard as all of its module's wires.
const GUIDE_PULL: f64 = 2.0;

/// What a run from scratch minimizes.
pub(super) fn objective(frame: &Frame) -> Objective {
    nets(frame, None)
}

/// The same as `Objective::in_outline` takes it, for pads that follow the outline.
pub(super) fn following(frame: &Frame) -> Objective {
    nets(frame, Some(frame.design.outline()))
}

/// With `followed`, pads are at shares of that rectangle.
fn nets(frame: &Frame, followed: Option<Rect>) -> Objective {
    let pad_at = |(x, y): (f64, f64)| match followed {
        Some(outline) => {
            [(x - outline.x) / outline.width, (y - outline.y) / outline.height].map(round_length)
        }
        None => frame.point((x, y)),
    };
    let (ranges, floats) = ranges(frame, pad_at);
    let outline_block = frame.modules.len() as u32;
    let count = frame.modules.len() + usize::from(followed.is_some());
    let mut objective = ObjectiveBuilder::new(count).with_ranges(Arc::new(ranges));
    let mut pins = Vec::new();
    // A chip's nets go by name, as its macros do.
    let mut by_name: Vec<_> = frame.chip.iter().flat_map(|_| frame.design.nets()).collect();
    by_name.sort_by_key(|net| net.name);
    let mut add = |weight: f64, net: &[Pin]| {
        let mut anchor = Anchor::from(Bounds::EMPTY);
        for pin in net {
            let module = &frame.design.modules()[pin.module.index()];
            match (frame.blocks[pin.module.index()], floats[pin.module.index()], &module.placement) {
                (Some(block), ..) => pins.push(BlockPin { block, offset: offset(module, pin) }),
                // Of several floating pads on one net, the first counts.
                (_, Some(range), _) => anchor.floats = anchor.floats.or(Some(range)),
                (.., Some(at)) if followed.is_some() && module.is_pad() => {
                    let offset = pad_at(pin.position(at)).map(|share| share as f32 - 0.5);
                    pins.push(BlockPin { block: outline_block, offset });
                }
                (.., Some(at)) => anchor.fixed = anchor.fixed.including(frame.point(pin.position(at))),
                _ => unreachable!("a fixed module has a placement"),
            }
        }
        objective.add(frame.weights.of(weight), anchor, &mut pins);
    };
    let is_routed = frame.rules().wire_pitch.is_some();
    for net in frame.design.nets().filter(|_| frame.chip.is_none()).chain(by_name) {
        match is_routed && net.wires > 0 {
            true => net.legs().for_each(|ends| add(net.weight, &ends)),
            false => add(net.weight, net.pins),
        }
    }
    add_guides(&mut objective, frame);
    objective.finish()
}

/// The different lists of stretches, and which of them each module floats on.
fn ranges(frame: &Frame, pad_at: impl Fn((f64, f64)) -> [f64; 2]) -> (Vec<Vec<Bounds>>, Vec<Option<u32>>) {
    let mut ranges = Vec::new();
    let mut numbers = HashMap::new();
    let lowered = |at: &Rect| Bounds { low: pad_at((at.x, at.y)), high: pad_at((at.right(), at.top())) };
    let number = |module: &Module| {
        let range: Vec<Bounds> = module.stretches.iter().map(lowered).collect();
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

/// A net from each guided block to the box in which its centre keeps it inside the guide.
fn add_guides(objective: &mut ObjectiveBuilder, frame: &Frame) {
    let module = |block: usize| &frame.design.modules()[frame.modules[block]];
    let mut guided =
        (0..frame.modules.len()).filter_map(|block| Some((block, module(block).guide?))).peekable();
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
        let guide = frame.bounds(&guide);
        let size = module(block).footprint_size().map(|side| frame.side(side));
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

impl Problem {
    /// The problem of a run in place. Its objective is how far the blocks move from `start`, by their sides,
    /// and the wires of those that are free or that `may_yield` names.
    pub fn in_place(&self, start: &[Pose], is_free: &[bool], may_yield: impl Fn(usize) -> bool) -> Self {
        let mut moves = ObjectiveBuilder::new(start.len());
        let mut pins = Vec::new();
        let nets = &self.objective;
        let side = self.mean_side();
        let pull = self.mean_pull();
        let mut shares = vec![1.0 / pull; start.len()];
        for (index, block) in self.blocks.iter().enumerate().filter(|&(index, _)| !is_free[index]) {
            // By two corners, so that turning and reshaping count as moving.
            for offset in [[-0.5; 2], [0.5; 2]] {
                pins.push(BlockPin { block: index as u32, offset });
                let home = Bounds::EMPTY.including(start[index].pin(offset));
                moves.add(block.side() / side / 2.0, home, &mut pins);
            }
            shares[index] = WIRE_SHARE * block.side() / side / nets.pull(index);
        }
        for net in 0..nets.len() {
            pins.extend(nets.pins(net).iter().filter(|pin| is_free[pin.block as usize]));
            if !pins.is_empty() {
                moves.add(nets.weights[net] / pull, nets.span(net, start, |block| is_free[block]), &mut pins);
            } else if nets.pins(net).iter().any(|pin| may_yield(pin.block as usize)) {
                pins.extend(nets.pins(net));
                let share = pins.iter().map(|pin| shares[pin.block as usize]).fold(f64::MAX, f64::min);
                moves.add(nets.weights[net] * share, nets.anchor_box(net, start), &mut pins);
            }
        }
        // A preference is worth its share of the wires, and of one side for each block if there are none.
        let rest = ((nets.value(start) + self.rest) / pull).max(start.len() as f64 * side);
        Self { rest, open: None, ..self.with(self.blocks.clone(), moves.finish()) }
    }
}
