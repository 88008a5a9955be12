//! Puts macros that stand about anywhere into flush rows and columns, as a crystal grows: one after the
//! other, each takes the free place in line with its neighbours that costs least in distance and raggedness.

use super::level::Level;
use super::style::{Prices, Style};
use crate::base::error::Result;
use crate::solver::context::Context;
use crate::solver::geometry::{Bounds, BoxTree, Pose};
use crate::solver::random::Random;
use crate::solver::tolerance::OVERLAP;

/// Moving a macro by much more than its side costs this share of the pull of its nets, as its cells follow.
const DRAG: f64 = 0.2;
/// The lines along each axis that a macro tries first: those nearest to where it wants to be.
const LINES: usize = 8;
/// How far it looks at first, in its sides.
const REACH: f64 = 1.5;
/// Rounds in which each macro is taken up again, with some neighbours.
const ROUNDS: usize = 2;
const MAX_LIFTED: usize = 4;
/// The most corners that one macro takes away, but for rare cases.
const MOST_GAIN: f64 = 4.0;
/// A macro gives way to those that are moved onto this share of its area.
const COVERED: f64 = 0.35;

pub(super) struct Tidier<'a> {
    level: &'a Level,
    style: &'a Style,
    context: &'a Context<'a>,
    /// Of the obstacles, then the keep-outs.
    fixed: BoxTree,
}

/// One crystal as it grows.
struct Growth<'a> {
    tidier: &'a Tidier<'a>,
    prices: Prices,
    wanted: &'a [Pose],
    /// `Bounds::EMPTY` for a macro that is not down.
    boxes: Vec<Bounds>,
}

/// What is around a macro's wanted place.
struct Around {
    /// All that it must not overlap.
    closed: Vec<Bounds>,
    /// All that shapes the cells' space.
    solid: Vec<Bounds>,
}

impl<'a> Tidier<'a> {
    pub fn new(level: &'a Level, style: &'a Style, context: &'a Context<'a>) -> Self {
        let keepouts = level.problem.keepouts.iter().map(|keepout| keepout.bounds);
        let fixed = BoxTree::new(level.problem.obstacles.iter().copied().chain(keepouts));
        Self { level, style, context, fixed }
    }

    /// Moves the macros of `layout`, unless one finds no room. Returns whether it did.
    pub fn tidy(&self, layout: &mut [Pose], prices: Prices, random: &mut Random) -> Result<bool> {
        let wanted = &layout[..self.level.macros];
        let mut growth = Growth::new(self, prices, wanted);
        for block in growth.order(random) {
            self.context.check()?;
            if growth.put(block).is_none() {
                return Ok(false);
            }
        }
        for _ in 0..ROUNDS * wanted.len() {
            self.context.check()?;
            growth.regrow(random);
        }
        move_to(growth.boxes, layout);
        Ok(true)
    }

    /// The same for only the macros that are not as they were `before`, and those that they now cover.
    pub fn fit_in(&self, layout: &mut [Pose], before: &[Pose], prices: Prices, random: &mut Random) -> bool {
        let wanted = &layout[..self.level.macros];
        let has_moved = |&block: &usize| wanted[block].bounds() != before[block].bounds();
        let (mut moved, still): (Vec<usize>, Vec<usize>) = (0..wanted.len()).partition(has_moved);
        let is_covered = |&block: &usize| {
            let own = wanted[block].bounds();
            let common = |&other: &usize| own.intersection(&wanted[other].bounds()).area();
            moved.iter().map(common).sum::<f64>() > COVERED * own.area()
        };
        let (mut covered, still): (Vec<usize>, Vec<usize>) = still.into_iter().partition(is_covered);
        let mut growth = Growth::new(self, prices, wanted);
        still.into_iter().for_each(|block| growth.boxes[block] = wanted[block].bounds());
        if let Some(first) = moved.get(random.below(moved.len())).map(|&block| wanted[block]) {
            moved.sort_by_key(|&block| wanted[block].distance(&first).to_bits());
        }
        random.shuffle(&mut covered);
        if !moved.into_iter().chain(covered).all(|block| growth.put(block).is_some()) {
            return false;
        }
        move_to(growth.boxes, layout);
        true
    }
}

fn move_to(boxes: Vec<Bounds>, layout: &mut [Pose]) {
    layout.iter_mut().zip(boxes).for_each(|(pose, bounds)| pose.center = bounds.center());
}

impl<'a> Growth<'a> {
    /// No macro is down yet.
    fn new(tidier: &'a Tidier<'a>, prices: Prices, wanted: &'a [Pose]) -> Self {
        Self { tidier, prices, wanted, boxes: vec![Bounds::EMPTY; wanted.len()] }
    }

    /// From a random macro on, always the nearest to those before. A large one counts as nearer.
    fn order(&self, random: &mut Random) -> Vec<usize> {
        let mut rest: Vec<(usize, f64)> = (0..self.wanted.len()).map(|block| (block, f64::MAX)).collect();
        let (mut order, mut next) = (Vec::new(), random.below(rest.len()));
        let seed = self.wanted[next];
        while !rest.is_empty() {
            let last = rest.swap_remove(next).0;
            order.push(last);
            for (block, key) in &mut rest {
                let pose = &self.wanted[*block];
                let way = pose.distance(&self.wanted[last]) + 0.2 * pose.distance(&seed);
                *key = key.min(way / (pose.size[0] * pose.size[1]));
            }
            next = (0..rest.len()).min_by(|&a, &b| rest[a].1.total_cmp(&rest[b].1)).unwrap_or(0);
        }
        order
    }

