//! Keeps constraints through snapping. Their links are read once more, in the units of the result, and each
//! condition becomes a limit on the difference of two corners.

use std::collections::{BTreeMap, HashMap};

use super::corners::snap;
use super::differences::{Difference, Differences, Order};
use super::extent::{Extent, Item, Jam, footprint};
use crate::base::{control::Control, error::Result};
use crate::model::{Insets, Orientation};
use crate::solver::constraints::{Cohesion, Condition, Constraints, Member, Place, Scene, Sense, Summand};
use crate::solver::geometry::{Bounds, Layout, Pose, per_axis};
use crate::solver::tolerance::{PROOF, SNAP, STEP_COUNT};

/// The share of the play that is the rounding of a few sums of doubles.
const LAST_BITS: f64 = 1e-4;

/// What positions are counted in.
#[derive(Clone, Copy)]
pub(crate) struct Units {
    /// Where corners are whole units: the steps of the grid that constraints hold on, and a point of it.
    pub grid: Option<[f64; 2]>,
    pub origin: [f64; 2],
    pub outline: Bounds,
    /// How much wider than their halos the gaps in an array may be.
    pub channel: [f64; 2],
    /// By axis: how many of them the user's unit is.
    pub scale: [f64; 2],
}

/// After this many jams, all preferences are left to chance.
const MAX_EXCUSES: usize = 8;

/// How much is asked of the snapping. After each jam it is less.
struct Demand {
    /// Whether all the play is used that the checker allows. If not, lines agree to the bit, and mirror
    /// images keep to their best lattices.
    is_lenient: bool,
    /// The items whose preferred links are left to chance.
    is_excused: Vec<bool>,
}

/// Modules to be snapped, with their constraints.
pub(crate) struct Bound<'a, 'b> {
    pub constraints: &'b Constraints,
    /// The other members of their constraints stay.
    pub movable: &'b [usize],
    /// Any module, and the size of its body.
    pub item: &'b dyn Fn(usize) -> Item<'a>,
    pub body: &'b dyn Fn(usize) -> [f64; 2],
    pub orientation: &'b dyn Fn(usize) -> Orientation,
    /// Its rectangles if it has several, in the user's units.
    pub parts: &'b dyn Fn(usize) -> Vec<Insets>,
    /// Whether a module is soft, and has the area and the aspect to lose or gain this length on either side.
    pub has_spare: &'b dyn Fn(usize, f64) -> bool,
    pub units: Units,
}

pub(crate) struct Snapped<'a> {
    pub items: Vec<Item<'a>>,
    /// What kept the constraints.
    pub differences: Differences,
}

