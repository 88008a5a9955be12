//! Synthetic problems for unit tests and benchmarks.

use super::block::Block;
use super::instance::Problem;
use crate::model::Orientations;
use crate::solver::geometry::{Bounds, Layout, per_axis};
use crate::solver::objective::{BlockPin, ObjectiveBuilder};
use crate::solver::random::Random;

/// Hard blocks in the cells of a square grid, so that none overlap, with three nets per block. Most
/// nets join near blocks; some also have fixed pins.
pub(crate) fn scattered(count: usize, seed: u64) -> (Problem, Layout) {
    let (random, columns) = (&mut Random::new(seed), (count as f64).sqrt().ceil() as usize);
    let (outline, cell) = (Bounds { low: [0.0; 2], high: [1.0; 2] }, 1.0 / columns as f64);
    let (mut blocks, mut layout) = (Vec::new(), Vec::new());
    for index in 0..count {
        let size = per_axis(|_| cell * random.between(0.5, 1.0));
        let block = Block { orientations: Orientations::all(), ..Block::hard(index, size, outline) };
        let low = [index % columns, index / columns].map(|rank| rank as f64 * cell);
        layout.push(block.confined(&Bounds { low, high: low.map(|low| low + cell) }).random_pose(random));
        blocks.push(block);
    }
    let (mut nets, mut pins) = (ObjectiveBuilder::new(count), Vec::new());
    for net in 0..3 * count {
        for _ in 0..[2, 2, 2, 3, 4, 9][random.below(6)] {
            let block = (net / 3 + random.below(4) + columns * random.below(4)) % count;
            pins.push(BlockPin { block: block as u32, offset: per_axis(|_| random.signed() / 2.0) });
        }
        let pads = [0, 0, 0, 0, 1, 2][random.below(6)];
        let anchor = (0..pads)
            .fold(Bounds::EMPTY, |anchor, _| anchor.including(per_axis(|_| random.between(0.0, 1.0))));
        nets.add((1 + random.below(4)) as f64, anchor, &mut pins);
    }
    (Problem::new(outline, blocks, nets.finish()), layout)
}
