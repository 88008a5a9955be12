//! The cost of one block's nets, for many trial positions in a row.
//!
//! A box is kept as `[right, top, -left, -bottom]`: a union is then one maximum, and the half perimeter
//! one sum.

use std::ops::Range;

use super::netlist::{BlockPin, Objective};
use crate::model::Orientation;
use crate::solver::geometry::{Bounds, Node, Pose};
use crate::solver::kernel::simd::{LANES, Lanes, each, max, sum};

type Span = [f32; 4];
const NOWHERE: Span = [-1e9; 4];
const SPANS: usize = LANES / 4;

#[inline(always)]
fn union(a: Span, b: Span) -> Span {
    [max(a[0], b[0]), max(a[1], b[1]), max(a[2], b[2]), max(a[3], b[3])]
}

fn span_of(bounds: &Bounds) -> Span {
    let [left, bottom, right, top] = bounds.edges();
    [right, top, -left, -bottom]
}

/// One net as one block sees it.
#[derive(Clone, Copy)]
struct Incidence {
    /// The net's slots: one per block on it, and one for its fixed pins.
    first: u32,
    end: u32,
    own: u32,
}

#[derive(Default)]
pub(crate) struct IncrementalCost {
    /// The box around the pins of each block on each net.
    slots: Vec<Span>,
    incidences: Vec<Incidence>,
    /// Per block, its incidences, and its groups of `SPANS` incidences in `weights` and `offsets`.
    ranges: Vec<(Range<usize>, Range<usize>)>,
    weights: Vec<Lanes>,
    pulls: Vec<f32>,
    /// The box of each incidence's own pins, in fractions of the placed size: per orientation, or one table
    /// if all pins are centred.
    offsets: Vec<Vec<Lanes>>,
}

/// The boxes around the other pins of a lifted block's nets.
pub(crate) struct Others(Vec<Lanes>);

impl IncrementalCost {
    pub fn new(nets: &Objective, layout: &[Pose]) -> Self {
        let tables = if nets.has_offsets() { Orientation::ALL.len() } else { 1 };
        let mut this = Self { offsets: vec![Vec::new(); tables], ..Self::default() };
        let mut of_blocks = vec![Vec::new(); layout.len()];
        for net in 0..nets.len() {
            let (first, anchored) = (this.slots.len() as u32, !nets.anchors[net].is_empty());
            let end = first + nets.pins_by_block(net).count() as u32 + u32::from(anchored);
            for ((block, pins), own) in nets.pins_by_block(net).zip(first..) {
                of_blocks[block].push((Incidence { first, end, own }, nets.weights[net] as f32, pins));
                this.slots.push(NOWHERE);
            }
            this.slots.extend(anchored.then(|| span_of(&nets.anchors[net])));
        }
        for (block, incidences) in of_blocks.into_iter().enumerate() {
            this.add_block(incidences);
            this.pulls.push(nets.pull(block) as f32);
            this.put(block, &layout[block].node(), layout[block].orientation);
        }
        this
    }

    /// Each incidence comes with its net's weight and the block's pins on it.
    fn add_block(&mut self, mut incidences: Vec<(Incidence, f32, &[BlockPin])>) {
        // Loops of equal length in a row are easier to predict.
        incidences.sort_by_key(|(incidence, ..)| incidence.end - incidence.first);
        let (first, first_group) = (self.incidences.len(), self.weights.len());
        self.incidences.extend(incidences.iter().map(|(incidence, ..)| *incidence));
        for group in incidences.chunks(SPANS) {
            self.weights.push(each(|lane| group.get(lane / 4).map_or(0.0, |(_, weight, _)| *weight)));
            for (table, orientation) in self.offsets.iter_mut().zip(Orientation::ALL) {
                let mut lanes = [0.0; LANES];
                for (span, (.., pins)) in lanes.as_chunks_mut().0.iter_mut().zip(group) {
                    let offsets = pins.iter().map(|pin| orientation.apply(pin.offset[0], pin.offset[1]));
                    *span = offsets.fold(NOWHERE, |span, (x, y)| union(span, [x, y, -x, -y]));
                }
                table.push(lanes);
            }
        }
        self.ranges.push((first..self.incidences.len(), first_group..self.weights.len()));
    }

    pub fn has_offsets(&self) -> bool {
        self.offsets.len() > 1
    }

    /// The total weight of a block's nets.
    #[inline(always)]
    pub fn pull(&self, block: usize) -> f32 {
        self.pulls[block]
    }

    pub fn others(&self) -> Others {
        Others(vec![[0.0; LANES]; self.ranges.iter().map(|(_, groups)| groups.len()).max().unwrap_or(0)])
    }

    #[inline(always)]
    fn offsets(&self, block: usize, orientation: Orientation) -> &[Lanes] {
        &self.offsets[orientation as usize & (self.offsets.len() - 1)][self.ranges[block].1.clone()]
    }

    /// Takes a block's pins off its nets, until `put`, and notes where the other pins are.
    #[inline(always)]
    pub fn lift(&mut self, block: usize, others: &mut Others) {
        let spans = others.0.as_flattened_mut().as_chunks_mut::<4>().0;
        for (incidence, span) in self.incidences[self.ranges[block].0.clone()].iter().zip(spans) {
            self.slots[incidence.own as usize] = NOWHERE;
            *span = match &self.slots[incidence.first as usize..incidence.end as usize] {
                [a, b] => union(*a, *b),
                slots => slots.iter().fold(NOWHERE, |span, slot| union(span, *slot)),
            };
        }
    }

    #[inline(always)]
    pub fn put(&mut self, block: usize, &[x, y, width, height]: &Node, orientation: Orientation) {
        let (incidences, groups) = self.ranges[block].clone();
        let offsets = &self.offsets[orientation as usize & (self.offsets.len() - 1)][groups];
        for (incidence, at) in
            self.incidences[incidences].iter().zip(offsets.as_flattened().as_chunks::<4>().0)
        {
            self.slots[incidence.own as usize] =
                [x + at[0] * width, y + at[1] * height, at[2] * width - x, at[3] * height - y];
        }
    }

    /// The cost of a lifted block's nets if it were at `node`.
    #[inline(always)]
    pub fn cost(&self, block: usize, others: &Others, node: &Node, orientation: Orientation) -> f32 {
        let [x, y, width, height] = *node;
        let (centers, sizes) = ([[x, y, -x, -y]; SPANS], [[width, height, width, height]; SPANS]);
        let (centers, sizes, mut lengths) = (centers.as_flattened(), sizes.as_flattened(), [0.0; LANES]);
        let groups = self.weights[self.ranges[block].1.clone()].iter().zip(self.offsets(block, orientation));
        for ((weights, offsets), others) in groups.zip(&others.0) {
            for l in 0..LANES {
                lengths[l] += weights[l] * max(others[l], centers[l] + offsets[l] * sizes[l]);
            }
        }
        sum(lengths)
    }
}
