//! Minimizes a linear function of positions under limits on their differences. That is the dual of a
//! minimum-cost flow, solved here by the network simplex method; the positions are its potentials.

const NONE: usize = usize::MAX;
/// The capacity of a hard limit.
const UNLIMITED: i64 = i64::MAX / 4;

/// The vertex that stays at position zero.
pub(super) const ORIGIN: usize = 0;

struct Arc {
    tail: u32,
    head: u32,
    cost: i64,
    /// 1 if the flow can only rise, -1 if it can only fall, 0 in the tree.
    freedom: i64,
}

/// A vertex of the spanning tree.
#[derive(Clone, Copy)]
struct Branch {
    parent: usize,
    /// The arc to the parent.
    arc: usize,
    depth: usize,
    first_child: usize,
    next: usize,
    previous: usize,
}

#[derive(Default)]
pub(super) struct Network {
    arcs: Vec<Arc>,
    capacities: Vec<i64>,
    flows: Vec<i64>,
    /// Per vertex: its coefficient in the objective, and its least and greatest position.
    vertices: Vec<(i64, [i64; 2])>,
    tree: Vec<Branch>,
    positions: Vec<i64>,
}

impl Network {
    pub fn new() -> Self {
        Self { vertices: vec![(0, [0; 2])], ..Self::default() }
    }

    pub fn add_vertex(&mut self, range: [i64; 2]) -> usize {
        self.vertices.push((0, range));
        self.vertices.len() - 1
    }

    /// Adds `weight` times the vertex's position to the objective.
    pub fn pull(&mut self, vertex: usize, weight: i64) {
        self.vertices[vertex].0 += weight;
    }

    /// Demands `position[high] - position[low] <= most`.
    pub fn limit(&mut self, low: usize, high: usize, most: i64) {
        self.penalize(low, high, most, UNLIMITED);
    }

    /// Adds `weight` times the amount by which `position[high] - position[low]` exceeds `free`.
    pub fn penalize(&mut self, low: usize, high: usize, free: i64, weight: i64) {
        self.arcs.push(Arc { tail: low as u32, head: high as u32, cost: free, freedom: 1 });
        self.capacities.push(weight);
        self.flows.push(0);
    }

    /// The first tree: every vertex at the end of its range that its coefficient pushes it to.
    fn plant(&mut self) {
        let root =
            Branch { parent: NONE, arc: NONE, depth: 0, first_child: NONE, next: NONE, previous: NONE };
        self.tree = vec![root; self.vertices.len()];
        self.positions = vec![0; self.vertices.len()];
        for vertex in 1..self.vertices.len() {
            let (supply, [least, most]) = self.vertices[vertex];
            self.limit(vertex, ORIGIN, -least);
            self.limit(ORIGIN, vertex, most);
            let (arc, position) =
                if supply >= 0 { (self.arcs.len() - 2, least) } else { (self.arcs.len() - 1, most) };
            (self.arcs[arc].freedom, self.flows[arc], self.positions[vertex]) = (0, supply.abs(), position);
            self.attach(vertex, ORIGIN, arc);
            self.tree[vertex].depth = 1;
        }
    }

    fn attach(&mut self, vertex: usize, parent: usize, arc: usize) {
        let next = std::mem::replace(&mut self.tree[parent].first_child, vertex);
        self.tree[vertex] = Branch { parent, arc, next, previous: NONE, ..self.tree[vertex] };
        if next != NONE {
            self.tree[next].previous = vertex;
        }
    }

    fn detach(&mut self, vertex: usize) {
        let Branch { parent, next, previous, .. } = self.tree[vertex];
        match previous {
            NONE => self.tree[parent].first_child = next,
            _ => self.tree[previous].next = next,
        }
        if next != NONE {
            self.tree[next].previous = previous;
        }
    }

    fn reduced_cost(&self, arc: &Arc) -> i64 {
        arc.cost + self.positions[arc.tail as usize] - self.positions[arc.head as usize]
    }

