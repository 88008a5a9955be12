//! The sets have one layout, shifted or mirrored. The members come as the first of each set, then the second
//! of each, and so on.

use std::slice::Chunks;

use super::super::{condition::Linear, kind::Kind, links::Links, member::Member, scene::Scene};
use crate::model::Orientation;
use crate::solver::geometry::per_axis;

const IMAGES: [[bool; 2]; 4] = [[false; 2], [true, false], [false, true], [true; 2]];
/// A wrong orientation counts as a way of this share of the member's side.
const TURN: f64 = 0.1;

#[derive(Debug)]
pub(super) struct Copies {
    pub sets: usize,
    pub may_mirror: bool,
}

impl Copies {
    /// The set that the others follow: the one with the fewest orientations to choose from.
    fn original(&self, members: &[Member]) -> usize {
        let choices = |set: &usize| -> usize {
            members.iter().skip(*set).step_by(self.sets).map(|each| each.orientations.members().count()).sum()
        };
        (0..self.sets).min_by_key(choices).unwrap_or(0)
    }

    /// For each set, the axes along which it is nearest to being the original's mirror image.
    fn images(&self, members: &[Member], original: usize, scene: &Scene) -> Vec<[bool; 2]> {
        let rows = || members.chunks(self.sets);
        let center = |member: &Member, k: usize| scene.body(member, k, 0.5).at(scene.layout) / scene.scale[k];
        let middle = |set: usize| {
            per_axis(|k| rows().map(|row| center(&row[set], k)).sum::<f64>() / rows().len() as f64)
        };
        let from = middle(original);
        // Where the places leave a choice, the present orientations make it.
        let doubt = 2.0 * (0..2).map(|k| scene.least_joint[k] / scene.scale[k]).sum::<f64>();
        let image = |set: usize| {
            let to = middle(set);
            let misfit = |flips: &[bool; 2]| {
                let due = |row: &[Member]| row[original].orientation(scene.layout).flipped(*flips);
                let unable = rows().filter(|row| !row[set].orientations.allows(due(row))).count();
                let way = |row: &[Member], k: usize| {
                    let offset = center(&row[original], k) - from[k];
                    (center(&row[set], k) - to[k] - if flips[k] { -offset } else { offset }).abs()
                };
                let turn =
                    |row: &[Member]| if row[set].orientation(scene.layout) == due(row) { 0.0 } else { doubt };
                (unable, rows().map(|row| way(row, 0) + way(row, 1) + turn(row)).sum::<f64>().to_bits())
            };
            IMAGES
                .into_iter()
                .take(if self.may_mirror { 4 } else { 1 })
                .min_by_key(misfit)
                .unwrap_or_default()
        };
        (0..self.sets).map(image).collect()
    }
}

impl Kind for Copies {
    fn link(&self, members: &[Member], scene: &Scene, links: &mut Links) {
        let Some(firsts) = members.get(..self.sets) else { return };
        let original = self.original(members);
        for (set, flips) in self.images(members, original, scene).into_iter().enumerate() {
            for (at, row) in members.chunks(self.sets).enumerate().filter(|_| set != original) {
                let mut conditions = scene.same_size(&row[original], &row[set]).to_vec();
                for k in (0..2).filter(|_| at > 0) {
                    let sign = if flips[k] { -1.0 } else { 1.0 };
                    let ends =
                        |set: usize| [&firsts[set], &row[set]].map(|member| scene.line(member, k, 0.5));
                    let [[first, theirs], [own_first, own]] = [ends(original), ends(set)];
                    if scene.grid.is_none() {
                        conditions.push((own.at - own_first.at).equals((theirs.at - first.at) * sign));
                        continue;
                    }
                    // Rounding keeps only the difference of two corners, so each offset is tied to the grid.
                    let offset = scene.span(first, theirs, k);
                    let length = offset.nearest(scene.layout);
                    conditions
                        .extend([offset.equals(length), scene.span(own_first, own, k).equals(sign * length)]);
                }
                let due = row[original].orientation(scene.layout).flipped(flips);
                if scene.is_exact && row[set].orientation(scene.layout) != due {
                    let way = TURN * row[set].bounds(scene.layout).area().sqrt();
                    conditions.push(Linear::constant(way).equals(Linear::default()));
                }
                links.add(conditions);
            }
        }
    }

    fn is_order_free(&self) -> bool {
        false
    }

    fn equal_sets<'a>(&self, members: &'a [Member]) -> Chunks<'a, Member> {
        members.chunks(self.sets)
    }

    fn sees_orientations(&self) -> bool {
        true
    }

    fn orientations(&self, members: &[Member], scene: &Scene) -> Vec<Orientation> {
        let original = self.original(members);
        let images = self.images(members, original, scene);
        let of_row = |row: &[Member]| {
            let own = row[original].orientation(scene.layout);
            images.iter().map(move |&flips| own.flipped(flips))
        };
        members.chunks(self.sets).flat_map(of_row).collect()
    }
}
