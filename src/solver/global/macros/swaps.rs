//! The changes that leave the cells their space: mirroring a macro, and exchanging two of one size.

use super::level::Level;
use crate::model::Orientation;
use crate::solver::problem::{BlockPin, Bounds, Pose, Random};

/// In one pass, the places that each macro looks at, and the owners of the best that it asks.
const PLACES: usize = 200;
const PARTNERS: usize = 24;

/// The nets of one macro, with the box around the other pins of each.
struct BlockWirelength<'a> {
    level: &'a Level<'a>,
    block: usize,
    nets: Vec<(f64, Bounds, &'a [BlockPin])>,
}

impl<'a> BlockWirelength<'a> {
    fn new(level: &'a Level<'a>, layout: &[Pose], block: usize) -> Self {
        let nets = &level.problem.nets;
        let entry = |net| {
            (nets.weights[net], nets.span(net, layout, |other| other == block), nets.pins_on(net, block))
        };
        Self { level, block, nets: nets.of_block(block).map(entry).collect() }
    }

    fn length(&self, pose: &Pose) -> f64 {
        let length = |(weight, others, pins): &(f64, Bounds, &[BlockPin])| {
            weight
                * pins
                    .iter()
                    .fold(*others, |span, pin| span.including(pose.pin(pin.offset)))
                    .size()
                    .iter()
                    .sum::<f64>()
        };
        self.nets.iter().map(length).sum()
    }

    /// The best way to fill the box of `place`, and its length.
    fn best(&self, place: &Pose, reorient: bool, own: Orientation) -> Option<(f64, Pose)> {
        let block = &self.level.problem.blocks[self.block];
        let fits = |&orientation: &Orientation| {
            (reorient || orientation == own) && block.allows_width(orientation, place.size[0])
        };
        let poses =
            block.orientations.members().filter(fits).map(|orientation| Pose { orientation, ..*place });
        poses.map(|pose| (self.length(&pose), pose)).min_by(|a, b| a.0.total_cmp(&b.0))
    }
}

/// Gives each macro the best orientation that keeps its box. Returns whether any changed.
pub(super) fn mirror(level: &Level<'_>, layout: &mut [Pose]) -> bool {
    let mut changed = false;
    for block in 0..level.macros {
        if let Some((_, pose)) =
            BlockWirelength::new(level, layout, block).best(&layout[block], true, layout[block].orientation)
        {
            changed |= std::mem::replace(&mut layout[block], pose) != pose;
        }
    }
    changed
}

/// Makes the exchanges that shorten the wires while the cells stay put. Returns how many.
pub(super) fn exchange(level: &Level<'_>, layout: &mut [Pose], reorient: bool, random: &mut Random) -> usize {
    let (blocks, mut made) = (&level.problem.blocks, 0);
    for a in 0..level.macros {
        let wires = BlockWirelength::new(level, layout, a);
        let now = wires.length(&layout[a]);
        let is_twin =
            |&b: &usize| b != a && blocks[b].shape == blocks[a].shape && blocks[b].region == blocks[a].region;
        let twins: Vec<usize> = (0..level.macros).filter(is_twin).collect();
        let first = random.below(twins.len().max(1));
        let tried = twins.iter().cycle().skip(first).take(twins.len().min(PLACES));
        let mut offers: Vec<(f64, Pose, usize)> = tried
            .filter_map(|&b| {
                wires
                    .best(&layout[b], reorient, layout[a].orientation)
                    .map(|(length, pose)| (length - now, pose, b))
            })
            .collect();
        offers.sort_by(|x, y| x.0.total_cmp(&y.0));
        // An exchange that pays is a gain for one of the two, and is found on that one's turn.
        for (gain, pose, b) in offers.into_iter().take(PARTNERS).take_while(|offer| offer.0 < 0.0) {
            let old = std::mem::replace(&mut layout[a], pose);
            let other = BlockWirelength::new(level, layout, b);
            match other.best(&old, reorient, layout[b].orientation) {
                Some((length, pose)) if gain + length - other.length(&layout[b]) < -1e-9 * now => {
                    layout[b] = pose;
                    made += 1;
                    break;
                }
                _ => layout[a] = old,
            }
        }
    }
    made
}
