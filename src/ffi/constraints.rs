//! Constraints between modules.

use std::ffi::c_char;

use super::arguments::{
    Growable, array, check_count, id_list, item, optional_text, store, store_all, store_growable,
};
use super::arguments::{store_id, text};
use super::handle::{change, enter, pef_floorplan, read};
use super::status::pef_status;
use crate::base::limits::MAX_MEMBERS;
use crate::{Constraint, ModuleId};

/// A constraint, without its modules.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct pef_constraint {
    /// `sizeof(pef_constraint)`.
    pub struct_size: u32,
    /// 0 if the current placement breaks it, and otherwise 1. Modules without a position break none.
    pub holds: u32,
    /// It may be empty. It lasts as long as the handle, and so does `kind`.
    pub name: *const c_char,
    /// As `pef_add_constraint` takes it.
    pub kind: *const c_char,
    /// 0 if it is required.
    pub weight: f64,
    /// How many modules `pef_get_constraint_modules` gives.
    pub module_count: usize,
}

impl Growable for pef_constraint {}

/// Adds a constraint on `count` modules, which may be fixed ones. `name` is for messages, and may be null, as
/// may `id`. `kind` is one of these texts:
///
/// - "edge" and some of "left", "bottom", "right" and "top": each module touches those edges of the outline.
/// - "abut": the modules form one piece, joined along edges.
/// - "same_shape": they have one width and one height.
/// - "align" and one of "left", "bottom", "right", "top", "center_x" and "center_y": they share that line.
/// - "mirror vertical" or "mirror horizontal": the first two, the next two and so on are symmetric about one
///   axis.
/// - "array", or with a number of columns such as "array 4": they stand in rows and columns, in any order.
///
/// With a `weight` of 0 every legal floorplan keeps it. Any other makes it preferred: a run gives it up for a
/// module or pair if that saves more than `weight` percent of the wirelength.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_add_constraint(
    plan: *mut pef_floorplan,
    name: *const c_char,
    kind: *const c_char,
    weight: f64,
    modules: *const u32,
    count: usize,
    id: *mut u32,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        change(plan, |plan| {
            check_count(count, MAX_MEMBERS, "modules")?;
            let modules = array(modules, count, "modules")?.iter().copied().map(ModuleId);
            let required = Constraint::required(text(kind, "kind")?.parse()?, modules)
                .named(optional_text(name, "name")?);
            let constraint = Constraint { weight: (weight != 0.0).then_some(weight), ..required };
            store_id(id, || plan.add_constraint(constraint).map(|index| index as u32))
        })
    }
}

/// Adds constraints, all or none, from lines of the form `[prefer WEIGHT] KIND: NAMES`, such as
/// "prefer 2 abut: cpu cache?". In a name, `*` stands for any text and `?` for one letter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_add_constraints(plan: *mut pef_floorplan, lines: *const c_char) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, |plan| plan.add_constraints(text(lines, "lines")?)) }
}

/// Removes constraints, all or none. Each other id falls by the number of removed ids below it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_remove_constraints(
    plan: *mut pef_floorplan,
    ids: *const u32,
    count: usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, |plan| plan.remove_constraints(&id_list(ids, count, |id| id as usize)?)) }
}

/// Gets the number of constraints.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_count_constraints(plan: *const pef_floorplan, count: *mut usize) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(count, plan.constraints().len(), "count")) }
}

/// Gets a constraint. Set `constraint->struct_size` first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_constraint(
    plan: *const pef_floorplan,
    id: u32,
    constraint: *mut pef_constraint,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        enter(plan, |handle| {
            let contents = handle.contents();
            let Constraint { name, kind, modules, weight } =
                item(contents.plan.constraints(), id as usize, "constraint")?;
            let mut broken = contents.violations().iter().chain(contents.unmet_preferences());
            let described = pef_constraint {
                struct_size: 0,
                holds: broken.all(|(violation, _)| violation.constraint != Some(id as usize)).into(),
                name: handle.keep(name),
                kind: handle.keep(&kind.to_string()),
                weight: weight.unwrap_or(0.0),
                module_count: modules.len(),
            };
            store_growable(constraint, described, "constraint")
        })
    }
}

/// Gets the ids of a constraint's modules.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_constraint_modules(
    plan: *const pef_floorplan,
    id: u32,
    modules: *mut u32,
    capacity: usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        read(plan, |plan| {
            let ids = item(plan.constraints(), id as usize, "constraint")?.modules.iter().map(|id| id.0);
            store_all(modules, capacity, ids, "modules")
        })
    }
}
