//! Proofs that a design cannot be floorplanned.

use std::collections::HashMap;

use super::capacity::{capacity, too_bulky};
use super::{block::Block, frame::Frame, instance::Problem, steps::Steps};
use crate::base::control::Control;
use crate::base::error::{Result, fail};
use crate::base::figure::shown;
use crate::model::{Module, Orientation, Shape};
use crate::solver::geometry::{Bounds, BoxTree, free_area, pockets};
use crate::solver::tolerance::PROOF_OF_SUM;

/// The fences are looked at, smallest first, until they have met this many boxes for each that there is.
const WORK_PER_BOX: usize = 64;
/// The sizes for which the pockets of a region are counted: those with the most area.
const COUNTED_SIZES: usize = 8;
/// Positions are good to a fraction of a site up to here.
const MAX_SITES: f64 = 1e9;

fn describe(module: &Module) -> String {
    let shape = match module.shape {
        Shape::Soft { area, min_aspect, max_aspect } => {
            format!("area {}, aspect {} to {}", shown(area), shown(min_aspect), shown(max_aspect))
        }
        _ => {
            let [width, height] = module.footprint_size().map(shown);
            format!(
                "{width} x {height}{}",
                if module.halo == Default::default() { "" } else { " with its halo" }
            )
        }
    };
    format!("'{}' ({shape})", module.name)
}

fn describe_size(region: &Bounds, frame: &Frame) -> String {
    let [width, height] = region.size().map(|side| shown(frame.user_length(side.max(0.0))));
    format!("{width} x {height}")
}

/// Fails with the reason if it is easy to see that no legal floorplan exists.
pub(crate) fn refute(problem: &Problem, frame: &Frame, control: &Control) -> Result<()> {
    refute_sizes(problem, frame)?;
    let mut fences: Vec<Bounds> =
        problem.blocks.iter().map(|block| block.region).filter(|region| *region != problem.outline).collect();
    fences.sort_by_key(|region| {
        (region.area().to_bits(), region.low.map(f64::to_bits), region.high.map(f64::to_bits))
    });
    fences.dedup();
    if !fences.is_empty() {
        let (count, regions) = (problem.blocks.len(), problem.blocks.iter().map(|block| block.region));
        // A block is found by a corner of its region.
        let tree = BoxTree::new(
            regions
                .map(|region| Bounds::EMPTY.including(region.low))
                .chain(problem.obstacles.iter().copied()),
        );
        let mut work = WORK_PER_BOX * (count + problem.obstacles.len());
        for bounds in fences {
            control.check()?;
            let found = tree.meeting(&bounds);
            let Some(left) = work.checked_sub(found.len()) else { break };
            let (blocks, obstacles) = found.split_at(found.partition_point(|&index| index < count));
            let members =
                blocks.iter().copied().filter(|&block| bounds.holds(&problem.blocks[block].region)).collect();
            let obstacles = obstacles.iter().map(|&index| problem.obstacles[index - count]).collect();
            Region { problem, frame, bounds, members, obstacles }.refute()?;
            work = left;
        }
    }
    let (members, obstacles) = ((0..problem.blocks.len()).collect(), problem.obstacles.clone());
    Region { problem, frame, bounds: problem.outline, members, obstacles }.refute()
}

fn refute_sizes(problem: &Problem, frame: &Frame) -> Result<()> {
    if let Some(sites) =
        frame.sites.filter(|sites| sites.size.iter().any(|&side| side * MAX_SITES < frame.user_length(1.0)))
    {
        fail!(
            Limit,
            "the outline is more than {MAX_SITES:e} sites of {} x {} across",
            sites.size[0],
            sites.size[1]
        );
    }
    let Some(block) = problem.blocks.iter().find(|block| block.orientations.is_empty()) else {
        return Ok(());
    };
    let module = frame.module(block);
    if frame.sites.is_some_and(|sites| {
        module
            .orientations
            .members()
            .all(|o| Steps::of(module, frame.shape(block.module), o.is_turned(), &sites).is_none())
    }) {
        fail!(
            Infeasible,
            "module {} has no shape in whole sites near its area: widen its aspect bounds",
            describe(module)
        );
    }
    let place = if module.fence.is_some() { "its fence within the outline" } else { "the outline" };
    let fits_turned = [Orientation::N, Orientation::W].iter().any(|&o| block.fitting_widths(o).is_some());
    let advice = if fits_turned { "; it would if quarter turns were allowed" } else { "" };
    let (size, rule) =
        (describe_size(&block.region, frame), if frame.sites.is_some() { " in whole sites" } else { "" });
    fail!(Infeasible, "module {} does not fit in {place} ({size}{rule}){advice}", describe(module))
}

/// The outline or a fence, with the blocks that must be in it.
struct Region<'a> {
    problem: &'a Problem,
    frame: &'a Frame<'a>,
    bounds: Bounds,
    members: Vec<usize>,
    obstacles: Vec<Bounds>,
}

