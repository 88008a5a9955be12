//! The steps that choose the outline.

use super::modules::starts;
use super::request::Origin;
use super::state::Run;
use crate::base::{control::Stage, error::Result};
use crate::solver::context::Context;
use crate::solver::legalize::{Stiffening, push_apart, rearrange};
use crate::solver::problem::Attempt;
use crate::solver::{random::Random, refine::refine};

/// The whitespace of ever larger outlines, as shares of the movable area.
const LOOSER: [f64; 3] = [0.3, 0.7, 2.0];
/// Each tighter outline has this share of the whitespace of the one before, down to the least.
const TIGHTER: f64 = 0.55;
const LEAST_WHITESPACE: f64 = 0.005;

impl Run<'_> {
    pub(super) fn loosen(&mut self) -> Result<()> {
        for whitespace in LOOSER {
            if self.has_legal() {
                break;
            }
            let [width, height] = self.current.outline.size();
            let size = self.problem.size_with(whitespace, width / height);
            // Where constraints set the outline, only a longer search can help.
            let is_last = whitespace == LOOSER[LOOSER.len() - 1]
                || size == self.problem.size_with(2.0 * whitespace, width / height);
            let rough = std::mem::take(&mut self.starts[0].rough.layout);
            self.enter(size);
            match self.origin {
                Origin::Rough => {
                    self.starts[0].rough.layout = self.current.stretched(&rough, [width, height])
                }
                _ => self.starts = starts(&self.current, &self.context.silent())?,
            }
            self.legalize_starts(is_last)?;
            if is_last {
                break;
            }
        }
        Ok(())
    }

    /// `best` squeezed into another outline, with a brief search.
    fn squeezed(&self, best: &Attempt, size: [f64; 2], random: &mut Random) -> Result<Attempt> {
        let mut parameters = *self.context.parameters;
        parameters.refine.searches = false;
        let context = &Context { parameters: &parameters, ..self.context.silent() };
        let problem = &self.problem.sized(size);
        let layout = problem.stretched(&best.layout, best.size);
        let mut search =
            push_apart(problem, &layout, Stiffening::after_global(&parameters), context, random)?;
        rearrange(problem, &mut search, context, random)?;
        refine(problem, &mut search, context, random)?;
        search.best.keep_better(self.problem.cropped(search.best.layout.clone()));
        Ok(search.best)
    }

    /// Only for a result of the ordinary stages: the packing search has closed in on its own.
    pub(super) fn tighten(&mut self) -> Result<()> {
        let legal =
            self.finalists.iter().map(|finalist| &finalist.search.best).filter(|best| best.is_legal());
        let Some(mut best) = legal.min_by_key(|best| best.score).cloned() else { return Ok(()) };
        best.keep_better(self.problem.cropped(best.layout.clone()));
        let random = &mut self.random();
        loop {
            self.attempts.push(best.clone());
            self.context.report(Stage::Refine, 1.0, best.objective, 0.0)?;
            let [width, height] = best.size;
            let whitespace = self.problem.whitespace_in(best.size);
            let shrunk = (1.0 + TIGHTER * whitespace) / (1.0 + whitespace);
            // A long module or constraint may hold one side, so that only the other can give.
            let aspects = [1.0, shrunk, shrunk.recip()].map(|factor| factor * width / height);
            let mut sizes =
                aspects.map(|aspect| self.problem.size_with(TIGHTER * whitespace, aspect)).to_vec();
            sizes.retain(|size| {
                whitespace > LEAST_WHITESPACE && size[0] * size[1] < (1.0 + shrunk) / 2.0 * width * height
            });
            sizes.dedup();
            let before = best.score;
            for size in sizes {
                let attempt = self.squeezed(&best, size, random)?;
                if attempt.is_legal() {
                    best.keep_better(attempt);
                    break;
                }
            }
            if best.score == before {
                return Ok(());
            }
        }
    }
}
