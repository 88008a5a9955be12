//! Adding, changing and finding nets.

use std::ffi::c_char;

use super::arguments::{
    Growable, array, check_count, id_list, optional_text, store, store_all, store_growable, store_id, text,
};
use super::handle::{change, enter, pef_floorplan, read};
use super::status::pef_status;
use crate::base::error::{Result, fail};
use crate::base::limits::{MAX_NETS, MAX_PINS};
use crate::model::Design;
use crate::{ModuleId, NetId, Pin};

/// A connection point on a module. Offsets are fractions of the unrotated size, from the centre, so
/// they follow reshaping and orientation: (0.5, 0) is the middle of the right edge.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct pef_pin {
    /// The id of a module or pad.
    pub module: u32,
    /// The offset along x, in widths.
    pub dx: f64,
    /// The offset along y, in heights.
    pub dy: f64,
}

/// A net, as `pef_get_net` describes it.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct pef_net {
    /// `sizeof(pef_net)`.
    pub struct_size: u32,
    /// How many pins `pef_get_pins` gives.
    pub pin_count: u32,
    /// Unique among nets, or empty. It lasts as long as the handle.
    pub name: *const c_char,
    /// The factor on this net's length.
    pub weight: f64,
}

impl Growable for pef_net {}

unsafe fn checked_pins<'a>(pins: *const pef_pin, count: usize) -> Result<&'a [pef_pin]> {
    check_count(count, MAX_PINS, "pins")?;
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { array(pins, count, "pins") }
}

fn convert(pins: &[pef_pin]) -> Vec<Pin> {
    pins.iter().map(|pin| Pin::new(ModuleId(pin.module), pin.dx, pin.dy)).collect()
}

/// Adds a net. `weight` is the factor on its length, usually 1. A net of fewer than two pins has no
/// length. Nets get the ids 0, 1, 2 and so on; `name` and `id` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_add_net(
    plan: *mut pef_floorplan,
    name: *const c_char,
    weight: f64,
    pins: *const pef_pin,
    pin_count: usize,
    id: *mut u32,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        change(plan, |plan| {
            let (name, pins) = (optional_text(name, "name")?, convert(checked_pins(pins, pin_count)?));
            store_id(id, || Ok(plan.add_net(name, weight, &pins)?.0))
        })
    }
}

/// Adds `count` nets, all or none. Net k has the pins from `pins[starts[k]]` up to but not including
/// `pins[starts[k + 1]]`, so `starts` has `count + 1` entries, rising from 0 to `pin_count`.
/// `names` and `weights` have `count` entries, or are null for no names and weights of 1.
/// `first_id` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_add_nets(
    plan: *mut pef_floorplan,
    names: *const *const c_char,
    weights: *const f64,
    starts: *const usize,
    count: usize,
    pins: *const pef_pin,
    pin_count: usize,
    first_id: *mut u32,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    let add_all = |design: &mut Design| unsafe {
        check_count(count, MAX_NETS, "nets")?;
        let names = array(names, if names.is_null() { 0 } else { count }, "names")?;
        let weights = array(weights, if weights.is_null() { 0 } else { count }, "weights")?;
        let starts = if count == 0 { &[0] } else { array(starts, count + 1, "starts")? };
        let pins = checked_pins(pins, pin_count)?;
        check_starts(starts, pin_count)?;
        let first = design.net_count() as u32;
        for (index, range) in starts.windows(2).enumerate() {
            let name = optional_text(names.get(index).copied().unwrap_or_default(), "names")?;
            let weight = weights.get(index).copied().unwrap_or(1.0);
            design.add_net(name, weight, &convert(&pins[range[0]..range[1]]))?;
        }
        Ok(first)
    };
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, |plan| store_id(first_id, || plan.edit(|design| design.all_or_none(add_all)))) }
}

fn check_starts(starts: &[usize], pin_count: usize) -> Result<()> {
    let (first, last) = (starts[0], starts[starts.len() - 1]);
    if (first, last) != (0, pin_count) {
        fail!(InvalidArgument, "'starts' runs from {first} to {last}, not from 0 to the {pin_count} pins");
    }
    if let Some(index) = starts.windows(2).position(|range| range[0] > range[1]) {
        let (start, next) = (starts[index], starts[index + 1]);
        fail!(InvalidArgument, "starts[{index}] is {start}, which is past the next, {next}");
    }
    Ok(())
}

/// Gets the number of nets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_count_nets(plan: *const pef_floorplan, count: *mut usize) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(count, plan.nets().len(), "count")) }
}

/// Gets the id of the net of that name, or fails with `PEF_ERROR_NOT_FOUND`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_find_net(
    plan: *const pef_floorplan,
    name: *const c_char,
    id: *mut u32,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(id, plan.find_net(text(name, "name")?)?.0, "id")) }
}

/// Describes a net. Set `net->struct_size` first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_net(plan: *const pef_floorplan, id: u32, net: *mut pef_net) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        enter(plan, |handle| {
            let contents = handle.contents();
            let found = contents.plan.net(NetId(id))?;
            let (name, pin_count) = (handle.keep(found.name), found.pins.len() as u32);
            store_growable(net, pef_net { struct_size: 0, pin_count, name, weight: found.weight }, "net")
        })
    }
}

/// Gets all pins of the net `id`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_pins(
    plan: *const pef_floorplan,
    id: u32,
    pins: *mut pef_pin,
    capacity: usize,
) -> pef_status {
    let describe = |pin: &Pin| pef_pin { module: pin.module.0, dx: pin.dx, dy: pin.dy };
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        read(plan, |plan| store_all(pins, capacity, plan.net(NetId(id))?.pins.iter().map(describe), "pins"))
    }
}

/// Changes the factor on a net's length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_set_net_weight(plan: *mut pef_floorplan, id: u32, weight: f64) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, |plan| plan.set_net_weight(NetId(id), weight)) }
}

/// Replaces the pins of the net `id`. Its id, name and weight stay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_set_pins(
    plan: *mut pef_floorplan,
    id: u32,
    pins: *const pef_pin,
    pin_count: usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, |plan| plan.set_pins(NetId(id), &convert(checked_pins(pins, pin_count)?))) }
}

/// Removes `count` nets, all or none. Each other net's id falls by the number of removed ids below it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_remove_nets(
    plan: *mut pef_floorplan,
    ids: *const u32,
    count: usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, |plan| plan.remove_nets(&id_list(ids, count, NetId)?)) }
}
