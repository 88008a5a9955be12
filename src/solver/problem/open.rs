//! An outline whose size is to be chosen.

use super::block::Block;
use super::frame::Frame;
use crate::base::error::{Result, fail};
use crate::model::{Design, Rect};
use crate::solver::geometry::{Bounds, Pose, per_axis};
use crate::solver::objective::Objective;
use crate::solver::tolerance::{OVERLAP, STEP_COUNT};

/// An outline that grows for its obstacles takes in more of them. After this many steps little is left to
/// add.
const ROOM_STEPS: usize = 8;
/// The factor on a side of an outline that lacks the room for a block or a constraint.
const GROWTH: f64 = 1.03;

#[derive(Debug)]
pub(crate) struct OpenOutline {
    /// The least and greatest width / height.
    pub aspects: [f64; 2],
    pub area_weight: f64,
    /// The area that a unit of the objective is worth, if the cost is their sum.
    pub wire_area: Option<f64>,
    /// What the fixed modules, the largest blocks and those along the edges need.
    pub least: [f64; 2],
    /// How far the blocks can reach that must touch the right and the top edge.
    pub(super) most: [f64; 2],
    /// For each block or constraint that has a choice: the least sizes that will do for it.
    pub(super) needs: Vec<Vec<[f64; 2]>>,
    /// The nets, if pads follow the outline.
    pub(super) following: Option<Objective>,
}

impl OpenOutline {
    /// The least allowed size that holds `size`.
    pub fn around(&self, size: [f64; 2]) -> [f64; 2] {
        let [width, height] = per_axis(|k| size[k].max(self.least[k]));
        [width.max(height * self.aspects[0]), height.max(width / self.aspects[1])]
    }

    /// The allowed size with this area whose aspect is nearest to `aspect`, or else the nearest area.
    pub fn shaped(&self, area: f64, aspect: f64) -> [f64; 2] {
        let wanted = (area * aspect.clamp(self.aspects[0], self.aspects[1])).sqrt();
        let width = wanted.min(area / self.least[1]).max(area / self.most[1]);
        let width = width.min(self.most[0]).max(self.least[0]);
        self.around([width, (area / width).min(self.most[1])])
    }

    fn has_room(&self, size: [f64; 2]) -> bool {
        let fits = |room: &[f64; 2]| (0..2).all(|k| room[k] <= size[k] + OVERLAP);
        self.needs.iter().all(|rooms| rooms.iter().any(fits))
    }

    /// The allowed size nearest to `aspect` that leaves `needed` of its area free, as `free_area` measures
    /// it, and has room for every block and constraint.
    pub fn with_room(&self, needed: f64, aspect: f64, free_area: impl Fn(&Bounds) -> f64) -> [f64; 2] {
        let with_aspect = |needed: f64, aspect: f64| {
            (0..ROOM_STEPS).fold(self.shaped(needed, aspect), |size, _| {
                let lacking = needed - free_area(&Bounds { low: [0.0; 2], high: size });
                if lacking > 0.0 { self.shaped(size[0] * size[1] + lacking, aspect) } else { size }
            })
        };
        let steps = ((self.aspects[1] / self.aspects[0]).ln() / GROWTH.ln()) as i32;
        let mut size = with_aspect(needed, aspect);
        while !self.has_room(size) {
            let area = size[0] * size[1];
            let aspects = (1..=steps).flat_map(|step| [step, -step]).map(|step| aspect * GROWTH.powi(step));
            let other = aspects.into_iter().find(|&other| self.has_room(self.shaped(area, other)));
            let reshaped = other.map(|other| with_aspect(needed, other)).filter(|&size| self.has_room(size));
            let capped = per_axis(|k| (GROWTH * size[k]).min(self.most[k].max(size[k])));
            let grown = if capped == size { size.map(|side| GROWTH * side) } else { capped };
            size = reshaped.or(other.map(|other| self.shaped(area, other))).unwrap_or(self.around(grown));
        }
        size
    }

    /// The user's size: whole sites, or else what is meant by a length that the solver has rounded.
    pub fn user_size(&self, frame: &Frame, size: [f64; 2]) -> [f64; 2] {
        let size = size.map(|side| frame.user_length(side));
        let fixed = fixed_reach(frame.design);
        let Some(site) = frame.sites.map(|sites| sites.size) else {
            let is_meant = |k: usize, length: &f64| (length / size[k] - 1.0).abs() < OVERLAP;
            let meant = |k: usize| [fixed[k], size[k].round()].into_iter().find(|near| is_meant(k, near));
            return per_axis(|k| meant(k).unwrap_or(size[k]));
        };
        let whole = |size: [f64; 2]| per_axis(|k| (size[k] / site[k] - STEP_COUNT).ceil() * site[k]);
        // It rounds as the corners of the modules do.
        let [width, height] = whole(per_axis(|k| (size[k] - site[k] / 2.0).max(fixed[k])));
        whole([width.max(height * self.aspects[0]), height.max(width / self.aspects[1])])
    }
}

/// The least sizes of a block's outline, one for each way to turn it.
pub(super) fn rooms(block: &Block) -> Vec<[f64; 2]> {
    let room = |poses: [Pose; 2]| per_axis(|k| block.region.low[k] + poses[k].size[k]);
    block.extremes().map(room).collect()
}

/// How far the fixed modules reach from the outline's corner.
pub(super) fn fixed_reach(design: &Design) -> [f64; 2] {
    let fixed = design.modules().iter().filter(|module| module.fixed && !module.is_pad());
    let footprints = fixed.filter_map(|module| module.footprint());
    let all = footprints.fold(Bounds::EMPTY, |all, rect| all.union(&Bounds::of(&rect)));
    per_axis(|k| (all.high[k] - Bounds::of(&design.outline()).low[k]).max(0.0))
}

impl Frame<'_> {
    pub(super) fn outline_aspects(&self) -> [f64; 2] {
        ["outline_min_aspect", "outline_max_aspect"].map(|name| self.options.value(name))
    }

    /// The frame whose outline has room for any result, and whose 1 is about the side of the likely one.
    pub fn opened(self) -> Result<Self> {
        let [least, most] = self.outline_aspects();
        if least > most {
            fail!(InvalidArgument, "outline_min_aspect is {least}, above outline_max_aspect of {most}");
        }
        if self.modules.is_empty() {
            fail!(InvalidArgument, "smallest_outline needs a module that can move");
        }
        let movable = || self.modules.iter().map(|&index| &self.design.modules()[index]);
        let Rect { x, y, .. } = self.outline;
        let fixed = fixed_reach(self.design).into_iter().fold(0.0, f64::max);
        let closed =
            movable().filter_map(|module| module.fence).chain(self.design.blockages().iter().copied());
        let ground = closed.map(|rect| (rect.right() - x).max(rect.top() - y)).fold(fixed, f64::max);
        let site: f64 = self.sites.map_or(0.0, |sites| sites.size.iter().sum());
        let row: f64 = movable().map(|module| module.footprint_size().iter().sum::<f64>() + site).sum();
        let area: f64 = movable().map(|module| module.footprint_size().iter().product::<f64>()).sum();
        let elongation = least.max(most.recip()).max(1.0);
        let unit = (area * elongation).sqrt().max(fixed);
        let side = (ground + row + 2.0 * unit) * elongation;
        Ok(Self { unit, outline: Rect::new(x, y, side, side), ..self })
    }
}
