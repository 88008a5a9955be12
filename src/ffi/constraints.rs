//! Constraints between modules.

use std::ffi::c_char;

use super::arguments::{
    Growable, array, check_count, id_list, item, optional_text, store, store_all, store_growable,
};
use super::arguments::{store_counted, store_id, text};
use super::handle::{change, enter, pef_floorplan, read};
use super::{geometry::pef_rect, status::pef_status};
use crate::base::error::Result;
use crate::base::limits::{MAX_MEMBERS, MAX_MODULES};
use crate::model::Listing;
use crate::{Constraint, ConstraintKind, Floorplan, ModuleId, NetId};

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

/// Stands between two sets in the modules of a constraint.
pub const PEF_NEXT_SET: u32 = 0xfffffffe;

fn listed(constraint: &Constraint) -> Vec<u32> {
    let sets: Vec<Vec<u32>> = constraint.sets().map(|set| set.iter().map(|id| id.0).collect()).collect();
    sets.join(&PEF_NEXT_SET)
}

/// Adds a required constraint with this name, or one of this weight unless that is 0.
unsafe fn add(
    plan: &mut Floorplan,
    required: Constraint,
    name: *const c_char,
    weight: f64,
    id: *mut u32,
) -> Result<()> {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        let named = required.named(optional_text(name, "name")?);
        let constraint = Constraint { weight: (weight != 0.0).then_some(weight), ..named };
        store_id(id, || plan.add_constraint(constraint).map(|index| index as u32))
    }
}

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
///   With "ordered" after that they stand in their own order, row by row from the lower left.
/// - "edge left from 100 to 900": each touches that stretch of one edge.
/// - "distance at_least 400" or "distance at_most 400": between each of one set and each of another.
/// - "spacing 20": any two touch, or are at least this far apart.
/// - "least_size 300 200": each is at least this wide and this high.
/// - "group": the box around them holds no other module.
/// - "copies" or "copies shifted": the sets have one layout, which may be mirrored unless it is "shifted".
///
/// `PEF_NEXT_SET` stands between the sets of a distance, and of copies.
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
            let kind: ConstraintKind = text(kind, "kind")?.parse()?;
            let most = if kind.listing() == Listing::LargeSet { MAX_MODULES } else { 2 * MAX_MEMBERS };
            check_count(count, most, "modules")?;
            let sets = array(modules, count, "modules")?.split(|&id| id == PEF_NEXT_SET);
            let sets = sets.map(|set| set.iter().copied().map(ModuleId).collect::<Vec<_>>());
            add(plan, Constraint::on_sets(kind, sets), name, weight, id)
        })
    }
}

/// Adds a constraint on `count` nets. Its `kind` is "length" and the most that each half-perimeter may be.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_add_net_constraint(
    plan: *mut pef_floorplan,
    name: *const c_char,
    kind: *const c_char,
    weight: f64,
    nets: *const u32,
    count: usize,
    id: *mut u32,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        change(plan, |plan| {
            let required = Constraint::on_nets(text(kind, "kind")?.parse()?, id_list(nets, count, NetId)?);
            add(plan, required, name, weight, id)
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
            let stated @ Constraint { name, kind, weight, .. } =
                item(contents.plan.constraints(), id as usize, "constraint")?;
            let mut broken = contents.violations().iter().chain(contents.unmet_preferences());
            let described = pef_constraint {
                struct_size: 0,
                holds: broken.all(|(violation, _)| violation.constraint != Some(id as usize)).into(),
                name: handle.keep(name),
                kind: handle.keep(&kind.to_string()),
                weight: weight.unwrap_or(0.0),
                module_count: listed(stated).len(),
            };
            store_growable(constraint, described, "constraint")
        })
    }
}

/// Gets the ids of a constraint's modules, as `pef_add_constraint` takes them.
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
            let ids = listed(item(plan.constraints(), id as usize, "constraint")?);
            store_all(modules, capacity, ids.into_iter(), "modules")
        })
    }
}

/// Gets the ids of a constraint's nets, and their number. With a `capacity` of 0 it gets the number alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_constraint_nets(
    plan: *const pef_floorplan,
    id: u32,
    nets: *mut u32,
    capacity: usize,
    count: *mut usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        read(plan, |plan| {
            let ids = item(plan.constraints(), id as usize, "constraint")?.nets.iter().map(|id| id.0);
            store_counted(nets, capacity, count, ids, "nets")
        })
    }
}

/// Gets the box around a constraint's modules and their halos. For a group it is the region.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_constraint_region(
    plan: *const pef_floorplan,
    id: u32,
    region: *mut pef_rect,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(region, plan.constraint_region(id as usize)?.into(), "region")) }
}
