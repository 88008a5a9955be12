//! What a DEF file says, in database units. Names are slices of its text, with their escapes.

use std::collections::HashMap;
use std::ops::Range;

use crate::model::{DbuPoint, DbuRect, Orientation};

#[derive(Default)]
pub(crate) struct Def<'a> {
    /// Database units in a micron.
    pub units: i64,
    pub bus_characters: [char; 2],
    pub divider: char,
    /// The keyword, and two opposite corners or all corners of a polygon.
    pub die: Option<(&'a str, Vec<DbuPoint>)>,
    pub rows: Vec<Row<'a>>,
    pub tracks: Vec<Tracks<'a>>,
    pub components: Vec<Component<'a>>,
    pub component_ids: HashMap<&'a str, u32>,
    pub ports: Vec<Port<'a>>,
    /// Placement blockages, and the routing blockages that belong to a component.
    pub blockages: Vec<Blockage<'a>>,
    pub blocked_rects: usize,
    /// The metal that stays where it is: special nets, fixed wires and ports. And the routing
    /// blockages that belong to no component.
    pub wires: Vec<Wire<'a>>,
    /// By special net, the names of the pins that it connects.
    pub special_pins: HashMap<&'a str, Vec<&'a str>>,
    /// The nets that a router has routed, and those with a rule for wide wires.
    pub routed_nets: Vec<&'a str>,
    pub wide_nets: Vec<&'a str>,
    pub regions: Vec<Region<'a>>,
    pub groups: Vec<Group<'a>>,
    /// All but power and ground nets.
    pub nets: Vec<Net<'a>>,
    /// The component and the pin name of every connection.
    pub terminals: Vec<(u32, &'a str)>,
    pub warnings: Vec<String>,
}

pub(crate) struct Row<'a> {
    pub site: &'a str,
    pub origin: DbuPoint,
    pub orientation: Orientation,
    pub counts: DbuPoint,
    /// Without it, the sites abut.
    pub step: Option<DbuPoint>,
}

pub(crate) struct Tracks<'a> {
    /// The axis along which the tracks are spaced.
    pub axis: usize,
    pub start: i64,
    pub step: i64,
    pub layer: &'a str,
}

#[derive(Default)]
pub(crate) struct Component<'a> {
    pub name: &'a str,
    pub master: &'a str,
    /// The lower-left corner of the oriented box.
    pub location: Option<(DbuPoint, Orientation)>,
    /// `FIXED` or `COVER`.
    pub fixed: bool,
    pub is_cover: bool,
    /// Left, bottom, right and top.
    pub halo: [i32; 4],
    /// The bytes of those four numbers, if it has them.
    pub halo_bytes: Option<Range<usize>>,
    pub route_halo: i32,
    pub region: Option<&'a str>,
    /// The bytes of its placement clause with the `+`, or the empty place for one.
    pub clause: Range<usize>,
}

pub(crate) struct Wire<'a> {
    /// `None` for a routing blockage.
    pub net: Option<&'a str>,
    pub layer: &'a str,
    pub rect: DbuRect,
}

pub(crate) struct Port<'a> {
    pub name: &'a str,
    pub net: &'a str,
    pub is_supply: bool,
    /// The middle of all its placed shapes.
    pub position: Option<DbuPoint>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum BlockageKind {
    Hard,
    /// Closed to cells until timing is repaired.
    Soft,
    /// Cells may fill this share of it.
    Partial(f64),
    Routing,
}

pub(crate) struct Blockage<'a> {
    pub kind: BlockageKind,
    /// The layer that it closes to wires.
    pub layer: Option<&'a str>,
    /// The component that it moves with.
    pub owner: Option<&'a str>,
    pub rects: Vec<DbuRect>,
    /// The bytes of each list of points, and the points.
    pub shapes: Vec<(Range<usize>, Vec<DbuPoint>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RegionKind {
    /// Its members stay inside.
    Inclusive,
    /// Its members stay inside, and all others outside.
    Fence,
    /// A preference, which wirelength may override.
    Guide,
}

pub(crate) struct Region<'a> {
    pub name: &'a str,
    pub kind: RegionKind,
    pub rects: Vec<DbuRect>,
}

/// A group that is tied to a region.
pub(crate) struct Group<'a> {
    pub region: &'a str,
    /// Component names, in which `*` stands for any text and `%` for any character.
    pub patterns: Vec<&'a str>,
}

pub(crate) struct Net<'a> {
    pub name: &'a str,
    pub weight: f64,
    /// The ports that it lists.
    pub ports: Vec<&'a str>,
    /// Its part of [`Def::terminals`].
    pub terminals: Range<usize>,
}
