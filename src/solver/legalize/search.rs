//! Rounds of annealing from one rough layout, in which pairs that keep overlapping cost more and more.
//! Blocks stay near where they were, and trade places until their shapes interlock.

use super::press::press;
use crate::base::error::Result;
use crate::solver::geometry::{Layout, Pose};
use crate::solver::local::{Cooling, TILE_BLOCKS, anneal};
use crate::solver::problem::{Attempt, Problem};
use crate::solver::{context::Context, random::Random};

/// Each round has this many times the sweeps of the one before, so all before it cost half as much.
const LONGER: usize = 3;
/// Beyond this, several anneals find more than one longer one.
const MAX_SWEEPS: usize = 3000;

/// A share of what legalization has cost.
const PLATEAU: f64 = 0.2;

/// It starts where blocks of unlike sizes can just trade places, and ends where overlap is slight.
const FULL_ANNEAL: Cooling = Cooling {
    sweeps: 1000,
    temperature: [0.2, 0.01],
    penalty: [6.0, 72.0],
    by_depth: 0.8,
    growth: [0.015, 0.06],
    with_multipliers: false,
    only_pressed: false,
};

/// One anneal, and pressing in proportion.
pub(crate) fn anneal_and_press(
    problem: &Problem,
    start: &[Pose],
    sweeps: usize,
    context: &Context,
    random: &mut Random,
) -> Result<Attempt> {
    let mut layout = start.to_vec();
    // A short anneal has no time to win back what heat costs, nor to wait for penalties to grow.
    let haste = (FULL_ANNEAL.sweeps as f64 / sweeps as f64).max(1.0).powf(0.3);
    let ([hot, cold], growth) = (FULL_ANNEAL.temperature, FULL_ANNEAL.growth.map(|growth| growth * haste));
    anneal(
        problem,
        &mut layout,
        Cooling { sweeps, temperature: [hot / haste, cold], growth, ..FULL_ANNEAL },
        context,
        random,
    )?;
    // Failed pressing leaves less overlap at the cost of much disorder, which is a worse start for another
    // round.
    let annealed = layout.clone();
    let is_legal = press(problem, &mut layout, 3 + sweeps.isqrt() / 4, context, random)?;
    Ok(Attempt::new(problem, if is_legal { layout } else { annealed }))
}

pub(crate) struct Search {
    /// What pushing left.
    pub rough: Attempt,
    /// The best so far: legal, or else the least bad.
    pub best: Attempt,
    /// Rounds that failed before there was a legal layout.
    pub failures: usize,
    /// Of the next round, and of all so far.
    sweeps: usize,
    spent: usize,
    /// How much more the last round's result cost than the best before it.
    last_change: f64,
}

impl Search {
    pub fn new(problem: &Problem, rough: Layout, context: &Context) -> Self {
        let rough = Attempt::new(problem, rough);
        Self {
            best: rough.clone(),
            rough,
            failures: 0,
            sweeps: context.parameters.legalize.first_sweeps,
            spent: 0,
            last_change: f64::INFINITY,
        }
    }

    /// Whether pushing was not enough.
    pub fn has_begun(&self) -> bool {
        self.spent > 0
    }

    /// Whether the last round was long, and ended so near to the best before it that more would find little.
    pub fn has_levelled_off(&self) -> bool {
        let loss = self.best.score.cost - self.rough.score.cost;
        self.sweeps > MAX_SWEEPS / 2 && self.last_change.abs() < PLATEAU * loss
    }

    /// Runs rounds until the best layout is legal, or they have taken `budget` sweeps in all.
    pub fn until_legal(
        &mut self,
        problem: &Problem,
        budget: usize,
        context: &Context,
        random: &mut Random,
    ) -> Result<()> {
        while !self.best.is_legal() && self.round(problem, budget, context, random)? {}
        Ok(())
    }

    /// Runs a round, unless all rounds together would then pass `budget` sweeps by much. Returns whether it
    /// ran.
    pub fn round(
        &mut self,
        problem: &Problem,
        budget: usize,
        context: &Context,
        random: &mut Random,
    ) -> Result<bool> {
        // A problem of one tile would leave the second core idle.
        let chains = if self.spent > 0 && problem.blocks.len() <= TILE_BLOCKS { 2 } else { 1 };
        let sweeps = self.sweeps.min(budget.saturating_sub(self.spent) / chains);
        if sweeps * 2 < self.sweeps {
            return Ok(false);
        }
        // The least bad layout has solved most jams, but may be a dead end.
        let start =
            if self.best.is_legal() || self.failures.is_multiple_of(3) { &self.rough } else { &self.best };
        let chain = |_, context: &Context, random: &mut _| {
            anneal_and_press(problem, &start.layout, sweeps, context, random)
        };
        let attempt = context.starts(0..chains, random, chain, |attempt| attempt.score)?.swap_remove(0);
        self.last_change =
            if attempt.is_legal() { attempt.score.cost - self.best.score.cost } else { f64::INFINITY };
        self.best.keep_better(attempt);
        self.failures += usize::from(!self.best.is_legal());
        self.sweeps = (LONGER * self.sweeps).min(MAX_SWEEPS);
        self.spent += chains * sweeps;
        Ok(true)
    }
}
