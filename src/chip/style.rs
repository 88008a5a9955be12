//! What a chip asks of its floorplan besides short wires, in the solver's terms.

use super::{clearances::Clearances, legalize::Legalizer, loaded::LoadedChip};
use crate::model::Chip;
use crate::solver::global::macros::Style;
use crate::solver::objective::{Raggedness, Tracks};
use crate::solver::problem::{Frame, Problem};

/// Free space that is narrower than this many rows holds too little logic to count.
const SLIVER_IN_ROWS: f64 = 16.0;
/// Without rows, a row is taken for this share of the core's side.
const ROW_SHARE: f64 = 0.002;
/// The share of the tracks that a macro takes if its master does not say: memories block the lower layers.
const USUAL_BLOCKED: [f32; 2] = [0.6; 2];

impl Chip {
    /// The share of the horizontal and of the vertical tracks that a macro takes.
    fn blocked_by(&self, index: usize) -> [f32; 2] {
        self.master(index).and_then(|master| master.blocked).unwrap_or(USUAL_BLOCKED)
    }
}

impl LoadedChip {
    pub(super) fn style(&self, frame: &Frame, problem: &Problem, legalizer: &Legalizer) -> Style {
        let length = |units: i64| self.microns(units) / frame.user_length(1.0);
        let row = if self.row_height > 0 { length(self.row_height) } else { ROW_SHARE };
        let raggedness = Raggedness { sliver: SLIVER_IN_ROWS * row, flush: row / 2.0 };
        let large = problem.obstacles.iter().filter(|b| b.size()[0].max(b.size()[1]) > raggedness.sliver);
        let (margins, channels) = (legalizer.least_margins(Clearances::ALL), legalizer.snapper.channels);
        let stub_gaps = [0, 1].map(|k| {
            [2, 1].map(|sides| {
                let widths = channels.stub_widths(k, sides);
                // What abuts a strip at the edge is just wide enough.
                length(widths.start - sides * margins[k])..length(widths.end - sides * margins[k] - 1)
            })
        });
        let movable = frame.modules.iter().filter(|index| !self.cluster_range().contains(index));
        let fixed: Vec<usize> =
            self.solids(frame.design).filter(|(_, m)| m.fixed).map(|(index, _)| index).collect();
        let mean =
            |k: usize| fixed.iter().map(|&index| self.blocked_by(index)[k]).sum::<f32>() / fixed.len() as f32;
        let tracks = Tracks {
            supply: self.tracks.map(|tracks| {
                tracks.map(|per_micron| (per_micron * frame.user_length(1.0) / frame.weights.unit) as f32)
            }),
            by_macros: movable
                .map(|&index| {
                    let module = &frame.design.modules()[index];
                    let body = module.shape.area() / module.footprint_size().iter().product::<f64>();
                    self.blocked_by(index).map(|share| share * body as f32)
                })
                .collect(),
            by_obstacles: if fixed.is_empty() { USUAL_BLOCKED } else { [0, 1].map(mean) },
        };
        let ground = Raggedness::walls(&problem.outline).into_iter().chain(large.copied()).collect();
        let tidiness =
            if frame.options.text("preset") == "paper" { 0.0 } else { frame.options.value("tidiness") };
        let pad_pitch = length(self.port_pitch()) * frame.weights.unit;
        Style { tidiness, raggedness, ground, stub_gaps, tracks, pad_pitch }
    }
}
