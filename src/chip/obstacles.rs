//! What is in the way of the macros and cells of a design that is being read.

use super::floor::{Floor, scaled_size};
use super::import::Import;
use crate::base::error::Result;
use crate::io::lefdef::{BlockageKind, Class};
use crate::model::DbuRect;
use crate::solver::geometry::{Bounds, joined, touching_pairs};

/// No standard cell is higher than this many rows.
const MAX_CELL_ROWS: i64 = 4;
const FREEING: &str = "with the option free_fixed they may move";

impl Import<'_> {
    pub fn add_obstacles(&mut self, floor: &Floor<'_>) -> Result<()> {
        let mut rects =
            [floor.notches.clone(), self.add_blockages(&floor.core), self.fixed_cells(floor)].concat();
        rects.retain(|rect| rect.meets(&floor.core));
        let footprints = self.placed_macros().map(|[footprint, _]| footprint);
        let missing = floor.missing_rows(footprints, self.def.units);
        self.chip.shades.extend(missing.iter().map(|&rect| (rect, 1.0)));
        self.chip.avoided.extend(missing);
        for rect in joined(rects) {
            self.design
                .add_blockage(self.chip.rect(&rect))
                .map_err(|error| self.located(floor.statement, &error))?;
        }
        self.warn_of_fixed_macros(floor);
        Ok(())
    }

    /// Notes the soft and partial blockages, and returns the hard ones. Those of a movable macro go where it
    /// goes.
    fn add_blockages(&mut self, core: &DbuRect) -> Vec<DbuRect> {
        let (def, mut hard, mut stranded) = (self.def, Vec::new(), Vec::new());
        for blockage in &def.blockages {
            let owner =
                blockage.owner.and_then(|name| def.component_ids.get(name)).map(|&index| index as usize);
            if let Some(owner) =
                owner.filter(|&index| self.masters[index].is_macro()).map(|index| &def.components[index])
            {
                stranded.extend(blockage.owner.filter(|_| owner.location.is_none()));
                if !owner.fixed || blockage.kind == BlockageKind::Soft {
                    continue;
                }
            }
            let rects = blockage.rects.iter().map(|rect| rect.clipped(core)).filter(|rect| !rect.is_empty());
            match blockage.kind {
                BlockageKind::Hard => hard.extend(&blockage.rects),
                BlockageKind::Soft => {
                    self.chip.shades.extend(rects.clone().map(|rect| (rect, 1.0)));
                    self.chip.avoided.extend(rects);
                }
                BlockageKind::Partial(most) => {
                    let lost = (1.0 - most / self.chip.cell_density).max(0.0);
                    self.chip.shades.extend(rects.filter(|_| lost > 0.0).map(|rect| (rect, lost)));
                }
                BlockageKind::Routing => {}
            }
        }
        self.warn(&stranded, "blockages are left out whose macro has no position for them to follow");
        hard
    }

    fn fixed_cells(&mut self, floor: &Floor<'_>) -> Vec<DbuRect> {
        let [mut inside, mut taps, mut unplaced, mut tall] = [const { Vec::new() }; 4];
        let (mut rects, ignores_taps) = (Vec::new(), self.options.value("ignore_taps"));
        for (index, component) in self.def.components.iter().enumerate() {
            let master = self.masters[index];
            let is_tall =
                floor.row_height > 0 && self.chip.nearest(master.size[1]) > MAX_CELL_ROWS * floor.row_height;
            tall.extend((master.is_cell() && !component.fixed && is_tall).then_some(component.name));
            match (self.placed_area(index), master.class) {
                (None, Class::Pad | Class::Cover) => unplaced.push(component.name),
                (Some(_), Class::Tap) if ignores_taps => {}
                (Some(rect), class) if class == Class::Pad || (master.is_cell() && component.fixed) => {
                    if class == Class::Tap { &mut taps } else { &mut inside }
                        .extend(rect.meets(&floor.core).then_some(component.name));
                    let (corner, orientation) = component.location.unwrap_or_default();
                    let size = scaled_size(master.size, self.def);
                    let with_halo = DbuRect::at([0; 2], size).with_margins(component.halo.map(i64::from));
                    rects.push(with_halo.placed(size, corner, orientation));
                }
                _ => {}
            }
        }
        self.chip.taps = taps.len() as u32;
        self.warn(&inside, "macros must keep clear of the fixed cells in the core");
        self.warn(
            &taps,
            "macros must keep clear of the fixed tap and end-cap cells, unless ignore_taps is set",
        );
        self.warn(&unplaced, "pads and covers without a position are left out");
        self.warn(
            &tall,
            "components as high as a macro have CLASS CORE, so they count as cells and get no position",
        );
        rects
    }

    fn warn_of_fixed_macros(&mut self, floor: &Floor<'_>) {
        let (mut parts, mut outside) = (Vec::new(), Vec::new());
        for (component, id) in
            self.def.components.iter().zip(&self.modules).filter(|(component, _)| component.fixed)
        {
            let Some((id, module)) = id.map(|id| (id, &self.design.modules()[id.index()])) else { continue };
            let bare = crate::model::Module { halo: Default::default(), ..module.clone() };
            let rects = self.chip.footprints(id.index(), &bare, &module.placement.unwrap_or_default());
            parts.extend(rects.iter().map(|rect| (component.name, self.chip.within(rect))));
            outside.extend(
                rects
                    .iter()
                    .any(|rect| !floor.die.contains(&self.chip.within(rect)))
                    .then_some(component.name),
            );
        }
        let boxes: Vec<_> = parts.iter().map(|part| Bounds::from(&part.1)).collect();
        let pairs =
            touching_pairs(&boxes, boxes.len()).into_iter().map(|pair| pair.map(|end| parts[end as usize]));
        let mut pairs = pairs.filter(|[a, b]| a.0 != b.0 && a.1.meets(&b.1));
        if let Some([(first, _), (second, _)]) = pairs.next() {
            let more = Some(pairs.count())
                .filter(|&more| more > 0)
                .map_or(String::new(), |more| format!(", as do {more} more pairs"));
            self.warnings.push(self.source.locate(
                second,
                format_args!("the fixed macros '{first}' and '{second}' overlap{more}; {FREEING}"),
            ));
        }
        self.warn(&outside, "fixed macros are not within the die");
    }
}
