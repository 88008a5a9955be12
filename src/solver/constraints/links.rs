//! The links that a layout gives its constraints.

use super::condition::Condition;
use crate::solver::geometry::Pose;

/// What binds one member, or one pair, to the rest of its constraint. A preference is priced by the link.
#[derive(Clone, Copy)]
pub(crate) struct Link<'a> {
    /// Its constraint's place among the problem's.
    pub constraint: usize,
    pub conditions: &'a [Condition],
}

impl Link<'_> {
    /// How far its worst condition is from holding.
    pub fn breach(&self, layout: &[Pose]) -> f64 {
        self.conditions.iter().map(|condition| condition.breach(layout)).fold(0.0, f64::max)
    }

    /// Some may come more than once.
    pub fn blocks(&self) -> impl Iterator<Item = usize> {
        self.conditions.iter().flat_map(|each| each.linear.summands()).map(|summand| summand.block())
    }
}

#[derive(Default)]
pub(crate) struct Links {
    conditions: Vec<Condition>,
    /// For each link: its constraint, and where its conditions end.
    ends: Vec<(usize, usize)>,
    /// The constraint that is being read.
    pub(super) constraint: usize,
}

impl Links {
    pub fn add(&mut self, conditions: impl IntoIterator<Item = Condition>) {
        self.conditions.extend(conditions);
        self.ends.push((self.constraint, self.conditions.len()));
    }

    pub fn iter(&self) -> impl Iterator<Item = Link<'_>> {
        self.ends.iter().scan(0, |start, &(constraint, end)| {
            Some(Link { constraint, conditions: &self.conditions[std::mem::replace(start, end)..end] })
        })
    }
}
