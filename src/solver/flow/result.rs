//! From a layout to placements that are exactly legal.

use super::in_place;
use super::job::{Flow, Job, Outcome};
use crate::base::error::{ErrorKind, Result, fail};
use crate::base::statistics::Statistics;
use crate::check::{ViolationKind, violations};
use crate::model::{ModuleId, Placement, Rules, Still};
use crate::solver::geometry::{Layout, Pose};
use crate::solver::legalize::Attempt;
use crate::solver::problem::{Block, Frame, Problem};
use crate::solver::snap::{Jam, jam_error, make_exact, snap_to_sites};
use crate::solver::{context::Context, random::Random};

/// How often rows that rounding has made too long are broken up.
const MAX_UNJAMMING: usize = 30;

pub(super) struct Run<'a> {
    pub job: &'a Job<'a>,
    pub frame: Frame<'a>,
    pub problem: Problem,
    pub context: Context<'a>,
    pub statistics: Statistics,
    pub stills: Vec<Still>,
}

impl Run<'_> {
    /// The pose of each block that has a placement.
    pub fn poses(&self) -> Vec<Option<Pose>> {
        self.problem.blocks.iter().enumerate().map(|(index, block)| self.frame.pose(index, block)).collect()
    }

    /// The poses that blocks should stay near.
    pub fn given(&self) -> Vec<Option<Pose>> {
        let is_released = |block: usize| {
            self.job.flow == Flow::Incremental
                && self.job.released.binary_search(&ModuleId(self.frame.modules[block] as u32)).is_ok()
        };
        self.poses()
            .into_iter()
            .enumerate()
            .map(|(block, pose)| pose.filter(|_| !is_released(block)))
            .collect()
    }

    /// The placements of a layout. A module whose block has not moved keeps its own, to the bit.
    pub fn placements(&self, layout: &[Pose]) -> Vec<Placement> {
        let (Job { design, flow, .. }, mut placements) = (*self.job, self.frame.placements(layout));
        if flow != Flow::Full {
            let mut is_faulty = vec![false; placements.len()];
            let alone = violations(self.rules(), |index| design.modules()[index].placement);
            alone
                .iter()
                .filter(|fault| fault.other.is_none())
                .for_each(|fault| is_faulty[fault.module.index()] = true);
            for ((&index, old), new) in self.frame.modules.iter().zip(self.poses()).zip(layout) {
                let (own, made) = (design.modules()[index].placement, placements[index].rect);
                let is_same =
                    |own: &Placement| old == Some(*new) && own.rect.area() <= made.area() * (1.0 + 1e-12);
                placements[index] =
                    own.filter(|own| !is_faulty[index] && is_same(own)).unwrap_or(placements[index]);
            }
        }
        placements
    }

    pub fn rules(&self) -> Rules<'_> {
        Rules::new(self.job.design, None, self.job.options)
    }

    /// Makes the `movable` modules legal, which are so but for rounding, unless they jam. No time limit stops
    /// this.
    pub fn snap(&self, movable: &[usize], placements: &mut [Placement]) -> Result<Option<Jam>> {
        let (design, control) = (self.job.design, &self.context.control.without_deadline());
        if let Some(sites) = &self.frame.sites {
            snap_to_sites(design, sites, movable, placements, control)?;
        }
        let jam = make_exact(self.rules(), movable, placements, control)?;
        let faults =
            violations(self.rules(), |index| movable.binary_search(&index).ok().map(|_| placements[index]));
        if let Some(fault) = faults.iter().find(|fault| fault.kind != ViolationKind::Unplaced) {
            fail!(NoLegalResult, "no legal floorplan was found: {}", fault.message);
        }
        Ok(jam)
    }

    /// For a placement that the checker accepts. It stays accepted even where rounding cannot be undone.
    pub fn keep(&self) -> Result<Outcome> {
        let mut placements = self.job.design.placements()?;
        match self.snap(&self.frame.modules, &mut placements) {
            Ok(None) => Ok(Outcome { placements, ..Outcome::default() }),
            Err(error) if error.kind() != ErrorKind::NoLegalResult => Err(error),
            _ => {
                let warning =
                    "the placement is kept, but modules overlap by rounding errors and have no room to part";
                Ok(Outcome {
                    placements: self.job.design.placements()?,
                    warnings: vec![warning.into()],
                    ..Outcome::default()
                })
            }
        }
    }

    /// The exactly legal placements of a legal layout. Rows that fill their room but for rounding are broken
    /// up.
    pub fn conclude(&self, mut layout: Layout) -> Result<Outcome> {
        let (mut blocks, random) = (None, &mut Random::new(self.context.parameters.seed));
        for round in 0.. {
            let mut placements = self.placements(&layout);
            let Some(jam) = self.snap(&self.frame.modules, &mut placements)? else {
                return Ok(Outcome { placements, ..Outcome::default() });
            };
            let blocks = blocks.get_or_insert_with(|| self.problem.blocks.clone());
            let smallest = |(row, _): &(Vec<usize>, f64)| {
                row.iter()
                    .copied()
                    .min_by_key(|&block| (blocks[block].is_soft(), blocks[block].area.to_bits()))
            };
            let padded: Vec<(usize, Block)> = jam
                .rows
                .iter()
                .filter_map(smallest)
                .map(|index| (index, blocks[index].padded(&layout[index], jam.axis)))
                .collect();
            let mut is_open = round < MAX_UNJAMMING && !padded.is_empty();
            for (index, block) in padded {
                let Pose { center, size, orientation } = layout[index];
                is_open &= !block.orientations.is_empty();
                layout[index] = if block.orientations.allows(orientation) {
                    block.pose(center, size[0], orientation)
                } else {
                    block.plain_pose(center)
                };
                blocks[index] = block;
            }
            let problem = self.problem.with(blocks.clone(), self.problem.objective.clone());
            let attempt = is_open.then(|| {
                in_place::legalize_in_place(
                    &problem,
                    &layout,
                    &vec![false; layout.len()],
                    &self.context,
                    random,
                )
            });
            match attempt.transpose()?.filter(Attempt::is_legal) {
                Some(attempt) => layout = attempt.layout,
                None => {
                    let failure = Some(jam_error(self.job.design, &self.frame.modules, &jam));
                    return Ok(Outcome { placements, failure, ..Outcome::default() });
                }
            }
        }
        unreachable!("the rounds are limited")
    }
}
