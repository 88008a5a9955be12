//! Required least sizes, as the shapes and the orientations that they leave to modules.

use crate::base::error::Result;
use crate::model::{ConstraintKind, Design, Module, Orientation, Orientations, Rules, Shape};
use crate::solver::tolerance::PROOF;

const TRIFLE: f64 = 1e-5;
const NONE: (f64, f64) = (0.0, 0.0);

/// For each module, the width and the height as it is placed.
pub(super) struct LeastSizes(Vec<(f64, f64)>);

impl LeastSizes {
    /// A block has one range of shapes, so a least size costs it the orientations that would need another. A
    /// soft module that may need those to match others keeps them, and leaves its size to the constraint.
    pub fn new(rules: Rules) -> Self {
        use ConstraintKind::*;
        let mut sizes = rules.least_sizes();
        // A block gets a trifle more than it needs, which one that spans the outline has no room for.
        let [across, upward] = rules.design.outline().size().map(|side| side * (1.0 - TRIFLE));
        for (width, height) in &mut sizes {
            for (least, room) in [(width, across), (height, upward)] {
                *least = if (room..room * (1.0 + 2.0 * TRIFLE)).contains(least) { room } else { *least };
            }
        }
        let matching = rules.design.constraints().iter().filter(|each| {
            matches!(each.kind, SameShape | Mirror(_) | Array { .. } | OrderedArray { .. } | Copies { .. })
        });
        for id in matching.flat_map(|each| &each.modules) {
            let Module { shape, orientations, .. } = rules.design.modules()[id.index()];
            let (width, height) = sizes[id.index()];
            let is_enough =
                |each: Orientation| shape.at_least(each.size(width, height)).area() == shape.area();
            let turns = orientations.members().filter(|each| each.is_turned()).count();
            let has_choice = (1..orientations.members().count()).contains(&turns);
            if matches!(shape, Shape::Soft { .. }) && has_choice && orientations.members().all(is_enough) {
                sizes[id.index()] = NONE;
            }
        }
        Self(sizes)
    }

    /// A module's shape, unrotated.
    pub fn shape(&self, index: usize, module: &Module) -> Shape {
        let least @ (width, height) = self.0[index];
        let usable =
            || self.usable(index, module.shape, module.orientations).members().next().unwrap_or_default();
        if least == NONE { module.shape } else { module.shape.at_least(usable().size(width, height)) }
    }

    /// Of the `allowed` orientations. A soft module keeps to those in which it grows least.
    pub fn usable(&self, index: usize, shape: Shape, allowed: Orientations) -> Orientations {
        let least @ (width, height) = self.0[index];
        if let Shape::Hard { width: own_width, height: own_height } = shape {
            let is_enough = |each: &Orientation| covers(each.size(own_width, own_height), least);
            let fitting: Orientations = allowed.members().filter(is_enough).map(Orientations::from).collect();
            return if fitting.is_empty() { allowed } else { fitting };
        }
        let need = |each: &Orientation| {
            (shape.at_least(each.size(width, height)).area().to_bits(), each.is_turned())
        };
        match allowed.members().min_by_key(need).filter(|_| least != NONE) {
            Some(best) if best.is_turned() => allowed - Orientations::MIRRORINGS,
            Some(_) => allowed & Orientations::MIRRORINGS,
            None => allowed,
        }
    }
}

fn covers(size: (f64, f64), least: (f64, f64)) -> bool {
    size.0 >= least.0 * (1.0 - PROOF) && size.1 >= least.1 * (1.0 - PROOF)
}

/// Fails if a required least size is more than a module can have in the outline.
pub(crate) fn refute_least_sizes(design: &Design, is_open: bool) -> Result<()> {
    let room = if is_open { [f64::INFINITY; 2] } else { design.outline().size() };
    for (number, constraint) in
        design.constraints().iter().enumerate().filter(|(_, each)| each.weight.is_none())
    {
        let ConstraintKind::LeastSize { width, height } = constraint.kind else { continue };
        let least = (width.0, height.0);
        let can_be = |module: &Module| {
            module.orientations.members().any(|each| {
                match module.shape.at_least(each.size(least.0, least.1)) {
                    Shape::Hard { width, height } => covers(each.size(width, height), least),
                    shape => covers(room.into(), least) && shape.area() <= room[0] * room[1] * (1.0 + PROOF),
                }
            })
        };
        let mut modules = constraint.modules.iter().map(|id| &design.modules()[id.index()]);
        if let Some(Module { name, shape, .. }) = modules.find(|module| !module.fixed && !can_be(module)) {
            let reason = match *shape {
                Shape::Hard { width, height } => format!("'{name}' is a hard module of {width} x {height}"),
                _ => format!("'{name}' would not fit in the outline"),
            };
            return design.refuse(&[number].into(), &reason);
        }
    }
    Ok(())
}
