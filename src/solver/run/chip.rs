//! The steps for macros among standard cells.

use rayon::prelude::*;

use super::state::{Placed, Run};
use crate::base::control::Stage;
use crate::base::error::{ErrorKind, Result};
use crate::model::{Placement, Still};
use crate::solver::constraints::Constraint;
use crate::solver::geometry::{Layout, Pose};
use crate::solver::macros::{Arranger, Clearances, Legalizer, Room, Selection, arrange};
use crate::solver::problem::{Frame, Padding, Problem, Role, Score, Window};

/// A macro that legalization moves by more than this part of its side was in a jam, and the layout is mended.
pub(super) const JAMMED: f64 = 0.1;

/// All blocks but the held macros, with room for their clearances.
struct Unheld {
    /// Of all blocks.
    layout: Layout,
    window: Window,
    problem: Problem,
    padding: Padding,
}

impl Unheld {
    /// A layout of all blocks from one of `problem`.
    fn expand(&self, part: &[Pose]) -> Layout {
        let mut layout = self.layout.clone();
        self.window.write(&self.padding.strip(part), &mut layout);
        layout
    }

    fn contract(&self, layout: &[Pose]) -> Layout {
        self.padding.add(&self.window.read(layout))
    }
}

/// Puts the clusters of `placements` where `layout` has them.
fn take_clusters(frame: &Frame, problem: &Problem, layout: &[Pose], placements: &mut [Placement]) {
    let all = frame.placements(layout);
    let clusters = problem.blocks.iter().filter(|block| block.role == Role::Cluster);
    clusters.for_each(|block| placements[block.module] = all[block.module]);
}

