//! The macros of a design that is being read.

use std::collections::HashMap;

use super::floor::{Floor, scaled, scaled_size};
use super::{import::Import, regions, routing};
use crate::base::{
    error::Result,
    limits::{MAX_MACROS, MAX_POLYGON_CORNERS},
};
use crate::io::lefdef::{self, BlockageKind, Class, RegionKind};
use crate::model::{DbuRect, Halo, Layer, Master, Module, Orientations, tile_polygon};
use crate::solver::geometry::uncovered_in;

impl Import<'_> {
    /// Returns the components that became macros.
    pub fn add_macros(&mut self, floor: &Floor<'_>) -> Result<Vec<usize>> {
        let (mut macros, mut master_ids, mut layer_ids) = (Vec::new(), HashMap::new(), HashMap::new());
        for (index, component) in self.def.components.iter().enumerate() {
            let master = self.masters[index];
            if !master.is_macro() || self.is_frame(index, &floor.core) {
                continue;
            }
            if macros.len() == MAX_MACROS {
                let excess = format_args!("the design has more than {MAX_MACROS} macros");
                return Err(self.source.past_limit(component.name, excess));
            }
            let module = self.macro_module(index, &floor.core);
            self.modules[index] = Some(self.add_module(component.name, module)?);
            let id = *master_ids
                .entry(component.master)
                .or_insert_with(|| self.add_master(component.master, master, &mut layer_ids));
            self.chip.macros.push(id);
            macros.push(index);
        }
        for (number, region) in
            self.def.regions.iter().enumerate().filter(|(_, region)| region.kind != RegionKind::Guide)
        {
            let gaps = uncovered_in(&regions::bounding_box(&region.rects), region.rects.iter().copied());
            let members = (0..macros.len()).filter(|&at| self.regions[macros[at]] == Some(number as u32));
            if !gaps.is_empty() {
                self.chip.ragged_regions.push((members.map(|at| at as u32).collect(), gaps));
            }
        }
        Ok(macros)
    }

    pub fn rects(&self, shape: &[[f64; 2]]) -> Vec<DbuRect> {
        let corners: Vec<_> = shape.iter().map(|&point| scaled(point, self.def)).collect();
        let tiles =
            (3..=MAX_POLYGON_CORNERS).contains(&corners.len()).then(|| tile_polygon(&corners)).flatten();
        let mut rects = tiles.map_or_else(|| Vec::from_iter(DbuRect::around(corners)), |[_, inside]| inside);
        rects.retain(|rect| !rect.is_empty());
        rects
    }

    /// Whether a component is fixed around the whole core and leaves it free: a seal ring or a pad frame.
    fn is_frame(&mut self, index: usize, core: &DbuRect) -> bool {
        let (component, master) = (&self.def.components[index], self.masters[index]);
        let (Some((corner, orientation)), Some(area)) = (component.location, self.placed_area(index)) else {
            return false;
        };
        if !(component.fixed && area.contains(core) && master.outline.is_empty()) {
            return false;
        }
        let shapes = master.obstructions.iter().flat_map(|(_, shape)| self.rects(shape));
        let free = uncovered_in(
            core,
            shapes.map(|rect| rect.placed(scaled_size(master.size, self.def), corner, orientation)),
        );
        let is_hollow =
            master.class == Class::Ring || 2 * free.iter().map(DbuRect::area).sum::<i128>() > core.area();
        match (master.class, is_hollow) {
            (Class::Ring, _) => {}
            (_, true) => {
                self.warn(&[component.name], "a hollow fixed block around the core is taken for a frame")
            }
            (_, false) => self.warn(&[component.name], "a fixed block covers the whole core"),
        }
        is_hollow
    }

    /// A macro's halo, widened to hold its shapes and the placement blockages that move with it.
    fn margins(&self, index: usize) -> [i64; 4] {
        let (component, master) = (&self.def.components[index], self.masters[index]);
        let (size, mut margins) = (scaled_size(master.size, self.def), self.halo(index));
        let mut hold = |beyond: [i64; 4]| margins = [0, 1, 2, 3].map(|side| margins[side].max(beyond[side]));
        hold(master.overhang.map(|microns| self.chip.at_least(microns)));
        let own =
            self.owned.get(component.name).into_iter().flatten().map(|&number| &self.def.blockages[number]);
        for rect in own
            .filter(|blockage| blockage.kind == BlockageKind::Hard && !component.fixed)
            .flat_map(|blockage| &blockage.rects)
        {
            if let Some((corner, orientation)) = component.location {
                let DbuRect { low, high } = rect.unplaced(size, corner, orientation);
                hold([-low[0], -low[1], high[0] - size[0], high[1] - size[1]]);
            }
        }
        margins
    }

    fn macro_module(&self, index: usize, core: &DbuRect) -> Module {
        let (component, master, chip) = (&self.def.components[index], self.masters[index], &self.chip);
        let size = scaled_size(master.size, self.def);
        let mut module = Module::hard(component.name, chip.microns(size[0]), chip.microns(size[1]));
        let turns: bool = self.options.value("quarter_turns");
        module.orientations =
            if turns { master.symmetry } else { master.symmetry & Orientations::MIRRORINGS };

        let (channel, margins) = (chip.at_least(self.options.value("min_channel")), self.margins(index));
        // Two neighbours each keep half of the channel between them. At the edge a fence keeps the rest.
        let margins = margins.map(|margin| margin.max((channel + 1) / 2));
        let [left, bottom, right, top] = margins.map(|margin| chip.microns(margin));
        module.halo = Halo { left, bottom, right, top };
        self.bind(&mut module, self.regions[index]);
        let rest = channel - margins.into_iter().min().unwrap_or(0);
        if rest > 0 {
            let inner = core.grown(-rest);
            let inner = module.fence.map_or(inner, |fence| chip.within(&fence).clipped(&inner));
            // Where nothing is left, a fence of one unit makes the run say that the macro does not fit.
            module.fence = Some(chip.rect(&DbuRect::at(inner.low, inner.size().map(|side| side.max(1)))));
        }
        if let Some(([x, y], orientation)) = component.location {
            module = module.at(chip.microns(x), chip.microns(y), orientation);
        }
        module.fixed = component.fixed;
        module
    }

    fn add_master<'m>(
        &mut self,
        name: &str,
        master: &'m lefdef::Master,
        layer_ids: &mut HashMap<&'m str, Option<usize>>,
    ) -> u32 {
        let mut pins = Vec::new();
        for (layer, point) in
            master.pins.iter().filter(|pin| !pin.is_supply).filter_map(|pin| pin.access.as_ref())
        {
            let layer = *layer_ids.entry(layer).or_insert_with(|| self.add_layer(layer));
            pins.extend(layer.map(|layer| (layer, scaled(*point, self.def))));
        }
        let (size, ring) = (scaled_size(master.size, self.def), master.class == Class::Ring);
        let mut outline: Vec<DbuRect> = master.outline.iter().flat_map(|shape| self.rects(shape)).collect();
        if uncovered_in(&DbuRect::at([0; 2], size), outline.clone()).is_empty() {
            outline.clear();
        }
        let blocked = routing::blocked_tracks(&self.layers, master, size, |shape| self.rects(shape));
        self.chip.masters.push(Master { name: name.into(), size, ring, pins, outline, blocked });
        self.chip.masters.len() as u32 - 1
    }

    /// Adds a layer that has tracks in its preferred direction.
    fn add_layer(&mut self, name: &str) -> Option<usize> {
        let axis = self.library.routing_layers.iter().find(|layer| layer.0 == name)?.1;
        let series = self.def.tracks.iter().filter(|series| series.layer == name && series.axis == axis);
        let mut tracks: Vec<_> =
            series.map(|series| (series.start.rem_euclid(series.step), series.step)).collect();
        tracks.sort_unstable();
        tracks.dedup();
        (!tracks.is_empty()).then(|| {
            self.chip.layers.push(Layer { axis, tracks });
            self.chip.layers.len() - 1
        })
    }
}
