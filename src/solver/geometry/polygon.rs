//! Blocks of several rectangles.

use super::bounds::Bounds;
use super::pose::Pose;
use crate::model::{Insets, Orientation};

/// For each orientation, its rectangles inside the block's box. A box that is padded pads them all.
pub(crate) struct Polygon(pub [Vec<Insets>; 8]);

/// One of the rectangles that a block or an obstacle takes.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    /// An index past the blocks is an obstacle.
    pub owner: u32,
    pub insets: Insets,
}

impl Polygon {
    pub fn parts(&self, orientation: Orientation) -> &[Insets] {
        &self.0[orientation as usize]
    }

    pub fn rectangles(&self, pose: &Pose) -> impl Iterator<Item = Bounds> {
        self.parts(pose.orientation).iter().map(|insets| pose.bounds().inset(insets))
    }
}
