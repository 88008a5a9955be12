//! What a chip asks of its floorplan besides short wires, in the solver's terms.

use std::collections::HashMap;

use super::{arrange::Style, clearances::Clearances, room::Room};
use crate::solver::objective::Raggedness;
use crate::solver::problem::{Block, Problem, Role};

/// Free space that is narrower than this many rows holds too little logic to count.
const SLIVER_IN_ROWS: f64 = 16.0;
/// Without rows, a row is taken for this share of the core's side.
const ROW_SHARE: f64 = 0.002;

impl Room<'_> {
    /// For the `roomy` form of a `bare` problem.
    pub fn style(&self, roomy: &Problem, bare: &Problem, clearances: Clearances) -> Style {
        let row = if self.chip.row_height > 0 { self.length(self.chip.row_height) } else { ROW_SHARE };
        let raggedness = Raggedness { sliver: SLIVER_IN_ROWS * row, flush: row / 2.0 };
        let large = roomy.obstacles.iter().filter(|b| b.size()[0].max(b.size()[1]) > raggedness.sliver);
        let margins = self.least_margins(bare, clearances);
        let stub_gaps = [0, 1].map(|k| {
            [2, 1].map(|sides| {
                let widths = self.channels.stub_widths(k, sides);
                // A macro at the edge of its region leaves a channel that is just wide enough.
                self.length(widths.start - sides * margins[k])
                    ..self.length(widths.end - sides * margins[k] - 1)
            })
        });
        let ground = Raggedness::walls(&roomy.outline).into_iter().chain(large.copied()).collect();
        let options = self.frame.options;
        let tidiness = if options.text("preset") == "paper" { 0.0 } else { options.value("tidiness") };
        let families = self.families(roomy);
        Style { tidiness, raggedness, ground, stub_gaps, pad_pitch: self.frame.pad_pitch(), families }
    }

    fn families(&self, problem: &Problem) -> Vec<u32> {
        let mut numbers = HashMap::new();
        let number = |block: &Block| {
            let stem = self.frame.module(block).name.replace(|letter: char| letter.is_ascii_digit(), "");
            let next = numbers.len() as u32;
            *numbers.entry(stem).or_insert(next)
        };
        problem.blocks.iter().filter(|block| block.role == Role::Macro).map(number).collect()
    }
}
