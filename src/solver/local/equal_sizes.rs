//! Blocks that must have one size get it together, and keep it: moves of one block could not change it.

use std::borrow::Cow;

use crate::solver::constraints::{Constraint, Member};
use crate::solver::geometry::Pose;
use crate::solver::tolerance::{CONDITION, OVERLAP};
use crate::solver::{problem::Problem, random::Random};

/// The sizes that are tried for a set.
const TRIED: usize = 16;

/// The pose with this body, in the orientation that the member has if that will do.
fn with_body(problem: &Problem, member: &Member, layout: &[Pose], body: [f64; 2]) -> Option<Pose> {
    let is_right = |pose: &Pose| (0..2).all(|k| (member.body(pose)[k] - body[k]).abs() <= CONDITION / 2.0);
    let own = member.pose(layout);
    let Some(block) = member.block().map(|index| &problem.blocks[index]) else {
        return Some(own).filter(is_right);
    };
    let orientations = [own.orientation].into_iter().chain(block.orientations.members());
    orientations.map(|orientation| block.pose(own.center, body[0], orientation)).find(is_right)
}

fn aspect([width, height]: [f64; 2]) -> f64 {
    (width / height).ln()
}

/// The bodies that members of a set can have: the given ones first, and then those nearest to the `wanted`
/// logarithm of the aspect.
fn bodies(problem: &Problem, set: &[&Member], wanted: f64) -> Vec<[f64; 2]> {
    let mut bodies = Vec::new();
    for member in set {
        let Some(block) = member.block().map(|index| &problem.blocks[index]) else {
            bodies.push((false, member.body(&member.pose(&[]))));
            continue;
        };
        let pose = |orientation| block.pose([0.0; 2], (block.area * wanted.exp()).sqrt(), orientation);
        bodies.extend(block.orientations.members().map(|each| (block.is_soft(), member.body(&pose(each)))));
    }
    bodies.sort_by_key(|&(is_soft, body)| (is_soft, (aspect(body) - wanted).abs().to_bits()));
    bodies.dedup();
    bodies.into_iter().map(|(_, body)| body).take(TRIED).collect()
}

/// The problem in which each set has the size that most of its members can take, and that is nearest to their
/// mean. `spread` is how far the logarithm of the aspect may stray from that, at random.
pub(crate) fn equalize<'a>(
    problem: &'a Problem,
    layout: &mut [Pose],
    spread: f64,
    random: &mut Random,
) -> Cow<'a, Problem> {
    let mut equalized = Cow::Borrowed(problem);
    let room = problem.constraints.outline.size();
    for set in problem.constraints.equal_sets() {
        let aspects = set.iter().map(|member| aspect(member.body(&member.pose(layout))));
        let wanted =
            aspects.sum::<f64>() / set.len() as f64 + spread * f64::from(random.signed() * random.unit());
        let constraints = || set[0].block().into_iter().flat_map(|block| problem.constraints.of_block(block));
        let misses = |body: &[f64; 2]| {
            let fits = |least: &[f64; 2]| (0..2).all(|k| least[k] <= room[k] + OVERLAP);
            let is_cramped =
                |each: &&Constraint| !each.kind.rooms(each.members.len(), *body).iter().any(fits);
            let unable = set.iter().filter(|member| with_body(problem, member, layout, *body).is_none());
            unable.count() + constraints().filter(is_cramped).count()
        };
        let Some(body) = bodies(problem, &set, wanted).into_iter().min_by_key(misses) else { continue };
        for (member, index) in set.iter().filter_map(|member| Some((member, member.block()?))) {
            if let Some(pose) = with_body(problem, member, layout, body) {
                layout[index] = pose;
                equalized.to_mut().blocks[index] = problem.blocks[index].pinned(&pose);
            }
        }
    }
    // Single moves could not turn them together either.
    for block in equalized.orient_bound(layout) {
        equalized.to_mut().blocks[block].orientations = layout[block].orientation.into();
    }
    equalized
}
