//! Where the wires of a bus may meet a module: on a stretch that is given, or where they do on its copies.

use std::collections::BTreeMap;

use super::constraint::ConstraintKind;
use super::geometry::{Placement, Rect};
use super::module::{ModuleId, Shape};
use super::net::{NetId, Pin};
use super::orientation::Orientation;
use super::rule::Rules;
use super::sides::Line;

/// A stretch of a side of a module's outline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stretch {
    /// Which of the module's rectangles it is on.
    pub part: usize,
    /// The way that it faces.
    pub side: Line,
    /// Its coordinate across the side, and its ends along it.
    pub level: f64,
    pub span: [f64; 2],
}

/// One end of a leg of a bus: the bus, the module that the leg leads to, and the module that it is on.
pub(crate) type LegEnd = (NetId, ModuleId, ModuleId);

impl Stretch {
    pub fn point(&self, along: f64) -> (f64, f64) {
        if self.side.axis() == 0 { (self.level, along) } else { (along, self.level) }
    }

    /// The same stretch when its module is moved from one placement to another of the same size.
    pub fn carried(&self, from: &Placement, to: &Placement) -> Self {
        let turn = |(x, y): (f64, f64)| {
            let (x, y) = from.orientation.inverse().apply(x, y);
            to.orientation.apply(x, y)
        };
        let [old, new] = [from, to].map(|at| at.rect.center());
        let [first, second] = self.span.map(|along| {
            let (x, y) = self.point(along);
            let (x, y) = turn((x - old.0, y - old.1));
            [new.0 + x, new.1 + y]
        });
        let side = Line::facing(turn(self.side.outward()));
        let k = side.axis();
        let span = [first[1 - k].min(second[1 - k]), first[1 - k].max(second[1 - k])];
        Self { part: self.part, side, level: first[k], span }
    }
}

/// The outline of some rectangles that do not overlap. Lengths under `slack` count for nothing.
pub(crate) fn rim(parts: &[Rect], slack: f64) -> Vec<Stretch> {
    let spans = |rect: &Rect| [[rect.x, rect.right()], [rect.y, rect.top()]];
    let mut rim = Vec::new();
    for (part, side) in (0..parts.len()).flat_map(|part| Line::SIDES.map(|side| (part, side))) {
        let (k, end) = (side.axis(), side.fraction() as usize);
        let own = spans(&parts[part]);
        let touching =
            parts.iter().map(spans).filter(|other| (other[k][1 - end] - own[k][end]).abs() <= slack);
        let mut covered: Vec<[f64; 2]> =
            touching.filter(|other| *other != own).map(|other| other[1 - k]).collect();
        covered.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let [mut from, last] = own[1 - k];
        for [low, high] in covered.into_iter().chain([[last; 2]]) {
            if low.min(last) - from > slack {
                rim.push(Stretch { part, side, level: own[k][end], span: [from, low.min(last)] });
            }
            from = from.max(high);
        }
    }
    rim
}

impl Rules<'_> {
    /// The outline of a placed module.
    pub fn rim(&self, id: ModuleId, at: &Placement) -> Vec<Stretch> {
        rim(
            &self.bodies(id, at),
            1e-12 * (at.rect.width + at.rect.x.abs() + at.rect.height + at.rect.y.abs()),
        )
    }

    /// The part of that on which it takes pins.
    pub fn pin_rim(&self, id: ModuleId, at: &Placement) -> Vec<Stretch> {
        let allowed =
            self.design.modules()[id.index()].pin_sides.lines().map(|side| side.oriented(at.orientation));
        let mut rim = self.rim(id, at);
        rim.retain(|stretch| allowed.clone().any(|side| side == stretch.side));
        rim
    }

    /// A pin off the centre of a hard module is given. Its bus takes the nearest stretch of this width.
    pub fn given_stretch(&self, pin: &Pin, at: &Placement, width: f64) -> Option<Stretch> {
        let module = &self.design.modules()[pin.module.index()];
        if !matches!(module.shape, Shape::Hard { .. }) || (pin.dx, pin.dy) == (0.0, 0.0) {
            return None;
        }
        // Unrotated, so that a tie goes the same way in every orientation.
        let (across, upward) = module.shape.default_size();
        let upright = Placement { rect: Rect::new(0.0, 0.0, across, upward), orientation: Orientation::N };
        let (x, y) = pin.position(&upright);
        let nearest = |stretch: &Stretch| [y, x][stretch.side.axis()].clamp(stretch.span[0], stretch.span[1]);
        let way = |stretch: &Stretch| {
            let (to_x, to_y) = stretch.point(nearest(stretch));
            ((to_x - x).abs() + (to_y - y).abs()).to_bits()
        };
        let side = self.rim(pin.module, &upright).into_iter().min_by_key(way)?;
        let from = (nearest(&side) - width / 2.0).min(side.span[1] - width).max(side.span[0]);
        Some(Stretch { span: [from, (from + width).min(side.span[1])], ..side }.carried(&upright, at))
    }

    /// For each module that is a copy by a required constraint: the first of all its copies.
    pub fn masters(&self) -> BTreeMap<ModuleId, ModuleId> {
        let mut masters: BTreeMap<ModuleId, ModuleId> = BTreeMap::new();
        let required = self.design.constraints().iter().filter(|each| each.weight.is_none());
        for copies in required.filter(|each| matches!(each.kind, ConstraintKind::Copies { .. })) {
            for at in 0..copies.sets().next().map_or(0, <[_]>::len) {
                let joined: Vec<ModuleId> =
                    copies.sets().map(|set| *masters.entry(set[at]).or_insert(set[at])).collect();
                let first = joined.iter().copied().min().expect("copies have sets");
                masters
                    .values_mut()
                    .filter(|master| joined.contains(master))
                    .for_each(|master| *master = first);
            }
        }
        masters
    }

    /// The ends of legs that have their pins in one place: on copies, the first with a certain number of
    /// wires on each, then the second, and so on.
    pub fn shared_ends(&self) -> Vec<Vec<LegEnd>> {
        let masters = self.masters();
        let mut ranks: BTreeMap<(ModuleId, u32), usize> = BTreeMap::new();
        let mut shared: BTreeMap<(ModuleId, u32, usize), Vec<LegEnd>> = BTreeMap::new();
        for (net, id) in self.design.nets().zip((0..).map(NetId)).filter(|_| !masters.is_empty()) {
            for (on, to) in net.legs().flat_map(|ends| ends.map(|end| (end.module, ends[1].module))) {
                let Some(&master) = masters.get(&on) else { continue };
                let rank = ranks.entry((on, net.wires)).or_default();
                shared.entry((master, net.wires, *rank)).or_default().push((id, to, on));
                *rank += 1;
            }
        }
        shared.into_values().collect()
    }
}
