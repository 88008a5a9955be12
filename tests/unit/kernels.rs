//! Each kernel against a plain reference in double precision.

use std::f64::consts::PI;

use crate::solver::geometry::{Bounds, Node};
use crate::solver::kernel::dct::{Dct, analyze, synthesize};
use crate::solver::kernel::{density::Density, field::Field, grid::Grid, poisson::Poisson, series::Series};
use crate::solver::random::Random;

const SIZE: [f64; 2] = [1.0, 0.6];

#[track_caller]
fn assert_near(found: impl Into<f64>, expected: f64, tolerance: f64) {
    let found = found.into();
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

/// A function at the bins' centres.
fn sampled(grid: Grid, function: impl Fn(f64, f64) -> f64) -> Vec<f32> {
    let at = |bin: usize, axis: usize| (bin as f64 + 0.5) * f64::from(grid.bin_size[axis]);
    (0..grid.len())
        .map(|index| function(at(index % grid.bins[0], 0), at(index / grid.bins[0], 1)) as f32)
        .collect()
}

fn random_nodes(count: usize, random: &mut Random) -> Vec<Node> {
    let node = |_| {
        let size = [random.between(0.05, 0.4), random.between(0.05, 0.4)];
        let center = [0, 1].map(|k| random.between(size[k] / 2.0, SIZE[k] - size[k] / 2.0));
        [center[0], center[1], size[0], size[1]].map(|value| value as f32)
    };
    (0..count).map(node).collect()
}

#[test]
fn the_dct_is_the_plain_sum_and_inverts() {
    let random = &mut Random::new(1);
    for length in [4, 6, 48, 128] {
        let (dct, rows): (_, Vec<f32>) =
            (Dct::new(length), (0..4 * length).map(|_| random.signed()).collect());
        let mut values = rows.clone();
        analyze(&dct, &mut values, &mut dct.workspace());
        for (row, spectrum) in rows.chunks(length).zip(values.chunks(length)) {
            for (k, &found) in spectrum.iter().enumerate() {
                let term = |(i, &x): (usize, &f32)| {
                    f64::from(x) * (PI * k as f64 * (i as f64 + 0.5) / length as f64).cos()
                };
                assert_near(found, row.iter().enumerate().map(term).sum(), 1e-4);
            }
        }
        synthesize(&dct, &mut values, &mut dct.workspace());
        values.iter().zip(rows).for_each(|(&found, x)| assert_near(found / length as f32, x.into(), 1e-5));
    }
}

#[test]
fn poisson_matches_known_solutions() {
    let grid = Grid::new(SIZE, 256);
    for (u, p) in [(1.0, 0.0), (0.0, 1.0), (3.0, 2.0), (20.0, 4.0)] {
        let waves = [u * PI / SIZE[0], p * PI / SIZE[1]];
        let mode = |x: f64, y: f64| (waves[0] * x).cos() * (waves[1] * y).cos();
        let gain = 1.0 / (waves[0].powi(2) + waves[1].powi(2));
        let mut values = sampled(grid, |x, y| 0.7 + mode(x, y));
        Poisson::new(grid).solve(&mut values);
        for (&found, mode) in values.iter().zip(sampled(grid, mode)) {
            assert_near(found, gain * f64::from(mode), 2e-3 * gain);
        }
    }
}

#[test]
fn density_is_the_exact_share_of_each_bin() {
    let (grid, nodes) = (Grid::new(SIZE, 48), random_nodes(30, &mut Random::new(2)));
    let obstacle = Bounds { low: [0.0, 0.1], high: [0.33, 0.6] };
    let mut values = vec![0.0; grid.len()];
    let excess = Density::new(grid, &[obstacle], 1.0).compute(&nodes, &mut values);
    let boxes: Vec<Bounds> = nodes.iter().map(Bounds::of_node).chain([obstacle]).collect();
    let expected = sampled(grid, |x, y| {
        let bin = Bounds::of_node(&[x as f32, y as f32, grid.bin_size[0], grid.bin_size[1]]);
        boxes.iter().map(|bounds| bounds.intersection(&bin).area()).sum::<f64>() / bin.area()
    });
    values.iter().zip(&expected).for_each(|(&found, &expected)| assert_near(found, expected.into(), 1e-4));
    let over: f32 = expected.iter().map(|density| (density - 1.0).max(0.0)).sum();
    assert_near(excess, f64::from(over) * SIZE[0] * SIZE[1] / grid.len() as f64, 1e-4);
}

#[test]
fn a_speck_keeps_its_charge() {
    let grid = Grid::new(SIZE, 16);
    let mut values = vec![0.0; grid.len()];
    Density::new(grid, &[], 1.0).compute(&[[0.001, 0.599, 0.002, 0.002]], &mut values);
    assert_near(values.iter().sum::<f32>() * grid.bin_size[0] * grid.bin_size[1], 4e-6, 1e-9);
}

#[test]
fn energy_derivatives_match_finite_differences_and_each_other() {
    let modes = [(1.0, 0.0, 0.5), (0.0, 2.0, -0.3), (3.0, 1.0, 1.0), (5.0, 4.0, 0.2)];
    let potential = |x: f64, y: f64| {
        let term =
            |&(u, p, a): &(f64, f64, f64)| a * (u * PI * x / SIZE[0]).cos() * (p * PI * y / SIZE[1]).cos();
        modes.iter().map(term).sum::<f64>()
    };
    // The midpoint rule over a box of the given area.
    let energy = |[x, y, width]: [f64; 3], area: f64| {
        let offset = |step: usize| (step as f64 + 0.5) / 100.0 - 0.5;
        let sample = |i: usize| potential(x + offset(i % 100) * width, y + offset(i / 100) * area / width);
        (0..10_000).map(sample).sum::<f64>() * area / 1e4
    };
    let (grid, mut nodes) = (Grid::new(SIZE, 128), random_nodes(12, &mut Random::new(3)));
    nodes.extend([[0.1, 0.05, 0.2, 0.1], [0.9, 0.5, 0.2, 0.2]]);
    let (mut fast, mut exact) = (nodes.clone(), nodes.clone());
    Field::new(grid).gradient(&sampled(grid, potential), &nodes, &mut fast);
    Series::new(grid).gradient(&sampled(grid, potential), &nodes, &mut exact);
    for ((node, fast), exact) in nodes.iter().zip(fast).zip(exact) {
        let [x, y, width, height] = node.map(f64::from);
        for k in 0..3 {
            let moved = |by: f64| std::array::from_fn(|i| [x, y, width][i] + if i == k { by } else { 0.0 });
            let nudged = |by: f64| energy(moved(by), width * height);
            assert_near(exact[k], (nudged(1e-5) - nudged(-1e-5)) / 2e-5, 1e-4);
            assert_near(fast[k], exact[k].into(), 2e-3);
        }
    }
}
