//! The objective as nets in compressed rows, with equal nets and repeated pins merged.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use crate::solver::geometry::{Bounds, Pose, per_axis};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BlockPin {
    pub block: u32,
    /// In fractions of the block's unrotated size, from its centre.
    pub offset: [f32; 2],
}

impl BlockPin {
    pub fn at_center(block: usize) -> Self {
        Self { block: block as u32, offset: [0.0; 2] }
    }

    fn key(&self) -> (u32, [u32; 2]) {
        // Adding zero turns -0 into 0.
        (self.block, self.offset.map(|offset| (offset + 0.0).to_bits()))
    }
}

/// What a net has besides blocks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Anchor {
    /// The box around its fixed pins; empty if it has none.
    pub fixed: Bounds,
    /// The range of a floating pad, which is always at the point nearest to the rest of the net.
    pub floats: Option<u32>,
}

impl From<Bounds> for Anchor {
    fn from(fixed: Bounds) -> Self {
        Self { fixed, floats: None }
    }
}

impl Anchor {
    /// How many points stand for it: one or two corners of the box, and the floating pad.
    pub fn points(&self) -> usize {
        let corners =
            if self.fixed.is_empty() { 0 } else { 1 + usize::from(self.fixed.low != self.fixed.high) };
        corners + usize::from(self.floats.is_some())
    }
}

