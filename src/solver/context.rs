//! What every stage of one run shares: the parameters, and the line to the caller.

use rayon::prelude::*;

use super::parameters::Parameters;
use super::random::Random;
use crate::base::control::{Control, LogLevel, Stage};
use crate::base::error::Result;

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub parameters: &'a Parameters,
    pub control: &'a Control<'a>,
    /// The user's wirelength of the solver's 1. Work that runs beside other work has none, and
    /// reports no progress.
    pub wirelength_unit: Option<f64>,
}

impl Context<'_> {
    /// Fails once the run is cancelled or out of time.
    pub fn check(&self) -> Result<()> {
        self.control.check()
    }

    /// Reports progress, and checks.
    pub fn report(&self, stage: Stage, fraction: f64, wirelength: f64, overlap: f64) -> Result<()> {
        if let Some(unit) = self.wirelength_unit {
            self.control.progress(stage, fraction, wirelength * unit, overlap);
        }
        self.check()
    }

    pub fn log(&self, level: LogLevel, message: impl Into<String>) {
        if self.wirelength_unit.is_some() {
            self.control.log(level, message.into());
        }
    }

    pub fn silent(&self) -> Self {
        Self { wirelength_unit: None, ..*self }
    }

    /// Runs `work` on all items in parallel. Only the first reports progress.
    pub fn side_by_side<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        work: impl Fn(T, &Context) -> R + Sync,
    ) -> Vec<R> {
        let run = |(index, item)| work(item, &if index == 0 { *self } else { self.silent() });
        items.into_par_iter().enumerate().with_max_len(1).map(run).collect()
    }

    /// Starts from each item side by side, with a seed of its own. Returns the results, in rising order of
    /// `rank`.
    pub fn starts<T: Send, R: Send, K: Ord>(
        &self,
        items: impl IntoIterator<Item = T>,
        random: &mut Random,
        work: impl Fn(T, &Context, &mut Random) -> Result<R> + Sync,
        rank: impl Fn(&R) -> K,
    ) -> Result<Vec<R>> {
        let seeded = items.into_iter().map(|item| (item, random.seed())).collect();
        let results =
            self.side_by_side(seeded, |(item, seed), context| work(item, context, &mut Random::new(seed)));
        let mut results = results.into_iter().collect::<Result<Vec<R>>>()?;
        results.sort_by_cached_key(rank);
        Ok(results)
    }
}
