//! Which groups a design has, and a room for each of them.

use super::grid::{Cells, Floor};
use super::mix::{Kind, Mix};
use crate::support::dice::Dice;

/// A cut leaves at least this share on either side, so that no room is a sliver.
const LEAST_SHARE: f64 = 0.2;

/// The modules of one constraint.
#[derive(Clone, Copy)]
pub struct Group {
    pub kind: Kind,
    pub members: usize,
    /// Free modules in the same room, which hold the members far apart.
    pub spacers: usize,
    /// The equal sets that the members form. Only copies have several.
    pub sets: usize,
}

#[derive(Clone, Copy)]
pub enum Tenant {
    Module,
    /// A polygon, and a module in its notch.
    Notched,
    Blockage,
    Group(Group),
}

impl Tenant {
    fn count(&self) -> usize {
        match self {
            Self::Group(group) => group.members + group.spacers,
            Self::Notched => 2,
            _ => 1,
        }
    }

    fn is_row(&self) -> bool {
        matches!(self, Self::Group(Group { kind: Kind::Align | Kind::SameShape, .. }))
    }
}

pub struct Room {
    pub tenant: Tenant,
    pub cells: Cells,
}

/// A group of at most `available` modules, which must be two or more.
fn group(kind: Kind, mix: &Mix, available: usize, dice: &mut Dice) -> Group {
    // A longer row would have slivers for modules.
    let longest_row = 2 * mix.blocks.isqrt();
    let most =
        if matches!(kind, Kind::Align | Kind::SameShape) { available.min(longest_row) } else { available };
    let fewest = if kind == Kind::Edge { 1 } else { 2 };
    let members = (fewest + dice.below(mix.largest_group + 1 - fewest)).min(most);
    // Many spacers would leave too few modules to bind.
    let most_spacers = (most - members).min((members as f64 / (mix.bound_share + 0.05)) as usize);
    let spacers = if dice.chance(0.3) { dice.below(most_spacers + 1) } else { 0 };
    let plain = Group { kind, members, spacers: 0, sets: 1 };
    match kind {
        Kind::Align | Kind::SameShape => Group { spacers, ..plain },
        Kind::Mirror => Group { spacers: spacers / 2 * 2, ..plain },
        Kind::Copies => {
            let sets = dice.pick(&[2, 2, 3, 4]).min(members);
            Group { members: members / sets * sets, sets, ..plain }
        }
        _ => plain,
    }
}

/// The groups of a mix.
pub fn groups(mix: &Mix, dice: &mut Dice) -> Vec<Group> {
    let mut groups = Vec::new();
    let mut left = mix.blocks;
    let mut bound = 0;
    for &kind in mix.kinds.iter().cycle() {
        let kinds_to_come = mix.kinds.len().saturating_sub(groups.len());
        if left < 2 || (kinds_to_come == 0 && bound as f64 >= mix.bound_share * mix.blocks as f64) {
            break;
        }
        let group = group(kind, mix, (left / kinds_to_come.max(1)).max(2), dice);
        left -= group.members + group.spacers;
        bound += group.members;
        groups.push(group);
    }
    groups
}

/// Cuts `cells` into a room for each tenant. Rooms that are near in the list are near on the floor.
pub fn divide(floor: &Floor, cells: Cells, tenants: &mut [Tenant], dice: &mut Dice) -> Vec<Room> {
    if let [tenant] = *tenants {
        return vec![Room { tenant, cells }];
    }
    let total: usize = tenants.iter().map(Tenant::count).sum();
    let longer = floor.longer_axis(cells);
    // A row gets a strip along the longer side, as soon as its modules would be about square in that.
    let row = tenants.iter().position(|tenant| tenant.is_row() && total <= 2 * tenant.count().pow(2));
    let first_count = match row {
        Some(row) => {
            tenants.swap(0, row);
            1
        }
        None => tenants.len() / 2,
    };
    let (first, second) = tenants.split_at_mut(first_count);
    let share = first.iter().map(Tenant::count).sum::<usize>() as f64 / total as f64;
    let [low, high] = match row {
        Some(_) => cells.split(1 - longer, share.min(1.0 - LEAST_SHARE)),
        None => cells.split(longer, (share + dice.between(-0.1, 0.1)).clamp(LEAST_SHARE, 1.0 - LEAST_SHARE)),
    };
    let mut rooms = divide(floor, low, first, dice);
    rooms.extend(divide(floor, high, second, dice));
    rooms
}

/// Rooms for the groups, the other modules and the blockages.
pub fn rooms(mix: &Mix, groups: &[Group], floor: &Floor, dice: &mut Dice) -> Vec<Room> {
    let housed = groups.iter().filter(|group| group.kind.has_room());
    let mut tenants: Vec<Tenant> = housed.copied().map(Tenant::Group).collect();
    let grouped: usize = tenants.iter().map(Tenant::count).sum();
    let free = mix.blocks - grouped;
    let notched = (0..free / 2).filter(|_| mix.polygons > 0.0 && dice.chance(mix.polygons)).count();
    tenants.extend(std::iter::repeat_n(Tenant::Notched, notched));
    tenants.extend(std::iter::repeat_n(Tenant::Module, free - 2 * notched));
    tenants.extend(std::iter::repeat_n(Tenant::Blockage, mix.blockages));
    dice.shuffle(&mut tenants);
    divide(floor, floor.outline, &mut tenants, dice)
}
