//! Macros that constraints bind are placed before the others, which then go around them as around fixed ones.

use super::{clearances::Clearances, legalize::Legalizer, loaded::LoadedChip, regions::bounds};
use crate::base::control::Control;
use crate::base::error::{Result, fail};
use crate::check::{ViolationKind, unmet, violations};
use crate::model::{ConstraintKind, DbuRect, Design, ModuleId, Placement, Rules};
use crate::solver::flow::{Flow, Job, bound_solutions};
use crate::solver::geometry::{Bounds, Layout};
use crate::solver::problem::{Frame, lower, refute_constraints, terms};
use crate::solver::{context::Context, parameters::Parameters};

pub(super) struct Bound<'a> {
    chip: &'a LoadedChip,
    job: &'a Job<'a>,
    control: &'a Control<'a>,
    /// The movable macros that any constraint has.
    macros: Vec<usize>,
}

/// The side of `closed` that `own` is nearest to, as a part of `region`.
fn beside(mut region: Bounds, own: &Bounds, closed: &Bounds) -> Bounds {
    let k = usize::from(own.depth(closed, 1) < own.depth(closed, 0));
    match own.center()[k] <= closed.center()[k] {
        true => region.high[k] = region.high[k].min(closed.low[k]),
        false => region.low[k] = region.low[k].max(closed.high[k]),
    }
    region
}

impl<'a> Bound<'a> {
    /// Fails if the constraints cannot hold, and gives `None` if they bind no movable macro.
    pub fn new(chip: &'a LoadedChip, job: &'a Job<'a>, control: &'a Control<'a>) -> Result<Option<Self>> {
        if job.design.constraints().is_empty() {
            return Ok(None);
        }
        let frame = Frame::new(job.design, job.options).without_sites();
        let problem = lower(&frame, Some(chip));
        refute_constraints(&problem, &frame, Some(chip), true)?;
        let macros: Vec<usize> =
            problem.relations.blocks().into_iter().map(|block| frame.modules[block]).collect();
        Ok((!macros.is_empty()).then_some(Self { chip, job, control, macros }))
    }

