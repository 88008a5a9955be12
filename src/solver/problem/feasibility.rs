//! Proofs that a design cannot be floorplanned.

use super::{Bounds, Frame, Problem};
use crate::base::error::{Result, fail};
use crate::model::{Module, Orientation, Shape};

/// Past this many obstacles, their union is not computed and only the largest counts.
const MAX_UNION_BOXES: usize = 4000;
/// Past this many different fences, their areas are not checked.
const MAX_FENCES: usize = 64;

impl Problem {
    /// The area of `region` that obstacles leave free; never less than the true figure.
    pub fn free_area(&self, region: &Bounds) -> f64 {
        let mut boxes: Vec<Bounds> =
            self.obstacles.iter().map(|b| b.intersection(region)).filter(|b| b.area() > 0.0).collect();
        boxes.sort_by(|a, b| b.area().total_cmp(&a.area()));
        boxes.truncate(MAX_UNION_BOXES);
        boxes.sort_by(|a, b| a.low[1].total_cmp(&b.low[1]));
        let mut cuts: Vec<f64> = boxes.iter().flat_map(|b| [b.low[0], b.high[0]]).collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
        let slab_area = |slab: &[f64]| {
            let (mut covered, mut top) = (0.0, f64::NEG_INFINITY);
            for bounds in boxes.iter().filter(|b| b.low[0] <= slab[0] && b.high[0] >= slab[1]) {
                covered += (bounds.high[1] - bounds.low[1].max(top)).max(0.0);
                top = top.max(bounds.high[1]);
            }
            covered * (slab[1] - slab[0])
        };
        region.area() - cuts.windows(2).map(slab_area).sum::<f64>()
    }
}

/// Rounds to six digits, for messages.
fn shown(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

fn describe(module: &Module) -> String {
    match module.shape {
        Shape::Soft { area, min_aspect, max_aspect } => {
            format!("area {}, aspect {} to {}", shown(area), shown(min_aspect), shown(max_aspect))
        }
        shape => {
            let ((width, height), halo) = (shape.default_size(), module.halo);
            let with_halo = if halo == Default::default() { "" } else { " with its halo" };
            format!(
                "{} x {}{with_halo}",
                shown(width + halo.left + halo.right),
                shown(height + halo.bottom + halo.top)
            )
        }
    }
}

/// Fails with the reason if it is easy to see that no legal floorplan exists.
pub(crate) fn refute(problem: &Problem, frame: &Frame<'_>) -> Result<()> {
    let sides = |region: &Bounds| region.size().map(|side| shown(frame.user_length(side.max(0.0))));
    let area = |area: f64| shown(frame.user_length(frame.user_length(area)));
    let mut regions = vec![(problem.outline, "the outline".to_owned())];
    for (index, block) in problem.blocks.iter().enumerate() {
        let module = frame.module(index);
        if block.orientations.is_empty() {
            let [width, height] = sides(&block.region);
            let place = if module.fence.is_some() { "its fence within the outline" } else { "the outline" };
            let fits_turned =
                [Orientation::N, Orientation::W].iter().any(|&o| block.fitting_widths(o).is_some());
            let advice = if fits_turned { "; it would if quarter turns were allowed" } else { "" };
            fail!(
                Infeasible,
                "module '{}' ({}) does not fit in {place} ({width} x {height}){advice}",
                module.name,
                describe(module)
            );
        }
        if regions.len() <= MAX_FENCES && regions.iter().all(|(region, _)| *region != block.region) {
            regions.push((block.region, format!("the fence of '{}'", module.name)));
        }
    }
    for (region, name) in &regions {
        let needed: f64 =
            problem.blocks.iter().filter(|block| region.holds(&block.region)).map(|block| block.area).sum();
        let free = problem.free_area(region);
        if needed > free + 1e-9 * region.area() {
            fail!(
                Infeasible,
                "the movable modules need an area of {}, but {name} has only {} free",
                area(needed),
                area(free)
            );
        }
    }
    // Two blocks that are both over half the outline on both axes have to meet in its middle.
    let room = problem.outline.size();
    let is_bulky =
        |&index: &usize| (0..2).all(|k| problem.blocks[index].least_size()[k] > room[k] / 2.0 + 1e-9);
    if let [a, b] = (0..problem.blocks.len())
        .filter(is_bulky)
        .take(2)
        .map(|index| frame.module(index))
        .collect::<Vec<_>>()[..]
    {
        let [width, height] = sides(&problem.outline);
        fail!(
            Infeasible,
            "modules '{}' ({}) and '{}' ({}) fit neither side by side nor one above the other in the outline ({width} x {height})",
            a.name,
            describe(a),
            b.name,
            describe(b)
        );
    }
    Ok(())
}
