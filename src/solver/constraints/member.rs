//! A module as a constraint sees it.

use crate::model::{Insets, Orientation, Orientations};
use crate::solver::geometry::{Bounds, Pose, per_axis};

/// By axis: what a box has before and after its module's body.
pub(crate) type Margins = [[f64; 2]; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place {
    Block(usize),
    /// The box of a fixed module, or of a block that is held still.
    Held(Bounds),
}

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub module: usize,
    pub place: Place,
    /// By orientation. Those of a held member are all alike.
    pub margins: [Margins; 8],
    /// Those that its module may have. With only one, that need not be its block's.
    pub orientations: Orientations,
    /// Which of its constraint's sets it is in.
    pub set: u32,
    /// Which rectangle of a polygon it is, if it stands for only one.
    pub part: Option<u32>,
    /// By orientation: where it is in the box of its place. They are zero for a whole module.
    pub insets: [Insets; 8],
}

impl Member {
    pub fn new(module: usize, place: Place, margins: [Margins; 8], orientations: Orientations) -> Self {
        Self { module, place, margins, orientations, set: 0, part: None, insets: Default::default() }
    }

    pub fn orientation(&self, layout: &[Pose]) -> Orientation {
        let mut allowed = self.orientations.members();
        match (allowed.next(), allowed.next()) {
            (Some(only), None) => only,
            _ => self.pose(layout).orientation,
        }
    }

    /// The space that it takes.
    pub fn bounds(&self, layout: &[Pose]) -> Bounds {
        let pose = self.pose(layout);
        pose.bounds().inset(&self.insets[pose.orientation as usize])
    }

    pub fn block(&self) -> Option<usize> {
        match self.place {
            Place::Block(block) => Some(block),
            Place::Held(_) => None,
        }
    }

    pub fn pose(&self, layout: &[Pose]) -> Pose {
        match self.place {
            Place::Block(block) => layout[block],
            Place::Held(bounds) => Pose::filling(&bounds, Orientation::N),
        }
    }

    pub fn margins_at(&self, pose: &Pose) -> Margins {
        self.margins[pose.orientation as usize]
    }

    /// The size without the margins.
    pub fn body(&self, pose: &Pose) -> [f64; 2] {
        per_axis(|k| pose.size[k] - self.margins_at(pose)[k].iter().sum::<f64>())
    }

    /// In a problem of the `blocks`, which are in rising order. Any other is held where `layout` has it.
    pub fn among(&self, blocks: &[usize], layout: &[Pose]) -> Self {
        match self.block().map(|block| (block, blocks.binary_search(&block))) {
            Some((_, Ok(new))) => Self { place: Place::Block(new), ..*self },
            Some((outside, Err(_))) => self.held_at(&layout[outside]),
            None => self.clone(),
        }
    }

    pub fn held_at(&self, pose: &Pose) -> Self {
        Self {
            place: Place::Held(pose.bounds()),
            margins: [self.margins_at(pose); 8],
            orientations: if self.orientations.members().count() > 1 {
                pose.orientation.into()
            } else {
                self.orientations
            },
            insets: [self.insets[pose.orientation as usize]; 8],
            ..*self
        }
    }
}
