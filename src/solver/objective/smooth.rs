//! The gradient of the smoothed objective. Nets of like degree share a batch, with a lane per net and axis.

use multiversion::multiversion;
use rayon::prelude::*;

use super::netlist::{BlockPin, Objective};
use super::pads::Pads;
use crate::solver::geometry::{Node, Pose};
use crate::solver::kernel::simd::{LANES, Lanes, each, max, min};

/// How the greatest and least pin of a net are smoothed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Smoothing {
    LogSumExp,
    WeightedAverage,
}

/// Lanes hold x and y of the first net, x and y of the second, and so on.
const NETS: usize = LANES / 2;

/// Pins per shard, below which another shard costs more than it saves.
const SHARD_PINS: usize = 6_000;
/// Each shard has a gradient of its own, to be added up.
const MAX_SHARDS: usize = 4;
/// Enough to hide latencies, and few enough to stay in the first cache.
const BATCHES_AT_ONCE: usize = 8;

/// One pin of each net of a batch.
#[derive(Clone, Copy)]
struct Row {
    nodes: [u32; NETS],
    /// Turned to the block's orientation. For a fixed pin, its position on a node of size 1.
    offsets: Lanes,
}

struct Batch {
    rows: usize,
    nets: [u32; NETS],
    weights: Lanes,
    /// Rows past a net's degree repeat its first pin, and count for nothing.
    degrees: Lanes,
    has_floats: bool,
}

/// A fixed share of the batches, so that sums do not depend on the number of threads.
#[derive(Default)]
struct Shard {
    batches: Vec<Batch>,
    rows: Vec<Row>,
    /// Per row of the batches in hand: position, and exponentials toward the greatest and least pin.
    scratch: Vec<[Lanes; 3]>,
    gradient: Vec<Node>,
    length: f64,
}

pub(crate) struct SmoothCost {
    smoothing: Smoothing,
    shards: Vec<Shard>,
    /// The blocks, and then the node that fixed pins are on.
    nodes: Vec<Node>,
    pads: Pads,
}

impl SmoothCost {
    pub fn new(nets: &Objective, layout: &[Pose], smoothing: Smoothing) -> Self {
        let degree = |net: u32| nets.pins(net as usize).len() + nets.anchor(net as usize).points();
        let floats = |net: u32| nets.anchor(net as usize).floats.is_some();
        let mut order: Vec<u32> = (0..nets.len() as u32).collect();
        // Nets in a row tend to share blocks, and additions to one block wait for one another. So near
        // nets are dealt out to different batches.
        order.sort_by_cached_key(|&net| (degree(net), floats(net), net / 1024, net % 61));
        let count = (nets.pin_count() / SHARD_PINS).clamp(1, MAX_SHARDS);
        let mut shards: Vec<Shard> = (0..count).map(|_| Shard::default()).collect();
        let mut pins = 0;
        for members in order.chunks(NETS) {
            let shard = &mut shards[(pins * count / nets.pin_count()).min(count - 1)];
            pins += members.iter().map(|&net| nets.pins(net as usize).len()).sum::<usize>();
            let rows = degree(members[members.len() - 1]);
            let ids: [u32; NETS] = std::array::from_fn(|slot| members[slot.min(members.len() - 1)]);
            let weight =
                |lane: usize| members.get(lane / 2).map_or(0.0, |&net| nets.weights[net as usize] as f32);
            let degrees = std::array::from_fn(|lane| degree(ids[lane / 2]) as f32);
            shard.batches.push(Batch {
                rows,
                nets: ids,
                weights: std::array::from_fn(weight),
                degrees,
                has_floats: ids.into_iter().any(floats),
            });
            shard.rows.resize(shard.rows.len() + rows, Row { nodes: [0; NETS], offsets: [0.0; LANES] });
        }
        for shard in &mut shards {
            let rows =
                shard.batches.chunks(BATCHES_AT_ONCE).map(|some| some.iter().map(|batch| batch.rows).sum());
            shard.scratch = vec![[[0.0; LANES]; 3]; rows.max().unwrap_or(0)];
        }
        let nodes = vec![[0.0, 0.0, 1.0, 1.0]; layout.len() + 1];
        let mut model = Self { smoothing, shards, nodes, pads: Pads::default() };
        model.orient(nets, layout);
        model
    }

    /// Takes the blocks' orientations from `layout`.
    pub fn orient(&mut self, nets: &Objective, layout: &[Pose]) {
        self.fill(nets, layout, |_| true);
    }

