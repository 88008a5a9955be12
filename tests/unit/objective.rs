//! Every view of the objective against its plain value.

use crate::model::Orientation;
use crate::solver::geometry::{Bounds, Layout, Node, Pose};
use crate::solver::objective::{
    BlockCost, BlockPin, IncrementalCost, ObjectiveBuilder, SmoothCost, Smoothing,
};
use crate::solver::problem::{Problem, Tile, Window, samples::scattered};
use crate::solver::random::Random;

#[test]
fn the_value_is_the_weighted_half_perimeter_with_fixed_pins() {
    let (mut nets, pads) = (ObjectiveBuilder::new(2), Bounds { low: [1.0, 7.0], high: [2.0, 9.0] });
    nets.add(3.0, pads, &mut vec![BlockPin { block: 1, offset: [0.5, -0.25] }, BlockPin::at_center(0)]);
    nets.add(10.0, pads, &mut Vec::new());
    nets.add(5.0, Bounds::EMPTY, &mut Vec::new());
    let layout =
        [[4.0, 5.0], [8.0, 3.0]].map(|center| Pose { center, size: [2.0, 4.0], orientation: Orientation::N });
    assert_eq!(nets.finish().value(&layout), 3.0 * (8.0 + 7.0) + 10.0 * 3.0);
}

#[test]
fn the_cost_of_one_block_changes_as_the_whole_value_does() {
    let ((problem, mut layout), random) = (scattered(30, 3), &mut Random::new(4));
    let mut incremental = IncrementalCost::new(&problem.objective, &layout);
    let mut others = incremental.others();
    for block in (0..300).map(|step| step * 7 % 30) {
        let (old, new, before) =
            (layout[block], problem.blocks[block].random_pose(random), problem.objective.value(&layout));
        let whole = BlockCost::new(&problem.objective, &layout, block);
        incremental.lift(block, &mut others);
        let [from, to] = [old, new].map(|pose| {
            [
                incremental.cost(block, &others, &pose.node(), pose.orientation),
                whole.at(&pose)[pose.orientation as usize],
            ]
        });
        let batch = [0, 1, 2, 3].map(|k| std::array::from_fn(|lane| [old, new][lane % 2].node()[k]));
        assert!((incremental.costs(block, &others, &batch, new.orientation)[5] - to[0]).abs() < 1e-4);
        incremental.put(block, &new.node(), new.orientation);
        layout[block] = new;
        for (from, to) in from.into_iter().zip(to) {
            assert!((f64::from(to - from) - (problem.objective.value(&layout) - before)).abs() < 1e-4);
        }
        assert_eq!(f64::from(incremental.pull(block)), problem.objective.pull(block));
    }
}

#[test]
fn a_gradient_in_several_shards_is_the_slope_of_the_value() {
    let (problem, layout) = scattered(1500, 9);
    let nodes: Vec<Node> = layout.iter().map(Pose::node).collect();
    let (mut cost, mut gradient) =
        (SmoothCost::new(&problem.objective, &layout, Smoothing::LogSumExp), nodes.clone());
    let value = cost.gradient(&nodes, 0.05, &mut gradient);
    assert!((value / problem.objective.value(&layout) - 1.0).abs() < 1e-5);
    for block in [0, 700, 1499] {
        let nudged = |by: f64| {
            let mut layout = layout.clone();
            layout[block].center[0] += by;
            smooth_length(&problem, &layout, 0.05, Smoothing::LogSumExp)
        };
        assert!((f64::from(gradient[block][0]) - (nudged(1e-5) - nudged(-1e-5)) / 2e-5).abs() < 1e-2);
    }
}

#[test]
fn equal_nets_and_repeated_pins_are_merged() {
    let mut nets = ObjectiveBuilder::new(3);
    for (weight, blocks) in
        [(1.0, &[0, 1][..]), (1.0, &[2, 2]), (4.0, &[1, 2]), (2.0, &[1, 0, 1]), (0.0, &[0, 2])]
    {
        nets.add(
            weight,
            Bounds::EMPTY,
            &mut blocks.iter().map(|&block| BlockPin { block, offset: [0.0; 2] }).collect(),
        );
    }
    let nets = nets.finish();
    assert_eq!((&nets.weights[..], nets.pin_count()), (&[3.0, 4.0][..], 4));
    assert_eq!([0, 1, 2].map(|block| nets.pull(block)), [3.0, 7.0, 4.0]);
}

#[test]
fn a_window_sees_the_same_change_of_wirelength_as_the_whole() {
    let (problem, layout) = scattered(400, 6);
    let tiles = Tile::cover(&problem, &layout, 60, &mut Random::new(1));
    assert!(
        tiles.iter().all(|tile| tile.members.len() <= 60)
            && tiles.iter().map(|tile| tile.members.len()).sum::<usize>() > 250
    );
    let window = Window::of(&problem, &layout, |block| tiles[0].members.contains(&block), |_| false);
    let mut moved = layout.clone();
    tiles[0].members.iter().for_each(|&block| moved[block].center[0] += 0.1);
    let part: Layout = tiles[0].members.iter().map(|&block| moved[block]).collect();
    let change = window.problem.objective.value(&part) - window.problem.objective.value(&window.layout);
    assert!((problem.objective.value(&moved) - problem.objective.value(&layout) - change).abs() < 1e-9);
}

/// The smooth wirelength, straight from its definition.
fn smooth_length(problem: &Problem, layout: &[Pose], gamma: f64, smoothing: Smoothing) -> f64 {
    let nets = &problem.objective;
    let edge = |(net, axis, sign): (usize, usize, f64)| {
        let mut points: Vec<[f64; 2]> =
            nets.pins(net).iter().map(|pin| layout[pin.block as usize].pin(pin.offset)).collect();
        points.extend(
            [nets.anchor(net).fixed.low, nets.anchor(net).fixed.high]
                .into_iter()
                .filter(|corner| corner[0].is_finite()),
        );
        points.dedup();
        let sum = |factor: fn(f64) -> f64| {
            points.iter().map(|p| factor(sign * p[axis]) * (sign * p[axis] / gamma).exp()).sum::<f64>()
        };
        nets.weights[net]
            * if smoothing == Smoothing::LogSumExp {
                gamma * sum(|_| 1.0).ln()
            } else {
                sum(|x| x) / sum(|_| 1.0)
            }
    };
    (0..nets.len())
        .flat_map(|net| [(net, 0, 1.0), (net, 0, -1.0), (net, 1, 1.0), (net, 1, -1.0)])
        .map(edge)
        .sum()
}

#[test]
fn vector_wirelength_gradients_match_scalar_finite_differences() {
    let (problem, layout) = scattered(25, 4);
    let nodes: Vec<Node> = layout.iter().map(Pose::node).collect();
    for smoothing in [Smoothing::LogSumExp, Smoothing::WeightedAverage] {
        let mut gradient = nodes.clone();
        let length =
            SmoothCost::new(&problem.objective, &layout, smoothing).gradient(&nodes, 0.05, &mut gradient);
        assert!((length - problem.objective.value(&layout)).abs() < 1e-3);
        for (block, k) in (0..layout.len()).flat_map(|block| (0..4).map(move |k| (block, k))) {
            let nudged = |by: f64| {
                let mut layout = layout.clone();
                let Pose { center, size, .. } = &mut layout[block];
                [center, size][k / 2][k % 2] += by;
                smooth_length(&problem, &layout, 0.05, smoothing)
            };
            assert!((f64::from(gradient[block][k]) - (nudged(1e-6) - nudged(-1e-6)) / 2e-6).abs() < 1e-3);
        }
    }
}