    /// Takes up a macro and its nearest neighbours and puts them down anew, if that gains.
    fn regrow(&mut self, random: &mut Random) {
        let [x, y] = self.boxes[random.below(self.boxes.len())].center();
        let way = |block: usize| {
            let center = self.boxes[block].center();
            ((center[0] - x).abs() + (center[1] - y).abs()).to_bits()
        };
        let mut lifted: Vec<(u64, usize)> = (0..self.boxes.len()).map(|block| (way(block), block)).collect();
        let count = (1 + random.below(MAX_LIFTED)).min(lifted.len());
        lifted.select_nth_unstable(count - 1);
        lifted.truncate(count);
        lifted.sort_unstable();
        lifted.rotate_left(random.below(count));
        let (mut gain, mut before) = (0.0, Vec::new());
        for &(_, block) in &lifted {
            let bounds = std::mem::replace(&mut self.boxes[block], Bounds::EMPTY);
            let around = self.around(block, &bounds);
            gain += self.drag(block, bounds.center()) + self.raggedness(&bounds, &around.solid);
            before.push((block, bounds));
        }
        let cost: Option<f64> = lifted.iter().map(|&(_, block)| self.put(block)).sum();
        if cost.is_none_or(|cost| cost > gain) {
            before.into_iter().for_each(|(block, bounds)| self.boxes[block] = bounds);
        }
    }

    /// Quadratic in a short way, as the wires were balanced, and linear in a long one.
    fn drag(&self, block: usize, center: [f64; 2]) -> f64 {
        let (level, wanted) = (self.tidier.level, &self.wanted[block]);
        let way = (center[0] - wanted.center[0]).abs() + (center[1] - wanted.center[1]).abs();
        DRAG * level.macro_pulls[block] * way * way / (way + level.problem.blocks[block].side())
    }

    fn raggedness(&self, bounds: &Bounds, solid: &[Bounds]) -> f64 {
        let style = self.tidier.style;
        let flaws = style.flaws(bounds, solid, &self.tidier.level.problem.outline);
        self.prices.of(style.raggedness.change(bounds, solid), flaws)
    }

    /// What matters to a macro that is somewhere in `window`.
    fn around(&self, block: usize, window: &Bounds) -> Around {
        let (Tidier { level, style, fixed, .. }, problem) = (self.tidier, &self.tidier.level.problem);
        let reach = window.grown(style.raggedness.reach());
        let mut closed: Vec<Bounds> = self.boxes.iter().filter(|b| b.overlaps(&reach)).copied().collect();
        let ground = style.ground.iter().filter(|bounds| bounds.overlaps(&reach));
        let solid = ground.chain(&closed).copied().collect();
        for index in fixed.meeting(&reach) {
            match index.checked_sub(problem.obstacles.len()).map(|index| &problem.keepouts[index]) {
                None => closed.push(problem.obstacles[index]),
                Some(keepout) if keepout.group.is_some_and(|g| g != level.problem.blocks[block].group) => {}
                Some(keepout) => closed.push(keepout.bounds),
            }
        }
        Around { closed, solid }
    }

    /// Puts a macro down at its best place, and returns what that costs.
    fn put(&mut self, block: usize) -> Option<f64> {
        let (wanted, region) = (self.wanted[block], self.tidier.level.problem.blocks[block].region);
        let (mut reach, mut count) = (REACH * wanted.size[0].max(wanted.size[1]), LINES);
        loop {
            let window = wanted.bounds().grown(reach).intersection(&region);
            let around = self.around(block, &window);
            let [xs, ys] = [0, 1].map(|k| lines(&wanted, k, &window, &around.closed, count));
            let mut places: Vec<(f64, [f64; 2])> = (xs.iter().flat_map(|&x| ys.iter().map(move |&y| [x, y])))
                .map(|center| (self.drag(block, center), center))
                .collect();
            places.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            let mut best: Option<(f64, Bounds)> = None;
            for (drag, center) in places {
                if best.is_some_and(|(cost, _)| drag - MOST_GAIN * self.prices.corner > cost) {
                    break;
                }
                let bounds = Bounds::around(center, wanted.size);
                if !around.closed.iter().any(|other| other.overlaps(&bounds)) {
                    let cost = drag + self.raggedness(&bounds, &around.solid);
                    best = best.filter(|best| best.0 <= cost).or(Some((cost, bounds)));
                }
            }
            if let Some((cost, bounds)) = best {
                self.boxes[block] = bounds;
                return Some(cost);
            }
            if count >= 8 * LINES {
                return None;
            }
            (reach, count) = (2.0 * reach, 2 * count);
        }
    }
}

/// The `count` nearest centres along `axis` at which a macro is where it wants to be, at an edge of `window`,
/// or in line with an edge of one of `others`.
fn lines(wanted: &Pose, axis: usize, window: &Bounds, others: &[Bounds], count: usize) -> Vec<f64> {
    let half = wanted.size[axis] / 2.0;
    let (least, most) = (window.low[axis] + half, window.high[axis] - half);
    let edges = others.iter().flat_map(|other| [other.low[axis], other.high[axis]]);
    let own = wanted.center[axis].min(most).max(least);
    let mut lines: Vec<f64> = (edges.flat_map(|edge| [edge - half, edge + half]))
        .chain([own, least, most])
        .filter(|&line| line >= least - OVERLAP / 4.0 && line <= most + OVERLAP / 4.0)
        .collect();
    lines.sort_unstable_by(f64::total_cmp);
    lines.dedup_by(|a, b| *a - *b < OVERLAP / 4.0);
    lines.sort_by(|a, b| (a - own).abs().total_cmp(&(b - own).abs()));
    lines.truncate(count);
    lines
}
