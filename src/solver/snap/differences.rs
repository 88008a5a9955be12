//! Snaps one axis on which constraints limit the differences of corners.
//!
//! Every limit says that one corner is at least a rising function of another. All corners are lowered until
//! those and the high limits hold, and then raised to the low limits. If there is a solution, this ends at
//! one. Constraints close circles, so each pass is repeated until nothing moves.

use std::collections::{BTreeMap, BTreeSet};

use super::extent::{Extent, Item, Jam, first_passing};
use crate::model::Insets;
use crate::solver::geometry::Piece;

/// A pass that has not come to rest after this many rounds goes round a circle. Each round takes the limits
/// in their order along the axis, so only a path that turns back needs another.
const ROUNDS: usize = 200;

/// What a limit asks. It pushes its second end up and its first down.
#[derive(Clone, Copy)]
pub(super) enum Order {
    /// The first ends before the second starts.
    Before,
    /// The same, but for this much: rectangles inside them are meant.
    Within(f64),
    /// The second ends at most this much before the first starts.
    Reaches(f64),
    /// The corner of the second is at least this far beyond that of the first.
    Beyond(f64),
}

#[derive(Clone, Copy)]
pub(super) struct Difference {
    pub ends: [usize; 2],
    pub order: Order,
}

#[derive(Clone, Default)]
pub(crate) struct Differences {
    /// By axis: points that stay where they are. These are numbered after the items.
    pub(super) anchors: [Vec<f64>; 2],
    pub(super) along: [Vec<Difference>; 2],
    /// The items whose sides may change, each with how much.
    pub(super) elastic: Vec<(usize, f64)>,
    /// For each item that is a polygon, its rectangles.
    pub(super) parts: BTreeMap<usize, Vec<Insets>>,
}

impl Differences {
    /// The box of the second item is to start at most `gap` after that of the first ends.
    pub fn tether(&mut self, axis: usize, [first, second]: [usize; 2], gap: f64) {
        self.along[axis].push(Difference { ends: [second, first], order: Order::Reaches(gap) });
    }

    /// The rectangles of so many items.
    pub(super) fn pieces(&self, items: usize) -> Vec<Piece> {
        let of_item = |item: usize| {
            let parts = self.parts.get(&item).map_or(&[[[0.0; 2]; 2]][..], Vec::as_slice);
            parts.iter().map(move |&insets| Piece { owner: item as u32, insets })
        };
        (0..items).flat_map(of_item).collect()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.along.iter().all(Vec::is_empty)
    }
}

/// The nearest allowed corner in the direction of `sign` that passes, from about `start`.
fn passing(node: &Extent, start: f64, sign: f64, passes: impl Fn(f64) -> bool) -> f64 {
    match node.lattices {
        Some([lattice, _]) if sign > 0.0 => lattice.ceil(start.ceil() as i64) as f64,
        Some([lattice, _]) => lattice.floor(start.floor() as i64) as f64,
        None => {
            first_passing(start, sign * f64::EPSILON / 4.0 * start.abs().max(node.size).max(1e-300), passes)
        }
    }
}

impl Order {
    fn holds(self, a: &Extent, b: &Extent, [first, second]: [f64; 2]) -> bool {
        match self {
            Self::Before => a.end(first) <= b.start(second),
            Self::Within(depth) => a.end(first) - depth <= b.start(second),
            Self::Reaches(slack) => a.start(first) <= b.end(second) + slack,
            Self::Beyond(length) => first + length <= second,
        }
    }

    /// How far the second corner is to be beyond the first, but for rounding.
    fn length(self, a: &Extent, b: &Extent) -> f64 {
        match self {
            Self::Before => a.size + a.halo[1] + b.halo[0],
            Self::Within(depth) => Self::Before.length(a, b) - depth,
            Self::Reaches(slack) => -(b.size + b.halo[1] + a.halo[0] + slack),
            Self::Beyond(length) => length,
        }
    }
}

/// Moves nodes in the direction of `sign` until all limits hold. Otherwise returns those that go on moving.
/// Each node that moves gets the one that has pushed it last.
fn propagate(
    nodes: &[Extent],
    corners: &mut [f64],
    pushers: &mut [Option<usize>],
    limits: &[Difference],
    sign: f64,
) -> Vec<usize> {
    let mut moved = Vec::new();
    for _ in 0..ROUNDS {
        moved.clear();
        for at in 0..limits.len() {
            let Difference { ends: [a, b], order } =
                limits[if sign > 0.0 { at } else { limits.len() - 1 - at }];
            let (first, second) = (&nodes[a], &nodes[b]);
            if !order.holds(first, second, [corners[a], corners[b]]) {
                let (node, other) = if sign > 0.0 { (b, corners[a]) } else { (a, corners[b]) };
                let holds =
                    |own| order.holds(first, second, if sign > 0.0 { [other, own] } else { [own, other] });
                corners[node] =
                    passing(&nodes[node], other + sign * order.length(first, second), sign, holds);
                pushers[node] = Some(a + b - node);
                moved.push(node);
            }
        }
        if moved.is_empty() {
            break;
        }
    }
    moved
}

/// Why there is no solution.
struct Fault {
    nodes: Vec<usize>,
    /// Those that end beyond their limits, each with all that push it there, and by how much.
    rows: Vec<(Vec<usize>, f64)>,
}

