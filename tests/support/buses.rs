//! Plans with buses, in which a routable floorplan is planted.

use pef::{Edges, Floorplan, Module, ModuleId, Orientation, Pin, Rect, Route};

use super::dice::Dice;

pub const WIRES_PER_MICRON: f64 = 10.0;
/// In microns: the side of a block's room, and the channel that is between any two rooms.
const ROOM: f64 = 100.0;
const CHANNEL: f64 = 12.0;

pub fn add_bus(plan: &mut Floorplan, ends: [u32; 2], wires: u32) -> pef::NetId {
    let net = plan.add_net("", wires.into(), &ends.map(|end| Pin::at_center(ModuleId(end)))).unwrap();
    plan.set_net_wires(net, wires).unwrap();
    net
}

/// Blocks stand in a mesh of rooms, and each fills the width of its own. A bus leaves the top of one block,
/// goes along the channel there, up or down one that is beside the other block, and to the top of that. One
/// that would overfill a channel or a side is left out.
pub fn planted(columns: u32, rows: u32, buses: usize, seed: u64) -> Floorplan {
    let dice = &mut Dice::new(seed);
    let pitch = ROOM + CHANNEL;
    let mut plan =
        Floorplan::new(Rect::new(0.0, 0.0, f64::from(columns) * pitch, f64::from(rows) * pitch)).unwrap();
    plan.set_option("wires_per_micron", &WIRES_PER_MICRON.to_string()).unwrap();
    let corner = |block: u32| [block % columns, block / columns].map(|place| f64::from(place) * pitch);
    for block in 0..columns * rows {
        let ([x, y], height) = (corner(block), (ROOM * dice.between(0.7, 1.0)).round());
        let mut module = Module::hard("", ROOM, height).at(x, y + ROOM - height, Orientation::N);
        if dice.chance(0.6) {
            module.shape = Module::soft("", ROOM * height, 0.5, 2.0).shape;
            module.feedthrough = dice.pick(&[None, Some(0.0), Some(1.0)]);
        }
        module.pin_sides = dice.pick(&[Edges::all(), Edges::all(), Edges::TOP | Edges::LEFT, Edges::TOP]);
        plan.add_module(module).unwrap();
    }
    // What is taken of each block's top, and of the channel above each row and right of each column.
    let mut tops = vec![0.0; (columns * rows) as usize];
    let mut channels = vec![0.0; (rows + columns) as usize];
    let mut routes = Vec::new();
    for _ in 0..buses {
        let ends = [(); 2].map(|()| dice.below(tops.len()) as u32);
        let wires = dice.magnitude(2.0, 80.0) as u32;
        let width = f64::from(wires) / WIRES_PER_MICRON;
        let used = [ends[0] / columns, ends[1] / columns, rows + ends[1] % columns].map(|at| at as usize);
        let has_room = used.iter().all(|&at| channels[at] + 2.0 * width <= CHANNEL);
        if ends[0] == ends[1] || !has_room || ends.iter().any(|&end| tops[end as usize] + width > ROOM / 2.0)
        {
            continue;
        }
        used.iter().for_each(|&at| channels[at] += width);
        let [from, to] = ends.map(|end| {
            tops[end as usize] += width;
            (corner(end)[0] + tops[end as usize] - width / 2.0, corner(end)[1] + ROOM)
        });
        let (beside, rise) = (corner(ends[1])[0] + ROOM + CHANNEL / 2.0, CHANNEL / 2.0);
        let points = [
            from,
            (from.0, from.1 + rise),
            (beside, from.1 + rise),
            (beside, to.1 + rise),
            (to.0, to.1 + rise),
            to,
        ];
        routes.push(Route::new(add_bus(&mut plan, ends, wires), ModuleId(ends[1]), wires, points));
    }
    plan.set_routes(routes).unwrap();
    plan
}
