//! What the stages ask of a kind of constraint.

use std::slice::Chunks;

use super::group::Group;
use super::links::Links;
use super::member::Member;
use super::scene::Scene;
use crate::model::{Line, Orientation};
use crate::solver::geometry::Bounds;
use crate::solver::random::Random;

/// How closely the members stand together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cohesion {
    /// Each has its place in a rigid pattern, and any two may trade those.
    Pattern,
    /// Their boxes form one piece, in which any may touch any other.
    Piece,
    /// They may lie far apart.
    Loose,
}

/// A line that all members have in common.
#[derive(Clone, Copy)]
pub(crate) struct SharedLine {
    pub line: Line,
    /// Whether their boxes have it in common with the outline too.
    pub is_wall: bool,
}

/// A range of gaps that a member is not to have to something else. Local search prices these in place of
/// links, which would hold it on one side of that.
pub(crate) struct Aversion<'a> {
    pub own: &'a Member,
    pub other: Target<'a>,
    /// What counts as part of its own box.
    pub joined: Bounds,
    pub gaps: [f64; 2],
}

#[derive(Clone, Copy)]
pub(crate) enum Target<'a> {
    Member(&'a Member),
    Region(Bounds),
}

/// A part of a layout that moves while the rest is held.
pub(crate) struct Window<'a> {
    pub scene: Scene<'a>,
    pub moves: &'a dyn Fn(&Member) -> bool,
    /// What those that move stay in.
    pub room: Bounds,
}

impl Window<'_> {
    /// Those that move, and those within a distance of their room, in the user's units.
    pub fn within<'a>(&self, members: &'a [Member], reach: f64) -> Vec<&'a Member> {
        let is_near =
            |each: &Member| each.bounds(self.scene.layout).gap(&self.room) <= reach * self.scene.scale[0];
        members.iter().filter(|each| (self.moves)(each) || is_near(each)).collect()
    }
}

/// Only `link` is needed for a kind to hold. The rest helps to search, and to refuse early.
pub(crate) trait Kind: std::fmt::Debug + Send + Sync {
    /// Adds the links of the nearest way to keep the constraint.
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links);

    fn cohesion(&self) -> Cohesion {
        Cohesion::Loose
    }

    /// Whether it says the same of its members in any order.
    fn is_order_free(&self) -> bool {
        true
    }

    /// The sets of members that get one size.
    fn equal_sets<'a>(&self, members: &'a [Member]) -> Chunks<'a, Member> {
        members[..0].chunks(1)
    }

    fn shared_lines(&self) -> Vec<SharedLine> {
        Vec::new()
    }

    /// `None` unless it keeps boxes out of one another's way, which they can be on any side.
    fn aversions<'a>(&self, _members: &'a [Member], _scene: &Scene) -> Option<Vec<Aversion<'a>>> {
        None
    }

    /// How wide a gap between its members must be, if there is one.
    fn least_channel(&self) -> Option<f64> {
        None
    }

    /// The members that matter in a window. If none do, the constraint is left out there.
    fn bearing<'a>(&self, members: &'a [Member], _window: &Window) -> Vec<&'a Member> {
        members.iter().collect()
    }

    /// The members that the user has named.
    fn subjects<'a>(&self, members: &'a [Member]) -> &'a [Member] {
        members
    }

    /// Whether it depends on orientations that leave the boxes as they are.
    fn sees_orientations(&self) -> bool {
        false
    }

    /// The orientation that each member must have in the layout, if it asks for any.
    fn orientations(&self, _members: &[Member], _scene: &Scene) -> Vec<Orientation> {
        Vec::new()
    }

    /// The least rooms that `count` members of this size can stand in, of which one will do.
    fn rooms(&self, _count: usize, size: [f64; 2]) -> Vec<[f64; 2]> {
        vec![size]
    }

    /// A close arrangement that keeps the constraint and fits `room`, drawn at random, if the members can be
    /// moved about as one block. `singles` has a group for each member.
    fn island<'a>(
        &self,
        _singles: Vec<Group<'a>>,
        _room: [f64; 2],
        _random: &mut Random,
    ) -> Option<Group<'a>> {
        None
    }
}
