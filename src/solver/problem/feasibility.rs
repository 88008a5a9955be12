//! Proofs that a design cannot be floorplanned.

use super::{block::Block, frame::Frame, instance::Problem};
use crate::base::error::{Result, fail};
use crate::model::{Module, Orientation, Shape};
use crate::solver::geometry::Bounds;

/// Past this many different fences, their areas are not checked.
const MAX_FENCES: usize = 64;

/// Rounds to six digits, for messages.
fn shown(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

fn describe(module: &Module) -> String {
    let shape = match module.shape {
        Shape::Soft { area, min_aspect, max_aspect } => {
            format!("area {}, aspect {} to {}", shown(area), shown(min_aspect), shown(max_aspect))
        }
        _ => {
            let [width, height] = module.footprint_size().map(shown);
            format!(
                "{width} x {height}{}",
                if module.halo == Default::default() { "" } else { " with its halo" }
            )
        }
    };
    format!("'{}' ({shape})", module.name)
}

fn describe_size(region: &Bounds, frame: &Frame) -> String {
    let [width, height] = region.size().map(|side| shown(frame.user_length(side.max(0.0))));
    format!("{width} x {height}")
}

/// Fails with the reason if it is easy to see that no legal floorplan exists.
pub(crate) fn refute(problem: &Problem, frame: &Frame) -> Result<()> {
    [refute_sizes, refute_areas, refute_pairs].iter().try_for_each(|refute| refute(problem, frame))
}

fn refute_sizes(problem: &Problem, frame: &Frame) -> Result<()> {
    let Some(index) = problem.blocks.iter().position(|block| block.orientations.is_empty()) else {
        return Ok(());
    };
    let (block, module) = (&problem.blocks[index], frame.module(index));
    let place = if module.fence.is_some() { "its fence within the outline" } else { "the outline" };
    let fits_turned = [Orientation::N, Orientation::W].iter().any(|&o| block.fitting_widths(o).is_some());
    let advice = if fits_turned { "; it would if quarter turns were allowed" } else { "" };
    let size = describe_size(&block.region, frame);
    fail!(Infeasible, "module {} does not fit in {place} ({size}){advice}", describe(module))
}

fn refute_areas(problem: &Problem, frame: &Frame) -> Result<()> {
    let mut regions = vec![(problem.outline, "the outline".to_owned())];
    for (index, block) in problem.blocks.iter().enumerate() {
        if regions.len() <= MAX_FENCES && regions.iter().all(|(region, _)| *region != block.region) {
            regions.push((block.region, format!("the fence of '{}'", frame.module(index).name)));
        }
    }
    for (region, name) in &regions {
        let members = problem.blocks.iter().filter(|block| region.holds(&block.region));
        let areas = [members.map(|block| block.area).sum(), problem.free_area(region)];
        if areas[0] > areas[1] + 1e-9 * region.area() {
            let [needed, free] = areas.map(|area| shown(frame.user_length(frame.user_length(area))));
            fail!(
                Infeasible,
                "the movable modules need an area of {needed}, but {name} has only {free} free"
            );
        }
    }
    Ok(())
}

/// Two blocks that are both over half the outline on both axes have to meet in its middle.
fn refute_pairs(problem: &Problem, frame: &Frame) -> Result<()> {
    let room = problem.outline.size();
    let is_bulky = |block: &Block| (0..2).all(|k| block.least_size()[k] > room[k] / 2.0 + 1e-9);
    let mut bulky = (0..problem.blocks.len()).filter(|&index| is_bulky(&problem.blocks[index]));
    let Some(pair) = bulky.next().zip(bulky.next()) else { return Ok(()) };
    let [a, b] = [pair.0, pair.1].map(|index| describe(frame.module(index)));
    let place = format!("the outline ({})", describe_size(&problem.outline, frame));
    fail!(Infeasible, "modules {a} and {b} fit neither side by side nor one above the other in {place}")
}
