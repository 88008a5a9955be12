//! Snaps one axis on which items are tied together.
//!
//! Every condition says that one corner is at least a rising function of another. All corners are lowered
//! until the conditions and the high limits hold, and then raised to the low limits. If there is a solution,
//! this ends at one. Ties close circles, so each pass is repeated until nothing moves.

use super::extent::{Extent, Item, Jam, first_passing};

/// A pass that has not come to rest after this many rounds, and one for each tie, goes round a circle.
const ROUNDS: usize = 64;

/// How one item holds another, along one axis.
#[derive(Clone, Copy, Debug)]
pub(super) enum Hold {
    /// The second starts where the first ends, or at most this much later.
    Abut(f64),
    /// The corner of the second is at least this far beyond that of the first.
    Beyond(f64),
}

#[derive(Clone, Default)]
pub(crate) struct Ties<'a> {
    /// What stays where it is. These are numbered after the items.
    pub(super) anchors: Vec<Item<'a>>,
    pub(super) holds: [Vec<([usize; 2], Hold)>; 2],
    /// The items whose sides may change, each with how much.
    pub(super) elastic: Vec<(usize, f64)>,
}

impl Ties<'_> {
    pub(super) fn is_empty(&self) -> bool {
        self.holds.iter().all(Vec::is_empty)
    }
}

/// A condition that pushes its second node up and its first down.
#[derive(Clone, Copy)]
enum Arc {
    /// The first ends before the second starts.
    Before,
    /// The second ends at most this much before the first starts.
    Reaches(f64),
    Beyond(f64),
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

impl Arc {
    fn holds(self, a: &Extent, b: &Extent, [first, second]: [f64; 2]) -> bool {
        match self {
            Self::Before => a.end(first) <= b.start(second),
            Self::Reaches(slack) => a.start(first) <= b.end(second) + slack,
            Self::Beyond(length) => first + length <= second,
        }
    }

