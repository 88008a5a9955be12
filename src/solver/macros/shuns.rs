//! The places that some macros keep off where there is room: wires and routing blockages that their metal
//! clashes with, and what the cells of a region need of it.

use std::collections::{BTreeMap, HashMap};

use crate::model::{Chip, DbuRect, Region};
use crate::solver::geometry::{Bounds, per_axis, pockets};
use crate::solver::problem::{Block, Frame, Keepout, Problem, Role};
use crate::solver::tolerance::OVERLAP;

#[derive(Default)]
pub(super) struct Shuns {
    /// The distinct lists, none of them empty.
    lists: Vec<Vec<DbuRect>>,
    /// By module.
    numbers: HashMap<usize, usize>,
}

/// The middle of a region, as large as its members need, unless the other macros are too small to take that.
fn needed_part(region: &Region, frame: &Frame, chip: &Chip) -> Vec<DbuRect> {
    let mut members = region.cells / chip.cell_density;
    let mut others = 0.0;
    for (index, module) in chip.solids(frame.design) {
        let area: f64 = module.footprint_size().iter().product();
        match region.macros.binary_search(&(index as u32)) {
            Ok(_) => members += area,
            Err(_) => others += if module.fixed { 0.0 } else { area },
        }
    }
    let area: f64 = region.rects.iter().map(|rect| chip.square_microns(rect)).sum();
    if region.is_fence || region.cells == 0.0 || members + others <= area {
        return Vec::new();
    }
    let spare = (1.0 - (members / area).sqrt()).max(0.0) / 2.0;
    // A macro also takes the rows that are cut around it.
    let cut = chip.at_least(frame.options.value("row_cut")) + chip.row_height;
    let middle = |rect: &DbuRect| {
        let [x, y] = per_axis(|k| (cut - (spare * rect.size()[k] as f64) as i64).min(0));
        rect.with_margins([x, y, x, y])
    };
    region.rects.iter().map(middle).collect()
}

/// All of `wanted` that still leaves a block some place. So the rails of a power grid, which are everywhere,
/// do not cost it the distance to the straps.
fn affordable(block: &Block, wanted: Vec<Vec<DbuRect>>, frame: &Frame, problem: &Problem) -> Vec<DbuRect> {
    let mut kept: Vec<DbuRect> = Vec::new();
    for rects in wanted.into_iter().filter(|rects| !rects.is_empty()) {
        let closed = kept.iter().chain(&rects).map(|rect| frame.chip_bounds(rect));
        let holds_block = |pocket: &Bounds| !block.confined(&pocket.grown(OVERLAP)).orientations.is_empty();
        let pockets =
            pockets(&block.region, closed.chain(problem.obstacles.iter().copied()), block.least_size());
        if pockets.is_some_and(|pockets| pockets.iter().any(holds_block)) {
            kept.extend(rects);
        }
    }
    kept
}

impl Shuns {
    pub fn new(frame: &Frame, chip: &Chip, problem: &Problem) -> Self {
        let mut shuns = Self::default();
        let parts = chip.regions.iter().map(|region| (region, needed_part(region, frame, chip)));
        let parts: Vec<_> = parts.filter(|(_, part)| !part.is_empty()).collect();
        if parts.is_empty() && chip.wiring.is_empty() {
            return shuns;
        }
        let mut known = HashMap::new();
        for block in problem.blocks.iter().filter(|block| block.role == Role::Macro) {
            let is_member = |region: &Region| region.macros.binary_search(&(block.module as u32)).is_ok();
            let own_region = parts.iter().position(|(region, _)| is_member(region));
            let region = block.region.edges().map(f32::to_bits);
            let kind = (chip.macros.get(block.module), own_region, region, block.area.to_bits());
            let number = *known.entry(kind).or_insert_with(|| {
                let metal = chip.master(block.module).map_or(&[][..], |master| &master.metal);
                let mut by_layer: BTreeMap<_, Vec<DbuRect>> = BTreeMap::new();
                for wiring in
                    chip.wiring.iter().filter(|wiring| metal.iter().any(|each| wiring.clashes_with(each)))
                {
                    by_layer
                        .entry((&wiring.layer, wiring.names.is_empty()))
                        .or_default()
                        .extend(&wiring.rects);
                }
                let foreign =
                    parts.iter().filter(|(region, _)| !is_member(region)).map(|(_, part)| part.clone());
                shuns.number(affordable(
                    block,
                    by_layer.into_values().chain(foreign).collect(),
                    frame,
                    problem,
                ))
            });
            shuns.numbers.extend(number.map(|number| (block.module, number)));
        }
        shuns
    }

    fn number(&mut self, list: Vec<DbuRect>) -> Option<usize> {
        if !list.is_empty() && !self.lists.contains(&list) {
            self.lists.push(list);
            return Some(self.lists.len() - 1);
        }
        self.lists.iter().position(|other| *other == list)
    }

    pub fn of(&self, module: usize) -> &[DbuRect] {
        self.numbers.get(&module).map_or(&[], |&number| &self.lists[number])
    }

    /// Makes them keep-outs. Blocks stay in one group only if they shun the same places.
    pub fn close(&self, problem: &mut Problem, frame: &Frame) {
        if self.lists.is_empty() {
            return;
        }
        let of_groups: Vec<Keepout> = problem.keepouts.extract_if(.., |each| each.group.is_some()).collect();
        let mut groups = HashMap::new();
        for block in problem.blocks.iter_mut().filter(|block| block.role == Role::Macro) {
            let next = groups.len() as u32;
            let Block { group: old, module, .. } = *block;
            block.group = *groups.entry((old, self.numbers.get(&module))).or_insert_with(|| {
                let inherited =
                    of_groups.iter().filter(|each| each.group == Some(old)).map(|each| each.bounds);
                let all = inherited.chain(self.of(module).iter().map(|rect| frame.chip_bounds(rect)));
                problem.keepouts.extend(all.map(|bounds| Keepout { bounds, group: Some(next) }));
                next
            });
        }
    }
}
