//! A movable block and the shapes it may take.

use super::steps::Steps;
use crate::model::{Orientation, Orientations};
use crate::solver::geometry::{Bounds, Node, Pose, per_axis};
use crate::solver::random::Random;
use crate::solver::tolerance::OVERLAP;

/// The unrotated shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BlockShape {
    Hard {
        size: [f64; 2],
    },
    Soft {
        min_width: f64,
        max_width: f64,
    },
    /// In whole sites: unturned, and turned.
    Stepped {
        site: [f64; 2],
        steps: [Steps; 2],
    },
}

/// What a block stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A module of a design that has no standard cells.
    Module,
    /// A macro of a chip.
    Macro,
    /// Standard cells, which guide the macros and need not end legal.
    Cluster,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    /// Its number in the design. A block that stands for several has that of one of them.
    pub module: usize,
    pub role: Role,
    pub area: f64,
    pub shape: BlockShape,
    /// The allowed orientations in which the block fits its region.
    pub orientations: Orientations,
    /// The outline, cut to the block's fence.
    pub region: Bounds,
    /// Blocks of one group have the same keep-outs.
    pub group: u32,
    /// Which of the problem's polygons it is, if it is several rectangles. `shape` is the box around them.
    pub polygon: Option<u32>,
}

impl Block {
    /// A module that has one size and one orientation.
    pub fn hard(module: usize, size: [f64; 2], region: Bounds) -> Self {
        Self {
            module,
            role: Role::Module,
            area: size[0] * size[1],
            shape: BlockShape::Hard { size },
            orientations: Orientations::N,
            region,
            group: 0,
            polygon: None,
        }
    }

    pub fn side(&self) -> f64 {
        self.area.sqrt()
    }

    /// Whether each can take any place of the other.
    pub fn is_twin(&self, other: &Self) -> bool {
        let is_plain = self.polygon.is_none() && other.polygon.is_none();
        is_plain && self.shape == other.shape && self.region == other.region && self.group == other.group
    }

    pub fn is_soft(&self) -> bool {
        match self.shape {
            BlockShape::Hard { .. } => false,
            BlockShape::Soft { .. } => true,
            BlockShape::Stepped { steps, .. } => {
                steps.iter().any(|steps| steps.columns[0] < steps.columns[1])
            }
        }
    }

    /// Whether it is soft, and can change its width by any small amount.
    pub fn can_yield(&self) -> bool {
        matches!(self.shape, BlockShape::Soft { .. })
    }

    /// Whether it can yield by more than a percent.
    pub fn is_pliant(&self) -> bool {
        matches!(self.shape, BlockShape::Soft { min_width, max_width } if max_width > 1.01 * min_width)
    }

    /// The least and greatest placed width that fit the region, if any does.
    pub fn fitting_widths(&self, orientation: Orientation) -> Option<[f64; 2]> {
        let [min, max] = self.widths(orientation);
        let [width, height] = self.size_at(orientation, min);
        let room = self.region.size();
        (min <= max && width <= room[0] + OVERLAP && height <= room[1] + OVERLAP).then_some([min, max])
    }

    /// The least and greatest placed width; as close to fitting the region as the shape allows.
    pub fn widths(&self, orientation: Orientation) -> [f64; 2] {
        match self.shape {
            BlockShape::Hard { size } => [size[usize::from(orientation.is_turned())]; 2],
            BlockShape::Soft { min_width, max_width } => {
                let turned = [self.area / max_width, self.area / min_width];
                let [min, max] = if orientation.is_turned() { turned } else { [min_width, max_width] };
                let room = self.region.size();
                let least = (self.area / room[1]).max(min).min(max);
                [least, room[0].min(max).max(least)]
            }
            BlockShape::Stepped { site, steps } => {
                let steps = steps[usize::from(orientation.is_turned())];
                let [columns, rows] =
                    per_axis(|k| ((self.region.size()[k] + OVERLAP) / site[k]).floor().max(1.0));
                let least = steps.shape((steps.cells / rows).ceil())[0];
                [least, steps.shape(columns)[0].max(least)].map(|columns| columns * site[0])
            }
        }
    }

    /// The least width and the least height that it can have, not at once.
    pub fn least_size(&self) -> [f64; 2] {
        self.orientations.members().fold([f64::INFINITY; 2], |least, orientation| {
            let [min, max] = self.widths(orientation);
            [least[0].min(min), least[1].min(self.size_at(orientation, max)[1])]
        })
    }

    /// Whether it can have this very size.
    pub fn allows_size(&self, orientation: Orientation, size: [f64; 2]) -> bool {
        let nearest = self.pose([0.0; 2], size[0], orientation).size;
        (0..2).all(|k| (nearest[k] - size[k]).abs() <= 1e-12 * size[k])
    }

