//! Packs blocks one by one, largest first, into the maximal free rectangles. It keeps little of the
//! layout it starts from, so it is for designs where all else jams.

use crate::context::Context;
use crate::error::Result;
use crate::problem::{Block, Bounds, EPSILON, Layout, Problem, Spot, per_axis};

/// Which free place a block takes.
#[derive(Clone, Copy)]
pub(super) enum Rule {
    /// The nearest to where it was.
    Nearest,
    /// The one where its far edge along this axis is least.
    Lowest(usize),
    /// The one that leaves the thinnest strip beside it.
    Snuggest,
}

struct FreeSpace(Vec<Bounds>);

impl FreeSpace {
    /// Rectangles thinner than `least` are of no use, and are dropped.
    fn occupy(&mut self, taken: &Bounds, least: f64) {
        let mut parts = Vec::new();
        for free in self.0.extract_if(.., |free| free.overlaps(taken)) {
            for axis in 0..2 {
                let (mut before, mut after) = (free, free);
                (before.high[axis], after.low[axis]) = (taken.low[axis], taken.high[axis]);
                parts.extend([before, after].into_iter().filter(|part| part.size()[axis] >= least - EPSILON));
            }
        }
        parts.sort_by(|a, b| b.area().total_cmp(&a.area()));
        for part in parts {
            if !self.0.iter().rev().any(|free| free.holds(&part)) {
                self.0.push(part);
            }
        }
    }
}

/// The best spot for a block in one free rectangle, with its score; lower is better.
fn best_in(block: &Block, wanted: &Spot, free: &Bounds, rule: Rule) -> Option<([f64; 2], Spot)> {
    let block = Block { region: block.region.intersection(free), ..*block };
    let room = block.region.size();
    let spot = |orientation| match rule {
        Rule::Nearest => block.spot(wanted.center, wanted.size[0], orientation),
        Rule::Lowest(0) => block.spot(block.region.low, 0.0, orientation),
        _ => block.spot(block.region.low, room[0], orientation),
    };
    let score = |spot: &Spot| match rule {
        Rule::Nearest => [spot.distance(wanted), (spot.size[0] - wanted.size[0]).abs()],
        Rule::Lowest(axis) => [spot.bounds().high[axis], spot.bounds().low[1 - axis]],
        Rule::Snuggest => {
            let [across, upward] = per_axis(|k| room[k] - spot.size[k]);
            [across.min(upward), across.max(upward)]
        }
    };
    let orientations =
        [Some(wanted.orientation), block.quarter_turn(wanted.orientation)].into_iter().flatten();
    let spots = orientations.filter(|&orientation| block.fitting_widths(orientation).is_some()).map(spot);
    spots.map(|spot| (score(&spot), spot)).reduce(better)
}

fn better(a: ([f64; 2], Spot), b: ([f64; 2], Spot)) -> ([f64; 2], Spot) {
    if b.0 < a.0 { b } else { a }
}

/// Blocks that found no room go first on the next try, this many times.
const TRIES: usize = 4;

pub(super) fn pack(
    problem: &Problem,
    start: &[Spot],
    rule: Rule,
    context: &Context<'_>,
) -> Result<Option<Layout>> {
    let blocks = &problem.blocks;
    let least = blocks.iter().flat_map(Block::least_size).fold(f64::INFINITY, f64::min);
    let share = |block: &Block| block.area / block.region.area() * if block.is_soft() { 0.5 } else { 1.0 };
    let mut order: Vec<usize> = (0..blocks.len()).collect();
    order.sort_by(|&a, &b| share(&blocks[b]).total_cmp(&share(&blocks[a])));
    for _ in 0..TRIES {
        let (mut space, mut layout, mut left_out) =
            (FreeSpace(vec![problem.outline]), start.to_vec(), Vec::new());
        for obstacle in &problem.obstacles {
            context.check()?;
            space.occupy(obstacle, least);
        }
        for &index in &order {
            context.check()?;
            let roomy = space.0.iter().filter(|free| free.area() >= 0.999 * blocks[index].area);
            match roomy.filter_map(|free| best_in(&blocks[index], &start[index], free, rule)).reduce(better) {
                Some((_, spot)) => layout[index] = spot,
                None => {
                    left_out.push(index);
                    continue;
                }
            }
            space.occupy(&layout[index].bounds(), least);
        }
        if left_out.is_empty() {
            return Ok(Some(layout));
        }
        left_out.sort_unstable();
        order.sort_by_key(|index| left_out.binary_search(index).is_err());
    }
    Ok(None)
}
