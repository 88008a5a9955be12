//! Format 1 of a saved design. It is frozen, which is why it shares no struct with the model: a field
//! may be added if it has a default, and none may be renamed or change its meaning.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::base::error::{Result, fail};
use crate::base::statistics::{Statistics, statistics};
use crate::model::{self, Edges, ModuleId, NetId, Notation, Orientation, Orientations, Polygon};

pub(super) const FORMAT: u64 = 1;

/// `[x, y, width, height]`
pub(super) type Rect = [f64; 4];

pub(super) fn saved_rect(model::Rect { x, y, width, height }: model::Rect) -> Rect {
    [x, y, width, height]
}

pub(super) fn model_rect([x, y, width, height]: Rect) -> model::Rect {
    model::Rect { x, y, width, height }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
enum Shape {
    Hard { width: f64, height: f64 },
    Soft { area: f64, min_aspect: f64, max_aspect: f64 },
    Pad,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Placement<'a> {
    rect: Rect,
    orientation: Cow<'a, str>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Module<'a> {
    name: Cow<'a, str>,
    shape: Shape,
    /// DEF's names, with spaces between them.
    orientations: String,
    /// `[left, bottom, right, top]`
    #[serde(default, skip_serializing_if = "Option::is_none")]
    halo: Option<[f64; 4]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    fence: Option<Rect>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    guide: Option<Rect>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    stretches: Vec<Rect>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    fixed: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    placement: Option<Placement<'a>>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    tags: BTreeMap<String, String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    polygon: Option<Vec<(f64, f64)>>,
    /// As the bits of `PEF_SIDE_LEFT` and so on; all sides without it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pin_sides: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    feedthrough: Option<f64>,
}

impl Placement<'_> {
    fn new(at: &model::Placement) -> Self {
        Self { rect: saved_rect(at.rect), orientation: at.orientation.name().into() }
    }

    fn into_model(self) -> Result<model::Placement> {
        Ok(model::Placement { rect: model_rect(self.rect), orientation: orientation(&self.orientation)? })
    }
}

/// Where the baseline has a module.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Former<'a> {
    name: Cow<'a, str>,
    placement: Placement<'a>,
}

impl<'a> Former<'a> {
    pub fn new((name, at): &'a (String, model::Placement)) -> Self {
        Self { name: name.into(), placement: Placement::new(at) }
    }

    pub fn into_model(self) -> Result<(String, model::Placement)> {
        Ok((self.name.into_owned(), self.placement.into_model()?))
    }
}

pub(super) fn notation(name: String) -> Result<Notation> {
    let Some(notation) = Notation::ALL.into_iter().find(|each| each.name() == name) else {
        fail!(Parse, "'{name:.80}' is not a notation")
    };
    Ok(notation)
}

fn orientation(name: &str) -> Result<Orientation> {
    let Some(orientation) = Orientation::from_name(name) else {
        fail!(Parse, "'{name:.80}' is not an orientation")
    };
    Ok(orientation)
}

impl<'a> Module<'a> {
    pub fn new(module: &'a model::Module) -> Self {
        // No `..`: a new field of the model must find its place here.
        let model::Module {
            name,
            shape,
            orientations,
            halo,
            fence,
            guide,
            stretches,
            fixed,
            placement,
            tags,
            polygon,
            pin_sides,
            feedthrough,
        } = module;
        Self {
            name: name.into(),
            shape: match *shape {
                model::Shape::Hard { width, height } => Shape::Hard { width, height },
                model::Shape::Soft { area, min_aspect, max_aspect } => {
                    Shape::Soft { area, min_aspect, max_aspect }
                }
                model::Shape::Pad => Shape::Pad,
            },
            orientations: orientations.members().map(Orientation::name).collect::<Vec<_>>().join(" "),
            halo: (*halo != model::Halo::default()).then_some([halo.left, halo.bottom, halo.right, halo.top]),
            fence: fence.map(saved_rect),
            guide: guide.map(saved_rect),
            stretches: stretches.iter().copied().map(saved_rect).collect(),
            fixed: *fixed,
            placement: placement.as_ref().map(Placement::new),
            tags: tags.clone(),
            polygon: polygon.as_ref().map(|polygon| polygon.corners().into()),
            pin_sides: (!pin_sides.is_all()).then_some(pin_sides.bits()),
            feedthrough: *feedthrough,
        }
    }

