//! What the stages ask of a kind of constraint.

use std::slice::Chunks;

use super::group::Group;
use super::links::Links;
use super::member::Member;
use super::scene::Scene;
use crate::model::Line;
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
