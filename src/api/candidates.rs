//! Choosing among the results of a run.

use super::floorplan::Floorplan;
use crate::base::error::{Result, fail};
use crate::model::Candidate;

impl Floorplan {
    /// How many legal floorplans the last run has kept: at most the option `candidates`. Changing the design
    /// drops them.
    pub fn candidate_count(&self) -> usize {
        self.candidates.len()
    }

    fn candidate(&self, number: usize) -> Result<&Candidate> {
        let Some(candidate) = self.candidates.get(number) else {
            let count = self.candidate_count();
            fail!(InvalidArgument, "there is no candidate {number}: the design has {count}, counted from 0")
        };
        Ok(candidate)
    }

    /// One of the [`statistics`](crate::statistics()) of a candidate. They count from 0, the best first.
    pub fn candidate_statistic(&self, number: usize, name: &str) -> Result<f64> {
        let Some(value) = self.candidate(number)?.statistics.get(name) else {
            fail!(NotFound, "there is no statistic '{name}'")
        };
        Ok(value)
    }

    /// Makes a candidate the placement, with its outline and its statistics. A run leaves candidate 0.
    pub fn choose_candidate(&mut self, number: usize) -> Result<()> {
        let Candidate { outline, placements, routes, statistics, given_up, warnings } =
            self.candidate(number)?.clone();
        if outline != self.outline() {
            self.design.resize(outline.size(), self.options.value("pads_follow"));
        }
        if self.design.placements().ok().as_ref() != Some(&placements) {
            self.journal.stills.clear();
        }
        self.design.set_routes(routes)?;
        self.design.set_placements(&placements);
        self.design.set_all_given_up(&given_up);
        self.statistics = statistics;
        self.journal.run_warnings = warnings;
        Ok(())
    }
}