    /// The most violated arc of the first block, from `cursor` on, that has one.
    fn entering(&self, cursor: &mut usize) -> Option<usize> {
        let block = (self.arcs.len().isqrt() / 2).max(16);
        (0..=self.arcs.len().div_ceil(block)).find_map(|_| {
            let range = *cursor..(*cursor + block).min(self.arcs.len());
            *cursor = range.end % self.arcs.len();
            let gains =
                self.arcs[range.clone()].iter().map(|arc| arc.freedom * self.reduced_cost(arc)).zip(range);
            gains.min_by_key(|(gain, _)| *gain).filter(|(gain, _)| *gain < 0).map(|(_, arc)| arc)
        })
    }

    /// The change of flow on a vertex's tree arc when one unit goes from it toward the root.
    fn upward(&self, vertex: usize) -> i64 {
        if self.arcs[self.tree[vertex].arc].tail as usize == vertex { 1 } else { -1 }
    }

    /// Sends flow around the cycle that `entering` closes, and exchanges it for the arc that blocks.
    fn pivot(&mut self, entering: usize) {
        let Arc { tail, head, freedom, .. } = self.arcs[entering];
        // The flow comes down the tree to `ends[0]`, crosses to `ends[1]` and goes up again.
        let ends = if freedom > 0 { [tail as usize, head as usize] } else { [head as usize, tail as usize] };
        let (mut walkers, mut tightest) = (ends, [(i64::MAX, NONE); 2]);
        while walkers[0] != walkers[1] {
            let side = usize::from(self.tree[walkers[1]].depth > self.tree[walkers[0]].depth);
            let (vertex, arc) = (walkers[side], self.tree[walkers[side]].arc);
            let room = if (self.upward(vertex) > 0) == (side == 1) {
                self.capacities[arc] - self.flows[arc]
            } else {
                self.flows[arc]
            };
            // Of equally tight arcs the last in the cycle leaves, which rules out cycling.
            if room < tightest[side].0 || (side == 1 && room == tightest[side].0) {
                tightest[side] = (room, vertex);
            }
            walkers[side] = self.tree[vertex].parent;
        }
        let amount = self.capacities[entering].min(tightest[0].0).min(tightest[1].0);
        self.flows[entering] += freedom * amount;
        for (mut vertex, sign) in [(ends[0], -1), (ends[1], 1)] {
            while amount > 0 && vertex != walkers[0] {
                self.flows[self.tree[vertex].arc] += sign * self.upward(vertex) * amount;
                vertex = self.tree[vertex].parent;
            }
        }
        let side = usize::from(tightest[1].0 == amount);
        if side == 0 && self.capacities[entering] == amount {
            self.arcs[entering].freedom = -freedom;
            return;
        }
        let leaving = self.tree[tightest[side].1].arc;
        self.arcs[leaving].freedom = if self.flows[leaving] == 0 { 1 } else { -1 };
        self.arcs[entering].freedom = 0;
        self.rehang(ends[side], tightest[side].1, ends[1 - side], entering);
    }

    /// Cuts off the subtree of `top`, and hangs it by its vertex `root` from `parent`.
    fn rehang(&mut self, root: usize, top: usize, mut parent: usize, mut arc: usize) {
        let gap = self.reduced_cost(&self.arcs[arc]);
        let shift = if self.arcs[arc].head as usize == root { gap } else { -gap };
        let mut vertex = root;
        while parent != top {
            let old = self.tree[vertex];
            self.detach(vertex);
            self.attach(vertex, parent, arc);
            (parent, arc, vertex) = (vertex, old.arc, old.parent);
        }
        vertex = root;
        loop {
            self.positions[vertex] += shift;
            self.tree[vertex].depth = self.tree[self.tree[vertex].parent].depth + 1;
            if self.tree[vertex].first_child != NONE {
                vertex = self.tree[vertex].first_child;
                continue;
            }
            while vertex != root && self.tree[vertex].next == NONE {
                vertex = self.tree[vertex].parent;
            }
            if vertex == root {
                return;
            }
            vertex = self.tree[vertex].next;
        }
    }

    /// The best position of every vertex. The limits must allow some solution.
    pub fn solve(mut self) -> Vec<i64> {
        self.plant();
        let mut cursor = 0;
        while let Some(arc) = self.entering(&mut cursor) {
            self.pivot(arc);
        }
        self.positions
    }
}
