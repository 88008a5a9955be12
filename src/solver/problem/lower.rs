//! The one place where a rule becomes part of the problem.

use super::block::{Block, BlockShape, Role};
use super::frame::Frame;
use super::instance::{Keepout, Problem};
use super::{members, nets, steps::Steps};
use crate::model::{Boundary, DbuRect, ModuleId, Orientations, Rule, Shape, Sites};
use crate::solver::geometry::Bounds;

/// The problem of the frame's design, without terms.
pub(crate) fn lower(frame: &Frame) -> Problem {
    let outline = Bounds { low: [0.0; 2], high: frame.outline_size() };
    let unconstrained = |&module: &usize| {
        let role = match frame.chip {
            Some(chip) if chip.is_cluster(ModuleId(module as u32)) => Role::Cluster,
            Some(_) => Role::Macro,
            None => Role::Module,
        };
        Block { role, ..Block::hard(module, outline.size(), outline) }
    };
    let mut problem =
        Problem::new(outline, frame.modules.iter().map(unconstrained).collect(), nets::objective(frame));
    let Problem { blocks, obstacles, keepouts, .. } = &mut problem;
    let mut groups = Vec::new();
    let mut polygons = Vec::new();
    let at = |id: ModuleId| frame.blocks[id.index()].expect("it binds a movable module") as usize;
    for rule in frame.rules().all() {
        match rule {
            Rule::Shaped(id, _) => {
                shape_block(&mut blocks[at(id)], frame);
                if let Some(polygon) = frame.polygon(id.index()) {
                    blocks[at(id)].polygon = Some(polygons.len() as u32);
                    polygons.push(polygon);
                }
            }
            Rule::Oriented(id, allowed) => {
                let shape = frame.design.modules()[id.index()].shape;
                blocks[at(id)].orientations = frame.least_sizes.usable(id.index(), shape, allowed);
            }
            Rule::Inside(id, fence, Boundary::Fence) => {
                blocks[at(id)].region = outline.intersection(&frame.within(&fence));
            }
            Rule::OnSites(id, sites) if frame.sites.is_some() => {
                step_block(&mut blocks[at(id)], &sites, frame);
            }
            Rule::Blocked(rect, _) => obstacles.push(frame.covering(&rect).intersection(&outline)),
            Rule::OutsideOtherFences(id, chip) if !chip.is_cluster(id) => {
                let closed = chip.closed_to(id.index(), frame.module(&blocks[at(id)]));
                let group = groups.iter().position(|other| *other == closed).unwrap_or(groups.len());
                if group == groups.len() {
                    let keepout =
                        |rect| Keepout { bounds: frame.chip_bounds(rect), group: Some(group as u32) };
                    keepouts.extend(closed.iter().map(keepout));
                    groups.push(closed);
                }
                blocks[at(id)].group = group as u32;
            }
            // These need all blocks, and follow below.
            Rule::Stated(..) => {}
            // Every region starts as the outline, and snapping keeps a chip's grids.
            Rule::Inside(.., Boundary::Outline) | Rule::OnSites(..) => {}
            Rule::Instance(..) | Rule::Aligned(..) | Rule::OutsideOtherFences(..) => {}
        }
    }
    obstacles.retain(|bounds| bounds.area() > 0.0);
    if frame.chip.is_some() {
        obstacles.sort_by_key(|bounds| [bounds.low, bounds.high].map(|point| point.map(f64::to_bits)));
    }
    problem.constraints = members::constraints(frame, &mut problem.blocks, outline);
    problem.blocks.iter_mut().for_each(|block| *block = block.confined(&outline));
    problem.polygons = polygons.into();
    let shades = frame.chip.into_iter().flat_map(|chip| &chip.shades);
    problem.shades = shades.map(|(rect, share)| (frame.chip_bounds(rect), *share as f32)).collect();
    problem
}

impl Frame<'_> {
    /// A rectangle in the database units of the frame's chip.
    pub fn chip_bounds(&self, rect: &DbuRect) -> Bounds {
        self.chip.map_or(Bounds::EMPTY, |chip| self.bounds(&chip.rect(rect)))
    }

    /// The length of edge that a floating port takes, for each unit of its net's weight.
    pub fn pad_pitch(&self) -> f64 {
        self.chip
            .map_or(0.0, |chip| chip.microns(chip.port_pitch()) / self.user_length(1.0) * self.weights.unit)
    }
}

fn shape_block(block: &mut Block, frame: &Frame) {
    if let Shape::Soft { area, min_aspect, max_aspect } = frame.shape(block.module) {
        let [min_width, max_width] =
            [min_aspect, max_aspect].map(|aspect| frame.side((area * aspect).sqrt()));
        block.area = frame.side(area.sqrt()).powi(2);
        block.shape = BlockShape::Soft { min_width, max_width };
    } else {
        let size = frame.module(block).footprint_size().map(|side| frame.side(side));
        block.area = size[0] * size[1];
        block.shape = BlockShape::Hard { size };
    }
}

/// A block in whole sites that is legal anywhere stays legal when its corner is snapped.
fn step_block(block: &mut Block, sites: &Sites, frame: &Frame) {
    let found =
        [false, true].map(|turned| Steps::of(frame.module(block), frame.shape(block.module), turned, sites));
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
