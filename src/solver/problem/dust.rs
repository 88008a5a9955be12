//! Tidies the placement of a failed run, so that only its real faults show.

use super::frame::Frame;
use crate::model::{ModuleId, Placement, Rect};
use crate::solver::geometry::{Bounds, per_axis, touching_pairs};

/// An overlap under this share of the outline's longer side is what the search has left of a contact.
const DUST: f64 = 1e-4;
/// Boxes that are this many times further apart may still meet, when a row is parted.
const REACH: f64 = 10.0;

/// One rectangle of a module, or an obstacle.
struct Piece {
    bounds: Bounds,
    mover: Option<usize>,
}

impl Frame<'_> {
    /// Puts corners on the sites or the manufacturing grid.
    fn round_corners(&self, movers: &[usize], placements: &mut [Placement]) {
        for &module in movers {
            let Rect { x, y, .. } = &mut placements[module].rect;
            [*x, *y] = per_axis(|k| match (self.sites, self.chip, [*x, *y][k]) {
                (Some(sites), _, at) => sites.coordinate(k, sites.position(k, at).round()),
                (None, Some(chip), at) => {
                    chip.microns((at / chip.microns(chip.grid)).round() as i64 * chip.grid)
                }
                (None, None, at) => at,
            });
        }
    }

    /// Parts the modules that overlap by dust. Real overlaps take up what that shifts.
    pub fn without_dust(&self, placements: &[Placement]) -> Vec<Placement> {
        let (rules, modules) = (self.rules(), self.design.modules());
        let moves = |&module: &usize| !modules[module].fixed && placements[module].rect.width > 0.0;
        let movers: Vec<usize> = rules.solids().map(ModuleId::index).filter(moves).collect();
        let mut placements = placements.to_vec();
        self.round_corners(&movers, &mut placements);
        let outline = self.design.outline();
        let dust = DUST * outline.width.max(outline.height);
        let mut pieces = Vec::new();
        for &module in &movers {
            let rects = rules.footprints(ModuleId(module as u32), &placements[module]);
            pieces.extend(rects.iter().map(|rect| Piece { bounds: Bounds::of(rect), mover: Some(module) }));
        }
        let movable = pieces.len();
        pieces.extend(rules.obstacles().map(|(rect, _)| Piece { bounds: Bounds::of(&rect), mover: None }));
        let near: Vec<Bounds> = pieces.iter().map(|piece| piece.bounds.grown(REACH * dust)).collect();
        let pairs = touching_pairs(&near, movable);
        let room = |module: usize| {
            let whole = Bounds::of(&outline);
            modules[module].fence.map_or(whole, |fence| whole.intersection(&Bounds::of(&fence)))
        };
        for k in 0..2 {
            let mut contacts: Vec<[&Piece; 2]> =
                pairs.iter().map(|pair| pair.map(|at| &pieces[at as usize])).collect();
            contacts.retain(|[a, b]| {
                a.mover != b.mover
                    && a.bounds.depth(&b.bounds, k) <= dust.min(a.bounds.depth(&b.bounds, 1 - k))
            });
            contacts
                .iter_mut()
                .for_each(|pair| pair.sort_by(|a, b| a.bounds.low[k].total_cmp(&b.bounds.low[k])));
            contacts.sort_by(|a, b| a[0].bounds.low[k].total_cmp(&b[0].bounds.low[k]));
            let mut shifts = vec![0.0; modules.len()];
            // Up the axis from the low walls, and then down from the high ones.
            for (end, sign) in [(0, 1.0), (1, -1.0)] {
                let mut push = |piece: &Piece, depth: &dyn Fn(&[f64]) -> f64| {
                    let depth = depth(&shifts);
                    if let Some(module) = piece.mover.filter(|_| (0.0..REACH * dust).contains(&depth)) {
                        shifts[module] += sign * depth;
                    }
                };
                let edge = |piece: &Piece, end: usize, shifts: &[f64]| {
                    [piece.bounds.low[k], piece.bounds.high[k]][end]
                        + piece.mover.map_or(0.0, |module| shifts[module])
                };
                for (piece, room) in pieces.iter().filter_map(|piece| Some((piece, room(piece.mover?)))) {
                    push(piece, &|shifts| {
                        sign * ([room.low[k], room.high[k]][end] - edge(piece, end, shifts))
                    });
                }
                for pair @ [first, second] in &contacts {
                    push(pair[1 - end], &|shifts| edge(first, 1, shifts) - edge(second, 0, shifts));
                }
                contacts.reverse();
            }
            for &module in &movers {
                let rect = &mut placements[module].rect;
                *[&mut rect.x, &mut rect.y][k] += shifts[module];
            }
        }
        placements
    }
}