    /// Moves the floating pads to where `layout` wants them.
    pub fn follow(&mut self, nets: &Objective, layout: &[Pose]) {
        self.fill(nets, layout, |batch| batch.has_floats);
    }

    fn fill(&mut self, nets: &Objective, layout: &[Pose], is_wanted: fn(&Batch) -> bool) {
        self.pads = Pads::new(nets, layout, 0.0);
        self.shards.par_iter_mut().for_each(|shard| {
            let mut rest = &mut shard.rows[..];
            for batch in &shard.batches {
                let rows = rest.split_off_mut(..batch.rows).expect("every batch has its rows");
                for (slot, &net) in batch.nets.iter().enumerate().filter(|_| is_wanted(batch)) {
                    let turned = |pin: &BlockPin| (pin.block, layout[pin.block as usize].turned(pin.offset));
                    let movable = nets.pins(net as usize).iter().map(turned);
                    let fixed = self
                        .pads
                        .fixed_pins(nets, net as usize)
                        .map(|at| (layout.len() as u32, at.map(|v| v as f32)));
                    let padding = movable.clone().take(1).cycle();
                    for (row, (node, [x, y])) in rows.iter_mut().zip(movable.chain(fixed).chain(padding)) {
                        (row.nodes[slot], row.offsets[2 * slot], row.offsets[2 * slot + 1]) = (node, x, y);
                    }
                }
            }
        });
    }

    /// Writes the gradient for the blocks, which come first in `nodes`, and returns the true
    /// half-perimeter length. `gamma` is the length over which a net's edges are blurred.
    pub fn gradient(&mut self, nodes: &[Node], gamma: f32, gradient: &mut [Node]) -> f64 {
        let blocks = self.nodes.len() - 1;
        self.nodes[..blocks].copy_from_slice(&nodes[..blocks]);
        let (nodes, smoothing) = (&self.nodes, self.smoothing);
        self.shards.par_iter_mut().for_each(|shard| run_shard(shard, nodes, 1.0 / gamma, smoothing));
        gradient[..blocks].copy_from_slice(&self.shards[0].gradient[..blocks]);
        for shard in &self.shards[1..] {
            let parts = shard.gradient[..blocks].as_flattened();
            gradient.as_flattened_mut().iter_mut().zip(parts).for_each(|(sum, part)| *sum += part);
        }
        self.shards.iter().map(|shard| shard.length).sum()
    }
}

/// e^x for x <= 0, to 4e-6, in operations that vectorize.
#[inline(always)]
fn exp(x: f32) -> f32 {
    // Adding 1.5 * 2^23 rounds to a whole number and leaves it in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let exponent = max(x, -30.0) * std::f32::consts::LOG2_E;
    let whole = exponent + ROUNDER;
    let rest = (exponent - (whole - ROUNDER)) * std::f32::consts::LN_2;
    let series =
        1.0 + rest * (1.0 + rest * (0.5 + rest * (1.0 / 6.0 + rest * (1.0 / 24.0 + rest * (1.0 / 120.0)))));
    f32::from_bits(series.to_bits().wrapping_add(whole.to_bits() << 23))
}

#[inline(always)]
fn lanes(value: impl Fn(usize) -> f32) -> Lanes {
    each(value)
}

#[inline(always)]
fn gather(row: &Row, nodes: &[Node]) -> Lanes {
    let (mut centers, mut sizes) = ([[0.0; 2]; NETS], [[0.0; 2]; NETS]);
    for slot in 0..NETS {
        let [x, y, width, height] = nodes[row.nodes[slot] as usize];
        (centers[slot], sizes[slot]) = ([x, y], [width, height]);
    }
    lanes(|l| centers.as_flattened()[l] + row.offsets[l] * sizes.as_flattened()[l])
}

#[inline(always)]
fn scatter(row: &Row, slopes: &Lanes, gradient: &mut [Node]) {
    let by_size = lanes(|l| slopes[l] * row.offsets[l]);
    for slot in 0..NETS {
        let part = [slopes[2 * slot], slopes[2 * slot + 1], by_size[2 * slot], by_size[2 * slot + 1]];
        let sum = &mut gradient[row.nodes[slot] as usize];
        *sum = [sum[0] + part[0], sum[1] + part[1], sum[2] + part[2], sum[3] + part[3]];
    }
}