impl Run<'_> {
    fn room(&self) -> &Room<'_> {
        self.room.expect("the design is a chip")
    }

    pub(super) fn given_placements(&self) -> Vec<Placement> {
        let given =
            || self.request.design.modules().iter().map(|each| each.placement.unwrap_or_default()).collect();
        self.macros.held.as_ref().map_or_else(given, |(placements, _)| placements.clone())
    }

    pub(super) fn legalized(
        &self,
        selection: &Selection,
        placements: &[Placement],
    ) -> Result<(Vec<Placement>, Clearances)> {
        let seeks = |constraint: &Constraint| self.request.seeks(constraint.number);
        match selection.moving.is_empty() {
            true => Ok((placements.to_vec(), Clearances::ALL)),
            false => Legalizer::new(self.room(), self.problem, selection, placements, &seeks, &self.context)
                .legalize(),
        }
    }

    fn unheld(&self) -> Unheld {
        let selection = &self.macros.selection;
        let given = self.given_placements();
        let held = selection.standing(self.problem, &given);
        let layout = self.frame.layout(&self.problem.blocks, &given);
        let window = Window::of(
            self.problem,
            &layout,
            |block| !selection.holds(block),
            |block| selection.holds(block),
        );
        let (problem, padding) = self.room().roomy(&window.problem, self.macros.clearances, &held);
        Unheld { layout, window, problem, padding }
    }

    pub(super) fn arrange(&mut self) -> Result<()> {
        let unheld = self.unheld();
        if unheld.problem.blocks.is_empty() {
            self.macros.arrangements = vec![unheld.layout];
            return Ok(());
        }
        let style = self.room().style(&unheld.problem, &unheld.window.problem, self.macros.clearances);
        let arranger = Arranger::new(&unheld.problem, &style, &self.context);
        let Selection { moving, held } = &self.macros.selection;
        let share = moving.len() as f64 / (moving.len() + held.len()).max(1) as f64;
        let arrangements: Vec<Layout> =
            arrange(&arranger, share)?.iter().map(|layout| unheld.expand(layout)).collect();
        let is_macro = |block: usize| self.problem.blocks[block].role == Role::Macro;
        let still = |(step, layout): (usize, &Layout)| {
            let layout = unheld.expand(layout);
            // Clusters may overlap, so the overlap is that of the macros.
            let overlap = || {
                let macros = Window::of(self.problem, &layout, is_macro, |_| false);
                macros.problem.overlap(&macros.layout)
            };
            self.still(
                Stage::Global,
                format!("Arrangement {}", step + 1),
                &layout,
                self.problem.outline.size(),
                overlap,
            )
        };
        let stills = arranger.trail().iter().enumerate().filter_map(still).collect();
        self.stills = stills;
        self.statistics.global_wirelength = self.frame.wirelength(&arrangements[0]);
        self.macros.arrangements = arrangements;
        self.context.report(
            Stage::Legalize,
            0.0,
            self.problem.objective.value(&self.macros.arrangements[0]),
            0.0,
        )
    }

    /// The placements of a layout, in which the held macros keep their very numbers.
    pub(super) fn macro_placements(&self, layout: &[Pose]) -> Vec<Placement> {
        let mut placements = self.frame.placements(layout);
        let given = self.given_placements();
        let held = self.macros.selection.held.iter().map(|&block| self.problem.blocks[block].module);
        held.for_each(|module| placements[module] = given[module]);
        placements
    }

    /// Legalizes a layout, and lets the cells settle around it. If that took large moves, up to `mends` more
    /// rounds win back what they cost.
    fn cleared(
        &self,
        unheld: &Unheld,
        arranger: Option<&Arranger>,
        rough: &[Pose],
        mends: usize,
    ) -> Result<Placed> {
        let Selection { moving, held } = &self.macros.selection;
        let placements = self.macro_placements(rough);
        let (mut placements, clearances) = match self.legalized(&self.macros.selection, &placements) {
            // As a last resort, the macros that were to stay move too.
            Err(error) if error.kind() == ErrorKind::NoLegalResult && !held.is_empty() => {
                let mut all = [moving.as_slice(), held].concat();
                all.sort_unstable();
                self.legalized(&Selection { moving: all, held: Vec::new() }, &placements)
            }
            result => result,
        }?;
        let layout = self.frame.layout(&self.problem.blocks, &placements);
        let Some(arranger) = arranger else {
            return Ok(Placed { placements, clearances, score: Score::default() });
        };
        let mut settled = unheld.contract(&layout);
        let wires = arranger.relax_cells(&mut settled)?;
        take_clusters(self.frame, self.problem, &unheld.expand(&settled), &mut placements);
        let forgone = self.frame.forgone(&placements);
        let score = Score {
            fault: 0.0,
            overflow: 0.0,
            concessions: clearances.concessions(),
            cost: wires.max(f64::MIN_POSITIVE).ln() + forgone,
        };
        let placed = Placed { placements, clearances, score };

        let is_jammed = |&block: &usize| {
            layout[block].distance(&rough[block]) > JAMMED * self.problem.blocks[block].side()
        };
        if mends == 0 || !moving.iter().any(is_jammed) {
            return Ok(placed);
        }
        // Channels that were all widened would only close up again, so that case starts over from the rough
        // layout, where another tidying may leave no stubs.
        let start = if clearances.all_wide { unheld.contract(rough) } else { settled };
        match self.cleared(unheld, Some(arranger), &unheld.expand(&arranger.mend(&start)?), mends - 1) {
            Ok(mended) if mended.score < placed.score => Ok(mended),
            Err(error) if error.kind() != ErrorKind::NoLegalResult => Err(error),
            _ => Ok(placed),
        }
    }

    pub(super) fn clear_macros(&mut self) -> Result<()> {
        let unheld = self.unheld();
        let style = self.room().style(&unheld.problem, &unheld.window.problem, self.macros.clearances);
        let context = &self.context.silent();
        let arranger =
            (!unheld.problem.blocks.is_empty()).then(|| Arranger::new(&unheld.problem, &style, context));
        let clear =
            |rough: &Layout| self.cleared(&unheld, arranger.as_ref(), rough, context.parameters.macros.mends);
        let results: Vec<Result<Placed>> = self.macros.arrangements.par_iter().map(clear).collect();
        // A stop outranks a result, or the result would depend on when the stop came.
        let is_stop = |result: &&Result<Placed>| {
            result.as_ref().is_err_and(|error| error.kind() != ErrorKind::NoLegalResult)
        };
        if let Some(Err(stop)) = results.iter().find(is_stop) {
            return Err(stop.clone());
        }
        let rank =
            |result: &Result<Placed>| (result.is_err(), result.as_ref().map(|placed| placed.score).ok());
        self.macros.best = self.macros.best.take().into_iter().chain(results).min_by_key(rank);
        if let Some(Ok(Placed { placements, .. })) =
            self.macros.best.as_ref().filter(|_| context.parameters.record)
        {
            self.stills.push(Still::new(
                self.frame.design,
                Stage::Legalize,
                "Made legal".into(),
                placements,
                0.0,
            ));
        }
        Ok(())
    }

    pub(super) fn follow_ports(&mut self) -> Result<()> {
        if self.problem.objective.ranges.is_empty() {
            return Ok(());
        }
        let unheld = self.unheld();
        if unheld.problem.blocks.is_empty() {
            return Ok(());
        }
        let style = self.room().style(&unheld.problem, &unheld.window.problem, self.macros.clearances);
        let context = &self.context.silent();
        let arranger = Arranger::new(&unheld.problem, &style, context);
        let follow = |layout: &[Pose]| Ok(unheld.expand(&arranger.follow_ports(&unheld.contract(layout))?));
        match &mut self.macros.best {
            Some(Ok(Placed { placements, .. })) => {
                let layout = follow(&self.frame.layout(&self.problem.blocks, placements))?;
                take_clusters(self.frame, self.problem, &layout, placements);
            }
            Some(Err(_)) => {}
            None => self.macros.arrangements[0] = follow(&self.macros.arrangements[0])?,
        }
        Ok(())
    }

    /// An arrangement for more room than there is gets scrambled when it is made legal.
    pub(super) fn rearrange(&mut self) -> Result<()> {
        let before = self.macros.best.as_ref().and_then(|best| best.as_ref().ok());
        self.macros.clearances = match before {
            _ if self.macros.selection.moving.is_empty() => return Ok(()),
            Some(Placed { score: Score { concessions: 0, .. }, .. }) => return Ok(()),
            // Legalizing widens the way to the ports as far as the macros can shift.
            Some(Placed { clearances, .. }) => Clearances { ports: clearances.ports.floor(), ..*clearances },
            None => Clearances::NONE,
        };
        let score = |best: &Option<Result<Placed>>| best.iter().flatten().map(|placed| placed.score).next();
        let first = (score(&self.macros.best), self.macros.arrangements.clone(), self.stills.clone());
        let global_wirelength = self.statistics.global_wirelength;
        let result = self.arrange().and_then(|()| self.clear_macros());
        if score(&self.macros.best) == first.0 {
            (_, self.macros.arrangements, self.stills) = first;
            self.statistics.global_wirelength = global_wirelength;
        }
        result
    }
}
