//! From charges to the derivatives of their potential energy.

use crate::solver::kernel::{density::Density, field::Field, grid::Grid, poisson::Poisson, series::Series};
use crate::solver::{geometry::Node, problem::Problem};

enum Derivatives {
    Fast(Field),
    Exact(Series),
}

pub(super) struct Electrostatics {
    density: Density,
    poisson: Poisson,
    derivatives: Derivatives,
    /// The density, and then the potential.
    values: Vec<f32>,
}

impl Electrostatics {
    /// `fill` is the density of evenly spread charges, which obstacles get too.
    pub fn new(problem: &Problem, across: usize, fill: f32, exact: bool) -> Self {
        let grid = Grid::new(problem.outline.size(), across);
        let derivatives =
            if exact { Derivatives::Exact(Series::new(grid)) } else { Derivatives::Fast(Field::new(grid)) };
        let density = Density::new(grid, &problem.obstacles, fill);
        Self { density, poisson: Poisson::new(grid), derivatives, values: vec![0.0; grid.len()] }
    }

    /// Writes the derivatives by x, y and width, and returns the overlapping area.
    pub fn gradient(&mut self, nodes: &[Node], gradient: &mut [Node]) -> f64 {
        let excess = self.density.compute(nodes, &mut self.values);
        self.poisson.solve(&mut self.values);
        match &mut self.derivatives {
            Derivatives::Fast(field) => field.gradient(&self.values, nodes, gradient),
            Derivatives::Exact(series) => series.gradient(&self.values, nodes, gradient),
        }
        excess
    }
}
