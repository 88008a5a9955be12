//! What a run says of its result: the figures, what has moved, and what was given up.

use super::request::{Call, Outcome};
use super::state::Run;
use crate::check::{unmet, wired};
use crate::model::{ModuleId, Moves, Placement};
use crate::solver::macros::Audit;

/// A result may be this much longer than the global one without a warning.
const EXPECTED_LOSS: f64 = 0.25;
/// A module that has moved by less than this share of its size has only had its rounding errors undone.
const UNMOVED: f64 = 1e-9;

impl Run<'_> {
    fn moves(&self, placements: &[Placement]) -> Moves {
        let mut moves = Moves::default();
        let modules = self.request.design.modules().iter().zip(placements).zip((0..).map(ModuleId));
        let is_cluster = |id: ModuleId| self.request.chip.is_some_and(|chip| chip.is_cluster(id));
        for ((module, new), _) in modules.filter(|((module, _), id)| !module.fixed && !is_cluster(*id)) {
            let Some(old) = module.placement else {
                moves.placed.push(module.name.clone());
                continue;
            };
            let way = old.rect.beyond(&new.rect).into_iter().map(f64::abs).fold(0.0, f64::max);
            if old.orientation != new.orientation || way > UNMOVED * old.rect.width.max(old.rect.height) {
                moves.moved.push(module.name.clone());
            }
        }
        moves
    }

    /// The outcome with its figures, and with warnings of what it gave up.
    pub(super) fn reported(self, mut outcome: Outcome) -> Outcome {
        let frame = self.frame.resized(outcome.design.as_ref().unwrap_or(self.request.design));
        let mut statistics = self.statistics;
        statistics.wirelength = frame.design.wirelength(&outcome.placements);
        statistics.routed_wirelength =
            outcome.routes.iter().fold(0.0, |sum, route| sum + f64::from(route.wires) * route.length());
        statistics.feedthrough_area = wired(frame.rules(), &outcome.placements, &outcome.routes)
            .map_or(0.0, |wired| wired.feedthrough_area());
        if frame.chip.is_some() && frame.options.auto::<f64>("wires_per_micron").is_some() {
            outcome
                .warnings
                .push("option 'wires_per_micron' has no effect on macros among standard cells".into());
        }
        let loss = statistics.wirelength / statistics.global_wirelength - 1.0;
        // Constraints hold only loosely before legalization, and an open outline trades wires for area.
        let is_comparable = self.problem.constraints.is_empty()
            && self.problem.open.is_none()
            && frame.chip.is_none()
            && self.problem.buses.is_none();
        if is_comparable && loss.is_finite() && loss > EXPECTED_LOSS {
            outcome.warnings.push(format!(
                "the wires are {:.0}% longer than after global floorplanning, as the modules were hard to \
                 pack: {}",
                100.0 * loss,
                frame.remedies(self.problem)
            ));
        }
        if let Some(room) = self.room.filter(|_| outcome.failure.is_none()) {
            let audit = Audit::new(room, &outcome.placements);
            outcome.warnings.extend(audit.warnings());
            if outcome.is_evaluation {
                outcome.warnings.extend(audit.lacking_clearances());
            }
            statistics.density_needed = audit.density_needed();
            room.add_figures(self.problem, &outcome.placements, &mut statistics);
        }
        if self.request.call == Call::Incremental
            || (self.request.call == Call::Legalize && !self.request.is_rough)
        {
            let moves = self.moves(&outcome.placements);
            statistics.moved_modules = moves.moved.len() as f64;
            outcome.moves = Some(moves);
        }
        if outcome.spread.is_none() && outcome.failure.is_none() && !outcome.is_evaluation {
            let unmet = unmet(frame.rules(), |index| Some(outcome.placements[index]));
            let more = if unmet.len() > 1 {
                format!("; {} more were given up", unmet.len() - 1)
            } else {
                String::new()
            };
            outcome.warnings.extend(
                unmet.first().map(|first| format!("the preferred {}{more}", first.violation.message)),
            );
            // Legalizing does not seek a preference, so it gives none up that was new.
            let was_sought = |&number: &usize| {
                self.request.call != Call::Legalize
                    || self.request.is_rough
                    || frame.design.is_given_up(number)
            };
            outcome.given_up =
                unmet.iter().filter_map(|each| each.violation.constraint).filter(was_sought).collect();
        }
        Outcome { statistics, stills: self.stills, ..outcome }
    }
}
