//! Blocks that must have one size get it before an anneal, and keep it: moves of one block could not change
//! it.

use crate::solver::geometry::{EPSILON, Pose};
use crate::solver::relations::{Member, Party};
use crate::solver::{problem::Problem, random::Random};

/// The pose with this body, in the orientation that the member has if that will do.
fn with_body(problem: &Problem, member: &Member, layout: &[Pose], body: [f64; 2]) -> Option<Pose> {
    let is_right = |pose: &Pose| (0..2).all(|k| (member.body(pose)[k] - body[k]).abs() <= EPSILON / 2.0);
    let Party::Block(index) = member.party else { return Some(member.pose(layout)).filter(is_right) };
    let (block, own) = (&problem.blocks[index], layout[index]);
    let orientations = [own.orientation].into_iter().chain(block.orientations.members());
    orientations.map(|orientation| block.pose(own.center, body[0], orientation)).find(is_right)
}

/// The problem in which each set has the size that most of its members can take, and that is nearest to their
/// mean. `spread` is how far the logarithm of the aspect may stray from that, at random.
pub(super) fn unify(problem: &Problem, layout: &mut [Pose], spread: f64, random: &mut Random) -> Problem {
    let mut blocks = problem.blocks.clone();
    for set in problem.relations.equal_sets() {
        let aspect = |[width, height]: [f64; 2]| (width / height).ln();
        let bodies: Vec<[f64; 2]> = set.iter().map(|member| member.body(&member.pose(layout))).collect();
        let mean = bodies.iter().copied().map(aspect).sum::<f64>() / set.len() as f64;
        let wanted = mean + spread * f64::from(random.signed() * random.unit());
        let nearest = |member: &&Member| match member.party {
            Party::Fixed(pose) => vec![member.body(&pose)],
            Party::Block(index) => {
                let block = &problem.blocks[index];
                let pose =
                    |orientation| block.pose([0.0; 2], (block.area * wanted.exp()).sqrt(), orientation);
                block.orientations.members().map(|orientation| member.body(&pose(orientation))).collect()
            }
        };
        let mut sizes: Vec<[f64; 2]> = set.iter().flat_map(nearest).collect();
        sizes.sort_by(|&a, &b| (aspect(a) - wanted).abs().total_cmp(&(aspect(b) - wanted).abs()));
        sizes.dedup();
        let misses = |body: &[f64; 2]| {
            set.iter().filter(|each| with_body(problem, each, layout, *body).is_none()).count()
        };
        let Some(body) = sizes.into_iter().min_by_key(misses) else { continue };
        for (member, index) in set.iter().filter_map(|member| Some((member, member.block()?))) {
            if let Some(pose) = with_body(problem, member, layout, body) {
                (layout[index], blocks[index]) = (pose, blocks[index].pinned(&pose));
            }
        }
    }
    problem.with(blocks, problem.objective.clone())
}
