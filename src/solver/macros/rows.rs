//! The rows that a placement leaves to the standard cells, once the flow has cut them around the macros.

use super::room::Room;
use crate::model::{Chip, DbuRect, Halo, Module, Placement, Region};
use crate::solver::geometry::{Bounds, BoxTree, free_area};

pub(super) struct Rows<'a> {
    chip: &'a Chip,
    core: DbuRect,
    /// The area of all standard cells, in square microns.
    cells: f64,
    /// In database units.
    closed: Vec<Bounds>,
    tree: BoxTree,
}

impl<'a> Rows<'a> {
    pub fn new(room: &Room<'a>, placements: &[Placement]) -> Self {
        let Room { frame, chip, .. } = *room;
        let cut: f64 = frame.options.value("row_cut");
        let core = chip.within(&frame.outline);
        let cuts = chip.solids(frame.design).flat_map(|(index, module)| {
            let Halo { left, bottom, right, top } = module.halo;
            let [left, bottom, right, top] = [left, bottom, right, top].map(|margin| margin.max(cut));
            let module = Module { halo: Halo { left, bottom, right, top }, ..module.clone() };
            chip.footprints(index, &module, &placements[index])
        });
        let taken = cuts.chain(frame.design.blockages().iter().copied());
        let rows = taken.map(|rect| room.channels.whole_rows(chip.covering(&rect), &core));
        let shut = chip.shades.iter().filter(|&&(_, lost)| lost == 1.0).map(|&(rect, _)| rect);
        let closed: Vec<Bounds> = rows.chain(shut).map(|rect| Bounds::from(&rect)).collect();
        Self {
            chip,
            core,
            cells: chip.cell_area(frame.design),
            tree: BoxTree::new(closed.iter().copied()),
            closed,
        }
    }

    /// In square microns.
    fn area_in(&self, rects: &[DbuRect]) -> f64 {
        let open = |rect: DbuRect| {
            let bounds = Bounds::from(&rect);
            let closed = || self.tree.meeting(&bounds).into_iter().map(|at| self.closed[at]);
            if rect.is_empty() { 0.0 } else { free_area(&bounds, closed()) }
        };
        let thinned = |rect: &DbuRect| {
            let partial = self.chip.shades.iter().filter(|&&(_, lost)| lost < 1.0);
            open(*rect) - partial.map(|(shade, lost)| lost * open(shade.clipped(rect))).sum::<f64>()
        };
        rects.iter().map(thinned).sum::<f64>() / (self.chip.units as f64).powi(2)
    }

    /// Where no row is left, the cells count as having one unit of area.
    fn density(&self, cells: f64, area: f64) -> f64 {
        cells / area.max((self.chip.units as f64).powi(-2))
    }

    pub fn density_in(&self, region: &Region) -> f64 {
        self.density(region.cells, self.area_in(&region.rects))
    }

    /// That of all cells, or of those outside the fences if that is more.
    pub fn density_needed(&self) -> f64 {
        let area = self.area_in(&[self.core]);
        let fences = || self.chip.regions.iter().filter(|region| region.is_fence);
        let fenced_cells: f64 = fences().map(|region| region.cells).sum();
        let fenced_area: f64 = fences().map(|region| self.area_in(&region.rects)).sum();
        let outside = Some(self.cells - fenced_cells).filter(|&cells| cells > 1e-9 * self.cells);
        self.density(self.cells, area)
            .max(outside.map_or(0.0, |cells| self.density(cells, area - fenced_area)))
    }
}
