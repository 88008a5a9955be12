//! The ties that keep, through snapping, whatever a placement nearly keeps of the design's constraints.

use std::collections::HashMap;

use super::extent::{Extent, Item, footprint};
use super::tied::{Hold, Ties};
use crate::model::{Axis, ConstraintKind, Design, Edges, Line, ModuleId, Placement, Shape};
use crate::solver::geometry::Bounds;
use crate::solver::relations::spanning_tree;

/// Of the outline's longer side: how much snapping may change a soft side or miss a line, where there is no
/// grid. It covers the solver's rounding, and is within the checker's tolerance.
const PLAY: f64 = 3e-10;

/// What positions are counted in.
#[derive(Clone, Copy)]
pub(crate) struct Units {
    /// The user's length of one unit along each axis.
    pub length: [f64; 2],
    /// Where corners are whole units: the step of the finest grid.
    pub step: Option<f64>,
    /// In these units.
    pub outline: Bounds,
}

/// Finds the ties of the `movable` modules.
pub(crate) struct Tier<'a, 'b> {
    pub design: &'b Design,
    pub placements: &'b [Placement],
    pub movable: &'b [usize],
    /// Any module, in `units`.
    pub item: &'b dyn Fn(usize) -> Item<'a>,
    pub units: Units,
    /// Whether to use all the play that there is. That is for a second try.
    pub is_lenient: bool,
}

/// A module of a constraint.
#[derive(Clone, Copy)]
struct End<'a> {
    /// Its number among the items and the anchors.
    node: usize,
    item: Item<'a>,
    body: [f64; 2],
    is_fixed: bool,
}

fn anchored<'a>(item: Item<'a>) -> Item<'a> {
    item.map(|extent| Extent {
        limits: [extent.start(extent.corner), extent.end(extent.corner)],
        lattices: None,
        ..extent
    })
}

