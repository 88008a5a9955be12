//! Reads off a layout the nearest way to keep each relation: which members touch, and which follow which.

use super::array::arrange;
use super::relation::{Member, Party, Relation, Relations};
use super::row::Row;
use crate::model::{Axis, ConstraintKind, Line};
use crate::solver::geometry::{Bounds, Pose, per_axis};

/// Blocks that abut share at least this part of the shorter of their two sides.
const JOINT: f64 = 0.05;

/// What binds one member, or one pair, to the rest of its relation.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub relation: usize,
    pub rows: Vec<Row>,
    /// Two parties whose boxes the rows keep apart, with no gap that could be spared.
    pub touching: Option<[Party; 2]>,
}

impl Link {
    /// How far its worst row is from holding.
    pub fn excess(&self, extent: impl Fn(usize, usize) -> [f64; 2]) -> f64 {
        self.rows.iter().map(|row| row.excess(row.value(&extent))).fold(0.0, f64::max)
    }
}

/// The edges of a shortest tree through `count` vertices, each from the tree to a new vertex, by Prim's
/// method.
pub(crate) fn spanning_tree(count: usize, length: impl Fn(usize, usize) -> f64) -> Vec<([usize; 2], f64)> {
    let mut open: Vec<([usize; 2], f64)> =
        (1..count).map(|vertex| ([0, vertex], length(0, vertex))).collect();
    let mut tree = Vec::with_capacity(open.len());
    while let Some(at) = (0..open.len()).min_by(|&a, &b| open[a].1.total_cmp(&open[b].1)) {
        let edge @ ([_, new], _) = open.swap_remove(at);
        tree.push(edge);
        for ([from, vertex], least) in &mut open {
            let way = length(new, *vertex);
            (*from, *least) = if way < *least { (new, way) } else { (*from, *least) };
        }
    }
    tree
}

pub(crate) struct Linker<'a> {
    pub relations: &'a Relations,
    pub layout: &'a [Pose],
    pub outline: Bounds,
    /// The block whose centre is the outline's upper right corner, if that can move.
    pub corner: Option<usize>,
}