    /// How far the second corner is to be beyond the first, but for rounding.
    fn length(self, a: &Extent, b: &Extent) -> f64 {
        match self {
            Self::Before => a.size + a.halo[1] + b.halo[0],
            Self::Reaches(slack) => -(b.size + b.halo[1] + a.halo[0] + slack),
            Self::Beyond(length) => length,
        }
    }
}

/// Moves nodes in the direction of `sign` until all arcs hold. Otherwise returns those that go on moving.
fn relax(
    nodes: &[Extent],
    corners: &mut [f64],
    arcs: &[([usize; 2], Arc)],
    rounds: usize,
    sign: f64,
) -> Vec<usize> {
    let mut moved = Vec::new();
    for _ in 0..rounds {
        moved.clear();
        for at in 0..arcs.len() {
            let ([a, b], arc) = arcs[if sign > 0.0 { at } else { arcs.len() - 1 - at }];
            let (first, second) = (&nodes[a], &nodes[b]);
            if !arc.holds(first, second, [corners[a], corners[b]]) {
                let (node, other) = if sign > 0.0 { (b, corners[a]) } else { (a, corners[b]) };
                let holds =
                    |own| arc.holds(first, second, if sign > 0.0 { [other, own] } else { [own, other] });
                corners[node] = passing(&nodes[node], other + sign * arc.length(first, second), sign, holds);
                moved.push(node);
            }
        }
        if moved.is_empty() {
            break;
        }
    }
    moved
}

/// The corners, or the nodes at fault.
fn solve(nodes: &[Extent], arcs: &[([usize; 2], Arc)], rounds: usize) -> Result<Vec<f64>, Vec<usize>> {
    let is_low_enough = |node: &Extent, corner: f64| node.end(corner) <= node.limits[1];
    let lowered = |node: &Extent| {
        Some(node.wanted())
            .filter(|&at| is_low_enough(node, at))
            .unwrap_or_else(|| node.latest(node.limits[1]))
    };
    let mut corners: Vec<f64> = nodes.iter().map(lowered).collect();
    let mut faulty = relax(nodes, &mut corners, arcs, rounds, -1.0);
    if faulty.is_empty() {
        for (corner, node) in
            corners.iter_mut().zip(nodes).filter(|(corner, node)| node.start(**corner) < node.limits[0])
        {
            *corner = node.earliest(node.limits[0]);
        }
        faulty = relax(nodes, &mut corners, arcs, rounds, 1.0);
        faulty.extend((0..nodes.len()).filter(|&node| !is_low_enough(&nodes[node], corners[node])));
    }
    if faulty.is_empty() { Ok(corners) } else { Err(faulty) }
}

/// Each of `pairs` is an item and one that comes after it.
pub(super) fn snap_tied<'a>(
    items: &[Item<'a>],
    pairs: &[[usize; 2]],
    ties: &Ties<'a>,
    axis: usize,
) -> Result<Vec<Extent<'a>>, Jam> {
    let mut nodes: Vec<Extent> = items.iter().chain(&ties.anchors).map(|item| item[axis]).collect();
    // The far edge of an elastic item is a node of its own.
    let (mut far, mut arcs): (Vec<usize>, Vec<_>) = ((0..nodes.len()).collect(), Vec::new());
    for &(item, play) in &ties.elastic {
        let size = std::mem::take(&mut nodes[item].size);
        far[item] = nodes.len();
        nodes.push(Extent { corner: nodes[item].corner + size, ..nodes[item] });
        arcs.extend([
            ([item, far[item]], Arc::Beyond(size - play)),
            ([far[item], item], Arc::Beyond(-size - play)),
        ]);
    }
    arcs.extend(pairs.iter().map(|&[a, b]| ([far[a], b], Arc::Before)));
    for &([a, b], hold) in &ties.holds[axis] {
        match hold {
            Hold::Abut(slack) => {
                arcs.extend([([far[a], b], Arc::Before), ([b, far[a]], Arc::Reaches(slack))])
            }
            Hold::Beyond(length) => arcs.push(([a, b], Arc::Beyond(length))),
        }
    }
    arcs.sort_by(|(a, _), (b, _)| nodes[a[0]].corner.total_cmp(&nodes[b[0]].corner));
    let tied: Vec<usize> = ties.holds[axis].iter().flat_map(|(ends, _)| *ends).collect();
    let corners = loop {
        let faulty = match solve(&nodes, &arcs, ROUNDS + ties.holds[axis].len()) {
            Ok(corners) => break corners,
            Err(faulty) => faulty,
        };
        // Some settle for their second lattice: one whose tie is at fault, or else all tied ones, or all.
        let is_choosy = |node: &usize| nodes[*node].lattices.is_some_and(|[best, fallback]| best != fallback);
        let is_at_fault = |ends: &[usize; 2]| ends.iter().any(|end| faulty.contains(end));
        let suspects = ties.holds[axis].iter().map(|(ends, _)| *ends).filter(is_at_fault);
        let one = suspects.flatten().filter(is_choosy).max();
        let sets: [Vec<usize>; 3] = [
            one.into_iter().collect(),
            tied.iter().copied().filter(is_choosy).collect(),
            (0..nodes.len()).filter(is_choosy).collect(),
        ];
        let Some(set) = sets.into_iter().find(|set| !set.is_empty()) else {
            let row = faulty.into_iter().chain(tied).filter(|&node| node < items.len());
            return Err(Jam { axis, rows: vec![(row.collect(), 0.0)] });
        };
        for node in set {
            nodes[node].lattices = nodes[node].lattices.map(|[_, fallback]| [fallback; 2]);
        }
    };
    let size = |index: usize| {
        let (corner, end) = (corners[index], corners[far[index]]);
        let sizes = [end - corner, (end - corner).next_up(), (end - corner).next_down()];
        sizes.into_iter().find(|size| corner + size == end)
    };
    // Across zero a size has coarser steps than its ends, and may not reach from one to the other.
    let elastic: Vec<_> = ties.elastic.iter().copied().filter(|&(item, _)| size(item).is_some()).collect();
    if elastic.len() < ties.elastic.len() {
        return snap_tied(items, pairs, &Ties { elastic, ..ties.clone() }, axis);
    }
    let snapped = |(index, item): (usize, &Item<'a>)| {
        let size = size(index).filter(|_| far[index] != index).unwrap_or(item[axis].size);
        Extent { corner: corners[index], size, ..item[axis] }
    };
    Ok(items.iter().enumerate().map(snapped).collect())
}
