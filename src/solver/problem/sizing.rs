//! A problem in outlines of different sizes.

use super::{attempt::Attempt, instance::Problem};
use crate::solver::geometry::{Bounds, Layout, Pose, per_axis};
use crate::solver::tolerance::STEP_COUNT;

impl Problem {
    /// The problem in the part of its open outline that has this size.
    pub fn sized(&self, size: [f64; 2]) -> Self {
        let outline = Bounds { low: [0.0; 2], high: size };
        let blocks = self.blocks.iter().map(|block| block.confined(&outline)).collect();
        let following = self.open.as_ref().and_then(|open| open.following.as_ref());
        let objective = following.map_or_else(|| self.objective.clone(), |nets| nets.in_outline(size));
        let mut sized = Self { outline, buses: self.buses.clone(), ..self.with(blocks, objective) };
        sized.constraints.outline = outline;
        sized.obstacles.iter_mut().for_each(|obstacle| *obstacle = obstacle.intersection(&outline));
        sized.obstacles.retain(|obstacle| obstacle.area() > 0.0);
        sized
    }

    /// How much the outline's area counts against the objective.
    pub fn area_weight(&self) -> f64 {
        self.open.as_ref().map_or(0.0, |open| open.area_weight)
    }

    /// The same if the objective is `wires`.
    pub fn area_weight_at(&self, wires: f64) -> f64 {
        let area = self.outline.area();
        self.open
            .as_ref()
            .and_then(|open| open.wire_area)
            .map_or(self.area_weight(), |price| area / (area + price * wires))
    }

    /// The logarithm of the cost, if the objective is `wires`.
    pub fn cost(&self, wires: f64) -> f64 {
        let (area, weight) = (self.outline.area(), self.area_weight());
        match self.open.as_ref().and_then(|open| open.wire_area) {
            Some(price) => (area + price * wires).ln(),
            None => (1.0 - weight) * wires.ln() + weight * area.ln(),
        }
    }

    /// The free area beyond that of the blocks in an outline of this size, as a share of theirs.
    pub fn whitespace_in(&self, size: [f64; 2]) -> f64 {
        self.free_area(&Bounds { low: [0.0; 2], high: size }) / self.movable_area() - 1.0
    }

    /// The allowed size of the outline with that much whitespace whose width / height is nearest to `aspect`.
    pub fn size_with(&self, whitespace: f64, aspect: f64) -> [f64; 2] {
        let Some(open) = &self.open else { return self.outline.size() };
        open.with_room(self.movable_area() * (1.0 + whitespace), aspect, |outline| self.free_area(outline))
    }

    /// The width / height to start from: that of all that is fixed, if that is large enough to matter.
    pub fn likely_aspect(&self) -> f64 {
        let pads = (0..self.objective.len()).map(|net| self.objective.anchor(net).fixed);
        let all = pads.filter(|pads| !pads.is_empty()).fold(Bounds::EMPTY, |all, pads| all.union(&pads));
        let needed = self.open.as_ref().map_or([0.0; 2], |open| open.least);
        let [width, height] = per_axis(|k| all.high[k].max(needed[k]).max(self.movable_area().sqrt() / 2.0));
        width / height
    }

    /// A layout in an outline of another `size`, stretched to this one.
    pub fn stretched(&self, layout: &[Pose], size: [f64; 2]) -> Layout {
        let center = |pose: &Pose| per_axis(|k| pose.center[k] * self.outline.size()[k] / size[k]);
        let poses = layout.iter().zip(&self.blocks);
        poses.map(|(pose, block)| block.pose_like(&Pose { center: center(pose), ..*pose })).collect()
    }

    /// A legal layout with its corners on the sites, if there are such and it stays legal.
    pub fn on_sites(&self, layout: &[Pose]) -> Option<Layout> {
        let Some(site) = self.constraints.site else { return Some(layout.into()) };
        let corner =
            |pose: &Pose, k: usize| (pose.bounds().low[k] / site[k] + 0.5 - STEP_COUNT).floor() * site[k];
        let rounded =
            |pose: &Pose| Pose { center: per_axis(|k| corner(pose, k) + pose.size[k] / 2.0), ..*pose };
        Some(layout.iter().map(rounded).collect()).filter(|rounded: &Layout| self.is_legal(rounded))
    }

    /// A layout in the least outline that is allowed around it.
    pub fn cropped(&self, layout: Layout) -> Attempt {
        let Some(open) = &self.open else { return Attempt::new(self, layout) };
        let reach = layout.iter().fold(Bounds::EMPTY, |all, pose| all.including(pose.bounds().high)).high;
        Attempt::new(&self.sized(open.around(reach)), layout)
    }
}
