//! The smallest core of a chip. Its rows, grids and clearances all follow from its size, so each size that is
//! tried is a problem of its own.

use std::cell::RefCell;

use super::passes::best_pass;
use super::request::{Outcome, Request};
use crate::base::control::Control;
use crate::base::error::{Error, ErrorKind, Result, fail};
use crate::base::options::Options;
use crate::model::{Chip, DbuPoint, DbuRect, Design, Module, ModuleId, Rect};
use crate::solver::geometry::per_axis;

/// The aspects that are tried besides the core's own, from the least to the greatest.
const ASPECTS: i32 = 5;
/// The factor on an area that is too small for the macros. It doubles its excess over 1 from try to try.
const FIRST_GROWTH: f64 = 1.02;
const MAX_TRIES: usize = 12;
/// An area that is within this factor of one that is too small is not made smaller.
const NEAR: f64 = 1.015;

/// A core, with a placement that serves it.
pub(super) struct Die {
    pub design: Design,
    /// For runs in this core.
    options: Options,
    pub outcome: Outcome,
    density: f64,
}

struct Search<'a> {
    request: &'a Request<'a>,
    chip: &'a Chip,
    control: &'a Control<'a>,
    /// For the quick runs that try a size.
    options: Options,
    core: DbuRect,
    /// Why the last size that had no legal placement had none.
    obstacle: RefCell<Option<Error>>,
}

/// Whether the cells have their room and the macros their clearances.
fn serves(outcome: &Outcome, density: f64) -> bool {
    outcome.failure.is_none()
        && outcome.score.concessions == 0
        && outcome.statistics.density_needed <= density
}

impl Search<'_> {
    /// A fence that only keeps a macro from the core's edge follows that edge.
    fn follows_edge(&self, fence: &Rect, axis: usize) -> bool {
        let channel = self.chip.at_least(self.request.options.value("min_channel"));
        self.chip.covering(fence).high[axis] >= self.core.high[axis] - channel
    }

    /// What the fixed macros, the fences and the largest macros need.
    fn least_size(&self) -> DbuPoint {
        let Self { chip, core, .. } = self;
        let reach = |(_, module): (usize, &Module)| {
            let fence = |k: usize| module.fence.filter(|fence| !self.follows_edge(fence, k));
            let fixed = module.footprint().filter(|rect| module.fixed && chip.covering(rect).meets(core));
            let own = module.footprint_size().map(|side| if module.fixed { 0 } else { chip.at_least(side) });
            let turns = module.orientations.members().any(|each| each.is_turned());
            per_axis(|k| {
                let ends = fence(k)
                    .into_iter()
                    .chain(fixed)
                    .map(|rect| chip.covering(&rect).high[k].min(core.high[k]));
                ends.map(|end| end - core.low[k])
                    .fold(if turns { own[0].min(own[1]) } else { own[k] }, i64::max)
            })
        };
        let regions = chip.regions.iter().flat_map(|region| &region.rects);
        let regions = regions.map(|rect| per_axis(|k| rect.high[k] - core.low[k]));
        let all = chip.solids(self.request.design).map(reach).chain(regions);
        all.fold([1; 2], |least, size| per_axis(|k| least[k].max(size[k])))
    }

    /// In square microns: the cells at their density, and the macros with their halos.
    fn least_area(&self) -> f64 {
        let inside = |module: &Module| {
            !module.fixed || module.footprint().is_some_and(|at| self.chip.covering(&at).meets(&self.core))
        };
        let macros = self.chip.solids(self.request.design).filter(|(_, module)| inside(module));
        let macros: f64 = macros.map(|(_, module)| module.footprint_size().iter().product::<f64>()).sum();
        macros + self.chip.cell_area(self.request.design) / self.chip.cell_density
    }

    /// The size in whole sites and rows that has at least `area`, and is as near to `aspect` as the macros
    /// allow.
    fn size(&self, area: f64, aspect: f64) -> DbuPoint {
        let Self { chip, .. } = self;
        let steps = [chip.site_width, chip.row_height].map(|step| if step > 0 { step } else { chip.grid });
        let whole = |k: usize, length: i64| (length + steps[k] - 1) / steps[k] * steps[k];
        let least = self.least_size();
        let wanted = (area / aspect).sqrt().min(area / chip.microns(least[0]));
        let height = whole(1, chip.at_least(wanted).max(least[1]));
        [whole(0, chip.at_least(area / chip.microns(height)).max(least[0])), height]
    }

    /// The design in a core of this size. Its ports keep their places in proportion.
    fn resized(&self, size: DbuPoint) -> Result<Design> {
        let Self { chip, core, request, .. } = self;
        let [old, new] = [*core, DbuRect::at(core.low, size)].map(|rect| chip.rect(&rect));
        let carry = |at: f64, start: f64, before: f64, after: f64| {
            let inside = (at - start).clamp(0.0, before);
            chip.microns(chip.nearest(at + inside * (after / before - 1.0)))
        };
        let carried = |rect: &Rect| {
            let [x, right] = [rect.x, rect.right()].map(|x| carry(x, old.x, old.width, new.width));
            let [y, top] = [rect.y, rect.top()].map(|y| carry(y, old.y, old.height, new.height));
            Rect::new(x, y, right - x, top - y)
        };
        let mut design = request.design.clone();
        design.set_outline(new)?;
        for (index, module) in request.design.modules().iter().enumerate() {
            let mut module = module.clone();
            if chip.port_range().contains(&index) {
                let points = module.placement.iter_mut().map(|at| &mut at.rect);
                points.chain(&mut module.stretches).for_each(|rect| *rect = carried(rect));
            }
            if let Some(fence) = &mut module.fence {
                let [wider, higher] =
                    per_axis(
                        |k| if self.follows_edge(fence, k) { new.size()[k] - old.size()[k] } else { 0.0 },
                    );
                fence.width = (fence.width + wider).max(chip.microns(1));
                fence.height = (fence.height + higher).max(chip.microns(1));
            }
            design.set_module(ModuleId(index as u32), module)?;
        }
        Ok(design)
    }

    /// The core if it serves, and else the factor on its area that the cells lack.
    fn try_size(&self, size: DbuPoint) -> Result<std::result::Result<Die, f64>> {
        let design = self.resized(size)?;
        let density = self.chip.cell_density;
        let request = Request { design: &design, options: &self.options, ..*self.request };
        let outcome = match best_pass(&request, &self.control.muted()) {
            Err(error) if error.kind() == ErrorKind::Infeasible => {
                Outcome { failure: Some(error), ..Outcome::default() }
            }
            outcome => outcome?,
        };
        if outcome.failure.is_some() {
            self.obstacle.replace(outcome.failure);
            return Ok(Err(1.0));
        }
        if serves(&outcome, density) {
            return Ok(Ok(Die { design, options: self.options.clone(), outcome, density }));
        }
        let cells = self.chip.cell_area(&design);
        let rows = cells / outcome.statistics.density_needed.max(density);
        Ok(Err(1.0 + (cells / density - rows) / design.outline().area()))
    }

    /// Grows a core of one aspect until it serves, and then halves the last step. None is larger than `most`.
    fn with_aspect(&self, aspect: f64, most: f64) -> Result<Option<Die>> {
        let mut best: Option<Die> = None;
        let mut area = self.least_area();
        let mut too_small = area;
        let mut growth = FIRST_GROWTH;
        for _ in 0..MAX_TRIES {
            let size = self.size(area, aspect);
            let tried = self.chip.square_microns(&DbuRect::at([0; 2], size));
            if tried >= best.as_ref().map_or(most, Die::area) {
                break;
            }
            match self.try_size(size)? {
                Ok(die) => best = Some(die),
                // A trifle more than the cells lack, as the next placement is another.
                Err(lacking) if lacking > 1.0 && best.is_none() => {
                    too_small = tried * lacking;
                    area = too_small * NEAR.sqrt().sqrt();
                }
                Err(_) => {
                    too_small = tried;
                    area = (tried * growth).min(most / NEAR).max(tried * NEAR);
                    growth = 2.0 * growth - 1.0;
                }
            }
            match &best {
                Some(die) if die.area() <= NEAR * too_small => break,
                Some(die) => area = (die.area() * too_small).sqrt(),
                None => {}
            }
        }
        Ok(best)
    }
}