impl<'a> Bound<'a, '_> {
    pub fn snap(
        &self,
        obstacles: &[Bounds],
        control: &Control,
    ) -> Result<std::result::Result<Snapped<'a>, Jam>> {
        let items: Vec<Item> = self.movable.iter().map(|&module| (self.item)(module)).collect();
        let mut demand = Demand { is_lenient: false, is_excused: vec![false; items.len()] };
        let mut excuses = 0;
        let parts = self.movable.iter().map(|&module| self.scaled_parts(module)).enumerate();
        let parts: BTreeMap<usize, Vec<Insets>> = parts.filter(|(_, parts)| !parts.is_empty()).collect();
        loop {
            let differences = Differences { parts: parts.clone(), ..self.differences(&items, &demand) };
            let jam = match snap(&items, obstacles, &differences, control)? {
                Ok(items) => return Ok(Ok(Snapped { items, differences })),
                Err(jam) => jam,
            };
            let is_least = !self.constraints.has_preferences() || !demand.is_excused.contains(&false);
            if differences.is_empty() || (demand.is_lenient && is_least) {
                return Ok(Err(jam));
            }
            if std::mem::replace(&mut demand.is_lenient, true) {
                excuses += 1;
                jam.rows
                    .last()
                    .into_iter()
                    .flat_map(|(row, _)| row)
                    .for_each(|&item| demand.is_excused[item] = true);
                demand.is_excused.iter_mut().for_each(|is_excused| *is_excused |= excuses == MAX_EXCUSES);
            }
        }
    }

    /// On a grid they are grown to whole units.
    fn scaled_parts(&self, module: usize) -> Vec<Insets> {
        let whole = |length: f64| self.units.grid.map_or(length, |_| (length + STEP_COUNT).floor());
        let scaled =
            |insets: Insets| per_axis(|k| insets[k].map(|length| whole(length * self.units.scale[k])));
        (self.parts)(module).into_iter().map(scaled).collect()
    }

    /// The pose of an item's box, from the grid's origin.
    fn pose(&self, item: &Item) -> Pose {
        let size = item.map(|extent| extent.halo[0] + extent.size + extent.halo[1]);
        let center = per_axis(|k| item[k].start(item[k].corner) - self.units.origin[k] + size[k] / 2.0);
        Pose { center, size, orientation: Orientation::N }
    }

    fn shifted(&self, bounds: &Bounds) -> Bounds {
        let shifted = |point: [f64; 2]| per_axis(|k| point[k] - self.units.origin[k]);
        Bounds { low: shifted(bounds.low), high: shifted(bounds.high) }
    }

    fn member(&self, &Member { module, set, part, .. }: &Member, items: &HashMap<usize, usize>) -> Member {
        let item = (self.item)(module);
        let body = (self.body)(module);
        let margins = per_axis(|k| [item[k].halo[0], item[k].size - body[k] + item[k].halo[1]]);
        let place =
            items.get(&module).map_or(Place::Held(self.shifted(&footprint(&item))), |&at| Place::Block(at));
        let insets = part.map_or(Insets::default(), |part| self.scaled_parts(module)[part as usize]);
        let whole = Member::new(module, place, [margins; 8], (self.orientation)(module).into());
        Member { set, part, insets: [insets; 8], ..whole }
    }

    fn differences(&self, items: &[Item<'a>], demand: &Demand) -> Differences {
        if self.constraints.is_empty() {
            return Differences::default();
        }
        let rounded = |extent: Extent<'a>| match extent.lattices {
            Some([_, fallback]) if demand.is_lenient => Extent { lattices: Some([fallback; 2]), ..extent },
            _ => extent,
        };
        let rounded = |extent| Extent { corner: rounded(extent).wanted(), ..rounded(extent) };
        let items: Vec<Item> = items.iter().map(|item| item.map(rounded)).collect();
        let layout: Layout = items.iter().map(|item| self.pose(item)).collect();
        let Units { grid, channel, outline, scale, .. } = self.units;
        let side = outline.size().into_iter().fold(0.0, f64::max);
        // What is this near to holding was meant to: rounding has moved it by less than a gap of its lattice.
        let gaps = items.iter().flatten().filter_map(|extent| Some(extent.lattices?[0].gap() as f64));
        let near = gaps.reduce(f64::max).map_or(5.0 * PROOF * side, |gap| gap - 0.5 + STEP_COUNT);
        let least_joint = grid.unwrap_or([PROOF * side; 2]);
        let scene = Scene {
            layout: &layout,
            outline: self.shifted(&outline),
            corner: None,
            grid,
            least_joint,
            channel,
            near,
            scale,
            ..self.constraints.exact_scene(&layout)
        };

        let numbers = self.movable.iter().copied().zip(0..).collect();
        let all = self.constraints.all.iter();
        let constraints = self
            .constraints
            .replaced(all.map(|each| each.with_members(|member| self.member(member, &numbers))));
        let mut reader = Reader {
            items: &items,
            layout: &layout,
            units: self.units,
            play: SNAP * side,
            is_lenient: demand.is_lenient,
            differences: Differences::default(),
            is_rigid: vec![false; items.len()],
        };
        for link in constraints.links(&scene).iter() {
            let constraint = &constraints.all[link.constraint];
            let mut items =
                link.conditions.iter().flat_map(|each| each.linear.summands()).map(Summand::block);
            let is_sought = link.breach(&layout) <= near && !items.any(|item| demand.is_excused[item]);
            if constraint.is_required() || is_sought {
                let is_joint = constraint.kind.cohesion() == Cohesion::Piece;
                link.conditions.iter().for_each(|condition| reader.add(condition, is_joint));
            }
        }
        let Reader { mut differences, is_rigid, play, is_lenient, .. } = reader;
        let is_elastic =
            |&item: &usize| (is_lenient || !is_rigid[item]) && (self.has_spare)(self.movable[item], play);
        differences.elastic = (0..items.len()).filter(is_elastic).map(|item| (item, play)).collect();
        differences
    }
}

/// Turns conditions into differences.
struct Reader<'a> {
    items: &'a [Item<'a>],
    layout: &'a [Pose],
    units: Units,
    /// Without a grid: how much a line may be missed by, and a soft side changed.
    play: f64,
    is_lenient: bool,
    differences: Differences,
    /// The items whose sizes a condition counts on.
    is_rigid: Vec<bool>,
}

/// 1 if a summand is a multiple of its box's high edge, -1 for the low one, and else 0.
fn side(summand: &Summand) -> f64 {
    (2.0 * summand.by_size / summand.by_center).trunc()
}