    pub fn into_model(self) -> Result<model::Module> {
        let [left, bottom, right, top] = self.halo.unwrap_or_default();
        let allowed =
            self.orientations.split_whitespace().map(|name| orientation(name).map(Orientations::from));
        Ok(model::Module {
            name: self.name.into_owned(),
            shape: match self.shape {
                Shape::Hard { width, height } => model::Shape::Hard { width, height },
                Shape::Soft { area, min_aspect, max_aspect } => {
                    model::Shape::Soft { area, min_aspect, max_aspect }
                }
                Shape::Pad => model::Shape::Pad,
            },
            orientations: allowed.collect::<Result<_>>()?,
            halo: model::Halo { left, bottom, right, top },
            fence: self.fence.map(model_rect),
            guide: self.guide.map(model_rect),
            stretches: self.stretches.into_iter().map(model_rect).collect(),
            fixed: self.fixed,
            placement: self.placement.map(Placement::into_model).transpose()?,
            tags: self.tags,
            polygon: self.polygon.as_deref().map(Polygon::new).transpose()?,
            pin_sides: self.pin_sides.map_or(Edges::all(), Edges::from_bits_retain),
            feedthrough: self.feedthrough,
        })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Net<'a> {
    #[serde(default, skip_serializing_if = "str::is_empty")]
    name: Cow<'a, str>,
    weight: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    wires: Option<u32>,
    /// `[module, dx, dy]`
    pins: Vec<(u32, f64, f64)>,
}

impl<'a> Net<'a> {
    pub fn new(model::Net { name, weight, wires, pins }: model::Net<'a>) -> Self {
        let pins = pins.iter().map(|&model::Pin { module, dx, dy }| (module.0, dx, dy)).collect();
        Self { name: name.into(), weight, wires: (wires > 0).then_some(wires), pins }
    }

    pub fn add_to(self, design: &mut model::Design) -> Result<()> {
        let pins = self.pins.into_iter().map(|(module, dx, dy)| model::Pin::new(ModuleId(module), dx, dy));
        let id = design.add_net(&self.name, self.weight, &pins.collect::<Vec<_>>())?;
        design.set_net_wires(id, self.wires.unwrap_or(0))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Route {
    net: u32,
    to: u32,
    wires: u32,
    points: Vec<(f64, f64)>,
}

impl Route {
    pub fn new(model::Route { net, to, wires, points }: &model::Route) -> Self {
        Self { net: net.0, to: to.0, wires: *wires, points: points.clone() }
    }

    pub fn into_model(self) -> model::Route {
        model::Route::new(NetId(self.net), ModuleId(self.to), self.wires, self.points)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Constraint {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    name: String,
    /// As in a constraints file.
    kind: String,
    modules: Vec<u32>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    set_starts: Vec<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    nets: Vec<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    weight: Option<f64>,
    /// By the last run.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    given_up: bool,
}

impl Constraint {
    pub fn new(design: &model::Design, number: usize) -> Self {
        let model::Constraint { name, kind, modules, set_starts, nets, weight } =
            &design.constraints()[number];
        let modules = modules.iter().map(|id| id.0).collect();
        Self {
            name: name.clone(),
            kind: kind.to_string(),
            modules,
            set_starts: set_starts.clone(),
            nets: nets.iter().map(|id| id.0).collect(),
            weight: *weight,
            given_up: design.is_given_up(number),
        }
    }

    pub fn add_to(self, design: &mut model::Design) -> Result<()> {
        let Self { name, kind, modules, set_starts, nets, weight, given_up } = self;
        let nets = nets.into_iter().map(NetId).collect();
        let modules = modules.into_iter().map(ModuleId).collect();
        let number = design.add_constraint(model::Constraint {
            name,
            kind: kind.parse()?,
            modules,
            set_starts,
            nets,
            weight,
        })?;
        design.set_given_up(number, given_up);
        Ok(())
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Candidate<'a> {
    outline: Rect,
    /// Without the times, so that a run saves the same bytes each time.
    statistics: BTreeMap<Cow<'a, str>, f64>,
    given_up: Vec<usize>,
    warnings: Cow<'a, [String]>,
    placements: Vec<Placement<'a>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    routes: Vec<Route>,
}

impl<'a> Candidate<'a> {
    pub fn new(candidate: &'a model::Candidate) -> Self {
        let model::Candidate { outline, placements, routes, statistics: figures, given_up, warnings } =
            candidate;
        let names = statistics().iter().map(|info| info.name).filter(|name| !name.ends_with("_seconds"));
        let values = names
            .filter_map(|name| Some((name.into(), figures.get(name).filter(|value| value.is_finite())?)));
        Self {
            outline: saved_rect(*outline),
            statistics: values.collect(),
            given_up: given_up.clone(),
            warnings: warnings.into(),
            placements: placements.iter().map(Placement::new).collect(),
            routes: routes.iter().map(Route::new).collect(),
        }
    }

    /// Fails unless `design` could have it.
    pub fn into_model(mut self, design: &model::Design) -> Result<model::Candidate> {
        let placements: Vec<_> =
            self.placements.into_iter().map(Placement::into_model).collect::<Result<_>>()?;
        if placements.len() != design.modules().len() {
            fail!(
                Parse,
                "a candidate has {} placements for {} modules",
                placements.len(),
                design.modules().len()
            );
        }
        let mut placed = design.clone();
        placed.set_outline(model_rect(self.outline))?;
        for ((module, &at), id) in design.modules().iter().zip(&placements).zip((0..).map(ModuleId)) {
            placed.set_module(id, model::Module { placement: Some(at), ..module.clone() })?;
        }
        placed.set_routes(self.routes.into_iter().map(Route::into_model).collect())?;
        let mut statistics = Statistics::default();
        self.statistics.iter().for_each(|(name, &value)| statistics.set(name, value));
        self.given_up.sort_unstable();
        Ok(model::Candidate {
            outline: placed.outline(),
            placements,
            routes: placed.routes().into(),
            statistics,
            given_up: self.given_up,
            warnings: self.warnings.into(),
        })
    }
}
