//! What a run tells the user when it fails or disappoints.

use crate::base::error::{Error, ErrorKind};
use crate::base::statistics::Statistics;
use crate::solver::geometry::Pose;
use crate::solver::problem::{Frame, Problem, shown};

/// A result may be this much longer than the global one without a warning.
const EXPECTED_LOSS: f64 = 0.25;

fn remedies(problem: &Problem, frame: &Frame) -> String {
    let remedies = [
        ("a larger outline", true),
        ("larger fences", problem.blocks.iter().any(|block| block.region != problem.outline)),
        ("fewer obstacles", !problem.obstacles.is_empty()),
        (
            "more orientations",
            problem
                .blocks
                .iter()
                .any(|b| !b.is_soft() && b.orientations.members().all(|o| b.quarter_turn(o).is_none())),
        ),
        ("effort high", frame.options.text("effort") != "high"),
    ];
    let remedies: Vec<&str> = remedies.iter().filter(|remedy| remedy.1).map(|remedy| remedy.0).collect();
    let share = 100.0 * problem.movable_area() / problem.free_area(&problem.outline);
    format!(
        "the movable modules fill {share:.1}% of the free area; try {} or another seed",
        remedies.join(", ")
    )
}

/// Names the worst overlap of the least bad layout, and the blocks that overlap.
pub(super) fn stuck(problem: &Problem, frame: &Frame, layout: &[Pose]) -> Error {
    let (boxes, mut pairs) = (problem.boxes(layout, |_| 0.0), problem.overlapping_pairs(layout));
    let common = |&[a, b]: &[u32; 2]| boxes[a as usize].intersection(&boxes[b as usize]);
    pairs.sort_by(|a, b| common(b).area().total_cmp(&common(a).area()));
    let [x, y] = frame.user_point(pairs.first().map_or(problem.outline, common).center()).map(shown);
    let mut is_named = vec![false; layout.len()];
    let blocks = pairs.iter().flatten().map(|&end| end as usize);
    let blocks: Vec<usize> =
        blocks.filter(|&end| end < layout.len() && !std::mem::replace(&mut is_named[end], true)).collect();
    let fence = blocks.iter().take(2).find_map(|&block| frame.module(block).fence);
    let fence = fence.map_or(String::new(), |fence| format!(", in the fence at ({}, {})", fence.x, fence.y));
    let names = frame.design.list_names(blocks.iter().map(|&block| frame.modules[block]));
    let message = format!(
        "no legal floorplan was found: {names} could not be cleared of overlap, which is worst at \
         ({x}, {y}){fence}; {}. The option keep_failed leaves the placement to look at",
        remedies(problem, frame)
    );
    Error::new(ErrorKind::NoLegalResult, message)
}

/// A warning if legalization has cost much. Relations hold only loosely before it, so with them that is no
/// sign.
pub(super) fn costly(problem: &Problem, frame: &Frame, statistics: &Statistics) -> Option<String> {
    let loss = statistics.wirelength / statistics.global_wirelength - 1.0;
    (loss.is_finite() && loss > EXPECTED_LOSS && problem.relations.is_empty()).then(|| {
        let (percent, remedies) = (100.0 * loss, remedies(problem, frame));
        format!(
            "the wires are {percent:.0}% longer than after global floorplanning, as the modules were hard \
             to pack: {remedies}"
        )
    })
}
