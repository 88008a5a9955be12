//! One level of clustering: the pairs with the most connection for their area merge first.

use super::{Hypergraph, Node};

/// A larger net says little about which of its cells belong together, and takes quadratic time.
const MAX_GUIDING_NET: usize = 200;
/// A pair no longer merges once earlier merges of the level have made it this many times larger.
const MAX_GROWTH: f64 = 2.0;

struct Tie {
    strength: f64,
    nodes: [u32; 2],
}

/// Merges up to `merges` times. Returns the new node of each old one, and the new nodes.
pub(super) fn level(
    nodes: &[Node],
    nets: &Hypergraph,
    merges: usize,
    max_area: f64,
) -> (Vec<u32>, Vec<Node>) {
    let (mut ties, mut loners) = strongest_ties(nodes, nets, max_area);
    ties.sort_by(|a, b| b.strength.total_cmp(&a.strength));
    // Loners pair up at the pace of the others, or they would stay as dust among large clusters.
    let mean = nodes.iter().map(|node| node.area).sum::<f64>() / nodes.len() as f64;
    loners.retain(|&index| ties.len() < merges || nodes[index as usize].area <= mean);
    loners.sort_by_key(|&index| (nodes[index as usize].part, nodes[index as usize].family));
    let pairs = loners.chunk_by(|&a, &b| nodes[a as usize].part == nodes[b as usize].part);
    let pairs = pairs.flat_map(|part| part.chunks_exact(2)).map(|pair| [pair[0], pair[1]]);

    let (mut roots, mut grown, mut done) = ((0..nodes.len() as u32).collect::<Vec<_>>(), nodes.to_vec(), 0);
    for pair in pairs.chain(ties.iter().map(|tie| tie.nodes)) {
        let [a, b] = pair.map(|node| find(&mut roots, node));
        let (first, second) = (a.min(b), a.max(b));
        let area = grown[first].area + grown[second].area;
        let planned: f64 = pair.iter().map(|&node| nodes[node as usize].area).sum();
        if done < merges && a != b && area <= max_area.min(MAX_GROWTH * planned) {
            roots[second] = first as u32;
            grown[first].area = area;
            done += 1;
        }
    }
    let (mut parents, mut merged) = (Vec::with_capacity(nodes.len()), Vec::new());
    for (index, node) in grown.iter().enumerate() {
        let root = find(&mut roots, index as u32);
        if root == index {
            merged.push(*node);
        }
        parents.push(if root == index { merged.len() as u32 - 1 } else { parents[root] });
    }
    (parents, merged)
}

fn find(roots: &mut [u32], node: u32) -> usize {
    let mut node = node as usize;
    while roots[node] as usize != node {
        roots[node] = roots[roots[node] as usize];
        node = roots[node] as usize;
    }
    node
}

/// The best partner of each node, and the nodes that have no neighbour in their part.
fn strongest_ties(nodes: &[Node], nets: &Hypergraph, max_area: f64) -> (Vec<Tie>, Vec<u32>) {
    let (starts, incident) = nets.incidence(nodes.len());
    let (mut ties, mut loners) = (Vec::new(), Vec::new());
    let (mut shared, mut neighbours) = (vec![0.0; nodes.len()], Vec::new());
    for (index, node) in nodes.iter().enumerate() {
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
            let (weight, area) = (std::mem::take(&mut shared[other]), node.area + nodes[other].area);
            if nodes[other].part != node.part {
                continue;
            }
            is_loner = false;
            if area <= max_area && best.as_ref().is_none_or(|best| weight / area > best.strength) {
                best = Some(Tie { strength: weight / area, nodes: [index as u32, other as u32] });
            }
        }
        ties.extend(best);
        loners.extend(is_loner.then_some(index as u32));
    }
    (ties, loners)
}
