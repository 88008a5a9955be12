//! The constraints of a design.

use std::collections::HashSet;

use super::constraint::{Constraint, ConstraintKind};
use super::module::{Module, ModuleId};
use super::removal::Renumbering;
use crate::base::error::{Result, fail};
use crate::base::limits::{MAX_BOUND_MODULES, MAX_CONSTRAINTS, MAX_MAGNITUDE, MAX_MEMBERS};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Constraints {
    pub all: Vec<Constraint>,
    /// For each, whether it is a preference that the last run gave up.
    pub is_given_up: Vec<bool>,
    /// The modules that any of them binds.
    pub bound: HashSet<ModuleId>,
}

fn validate(
    Constraint { kind, modules: members, weight, .. }: &Constraint,
    modules: &[Module],
) -> Result<()> {
    if matches!(kind, ConstraintKind::Edge(edges) if edges.is_empty() || edges.bits() > 15) {
        fail!(InvalidArgument, "an edge constraint needs some of the four edges");
    }
    if let Some(weight) = weight.filter(|&weight| !(weight > 0.0 && weight <= MAX_MAGNITUDE)) {
        fail!(
            InvalidArgument,
            "the constraint {kind} has the weight {weight:?}: it must be positive and finite"
        );
    }
    if members.len() > MAX_MEMBERS {
        fail!(Limit, "the constraint {kind} has {} modules; the limit is {MAX_MEMBERS}", members.len());
    }
    let is_paired = kind.is_paired();
    if is_paired && members.len() % 2 == 1 {
        let advice = "list a module twice to put it on the axis";
        fail!(
            InvalidArgument,
            "the constraint {kind} needs pairs, and has {} modules: {advice}",
            members.len()
        );
    }
    let mut seen = HashSet::new();
    for (at, id) in members.iter().enumerate() {
        let Some(module) = modules.get(id.index()) else {
            fail!(InvalidArgument, "there is no module {}: the design has {}", id.0, modules.len())
        };
        if module.is_pad() {
            fail!(InvalidArgument, "the constraint {kind} cannot bind '{}', which is a pad", module.name);
        }
        let is_own_image = is_paired && at % 2 == 1 && members[at - 1] == *id;
        if !seen.insert(id) && !is_own_image {
            fail!(InvalidArgument, "the constraint {kind} lists '{}' twice", module.name);
        }
    }
    Ok(())
}

impl Constraints {
    pub fn add(&mut self, constraint: Constraint, modules: &[Module]) -> Result<usize> {
        validate(&constraint, modules)?;
        if self.all.len() >= MAX_CONSTRAINTS {
            fail!(Limit, "the design has more than {MAX_CONSTRAINTS} constraints, which is the limit");
        }
        let new: HashSet<&ModuleId> =
            constraint.modules.iter().filter(|id| !self.bound.contains(id)).collect();
        if self.bound.len() + new.len() > MAX_BOUND_MODULES {
            fail!(Limit, "constraints bind more than {MAX_BOUND_MODULES} modules, which is the limit");
        }
        self.bound.extend(new);
        self.all.push(constraint);
        self.is_given_up.push(false);
        Ok(self.all.len() - 1)
    }

    fn replace(&mut self, all: Vec<Constraint>) {
        self.bound = all.iter().flat_map(|constraint| &constraint.modules).copied().collect();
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

    pub fn renumber(&mut self, numbers: &Renumbering) {
        let each = |constraint: &Constraint| constraint.renumbered(|id| numbers.of(id.0).map(ModuleId));
        self.replace(self.all.iter().map(each).collect());
    }
}
