//! The constraints of a design.

use std::collections::HashSet;

use super::constraint::{Constraint, ConstraintKind, Length, Listing};
use super::geometry::is_coordinate;
use super::module::{Module, ModuleId};
use super::removal::Renumbering;
use super::sides::Line;
use crate::base::error::{Result, fail};
use crate::base::limits::{MAX_BOUND_MODULES, MAX_CONSTRAINTS, MAX_MAGNITUDE, MAX_MEMBERS};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Constraints {
    pub all: Vec<Constraint>,
    /// For each, whether it is a preference that the last run gave up.
    pub is_given_up: Vec<bool>,
    /// The modules that count towards the limit.
    bound: HashSet<ModuleId>,
}

fn validate_kind(kind: ConstraintKind) -> Result<()> {
    use ConstraintKind::*;
    let is_length = |Length(length): Length| length >= 0.0 && is_coordinate(length);
    let is_stretch = |Length(from), Length(to)| from <= to && is_coordinate(from) && is_coordinate(to);
    let rule = match kind {
        Edge(edges) if edges.is_empty() || edges.bits() > 15 => {
            fail!(InvalidArgument, "an edge constraint needs some of the four edges")
        }
        Stretch { edge: Line::CenterX | Line::CenterY, .. } => "left, bottom, right or top",
        Stretch { from, to, .. } if !is_stretch(from, to) => "two finite coordinates in rising order",
        LeastDistance(length) | MostDistance(length) | NetLength(length) | Spacing(length)
            if !is_length(length) =>
        {
            "a length that is finite and not negative"
        }
        LeastSize { width, height } if !is_length(width) || !is_length(height) => {
            "sizes that are finite and not negative"
        }
        _ => return Ok(()),
    };
    fail!(InvalidArgument, "the constraint {kind} needs {rule}")
}

fn validate_listing(constraint: &Constraint) -> Result<()> {
    let Constraint { kind, modules, set_starts, nets, .. } = constraint;
    if !set_starts.is_sorted() || set_starts.last().is_some_and(|&start| start > modules.len()) {
        fail!(InvalidArgument, "the sets of the constraint {kind} do not start in order among its modules");
    }
    if limited(constraint).len() > MAX_MEMBERS {
        fail!(Limit, "the constraint {kind} has {} modules; the limit is {MAX_MEMBERS}", modules.len());
    }
    let sizes: Vec<usize> = constraint.sets().map(<[_]>::len).collect();
    let fault = match kind.listing() {
        Listing::Nets if !modules.is_empty() => "binds nets, not modules".into(),
        Listing::Nets => return Ok(()),
        _ if !nets.is_empty() => "binds modules, not nets".into(),
        Listing::TwoSets if sizes.len() != 2 => format!("needs two sets of modules, and has {}", sizes.len()),
        Listing::EqualSets if sizes.len() < 2 => "needs two sets of modules or more".into(),
        Listing::EqualSets if sizes.iter().any(|&size| size != sizes[0]) => {
            format!("needs sets of one size, and has {sizes:?} modules")
        }
        Listing::TwoSets | Listing::EqualSets => return Ok(()),
        _ if sizes.len() > 1 => format!("takes one set of modules, and has {}", sizes.len()),
        Listing::Pairs if modules.len() % 2 == 1 => {
            format!(
                "needs pairs, and has {} modules: list a module twice to put it on the axis",
                modules.len()
            )
        }
        _ => return Ok(()),
    };
    fail!(InvalidArgument, "the constraint {kind} {fault}")
}

fn validate_members(constraint: &Constraint, modules: &[Module]) -> Result<()> {
    let Constraint { kind, modules: members, set_starts, .. } = constraint;
    let mut seen = HashSet::new();
    for (at, id) in members.iter().enumerate() {
        let Some(module) = modules.get(id.index()) else {
            fail!(InvalidArgument, "there is no module {}: the design has {}", id.0, modules.len())
        };
        if module.is_pad() {
            fail!(InvalidArgument, "the constraint {kind} cannot bind '{}', which is a pad", module.name);
        }
        // A module may be in both sets of a distance.
        if kind.listing() == Listing::TwoSets && set_starts.contains(&at) {
            seen.clear();
        }
        let is_own_image = kind.listing() == Listing::Pairs && at % 2 == 1 && members[at - 1] == *id;
        if !seen.insert(id) && !is_own_image {
            fail!(InvalidArgument, "the constraint {kind} lists '{}' twice", module.name);
        }
    }
    Ok(())
}

fn validate(constraint: &Constraint, modules: &[Module]) -> Result<()> {
    let Constraint { kind, weight, .. } = constraint;
    validate_kind(*kind)?;
    if let Some(weight) = weight.filter(|&weight| !(weight > 0.0 && weight <= MAX_MAGNITUDE)) {
        fail!(
            InvalidArgument,
            "the constraint {kind} has the weight {weight:?}: it must be positive and finite"
        );
    }
    validate_listing(constraint)?;
    validate_members(constraint, modules)
}

/// The modules of a constraint that count towards the limits.
fn limited(constraint: &Constraint) -> &[ModuleId] {
    if constraint.kind.listing() == Listing::LargeSet { &[] } else { &constraint.modules }
}

impl Constraints {
    pub fn add(&mut self, constraint: Constraint, modules: &[Module]) -> Result<usize> {
        validate(&constraint, modules)?;
        if self.all.len() >= MAX_CONSTRAINTS {
            fail!(Limit, "the design has more than {MAX_CONSTRAINTS} constraints, which is the limit");
        }
        let new: HashSet<&ModuleId> =
            limited(&constraint).iter().filter(|id| !self.bound.contains(id)).collect();
        if self.bound.len() + new.len() > MAX_BOUND_MODULES {
            fail!(Limit, "constraints bind more than {MAX_BOUND_MODULES} modules, which is the limit");
        }
        self.bound.extend(new);
        self.all.push(constraint);
        self.is_given_up.push(false);
        Ok(self.all.len() - 1)
    }

    fn replace(&mut self, all: Vec<Constraint>) {
        self.bound = all.iter().flat_map(limited).copied().collect();
        self.all = all;
    }

    pub fn remove(&mut self, indices: &[usize]) -> Result<()> {
        let numbers = Renumbering::new(self.all.len(), indices.iter().copied(), "constraint")?;
        let mut all = std::mem::take(&mut self.all);
        numbers.apply(&mut all);
        numbers.apply(&mut self.is_given_up);
        self.replace(all);
        Ok(())
    }

    pub fn truncate(&mut self, count: usize) {
        self.is_given_up.truncate(count);
        self.replace(self.all[..count].to_vec());
    }

    pub fn renumber_nets(&mut self, numbers: &Renumbering) {
        self.all.iter_mut().for_each(|constraint| constraint.nets.retain_mut(|id| numbers.update(&mut id.0)));
    }

    pub fn renumber(&mut self, numbers: &Renumbering) {
        let each = |constraint: &Constraint| constraint.renumbered(|id| numbers.of(id.0).map(ModuleId));
        self.replace(self.all.iter().map(each).collect());
    }
}
