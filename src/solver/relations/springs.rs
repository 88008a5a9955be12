//! The links as forces, for the descents.

use super::links::Linker;
use super::relation::{Relation, Relations};
use super::row::Row;
use crate::solver::geometry::{Bounds, Node, Pose};
use crate::solver::objective::Objective;

/// A link pulls with this many grips: enough to outweigh the wires, and too little to hold overlap.
const STRENGTH: f64 = 2.0;

#[derive(Default)]
pub(crate) struct Springs {
    /// The force of each relation's links.
    forces: Vec<f64>,
    rows: Vec<(Row, f64)>,
}

impl Springs {
    pub fn new(relations: &Relations, objective: &Objective, blocks: usize, mean_pull: f64) -> Self {
        // The objective is about one mean side for each unit of pull, and a link may have to pull that far.
        let force = |relation: &Relation| {
            (STRENGTH * relation.grip(objective, mean_pull)).min(relation.price * blocks as f64 * mean_pull)
        };
        Self { forces: relations.all.iter().map(force).collect(), rows: Vec::new() }
    }

    /// Adds the force of each block's relations to its pull.
    pub fn add_pulls(&self, relations: &Relations, mut add: impl FnMut(usize, f32)) {
        for (relation, &force) in relations.all.iter().zip(&self.forces) {
            relation.blocks().for_each(|block| add(block, 2.0 * force as f32));
        }
    }

    /// Reads the links off a layout.
    pub fn follow(&mut self, relations: &Relations, layout: &[Pose], outline: Bounds) {
        self.rows.clear();
        for link in (Linker { relations, layout, outline, corner: None }).all() {
            let moves = |row: &Row| row.terms().iter().any(|term| term.by_center != 0.0);
            self.rows
                .extend(link.rows.into_iter().filter(moves).map(|row| (row, self.forces[link.relation])));
        }
    }

    /// Adds the gradient of `force * |row|`, rounded off over twice `gamma`, and returns that sum.
    pub fn gradient(&self, nodes: &[Node], gamma: f32, gradient: &mut [Node]) -> f64 {
        let mut total = 0.0;
        for (row, force) in &self.rows {
            let value = row.value(|block, k| [nodes[block][k].into(), nodes[block][k + 2].into()]);
            let slope = force * (row.excess(value) / f64::from(2.0 * gamma)).min(1.0).copysign(value);
            for term in row.terms() {
                gradient[term.block as usize][term.axis as usize] += (slope * term.by_center) as f32;
            }
            total += force * row.excess(value);
        }
        total
    }
}