impl Reader<'_> {
    /// A length without the noise that its sums have left.
    fn clean(&self, length: f64) -> f64 {
        let (meant, noise) = match self.units.grid {
            Some(_) => (length.round(), STEP_COUNT),
            None => (0.0, LAST_BITS * self.play),
        };
        if (length - meant).abs() <= noise { meant } else { length }
    }

    /// The value of a condition if all corners were at the grid's origin.
    fn offset(&self, condition: &Condition) -> f64 {
        condition.linear.value(|item, k| {
            let size = self.layout[item].size[k];
            [size / 2.0 - self.items[item][k].halo[0], size]
        })
    }

    fn anchor(&mut self, axis: usize, position: f64) -> usize {
        self.differences.anchors[axis].push(self.units.origin[axis] + position);
        self.items.len() + self.differences.anchors[axis].len() - 1
    }

    fn push(&mut self, axis: usize, ends: [usize; 2], order: Order) {
        self.differences.along[axis].push(Difference { ends, order });
    }

    /// The second starts where the first ends. `slack` is what may be left between them besides rounding.
    fn touch(&mut self, axis: usize, [first, second]: [usize; 2], slack: f64) {
        let has_halo = |end: usize| self.items.get(end).is_some_and(|item| item[axis].halo != [0.0; 2]);
        let gap = match self.units.grid {
            Some(grid) => grid[axis] - 1.0,
            None if has_halo(first) || has_halo(second) => slack + LAST_BITS * self.play,
            None => slack,
        };
        self.push(axis, [first, second], Order::Before);
        self.push(axis, [second, first], Order::Reaches(gap));
    }

    /// The corner of the second is `length` beyond that of the first, as nearly as can be.
    fn keep_apart(&mut self, axis: usize, [first, second]: [usize; 2], length: f64) {
        let length = self.clean(length);
        let [least, most] = match self.units.grid {
            Some(grid) => {
                let play = if self.is_lenient { (grid[axis] - 1.0) / 2.0 } else { 0.0 };
                [(length.round() - play).ceil(), (length.round() + play).floor()]
            }
            None if self.is_lenient => [length - self.play / 2.0, length + self.play / 2.0],
            None if length == 0.0 => [0.0; 2],
            None => [length - LAST_BITS * self.play, length + LAST_BITS * self.play],
        };
        self.push(axis, [first, second], Order::Beyond(least));
        self.push(axis, [second, first], Order::Beyond(-most));
    }

    /// `is_joint` says that boxes which it puts together must have no gap at all.
    fn add(&mut self, condition: &Condition, is_joint: bool) {
        let mut movers: Vec<Summand> = condition.movers().copied().collect();
        movers.sort_by(|a, b| b.by_center.total_cmp(&a.by_center));
        let Some(&lead) = movers.first() else {
            return condition.linear.summands().iter().for_each(|each| self.is_rigid[each.block()] = true);
        };
        let axis = lead.axis();
        let scale = lead.by_center.abs();
        let constant = condition.linear.constant / scale;
        let slack = if self.is_lenient && !is_joint { self.play } else { 0.0 };
        // The condition is on the corner of the first less that of the second.
        let ends = match movers[..] {
            [own] if condition.is_equation() && side(&own) != 0.0 => {
                let position = -constant * own.by_center.signum();
                let wall = self.anchor(axis, self.units.grid.map_or(position, |_| position.round()));
                let ends = if side(&own) > 0.0 { [own.block(), wall] } else { [wall, own.block()] };
                return self.touch(axis, ends, slack);
            }
            [own] if own.by_center > 0.0 => [own.block(), self.anchor(axis, 0.0)],
            [own] => [self.anchor(axis, 0.0), own.block()],
            [a, b] if a.by_center == -b.by_center && b.axis() == axis => {
                if condition.is_equation() && side(&a) * side(&b) < 0.0 && self.clean(constant) == 0.0 {
                    let ends = if side(&a) > 0.0 { [a, b] } else { [b, a] };
                    return self.touch(axis, ends.map(|end| end.block()), slack);
                }
                [a.block(), b.block()]
            }
            _ => return self.pin(condition, movers),
        };
        match condition.sense {
            Sense::Zero => {
                movers.iter().for_each(|each| self.is_rigid[each.block()] = true);
                self.keep_apart(axis, ends, self.offset(condition) / scale);
            }
            Sense::AtMostZero { spare } => {
                let play = if self.is_lenient && self.units.grid.is_none() { self.play } else { 0.0 };
                let length = self.clean((self.offset(condition) - spare) / scale)
                    - if spare > 0.0 { 0.0 } else { play };
                self.push(axis, ends, Order::Beyond(self.units.grid.map_or(length, |_| length.ceil())));
            }
        }
    }

    /// A condition that is no difference holds as long as its items stay. On a grid all are rounded here, the
    /// last one to suit the others.
    fn pin(&mut self, condition: &Condition, mut movers: Vec<Summand>) {
        movers.iter().for_each(|each| self.is_rigid[each.block()] = true);
        if self.units.grid.is_none() {
            return;
        }
        let corner =
            |each: &Summand| self.items[each.block()][each.axis()].corner - self.units.origin[each.axis()];
        movers.sort_by(|a, b| corner(a).total_cmp(&corner(b)));
        let mut corners: Vec<f64> = movers.iter().map(corner).collect();
        let last = movers.len() - 1;
        let value = condition.linear.at(self.layout);
        corners[last] -= condition.excess(value).copysign(value) / movers[last].by_center;
        for (summand, corner) in movers.iter().zip(corners) {
            let origin = self.anchor(summand.axis(), 0.0);
            self.keep_apart(summand.axis(), [origin, summand.block()], corner);
        }
    }
}