/// Compressed rows: row `k` is `starts[k]..starts[k + 1]` of some flat array.
fn row(starts: &[u32], index: usize) -> Range<usize> {
    starts[index] as usize..starts[index + 1] as usize
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Objective {
    pub weights: Vec<f64>,
    anchors: Vec<Anchor>,
    /// The lists of stretches that pads float on.
    pub ranges: Arc<Vec<Vec<Bounds>>>,
    pin_starts: Vec<u32>,
    /// Sorted by block within a net.
    pins: Vec<BlockPin>,
    net_starts: Vec<u32>,
    nets_of_blocks: Vec<u32>,
    /// The length of the nets that no block can change.
    constant: f64,
}

impl Objective {
    pub fn len(&self) -> usize {
        self.weights.len()
    }

    pub fn pin_count(&self) -> usize {
        self.pins.len()
    }

    pub fn pins(&self, net: usize) -> &[BlockPin] {
        &self.pins[row(&self.pin_starts, net)]
    }

    pub fn anchor(&self, net: usize) -> Anchor {
        self.anchors[net]
    }

    fn block_span(&self, net: usize, layout: &[Pose], from: Bounds, skip: impl Fn(usize) -> bool) -> Bounds {
        let pins = self.pins(net).iter().filter(|pin| !skip(pin.block as usize));
        pins.fold(from, |span, pin| span.including(layout[pin.block as usize].pin(pin.offset)))
    }

    /// The point of a net's stretches that is nearest to the rest of it.
    pub(super) fn floating_pad(&self, net: usize, layout: &[Pose]) -> Option<[f64; 2]> {
        let stretches = &self.ranges[self.anchors[net].floats? as usize];
        let span = self.block_span(net, layout, self.anchors[net].fixed, |_| false);
        let gap = |stretch: &&Bounds| (0..2).map(|k| (-stretch.depth(&span, k)).max(0.0)).sum::<f64>();
        let nearest = stretches.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
        Some(per_axis(|k| span.center()[k].max(nearest.low[k]).min(nearest.high[k])))
    }

    /// The box around all pins of a net that are on no block.
    pub fn anchor_box(&self, net: usize, layout: &[Pose]) -> Bounds {
        let fixed = self.anchors[net].fixed;
        self.floating_pad(net, layout).map_or(fixed, |pad| fixed.including(pad))
    }

    /// The pins of a net that are on one block.
    pub fn pins_on(&self, net: usize, block: usize) -> &[BlockPin] {
        let pins = self.pins(net);
        &pins[pins.partition_point(|pin| (pin.block as usize) < block)
            ..pins.partition_point(|pin| pin.block as usize <= block)]
    }

    /// The nets on a block, each once.
    pub fn of_block(&self, block: usize) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        self.nets_of_blocks[row(&self.net_starts, block)].iter().map(|&net| net as usize)
    }

    /// The total weight of the nets on a block.
    pub fn pull(&self, block: usize) -> f64 {
        self.of_block(block).map(|net| self.weights[net]).sum()
    }

    pub fn has_offsets(&self) -> bool {
        self.pins.iter().any(|pin| pin.offset != [0.0; 2])
    }

    /// A net's pins, block by block.
    pub fn pins_by_block(&self, net: usize) -> impl Iterator<Item = (usize, &[BlockPin])> + Clone {
        self.pins(net).chunk_by(|a, b| a.block == b.block).map(|pins| (pins[0].block as usize, pins))
    }

    /// The box around a net's pins, but for those on blocks that `skip` accepts.
    pub fn span(&self, net: usize, layout: &[Pose], skip: impl Fn(usize) -> bool) -> Bounds {
        self.block_span(net, layout, self.anchor_box(net, layout), skip)
    }

    pub fn value(&self, layout: &[Pose]) -> f64 {
        let length =
            |net: usize| self.weights[net] * self.span(net, layout, |_| false).size().iter().sum::<f64>();
        self.constant + (0..self.len()).map(length).sum::<f64>()
    }

    /// The objective of `members` alone, in rising order, with the other blocks held where they are.
    pub fn restricted(&self, members: &[usize], layout: &[Pose]) -> Self {
        let mut touched: Vec<usize> = members.iter().flat_map(|&block| self.of_block(block)).collect();
        touched.sort_unstable();
        touched.dedup();
        let (mut part, mut pins) =
            (ObjectiveBuilder::new(members.len()).with_ranges(Arc::clone(&self.ranges)), Vec::new());
        for net in touched {
            let mut anchor = self.anchors[net];
            for pin in self.pins(net) {
                match members.binary_search(&(pin.block as usize)) {
                    Ok(block) => pins.push(BlockPin { block: block as u32, ..*pin }),
                    Err(_) => {
                        anchor.fixed = anchor.fixed.including(layout[pin.block as usize].pin(pin.offset))
                    }
                }
            }
            part.add(self.weights[net], anchor, &mut pins);
        }
        part.finish()
    }

    /// The nets in an outline of this size. Here that outline is the last block, which has the pads that
    /// follow it as its pins, and stretches are in shares of its size.
    pub fn in_outline(&self, size: [f64; 2]) -> Self {
        let outline = self.net_starts.len() - 2;
        let scaled = |point: [f64; 2]| per_axis(|k| point[k] * size[k]);
        let stretched = |range: &Vec<Bounds>| {
            range
                .iter()
                .map(|stretch| Bounds { low: scaled(stretch.low), high: scaled(stretch.high) })
                .collect()
        };
        let mut nets =
            ObjectiveBuilder::new(outline).with_ranges(Arc::new(self.ranges.iter().map(stretched).collect()));
        let mut pins = Vec::new();
        for net in 0..self.len() {
            let mut anchor = self.anchors[net];
            for pad in self.pins_on(net, outline) {
                anchor.fixed = anchor.fixed.including(scaled(pad.offset.map(|share| f64::from(share) + 0.5)));
            }
            pins.extend(self.pins(net).iter().filter(|pin| pin.block as usize != outline));
            nets.add(self.weights[net], anchor, &mut pins);
        }
        nets.finish()
    }

    /// The same nets on `block_count` other blocks. `moved` gives each pin its new block and offset.
    pub fn with_pins(&self, block_count: usize, moved: impl Fn(&BlockPin) -> (usize, [f32; 2])) -> Self {
        let mut nets = ObjectiveBuilder::new(block_count).with_ranges(Arc::clone(&self.ranges));
        for net in 0..self.len() {
            let pin = |(block, offset)| BlockPin { block: block as u32, offset };
            nets.add(
                self.weights[net],
                self.anchors[net],
                &mut self.pins(net).iter().map(&moved).map(pin).collect(),
            );
        }
        nets.finish()
    }
}

pub(crate) struct ObjectiveBuilder {
    nets: Objective,
    block_count: usize,
}

