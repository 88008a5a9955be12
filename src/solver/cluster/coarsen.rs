//! One level of clustering: the pairs with the most connection for their area merge first.

use super::hypergraph::Hypergraph;
use crate::solver::sets::DisjointSets;

/// A larger net says little about which of its cells belong together, and takes quadratic time.
const MAX_GUIDING_NET: usize = 200;
/// A pair no longer merges once earlier merges of the level have made it this many times larger.
const MAX_GROWTH: f64 = 2.0;

/// A cell, or the cells merged so far.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cluster {
    pub area: f64,
    /// Vertices of different parts never merge.
    pub part: u32,
    /// Its place in the design's hierarchy. Vertices with no net to follow join their own family.
    pub family: u32,
}

struct Tie {
    strength: f64,
    vertices: [u32; 2],
}

/// Merges up to `merges` times. Returns the new vertex of each old one, and the new vertices.
pub(super) fn level(
    vertices: &[Cluster],
    nets: &Hypergraph,
    merges: usize,
    max_area: f64,
) -> (Vec<u32>, Vec<Cluster>) {
    let (mut ties, mut loners) = strongest_ties(vertices, nets, max_area);
    ties.sort_by(|a, b| b.strength.total_cmp(&a.strength));
    // Loners pair up at the pace of the others, or they would stay as dust among large clusters.
    let mean = vertices.iter().map(|vertex| vertex.area).sum::<f64>() / vertices.len() as f64;
    loners.retain(|&index| ties.len() < merges || vertices[index as usize].area <= mean);
    loners.sort_by_key(|&index| (vertices[index as usize].part, vertices[index as usize].family));
    let pairs = loners.chunk_by(|&a, &b| vertices[a as usize].part == vertices[b as usize].part);
    let pairs = pairs.flat_map(|part| part.chunks_exact(2)).map(|pair| [pair[0], pair[1]]);

    let mut sets = DisjointSets::new(vertices.len());
    let mut grown = vertices.to_vec();
    let mut done = 0;
    for pair in pairs.chain(ties.iter().map(|tie| tie.vertices)) {
        let [a, b] = pair.map(|vertex| sets.find(vertex as usize));
        let (first, second) = (a.min(b), a.max(b));
        let area = grown[first].area + grown[second].area;
        let planned: f64 = pair.iter().map(|&vertex| vertices[vertex as usize].area).sum();
        if done < merges && a != b && area <= max_area.min(MAX_GROWTH * planned) {
            sets.join(first, second);
            grown[first].area = area;
            done += 1;
        }
    }
    let (mut parents, mut merged) = (Vec::with_capacity(vertices.len()), Vec::new());
    for (index, vertex) in grown.iter().enumerate() {
        let root = sets.find(index);
        if root == index {
            merged.push(*vertex);
        }
        parents.push(if root == index { merged.len() as u32 - 1 } else { parents[root] });
    }
    (parents, merged)
}

/// The best partner of each vertex, and the vertices that have no neighbour in their part.
fn strongest_ties(vertices: &[Cluster], nets: &Hypergraph, max_area: f64) -> (Vec<Tie>, Vec<u32>) {
    let (starts, incident) = nets.incidence(vertices.len());
    let (mut ties, mut loners) = (Vec::new(), Vec::new());
    let (mut shared, mut neighbours) = (vec![0.0; vertices.len()], Vec::new());
    for (index, vertex) in vertices.iter().enumerate() {
        for &net in &incident[starts[index]..starts[index + 1]] {
            let (members, weight) = nets.net(net as usize);
            if members.len() > MAX_GUIDING_NET || weight <= 0.0 {
                continue;
            }
            let share = weight / (members.len() - 1) as f64;
            for other in members.iter().map(|&other| other as usize).filter(|&other| other != index) {
                if shared[other] == 0.0 {
                    neighbours.push(other);
                }
                shared[other] += share;
            }
        }
        let (mut best, mut is_loner) = (None::<Tie>, true);
        for other in neighbours.drain(..) {
            let (weight, area) = (std::mem::take(&mut shared[other]), vertex.area + vertices[other].area);
            if vertices[other].part != vertex.part {
                continue;
            }
            is_loner = false;
            if area <= max_area && best.as_ref().is_none_or(|best| weight / area > best.strength) {
                best = Some(Tie { strength: weight / area, vertices: [index as u32, other as u32] });
            }
        }
        ties.extend(best);
        loners.extend(is_loner.then_some(index as u32));
    }
    (ties, loners)
}
