//! Keeps macros off one another and off obstacles, by pushing each overlapping pair apart.

use super::level::Level;
use crate::solver::geometry::{Bounds, Node, touching_pairs};
use crate::solver::kernel::simd::{max, min};

#[derive(Default)]
pub(super) struct Contacts {
    pairs: Vec<[usize; 2]>,
    walls: Vec<(usize, Node)>,
}

/// How far two boxes reach into each other along each axis.
fn depths(a: &Node, b: &Node) -> [f32; 2] {
    [0, 1].map(|k| (a[k + 2] + b[k + 2]) / 2.0 - (a[k] - b[k]).abs())
}

/// Moves a node into a region.
pub(super) fn confine(node: &mut Node, region: &Node) {
    for k in 0..2 {
        let play = max(region[k + 2] - node[k + 2], 0.0) / 2.0;
        node[k] = min(max(node[k], region[k] - play), region[k] + play);
    }
}

impl Contacts {
    /// Lists what each macro may meet if it moves by `reach`.
    pub fn find(level: &Level, nodes: &[Node], reach: f64) -> Self {
        let (macros, problem) = (level.macros, &level.problem);
        let moving = nodes[..macros].iter().map(|node| Bounds::of_node(node).grown(reach));
        let fixed =
            problem.keepouts.iter().map(|keepout| keepout.bounds).chain(problem.obstacles.iter().copied());
        let boxes: Vec<Bounds> = moving.chain(fixed).collect();
        let mut contacts = Self::default();
        for [a, b] in touching_pairs(&boxes, macros).into_iter().map(|pair| pair.map(|end| end as usize)) {
            match b.checked_sub(macros).map(|index| problem.keepouts.get(index)) {
                None => contacts.pairs.push([a, b]),
                Some(Some(keepout))
                    if keepout.group.is_some_and(|group| group != problem.blocks[a].group) => {}
                Some(_) => contacts.walls.push((a, boxes[b].node())),
            }
        }
        contacts
    }

    /// One pass over all contacts. The lighter macro yields more, and `firmness` of their overlap goes.
    pub fn separate(&self, nodes: &mut [Node], masses: &[f32], regions: &[Node], firmness: f32) {
        for &[a, b] in &self.pairs {
            let depth = depths(&nodes[a], &nodes[b]);
            let axis = usize::from(depth[1] < depth[0]);
            if depth[axis] > 0.0 {
                let push = firmness * depth[axis].copysign(nodes[a][axis] - nodes[b][axis]);
                let share = masses[b] / (masses[a] + masses[b]);
                nodes[a][axis] += push * share;
                nodes[b][axis] -= push * (1.0 - share);
                confine(&mut nodes[a], &regions[a]);
                confine(&mut nodes[b], &regions[b]);
            }
        }
        for (index, wall) in &self.walls {
            let (node, region) = (&mut nodes[*index], &regions[*index]);
            if depths(node, wall).iter().all(|&depth| depth > 0.0) {
                // The nearest side of the obstacle that has room in the region.
                let sides = (0..2)
                    .flat_map(|k| [-0.5, 0.5].map(|sign| (k, wall[k] + sign * (wall[k + 2] + node[k + 2]))));
                let open = sides.filter(|&(k, center)| {
                    2.0 * (center - region[k]).abs() <= region[k + 2] - node[k + 2] + 1e-6
                });
                let nearest = open.min_by(|a, b| (a.1 - node[a.0]).abs().total_cmp(&(b.1 - node[b.0]).abs()));
                nearest.into_iter().for_each(|(axis, center)| node[axis] = center);
            }
        }
    }

    /// The sum over the contacts of the depth times the weight of the macros in it.
    pub fn penetration(&self, nodes: &[Node], weight: impl Fn(usize) -> f32) -> f32 {
        let depth = |a: &Node, b: &Node| max(depths(a, b).into_iter().fold(f32::MAX, min), 0.0);
        let pairs = self.pairs.iter().map(|&[a, b]| depth(&nodes[a], &nodes[b]) * (weight(a) + weight(b)));
        let walls = self.walls.iter().map(|(index, wall)| depth(&nodes[*index], wall) * 2.0 * weight(*index));
        pairs.chain(walls).sum()
    }
}