impl ObjectiveBuilder {
    pub fn new(block_count: usize) -> Self {
        Self { nets: Objective { pin_starts: vec![0], ..Objective::default() }, block_count }
    }

    pub fn with_ranges(mut self, ranges: Arc<Vec<Vec<Bounds>>>) -> Self {
        self.nets.ranges = ranges;
        self
    }

    /// Adds a net. `pins` is left empty, for reuse.
    pub fn add(&mut self, weight: f64, anchor: impl Into<Anchor>, pins: &mut Vec<BlockPin>) {
        let anchor: Anchor = anchor.into();
        pins.sort_unstable_by_key(BlockPin::key);
        pins.dedup();
        let nets = &mut self.nets;
        if pins.is_empty() {
            nets.constant += weight * anchor.fixed.size().iter().map(|side| side.max(0.0)).sum::<f64>();
        } else if weight > 0.0 && pins.len() + anchor.points() > 1 {
            nets.weights.push(weight);
            nets.anchors.push(anchor);
            nets.pins.extend_from_slice(pins);
            nets.pin_starts.push(nets.pins.len() as u32);
        }
        pins.clear();
    }

    /// Moves the weight of each repeated net to its first occurrence.
    fn merge_equal_nets(&mut self) {
        let nets = &mut self.nets;
        let mix = |sum: u64, value: u64| (sum.rotate_left(23) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = |net: usize| {
            let Anchor { fixed, floats } = nets.anchors[net];
            let anchor = fixed
                .low
                .map(f64::to_bits)
                .into_iter()
                .fold(floats.map_or(0, |range| u64::from(range) + 1), mix);
            let keys = nets.pins(net).iter().map(BlockPin::key);
            keys.flat_map(|(block, [x, y])| [block.into(), u64::from(x) << 32 | u64::from(y)])
                .fold(anchor, mix)
        };
        let mut order: Vec<(u64, usize)> =
            (0..nets.len()).into_par_iter().with_min_len(4096).map(|net| (hash(net), net)).collect();
        order.par_sort_unstable();
        for group in order.chunk_by(|a, b| a.0 == b.0) {
            let first = group[0].1;
            for &(_, net) in &group[1..] {
                if nets.pins(net) == nets.pins(first) && nets.anchors[net] == nets.anchors[first] {
                    nets.weights[first] += std::mem::take(&mut nets.weights[net]);
                }
            }
        }
    }

    fn drop_weightless_nets(&mut self) {
        let nets = &mut self.nets;
        let (mut kept, mut end) = (0, 0);
        for net in 0..nets.len() {
            let pins = end..nets.pin_starts[net + 1] as usize;
            end = pins.end;
            if nets.weights[net] > 0.0 {
                let start = nets.pin_starts[kept];
                nets.pin_starts[kept + 1] = start + pins.len() as u32;
                nets.pins.copy_within(pins, start as usize);
                (nets.weights[kept], nets.anchors[kept]) = (nets.weights[net], nets.anchors[net]);
                kept += 1;
            }
        }
        nets.weights.truncate(kept);
        nets.anchors.truncate(kept);
        nets.pin_starts.truncate(kept + 1);
        nets.pins.truncate(nets.pin_starts[kept] as usize);
    }

    pub fn finish(mut self) -> Objective {
        self.merge_equal_nets();
        self.drop_weightless_nets();
        let nets = self.nets;
        let blocks_of = |net: usize| nets.pins_by_block(net).map(|(block, _)| block);
        let mut net_starts = vec![0; self.block_count + 1];
        (0..nets.len()).flat_map(blocks_of).for_each(|block| net_starts[block] += 1);
        for block in 0..self.block_count {
            net_starts[block + 1] += net_starts[block];
        }
        let mut nets_of_blocks = vec![0; net_starts[self.block_count] as usize];
        for net in (0..nets.len()).rev() {
            for block in blocks_of(net) {
                net_starts[block] -= 1;
                nets_of_blocks[net_starts[block] as usize] = net as u32;
            }
        }
        Objective { net_starts, nets_of_blocks, ..nets }
    }
}
