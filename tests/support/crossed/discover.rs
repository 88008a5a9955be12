//! Constraints that the planted floorplan happens to keep.

use pef::{Constraint, ConstraintKind, Edges, Floorplan, Length, Line, NetId};

use super::mix::Kind;
use super::planter::{Block, Planter};
use super::rooms::Group;
use crate::support::legality::{edges, pieces};
use crate::support::planning::{distance, gaps, net_length};

/// Modules that are planted for no constraint are near each other if this few are planted between them.
const NEAR: usize = 8;

impl Block {
    fn sides(&self) -> [f64; 4] {
        edges(&self.module.placement.unwrap().rect)
    }
}

impl Planter<'_> {
    fn touched_edges(&self, block: &Block) -> Edges {
        // Only sites make up for a short body.
        let is_exact = !(block.style.is_short && self.mix.grid.is_chip());
        let is_at_far_edge = |axis| is_exact && block.footprint.high(axis) == self.floor.outline.high(axis);
        let mut edges = Edges::empty();
        edges.set(Edges::LEFT, block.footprint.low[0] == 0);
        edges.set(Edges::BOTTOM, block.footprint.low[1] == 0);
        edges.set(Edges::RIGHT, is_at_far_edge(0));
        edges.set(Edges::TOP, is_at_far_edge(1));
        edges
    }

    /// Up to `count` of the blocks that `is_wanted` accepts, at random.
    fn some_blocks(&mut self, count: usize, is_wanted: impl Fn(&Self, &Block) -> bool) -> Vec<usize> {
        let mut found: Vec<usize> =
            (0..self.blocks.len()).filter(|&at| is_wanted(self, &self.blocks[at])).collect();
        self.dice.shuffle(&mut found);
        found.truncate(count);
        found
    }

    /// Binds up to `count` modules to one edge. A single module is bound to its corner, if it is in one.
    fn bind_to_edge(&mut self, count: usize) {
        let mut edges: Vec<Edges> = Edges::all().iter().collect();
        self.dice.shuffle(&mut edges);
        let is_first = !self.constraints.iter().any(|each| matches!(each.kind, ConstraintKind::Edge(_)));
        let takes_bound = is_first || self.dice.chance(self.mix.bound_twice);
        for edge in edges {
            let members = self.some_blocks(count, |planter, block| {
                (takes_bound || !block.is_bound) && planter.touched_edges(block).contains(edge)
            });
            match members[..] {
                [] => continue,
                [only] => self.bind(ConstraintKind::Edge(self.touched_edges(&self.blocks[only])), &members),
                _ => self.bind(ConstraintKind::Edge(edge), &members),
            }
            return;
        }
    }

    fn bind_to_stretch(&mut self) {
        let side = self.dice.below(4);
        let edge = [Line::Left, Line::Bottom, Line::Right, Line::Top][side];
        let is_at_edge = |planter: &Self, block: &Block| planter.touched_edges(block).bits() >> side & 1 == 1;
        let [member] = self.some_blocks(1, is_at_edge)[..] else { return };
        let along = 1 - side % 2;
        let sides = self.blocks[member].sides();
        let [before, after] =
            [(); 2].map(|()| (sides[along + 2] - sides[along]) * self.dice.between(0.1, 2.0));
        let [from, to] = [sides[along] - before, sides[along + 2] + after].map(Length);
        self.bind(ConstraintKind::Stretch { edge, from, to }, &[member]);
    }

    /// Some of a run of blocks in the order of planting.
    fn neighbours(&mut self, count: usize) -> Vec<usize> {
        let span = (count + self.dice.below(NEAR)).min(self.blocks.len());
        let first = self.dice.below(self.blocks.len() - span + 1);
        let mut found = Vec::from_iter(first..first + span);
        self.dice.shuffle(&mut found);
        found.truncate(count);
        found
    }

    /// The bound leaves the planted distances up to half of themselves to spare.
    fn bind_distance(&mut self, group: Group) {
        let is_least = group.kind == Kind::LeastDistance;
        let members = match is_least {
            true => self.some_blocks(group.members, |_, _| true),
            false => self.neighbours(group.members),
        };
        let (first, second) = members.split_at(1 + self.dice.below(members.len() / 2));
        let sides = |at: &usize| self.blocks[*at].sides();
        let distances = first.iter().flat_map(|a| second.iter().map(move |b| distance(sides(a), sides(b))));
        let [least, most] = [distances.clone().fold(f64::MAX, f64::min), distances.fold(0.0, f64::max)];
        let kind = match is_least {
            true => ConstraintKind::LeastDistance(Length(least * self.dice.between(0.5, 1.0))),
            false => ConstraintKind::MostDistance(Length(most * self.dice.between(1.0, 1.5))),
        };
        self.bind_sets(kind, &[first, second]);
    }

    /// The channel is most of the narrowest gap that the members have. Their footprints are their bodies.
    fn bind_spacing(&mut self, count: usize) {
        let members = self.neighbours(count);
        let is_exact = |block: &Block| {
            !block.style.is_short && block.style.before == [0; 2] && block.style.after == [0; 2]
        };
        let members = Vec::from_iter(members.into_iter().filter(|&at| is_exact(&self.blocks[at])));
        let modules = || members.iter().map(|&at| &self.blocks[at].module);
        let rounding = 1e-9 * self.floor.length(0, self.floor.outline.size[0]);
        let all = modules().flat_map(|a| {
            modules().filter(|b| a.name < b.name).flat_map(move |b| gaps([a, b].map(pieces), rounding))
        });
        if let Some(narrowest) = all.reduce(f64::min) {
            let channel = Length(narrowest * self.dice.between(0.5, 1.0));
            self.bind(ConstraintKind::Spacing(channel), &members);
        }
    }

    fn bind_least_size(&mut self, count: usize) {
        let members = self.some_blocks(count, |_, _| true);
        let [width, height] = [0, 1].map(|axis| {
            let sides = members.iter().map(|&at| self.blocks[at].sides());
            let least = sides.map(|sides| sides[axis + 2] - sides[axis]).fold(f64::MAX, f64::min);
            Length(least * self.dice.between(0.7, 1.0))
        });
        self.bind(ConstraintKind::LeastSize { width, height }, &members);
    }

    /// States the constraint of a group that has no room, unless it is on nets.
    pub fn discover(&mut self, group: Group) {
        match group.kind {
            Kind::Edge => self.bind_to_edge(group.members),
            Kind::Stretch => self.bind_to_stretch(),
            Kind::LeastDistance | Kind::MostDistance => self.bind_distance(group),
            Kind::Spacing => self.bind_spacing(group.members),
            Kind::LeastSize => self.bind_least_size(group.members),
            _ => {}
        }
    }

    /// Limits nets of `planted` with about `pins` pins in all, to a length that the longest of them keeps.
    pub fn limit_nets(&mut self, planted: &Floorplan, pins: usize) {
        let is_between_blocks = |&id: &NetId| {
            planted.net(id).unwrap().pins.iter().all(|pin| pin.module.index() < self.mix.blocks)
        };
        let all = (0..planted.nets().len() as u32).map(NetId);
        let mut nets = Vec::from_iter(all.filter(is_between_blocks));
        self.dice.shuffle(&mut nets);
        nets.truncate(pins.div_ceil(3));
        if let Some(longest) = nets.iter().map(|&id| net_length(planted, id)).reduce(f64::max) {
            let most = Length(longest * self.dice.between(1.0, 1.5));
            self.state(Constraint::on_nets(ConstraintKind::NetLength(most), nets));
        }
    }

    /// Aligns a bound module with others that share its left or bottom line, wherever they are.
    pub fn bind_again(&mut self) {
        let [first] = self.some_blocks(1, |_, block| block.is_bound)[..] else { return };
        let axis = self.dice.below(2);
        let line_of = |block: &Block| block.footprint.low[axis] + block.style.before[axis];
        let line = line_of(&self.blocks[first]);
        let id = self.blocks[first].id;
        let count = 1 + self.dice.below(self.mix.largest_group - 1);
        let mut members = self.some_blocks(count, |_, block| block.id != id && line_of(block) == line);
        if !members.is_empty() {
            members.push(first);
            self.bind(ConstraintKind::Align([Line::Left, Line::Bottom][axis]), &members);
        }
    }
}
