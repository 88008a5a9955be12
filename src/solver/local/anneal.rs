//! Simulated annealing of a nearly legal floorplan: it finds the swaps, turns and holes that no
//! gradient leads to. It is also a guided local search: a pair that keeps overlapping costs more and more,
//! until one of the two gives way, turns or leaves.

use super::searcher::{Around, Searcher};
use super::{equal_sizes::equalize, multipliers::Multipliers, places::Places, trade::peers};
use crate::base::error::Result;
use crate::solver::problem::{Problem, Tile, for_each_window};
use crate::solver::{context::Context, geometry::Pose, random::Random, term::Heat};

/// The most blocks that are annealed as one problem. Their tables then fit the second cache, and a tile still
/// has several times as many blocks inside as on its cuts.
pub(crate) const TILE_BLOCKS: usize = 220;
/// Sweeps until the tiles are cut anew, which costs about ten and forgets the pairs' penalties.
const TILE_SWEEPS: usize = 120;
/// Sweeps between searches for holes, where obstacles are few.
const HOLE_SWEEPS: usize = 16;
/// Sweeps between two pricings of the terms.
const TERM_SWEEPS: usize = 4;
/// How fast the multipliers follow the density, in mean pulls per mean side.
const MULTIPLIER_RATE: f64 = 0.15;
/// In temperatures: an overlap that costs more than heat explains, and one that leaves its block stuck.
const PERSISTENT: f32 = 2.0;
const STUCK: f32 = 6.0;

/// The chance of each move in one visit, and the number of swaps.
struct Repertoire {
    turn: f32,
    jump: f32,
    fill_hole: f32,
    hop: f32,
    swaps: usize,
}

const AT_EASE: Repertoire = Repertoire { turn: 0.3, jump: 0.0, fill_hole: 0.1, hop: 0.5, swaps: 2 };
const WHEN_STUCK: Repertoire = Repertoire { turn: 1.0, jump: 0.5, fill_hole: 1.0, hop: 0.5, swaps: 3 };

/// From start to end, geometrically.
#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    pub sweeps: usize,
    /// In mean pulls times mean sides.
    pub temperature: [f64; 2],
    /// The penalty of overlapping area, in mean pulls per mean side.
    pub penalty: [f64; 2],
    /// A deep overlap costs more than a shallow one of the same area: this many penalties more per mean side.
    pub by_depth: f64,
    /// The share by which the penalty of one pair grows each time that it is found to overlap. With zeros the
    /// search is not guided, and blocks stay local.
    pub growth: [f64; 2],
    pub with_multipliers: bool,
    /// Blocks that are not pressed stay where they are.
    pub only_pressed: bool,
}

impl Cooling {
    /// The part of the schedule from `index / count` to `(index + 1) / count`.
    fn part(&self, index: usize, count: usize) -> Self {
        let ends = |range: [f64; 2]| [index, index + 1].map(|at| between(range, at as f64 / count as f64));
        let [temperature, penalty, growth] = [self.temperature, self.penalty, self.growth].map(ends);
        Self { sweeps: self.sweeps.div_ceil(count), temperature, penalty, growth, ..*self }
    }
}

fn between([start, end]: [f64; 2], fraction: f64) -> f64 {
    if start == end { start } else { start * (end / start).powf(fraction) }
}

/// Tries moves on one block.
fn visit(searcher: &mut Searcher, block: usize, growth: f32, places: &mut Option<Places>) {
    let (mut lifted, temperature) = (searcher.take(block, 0), searcher.temperature);
    searcher.shake(&mut lifted);
    if growth > 0.0 {
        let near = &mut searcher.neighborhoods[Around::Home as usize];
        lifted.overlap =
            searcher.overlaps.reweigh(block, &lifted.pose, near, growth, PERSISTENT * temperature);
    }
    let moves = if growth > 0.0 && lifted.overlap > STUCK * temperature { &WHEN_STUCK } else { &AT_EASE };
    let draws = |searcher: &mut Searcher, chance: f32| searcher.noise.random.unit() < chance;
    if draws(searcher, moves.turn) {
        searcher.turn(&mut lifted);
    }
    let has_gone = places.as_mut().is_some_and(|places| {
        (draws(searcher, moves.jump) && searcher.jump(&mut lifted))
            || (draws(searcher, moves.fill_hole) && searcher.fill_hole(&mut lifted, places))
            || (draws(searcher, moves.hop) && searcher.hop(&mut lifted, places))
    });
    if has_gone || !(0..moves.swaps).any(|_| searcher.swap(&lifted)) {
        searcher.put(&lifted);
    }
}

