//! A sequence pair read off a placement. It takes quadratic time, so it is for small designs.

use crate::solver::geometry::{Layout, Pose, per_axis};

/// A block before another in both sequences is left of it; before it in the second alone, below it.
pub(super) struct SequencePair([Vec<usize>; 2]);

/// The axis on which two blocks are ordered; `None` if they are apart on both.
fn ordering_axis(a: &Pose, b: &Pose) -> Option<usize> {
    let depths = per_axis(|axis| a.bounds().depth(&b.bounds(), axis));
    (depths[0].max(depths[1]) > 0.0).then_some(usize::from(depths[1] < depths[0]))
}

/// A topological order from left to right, and upward (`rise` 1) or downward (-1). Where overlaps
/// make a cycle, the block with the fewest predecessors goes first.
fn sequence(layout: &[Pose], rise: f64) -> Vec<usize> {
    let precedes = |a: usize, b: usize| {
        let ahead =
            [layout[b].center[0] - layout[a].center[0], rise * (layout[b].center[1] - layout[a].center[1])];
        match ordering_axis(&layout[a], &layout[b]) {
            Some(axis) => ahead[axis] > 0.0,
            None => ahead[0] > 0.0 && ahead[1] > 0.0,
        }
    };
    let count = |b: usize| (0..layout.len()).filter(|&a| precedes(a, b)).count();
    let mut waiting: Vec<(usize, usize)> = (0..layout.len()).map(|block| (count(block), block)).collect();
    let mut order = Vec::new();
    while let Some(first) = (0..waiting.len()).min_by_key(|&index| waiting[index]) {
        let (_, block) = waiting.swap_remove(first);
        waiting
            .iter_mut()
            .for_each(|(predecessors, other)| *predecessors -= usize::from(precedes(block, *other)));
        order.push(block);
    }
    order
}

impl SequencePair {
    pub fn read(layout: &[Pose]) -> Self {
        Self([sequence(layout, -1.0), sequence(layout, 1.0)])
    }

    /// The blocks of `layout`, packed to the lower left.
    pub fn pack(&self, layout: &[Pose]) -> Layout {
        let mut ranks = vec![0; layout.len()];
        self.0[0].iter().enumerate().for_each(|(rank, &block)| ranks[block] = rank);
        let mut packed = layout.to_vec();
        for (position, &block) in self.0[1].iter().enumerate() {
            let mut low = [0f64; 2];
            for &earlier in &self.0[1][..position] {
                let axis = usize::from(ranks[earlier] > ranks[block]);
                low[axis] = low[axis].max(packed[earlier].bounds().high[axis]);
            }
            packed[block].center = per_axis(|k| low[k] + layout[block].size[k] / 2.0);
        }
        packed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_legal_layout_packs_without_overlap_and_no_block_moves_outward() {
        let (problem, layout) = crate::solver::problem::samples::scattered(60, 8);
        let packed = SequencePair::read(&layout).pack(&layout);
        assert!(problem.is_clear(&packed));
        assert!(
            packed
                .iter()
                .zip(&layout)
                .all(|(new, old)| (0..2).all(|k| new.center[k] <= old.center[k] + 1e-12))
        );
        assert_ne!(packed, layout);
    }
}
