//! The cost of one block's nets, for many trial positions in a row.
//!
//! A box is kept as `[right, top, -left, -bottom]`: a union is then one maximum, and the half perimeter
//! one sum.

use std::ops::Range;

use multiversion::multiversion;

use super::netlist::{BlockPin, Objective};
use crate::model::Orientation;
use crate::solver::geometry::{Bounds, Node, Pose};
use crate::solver::kernel::simd::{Batch, LANES, Lanes, each, max, sum};

type Span = [f32; 4];
/// Those of a net, and the one of them that a block has.
type Slots = (Range<u32>, u32);
const NOWHERE: Span = [-1e9; 4];
/// The first slot stays empty.
const NO_SLOT: u32 = 0;
const SPANS: usize = LANES / 4;

#[inline(always)]
fn union(a: Span, b: Span) -> Span {
    [max(a[0], b[0]), max(a[1], b[1]), max(a[2], b[2]), max(a[3], b[3])]
}

fn span_of(bounds: &Bounds) -> Span {
    let [left, bottom, right, top] = bounds.edges();
    [right, top, -left, -bottom]
}

/// A net of at most this many slots is read without a loop.
const FEW: usize = 4;

/// One net as one block sees it. The net has a slot per block on it, and one for its fixed pins.
#[derive(Clone, Copy)]
struct Incidence {
    own: u32,
    /// The other slots, the last of them repeated; or for a larger net the first slot and the end.
    others: [u32; FEW - 1],
}

/// Where a block's data is in the flat arrays.
#[derive(Clone)]
struct Rows {
    /// Its incidences, by rising size of the net: where those of two slots, of few and of many start, and the
    /// end.
    incidences: [usize; 4],
    /// Its groups of `SPANS` incidences in `weights` and `offsets`.
    groups: Range<usize>,
}

#[derive(Default)]
pub(crate) struct IncrementalCost {
    /// The box around the pins of each block on each net.
    slots: Vec<Span>,
    incidences: Vec<Incidence>,
    rows: Vec<Rows>,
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
        let mut this = Self { slots: vec![NOWHERE], offsets: vec![Vec::new(); tables], ..Self::default() };
        let mut of_blocks = vec![Vec::new(); layout.len()];
        for net in 0..nets.len() {
            let (first, anchored) = (this.slots.len() as u32, nets.anchor(net).points() > 0);
            let end = first + nets.pins_by_block(net).count() as u32 + u32::from(anchored);
            for ((block, pins), own) in nets.pins_by_block(net).zip(first..) {
                of_blocks[block].push(((first..end, own), nets.weights[net] as f32, pins));
                this.slots.push(NOWHERE);
            }
            this.slots.extend(anchored.then(|| span_of(&nets.anchor_box(net, layout))));
        }
        for (block, incidences) in of_blocks.into_iter().enumerate() {
            this.add_block(incidences);
            this.pulls.push(nets.pull(block) as f32);
            this.put(block, &layout[block].node(), layout[block].orientation);
        }
        this
    }

    /// Each incidence comes with its net's weight and the block's pins on it.
    fn add_block(&mut self, mut incidences: Vec<(Slots, f32, &[BlockPin])>) {
        incidences.sort_by_key(|((slots, _), ..)| slots.len());
        let (first, first_group) = (self.incidences.len(), self.weights.len());
        for ((slots, own), ..) in &incidences {
            let (mut rest, mut last) = (slots.clone().filter(|slot| slot != own), NO_SLOT);
            let few = [(); FEW - 1].map(|()| {
                last = rest.next().unwrap_or(last);
                last
            });
            let others = if slots.len() <= FEW { few } else { [slots.start, slots.end, 0] };
            self.incidences.push(Incidence { own: *own, others });
        }
        let ends = [0, 2, FEW, usize::MAX]
            .map(|most| first + incidences.partition_point(|((slots, _), ..)| slots.len() <= most));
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
        self.rows.push(Rows { incidences: ends, groups: first_group..self.weights.len() });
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
        Others(vec![[0.0; LANES]; self.rows.iter().map(|rows| rows.groups.len()).max().unwrap_or(0)])
    }

    #[inline(always)]
    fn offsets(&self, block: usize, orientation: Orientation) -> &[Lanes] {
        &self.offsets[orientation as usize & (self.offsets.len() - 1)][self.rows[block].groups.clone()]
    }

    /// Notes where the other pins of a block's nets are. Its own are unknown to the others until `put`.
    pub fn lift(&mut self, block: usize, others: &mut Others) {
        let ([pairs, few, many, end], slots) = (self.rows[block].incidences, &mut self.slots[..]);
        let spans = &mut others.0.as_flattened_mut().as_chunks_mut::<4>().0[..end - pairs];
        for (incidence, span) in self.incidences[pairs..few].iter().zip(&mut *spans) {
            *span = slots[incidence.others[0] as usize];
        }
        for (incidence, span) in self.incidences[few..many].iter().zip(&mut spans[few - pairs..]) {
            let [a, b, c] = incidence.others;
            *span = union(union(slots[a as usize], slots[b as usize]), slots[c as usize]);
        }
        for (Incidence { own, others }, span) in
            self.incidences[many..end].iter().zip(&mut spans[many - pairs..])
        {
            slots[*own as usize] = NOWHERE;
            *span = slots[others[0] as usize..others[1] as usize]
                .iter()
                .fold(NOWHERE, |span, slot| union(span, *slot));
        }
    }

    #[inline(always)]
    pub fn put(&mut self, block: usize, &[x, y, width, height]: &Node, orientation: Orientation) {
        let Rows { incidences: [first, .., end], groups } = self.rows[block].clone();
        let offsets = &self.offsets[orientation as usize & (self.offsets.len() - 1)][groups];
        for (incidence, at) in
            self.incidences[first..end].iter().zip(offsets.as_flattened().as_chunks::<4>().0)
        {
            self.slots[incidence.own as usize] =
                [x + at[0] * width, y + at[1] * height, at[2] * width - x, at[3] * height - y];
        }
    }

    /// The cost of a lifted block's nets if it were at `node`.
    pub fn cost(&self, block: usize, others: &Others, node: &Node, orientation: Orientation) -> f32 {
        node_cost(self, block, others, node, orientation)
    }

    /// The same for each node of a batch.
    pub fn costs(&self, block: usize, others: &Others, batch: &Batch, orientation: Orientation) -> Lanes {
        batch_costs(self, block, others, batch, orientation)
    }
}