    fn rules(&self) -> Rules<'_> {
        Rules::new(self.job.design, Some(self.chip), self.job.options)
    }

    /// The first rule that the bound macros break among themselves.
    fn fault(&self, placements: &[Placement]) -> Option<String> {
        let faults = violations(self.rules(), |index| {
            self.macros.binary_search(&index).ok().map(|_| placements[index])
        });
        let faults = faults.into_iter().filter(|fault| fault.kind != ViolationKind::Unplaced);
        faults.min_by_key(|fault| fault.constraint.is_none()).map(|fault| fault.message)
    }

    /// Whether each has a position that it should stay near.
    fn is_in_place(&self) -> bool {
        let is_given = |&index: &usize| {
            let is_released =
                self.job.flow == Flow::Incremental && self.job.released.contains(&ModuleId(index as u32));
            self.job.design.modules()[index].placement.is_some() && !is_released
        };
        matches!(self.job.flow, Flow::Legalize | Flow::Incremental) && self.macros.iter().any(is_given)
    }

    /// The design's placements, if the bound macros can stay as they are.
    pub fn resting(&self) -> Option<Vec<Placement>> {
        let (Job { design, flow, released, .. }, modules) = (*self.job, self.job.design.modules());
        let placements: Vec<Placement> =
            modules.iter().map(|module| module.placement.unwrap_or_default()).collect();
        let is_content = || {
            flow == Flow::Legalize
                || (!released.iter().any(|&id| design.is_bound(id))
                    && unmet(self.rules(), |index| modules[index].placement).is_empty())
        };
        let is_placed = self.macros.iter().all(|&index| modules[index].placement.is_some());
        (self.is_in_place() && is_placed && self.fault(&placements).is_none() && is_content())
            .then_some(placements)
    }

    /// The design at `rough`, in which the macros that need not touch anything have room for pins and straps.
    fn model(&self, legalizer: &Legalizer, rough: &[Placement], is_roomy: bool) -> Result<Design> {
        let (design, mut model) = (self.job.design, self.job.design.clone());
        model.set_placements(rough);
        let touching = design
            .constraints()
            .iter()
            .filter(|each| matches!(each.kind, ConstraintKind::Edge(_) | ConstraintKind::Abut));
        let touching: Vec<ModuleId> = touching.flat_map(|constraint| constraint.modules.clone()).collect();
        for id in self
            .macros
            .iter()
            .map(|&index| ModuleId(index as u32))
            .filter(|id| is_roomy && !touching.contains(id))
        {
            let mut module = legalizer.widened(id.index(), Clearances::ALL);
            module.placement = Some(rough[id.index()]);
            model.set_module(id, module)?;
        }
        Ok(model)
    }

    /// The legal placements and whether their channels are wide enough, or else what is wrong with the least
    /// bad.
    fn attempt(
        &self,
        rough: &[Placement],
        is_roomy: bool,
    ) -> Result<std::result::Result<(Vec<Placement>, bool), String>> {
        let Self { chip, job: &Job { design, options, .. }, control, .. } = *self;
        let legalizer = Legalizer::new(chip, design, options, &self.macros);
        let model = self.model(&legalizer, rough, is_roomy)?;
        let frame = Frame::new(&model, options).without_sites();
        let mut problem = lower(&frame, Some(chip));
        let pose = |(index, block): (usize, &_)| {
            frame.pose(index, block).unwrap_or_else(|| block.plain_pose(block.region.center()))
        };
        let layout: Layout = problem.blocks.iter().enumerate().map(pose).collect();
        let mut kept_clear: Vec<DbuRect> =
            if is_roomy { legalizer.snapped_keepouts(Clearances::ALL) } else { Vec::new() };
        let closed: Vec<Vec<DbuRect>> =
            self.macros.iter().map(|&index| chip.closed_to(index, &design.modules()[index])).collect();
        kept_clear.extend(closed[0].iter().filter(|rect| closed.iter().all(|all| all.contains(rect))));
        let lowered = |rect: &DbuRect| frame.bounds(&chip.rect(rect));
        problem.obstacles.extend(
            kept_clear
                .iter()
                .map(|rect| lowered(rect).intersection(&problem.outline))
                .filter(|inside| inside.area() > 0.0),
        );
        for (block, closed) in problem.relations.blocks().into_iter().zip(&closed) {
            let own = closed.iter().filter(|rect| !kept_clear.contains(rect));
            let region = own.fold(problem.outline, |region, rect| {
                beside(region, &layout[block].bounds(), &lowered(rect))
            });
            problem.blocks[block] = problem.blocks[block].confined(&region);
            if problem.blocks[block].orientations.is_empty() {
                return Ok(Err(format!("'{}' has no room", frame.module(block).name)));
            }
        }
        let base = self.is_in_place().then(|| terms::displacement_base(&problem, &layout));
        if base.is_some() {
            problem.objective = terms::displacement(&problem, &layout, &vec![false; layout.len()], |_| true);
        }
        let context = Context { parameters: &Parameters::new(options), control, wirelength_unit: None };
        let obstacles: Vec<Bounds> = legalizer.obstacles.iter().chain(&kept_clear).map(bounds).collect();
        let mut cause = None;
        for solution in bound_solutions(&problem, &layout, base, &context)?.0 {
            let mut placements = frame.placements(&solution.layout);
            let snapped = solution
                .is_legal()
                .then(|| legalizer.snapper.snap_bound(&mut placements, &obstacles, control));
            match (snapped.transpose()?.flatten(), self.fault(&placements)) {
                (Some(straps), None) => return Ok(Ok((placements, straps))),
                (_, fault) => cause = cause.or(fault),
            }
        }
        Ok(Err(cause.unwrap_or("they hold only off the grid".into())))
    }

    /// Makes the constraints hold near `rough`, which is legal but for them.
    pub fn place(&self, rough: &[Placement]) -> Result<(Vec<Placement>, Clearances)> {
        let (placements, straps, is_roomy) = match self.attempt(rough, true)? {
            Ok((placements, straps)) => (placements, straps, true),
            Err(_) => match self.attempt(rough, false)? {
                Ok((placements, straps)) => (placements, straps, false),
                Err(cause) => fail!(
                    NoLegalResult,
                    "no placement of the macros was found that keeps their constraints: {cause}"
                ),
            },
        };
        let meets = |keepouts: &[DbuRect]| {
            let footprint = |&index: &usize| {
                self.chip.covering(&self.job.design.modules()[index].halo.around(&placements[index]))
            };
            !is_roomy
                && self.macros.iter().map(footprint).any(|own| keepouts.iter().any(|rect| own.meets(rect)))
        };
        let ports = self.chip.port_keepouts(self.job.design, self.chip.port_clearance(self.job.options));
        let (avoids, ports) = (!meets(&self.chip.avoided), if meets(&ports) { 0.0 } else { 1.0 });
        Ok((placements, Clearances { straps, avoids, ports, ..Clearances::ALL }))
    }
}
