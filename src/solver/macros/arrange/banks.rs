//! Banks: equal macros that serve one piece of logic. The search moves them as arrays.

use std::collections::{BTreeMap, HashMap};

use super::level::Level;
use crate::solver::geometry::{Bounds, Pose, array_fits, array_order, array_shapes, per_axis};
use crate::solver::{random::Random, sets::DisjointSets};

/// Equal macros are one bank if the nets that they share have this part of the weight on either.
const SHARED_WEIGHT: f64 = 0.2;

/// The macros of each bank.
pub(super) struct Banks(Vec<Vec<usize>>);

impl Banks {
    /// `families` has a number for each macro, which those share whose names differ only in their digits.
    pub fn new(level: &Level, families: &[u32]) -> Self {
        let (blocks, nets) = (&level.problem.blocks, &level.problem.objective);
        let mut sets = DisjointSets::new(level.macros);
        let mut firsts: HashMap<u32, Vec<usize>> = HashMap::new();
        for (block, &family) in families.iter().enumerate() {
            let kinds = firsts.entry(family).or_default();
            match kinds.iter().find(|&&first| blocks[first].is_twin(&blocks[block])) {
                Some(&first) => drop(sets.join(first, block)),
                None => kinds.push(block),
            }
        }
        let mut shared: BTreeMap<[usize; 2], f64> = BTreeMap::new();
        for net in 0..nets.len() {
            let on_net = nets.pins_by_block(net).map(|(block, _)| block);
            let macros: Vec<usize> = on_net.take_while(|&block| block < level.macros).collect();
            for pair in macros.windows(2).filter(|pair| blocks[pair[0]].is_twin(&blocks[pair[1]])) {
                *shared.entry([pair[0], pair[1]]).or_default() += nets.weights[net];
            }
        }
        for ([a, b], weight) in shared {
            if weight >= SHARED_WEIGHT * nets.pull(a).min(nets.pull(b)) {
                sets.join(a, b);
            }
        }
        let mut banks = vec![Vec::new(); level.macros];
        (0..level.macros).for_each(|block| banks[sets.find(block)].push(block));
        banks.retain(|bank| bank.len() > 1);
        Self(banks)
    }

    pub fn all(&self) -> &[Vec<usize>] {
        &self.0
    }

    /// The bank of a macro, or the part of it that is nearest to that macro.
    pub fn part_around(&self, block: usize, layout: &[Pose], random: &mut Random) -> Option<Vec<usize>> {
        let mut part = self.0.iter().find(|bank| bank.binary_search(&block).is_ok())?.clone();
        part.sort_by_key(|&other| layout[other].distance(&layout[block]).to_bits());
        if random.below(3) > 0 {
            part.truncate(2 + random.below(part.len() - 1));
        }
        Some(part)
    }
}

/// The axis along which a macro's pins lie farthest off its centre, and whether on the high side.
fn pin_side(level: &Level, block: usize, pose: &Pose) -> (usize, bool) {
    let nets = &level.problem.objective;
    let mut sum = [0.0; 2];
    for net in nets.of_block(block) {
        for offset in nets.pins_on(net, block).iter().map(|pin| pose.turned(pin.offset)) {
            sum = per_axis(|k| sum[k] + nets.weights[net] * f64::from(offset[k]));
        }
    }
    let axis = usize::from(sum[1].abs() > sum[0].abs());
    (axis, sum[axis] > 0.0)
}

/// Stands `members` in an array of a random shape, near `center` or at the edges of their region. They keep
/// their order, and neighbours turn their pins to one channel. Macros in the way take the places that they
/// leave.
pub(super) fn line_up(
    level: &Level,
    members: &[usize],
    center: [f64; 2],
    layout: &mut [Pose],
    reorient: bool,
    random: &mut Random,
) {
    let blocks = &level.problem.blocks;
    let (model, region) = (layout[members[0]], blocks[members[0]].region);
    let mut shapes: Vec<[usize; 2]> = array_shapes(members.len(), 0).collect();
    shapes.retain(|&shape| array_fits(shape, model.size, region.size()));
    shapes.dedup_by_key(|[_, rows]| *rows);
    let Some(&shape) = shapes.get(random.below(shapes.len())) else { return };
    let size = per_axis(|k| shape[k] as f64 * model.size[k]);
    let low = per_axis(|k| {
        let limits = [region.low[k], region.high[k] - size[k]];
        let near = (center[k] - size[k] / 2.0).min(limits[1]).max(limits[0]);
        [near, near, limits[0], limits[1]][random.below(4)]
    });

    let mut left: Vec<[f64; 2]> = members.iter().map(|&block| layout[block].center).collect();
    let (axis, faces_high) = pin_side(level, members[0], &model);
    let first_faces_high = random.below(2) == 0;
    let mut hull = Bounds::EMPTY;
    for (slot, member) in array_order(&left, shape[0]).into_iter().enumerate() {
        let (block, place) = (&blocks[members[member]], [slot % shape[0], slot / shape[0]]);
        let is_mirrored = reorient && (first_faces_high == (place[axis] % 2 == 0)) != faces_high;
        let orientation = if is_mirrored { model.orientation.mirrored(axis) } else { model.orientation };
        let center = per_axis(|k| low[k] + (place[k] as f64 + 0.5) * model.size[k]);
        let pose = &mut layout[members[member]];
        let orientation = if reorient { orientation } else { pose.orientation };
        *pose = block.pose_like(&Pose { center, orientation, ..model });
        hull = hull.union(&pose.bounds());
    }
    left.retain(|&place| !hull.holds(&Bounds::EMPTY.including(place)));
    random.shuffle(&mut left);
    let is_in_the_way = |block: &usize| {
        !members.contains(block) && hull.holds(&Bounds::EMPTY.including(layout[*block].center))
    };
    let in_the_way: Vec<usize> = (0..level.macros).filter(is_in_the_way).collect();
    for (block, center) in in_the_way.into_iter().zip(left) {
        layout[block] = blocks[block].pose_like(&Pose { center, ..layout[block] });
    }
}
