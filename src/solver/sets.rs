//! Disjoint sets of numbers.

pub(crate) struct DisjointSets(Vec<u32>);

impl DisjointSets {
    /// Each number under `count` in a set of its own.
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// The least number in the set of `item`.
    pub fn find(&mut self, mut item: usize) -> usize {
        while self.0[item] as usize != item {
            self.0[item] = self.0[self.0[item] as usize];
            item = self.0[item] as usize;
        }
        item
    }

    /// Returns whether the two were apart.
    pub fn join(&mut self, a: usize, b: usize) -> bool {
        let [a, b] = [self.find(a), self.find(b)];
        self.0[a.max(b)] = a.min(b) as u32;
        a != b
    }

    pub fn join_all(&mut self, items: impl IntoIterator<Item = usize>) {
        items.into_iter().reduce(|first, item| {
            self.join(first, item);
            first
        });
    }
}
