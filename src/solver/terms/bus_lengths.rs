//! Buses as they will be routed: from side to side, and around a corner as far as they are wider than what
//! their modules have in common. The objective has them from pin to pin, so this term is the difference.

use std::sync::Arc;

use multiversion::multiversion;

use crate::model::{Line, Orientation};
use crate::solver::geometry::{Bounds, Node, Pose, Pose32};
use crate::solver::kernel::simd::{Batch, LANES, Lanes, clamp, each, max, min};
use crate::solver::problem::{Buses, End, MakeTerm, Problem};
use crate::solver::term::{Heat, Term};

/// This share of the way from pin to pin stays in the cost. It keeps modules that touch in line.
const DIRECT: f32 = 0.08;
/// Other buses take some of a side, so that a bus needs this many times its width.
const CROWDING: f32 = 1.2;
/// What it costs that a module lies behind a side, for each unit of that way.
const BEHIND: f32 = 0.8;

/// Where a bus can leave a block: anywhere on its outline, or on one stretch. It is unrotated.
#[derive(Clone, Copy)]
struct Mouth {
    /// Its centre and size, in shares of the block's box and from its centre.
    shares: Node,
    side: Option<Line>,
}

/// A mouth as it is placed.
#[derive(Clone, Copy)]
struct Opening {
    shares: Node,
    /// The step that leads out of it; zero if any does.
    outward: [f32; 2],
}

struct Side {
    /// Its block, or else where it stays.
    block: Option<usize>,
    held: Pose32,
    offset: [f32; 2],
    mouths: Vec<Mouth>,
}

struct Link {
    sides: [Side; 2],
    weight: f32,
    width: f32,
}

struct BusLengths {
    buses: Arc<Buses>,
    outline: Bounds,
    links: Vec<Link>,
    /// For each block: its links, and which of their sides it is.
    of_blocks: Vec<Vec<(usize, usize)>>,
    /// For descents: the orientations, and for each link the openings that are nearest.
    chosen: Vec<([Orientation; 2], [Opening; 2])>,
}

fn mouths(buses: &Buses, end: &End, size: [f64; 2]) -> Vec<Mouth> {
    let along = |side: Line, middle: f32, length: f32| {
        let (x, y) = side.outward();
        let shares = if side.axis() == 0 {
            [x as f32 / 2.0, middle, 0.0, length]
        } else {
            [middle, y as f32 / 2.0, length, 0.0]
        };
        Mouth { shares, side: Some(side) }
    };
    let sides = buses.hosts[end.host].pin_sides;
    match end.given {
        Some(given) => {
            let [low, high] = given.span.map(|end| (end / size[1 - given.side.axis()]) as f32);
            vec![along(given.side, (low + high) / 2.0, high - low)]
        }
        None if sides.is_all() || sides.is_empty() => {
            vec![Mouth { shares: [0.0, 0.0, 1.0, 1.0], side: None }]
        }
        None => sides.lines().map(|side| along(side, 0.0, 1.0)).collect(),
    }
}

/// For a problem that has buses.
pub(crate) fn maker() -> MakeTerm {
    Arc::new(|problem: &Problem| {
        let buses = problem.buses.as_ref()?;
        let upright: Vec<Pose> =
            problem.blocks.iter().map(|block| block.pose([0.0; 2], block.side(), Orientation::N)).collect();
        let side = |end: &End| {
            let host = &buses.hosts[end.host];
            let body = host.body(&upright);
            let size = if host.member.block().is_some() {
                body.size
            } else {
                body.orientation.size(body.size[0], body.size[1]).into()
            };
            Side {
                block: host.member.block(),
                held: Pose32 { node: body.node(), orientation: body.orientation },
                offset: end.offset.map(|share| share as f32),
                mouths: mouths(buses, end, size),
            }
        };
        let links: Vec<Link> = (buses.legs.iter())
            .map(|leg| Link {
                sides: leg.ends.each_ref().map(side),
                weight: leg.weight as f32,
                width: CROWDING * buses.width(leg) as f32,
            })
            .collect();
        let mut of_blocks = vec![Vec::new(); problem.blocks.len()];
        for (number, link) in links.iter().enumerate() {
            (0..2).for_each(|at| {
                link.sides[at].block.into_iter().for_each(|block| of_blocks[block].push((number, at)))
            });
        }
        Some(Box::new(BusLengths {
            buses: Arc::clone(buses),
            outline: problem.outline,
            links,
            of_blocks,
            chosen: Vec::new(),
        }))
    })
}

