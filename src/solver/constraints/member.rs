//! A module as a constraint sees it.

use crate::model::Orientation;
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
}

impl Member {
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

    pub fn held_at(&self, pose: &Pose) -> Self {
        Self { module: self.module, place: Place::Held(pose.bounds()), margins: [self.margins_at(pose); 8] }
    }
}
