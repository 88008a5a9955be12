//! The macros of a design that is being read.

use std::collections::HashMap;

use super::floor::{Floor, outline_polygon, outline_rects, scaled, scaled_size};
use super::{import::Import, regions, routing};
use crate::base::{error::Result, limits::MAX_MACROS};
use crate::io::lefdef::{self, BlockageKind, Class, RegionKind};
use crate::model::{DbuRect, Halo, Layer, Master, Module, Orientations, Region, polygon_rects};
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
        self.add_regions(&macros, &floor.core);
        self.warn_of_wide_routing_blockages(&macros);
        Ok(macros)
    }

    fn add_regions(&mut self, macros: &[usize], core: &DbuRect) {
        let mut cells = vec![0.0; self.def.regions.len()];
        for ((component, master), region) in self.def.components.iter().zip(&self.masters).zip(&self.regions)
        {
            if let Some(region) = region.filter(|_| master.is_cell() && !component.fixed) {
                cells[region as usize] += master.size[0] * master.size[1];
            }
        }
        let regions = self.def.regions.iter().zip(cells).zip(0..);
        for ((region, cells), number) in regions.filter(|((region, _), _)| region.kind != RegionKind::Guide) {
            let hull = regions::bounding_box(&region.rects);
            let gaps = uncovered_in(&hull, region.rects.iter().copied());
            let members = (0..).zip(macros).filter(|&(_, &index)| self.regions[index] == Some(number));
            let members: Vec<u32> = members.map(|(member, _)| member).collect();
            let inside = Some(hull.clipped(core)).filter(|inside| !inside.is_empty());
            self.chip.regions.push(Region {
                name: region.name.into(),
                rects: inside.map_or_else(Vec::new, |inside| uncovered_in(&inside, gaps.iter().copied())),
                is_fence: region.kind == RegionKind::Fence,
                cells,
                macros: members.clone(),
            });
            if !gaps.is_empty() {
                self.chip.ragged_regions.push((members, gaps));
            }
        }
    }

    fn warn_of_wide_routing_blockages(&mut self, macros: &[usize]) {
        let reaches_beyond_halo = |&&index: &&usize| {
            let halo = self.margins(index, self.halo(index));
            self.own_reach(index, BlockageKind::Routing).iter().zip(halo).any(|(&reach, halo)| reach > halo)
        };
        let names: Vec<&str> =
            macros.iter().filter(reaches_beyond_halo).map(|&index| self.def.components[index].name).collect();
        self.warn(
            &names,
            "routing blockages reach beyond their macro's halo, and may cover a neighbour's pins",
        );
    }

    pub fn rects(&self, shape: &[[f64; 2]]) -> Vec<DbuRect> {
        polygon_rects(&shape.iter().map(|&point| scaled(point, self.def)).collect::<Vec<_>>())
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
        let shapes = master.obstructions.iter().flat_map(|drawing| self.rects(&drawing.shape));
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

    /// How far the blockages of one kind that move with a macro reach beyond its four sides.
    fn own_reach(&self, index: usize, kind: BlockageKind) -> [i64; 4] {
        let component = &self.def.components[index];
        let Some((corner, orientation)) = component.location.filter(|_| !component.fixed) else {
            return [0; 4];
        };
        let size = scaled_size(self.masters[index].size, self.def);
        let own =
            self.owned.get(component.name).into_iter().flatten().map(|&number| &self.def.blockages[number]);
        let rects = own.filter(|blockage| blockage.kind == kind).flat_map(|blockage| &blockage.rects);
        let insets = rects.map(|rect| rect.unplaced(size, corner, orientation).insets(size));
        insets.fold([0; 4], |reach, insets| std::array::from_fn(|side| reach[side].max(-insets[side])))
    }

    /// A halo, widened to hold the macro's shapes, its `ROUTEHALO` and its placement blockages.
    pub fn margins(&self, index: usize, halo: [i64; 4]) -> [i64; 4] {
        let overhang = self.masters[index].overhang.map(|microns| self.chip.at_least(microns));
        let blockages = self.own_reach(index, BlockageKind::Hard);
        let route_halo = i64::from(self.def.components[index].route_halo);
        std::array::from_fn(|side| halo[side].max(overhang[side]).max(blockages[side]).max(route_halo))
    }

    fn macro_module(&self, index: usize, core: &DbuRect) -> Module {
        let (component, master, chip) = (&self.def.components[index], self.masters[index], &self.chip);
        let size = scaled_size(master.size, self.def);
        let mut module = Module::hard(component.name, chip.microns(size[0]), chip.microns(size[1]));
        module.polygon = outline_polygon(master, self.def);
        let turns: bool = self.options.value("quarter_turns");
        module.orientations =
            if turns { master.symmetry } else { master.symmetry & Orientations::MIRRORINGS };

        let channel = chip.at_least(self.options.value("min_channel"));
        let margins = self.margins(index, self.halo(index));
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
        let signals = master.pins.iter().filter(|pin| !pin.is_supply);
        for drawing in signals.filter_map(|pin| pin.drawings.first()) {
            let layer = *layer_ids.entry(&drawing.layer).or_insert_with(|| self.add_layer(&drawing.layer));
            let hull = DbuRect::around(drawing.shape.iter().map(|&point| scaled(point, self.def)));
            pins.extend(
                layer.zip(hull.map(|hull| [0, 1].map(|k| (hull.low[k] + hull.high[k] + 1).div_euclid(2)))),
            );
        }
        let (size, ring) = (scaled_size(master.size, self.def), master.class == Class::Ring);
        let mut outline = outline_rects(master, self.def);
        if uncovered_in(&DbuRect::at([0; 2], size), outline.clone()).is_empty() {
            outline.clear();
        }
        let blocked = routing::blocked_tracks(&self.layers, master, size, |shape| self.rects(shape));
        let metal = self.metal(master);
        let spacing = self.spacing_margins(master, &self.spacings);
        self.chip.masters.push(Master {
            name: name.into(),
            size,
            ring,
            pins,
            outline,
            blocked,
            metal,
            spacing,
        });
        self.chip.masters.len() as u32 - 1
    }

    /// Adds a layer that has tracks in its preferred direction.
    fn add_layer(&mut self, name: &str) -> Option<usize> {
        let layer = self.library.layer(name)?;
        let axis = layer.axis?;
        let tracks = routing::series(self.def, layer);
        (!tracks.is_empty()).then(|| {
            self.chip.layers.push(Layer { axis, tracks });
            self.chip.layers.len() - 1
        })
    }
}
