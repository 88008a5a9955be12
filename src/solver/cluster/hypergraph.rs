//! Weighted nets over numbered vertices.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

#[derive(Default)]
pub(crate) struct Hypergraph {
    /// Net `k` owns the vertices from `ends[k - 1]` to `ends[k]`, which are sorted.
    ends: Vec<u32>,
    vertices: Vec<u32>,
    weights: Vec<f64>,
    /// A net for each hash of a list of vertices.
    known: HashMap<u64, u32>,
}

impl Hypergraph {
    /// Adds a net, or its weight to an equal net. A net on fewer than two vertices is dropped.
    pub fn add(&mut self, vertices: &mut Vec<u32>, weight: f64) {
        vertices.sort_unstable();
        vertices.dedup();
        if vertices.len() < 2 {
            return;
        }
        let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(&vertices);
        let twin = *self.known.entry(hash).or_insert(self.ends.len() as u32) as usize;
        if twin < self.ends.len() && self.net(twin).0 == vertices.as_slice() {
            self.weights[twin] += weight;
        } else {
            self.vertices.extend_from_slice(vertices);
            self.ends.push(self.vertices.len() as u32);
            self.weights.push(weight);
        }
    }

    /// The vertices and the weight of a net.
    pub fn net(&self, index: usize) -> (&[u32], f64) {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        (&self.vertices[start as usize..self.ends[index] as usize], self.weights[index])
    }

    pub fn nets(&self) -> impl Iterator<Item = (&[u32], f64)> {
        (0..self.ends.len()).map(|index| self.net(index))
    }

    /// The nets that are left when each vertex is replaced by its parent.
    pub fn contracted(&self, parents: &[u32]) -> Self {
        let (mut coarse, mut members) = (Self::default(), Vec::new());
        coarse.known.reserve(self.ends.len());
        for (vertices, weight) in self.nets() {
            members.clear();
            members.extend(vertices.iter().map(|&vertex| parents[vertex as usize]));
            coarse.add(&mut members, weight);
        }
        coarse
    }

    /// The nets of each of `count` vertices: those of vertex `k` are `nets[starts[k]..starts[k + 1]]`.
    pub fn incidence(&self, count: usize) -> (Vec<usize>, Vec<u32>) {
        let mut starts = vec![0; count + 1];
        self.vertices.iter().for_each(|&vertex| starts[vertex as usize + 1] += 1);
        (0..count).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        let (mut next, mut nets) = (starts.clone(), vec![0; self.vertices.len()]);
        for (index, (vertices, _)) in self.nets().enumerate() {
            for &vertex in vertices {
                nets[next[vertex as usize]] = index as u32;
                next[vertex as usize] += 1;
            }
        }
        (starts, nets)
    }
}
