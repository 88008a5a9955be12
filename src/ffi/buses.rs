//! Buses, the sides that take their pins, and their routes.

use super::arguments::{Growable, array, check_count, item, store, store_all, store_growable};
use super::handle::{change, pef_floorplan, read};
use super::{polygons::pef_point, status::pef_status};
use crate::base::limits::MAX_ROUTE_POINTS;
use crate::{Edges, Module, ModuleId, NetId, Route};

/// The unrotated side of least x.
pub const PEF_SIDE_LEFT: u32 = 1;
/// The unrotated side of least y.
pub const PEF_SIDE_BOTTOM: u32 = 2;
/// The unrotated side of greatest x.
pub const PEF_SIDE_RIGHT: u32 = 4;
/// The unrotated side of greatest y.
pub const PEF_SIDE_TOP: u32 = 8;

/// The way of some wires of a bus, from the module of its first pin to that of another.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct pef_route {
    /// `sizeof(pef_route)`.
    pub struct_size: u32,
    /// The id of the bus.
    pub net: u32,
    /// The id of the module or pad that it leads to.
    pub to: u32,
    /// How many of the bus's wires take it.
    pub wires: u32,
    /// How many points `pef_get_route_points` gives.
    pub point_count: usize,
}

impl Growable for pef_route {}

/// Makes a net a bus of so many wires, or with 0 a plain net. Once the option "wires_per_micron" is set, a
/// run gives every bus pins and routes. The net's weight stays: it is usually the number of wires too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_set_net_wires(plan: *mut pef_floorplan, id: u32, wires: u32) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, |plan| plan.set_net_wires(NetId(id), wires)) }
}

/// Gets the wires of a bus, or 0 for a plain net.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_net_wires(
    plan: *const pef_floorplan,
    id: u32,
    wires: *mut u32,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(wires, plan.net(NetId(id))?.wires, "wires")) }
}

/// Says on which sides buses may end or pass, as a sum of `PEF_SIDE_*`. At first they may on all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_set_pin_sides(plan: *mut pef_floorplan, id: u32, sides: u32) -> pef_status {
    let pin_sides = Edges::from_bits_retain(sides);
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        change(plan, |plan| {
            plan.set_module(ModuleId(id), Module { pin_sides, ..plan.module(ModuleId(id))?.clone() })
        })
    }
}

/// Gets those sides.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_pin_sides(
    plan: *const pef_floorplan,
    id: u32,
    sides: *mut u32,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(sides, plan.module(ModuleId(id))?.pin_sides.bits(), "sides")) }
}

/// Lets the buses of others pass through a module. A soft one grows by this `share` of the area that they
/// take in it; any other takes only 0. With -1 they may not pass, as at first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_set_feedthrough(plan: *mut pef_floorplan, id: u32, share: f64) -> pef_status {
    let feedthrough = (share != -1.0).then_some(share);
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        change(plan, |plan| {
            plan.set_module(ModuleId(id), Module { feedthrough, ..plan.module(ModuleId(id))?.clone() })
        })
    }
}

/// Gets that share, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_feedthrough(
    plan: *const pef_floorplan,
    id: u32,
    share: *mut f64,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        read(plan, |plan| store(share, plan.module(ModuleId(id))?.feedthrough.unwrap_or(-1.0), "share"))
    }
}

/// Gets the number of routes: those of the last run, or the caller's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_count_routes(plan: *const pef_floorplan, count: *mut usize) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { read(plan, |plan| store(count, plan.routes().len(), "count")) }
}

/// Describes a route. Set `route->struct_size` first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_route(
    plan: *const pef_floorplan,
    index: usize,
    route: *mut pef_route,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        read(plan, |plan| {
            let Route { net, to, wires, points } = item(plan.routes(), index, "route")?;
            let described =
                pef_route { struct_size: 0, net: net.0, to: to.0, wires: *wires, point_count: points.len() };
            store_growable(route, described, "route")
        })
    }
}

/// Gets a route's middle line, in horizontal and vertical steps. Its first and last point are the middles of
/// its pins. Between modules that abut it can be one point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_get_route_points(
    plan: *const pef_floorplan,
    index: usize,
    points: *mut pef_point,
    capacity: usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        read(plan, |plan| {
            let own = item(plan.routes(), index, "route")?.points.iter().map(|&(x, y)| pef_point { x, y });
            store_all(points, capacity, own, "points")
        })
    }
}

/// Adds a route of the caller's, to have it checked. A run replaces all routes, unless they are legal and no
/// module moves.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_add_route(
    plan: *mut pef_floorplan,
    net: u32,
    to: u32,
    wires: u32,
    points: *const pef_point,
    count: usize,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        change(plan, |plan| {
            check_count(count, MAX_ROUTE_POINTS, "points")?;
            let points: Vec<(f64, f64)> =
                array(points, count, "points")?.iter().map(|at| (at.x, at.y)).collect();
            plan.edit(|design| design.add_route(Route::new(NetId(net), ModuleId(to), wires, points)))
        })
    }
}

/// Removes all routes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pef_clear_routes(plan: *mut pef_floorplan) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { change(plan, |plan| plan.set_routes(Vec::new())) }
}
