//! Options and statistics, by name and as lists.

use std::ffi::{CString, c_char};

use once_cell::sync::Lazy;

use super::arguments::{Growable, c_string, item, store, store_growable, text};
use super::handle::{change, enter, pef_floorplan, read, without_handle};
use super::status::pef_status;
use crate::{options, statistics};

/// One row of the option table. The texts are static.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct pef_option_info {
    /// `sizeof(pef_option_info)`.
    pub struct_size: u32,
    /// The name, in lower case with underscores.
    pub name: *const c_char,
    /// The value it starts with.
    pub default_value: *const c_char,
    /// The values it takes, in words.
    pub values: *const c_char,
    /// What it does.
    pub help: *const c_char,
}

/// One row of the table of statistics. The texts are static.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct pef_statistic_info {
    /// `sizeof(pef_statistic_info)`.
    pub struct_size: u32,
    /// The name, in lower case with underscores.
    pub name: *const c_char,
    /// What it measures.
    pub help: *const c_char,
}

impl Growable for pef_option_info {}
impl Growable for pef_statistic_info {}

static OPTION_TEXTS: Lazy<Vec<[CString; 4]>> = Lazy::new(|| {
    options().iter().map(|info| [info.name, info.default, &info.values(), info.help].map(c_string)).collect()
});

static STATISTIC_TEXTS: Lazy<Vec<[CString; 2]>> =
    Lazy::new(|| statistics().iter().map(|info| [info.name, info.help].map(c_string)).collect());

/// Sets an option, such as "effort" to "high" or "time_limit" to "2.5". Numbers have a decimal point
/// in every locale.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_set_option(
    plan: *mut pef_floorplan,
    name: *const c_char,
    value: *const c_char,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, |plan| plan.set_option(text(name, "name")?, text(value, "value")?)) }
}

/// Gets the value of an option. The text lasts as long as the handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_option(
    plan: *const pef_floorplan,
    name: *const c_char,
    value: *mut *const c_char,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        enter(plan, |handle| {
            store(value, handle.keep(handle.contents().plan.option(text(name, "name")?)?), "value")
        })
    }
}

/// The number of options.
#[unsafe(no_mangle)]
pub extern "C" fn pef_count_options() -> usize {
    options().len()
}

/// Describes an option, counting from 0. Set `info->struct_size` first. The order may change between
/// versions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_option_info(index: usize, info: *mut pef_option_info) -> pef_status {
    without_handle(|| {
        let [name, default_value, values, help] =
            item(&OPTION_TEXTS, index, "option")?.each_ref().map(|text| text.as_ptr());
        let described = pef_option_info { struct_size: 0, name, default_value, values, help };
        // SAFETY: the pointers are the caller's, under the contract.
        unsafe { store_growable(info, described, "info") }
    })
}

/// Gets a figure about the last successful run, such as "total_seconds". All are 0 before the first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_statistic(
    plan: *const pef_floorplan,
    name: *const c_char,
    value: *mut f64,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(value, plan.statistic(text(name, "name")?)?, "value")) }
}

/// The number of statistics.
#[unsafe(no_mangle)]
pub extern "C" fn pef_count_statistics() -> usize {
    statistics().len()
}

/// Describes a statistic, counting from 0. Set `info->struct_size` first. The order may change between
/// versions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_statistic_info(index: usize, info: *mut pef_statistic_info) -> pef_status {
    without_handle(|| {
        let [name, help] = item(&STATISTIC_TEXTS, index, "statistic")?.each_ref().map(|text| text.as_ptr());
        // SAFETY: the pointers are the caller's, under the contract.
        unsafe { store_growable(info, pef_statistic_info { struct_size: 0, name, help }, "info") }
    })
}
