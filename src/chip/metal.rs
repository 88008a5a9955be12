//! The metal of the masters and of the core, in a design that is being read.

use std::collections::BTreeMap;

use super::import::{Import, Spacings};
use super::{floor::scaled_size, routing};
use crate::io::lefdef::{self, Class, Drawing, Wire, pin_key};
use crate::model::{DbuRect, Metal, Usage, Wiring};
use crate::solver::geometry::joined;

/// A master with more rectangles of one use on one layer has their bounding box in their place.
const MAX_RECTS: usize = 1024;

fn drawings(master: &lefdef::Master) -> impl Iterator<Item = (Usage, &Drawing)> {
    let of_pins = master.pins.iter().flat_map(|pin| {
        let usage = if pin.is_supply { Usage::Supply(pin.key.clone()) } else { Usage::Signal };
        pin.drawings.iter().map(move |drawing| (usage.clone(), drawing))
    });
    of_pins.chain(master.obstructions.iter().map(|drawing| (Usage::Obstruction, drawing)))
}

impl<'a> Import<'a> {
    pub fn spacings(&self, masters: impl Iterator<Item = &'a lefdef::Master>) -> Spacings<'a> {
        let mut spacings = Spacings::default();
        for (master, (_, drawing)) in
            masters.flat_map(|master| std::iter::repeat(master).zip(drawings(master)))
        {
            let Some(layer) = self.library.layer(&drawing.layer) else { continue };
            spacings.least = spacings.least.max(self.chip.at_least(layer.least_spacing));
            for rect in self.rects(&drawing.shape) {
                let width = self.chip.microns(rect.size()[0].min(rect.size()[1])).max(drawing.rule_width);
                let spacing = self.chip.at_least(layer.spacing(width).max(drawing.spacing));
                if rect.insets(scaled_size(master.size, self.def)).iter().any(|&inset| inset < spacing) {
                    let widest = spacings.widest.entry(&drawing.layer).or_default();
                    *widest = spacing.max(*widest);
                }
            }
        }
        spacings
    }

    /// As `Master::spacing` has them.
    pub fn spacing_margins(&self, master: &lefdef::Master, spacings: &Spacings) -> [i64; 4] {
        let mut margins = [0; 4];
        for (_, drawing) in drawings(master) {
            let Some(spacing) = spacings.widest.get(drawing.layer.as_str()) else { continue };
            for rect in self.rects(&drawing.shape) {
                let insets = rect.insets(scaled_size(master.size, self.def));
                margins = std::array::from_fn(|side| margins[side].max((spacing + 1) / 2 - insets[side]));
            }
        }
        margins
    }

    /// Whether its left, bottom, right and top edge is the nearest to a shape of a signal pin.
    pub fn pinned_sides(&self, master: &lefdef::Master) -> [bool; 4] {
        let mut sides = [false; 4];
        for (_, drawing) in drawings(master).filter(|(usage, _)| *usage == Usage::Signal) {
            let axis = self.library.layer(&drawing.layer).and_then(|layer| layer.axis);
            for rect in self.rects(&drawing.shape) {
                let insets = rect.insets(scaled_size(master.size, self.def));
                // In a corner, a wire leaves along its layer.
                let nearest = (0..4).min_by_key(|&side| (insets[side], axis == Some(side % 2)));
                sides[nearest.unwrap_or_default()] = true;
            }
        }
        sides
    }

    pub fn metal(&self, master: &lefdef::Master) -> Vec<Metal> {
        let mut groups: BTreeMap<(&str, Usage), Vec<DbuRect>> = BTreeMap::new();
        for (usage, drawing) in drawings(master) {
            groups.entry((&drawing.layer, usage)).or_default().extend(self.rects(&drawing.shape));
        }
        let metal = |((layer, usage), rects): ((&str, Usage), Vec<DbuRect>)| {
            let mut rects = joined(rects);
            if rects.len() > MAX_RECTS {
                rects = Vec::from_iter(DbuRect::around(rects.iter().flat_map(|rect| [rect.low, rect.high])));
            }
            Metal { layer: layer.into(), usage, rects }
        };
        groups.into_iter().map(metal).collect()
    }

    /// The shapes of placed covers and frames, which take no room but are on their layers.
    fn cover_wires(&self) -> Vec<Wire<'a>> {
        let mut wires = Vec::new();
        for (index, (component, &master)) in self.def.components.iter().zip(&self.masters).enumerate() {
            let is_frame = master.is_macro() && self.modules[index].is_none();
            let location = component.location.filter(|_| is_frame || master.class == Class::Cover);
            for ((corner, orientation), (_, drawing)) in location.into_iter().cycle().zip(drawings(master)) {
                let size = scaled_size(master.size, self.def);
                let placed =
                    self.rects(&drawing.shape).into_iter().map(|rect| rect.placed(size, corner, orientation));
                wires.extend(placed.map(|rect| Wire {
                    net: Some(component.name),
                    layer: &drawing.layer,
                    rect,
                }));
            }
        }
        wires
    }

    /// The routing blockages that belong to fixed components.
    fn fixed_blockages(&self) -> impl Iterator<Item = Wire<'a>> + use<'a> {
        let def = self.def;
        let is_fixed =
            |name: &str| def.component_ids.get(name).is_none_or(|&id| def.components[id as usize].fixed);
        let fixed = def.blockages.iter().filter(move |blockage| blockage.owner.is_some_and(is_fixed));
        fixed.flat_map(|each| {
            each.rects.iter().filter_map(|&rect| Some(Wire { net: None, layer: each.layer?, rect }))
        })
    }

    /// After the macros, as it keeps only what one of them clashes with.
    pub fn add_wiring(&mut self, core: &DbuRect) {
        let owned: Vec<Wire> = self.cover_wires().into_iter().chain(self.fixed_blockages()).collect();
        let mut groups: BTreeMap<(&str, Option<&str>), Vec<DbuRect>> = BTreeMap::new();
        for &Wire { net, layer, rect } in self.def.wires.iter().chain(&owned) {
            let width = self.chip.microns(rect.size()[0].min(rect.size()[1]));
            let spacing =
                self.library.layer(layer).filter(|_| net.is_some()).map(|layer| layer.spacing(width));
            let rect = rect.grown(self.chip.at_least(spacing.unwrap_or(0.0)).max(0)).clipped(core);
            if !rect.is_empty() {
                groups.entry((layer, net)).or_default().push(rect);
            }
        }
        for ((layer, net), rects) in groups {
            let pins = net.and_then(|net| self.def.special_pins.get(net)).into_iter().flatten();
            let mut pins: Vec<String> = pins.map(|pin| pin_key(pin, self.def.bus_characters)).collect();
            pins.sort_unstable();
            pins.dedup();
            let names = net.map(String::from).into_iter().chain(pins).collect();
            let wiring = Wiring { layer: layer.into(), names, rects: joined(rects) };
            if let Some(shares) = routing::shares(&self.layers, layer).filter(|_| net.is_none()) {
                self.chip.closed_tracks.extend(wiring.rects.iter().map(|&rect| (rect, shares)));
            }
            if self
                .chip
                .masters
                .iter()
                .flat_map(|master| &master.metal)
                .any(|metal| wiring.clashes_with(metal))
            {
                self.chip.wiring.push(wiring);
            }
        }
    }
}
