//! Weighted nets over numbered nodes.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

#[derive(Default)]
pub(crate) struct Hypergraph {
    /// Net `k` owns the nodes from `ends[k - 1]` to `ends[k]`, which are sorted.
    ends: Vec<u32>,
    nodes: Vec<u32>,
    weights: Vec<f64>,
    /// A net for each hash of a list of nodes.
    known: HashMap<u64, u32>,
}

impl Hypergraph {
    /// Adds a net, or its weight to an equal net. A net on fewer than two nodes is dropped.
    pub fn add(&mut self, nodes: &mut Vec<u32>, weight: f64) {
        nodes.sort_unstable();
        nodes.dedup();
        if nodes.len() < 2 {
            return;
        }
        let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(&nodes);
        let twin = *self.known.entry(hash).or_insert(self.ends.len() as u32) as usize;
        if twin < self.ends.len() && self.net(twin).0 == nodes.as_slice() {
            self.weights[twin] += weight;
        } else {
            self.nodes.extend_from_slice(nodes);
            self.ends.push(self.nodes.len() as u32);
            self.weights.push(weight);
        }
    }

    /// The nodes and the weight of a net.
    pub fn net(&self, index: usize) -> (&[u32], f64) {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        (&self.nodes[start as usize..self.ends[index] as usize], self.weights[index])
    }

    pub fn nets(&self) -> impl Iterator<Item = (&[u32], f64)> {
        (0..self.ends.len()).map(|index| self.net(index))
    }

    /// The nets that are left when each node is replaced by its parent.
    pub fn contracted(&self, parents: &[u32]) -> Self {
        let (mut coarse, mut members) = (Self::default(), Vec::new());
        coarse.known.reserve(self.ends.len());
        for (nodes, weight) in self.nets() {
            members.clear();
            members.extend(nodes.iter().map(|&node| parents[node as usize]));
            coarse.add(&mut members, weight);
        }
        coarse
    }

    /// The nets of each of `count` nodes: those of node `k` are `nets[starts[k]..starts[k + 1]]`.
    pub fn incidence(&self, count: usize) -> (Vec<usize>, Vec<u32>) {
        let mut starts = vec![0; count + 1];
        self.nodes.iter().for_each(|&node| starts[node as usize + 1] += 1);
        (0..count).for_each(|node| starts[node + 1] += starts[node]);
        let (mut next, mut nets) = (starts.clone(), vec![0; self.nodes.len()]);
        for (index, (nodes, _)) in self.nets().enumerate() {
            for &node in nodes {
                nets[next[node as usize]] = index as u32;
                next[node as usize] += 1;
            }
        }
        (starts, nets)
    }
}
