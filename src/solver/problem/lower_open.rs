//! What a design asks of an outline that is yet to be chosen.

use std::collections::BTreeMap;
use std::iter::repeat;

use super::open::{self, OpenOutline};
use super::{frame::Frame, instance::Problem, lower::lower, nets, reach::Reach};
use crate::model::{Line, Rect};
use crate::solver::constraints::{Constraint, Member, Place};
use crate::solver::geometry::per_axis;
use crate::solver::tolerance::{OVERLAP, PROOF};

/// Where the cost is a sum, the stages that do not know the wires yet take the area for this share of it.
const USUAL_AREA_SHARE: f64 = 0.6;

/// Without the fixed members that prefer a far edge which must lie beyond them. They would drag it in.
fn within_reach(constraint: &Constraint, least: [f64; 2]) -> Constraint {
    let far = || constraint.walls().filter(|wall| wall.line.fraction() == 1.0).map(|wall| wall.line.axis());
    let is_short = |member: &Member| match member.place {
        Place::Held(at) => far().any(|k| at.high[k] < least[k] - PROOF),
        Place::Block(_) => false,
    };
    let mut kept = constraint.clone();
    kept.members.retain(|member| constraint.is_required() || !is_short(member));
    kept
}

/// The problem of a frame that was opened.
pub(crate) fn lower_open(frame: &Frame) -> Problem {
    let problem = lower(frame);
    let [width, height] = open::fixed_reach(frame.design);
    let fixed = frame.covering(&Rect { width, height, ..frame.outline }).high;
    let mut needs: Vec<Vec<[f64; 2]>> = problem.blocks.iter().map(open::rooms).collect();
    let mut most = [f64::INFINITY; 2];
    // By edge, and by module: the least length that it takes there.
    let mut along_edges: [BTreeMap<usize, f64>; 4] = Default::default();
    for constraint in problem.constraints.required() {
        needs.extend(problem.rooms(constraint));
        for (wall, member) in constraint.walls().flat_map(|wall| repeat(wall.line).zip(&constraint.members)) {
            let Reach { region, least_size, .. } = problem.reach(member);
            along_edges[wall as usize]
                .insert(member.module, member.block().map_or(0.0, |_| least_size[1 - wall.axis()]));
            if wall.fraction() == 1.0 {
                most[wall.axis()] = most[wall.axis()].min(region.high[wall.axis()]);
            }
        }
    }
    let least = per_axis(|k| {
        let blocks = needs.iter().map(|rooms| rooms.iter().map(|room| room[k]).fold(f64::MAX, f64::min));
        let edges = along_edges.iter().skip(1 - k).step_by(2).map(|lengths| lengths.values().sum());
        blocks.chain(edges).fold(fixed[k], f64::max)
    });
    let aspects = frame.outline_aspects();
    most = [most[0].min(most[1] * aspects[1]), most[1].min(most[0] / aspects[0])];
    // A fixed module that prefers a far edge says where that is, but the other must be free to grow.
    for k in [1, 0] {
        let is_outermost =
            |member: &Member| matches!(member.place, Place::Held(at) if at.high[k] >= least[k] - OVERLAP);
        let is_far = |each: &&Constraint| each.walls().any(|wall| wall.line == [Line::Right, Line::Top][k]);
        let mut far = problem.constraints.all.iter().filter(is_far).flat_map(|each| &each.members);
        if most[1 - k].is_infinite() && far.any(is_outermost) {
            most[k] = least[k];
        }
    }
    needs.retain(|rooms| !rooms.is_empty() && !rooms.iter().any(|room| (0..2).all(|k| room[k] <= least[k])));
    let following = frame.options.value::<bool>("pads_follow").then(|| nets::following(frame));
    let wire_area: Option<f64> = frame.options.auto("wire_area");
    let open = OpenOutline {
        aspects,
        area_weight: if wire_area.is_some() { USUAL_AREA_SHARE } else { frame.options.value("area_weight") },
        wire_area: wire_area.map(|area| area * frame.weights.unit / frame.user_length(1.0)),
        least,
        most,
        needs,
        following,
    };
    let constraints = problem.constraints.all.iter().map(|each| within_reach(each, least));
    Problem { open: Some(open.into()), constraints: problem.constraints.replaced(constraints), ..problem }
}