impl Region<'_> {
    fn refute(mut self) -> Result<()> {
        self.refute_area(&self.members, free_area(&self.bounds, self.obstacles.iter().copied()), "free")?;
        // The other proofs are for rectangles.
        self.members.retain(|&block| self.problem.blocks[block].polygon.is_none());
        if self.members.is_empty() {
            return Ok(());
        }
        let blocks: Vec<&Block> = self.members.iter().map(|&block| &self.problem.blocks[block]).collect();
        let bulky: Vec<usize> =
            too_bulky(&self.bounds, &blocks).into_iter().map(|at| self.members[at]).collect();
        if let [a, b] = bulky[..] {
            let ([a, b], place) = (
                [a, b].map(|block| describe(self.frame.module(&self.problem.blocks[block]))),
                self.name(true),
            );
            fail!(
                Infeasible,
                "modules {a} and {b} fit neither side by side nor one above the other in {place}"
            );
        } else if !bulky.is_empty() {
            let (names, place) = (self.names(&bulky), self.name(true));
            fail!(
                Infeasible,
                "{names} cannot all be in {place}: too few modules of their sizes fit side by side"
            );
        }
        let least = [0, 1].map(|k| blocks.iter().map(|block| block.least_size()[k]).fold(f64::MAX, f64::min));
        match pockets(&self.bounds, self.obstacles.iter().copied(), least)
            .filter(|_| !self.obstacles.is_empty())
        {
            Some(pockets) => self.refute_pockets(pockets, least),
            None => Ok(()),
        }
    }

    fn name(&self, with_size: bool) -> String {
        let (size, [x, y]) =
            (describe_size(&self.bounds, self.frame), self.frame.user_point(self.bounds.low).map(shown));
        match self.bounds == self.problem.outline {
            true if with_size => format!("the outline ({size})"),
            true => "the outline".into(),
            false => format!("the fence at ({x}, {y}) ({size})"),
        }
    }

    fn names(&self, blocks: &[usize]) -> String {
        self.frame.design.list_names(blocks.iter().map(|&block| self.problem.blocks[block].module))
    }

    fn refute_area(&self, members: &[usize], room: f64, what: &str) -> Result<()> {
        let areas =
            [members.iter().map(|&block| self.problem.solid_area(&self.problem.blocks[block])).sum(), room];
        if areas[0] > areas[1] + PROOF_OF_SUM * self.bounds.area() {
            let [needed, free] =
                areas.map(|area| shown(self.frame.user_length(self.frame.user_length(area))));
            let is_all = members.len() == self.problem.blocks.len() && self.bounds == self.problem.outline;
            let (who, place) =
                (if is_all { "the movable modules".into() } else { self.names(members) }, self.name(false));
            let need = if members.len() == 1 && !is_all { "needs" } else { "need" };
            fail!(Infeasible, "{who} {need} an area of {needed}, but {place} has only {free} {what}");
        }
        Ok(())
    }

    fn refute_pockets(&self, mut pockets: Vec<Bounds>, least: [f64; 2]) -> Result<()> {
        // The pockets that no other exceeds in both width and height.
        pockets.sort_unstable_by(|a, b| b.size()[0].total_cmp(&a.size()[0]));
        let mut largest: Vec<&Bounds> = pockets.iter().collect();
        largest.dedup_by(|next, kept| next.size()[1] <= kept.size()[1]);
        let mut areas: HashMap<[u64; 2], f64> = HashMap::new();
        for &index in &self.members {
            let block = &self.problem.blocks[index];
            let fits = |&&region: &&Bounds| {
                block.orientations.members().any(|o| Block { region, ..*block }.fitting_widths(o).is_some())
            };
            if !largest.iter().any(fits) {
                let (module, place) = (describe(self.frame.module(block)), self.name(false));
                fail!(
                    Infeasible,
                    "module {module} fits in no gap between the blockages and fixed modules of {place}"
                );
            }
            *areas.entry(block.least_size().map(f64::to_bits)).or_default() += block.area;
        }
        let mut sizes: Vec<([u64; 2], f64)> = areas.into_iter().collect();
        sizes.sort_unstable_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        for size in sizes.iter().take(COUNTED_SIZES).map(|size| size.0.map(f64::from_bits)).chain([least]) {
            let is_as_large =
                |&&block: &&usize| (0..2).all(|k| self.problem.blocks[block].least_size()[k] >= size[k]);
            let (members, (area, count)): (Vec<usize>, _) =
                (self.members.iter().filter(is_as_large).copied().collect(), capacity(&pockets, size));
            if members.len() as f64 > count {
                let (size, place) =
                    (describe_size(&Bounds { low: [0.0; 2], high: size }, self.frame), self.name(false));
                let gaps = format!("the gaps between the blockages and fixed modules of {place}");
                fail!(
                    Infeasible,
                    "{} are each at least {size}, but {gaps} hold only {count} such modules",
                    self.names(&members)
                );
            }
            self.refute_area(&members, area, "in gaps that are large enough for them")?;
        }
        Ok(())
    }
}
