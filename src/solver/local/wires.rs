//! The wirelength of one block's nets, for many trial positions in a row.
//!
//! A box is kept as `[right, top, -left, -bottom]`: a union is then one maximum, and the half perimeter
//! one sum.

use std::ops::Range;

use super::{LANES, Lanes, sum};
use crate::model::Orientation;
use crate::solver::kernel::{Node, max};
use crate::solver::problem::{Bounds, Pose, Problem};

type Span = [f32; 4];
const NOWHERE: Span = [-1e9; 4];
const TERMS: usize = LANES / 4;

#[inline(always)]
fn union(a: Span, b: Span) -> Span {
    [max(a[0], b[0]), max(a[1], b[1]), max(a[2], b[2]), max(a[3], b[3])]
}

fn span_of(bounds: &Bounds) -> Span {
    if bounds.is_empty() {
        NOWHERE
    } else {
        [bounds.high[0], bounds.high[1], -bounds.low[0], -bounds.low[1]].map(|edge| edge as f32)
    }
}

/// One net as one block sees it.
#[derive(Clone, Copy)]
struct Term {
    /// The net's slots: one per block on it, and one for its fixed pins.
    first: u32,
    end: u32,
    own: u32,
}

pub(super) struct IncrementalWirelength {
    /// The box around the pins of each block on each net.
    slots: Vec<Span>,
    terms: Vec<Term>,
    /// Per block, its terms, and its groups of `TERMS` terms in `weights` and `offsets`.
    ranges: Vec<(Range<usize>, Range<usize>)>,
    weights: Vec<Lanes>,
    pulls: Vec<f32>,
    /// The box of each term's own pins, in fractions of the placed size: per orientation, or one table
    /// if all pins are centred.
    offsets: Vec<Vec<Lanes>>,
}

/// The boxes around the other pins of a lifted block's nets.
pub(super) struct Others(Vec<Lanes>);

impl IncrementalWirelength {
    pub fn new(problem: &Problem, layout: &[Pose]) -> Self {
        let nets = &problem.nets;
        let (mut slots, mut terms_of) = (Vec::new(), vec![Vec::new(); layout.len()]);
        for net in 0..nets.len() {
            let owners = nets.pins(net).chunk_by(|a, b| a.block == b.block);
            let (first, anchored) = (slots.len() as u32, !nets.anchors[net].is_empty());
            let end = first + owners.clone().count() as u32 + u32::from(anchored);
            for pins in owners {
                terms_of[pins[0].block as usize].push((
                    Term { first, end, own: slots.len() as u32 },
                    nets.weights[net] as f32,
                    pins,
                ));
                slots.push(NOWHERE);
            }
            slots.extend(anchored.then(|| span_of(&nets.anchors[net])));
        }
        let tables = if nets.has_offsets() { Orientation::ALL.len() } else { 1 };
        let pulls = (0..layout.len()).map(|block| nets.pull(block) as f32).collect();
        let mut wires = Self {
            slots,
            pulls,
            terms: Vec::new(),
            ranges: Vec::new(),
            weights: Vec::new(),
            offsets: vec![Vec::new(); tables],
        };
        for mut terms in terms_of {
            // Loops of equal length in a row are easier to predict.
            terms.sort_by_key(|(term, ..)| term.end - term.first);
            let (first_term, first_group) = (wires.terms.len(), wires.weights.len());
            wires.terms.extend(terms.iter().map(|(term, ..)| *term));
            for group in terms.chunks(TERMS) {
                wires.weights.push(std::array::from_fn(|lane| {
                    group.get(lane / 4).map_or(0.0, |(_, weight, _)| *weight)
                }));
                for (table, orientation) in wires.offsets.iter_mut().zip(Orientation::ALL) {
                    let mut lanes = [0.0; LANES];
                    for (span, (.., pins)) in lanes.as_chunks_mut().0.iter_mut().zip(group) {
                        let offsets = pins.iter().map(|pin| orientation.apply(pin.offset[0], pin.offset[1]));
                        *span = offsets.fold(NOWHERE, |span, (x, y)| union(span, [x, y, -x, -y]));
                    }
                    table.push(lanes);
                }
            }
            wires.ranges.push((first_term..wires.terms.len(), first_group..wires.weights.len()));
        }
        layout.iter().enumerate().for_each(|(block, pose)| wires.put(block, &pose.node(), pose.orientation));
        wires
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
        for (term, span) in self.terms[self.ranges[block].0.clone()].iter().zip(spans) {
            self.slots[term.own as usize] = NOWHERE;
            *span = match &self.slots[term.first as usize..term.end as usize] {
                [a, b] => union(*a, *b),
                slots => slots.iter().fold(NOWHERE, |span, slot| union(span, *slot)),
            };
        }
    }

    #[inline(always)]
    pub fn put(&mut self, block: usize, &[x, y, width, height]: &Node, orientation: Orientation) {
        let (terms, groups) = self.ranges[block].clone();
        let offsets = &self.offsets[orientation as usize & (self.offsets.len() - 1)][groups];
        for (term, offset) in self.terms[terms].iter().zip(offsets.as_flattened().as_chunks::<4>().0) {
            self.slots[term.own as usize] = [
                x + offset[0] * width,
                y + offset[1] * height,
                offset[2] * width - x,
                offset[3] * height - y,
            ];
        }
    }

    /// The length of a lifted block's nets if it were at `node`.
    #[inline(always)]
    pub fn length(
        &self,
        block: usize,
        others: &Others,
        &[x, y, width, height]: &Node,
        orientation: Orientation,
    ) -> f32 {
        let (centers, sizes) = ([[x, y, -x, -y]; TERMS], [[width, height, width, height]; TERMS]);
        let (centers, sizes) = (centers.as_flattened(), sizes.as_flattened());
        let mut lengths = [0.0; LANES];
        for ((weights, offsets), others) in self.weights[self.ranges[block].1.clone()]
            .iter()
            .zip(self.offsets(block, orientation))
            .zip(&others.0)
        {
            for l in 0..LANES {
                lengths[l] += weights[l] * max(others[l], centers[l] + offsets[l] * sizes[l]);
            }
        }
        sum(lengths)
    }
}
