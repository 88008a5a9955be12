//! Stating constraints, and asking which hold.

use std::path::Path;

use super::floorplan::Floorplan;
use crate::base::error::{Result, fail};
use crate::check::{Violation, unmet};
use crate::chip::LoadedChip;
use crate::io::{constraints, text};
use crate::model::{Constraint, Design, ModuleId, Rect};

fn add(design: &mut Design, chip: Option<&LoadedChip>, constraint: Constraint) -> Result<usize> {
    constraint.nets.iter().try_for_each(|&id| design.net(id).map(drop))?;
    if let Some(id) = design.bound_by(&constraint).find(|&id| chip.is_some_and(|chip| chip.is_cluster(id))) {
        let name = &design.module(id)?.name;
        fail!(
            InvalidArgument,
            "the constraint {} cannot bind '{name}', which stands for cells",
            constraint.kind
        );
    }
    design.add_constraint(constraint)
}

impl Floorplan {
    /// Adds a constraint, and returns its place in [`constraints`](Self::constraints).
    pub fn add_constraint(&mut self, constraint: Constraint) -> Result<usize> {
        let chip = self.chip.clone();
        self.edit(|design| add(design, chip.as_deref(), constraint))
    }

    /// Adds constraints, all or none, from lines such as `edge left: phy*` and `prefer 2 abut: cpu cache`.
    /// Line 3 is named `constraints:3`, and that of a second text `constraints(2):3`.
    pub fn add_constraints(&mut self, text: &str) -> Result<()> {
        self.add_lines(text, "constraints")
    }

    /// Does the same with the lines of a file.
    pub fn read_constraints(&mut self, path: impl AsRef<Path>) -> Result<()> {
        self.add_lines(&text::read(path.as_ref())?.into_plain(), &path.as_ref().display().to_string())
    }

    fn add_lines(&mut self, text: &str, source: &str) -> Result<()> {
        let chip = self.chip.clone();
        let is_block = |&id: &ModuleId| {
            !self.modules()[id.index()].is_pad() && !chip.as_ref().is_some_and(|chip| chip.is_cluster(id))
        };
        let blocks: Vec<ModuleId> = (0..self.modules().len() as u32).map(ModuleId).filter(is_block).collect();
        let add = |design: &mut Design, constraint| add(design, chip.as_deref(), constraint);
        self.edit(|design| {
            let modules = design.modules().to_vec();
            let read = design.all_or_none(|design| constraints::read(text, source, design, &blocks, add));
            read.inspect_err(|_| design.restore_modules(modules))
        })
    }

    /// Removes constraints, all or none, by their places in [`constraints`](Self::constraints).
    pub fn remove_constraints(&mut self, indices: &[usize]) -> Result<()> {
        self.edit(|design| design.remove_constraints(indices))
    }

    /// All constraints, in the order in which they were added.
    pub fn constraints(&self) -> &[Constraint] {
        self.design.constraints()
    }

    /// The box around the modules of a constraint and their halos. For a group it is the region.
    pub fn constraint_region(&self, index: usize) -> Result<Rect> {
        let Some(constraint) = self.constraints().get(index) else {
            fail!(
                InvalidArgument,
                "there is no constraint {index}: the design has {}",
                self.constraints().len()
            )
        };
        self.design.bound_by(constraint).try_for_each(|id| self.module(id)?.placed().map(drop))?;
        let Some(region) = self.design.region(constraint) else {
            fail!(InvalidArgument, "constraint {index} has no modules")
        };
        Ok(region)
    }

    /// The preferred constraints that the current placement breaks. They do not make it illegal.
    pub fn unmet_preferences(&self) -> Vec<Violation> {
        unmet(self.rules(&self.design), |index| self.modules()[index].placement)
            .into_iter()
            .map(|broken| broken.violation)
            .collect()
    }
}