impl Die {
    fn area(&self) -> f64 {
        self.design.outline().area()
    }

    pub fn request<'a>(&'a self, asked: &Request<'a>) -> Request<'a> {
        Request { design: &self.design, options: &self.options, ..*asked }
    }

    pub fn is_served_by(&self, outcome: &Outcome) -> bool {
        serves(outcome, self.density)
    }

    pub fn smallest(request: &Request, chip: &Chip, control: &Control) -> Result<Self> {
        let [least, most] =
            ["outline_min_aspect", "outline_max_aspect"].map(|name| request.options.value::<f64>(name));
        if least > most {
            fail!(InvalidArgument, "outline_min_aspect is {least}, above outline_max_aspect of {most}");
        }
        let mut fixed = request.options.clone();
        fixed.set("smallest_outline", "false")?;
        let mut options = fixed.clone();
        options.set("effort", "low")?;
        let outline = request.design.outline();
        let search = Search {
            request,
            chip,
            control,
            options,
            core: chip.within(&outline),
            obstacle: RefCell::default(),
        };

        let spread =
            (0..ASPECTS).map(|step| least * (most / least).powf(f64::from(step) / f64::from(ASPECTS - 1)));
        let own = (outline.width / outline.height).clamp(least, most);
        let mut aspects: Vec<f64> = spread.chain([own]).collect();
        aspects.sort_by_key(|aspect| (aspect / own).ln().abs().to_bits());
        aspects.dedup();
        let mut best: Option<Self> = None;
        for aspect in aspects {
            // Another aspect has to gain more than the search is sure of.
            let most = best.as_ref().map_or(f64::MAX, |die| die.area() / NEAR);
            match search.with_aspect(aspect, most) {
                Err(error) if error.kind() == ErrorKind::TimeLimit && best.is_some() => break,
                smaller => best = smaller?.or(best),
            }
        }
        let Some(mut die) = best else {
            let advice = "the macros keep their clearances and the cells their density";
            let none =
                || Error::new(ErrorKind::NoLegalResult, format!("no core was found in which {advice}"));
            return Err(search.obstacle.take().unwrap_or_else(none));
        };
        die.options = fixed;
        match best_pass(&die.request(request), control) {
            Ok(outcome) if die.is_served_by(&outcome) => die.outcome = outcome,
            Ok(_) => {}
            Err(error) if error.kind() == ErrorKind::TimeLimit => die.outcome.statistics.timed_out = 1.0,
            Err(error) => return Err(error),
        }
        Ok(die)
    }
}
