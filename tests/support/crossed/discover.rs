//! Constraints that the planted floorplan happens to keep.

use pef::{ConstraintKind, Edges, Line};

use super::planter::{Block, Planter};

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
    pub fn bind_to_edge(&mut self, count: usize) {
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
