//! The initial floorplan: the least squared wirelength, with each net a star around its centroid.

use std::ops::Range;

use crate::solver::geometry::{Layout, per_axis};
use crate::solver::{kernel::simd::join, problem::Problem, random::Random};

/// The result is only a start, and need not converge.
const ITERATIONS: usize = 30;
/// A faint pull to the middle, relative to the mean pull, which holds parts that have no pads.
const TETHER: f64 = 1e-4;
/// The result is shaken by this share of the outline, so that twins can part and seeds differ.
const JITTER: f64 = 0.01;

/// Adds some nets' share of the quadratic form's matrix times `values`. Fixed pins count as zeros.
fn add_product(problem: &Problem, nets: Range<usize>, values: &[[f64; 2]], product: &mut [[f64; 2]]) {
    for net in nets {
        let (pins, (stiffness, degree)) = (problem.objective.pins(net), star(problem, net));
        let centroid =
            per_axis(|k| pins.iter().map(|pin| values[pin.block as usize][k]).sum::<f64>() / degree);
        for block in pins.iter().map(|pin| pin.block as usize) {
            product[block] = per_axis(|k| product[block][k] + stiffness * (values[block][k] - centroid[k]));
        }
    }
}

/// The whole product, from two halves of the nets side by side.
fn multiply(problem: &Problem, tether: f64, values: &[[f64; 2]], [product, spare]: [&mut [[f64; 2]]; 2]) {
    let count = problem.objective.len();
    product.iter_mut().zip(values).for_each(|(product, value)| *product = value.map(|value| tether * value));
    spare.fill([0.0; 2]);
    join(
        values.len(),
        || add_product(problem, 0..count / 2, values, product),
        || add_product(problem, count / 2..count, values, spare),
    );
    product.as_flattened_mut().iter_mut().zip(spare.as_flattened()).for_each(|(sum, part)| *sum += part);
}

/// The stiffness of a net's arms, and their number.
fn star(problem: &Problem, net: usize) -> (f64, f64) {
    let degree = (problem.objective.pins(net).len()
        + usize::from(!problem.objective.anchor(net).fixed.is_empty())) as f64;
    (problem.objective.weights[net] / (degree - 1.0).max(1.0), degree)
}

/// How far each block is from the middle. Conjugate gradients with a diagonal preconditioner, on both axes.
fn solve(problem: &Problem) -> Vec<[f64; 2]> {
    let (count, middle, tether) =
        (problem.blocks.len(), problem.outline.center(), TETHER * problem.mean_pull());
    let (mut residual, mut diagonal) = (vec![[0.0; 2]; count], vec![tether; count]);
    for net in 0..problem.objective.len() {
        let ((stiffness, degree), anchor) = (star(problem, net), problem.objective.anchor(net).fixed);
        for block in problem.objective.pins(net).iter().map(|pin| pin.block as usize) {
            diagonal[block] += stiffness * (1.0 - 1.0 / degree);
            if !anchor.is_empty() {
                residual[block] =
                    per_axis(|k| residual[block][k] + stiffness / degree * (anchor.center()[k] - middle[k]));
            }
        }
    }
    let [mut shift, mut direction, mut product, mut spare] = std::array::from_fn(|_| vec![[0.0; 2]; count]);
    let ratio = |a: f64, b: f64| if b > 1e-200 { a / b } else { 0.0 };
    let mut previous = [0.0; 2];
    for _ in 0..ITERATIONS {
        let norm = per_axis(|k| residual.iter().zip(&diagonal).map(|(r, d)| r[k] * r[k] / d).sum::<f64>());
        let keep = per_axis(|k| ratio(norm[k], previous[k]));
        for block in 0..count {
            direction[block] =
                per_axis(|k| residual[block][k] / diagonal[block] + keep[k] * direction[block][k]);
        }
        multiply(problem, tether, &direction, [&mut product, &mut spare]);
        let step =
            per_axis(|k| ratio(norm[k], direction.iter().zip(&product).map(|(d, p)| d[k] * p[k]).sum()));
        for block in 0..count {
            shift[block] = per_axis(|k| shift[block][k] + step[k] * direction[block][k]);
            residual[block] = per_axis(|k| residual[block][k] - step[k] * product[block][k]);
        }
        previous = norm;
    }
    shift
}

pub(super) fn initial_layout(problem: &Problem, random: &mut Random) -> Layout {
    let (middle, size) = (problem.outline.center(), problem.outline.size());
    let poses = problem.blocks.iter().zip(solve(problem)).map(|(block, shift)| {
        let center = block.plain_pose(per_axis(|k| middle[k] + shift[k])).center;
        block.plain_pose(per_axis(|k| center[k] + JITTER * size[k] * f64::from(random.signed())))
    });
    poses.collect()
}
