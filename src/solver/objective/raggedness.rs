//! How far the space that macros leave to the cells is from one plain rectangle.
//!
//! Every box is grown by half the width of a sliver, which closes the channels and notches that are too
//! narrow to hold logic. What counts is then the corners of the free space, and the area that it loses.

use crate::solver::geometry::{Bounds, free_area, touching_pairs, uncovered};
use crate::solver::sets::DisjointSets;

/// The most neighbours of one box that count: their edges are the bits of a word.
const MAX_NEIGHBORS: usize = 30;

/// What one more box changes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Change {
    /// Negative where the box fills a notch.
    pub corners: i32,
    /// The area beyond its own that the cells lose. It is least in a corner of the core or of a bank.
    pub margin: f64,
}

/// The pieces of the useful space that are cut off from the largest.
pub(crate) struct Enclaves {
    pub count: usize,
    /// Of all useful space.
    pub share: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Raggedness {
    /// Free space that is narrower than this is of no use.
    pub sliver: f64,
    /// Edges that are closer than this are in line.
    pub flush: f64,
}

/// The distinct edges along one axis.
struct Lines {
    at: [f64; 2 * MAX_NEIGHBORS + 4],
    count: usize,
}

impl Lines {
    /// The number of the line at `edge`, which `add` has seen.
    fn find(&self, edge: f64, flush: f64) -> usize {
        self.at[..self.count].iter().take_while(|&&line| line < edge - flush).count()
    }

    fn add(&mut self, edge: f64, flush: f64) {
        let index = self.find(edge, flush);
        if index == self.count || self.at[index] > edge + flush {
            self.at.copy_within(index..self.count, index + 1);
            (self.at[index], self.count) = (edge, self.count + 1);
        }
    }
}

impl Raggedness {
    /// The four boxes around an outline.
    pub fn walls(outline: &Bounds) -> [Bounds; 4] {
        let far = outline.grown(outline.size()[0] + outline.size()[1]);
        [(0, false), (0, true), (1, false), (1, true)].map(|(k, is_high)| {
            let mut wall = far;
            if is_high {
                wall.low[k] = outline.high[k]
            } else {
                wall.high[k] = outline.low[k]
            }
            wall
        })
    }

    /// How far from a box others can matter to it.
    pub fn reach(&self) -> f64 {
        self.sliver + 3.0 * self.flush
    }

    /// What `new` changes among `others`, which include the walls.
    pub fn change(&self, new: &Bounds, others: &[Bounds]) -> Change {
        let own = new.grown(self.sliver / 2.0);
        let (window, reach) = (own.grown(3.0 * self.flush), new.grown(self.reach()));
        let (mut near, mut count) = ([own; MAX_NEIGHBORS], 0);
        for other in others.iter().filter(|other| other.overlaps(&reach)).take(MAX_NEIGHBORS) {
            (near[count], count) = (other.grown(self.sliver / 2.0).intersection(&window), count + 1);
        }
        let lines = [0, 1].map(|k| {
            let mut lines = Lines { at: [0.0; 2 * MAX_NEIGHBORS + 4], count: 0 };
            for bounds in [&own, &window].into_iter().chain(&near[..count]) {
                lines.add(bounds.low[k], self.flush);
                lines.add(bounds.high[k], self.flush);
            }
            lines
        });
        // The columns of a box as bits, and its rows.
        let cells = |bounds: &Bounds| {
            let [[left, right], [bottom, top]] =
                [0, 1].map(|k| [bounds.low[k], bounds.high[k]].map(|edge| lines[k].find(edge, self.flush)));
            ((1u64 << right) - (1 << left), bottom..top)
        };
        let mut taken = [0u64; 2 * MAX_NEIGHBORS + 4];
        for (columns, rows) in near[..count].iter().map(cells) {
            taken[rows].iter_mut().for_each(|row| *row |= columns);
        }
        // A corner is a crossing of lines with an odd number of taken cells around it.
        let corners = |taken: &[u64]| -> i32 {
            let steps = taken[..lines[1].count].windows(2).map(|rows| rows[0] ^ rows[1]);
            steps.map(|step| (step ^ (step << 1)).count_ones() as i32).sum()
        };
        let (before, (columns, rows), mut area) = (corners(&taken), cells(&own), 0.0);
        for row in rows {
            let (mut fresh, height) = (columns & !taken[row], lines[1].at[row + 1] - lines[1].at[row]);
            taken[row] |= columns;
            while fresh != 0 {
                let column = fresh.trailing_zeros() as usize;
                area += height * (lines[0].at[column + 1] - lines[0].at[column]);
                fresh &= fresh - 1;
            }
        }
        Change { corners: corners(&taken) - before, margin: area - new.area() }
    }

