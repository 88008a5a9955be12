//! Groups many small cells into few clusters that keep most nets inside.

mod coarsen;
mod hypergraph;

pub(crate) use coarsen::Cluster;
pub(crate) use hypergraph::Hypergraph;

/// The largest cluster, in mean areas. The next limit applies once no two neighbours fit under the last.
const AREA_LIMITS: [f64; 2] = [2.0, 3.0];
/// The share of the vertices that one level merges away. Small steps merge the strongest ties first.
const LEVEL_SHRINK: f64 = 0.3;

/// Forms about `target` clusters. Returns the cluster of each cell, and the clusters.
pub(crate) fn cluster(
    mut vertices: Vec<Cluster>,
    mut nets: Hypergraph,
    target: usize,
) -> (Vec<u32>, Vec<Cluster>) {
    let mean_area = vertices.iter().map(|vertex| vertex.area).sum::<f64>() / target as f64;
    let mut owners: Vec<u32> = (0..vertices.len() as u32).collect();
    let mut limits = AREA_LIMITS.iter().peekable();
    while let Some(&limit) = limits.peek().filter(|_| vertices.len() > target) {
        let merges = (vertices.len() - target).min((vertices.len() as f64 * LEVEL_SHRINK).ceil() as usize);
        let (parents, merged) = coarsen::level(&vertices, &nets, merges, limit * mean_area);
        // Under 2% of the merges that were asked for.
        let stalled = (vertices.len() - merged.len()) * 50 < merges;
        owners.iter_mut().for_each(|owner| *owner = parents[*owner as usize]);
        vertices = merged;
        if stalled {
            limits.next();
        }
        nets = nets.contracted(&parents);
    }
    (owners, vertices)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cells(count: u32, part: fn(u32) -> u32, family: fn(u32) -> u32) -> Vec<Cluster> {
        (0..count).map(|k| Cluster { area: 1.0, part: part(k), family: family(k) }).collect()
    }

    #[test]
    fn interleaved_cliques_become_the_clusters() {
        let mut nets = Hypergraph::default();
        for (a, b) in (0..32).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if a % 4 == b % 4 || a == b + 1 && a < 4 {
                nets.add(&mut vec![a, b], if a % 4 == b % 4 { 1.0 } else { 0.1 });
            }
        }
        let (owners, clusters) = cluster(cells(32, |_| 0, |_| 0), nets, 4);
        assert_eq!(clusters.len(), 4);
        assert!((0..32).all(|k| owners[k] == owners[k % 4]));
    }

    #[test]
    fn cells_without_nets_follow_the_hierarchy() {
        let (owners, clusters) = cluster(cells(64, |_| 0, |k| k % 2), Hypergraph::default(), 8);
        assert_eq!(clusters.len(), 8);
        assert!((0..64).all(|k| clusters[owners[k] as usize].family == k as u32 % 2));
    }

    #[test]
    fn parts_stay_apart_and_no_area_is_lost() {
        let mut nets = Hypergraph::default();
        (1..100).for_each(|k| nets.add(&mut vec![k - 1, k], 1.0));
        let (owners, clusters) = cluster(cells(100, |k| k % 3, |_| 0), nets, 1);
        assert!((0..100).all(|k| clusters[owners[k] as usize].part == k as u32 % 3));
        assert_eq!(clusters.iter().map(|cluster| cluster.area).sum::<f64>(), 100.0);
    }
}
