//! The steps of the packing search.

use std::time::Instant;

use super::request::Origin;
use super::state::Run;
use crate::base::{control::Stage, error::Result};
use crate::solver::{pack::Packing, problem::Attempt, random::Random, refine::polish};

/// In a given outline the search has this many times its budget if all blocks are bound, and less in
/// proportion: the ordinary stages do as well for free blocks.
const EFFORT_IF_BOUND: f64 = 1.6;
/// The same for a design with required constraints that has no legal layout otherwise.
const EFFORT_IF_JAMMED: f64 = 6.0;

impl Run<'_> {
    fn search_packings(&mut self, effort: f64, random: &mut Random) -> Result<()> {
        let rough = |layout: &Vec<_>| Attempt::new(&self.current, layout.clone());
        let roughs: &Vec<Attempt> = &self.starts.iter().map(|start| rough(&start.rough.layout)).collect();
        let starts_afresh = self.origin != Origin::Rough;
        let packing = Packing { problem: self.problem, roughs, starts_afresh, effort };
        let mut found = Vec::new();
        let mut stills = Vec::new();
        let mut became_legal = None;
        let mut result = packing.search(&mut found, &self.context, random, |generation, best| {
            let stage = if became_legal.is_some() { Stage::Refine } else { Stage::Legalize };
            became_legal = became_legal.or(best.is_legal().then(Instant::now));
            let title = format!("Generation {}", generation + 1);
            let overlap = || self.problem.overlap(&best.layout);
            stills.extend(self.still(stage, title, &best.layout, best.size, overlap));
        });
        if let Some(best) = found.first_mut().filter(|best| best.is_legal() && result.is_ok()) {
            if self.problem.buses.is_none() {
                result = polish(&self.problem_of(best), best, &self.context.silent(), random);
            }
            self.follow(&self.starts[0].rough.clone());
            self.stills.extend(stills);
        }
        self.became_legal = self.became_legal.or(became_legal);
        self.attempts.extend(found);
        result
    }

    pub(super) fn pack(&mut self) -> Result<()> {
        let count = self.problem.blocks.len();
        let bound = (0..count).filter(|&block| self.problem.constraints.names(block)).count();
        let effort = match self.problem.open {
            Some(_) => 1.0,
            None => EFFORT_IF_BOUND * bound as f64 / count as f64,
        };
        self.search_packings(effort, &mut self.random())
    }

    pub(super) fn repack(&mut self) -> Result<()> {
        let is_bound = self.problem.constraints.required().next().is_some() || self.problem.buses.is_some();
        if self.has_result() || !is_bound {
            return Ok(());
        }
        self.search_packings(EFFORT_IF_JAMMED, &mut Random::new(self.random().seed()))
    }
}