impl Mouth {
    #[inline(always)]
    fn placed(&self, orientation: Orientation) -> Opening {
        let Some(side) = self.side else { return Opening { shares: self.shares, outward: [0.0; 2] } };
        let ((x, y), (width, height)) = (
            orientation.apply(self.shares[0], self.shares[1]),
            orientation.size(self.shares[2], self.shares[3]),
        );
        let (across, upward) = side.oriented(orientation).outward();
        Opening { shares: [x, y, width, height], outward: [across as f32, upward as f32] }
    }
}

impl Opening {
    #[inline(always)]
    fn on(&self, [x, y, width, height]: Node) -> Node {
        [
            x + self.shares[0] * width,
            y + self.shares[1] * height,
            self.shares[2] * width,
            self.shares[3] * height,
        ]
    }

    /// How far another box is from reaching `width` out in front of it.
    #[inline(always)]
    fn behind(&self, own: &Node, other: &Node, width: f32) -> f32 {
        let [x, y] = self.outward;
        let ahead = x * (other[0] - own[0])
            + y * (other[1] - own[1])
            + (x.abs() * other[2] + y.abs() * other[3]) / 2.0;
        (x.abs() + y.abs()) * width - ahead
    }
}

/// The mean way of a bus across the direction in which its ends face, if they are `gap` apart there.
#[inline(always)]
fn sideways(gap: f32, width: f32) -> f32 {
    let lacking = clamp(gap + width, 0.0, width);
    lacking * lacking / width + max(gap, 0.0)
}

#[inline(always)]
fn gaps(a: &Node, b: &Node) -> [f32; 2] {
    each(|k| (a[k] - b[k]).abs() - (a[k + 2] + b[k + 2]) / 2.0)
}

/// Two openings that face each other need no room in front.
#[inline(always)]
fn room_ahead([a, b]: [&Opening; 2], width: f32) -> f32 {
    if a.outward[0] * b.outward[0] + a.outward[1] * b.outward[1] < 0.0 { 0.0 } else { width }
}

#[inline(always)]
fn estimate(openings: [&Opening; 2], nodes: [Node; 2], width: f32) -> f32 {
    let [a, b] = [openings[0].on(nodes[0]), openings[1].on(nodes[1])];
    let [across, upward] = gaps(&a, &b);
    let way = max(max(across, upward), 0.0) + sideways(min(across, upward), width);
    let room = room_ahead(openings, width);
    let behind = |at: usize, own: &Node, other: &Node| {
        clamp(openings[at].behind(own, other, room), 0.0, min(nodes[at][2], nodes[at][3]) + width)
    };
    way + BEHIND * (behind(0, &a, &b) + behind(1, &b, &a))
}

#[inline(always)]
fn pin(side: &Side, node: &Node, orientation: Orientation) -> [f32; 2] {
    let (x, y) = orientation.apply(side.offset[0], side.offset[1]);
    [node[0] + x * node[2], node[1] + y * node[3]]
}

impl BusLengths {
    /// Puts the pads that float near their modules.
    fn move_pads(&mut self, layout: &[Pose]) {
        if self.buses.hosts.iter().any(|host| host.is_pad()) {
            let bodies = self.buses.bodies(layout, &self.outline);
            for (link, leg) in self.links.iter_mut().zip(&self.buses.legs) {
                (0..2).for_each(|at| link.sides[at].held.node = bodies[leg.ends[at].host].node());
            }
        }
    }
}

impl Term for BusLengths {
    fn follow(&mut self, layout: &[Pose], _: f64) {
        self.move_pads(layout);
        let choose = |link: &Link| {
            let pose = |side: &Side| {
                side.block.map_or(side.held, |block| Pose32 {
                    node: layout[block].node(),
                    orientation: layout[block].orientation,
                })
            };
            let [a, b] = link.sides.each_ref().map(pose);
            let [own, theirs] = &link.sides;
            let pairs = own.mouths.iter().flat_map(|own| {
                theirs.mouths.iter().map(|theirs| [own.placed(a.orientation), theirs.placed(b.orientation)])
            });
            let nearest =
                pairs.min_by_key(|pair| estimate(pair.each_ref(), [a.node, b.node], link.width).to_bits());
            ([a.orientation, b.orientation], nearest.expect("each side has a mouth"))
        };
        self.chosen = self.links.iter().map(choose).collect();
    }