fn solve(nodes: &[Extent], limits: &[Difference]) -> Result<Vec<f64>, Fault> {
    let is_low_enough = |node: &Extent, corner: f64| node.end(corner) <= node.limits[1];
    let lowered = |node: &Extent| {
        Some(node.wanted())
            .filter(|&at| is_low_enough(node, at))
            .unwrap_or_else(|| node.latest(node.limits[1]))
    };
    let mut corners: Vec<f64> = nodes.iter().map(lowered).collect();
    let mut pushers = vec![None; nodes.len()];
    let mut rows = Vec::new();
    let mut faulty = propagate(nodes, &mut corners, &mut pushers, limits, -1.0);
    if faulty.is_empty() {
        for (corner, node) in
            corners.iter_mut().zip(nodes).filter(|(corner, node)| node.start(**corner) < node.limits[0])
        {
            *corner = node.earliest(node.limits[0]);
        }
        pushers.fill(None);
        faulty = propagate(nodes, &mut corners, &mut pushers, limits, 1.0);
        let is_at_rest = faulty.is_empty();
        for last in (0..nodes.len()).filter(|&node| !is_low_enough(&nodes[node], corners[node])) {
            faulty.push(last);
            // Nodes that are tied to one another may each have pushed the other.
            let mut seen = BTreeSet::new();
            let row = std::iter::successors(Some(last), |&node| pushers[node]);
            let excess = nodes[last].end(corners[last]) - nodes[last].limits[1];
            rows.extend(is_at_rest.then(|| (row.take_while(|&node| seen.insert(node)).collect(), excess)));
        }
    }
    if faulty.is_empty() { Ok(corners) } else { Err(Fault { nodes: faulty, rows }) }
}

/// Lets some nodes settle for their second lattice: for each fault one that is limited there, or else all
/// that constraints limit, or all. Returns whether any could.
fn settle_for_less(nodes: &mut [Extent], constrained: &[Difference], faulty: &[usize]) -> bool {
    let is_choosy = |node: &usize| nodes[*node].lattices.is_some_and(|[best, fallback]| best != fallback);
    let ends = || constrained.iter().map(|difference| difference.ends);
    let suspects = ends().filter(|ends| ends.iter().any(|end| faulty.contains(end)));
    let sets: [Vec<usize>; 3] = [
        suspects.flatten().filter(is_choosy).max().into_iter().collect(),
        ends().flatten().filter(is_choosy).collect(),
        (0..nodes.len()).filter(is_choosy).collect(),
    ];
    let Some(set) = sets.into_iter().find(|set| !set.is_empty()) else { return false };
    for node in set {
        nodes[node].lattices = nodes[node].lattices.map(|[_, fallback]| [fallback; 2]);
    }
    true
}

/// Each of `pairs` is an item and one that comes after it.
pub(super) fn snap_axis<'a>(
    items: &[Item<'a>],
    pairs: &[[usize; 2]],
    differences: &Differences,
    axis: usize,
) -> Result<Vec<Extent<'a>>, Jam> {
    let point =
        |&corner: &f64| Extent { corner, size: 0.0, halo: [0.0; 2], limits: [corner; 2], lattices: None };
    let mut nodes: Vec<Extent> =
        items.iter().map(|item| item[axis]).chain(differences.anchors[axis].iter().map(point)).collect();
    // The far edge of an elastic item is a node of its own.
    let mut far: Vec<usize> = (0..nodes.len()).collect();
    let mut limits = Vec::new();
    for &(item, play) in &differences.elastic {
        let size = std::mem::take(&mut nodes[item].size);
        far[item] = nodes.len();
        nodes.push(Extent { corner: nodes[item].corner + size, ..nodes[item] });
        limits.push(Difference { ends: [item, far[item]], order: Order::Beyond(size - play) });
        limits.push(Difference { ends: [far[item], item], order: Order::Beyond(-size - play) });
    }
    let apart = pairs.iter().map(|&ends| Difference { ends, order: Order::Before });
    for Difference { ends: [a, b], order } in apart.chain(differences.along[axis].iter().copied()) {
        let ends = match order {
            Order::Before | Order::Within(_) => [far[a], b],
            Order::Reaches(_) => [a, far[b]],
            Order::Beyond(_) => [a, b],
        };
        limits.push(Difference { ends, order });
    }
    limits.sort_by(|a, b| nodes[a.ends[0]].corner.total_cmp(&nodes[b.ends[0]].corner));
    let corners = loop {
        match solve(&nodes, &limits) {
            Ok(corners) => break corners,
            Err(fault) if settle_for_less(&mut nodes, &differences.along[axis], &fault.nodes) => {}
            Err(Fault { nodes: mut faulty, mut rows }) => {
                let near_anchors = differences.along[axis]
                    .iter()
                    .filter(|each| each.ends.iter().any(|end| faulty.contains(end)));
                let partners: Vec<usize> = near_anchors.flat_map(|each| each.ends).collect();
                faulty.extend(partners);
                faulty.retain(|&node| node < items.len());
                faulty.sort_unstable();
                faulty.dedup();
                rows.iter_mut().for_each(|(row, _)| row.retain(|&node| node < items.len()));
                rows.retain(|(row, _)| !row.is_empty());
                rows.push((faulty, 0.0));
                return Err(Jam { axis, rows });
            }
        }
    };
    let size = |index: usize| {
        let [corner, end] = [corners[index], corners[far[index]]];
        let sizes = [end - corner, (end - corner).next_up(), (end - corner).next_down()];
        sizes.into_iter().find(|size| corner + size == end)
    };
    // Across zero a size has coarser steps than its ends, and may not reach from one to the other.
    let elastic: Vec<_> =
        differences.elastic.iter().copied().filter(|&(item, _)| size(item).is_some()).collect();
    if elastic.len() < differences.elastic.len() {
        return snap_axis(items, pairs, &Differences { elastic, ..differences.clone() }, axis);
    }
    let snapped = |(index, item): (usize, &Item<'a>)| {
        let size = size(index).filter(|_| far[index] != index).unwrap_or(item[axis].size);
        Extent { corner: corners[index], size, ..item[axis] }
    };
    Ok(items.iter().enumerate().map(snapped).collect())
}
