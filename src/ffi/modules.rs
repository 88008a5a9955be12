//! Adding, changing and finding modules.

use std::ffi::c_char;

use super::arguments::{check_count, growable, id_list, store, store_growable, store_id, struct_size, text};
use super::handle::{change, enter, pef_floorplan, read};
use super::module::pef_module;
use super::status::pef_status;
use crate::ModuleId;
use crate::base::error::{Error, Result, fail};
use crate::base::limits::MAX_MODULES;
use crate::model::Design;

/// Adds a block or a pad. Modules get the ids 0, 1, 2 and so on; `id` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_add_module(
    plan: *mut pef_floorplan,
    module: *const pef_module,
    id: *mut u32,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        change(plan, |plan| {
            store_id(id, || Ok(plan.add_module(growable(module, "module")?.to_module(None)?)?.0))
        })
    }
}

/// Adds an array of modules, all or none. Each has its `struct_size` set. `first_id` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_add_modules(
    plan: *mut pef_floorplan,
    modules: *const pef_module,
    count: usize,
    first_id: *mut u32,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    let add_one = |design: &mut Design, index: usize| unsafe {
        let stride = struct_size(modules, "modules")?;
        let module = growable(modules.byte_add(index * stride), "module")?;
        if module.struct_size as usize != stride {
            let size = module.struct_size;
            fail!(InvalidArgument, "its struct_size is {size}, but the first one's is {stride}");
        }
        design.add_module(module.to_module(None)?)
    };
    let add_all = |design: &mut Design| -> Result<u32> {
        check_count(count, MAX_MODULES, "modules")?;
        let first = design.modules().len() as u32;
        for index in 0..count {
            add_one(design, index)
                .map_err(|error| Error::new(error.kind(), format!("modules[{index}]: {error}")))?;
        }
        Ok(first)
    };
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, |plan| store_id(first_id, || plan.edit(|design| design.all_or_none(add_all)))) }
}

/// Gets the number of modules, pads included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_count_modules(plan: *const pef_floorplan, count: *mut usize) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(count, plan.modules().len(), "count")) }
}

/// Gets the id of the module of that name, or fails with `PEF_ERROR_NOT_FOUND`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_find_module(
    plan: *const pef_floorplan,
    name: *const c_char,
    id: *mut u32,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(id, plan.find_module(text(name, "name")?)?.0, "id")) }
}

/// Gets a module with its current placement. Set `module->struct_size` first. The name lasts as long
/// as the handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_module(
    plan: *const pef_floorplan,
    id: u32,
    module: *mut pef_module,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        enter(plan, |handle| {
            let contents = handle.contents();
            let found = contents.plan.module(ModuleId(id))?;
            store_growable(module, pef_module::describe(found, handle.keep(&found.name)), "module")
        })
    }
}

/// Replaces a module; its pins stay. To fix, release, move, resize or constrain one, change what
/// `pef_get_module` gave and pass it here. A module with a new size and the same placement keeps its
/// centre.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_set_module(
    plan: *mut pef_floorplan,
    id: u32,
    module: *const pef_module,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        change(plan, |plan| {
            let module = growable(module, "module")?.to_module(Some(plan.module(ModuleId(id))?))?;
            plan.set_module(ModuleId(id), module)
        })
    }
}

/// Removes `count` modules and pads, all or none. Their pins leave their nets, which stay. Each other
/// module's id falls by the number of removed ids below it. The macros, clusters and ports of a DEF design
/// cannot be removed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_remove_modules(
    plan: *mut pef_floorplan,
    ids: *const u32,
    count: usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, |plan| plan.remove_modules(&id_list(ids, count, ModuleId)?)) }
}
