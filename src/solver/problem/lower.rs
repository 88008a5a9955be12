//! The one place where a rule becomes part of the problem.

use super::block::{Block, BlockShape};
use super::frame::Frame;
use super::instance::{Keepout, Problem};
use super::{relate, steps::Steps, terms};
use crate::model::{Boundary, Chip, Module, ModuleId, Orientations, Rule, Rules, Shape, Sites};
use crate::solver::geometry::Bounds;

/// The problem of the frame's design.
pub(crate) fn lower(frame: &Frame, chip: Option<&Chip>) -> Problem {
    let size = frame.outline_size();
    let (outline, shape) = (Bounds { low: [0.0; 2], high: size }, BlockShape::Hard { size });
    let unconstrained =
        Block { area: 0.0, shape, orientations: Orientations::all(), region: outline, group: 0 };
    let (mut blocks, mut obstacles) = (vec![unconstrained; frame.modules.len()], Vec::new());
    let (mut groups, mut keepouts, mut relations) = (Vec::new(), Vec::new(), Vec::new());
    let block = |id: ModuleId| frame.blocks[id.index()].expect("it binds a movable module") as usize;
    for rule in (Rules { design: frame.design, chip, sites: frame.sites }).all() {
        match rule {
            Rule::Shaped(id, _) => shape_block(&mut blocks[block(id)], frame.module(block(id)), frame),
            Rule::Oriented(id, allowed) => blocks[block(id)].orientations &= allowed,
            Rule::Inside(id, fence, Boundary::Fence) => {
                blocks[block(id)].region = blocks[block(id)].region.intersection(&frame.within(&fence));
            }
            Rule::OnSites(id, sites) => {
                step_block(&mut blocks[block(id)], frame.module(block(id)), &sites, frame)
            }
            Rule::Blocked(rect, _) => obstacles.push(frame.covering(&rect).intersection(&outline)),
            Rule::OutsideOtherFences(id, chip) if !chip.is_cluster(id) => {
                let closed = chip.closed_to(id.index(), frame.module(block(id)));
                let group = groups.iter().position(|other| *other == closed).unwrap_or_else(|| {
                    let group = Some(groups.len() as u32);
                    keepouts.extend(
                        closed.iter().map(|rect| Keepout { bounds: frame.bounds(&chip.rect(rect)), group }),
                    );
                    groups.push(closed);
                    groups.len() - 1
                });
                blocks[block(id)].group = group as u32;
            }
            Rule::Stated(_, constraint) => relations.push(relate::relation(constraint, frame, &blocks)),
            // Every region starts as the outline, and snapping keeps the grid.
            Rule::Inside(.., Boundary::Outline) | Rule::Instance(..) | Rule::OutsideOtherFences(..) => {}
        }
    }
    let relations = relate::finish(relations, frame, &mut blocks);
    blocks.iter_mut().for_each(|block| *block = block.confined(&outline));
    obstacles.retain(|bounds| bounds.area() > 0.0);
    let shades = chip.iter().flat_map(|chip| {
        chip.shades.iter().map(|(rect, share)| (frame.bounds(&chip.rect(rect)), *share as f32))
    });
    Problem {
        outline,
        blocks,
        obstacles,
        keepouts,
        shades: shades.collect(),
        objective: terms::objective(frame),
        relations,
    }
}

fn shape_block(block: &mut Block, module: &Module, frame: &Frame) {
    if let Shape::Soft { area, min_aspect, max_aspect } = module.shape {
        let [min_width, max_width] =
            [min_aspect, max_aspect].map(|aspect| frame.side((area * aspect).sqrt()));
        (block.area, block.shape) =
            (frame.side(area.sqrt()).powi(2), BlockShape::Soft { min_width, max_width });
    } else {
        let size = module.footprint_size().map(|side| frame.side(side));
        (block.area, block.shape) = (size[0] * size[1], BlockShape::Hard { size });
    }
}

/// A block in whole sites that is legal anywhere stays legal when its corner is snapped.
fn step_block(block: &mut Block, module: &Module, sites: &Sites, frame: &Frame) {
    let found = [false, true].map(|turned| Steps::of(module, turned, sites));
    let has_shape = block
        .orientations
        .members()
        .filter(|orientation| found[usize::from(orientation.is_turned())].is_some());
    block.orientations = has_shape.map(Orientations::from).collect();
    if let Some(any) = found[0].or(found[1]) {
        let (site, steps) =
            (sites.size.map(|side| frame.side(side)), found.map(|steps| steps.unwrap_or(any)));
        let cells =
            block.orientations.members().map(|orientation| steps[usize::from(orientation.is_turned())].cells);
        block.area = cells.reduce(f64::min).unwrap_or(any.cells) * site[0] * site[1];
        block.shape = BlockShape::Stepped { site, steps };
    }
}