impl Linker<'_> {
    pub fn all(&self) -> Vec<Link> {
        (0..self.relations.all.len()).flat_map(|relation| self.links(relation)).collect()
    }

    pub fn links(&self, relation: usize) -> Vec<Link> {
        let Relation { kind, members, .. } = &self.relations.all[relation];
        let link = |rows: Vec<Row>| Link { relation, rows, touching: None };
        match *kind {
            ConstraintKind::Edge(edges) => {
                let rows =
                    |member| edges.lines().map(|line| self.edge(member, line) - self.wall(line)).collect();
                members.iter().map(rows).map(link).collect()
            }
            ConstraintKind::Abut => {
                let boxes: Vec<Bounds> =
                    members.iter().map(|member| member.pose(self.layout).bounds()).collect();
                let way = |a: usize, b: usize| self.joint(&boxes[a], &boxes[b]).0;
                let join = |(ends, _): ([usize; 2], f64)| Link {
                    touching: Some(ends.map(|end| members[end].party)),
                    ..link(self.join(ends.map(|end| &members[end])))
                };
                spanning_tree(members.len(), way).into_iter().map(join).collect()
            }
            ConstraintKind::SameShape => {
                let order = self.in_order(members.iter(), |member| self.body(member, 0, 0.0, 1.0));
                order.windows(2).map(|pair| link(self.same_size(pair[0], pair[1]).into())).collect()
            }
            ConstraintKind::Align(line) => {
                let of = |member: &Member| self.body(member, line.axis(), 1.0, line.fraction() - 0.5);
                let order = self.in_order(members.iter(), |member| of(member));
                order.windows(2).map(|pair| link(vec![of(pair[0]) - of(pair[1])])).collect()
            }
            ConstraintKind::Mirror(axis) => self.mirror(members, axis).into_iter().map(link).collect(),
            ConstraintKind::Array { columns } => self.array(relation, members, columns),
        }
    }

    /// `by_center * centre + by_size * size` of a member's box.
    fn of_box(&self, member: &Member, axis: usize, by_center: f64, by_size: f64) -> Row {
        match member.party {
            Party::Block(block) => Row::term(block, axis, by_center, by_size),
            Party::Fixed(pose) => Row::constant(by_center * pose.center[axis] + by_size * pose.size[axis]),
        }
    }

    /// The same of its body.
    fn body(&self, member: &Member, axis: usize, by_center: f64, by_size: f64) -> Row {
        let [before, after] = member.margins[member.pose(self.layout).orientation as usize][axis];
        let shift = by_center * (before - after) / 2.0 - by_size * (before + after);
        self.of_box(member, axis, by_center, by_size) + Row::constant(shift)
    }

    fn edge(&self, member: &Member, line: Line) -> Row {
        self.of_box(member, line.axis(), 1.0, line.fraction() - 0.5)
    }

    fn wall(&self, line: Line) -> Row {
        match self.corner {
            _ if line.fraction() == 0.0 => Row::constant(self.outline.low[line.axis()]),
            Some(corner) => Row::term(corner, line.axis(), 1.0, 0.0),
            None => Row::constant(self.outline.high[line.axis()]),
        }
    }

    fn same_size(&self, a: &Member, b: &Member) -> [Row; 2] {
        per_axis(|k| self.body(a, k, 0.0, 1.0) - self.body(b, k, 0.0, 1.0))
    }

    fn in_order<T>(&self, items: impl Iterator<Item = T>, row: impl Fn(&T) -> Row) -> Vec<T> {
        let value = |item: &T| row(item).value(|block, k| self.layout[block].extent(k));
        let mut items: Vec<(f64, T)> = items.map(|item| (value(&item), item)).collect();
        items.sort_by(|a, b| a.0.total_cmp(&b.0));
        items.into_iter().map(|(_, item)| item).collect()
    }

    /// How far two boxes are from abutting, the axis along which they would, and the length that they must
    /// share.
    fn joint(&self, a: &Bounds, b: &Bounds) -> (f64, usize, f64) {
        let [beside, above] = per_axis(|axis| {
            let k = 1 - axis;
            let shared = (JOINT * a.size()[k].min(b.size()[k])).max(self.relations.least_joint[k]);
            (a.depth(b, axis).abs() + (shared - a.depth(b, k)).max(0.0), axis, shared)
        });
        if above.0 < beside.0 { above } else { beside }
    }

    fn join(&self, mut pair: [&Member; 2]) -> Vec<Row> {
        let [a, b] = pair.map(|member| member.pose(self.layout));
        let (_, axis, shared) = self.joint(&a.bounds(), &b.bounds());
        pair.rotate_left(usize::from(a.center[axis] > b.center[axis]));
        let [low, high] = [-0.5, 0.5].map(|side| move |member, k| self.of_box(member, k, 1.0, side));
        let faces = |a, b| (low(a, 1 - axis) + Row::constant(shared)).at_most(high(b, 1 - axis));
        vec![high(pair[0], axis) - low(pair[1], axis), faces(pair[0], pair[1]), faces(pair[1], pair[0])]
    }

    fn mirror(&self, members: &[Member], axis: Axis) -> Vec<Vec<Row>> {
        let across = usize::from(axis == Axis::Horizontal);
        let middle = |[a, b]: &[Member; 2]| self.body(a, across, 0.5, 0.0) + self.body(b, across, 0.5, 0.0);
        let pairs = self.in_order(members.as_chunks().0.iter(), |pair| middle(pair));
        let rows = |(at, pair @ [a, b]): (usize, &[Member; 2])| {
            let level = self.body(a, 1 - across, 1.0, 0.0) - self.body(b, 1 - across, 1.0, 0.0);
            let own = self.same_size(a, b).into_iter().chain([level]).filter(|_| a.party != b.party);
            own.chain(at.checked_sub(1).map(|before| middle(pair) - middle(pairs[before]))).collect()
        };
        pairs.iter().copied().enumerate().map(rows).collect()
    }

    /// Each member stands one pitch beside the one before it, or above the first of the row below.
    fn array(&self, relation: usize, members: &[Member], columns: u32) -> Vec<Link> {
        let poses: Vec<Pose> = members.iter().map(|member| member.pose(self.layout)).collect();
        let widest = |k: usize, side: usize| {
            let margins =
                members.iter().zip(&poses).map(|(member, at)| member.margins[at.orientation as usize]);
            margins.map(|margins| margins[k][side]).fold(0.0, f64::max)
        };
        let gaps = per_axis(|k| widest(k, 0) + widest(k, 1));
        let Some(first) = members.first() else { return Vec::new() };
        let pitch = per_axis(|k| first.body(&poses[0])[k] + gaps[k]);
        let centers: Vec<[f64; 2]> = poses.iter().map(|pose| pose.center).collect();
        let grid = arrange(&centers, columns, pitch, self.outline.size());
        let beside = grid.iter().flat_map(|row| row.windows(2)).map(|pair| ([pair[0], pair[1]], 0));
        let above = grid.windows(2).map(|rows| ([rows[0][0], rows[1][0]], 1));
        let link = |(ends, axis): ([usize; 2], usize)| {
            let [a, b] = ends.map(|end| &members[end]);
            let follows =
                self.body(a, axis, 1.0, 0.5) + Row::constant(gaps[axis]) - self.body(b, axis, 1.0, -0.5);
            let level = self.body(a, 1 - axis, 1.0, 0.0) - self.body(b, 1 - axis, 1.0, 0.0);
            let rows = self.same_size(a, b).into_iter().chain([follows, level]).collect();
            Link { relation, rows, touching: Some([a.party, b.party]) }
        };
        beside.chain(above).map(link).collect()
    }
}
