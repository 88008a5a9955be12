//! Where the floating pads of a layout are. Each takes some length of its stretches, so those that want one
//! place push one another along the edge.

use super::netlist::{Objective, ObjectiveBuilder};
use crate::solver::geometry::{Bounds, Pose, per_axis};

/// Pads do not push one another across a gap of more than this share of their stretches' length.
const WIDE_GAP: f64 = 0.1;
/// Pads that would fill more than this share of their stretches are taken to stand closer.
const MAX_FILL: f64 = 0.98;

/// The point of each net's floating pad. Empty if no pad floats.
#[derive(Default)]
pub(crate) struct Pads(Vec<Option<[f64; 2]>>);

/// Stretches in their order around the middle, joined end to end.
struct Perimeter {
    /// The two ends of each stretch, and the length of those before it.
    legs: Vec<([[f64; 2]; 2], f64)>,
    length: f64,
    is_closed: bool,
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).abs() + (a[1] - b[1]).abs()
}

impl Perimeter {
    fn new(stretches: &[Bounds]) -> Self {
        let middle =
            stretches.iter().fold(Bounds::EMPTY, |all, b| all.including(b.low).including(b.high)).center();
        let outward = |point: [f64; 2]| per_axis(|k| point[k] - middle[k]);
        // Rises with the angle about the middle, and is the same on every machine.
        let turn = |stretch: &Bounds| {
            let [x, y] = outward(stretch.center());
            let along = x / (x.abs() + y.abs()).max(f64::MIN_POSITIVE);
            if y < 0.0 { along - 1.0 } else { 1.0 - along }
        };
        let mut ordered = stretches.to_vec();
        ordered.sort_by(|a, b| turn(a).total_cmp(&turn(b)));
        let anticlockwise = |&Bounds { low, high }: &Bounds| {
            let (a, b) = (outward(low), outward(high));
            if a[0] * b[1] < a[1] * b[0] { [high, low] } else { [low, high] }
        };
        let mut ends: Vec<_> = ordered.iter().map(anticlockwise).collect();
        let gap = |at: usize| distance(ends[(at + ends.len() - 1) % ends.len()][1], ends[at][0]);
        let first = (0..ends.len()).max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
        let (widest, mut length) = (gap(first), 0.0);
        ends.rotate_left(first);
        let leg = |[from, to]: [[f64; 2]; 2]| {
            length += distance(from, to);
            ([from, to], length - distance(from, to))
        };
        Self { legs: ends.into_iter().map(leg).collect(), length, is_closed: widest < WIDE_GAP * length }
    }

    /// How far along a point of the stretches is.
    fn mark(&self, point: [f64; 2]) -> f64 {
        let detour =
            |[from, to]: [[f64; 2]; 2]| distance(from, point) + distance(point, to) - distance(from, to);
        let nearest = self.legs.iter().min_by(|a, b| detour(a.0).total_cmp(&detour(b.0)));
        nearest.map_or(0.0, |([from, _], before)| before + distance(*from, point))
    }

    fn point(&self, mark: f64) -> [f64; 2] {
        let mark = if self.is_closed { mark.rem_euclid(self.length) } else { mark };
        let ([from, to], before) = self.legs[self.legs.partition_point(|leg| leg.1 <= mark).max(1) - 1];
        let share = ((mark - before) / distance(from, to).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        per_axis(|k| from[k] + share * (to[k] - from[k]))
    }
}

/// The centres of intervals that do not overlap, nearest to the wanted ones by least squares within `limits`.
/// `wanted` has the centre and width of each, in rising order. Intervals that meet are pooled into runs.
fn spread(wanted: &[(f64, f64)], limits: [f64; 2]) -> Vec<f64> {
    // A run: its count, its width, and the mean of its members' centres less the widths before them.
    let (mut runs, mut before) = (Vec::<(usize, f64, f64)>::new(), 0.0);
    for &(center, width) in wanted {
        let mut run = (1, width, center - before - width / 2.0);
        while let Some(last) = runs.pop_if(|last| last.2 > run.2) {
            run = (last.0 + run.0, last.1 + run.1, (last.1 * last.2 + run.1 * run.2) / (last.1 + run.1));
        }
        runs.push(run);
        before += width;
    }
    let shifts = runs.iter().flat_map(|run| vec![run.2.min(limits[1] - before).max(limits[0]); run.0]);
    let mut passed = 0.0;
    let center = |(shift, &(_, width)): (f64, &(f64, f64))| {
        passed += width;
        shift + passed - width / 2.0
    };
    shifts.zip(wanted).map(center).collect()
}

impl Pads {
    /// `pitch` is the length that the pad of a net of weight 1 takes.
    pub fn new(nets: &Objective, layout: &[Pose], pitch: f64) -> Self {
        if nets.ranges.is_empty() {
            return Self::default();
        }
        let mut points: Vec<_> = (0..nets.len()).map(|net| nets.floating_pad(net, layout)).collect();
        let mut floating: Vec<(u32, usize)> = (0..nets.len())
            .filter_map(|net| Some((nets.anchor(net).floats.filter(|_| pitch > 0.0)?, net)))
            .collect();
        floating.sort_unstable();
        for members in floating.chunk_by(|a, b| a.0 == b.0) {
            let edge = Perimeter::new(&nets.ranges[members[0].0 as usize]);
            let weight: f64 = members.iter().map(|&(_, net)| nets.weights[net]).sum();
            let pitch = pitch.min(MAX_FILL * edge.length / weight);
            let mut marks: Vec<(f64, usize)> = members
                .iter()
                .filter_map(|&(_, net)| Some((edge.mark(points[net].filter(|_| pitch > 0.0)?), net)))
                .collect();
            marks.sort_by(|a, b| a.0.total_cmp(&b.0));
            // Around a closed edge, the laps before and after push too.
            let (laps, limits): (&[f64], _) = if edge.is_closed {
                (&[-1.0, 0.0, 1.0], [f64::MIN, f64::MAX])
            } else {
                (&[0.0], [0.0, edge.length])
            };
            let lap = |&lap: &f64| {
                let start = lap * edge.length;
                marks.iter().map(move |&(mark, net)| (start + mark, pitch * nets.weights[net]))
            };
            let centers = spread(&laps.iter().flat_map(lap).collect::<Vec<_>>(), limits);
            for (&(_, net), &center) in marks.iter().zip(&centers[laps.len() / 2 * marks.len()..]) {
                points[net] = Some(edge.point(center));
            }
        }
        Self(points)
    }

