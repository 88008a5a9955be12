//! A legal plan in database units: its masters, their instances and the nets between them.

use std::collections::{BTreeMap, HashSet};

use super::names::{Identifiers, escaped};
use super::technology::Technology;
use crate::base::error::{Result, fail};
use crate::io::lefdef::Library;
use crate::model::{DbuPoint, DbuRect, Design, ModuleId, Orientation, Rules, Shape};

/// The name of the top level.
pub(super) const TOP: &str = "top";

pub(super) struct Port {
    pub name: String,
    /// The two pins of a feedthrough have one net.
    pub net: String,
    /// In its master's coordinates. A pad that no bus reaches is a point, and has no layer.
    pub shape: DbuRect,
    pub layer: Option<usize>,
}

/// One wire between two pins.
pub(super) struct TopNet {
    pub name: String,
    /// Each with its instance, unless it is of the top level.
    pub pins: Vec<(Option<ModuleId>, String)>,
    /// The part of its route between them, and that route's width.
    pub points: Vec<(f64, f64)>,
    pub width: f64,
}

pub(super) struct Master {
    pub name: String,
    /// The first of its instances.
    pub module: ModuleId,
    pub size: DbuPoint,
    /// Its rectangles, from its lower-left corner.
    pub parts: Vec<DbuRect>,
    pub is_soft: bool,
    pub ports: Vec<Port>,
}

pub(super) struct Instance {
    /// With its escapes.
    pub name: String,
    pub master: usize,
    pub corner: DbuPoint,
    pub orientation: Orientation,
}

pub(crate) struct HandOff<'a> {
    pub(super) rules: Rules<'a>,
    pub(super) technology: &'a Technology,
    pub(super) die: DbuRect,
    pub(super) masters: Vec<Master>,
    pub(super) instances: BTreeMap<ModuleId, Instance>,
    /// Those of the top level.
    pub(super) ports: Vec<Port>,
    pub(super) nets: Vec<TopNet>,
}

impl<'a> HandOff<'a> {
    /// Fails if DEF cannot hold the design, however it is placed.
    pub fn check(design: &Design, technology: &Technology) -> Result<()> {
        let mut names = HashSet::new();
        for module in design.modules() {
            if !names.insert((escaped(&module.name, module.is_pad())?, module.is_pad())) {
                fail!(
                    InvalidArgument,
                    "'{}' has the name of another module once it is escaped for DEF",
                    module.name
                );
            }
        }
        technology.check_range(&design.outline(), "the outline")
    }

    /// The design is legal on the technology's steps. Masters do not take the names of the library's. It has
    /// no pins yet.
    pub fn new(rules: Rules<'a>, technology: &'a Technology, library: &Library) -> Result<Self> {
        let design = rules.design;
        Self::check(design, technology)?;
        let mut identifiers = Identifiers::default();
        library.masters.keys().map(String::as_str).chain([TOP]).for_each(|name| identifiers.reserve(name));
        let originals = rules.masters();
        let mut masters: Vec<Master> = Vec::new();
        let mut instances: BTreeMap<ModuleId, Instance> = BTreeMap::new();
        for id in rules.solids() {
            let module = &design.modules()[id.index()];
            let at = module.placed()?;
            technology.check_range(&module.halo.around(&at), &format!("'{}'", module.name))?;
            let whole = technology.whole(&at.rect);
            let is_alike =
                |original: &&ModuleId| design.modules()[original.index()].polygon == module.polygon;
            let shared = originals.get(&id).filter(is_alike).and_then(|original| instances.get(original));
            let master = shared.map_or(masters.len(), |original| original.master);
            if master == masters.len() {
                let size: DbuPoint = at.orientation.size(whole.size()[0], whole.size()[1]).into();
                let part = |insets: &[[f64; 2]; 2]| {
                    let [[left, right], [bottom, top]] =
                        insets.map(|ends| ends.map(|by| technology.nearest(by)));
                    DbuRect { low: [left, bottom], high: [size[0] - right, size[1] - top] }
                };
                let mut parts: Vec<DbuRect> = module.parts(Orientation::N).iter().map(part).collect();
                parts.extend(parts.is_empty().then(|| DbuRect::at([0; 2], size)));
                let is_soft = matches!(module.shape, Shape::Soft { .. });
                masters.push(Master {
                    name: identifiers.like(&module.name),
                    module: id,
                    size,
                    parts,
                    is_soft,
                    ports: Vec::new(),
                });
            }
            instances.insert(
                id,
                Instance {
                    name: escaped(&module.name, false)?,
                    master,
                    corner: whole.low,
                    orientation: at.orientation,
                },
            );
        }
        let die = technology.whole(&design.outline());
        Ok(Self { rules, technology, die, masters, instances, ports: Vec::new(), nets: Vec::new() })
    }

    /// Microns, as LEF has them.
    pub(super) fn microns(&self, rect: &DbuRect) -> String {
        [rect.low, rect.high]
            .as_flattened()
            .iter()
            .map(|&at| self.technology.microns(at).to_string())
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// Two corners, as DEF has them.
pub(super) fn corners(DbuRect { low, high }: &DbuRect) -> String {
    format!("( {} {} ) ( {} {} )", low[0], low[1], high[0], high[1])
}