impl<'a> Tier<'a, '_> {
    fn play(&self) -> f64 {
        let [width, height] = self.units.outline.size();
        PLAY * width.max(height)
    }

    /// What is this near to holding is meant to hold.
    fn doubt(&self) -> f64 {
        self.units.step.map_or(30.0 * self.play(), |step| 0.51 * step + if step > 1.0 { 2.0 } else { 0.0 })
    }

    pub fn ties(&self) -> Ties<'a> {
        if self.design.constraints().is_empty() {
            return Ties::default();
        }
        let Bounds { low, high } = self.units.outline;
        let point = |at: [f64; 2]| {
            at.map(|corner| Extent { corner, size: 0.0, halo: [0.0; 2], limits: [corner; 2], lattices: None })
        };
        let mut ties = Ties { anchors: vec![point(low), point(high)], ..Ties::default() };
        let nodes: HashMap<usize, usize> = self
            .movable
            .iter()
            .copied()
            .zip(0..)
            .filter(|&(index, _)| self.design.is_bound(ModuleId(index as u32)))
            .collect();
        let mut is_rigid = vec![false; self.movable.len()];
        for constraint in self.design.constraints() {
            let mut end = |id: &ModuleId| {
                let (index, rect) = (id.index(), self.placements[id.index()].rect);
                let (item, is_fixed) = ((self.item)(index), !nodes.contains_key(&index));
                ties.anchors.extend(is_fixed.then(|| anchored(item)));
                let node = nodes.get(&index).copied().unwrap_or(self.movable.len() + ties.anchors.len() - 1);
                End {
                    node,
                    item,
                    body: [rect.width / self.units.length[0], rect.height / self.units.length[1]],
                    is_fixed,
                }
            };
            let ends: Vec<End> = constraint.modules.iter().map(&mut end).collect();
            match constraint.kind {
                ConstraintKind::Edge(edges) => self.to_edges(&ends, edges, &mut ties),
                ConstraintKind::Abut => self.join(&ends, &mut ties),
                ConstraintKind::SameShape => {}
                ConstraintKind::Align(line) => self.align(&ends, line, &mut ties),
                ConstraintKind::Mirror(axis) => self.mirror(&ends, axis, &mut ties),
                ConstraintKind::Array { .. } => {
                    [Line::Left, Line::Bottom].into_iter().for_each(|line| self.align(&ends, line, &mut ties))
                }
            }
            if !matches!(constraint.kind, ConstraintKind::Edge(_) | ConstraintKind::Abut) && !self.is_lenient
            {
                ends.iter().filter(|end| !end.is_fixed).for_each(|end| is_rigid[end.node] = true);
            }
        }
        let is_elastic = |&(node, &index): &(usize, &usize)| {
            let is_soft = matches!(self.design.modules()[index].shape, Shape::Soft { .. });
            self.units.step.is_none() && is_soft && !is_rigid[node] && self.has_spare(index)
        };
        ties.elastic =
            self.movable.iter().enumerate().filter(is_elastic).map(|(node, _)| (node, self.play())).collect();
        ties
    }

    /// Whether a soft module has the area and the aspect to lose or gain the play on either side.
    fn has_spare(&self, index: usize) -> bool {
        let (Placement { rect, orientation }, shape) =
            (self.placements[index], self.design.modules()[index].shape);
        let Shape::Soft { area, min_aspect, max_aspect } = shape else { return false };
        let (width, height) = orientation.size(rect.width, rect.height);
        let factor = 1.0 + 2.0 * self.play() / width.min(height);
        rect.area() > area * factor && (min_aspect * factor..max_aspect / factor).contains(&(width / height))
    }

    /// The gap that is left between boxes that touch: less than a step, or what rounding leaves of a halo.
    fn gap(&self, has_halo: bool) -> f64 {
        let rounding = if has_halo { 1e-4 * self.play() } else { 0.0 };
        self.units.step.map_or(rounding, |step| step - 1.0)
    }

    fn to_edges(&self, ends: &[End], edges: Edges, ties: &mut Ties) {
        for (end, line) in
            ends.iter().filter(|end| !end.is_fixed).flat_map(|end| edges.lines().map(move |line| (end, line)))
        {
            let (k, own, outline, corner) =
                (line.axis(), footprint(&end.item), self.units.outline, self.movable.len());
            let (gap, ends) = match line.fraction() == 0.0 {
                true => (own.low[k] - outline.low[k], [corner, end.node]),
                false => (outline.high[k] - own.high[k], [end.node, corner + 1]),
            };
            let play = if self.is_lenient && self.units.step.is_none() { self.play() } else { 0.0 };
            let hold = Hold::Abut(self.gap(end.item[k].halo != [0.0; 2]) + play);
            ties.holds[k].extend((gap.abs() <= self.doubt()).then_some((ends, hold)));
        }
    }

    /// By the longest joints that connect the modules.
    fn join(&self, ends: &[End], ties: &mut Ties) {
        let boxes: Vec<Bounds> = ends.iter().map(|end| footprint(&end.item)).collect();
        let joint = |a: usize, b: usize| {
            let (k, depth) =
                (usize::from(boxes[a].depth(&boxes[b], 1) < boxes[a].depth(&boxes[b], 0)), |k| {
                    boxes[a].depth(&boxes[b], k)
                });
            (k, if depth(k).abs() <= self.doubt() { depth(1 - k) } else { f64::MIN })
        };
        for (mut pair, shortness) in spanning_tree(ends.len(), |a, b| -joint(a, b).1) {
            let k = joint(pair[0], pair[1]).0;
            pair.sort_by(|&a, &b| boxes[a].low[k].total_cmp(&boxes[b].low[k]));
            let [a, b] = pair.map(|at| &ends[at]);
            if shortness < 0.0 && !(a.is_fixed && b.is_fixed) {
                let has_halo = a.item[k].halo != [0.0; 2] || b.item[k].halo != [0.0; 2];
                ties.holds[k].push(([a.node, b.node], Hold::Abut(self.gap(has_halo))));
                // Rounding must leave them a unit of edge in common.
                for [a, b] in [[a, b], [b, a]].into_iter().filter(|_| self.units.step.is_some()) {
                    let length = 1.0 - a.item[1 - k].halo[0] - b.item[1 - k].size;
                    ties.holds[1 - k].push(([a.node, b.node], Hold::Beyond(length)));
                }
            }
        }
    }

    /// The corner of `b` is `length` beyond that of `a`, as nearly as can be.
    fn offset(&self, [a, b]: [usize; 2], length: f64, holds: &mut Vec<([usize; 2], Hold)>) {
        let play = match self.units.step {
            Some(step) => 0.5 * step + 1e-6,
            None if self.is_lenient => self.play() / 2.0,
            None => {
                if length == 0.0 {
                    0.0
                } else {
                    1e-4 * self.play()
                }
            }
        };
        let (least, most) = (length - play, length + play);
        let (least, most) =
            if self.units.step.is_some() { (least.ceil(), most.floor()) } else { (least, most) };
        holds.extend([([a, b], Hold::Beyond(least)), ([b, a], Hold::Beyond(-most))]);
    }

    /// Each set that shares a line follows one leader, a fixed one if it has any.
    fn align(&self, ends: &[End], line: Line, ties: &mut Ties) {
        let (k, mut ends) = (line.axis(), ends.to_vec());
        let position = |end: &End| end.item[k].corner + line.fraction() * end.body[k];
        ends.sort_by(|a, b| position(a).total_cmp(&position(b)));
        for set in ends.chunk_by(|a, b| position(b) - position(a) <= self.doubt()) {
            let leader = set.iter().find(|end| end.is_fixed).unwrap_or(&set[0]);
            for end in set.iter().filter(|end| !end.is_fixed && end.node != leader.node) {
                self.offset(
                    [leader.node, end.node],
                    line.fraction() * (leader.body[k] - end.body[k]),
                    &mut ties.holds[k],
                );
            }
        }
    }

    /// Symmetry is no difference of two corners, so on a grid the pairs are rounded here, and held there.
    fn mirror(&self, ends: &[End], axis: Axis, ties: &mut Ties) {
        let (k, mut pairs) = (usize::from(axis == Axis::Horizontal), ends.as_chunks::<2>().0.to_vec());
        pairs.iter().for_each(|pair| self.align(pair, [Line::CenterY, Line::CenterX][k], ties));
        let sum = |[a, b]: &[End; 2]| a.item[k].corner + b.item[k].corner + a.body[k];
        pairs.iter_mut().for_each(|pair| pair.sort_by_key(|end| !end.is_fixed));
        pairs.sort_by(|a, b| sum(a).total_cmp(&sum(b)));
        let rounded =
            |end: &End, corner: f64, choice: usize| match end.item[k].lattices.filter(|_| !end.is_fixed) {
                Some(lattices) if self.is_lenient => lattices[1].floor((corner + 1e-6).floor() as i64) as f64,
                Some(lattices) => lattices[choice].nearest(corner.round() as i64) as f64,
                None => end.item[k].corner,
            };
        for set in pairs
            .chunk_by(|a, b| sum(b) - sum(a) <= 2.0 * self.doubt())
            .filter(|set| set.len() > 1 && self.units.step.is_some())
        {
            let [a, b] = set.iter().min_by_key(|[a, b]| (!b.is_fixed, a.node != b.node)).unwrap_or(&set[0]);
            let twice = rounded(a, a.item[k].corner, 0) + rounded(b, b.item[k].corner, 0) + a.body[k];
            for [a, b] in set {
                let first = if a.node == b.node {
                    rounded(a, (twice - a.body[k]) / 2.0, 1)
                } else {
                    rounded(a, a.item[k].corner, 0)
                };
                let second =
                    if a.node == b.node { first } else { rounded(b, (twice - a.body[k] - first).round(), 1) };
                for (end, corner) in [(a, first), (b, second)].into_iter().filter(|(end, _)| !end.is_fixed) {
                    let (origin, length) = (self.movable.len(), corner - self.units.outline.low[k]);
                    ties.holds[k].extend([
                        ([origin, end.node], Hold::Beyond(length)),
                        ([end.node, origin], Hold::Beyond(-length)),
                    ]);
                }
            }
        }
    }
}