    fn size_at(&self, orientation: Orientation, width: f64) -> [f64; 2] {
        match self.shape {
            BlockShape::Hard { size } => orientation.size(size[0], size[1]).into(),
            BlockShape::Soft { .. } => [width, self.area / width],
            BlockShape::Stepped { site, steps } => {
                let counts = steps[usize::from(orientation.is_turned())].shape(width / site[0]);
                per_axis(|k| counts[k] * site[k])
            }
        }
    }

    /// The valid pose nearest to the one asked for: an allowed width, and inside the region.
    pub fn pose(&self, center: [f64; 2], width: f64, orientation: Orientation) -> Pose {
        let [min, max] = self.widths(orientation);
        let size = self.size_at(orientation, width.max(min).min(max));
        let inside = |k: usize| {
            center[k].max(self.region.low[k] + size[k] / 2.0).min(self.region.high[k] - size[k] / 2.0)
        };
        Pose { center: per_axis(inside), size, orientation }
    }

    /// The valid pose nearest to a kernel's node.
    pub fn pose_of(&self, node: &Node, orientation: Orientation) -> Pose {
        self.pose([node[0].into(), node[1].into()], node[2].into(), orientation)
    }

    /// The valid pose nearest to one that may be from another region.
    pub fn pose_like(&self, pose: &Pose) -> Pose {
        match self.orientations.allows(pose.orientation) {
            true => self.pose(pose.center, pose.size[0], pose.orientation),
            false => self.plain_pose(pose.center),
        }
    }

    /// The narrowest and the widest pose in each orientation.
    pub fn extremes(&self) -> impl Iterator<Item = [Pose; 2]> {
        self.orientations.members().map(|o| [0.0, f64::MAX].map(|width| self.pose([0.0; 2], width, o)))
    }

    /// The squarest shape in the first orientation.
    pub fn plain_pose(&self, center: [f64; 2]) -> Pose {
        self.pose(center, self.side(), self.orientations.members().next().unwrap_or_default())
    }

    /// Anywhere, in any allowed shape.
    pub fn random_pose(&self, random: &mut Random) -> Pose {
        let pick = random.below(self.orientations.members().count());
        let orientation = self.orientations.members().nth(pick).unwrap_or_default();
        let [min, max] = self.widths(orientation);
        self.pose(self.random_center(random), random.between(min, max), orientation)
    }

    pub fn random_center(&self, random: &mut Random) -> [f64; 2] {
        per_axis(|k| random.between(self.region.low[k], self.region.high[k]))
    }

    /// An allowed orientation at a right angle to `orientation`.
    pub fn quarter_turn(&self, orientation: Orientation) -> Option<Orientation> {
        self.orientations.members().find(|other| other.is_turned() != orientation.is_turned())
    }

    /// The block as it is in `pose` made a trifle longer along `axis`, so that it leaves a slot that it fills
    /// exactly.
    pub fn lengthened(&self, pose: &Pose, axis: usize) -> Self {
        let (mut shape, mut area, turned) =
            (self.shape, self.area, usize::from(pose.orientation.is_turned()));
        match &mut shape {
            BlockShape::Hard { size } => size[axis ^ turned] += 8.0 * OVERLAP,
            BlockShape::Stepped { site, steps } if !self.is_soft() => {
                steps[turned] =
                    Steps::only(per_axis(|k| (pose.size[k] / site[k]).round() + f64::from(k == axis)));
            }
            BlockShape::Soft { min_width, max_width } => {
                let factor = 1.0 + 8.0 * OVERLAP / pose.size[axis];
                (*min_width, *max_width, area) =
                    (*min_width * factor, *max_width * factor, area * factor * factor);
            }
            BlockShape::Stepped { .. } => {}
        }
        Self { shape, area, ..*self }.confined(&self.region)
    }

    /// The block with no other size than that of `pose`.
    pub fn pinned(&self, pose: &Pose) -> Self {
        let alike = self.orientations.members().filter(|o| o.is_turned() == pose.orientation.is_turned());
        Self {
            area: pose.size[0] * pose.size[1],
            shape: BlockShape::Hard { size: pose.orientation.size(pose.size[0], pose.size[1]).into() },
            orientations: alike.map(Orientations::from).collect::<Orientations>() | pose.orientation.into(),
            ..*self
        }
    }

    /// The block confined to a part of its region.
    pub fn confined(&self, to: &Bounds) -> Self {
        let mut block = Self { region: self.region.intersection(to), ..*self };
        let fitting =
            self.orientations.members().filter(|&orientation| block.fitting_widths(orientation).is_some());
        block.orientations = fitting.map(Orientations::from).collect();
        block
    }
}