    fn add_gradient(&self, nodes: &[Node], gamma: f32, _: f32, gradient: &mut [Node]) -> f64 {
        for (Link { sides, weight, width }, (orientations, openings)) in self.links.iter().zip(&self.chosen) {
            let hulls = sides.each_ref().map(|side| side.block.map_or(side.held.node, |block| nodes[block]));
            let boxes = [0, 1].map(|at| openings[at].on(hulls[at]));
            let pins = [0, 1].map(|at| pin(&sides[at], &hulls[at], orientations[at]));
            let gaps = gaps(&boxes[0], &boxes[1]);
            let ramp = |value: f32| clamp(0.5 + value / (2.0 * gamma), 0.0, 1.0);
            // By the centre and the size of each opening.
            let mut slopes = [[0.0; 4]; 2];
            for k in 0..2 {
                let by_gap = match (gaps[k], k) > (gaps[1 - k], 1 - k) {
                    true => ramp(gaps[k]),
                    false => {
                        (sideways(gaps[k] + gamma, *width) - sideways(gaps[k] - gamma, *width))
                            / (2.0 * gamma)
                    }
                };
                let apart = clamp((boxes[0][k] - boxes[1][k]) / gamma, -1.0, 1.0);
                let direct = (1.0 - DIRECT) * clamp((pins[0][k] - pins[1][k]) / (1.2 * gamma), -1.0, 1.0);
                for (at, sign) in [(0, 1.0), (1, -1.0)] {
                    let (own, other) = (&boxes[at], &boxes[1 - at]);
                    let behind = openings[at].behind(own, other, room_ahead(openings.each_ref(), *width));
                    let forward = BEHIND * ramp(behind - gamma) * openings[at].outward[k];
                    slopes[at][k] += sign * (by_gap * apart - direct) + forward;
                    slopes[1 - at][k] -= forward;
                    slopes[at][k + 2] -= by_gap / 2.0;
                    slopes[1 - at][k + 2] -= forward.abs() / 2.0;
                }
            }
            for (at, block) in (0..2).filter_map(|at| Some((at, sides[at].block?))) {
                let shares = openings[at].shares;
                for k in 0..2 {
                    gradient[block][k] += weight * slopes[at][k];
                    gradient[block][k + 2] +=
                        weight * (slopes[at][k] * shares[k] + slopes[at][k + 2] * shares[k + 2]);
                }
            }
        }
        0.0
    }

    fn reprice(&mut self, layout: &[Pose], _: f64, _: Heat) {
        self.move_pads(layout);
    }

    fn concerns(&self, block: usize) -> bool {
        !self.of_blocks[block].is_empty()
    }

    fn sees_orientation(&self, block: usize) -> bool {
        self.buses.is_sided[block]
    }

    fn add_costs(
        &self,
        block: usize,
        poses: &[Pose32],
        batch: &Batch,
        orientation: Orientation,
        costs: &mut Lanes,
    ) {
        *costs = batch_costs(self, block, poses, batch, orientation, *costs);
    }
}

#[multiversion(targets = "simd")]
fn batch_costs(
    term: &BusLengths,
    block: usize,
    poses: &[Pose32],
    batch: &Batch,
    orientation: Orientation,
    mut costs: Lanes,
) -> Lanes {
    let node = |l: usize| [batch[0][l], batch[1][l], batch[2][l], batch[3][l]];
    for &(number, at) in &term.of_blocks[block] {
        let Link { sides, weight, width } = &term.links[number];
        let (own, other) = (&sides[at], &sides[1 - at]);
        let theirs = other.block.map_or(other.held, |block| poses[block]);
        let mut least = [f32::MAX; LANES];
        for mouth in &own.mouths {
            for their_mouth in &other.mouths {
                let openings = [mouth.placed(orientation), their_mouth.placed(theirs.orientation)];
                for (l, least) in least.iter_mut().enumerate() {
                    *least = min(*least, estimate(openings.each_ref(), [node(l), theirs.node], *width));
                }
            }
        }
        let [x, y] = pin(other, &theirs.node, theirs.orientation);
        let (dx, dy) = orientation.apply(own.offset[0], own.offset[1]);
        for l in 0..LANES {
            let direct =
                (batch[0][l] + dx * batch[2][l] - x).abs() + (batch[1][l] + dy * batch[3][l] - y).abs();
            costs[l] += weight * (least[l] - (1.0 - DIRECT) * direct);
        }
    }
    costs
}
