//! Exchanges of two blocks of one size, which leave all others their space.

use super::orient::best_orientation;
use crate::solver::geometry::Pose;
use crate::solver::objective::BlockCost;
use crate::solver::problem::{Block, Problem};
use crate::solver::{random::Random, tolerance::SINGLE_COST};

/// In one pass, the places that each block looks at, and the owners of the best that it asks. Both keep a
/// pass linear in the blocks.
const PLACES: usize = 200;
const PARTNERS: usize = 24;

/// Makes the exchanges among the first `count` blocks that lower the cost. Returns how many.
pub(crate) fn exchange(
    problem: &Problem,
    layout: &mut [Pose],
    count: usize,
    reorient: bool,
    random: &mut Random,
) -> usize {
    let (blocks, mut made) = (&problem.blocks, 0);
    // A block's best pose in the box of `place`, after what it costs there.
    let offer = |block: usize, cost: &BlockCost, own: &Pose, place: &Pose| {
        let orientations = if reorient { blocks[block].orientations } else { own.orientation.into() };
        let (orientation, new) = best_orientation(&Block { orientations, ..blocks[block] }, cost, place);
        (new, Pose { orientation, ..*place })
    };
    for a in 0..count {
        let (cost, old) = (BlockCost::new(&problem.objective, layout, a), layout[a]);
        let now = cost.at(&old)[old.orientation as usize];
        let is_twin = |&b: &usize| b != a && blocks[b].is_twin(&blocks[a]);
        let twins: Vec<usize> = (0..count).filter(is_twin).collect();
        let tried = twins.iter().cycle().skip(random.below(twins.len().max(1))).take(twins.len().min(PLACES));
        let mut offers: Vec<_> = tried.map(|&b| (offer(a, &cost, &old, &layout[b]), b)).collect();
        offers.sort_by(|x, y| x.0.0.total_cmp(&y.0.0));
        // An exchange that pays is a gain for one of the two, and is found on that one's turn.
        for ((new, pose), b) in offers.into_iter().take(PARTNERS).take_while(|offer| offer.0.0 < now) {
            layout[a] = pose;
            let (theirs, other) = (BlockCost::new(&problem.objective, layout, b), layout[b]);
            let (their_new, their_pose) = offer(b, &theirs, &other, &old);
            if new + their_new < (now + theirs.at(&other)[other.orientation as usize]) * (1.0 - SINGLE_COST) {
                (layout[b], made) = (their_pose, made + 1);
                break;
            }
            layout[a] = old;
        }
    }
    made
}