/// `slopes` for two pins, with one exponential in place of four: the log-sum-exp slope is `tanh(span / 2)`.
#[inline(always)]
fn two_pin_slopes(batch: &Batch, scratch: &mut [[Lanes; 3]], sharpness: f32, averaging: f32) -> Lanes {
    let apart = lanes(|l| scratch[0][0][l] - scratch[1][0][l]);
    let slopes = lanes(|l| {
        let span = apart[l].abs() * sharpness;
        let decay = exp(-span);
        let share = 1.0 / (1.0 + decay);
        (batch.weights[l] * share * (1.0 - decay + averaging * 2.0 * span * decay * share)).copysign(apart[l])
    });
    (scratch[0][0], scratch[1][0]) = (slopes, lanes(|l| -slopes[l]));
    lanes(|l| apart[l].abs())
}

/// Replaces the positions in `scratch` by the slopes, and returns the spans. In units of gamma, the greatest
/// pin is `ln(sum of e^x)`, with the slope `s = e^x / sum of e^x`; or the weighted average `m = sum of s x`,
/// with the slope `s (1 + x - m)`. The least pin is the same for -x.
#[inline(always)]
fn slopes(batch: &Batch, scratch: &mut [[Lanes; 3]], sharpness: f32, averaging: f32) -> Lanes {
    let (mut low, mut high) = (scratch[0][0], scratch[0][0]);
    for [position, ..] in scratch.iter() {
        (low, high) = (lanes(|l| min(low[l], position[l])), lanes(|l| max(high[l], position[l])));
    }
    let [mut up_sum, mut down_sum, mut up_moment, mut down_moment] = [[0.0; LANES]; 4];
    for (row, [position, up, down]) in scratch.iter_mut().enumerate() {
        let counts = lanes(|l| if (row as i32 as f32) < batch.degrees[l] { 1.0 } else { 0.0 });
        let (below_top, above_bottom) =
            (lanes(|l| (position[l] - high[l]) * sharpness), lanes(|l| (low[l] - position[l]) * sharpness));
        (*up, *down) =
            (lanes(|l| counts[l] * exp(below_top[l])), lanes(|l| counts[l] * exp(above_bottom[l])));
        (up_sum, down_sum) = (lanes(|l| up_sum[l] + up[l]), lanes(|l| down_sum[l] + down[l]));
        up_moment = lanes(|l| up_moment[l] + up[l] * below_top[l]);
        down_moment = lanes(|l| down_moment[l] + down[l] * above_bottom[l]);
    }
    let (up_scale, down_scale) = (lanes(|l| 1.0 / up_sum[l]), lanes(|l| 1.0 / down_sum[l]));
    for [position, up, down] in scratch.iter_mut() {
        *position = lanes(|l| {
            let up_tilt = (position[l] - high[l]) * sharpness - up_moment[l] * up_scale[l];
            let down_tilt = (low[l] - position[l]) * sharpness - down_moment[l] * down_scale[l];
            let outward = up[l] * up_scale[l] * (1.0 + averaging * up_tilt);
            batch.weights[l] * (outward - down[l] * down_scale[l] * (1.0 + averaging * down_tilt))
        });
    }
    lanes(|l| high[l] - low[l])
}

#[multiversion(targets = "simd")]
fn run_shard(shard: &mut Shard, nodes: &[Node], sharpness: f32, smoothing: Smoothing) {
    // The weighted-average slope is the log-sum-exp slope and one more term.
    let averaging = if smoothing == Smoothing::WeightedAverage { 1.0 } else { 0.0 };
    shard.gradient.clear();
    shard.gradient.resize(nodes.len(), [0.0; 4]);
    let (mut first, mut lengths) = (0, [0.0; LANES]);
    // A phase at a time over several batches: one batch alone is a chain of long latencies.
    for batches in shard.batches.chunks(BATCHES_AT_ONCE) {
        let count = batches.iter().map(|batch| batch.rows).sum();
        let (rows, scratch) = (&shard.rows[first..first + count], &mut shard.scratch[..count]);
        first += count;
        for (row, slot) in rows.iter().zip(scratch.iter_mut()) {
            slot[0] = gather(row, nodes);
        }
        let mut start = 0;
        for batch in batches {
            let scratch = &mut scratch[start..start + batch.rows];
            start += batch.rows;
            let spans = match batch.rows {
                2 => two_pin_slopes(batch, scratch, sharpness, averaging),
                _ => slopes(batch, scratch, sharpness, averaging),
            };
            lengths = lanes(|l| lengths[l] + batch.weights[l] * spans[l]);
        }
        for (row, slot) in rows.iter().zip(scratch.iter()) {
            scatter(row, &slot[0], &mut shard.gradient);
        }
    }
    shard.length = lengths.iter().map(|&length| f64::from(length)).sum();
}
