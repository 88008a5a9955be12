//! The tags of modules.

use std::ffi::c_char;

use super::arguments::{item, optional_text, store, text};
use super::handle::{change, enter, pef_floorplan, read};
use super::status::pef_status;
use crate::ModuleId;

/// Gives a module a tag that constraints can select by, as in `domain=CPU`. The `key` is one word in lower
/// case. A `value` that is null or empty removes the tag. `pef_set_module` keeps the tags.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_set_tag(
    plan: *mut pef_floorplan,
    id: u32,
    key: *const c_char,
    value: *const c_char,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        change(plan, |plan| {
            let mut module = plan.module(ModuleId(id))?.clone();
            match (text(key, "key")?, optional_text(value, "value")?) {
                (key, "") => module.tags.remove(key),
                (key, value) => module.tags.insert(key.into(), value.into()),
            };
            plan.set_module(ModuleId(id), module)
        })
    }
}

/// Gets the number of a module's tags.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_count_tags(
    plan: *const pef_floorplan,
    id: u32,
    count: *mut usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(count, plan.module(ModuleId(id))?.tags.len(), "count")) }
}

/// Gets a module's tag by its place in the order of the keys. Both texts last as long as the handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_tag(
    plan: *const pef_floorplan,
    id: u32,
    index: usize,
    key: *mut *const c_char,
    value: *mut *const c_char,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        enter(plan, |handle| {
            let contents = handle.contents();
            let tags: Vec<_> = contents.plan.module(ModuleId(id))?.tags.iter().collect();
            let (own_key, own_value) = item(&tags, index, "tag")?;
            store(key, handle.keep(own_key), "key")?;
            store(value, handle.keep(own_value), "value")
        })
    }
}