    /// The same nets with the pads fixed where they are.
    pub fn pinned(&self, nets: &Objective, blocks: usize) -> Objective {
        let mut pinned = ObjectiveBuilder::new(blocks);
        for net in 0..nets.len() {
            let anchor = self.fixed_pins(nets, net).fold(Bounds::EMPTY, |all, point| all.including(point));
            pinned.add(nets.weights[net], anchor, &mut nets.pins(net).to_vec());
        }
        pinned.finish()
    }

    /// The points that stand for a net's anchor.
    pub fn fixed_pins(&self, nets: &Objective, net: usize) -> impl Iterator<Item = [f64; 2]> + use<> {
        let (anchor, pad) = (nets.anchor(net), self.0.get(net).copied().flatten());
        let corners = anchor.points() - usize::from(anchor.floats.is_some());
        [anchor.fixed.low, anchor.fixed.high].into_iter().take(corners).chain(pad)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::super::netlist::{Anchor, BlockPin};
    use super::*;

    /// The pads of three nets of weight 1, on blocks at `centers`, in units of 1/100.
    fn pads(stretches: &[[f64; 4]], centers: [[f64; 2]; 3], pitch: f64) -> [[i64; 2]; 3] {
        let range = stretches.iter().map(|&[x, y, u, v]| Bounds { low: [x, y], high: [u, v] }).collect();
        let mut nets = ObjectiveBuilder::new(3).with_ranges(Arc::new(vec![range]));
        for block in 0..3 {
            nets.add(
                1.0,
                Anchor { fixed: Bounds::EMPTY, floats: Some(0) },
                &mut vec![BlockPin::at_center(block)],
            );
        }
        let layout = centers.map(|center| Pose { center, size: [0.01; 2], orientation: Default::default() });
        let pads = Pads::new(&nets.finish(), &layout, pitch);
        [0, 1, 2].map(|net| pads.0[net].unwrap().map(|at| (100.0 * at).round() as i64))
    }

    const AROUND: [[f64; 4]; 4] = [[0., 0., 0., 1.], [1., 0., 1., 1.], [0., 0., 1., 0.], [0., 1., 1., 1.]];

    #[test]
    fn pads_that_want_one_place_share_the_way() {
        let centers = [[0.49, 0.1], [0.5, 0.1], [0.51, 0.1]];
        assert_eq!(pads(&AROUND, centers, 0.0), [[49, 0], [50, 0], [51, 0]]);
        assert_eq!(pads(&AROUND, centers, 0.2), [[30, 0], [50, 0], [70, 0]]);
        assert_eq!(pads(&AROUND, centers, 0.7), [[0, 20], [50, 0], [100, 20]]);
    }

    #[test]
    fn pads_go_round_every_corner_but_not_past_an_end() {
        for (x, y) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let mirrored = |[a, b]: [f64; 2]| [(f64::from(x) - a).abs(), (f64::from(y) - b).abs()];
            let centers = [[0.02, 0.01], [0.05, 0.01], [0.08, 0.01]].map(mirrored);
            let expected = [[0.0, 0.15], [0.05, 0.0], [0.25, 0.0]].map(mirrored);
            assert_eq!(
                pads(&AROUND, centers, 0.2),
                expected.map(|p| p.map(|at| (100.0 * at).round() as i64))
            );
        }
        let centers = [[0.02, 0.01], [0.05, 0.01], [0.08, 0.01]];
        assert_eq!(pads(&AROUND[2..3], centers, 0.2), [[10, 0], [30, 0], [50, 0]]);
    }
}
