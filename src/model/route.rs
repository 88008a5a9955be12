//! Buses, and the routes that their wires take.

use super::geometry::is_coordinate;
use super::module::ModuleId;
use super::net::{Net, NetId, Pin};
use crate::base::error::{Result, fail};
use crate::base::limits::MAX_ROUTE_POINTS;

/// The way of some wires of a bus, from the module of its first pin to that of another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Route {
    /// The bus.
    pub net: NetId,
    /// The module or pad that it leads to.
    pub to: ModuleId,
    /// How many of the bus's wires take it.
    pub wires: u32,
    /// Its middle line, in horizontal and vertical steps. Between modules that abut it can be one point.
    pub points: Vec<(f64, f64)>,
}

impl Route {
    /// A route for [`Floorplan::set_routes`](crate::Floorplan::set_routes).
    pub fn new(net: NetId, to: ModuleId, wires: u32, points: impl Into<Vec<(f64, f64)>>) -> Self {
        Self { net, to, wires, points: points.into() }
    }

    /// The length of its middle line.
    pub fn length(&self) -> f64 {
        let step = |ends: &[(f64, f64)]| (ends[1].0 - ends[0].0).abs() + (ends[1].1 - ends[0].1).abs();
        self.points.windows(2).map(step).fold(0.0, |sum, length| sum + length)
    }

    /// `bus` and `name` are for its net and the module that it leads to.
    pub(super) fn validate(&self, net: Net, bus: &str, name: &str) -> Result<()> {
        if !net.legs().any(|[_, to]| to.module == self.to) {
            fail!(InvalidArgument, "{bus} has no wires from the module of its first pin to '{name}'");
        }
        if !(1..=MAX_ROUTE_POINTS).contains(&self.points.len()) || self.wires == 0 {
            fail!(InvalidArgument, "a route of {bus} needs wires, and from 1 to {MAX_ROUTE_POINTS} points");
        }
        if !self.points.iter().all(|&(x, y)| is_coordinate(x) && is_coordinate(y)) {
            fail!(InvalidArgument, "a route of {bus} has a point that is not finite");
        }
        Ok(())
    }
}

impl Net<'_> {
    /// The ends of what a bus is routed as: from its first pin to the first on each other module.
    pub(crate) fn legs(&self) -> impl Iterator<Item = [Pin; 2]> + use<> {
        let mut ends: Vec<Pin> = self.pins.iter().copied().filter(|_| self.wires > 0).collect();
        let first = ends.first().copied();
        ends.sort_by_key(|pin| pin.module);
        ends.dedup_by_key(|pin| pin.module);
        ends.into_iter().filter_map(move |to| Some([first.filter(|from| from.module != to.module)?, to]))
    }
}