/// `sum over nets and their four sides of weight * max(others, own pins)`, with the nets in the lanes.
#[multiversion(targets = "simd")]
fn node_cost(
    this: &IncrementalCost,
    block: usize,
    others: &Others,
    node: &Node,
    orientation: Orientation,
) -> f32 {
    let [x, y, width, height] = *node;
    let (centers, sizes) = ([[x, y, -x, -y]; SPANS], [[width, height, width, height]; SPANS]);
    let (centers, sizes, mut lengths) = (centers.as_flattened(), sizes.as_flattened(), [0.0; LANES]);
    let groups = this.weights[this.rows[block].groups.clone()].iter().zip(this.offsets(block, orientation));
    for ((weights, offsets), others) in groups.zip(&others.0) {
        for l in 0..LANES {
            lengths[l] += weights[l] * max(others[l], centers[l] + offsets[l] * sizes[l]);
        }
    }
    sum(lengths)
}

/// The same sum, with the nodes in the lanes.
#[multiversion(targets = "simd")]
fn batch_costs(
    this: &IncrementalCost,
    block: usize,
    others: &Others,
    batch: &Batch,
    orientation: Orientation,
) -> Lanes {
    let (Rows { incidences: [first, .., end], groups }, [x, y, width, height]) =
        (this.rows[block].clone(), batch);
    let weights = &this.weights[groups].as_flattened().as_chunks::<4>().0[..end - first];
    let nets = weights.iter().zip(others.0.as_flattened().as_chunks::<4>().0);
    let mut costs = [0.0; LANES];
    if this.has_offsets() {
        let offsets = this.offsets(block, orientation).as_flattened().as_chunks::<4>().0;
        for ((weight, span), at) in nets.zip(offsets) {
            for l in 0..LANES {
                let across = max(x[l] + at[0] * width[l], span[0]) + max(at[2] * width[l] - x[l], span[2]);
                let upward = max(y[l] + at[1] * height[l], span[1]) + max(at[3] * height[l] - y[l], span[3]);
                costs[l] += weight[0] * (across + upward);
            }
        }
    } else {
        for (weight, span) in nets {
            for l in 0..LANES {
                let across = max(x[l], span[0]) + max(-x[l], span[2]);
                costs[l] += weight[0] * (across + (max(y[l], span[1]) + max(-y[l], span[3])));
            }
        }
    }
    costs
}