    /// The connected pieces of the space that is half a sliver from all `boxes`.
    fn pieces(&self, boxes: &[Bounds], outline: &Bounds) -> Vec<Vec<Bounds>> {
        let free = uncovered(outline, boxes.iter().map(|bounds| bounds.grown(self.sliver / 2.0)));
        let mut sets = DisjointSets::new(free.len());
        for ends in if free.is_empty() { Vec::new() } else { touching_pairs(&free, free.len()) } {
            sets.join(ends[0] as usize, ends[1] as usize);
        }
        let mut pieces = vec![Vec::new(); free.len()];
        free.into_iter().enumerate().for_each(|(at, bounds)| pieces[sets.find(at)].push(bounds));
        pieces.retain(|piece| !piece.is_empty());
        pieces
    }

    /// `boxes` include the walls.
    pub fn enclaves(&self, boxes: &[Bounds], outline: &Bounds) -> Enclaves {
        let area = |piece: Vec<Bounds>| {
            outline.area() - free_area(outline, piece.iter().map(|bounds| bounds.grown(self.sliver / 2.0)))
        };
        let areas: Vec<f64> = self.pieces(boxes, outline).into_iter().map(area).collect();
        let largest = areas.iter().copied().reduce(f64::max);
        Enclaves {
            count: areas.len().saturating_sub(1),
            share: largest.map_or(0.0, |largest| 1.0 - largest / areas.iter().sum::<f64>()),
        }
    }

    /// What all of `boxes` change among `ground`, which includes the walls.
    pub fn total(&self, boxes: impl IntoIterator<Item = Bounds>, ground: &[Bounds]) -> Change {
        let (mut others, mut total) = (ground.to_vec(), Change::default());
        for new in boxes {
            let Change { corners, margin } = self.change(&new, &others);
            total = Change { corners: total.corners + corners, margin: total.margin + margin };
            others.push(new);
        }
        total
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn total(boxes: &[[f64; 4]]) -> Change {
        let walls = Raggedness::walls(&Bounds { low: [0.0; 2], high: [100.0; 2] });
        let boxes = boxes.iter().map(|&[x, y, right, top]| Bounds { low: [x, y], high: [right, top] });
        Raggedness { sliver: 4.0, flush: 0.1 }.total(boxes, &walls)
    }

    #[test]
    fn corners_are_those_of_the_useful_space() {
        let corner = [0.0, 0.0, 20.0, 10.0];
        let cases: [(&[[f64; 4]], i32); 8] = [
            (&[corner], 2),
            (&[[40.0, 0.0, 60.0, 10.0]], 4),
            (&[[40.0, 40.0, 60.0, 50.0]], 4),
            (&[[3.0, 0.0, 98.0, 10.0]], 0),
            (&[corner, [23.0, 0.0, 40.0, 10.05]], 2),
            (&[corner, [25.0, 0.0, 40.0, 10.0]], 6),
            (&[corner, [20.0, 0.0, 40.0, 11.0]], 4),
            (&[corner, [20.0, 0.0, 40.0, 10.0], [0.0, 10.0, 20.0, 20.0], [20.0, 10.0, 40.0, 20.0]], 2),
        ];
        for (boxes, corners) in cases {
            assert_eq!(total(boxes).corners, corners, "{boxes:?}");
        }
    }

    #[test]
    fn an_enclave_is_useful_space_that_no_wide_way_leads_to() {
        let enclaves = |gap: f64| {
            let boxes = [[0.0, 20.0, 30.0, 30.0], [20.0, gap, 30.0, 20.0]];
            let boxes = boxes.map(|[x, y, right, top]| Bounds { low: [x, y], high: [right, top] });
            Raggedness { sliver: 4.0, flush: 0.1 }
                .enclaves(&boxes, &Bounds { low: [0.0; 2], high: [100.0; 2] })
                .count
        };
        assert_eq!([0.0, 1.0, 9.0].map(enclaves), [1, 1, 0]);
    }

    #[test]
    fn the_margin_is_half_a_sliver_along_the_open_sides() {
        assert_eq!(total(&[[0.0, 0.0, 20.0, 10.0]]).margin, 0.0);
        assert_eq!(total(&[[40.0, 0.0, 60.0, 10.0]]).margin, 40.0);
        assert_eq!(total(&[[40.0, 40.0, 60.0, 50.0]]).margin, 24.0 * 14.0 - 200.0);
    }
}
