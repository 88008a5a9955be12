//! Finds the boxes near a point in a small problem, without a branch per box.
//!
//! Each axis is cut into columns. Per edge and column, a bit set has the boxes whose edge is in or before
//! that column. A query is then the intersection of four sets, and a move flips a bit per column that it
//! crosses.

use crate::solver::geometry::Bounds;

/// Left, bottom, right and top.
pub(super) type Edges = [f32; 4];

/// A tenth of a block's side, or less, in a square of 160 blocks.
const COLUMNS: usize = 128;

pub(super) struct BoxIndex {
    origin: [f32; 2],
    /// Columns per unit of length.
    scale: [f32; 2],
    /// By edge, column and word. The far edges count as one column further, so `COLUMNS` is never in a set.
    sets: Vec<u64>,
    /// The boxes that are not lifted.
    present: Vec<u64>,
    columns: Vec<[u8; 4]>,
}

impl BoxIndex {
    /// For `count` boxes, none of which is there yet.
    pub fn new(outline: &Bounds, count: usize) -> Self {
        let words = count.div_ceil(64);
        Self {
            origin: outline.low.map(|low| low as f32),
            scale: outline.size().map(|side| (COLUMNS as f64 / side) as f32),
            sets: vec![0; 4 * COLUMNS * words],
            present: vec![0; words],
            columns: vec![[COLUMNS as u8; 4]; count],
        }
    }

    fn columns_of(&self, edges: &Edges) -> [u8; 4] {
        let column =
            |k: usize| (((edges[k] - self.origin[k % 2]) * self.scale[k % 2]) as u8).min(COLUMNS as u8 - 1);
        [column(0), column(1), column(2), column(3)]
    }

    pub fn put(&mut self, index: usize, edges: &Edges) {
        let (words, word, bit) = (self.present.len(), index / 64, 1 << (index % 64));
        let [left, bottom, right, top] = self.columns_of(edges);
        let new = [left, bottom, right + 1, top + 1];
        self.present[word] |= bit;
        let old = std::mem::replace(&mut self.columns[index], new);
        if old != new {
            for edge in 0..4 {
                for column in old[edge].min(new[edge])..old[edge].max(new[edge]) {
                    self.sets[(edge * COLUMNS + usize::from(column)) * words + word] ^= bit;
                }
            }
        }
    }

    /// Hides a box, until `put`.
    pub fn lift(&mut self, index: usize) {
        self.present[index / 64] &= !(1 << (index % 64));
    }

    /// Visits, in rising order, the boxes that meet `edges`, and some that come within a column of it.
    pub fn find(&self, count: usize, edges: &Edges, mut visit: impl FnMut(usize)) {
        let (words, [left, bottom, right, top]) = (self.present.len(), self.columns_of(edges));
        let set =
            |edge: usize, column: u8| &self.sets[(edge * COLUMNS + usize::from(column)) * words..][..words];
        let (begun, ended) = ([set(0, right), set(1, top)], [set(2, left), set(3, bottom)]);
        for word in 0..count.div_ceil(64).min(words) {
            let mut hits =
                self.present[word] & begun[0][word] & begun[1][word] & !(ended[0][word] | ended[1][word]);
            while hits != 0 {
                visit(64 * word + hits.trailing_zeros() as usize);
                hits &= hits - 1;
            }
        }
    }
}