/// Anneals a problem of any size. A large one is cut into tiles, at least twice, so that the blocks on the
/// cuts get their turn.
pub(crate) fn anneal(
    problem: &Problem,
    layout: &mut [Pose],
    cooling: Cooling,
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    let parts = if layout.len() > TILE_BLOCKS { cooling.sweeps.div_ceil(TILE_SWEEPS).max(2) } else { 1 };
    for part in 0..parts {
        let tiles = Tile::cover(problem, layout, TILE_BLOCKS, random);
        for_each_window(problem, layout, &tiles, random, |problem, layout, random| {
            anneal_window(problem, layout, cooling.part(part, parts), context, random)
        })?;
    }
    Ok(())
}

/// For problems of about a thousand blocks at most, as it keeps a table of their pairs.
pub(crate) fn anneal_window(
    problem: &Problem,
    layout: &mut [Pose],
    cooling: Cooling,
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    context.check()?;
    let problem = &*equalize(problem, layout, 0.0, random);
    let side = problem.mean_side();
    let pull = problem.mean_pull();
    let mut searcher = Searcher::new(problem, layout, context.parameters.reorient, random);
    searcher.multipliers = cooling.with_multipliers.then(|| Multipliers::new(problem));
    let mut places = (cooling.growth[1] > 0.0).then(|| Places::new(problem));
    let hole_sweeps = HOLE_SWEEPS * (1 + problem.obstacles.len() / (2 * layout.len()));
    let peers = peers(problem);
    let wires = if searcher.terms.is_empty() { 0.0 } else { problem.objective.value(layout) };
    for sweep in 0..cooling.sweeps {
        let at = |range: [f64; 2]| between(range, sweep as f64 / cooling.sweeps as f64);
        let (penalty, growth) = (at(cooling.penalty) * pull / side, at(cooling.growth) as f32);
        (searcher.overlaps.base, searcher.overlaps.by_depth) =
            (penalty as f32, (cooling.by_depth * penalty / side) as f32);
        searcher.temperature = (at(cooling.temperature) * pull * side) as f32;
        if sweep % TERM_SWEEPS == 0 && !searcher.terms.is_empty() {
            peers.iter().for_each(|peers| searcher.trade(peers, TERM_SWEEPS));
            let heat = Heat {
                hardening: (at(cooling.penalty) / cooling.penalty[0]) as f32,
                growth: TERM_SWEEPS as f32 * growth,
                noise: PERSISTENT * searcher.temperature,
            };
            let now: Vec<Pose> = searcher.poses.iter().map(Pose::from).collect();
            searcher.terms.0.iter_mut().for_each(|term| term.reprice(&now, wires, heat));
        }
        let nodes = searcher.poses.iter().map(|pose| pose.node);
        if let Some(places) = places.as_mut().filter(|_| sweep % hole_sweeps == 0) {
            places.find_holes(problem, &searcher.poses, side);
        }
        if let Some(multipliers) = &mut searcher.multipliers {
            multipliers.update(nodes, (MULTIPLIER_RATE * pull / side) as f32);
        }
        let mut is_pressed = false;
        for block in 0..layout.len() {
            if !cooling.only_pressed || searcher.is_pressed(block) {
                visit(&mut searcher, block, growth, &mut places);
                is_pressed |= searcher.is_pressed(block);
            }
        }
        context.check()?;
        if cooling.only_pressed && !is_pressed {
            break;
        }
    }
    searcher.write(problem, layout);
    Ok(())
}
