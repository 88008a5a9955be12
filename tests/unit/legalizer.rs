//! Each method of the legalizer on its own, where the ladder cannot cover for it.

use super::in_context;
use crate::solver::geometry::{Bounds, Layout, Pose};
use crate::solver::legalize::{Leeway, Stiffening, press, relax, repair};
use crate::solver::objective::ObjectiveBuilder;
use crate::solver::problem::{Block, BlockShape, Problem, samples::scattered};
use crate::solver::random::Random;

/// Blocks as `[x, y, width, height]` in tenths of the unit square, of which the first `soft` may halve or
/// double their widths.
fn problem_of(boxes: &[[f64; 4]], soft: usize) -> (Problem, Layout) {
    let region = Bounds { low: [0.0; 2], high: [1.0; 2] };
    let block = |(index, rect): (usize, &[f64; 4])| {
        let [x, y, width, height] = rect.map(|tenths| tenths / 10.0);
        let shapes = [
            BlockShape::Hard { size: [width, height] },
            BlockShape::Soft { min_width: width / 2.0, max_width: width * 2.0 },
        ];
        let block =
            Block { shape: shapes[usize::from(index < soft)], ..Block::hard(index, [width, height], region) };
        (
            block,
            Pose {
                center: [x + width / 2.0, y + height / 2.0],
                size: [width, height],
                orientation: Default::default(),
            },
        )
    };
    let (blocks, layout) = boxes.iter().enumerate().map(block).unzip();
    let objective = ObjectiveBuilder::new(boxes.len()).finish();
    (Problem::new(region, blocks, objective), layout)
}

fn assert_corners(layout: &[Pose], expected: &[[f64; 2]]) {
    let corners: Vec<[f64; 2]> =
        layout.iter().map(|pose| pose.bounds().low.map(|low| (low * 1e6).round() / 1e5)).collect();
    assert_eq!(corners, expected);
}

#[test]
fn a_pair_shares_its_overlap_along_the_shallower_axis_unless_a_wall_is_behind_one() {
    let (problem, start) = problem_of(
        &[[1.0, 1.0, 2.0, 2.0], [2.6, 1.5, 2.0, 2.0], [6.0, 0.0, 2.0, 2.0], [6.5, 1.4, 2.0, 2.0]],
        0,
    );
    let legal = in_context(|context| repair(&problem, &start, Leeway::NONE, context)).unwrap();
    assert_corners(&legal, &[[0.8, 1.0], [2.8, 1.5], [6.0, 0.0], [6.5, 2.0]]);
}

#[test]
fn a_row_that_is_too_long_takes_the_cheapest_flip() {
    let (problem, start) = problem_of(&[[0.0, 3.0, 4.0, 2.0], [3.5, 3.0, 4.0, 2.0], [7.0, 4.2, 3.0, 2.0]], 0);
    assert_eq!(in_context(|context| repair(&problem, &start, Leeway::NONE, context)), None);
    let legal =
        in_context(|context| repair(&problem, &start, Leeway { flips: 1, ..Leeway::NONE }, context)).unwrap();
    assert_corners(&legal, &[[0.0, 3.0], [4.0, 2.6], [7.0, 4.6]]);
}

#[test]
fn a_soft_block_gives_way_by_about_the_excess_on_either_axis() {
    for (axis, boxes) in
        [[[0.0, 3.0, 4.0, 2.0], [3.8, 3.0, 6.2, 2.0]], [[3.0, 0.0, 2.0, 4.0], [3.0, 3.8, 2.0, 6.2]]]
            .iter()
            .enumerate()
    {
        let (problem, start) = problem_of(boxes, 1);
        let legal = in_context(|context| repair(&problem, &start, Leeway::NONE, context)).unwrap();
        assert!(problem.is_legal(&legal) && (0.375..=0.38).contains(&legal[0].size[axis]), "{legal:?}");
        assert!((legal[0].bounds().area() - 0.08).abs() < 1e-12);
    }
}

#[test]
fn contacts_press_a_pile_flat_and_squeeze_a_soft_block_between_hard_ones() {
    let stiffening = Stiffening { steps: 400, softness: [0.1, 0.003] };
    let (problem, mut layout) =
        problem_of(&[[3.0, 3.0, 4.0, 4.0], [0.0, 0.0, 3.5, 9.9], [6.5, 0.0, 3.5, 9.9]], 1);
    in_context(|context| relax(&problem, &mut layout, stiffening, context));
    assert!(layout[0].size[0] < 0.301 && problem.overlap(&layout) < 1e-3, "{layout:?}");

    let (problem, mut layout) = scattered(100, 1);
    let before = problem.objective.value(&layout);
    in_context(|context| relax(&problem, &mut layout, stiffening, context));
    assert!(problem.overlap(&layout) < 2e-3 && problem.objective.value(&layout) < 0.9 * before);
}

#[test]
fn the_search_finds_the_only_hole() {
    let mut boxes: Vec<[f64; 4]> =
        (0..25).map(|slot| [slot % 5 * 2, slot / 5 * 2, 2, 2].map(f64::from)).collect();
    boxes[24] = [2.3, 2.1, 2.0, 2.0];
    let (problem, mut start) = problem_of(&boxes, 0);
    assert_eq!(in_context(|context| repair(&problem, &start, Leeway::NONE, context)), None);
    assert!(in_context(|context| press(&problem, &mut start, 8, context, &mut Random::new(1))));
    assert!(problem.is_legal(&start));
}

#[test]
fn a_block_that_is_pushed_into_a_far_one_pushes_that_on() {
    let (problem, start) = problem_of(&[[0.0, 0.0, 4.0, 9.0], [2.0, 0.0, 3.0, 9.0], [6.5, 0.0, 2.0, 9.0]], 0);
    let legal = in_context(|context| repair(&problem, &start, Leeway::NONE, context)).unwrap();
    assert_corners(&legal, &[[0.0, 0.0], [4.0, 0.0], [7.0, 0.0]]);
}
