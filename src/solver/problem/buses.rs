//! The buses that are to be routed, and the modules that they meet.

use std::collections::BTreeMap;

use crate::model::{Edges, Insets, Line, NetId, Stretch};
use crate::solver::constraints::Member;
use crate::solver::geometry::{Bounds, Pose, per_axis};

pub(crate) struct Buses {
    /// The width of one wire.
    pub pitch: f64,
    /// Every module that takes space, and the pads that have buses.
    pub hosts: Vec<Host>,
    pub legs: Vec<Leg>,
    /// For each block: whether its orientation decides where it takes pins.
    pub is_sided: Vec<bool>,
    /// What a unit of area is worth, in the wires that would fill it.
    pub area_price: f64,
}

pub(crate) struct Host {
    pub member: Member,
    /// Its rectangles as constraints see them, and by orientation as they are in its body.
    pub parts: Vec<Member>,
    pub shapes: [Vec<Insets>; 8],
    /// For a pad: where it may be. They are shares of the outline if it follows that.
    pub places: Vec<Bounds>,
    pub follows: bool,
    pub pin_sides: Edges,
    /// `None` if no bus may pass.
    pub feedthrough: Option<f64>,
    /// Of a soft module, without what passes through it, and its unrotated aspects.
    pub area: f64,
    pub aspects: [f64; 2],
    /// Those that it would have with no least size.
    pub own_aspects: [f64; 2],
    /// The hosts that have its pins, this one among them; empty unless it is a copy.
    pub copies: Vec<usize>,
    /// The edges of the outline that it must touch, and the constraints that hold it against others.
    pub walls: Edges,
    pub joints: Vec<usize>,
}

/// A bus between two modules.
pub(crate) struct Leg {
    pub net: NetId,
    pub ends: [End; 2],
    pub wires: u32,
    /// Of all its wires, in the objective.
    pub weight: f64,
}

pub(crate) struct End {
    pub host: usize,
    /// Of the net's pin, in fractions of the unrotated body.
    pub offset: [f64; 2],
    /// On the unrotated body, from its centre.
    pub given: Option<Stretch>,
    /// The legs and ends that have their pins where it has, this one among them; empty unless its host is a
    /// copy.
    pub shared: Vec<(usize, usize)>,
}

/// A side of a channel: a host and one of its rectangles, or `None` for the outline.
pub(crate) type Wall = Option<(usize, usize)>;

/// What routes need of a layout.
#[derive(Clone, Default)]
pub(crate) struct Needs {
    /// For each host, beyond its own.
    pub areas: Vec<f64>,
    /// The width of each channel, by the axis across it and its low and its high wall.
    pub channels: BTreeMap<(usize, [Wall; 2]), f64>,
}

impl Host {
    pub fn is_pad(&self) -> bool {
        !self.places.is_empty()
    }

    /// Its pose without its halo.
    pub fn body(&self, layout: &[Pose]) -> Pose {
        let pose = self.member.pose(layout);
        Pose::filling(&pose.bounds().inset(&self.member.margins_at(&pose)), self.member.orientation(layout))
    }

    /// Where a pad is, if it can choose to be near to `point`.
    pub fn place_near(&self, point: [f64; 2], outline: &Bounds) -> [f64; 2] {
        let scale = if self.follows { outline.size() } else { [1.0; 2] };
        let nearest =
            |place: &Bounds| per_axis(|k| point[k].clamp(place.low[k] * scale[k], place.high[k] * scale[k]));
        let way = |at: &[f64; 2]| ((at[0] - point[0]).abs() + (at[1] - point[1]).abs()).to_bits();
        self.places.iter().map(nearest).min_by_key(way).unwrap_or(point)
    }

    pub fn takes_pins(&self, side: Line, body: &Pose) -> bool {
        self.pin_sides.contains(Edges::of(side.oriented(body.orientation.inverse())))
    }
}

impl Buses {
    pub fn width(&self, leg: &Leg) -> f64 {
        f64::from(leg.wires) * self.pitch
    }

    /// The body of each host. A pad is at its place that is nearest to the other end of its first leg.
    pub fn bodies(&self, layout: &[Pose], outline: &Bounds) -> Vec<Pose> {
        let mut bodies: Vec<Pose> = self.hosts.iter().map(|host| host.body(layout)).collect();
        for (own, other) in
            self.legs.iter().rev().flat_map(|leg| [(0, 1), (1, 0)].map(|(a, b)| (&leg.ends[a], &leg.ends[b])))
        {
            if self.hosts[own.host].is_pad() {
                bodies[own.host].center = self.hosts[own.host].place_near(bodies[other.host].center, outline);
            }
        }
        bodies
    }

    /// What the objective counts for the legs: their lengths from pin to pin.
    pub fn direct_length(&self, bodies: &[Pose]) -> f64 {
        let length = |leg: &Leg| {
            let [from, to] =
                leg.ends.each_ref().map(|end| bodies[end.host].pin(end.offset.map(|share| share as f32)));
            leg.weight * ((from[0] - to[0]).abs() + (from[1] - to[1]).abs())
        };
        self.legs.iter().map(length).sum()
    }
}

impl Needs {
    /// Raises each to that of `other`.
    pub fn cover(&mut self, other: &Self) {
        self.areas.resize(other.areas.len().max(self.areas.len()), 0.0);
        self.areas.iter_mut().zip(&other.areas).for_each(|(own, theirs)| *own = own.max(*theirs));
        for (&key, &width) in &other.channels {
            let own = self.channels.entry(key).or_default();
            *own = own.max(width);
        }
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self {
            areas: self.areas.iter().map(|area| area * factor).collect(),
            channels: self.channels.iter().map(|(&key, width)| (key, width * factor)).collect(),
        }
    }
}
