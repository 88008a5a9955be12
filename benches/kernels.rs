//! The solver's inner loops on 10,000 blocks, 30,000 nets and 384 x 384 bins, on one thread and on two.
//! `make bench-kernels` runs this with and without vector instructions.
//!
//! The loops are private to the library, so its solver is compiled into this program.

#[allow(unused, reason = "only the kernels are timed")]
#[path = "../src"]
mod library {
    pub mod base;
    pub mod check;
    pub mod model;
    pub mod solver;
}
mod timing;

use library::*;

use base::{control, error::Result, options::Options};
use solver::context::Context;
use solver::geometry::{Node, Pose};
use solver::kernel::{density::Density, field::Field, grid::Grid, poisson::Poisson};
use solver::parameters::{Effort, Parameters};
use solver::{legalize, local, objective::SmoothCost, problem, random::Random};
use timing::median_seconds;

const BLOCKS: usize = 10_000;
const BINS_ACROSS: usize = 384;

fn time_kernels(context: &Context<'_>) -> Result<[(&'static str, f64); 6]> {
    let (problem, layout) = problem::samples::scattered(BLOCKS, 1);
    let nodes: Vec<Node> = layout.iter().map(Pose::node).collect();
    let (grid, gamma) = (Grid::new(problem.outline.size(), BINS_ACROSS), problem.mean_side() as f32);
    let mut wires = SmoothCost::new(&problem.objective, &layout, context.parameters.global.smoothing);
    let (mut density, mut poisson, mut field) =
        (Density::new(grid, &[], 1.0), Poisson::new(grid), Field::new(grid));
    let (mut charges, mut potential) = (vec![0.0; grid.len()], vec![0.0; grid.len()]);
    let mut gradient = vec![[0.0; 4]; BLOCKS];
    let repeated = |kernel: &mut dyn FnMut()| median_seconds(501, || context.check().map(|()| kernel()));
    let mut solve = |charges: &[f32], potential: &mut [f32]| {
        potential.copy_from_slice(charges);
        poisson.solve(potential);
    };
    let slide = || local::slide_all(&problem, &mut layout.clone(), context, &mut Random::new(1));
    Ok([
        ("Wirelength gradient", repeated(&mut || _ = wires.gradient(&nodes, gamma, &mut gradient))?),
        ("Density", repeated(&mut || _ = density.compute(&nodes, &mut charges))?),
        ("Poisson", repeated(&mut || solve(&charges, &mut potential))?),
        ("Energy gradient", repeated(&mut || field.gradient(&potential, &nodes, &mut gradient))?),
        (
            "Constraint graphs",
            median_seconds(51, || legalize::repair(&problem, &layout, legalize::Leeway::NONE, context))?,
        ),
        ("Min-cost flow", median_seconds(11, slide)?),
    ])
}

fn main() -> Result<()> {
    let on_threads = |threads: &str| {
        let mut options = Options::default();
        options.set("threads", threads)?;
        control::supervise(&options, &mut (), |control| {
            time_kernels(&Context {
                parameters: &Parameters::new(&options, Effort::Default),
                control,
                wirelength_unit: None,
            })
        })
    };
    println!("{:20} {:>12} {:>13}", "microseconds", "one thread", "two threads");
    for ((name, one), (_, two)) in on_threads("1")?.into_iter().zip(on_threads("2")?) {
        println!("{name:20} {:12.0} {:13.0}", one * 1e6, two * 1e6);
    }
    Ok(())
}
