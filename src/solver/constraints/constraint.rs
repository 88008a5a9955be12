//! The constraints of a problem.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::kind::{Kind, SharedLine, Window};
use super::links::{Link, Links};
use super::member::Member;
use super::scene::Scene;
use crate::model::{Orientation, Orientations};
use crate::solver::geometry::{Bounds, Pose};
use crate::solver::sets::DisjointSets;
use crate::solver::tolerance::{CONDITION, PROOF};

/// Without a grid, boxes are joined over at least this length: far more than snapping can take away.
const LEAST_JOINT: f64 = 100.0 * PROOF;
/// A gap under this share of a channel is nearer to being closed.
const NEARER: f64 = 0.5;

#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    /// Its place among the design's.
    pub number: usize,
    pub kind: Arc<dyn Kind>,
    pub members: Vec<Member>,
    /// What each link that is given up costs, as a share of the cost. `None` if it is required.
    pub price: Option<f64>,
}

impl Constraint {
    pub fn is_required(&self) -> bool {
        self.price.is_none()
    }

    pub fn blocks(&self) -> impl Iterator<Item = usize> {
        self.members.iter().filter_map(Member::block)
    }

    /// The edges of the outline that its members touch.
    pub fn walls(&self) -> impl Iterator<Item = SharedLine> + use<> {
        self.kind.shared_lines().into_iter().filter(|shared| shared.is_wall)
    }

    pub fn with_members(&self, member: impl FnMut(&Member) -> Member) -> Self {
        Self { members: self.members.iter().map(member).collect(), kind: Arc::clone(&self.kind), ..*self }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Constraints {
    /// In the order of their numbers.
    pub all: Arc<[Constraint]>,
    /// That of the whole design, also in a window.
    pub outline: Bounds,
    pub site: Option<[f64; 2]>,
    /// Sites that are left to a later stage, or zero.
    coming_site: [f64; 2],
    /// The length of the user's unit.
    pub scale: f64,
    /// Each block with each of its constraints, in order.
    memberships: Arc<[(usize, usize)]>,
    /// The blocks that they name, in order.
    subjects: Arc<[usize]>,
}

impl Constraints {
    pub fn new(all: Vec<Constraint>, outline: Bounds, site: Option<[f64; 2]>, scale: f64) -> Self {
        let mut memberships = Vec::new();
        for (index, constraint) in all.iter().enumerate() {
            memberships.extend(constraint.blocks().map(|block| (block, index)));
        }
        memberships.sort_unstable();
        memberships.dedup();
        let named = all.iter().flat_map(|each| each.kind.subjects(&each.members)).filter_map(Member::block);
        let subjects = named.collect::<BTreeSet<usize>>().into_iter().collect();
        Self {
            all: all.into(),
            outline,
            site,
            coming_site: [0.0; 2],
            scale,
            memberships: memberships.into(),
            subjects,
        }
    }

    pub fn none(outline: Bounds) -> Self {
        Self::new(Vec::new(), outline, None, 1.0)
    }

    /// Others on the same ground.
    pub fn replaced(&self, all: impl IntoIterator<Item = Constraint>) -> Self {
        let new = Self::new(all.into_iter().collect(), self.outline, self.site, self.scale);
        Self { coming_site: self.coming_site, ..new }
    }

    /// Leaves the sites to a later stage.
    pub fn defer_sites(&mut self) {
        self.coming_site = self.site.take().unwrap_or(self.coming_site);
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn required(&self) -> impl Iterator<Item = &Constraint> {
        self.all.iter().filter(|constraint| constraint.is_required())
    }

    pub fn has_preferences(&self) -> bool {
        !self.all.iter().all(Constraint::is_required)
    }

    /// The places in `all` of the constraints on a block.
    pub fn indices_of(&self, block: usize) -> impl Iterator<Item = usize> {
        let first = self.memberships.partition_point(|&(other, _)| other < block);
        self.memberships[first..].iter().take_while(move |each| each.0 == block).map(|each| each.1)
    }

    pub fn of_block(&self, block: usize) -> impl Iterator<Item = &Constraint> {
        self.indices_of(block).map(|index| &self.all[index])
    }

    pub fn binds(&self, block: usize) -> bool {
        self.indices_of(block).next().is_some()
    }

    /// The same, unless a constraint only keeps it away from the modules that it names.
    pub fn names(&self, block: usize) -> bool {
        self.subjects.binary_search(&block).is_ok()
    }

    /// Whether the constraint with this number has no other blocks than those that `is_inside` takes.
    pub fn is_within(&self, number: usize, is_inside: impl Fn(usize) -> bool) -> bool {
        self.all[self.all.partition_point(|each| each.number < number)].blocks().all(is_inside)
    }

    /// The orientations in which a block's constraints see it as they do in `own`.
    pub fn alike_orientations(&self, block: usize, own: Orientation) -> Orientations {
        if self.of_block(block).any(|constraint| constraint.kind.sees_orientations()) {
            return own.into();
        }
        // The constraint with the fewest members finds it soonest.
        let fewest = self.of_block(block).min_by_key(|constraint| constraint.members.len());
        let mut members = fewest.into_iter().flat_map(|constraint| &constraint.members);
        let Some(Member { margins, .. }) = members.find(|member| member.block() == Some(block)) else {
            return Orientations::all();
        };
        let is_alike = |other: &Orientation| margins[*other as usize] == margins[own as usize];
        Orientation::ALL.into_iter().filter(is_alike).map(Orientations::from).collect()
    }

    /// The same for a problem of the `blocks`, which are in rising order and include all that are bound.
    pub fn renumbered(&self, blocks: &[usize]) -> Self {
        self.replaced(self.all.iter().map(|each| each.with_members(|member| member.among(blocks, &[]))))
    }

    /// Those on the `blocks`, which are in rising order and get new numbers. Their other members are held, if
    /// they have a bearing on what is in `region`.
    pub fn restricted(&self, blocks: &[usize], layout: &[Pose], region: &Bounds) -> Self {
        let mut touched: Vec<usize> = blocks.iter().flat_map(|&block| self.indices_of(block)).collect();
        touched.sort_unstable();
        touched.dedup();
        let moves = &|each: &Member| each.block().is_some_and(|block| blocks.binary_search(&block).is_ok());
        let window = &Window { scene: self.rough_scene(layout), moves, room: *region };
        let restricted = |Constraint { number, kind, members, price }: &Constraint| {
            let bearing = kind.bearing(members, window).into_iter();
            let members: Vec<Member> = bearing.map(|member| member.among(blocks, layout)).collect();
            (!members.is_empty()).then(|| Constraint {
                number: *number,
                kind: Arc::clone(kind),
                members,
                price: *price,
            })
        };
        self.replaced(touched.into_iter().filter_map(|index| restricted(&self.all[index])))
    }

    /// The widest channel that any of them asks for.
    pub fn least_channel(&self) -> Option<f64> {
        self.all
            .iter()
            .filter_map(|each| each.kind.least_channel())
            .reduce(f64::max)
            .map(|width| width * self.scale)
    }

    /// Gives blocks the orientations that their constraints ask for, where `can_have` allows a pose. Returns
    /// the blocks that are asked.
    pub fn orient(&self, layout: &mut [Pose], can_have: impl Fn(usize, &Pose) -> bool) -> Vec<usize> {
        let mut asked = Vec::new();
        for Constraint { kind, members, .. } in self.all.iter() {
            for (member, orientation) in
                members.iter().zip(kind.orientations(members, &self.exact_scene(layout)))
            {
                let Some(block) = member.block().filter(|_| member.orientations.allows(orientation)) else {
                    continue;
                };
                let pose = Pose { orientation, ..layout[block] };
                if member.orientations != orientation.into() && can_have(block, &pose) {
                    layout[block] = pose;
                    asked.push(block);
                }
            }
        }
        asked
    }

    /// The sets of members that must have one size, merged where they share a module.
    pub fn equal_sets(&self) -> Vec<Vec<&Member>> {
        let sets = || self.all.iter().flat_map(|constraint| constraint.kind.equal_sets(&constraint.members));
        let mut members: Vec<&Member> = sets().flatten().collect();
        members.sort_by_key(|member| member.module);
        members.dedup_by_key(|member| member.module);
        let place = |member: &Member| members.partition_point(|other| other.module < member.module);
        let mut classes = DisjointSets::new(members.len());
        sets().for_each(|set| classes.join_all(set.iter().map(place)));
        let mut merged: BTreeMap<usize, Vec<&Member>> = BTreeMap::new();
        for (at, member) in members.iter().enumerate() {
            merged.entry(classes.find(at)).or_default().push(member);
        }
        merged.into_values().filter(|set| set.len() > 1).collect()
    }

    /// For stages that move blocks freely, and leave the grid to later ones.
    pub fn rough_scene<'a>(&self, layout: &'a [Pose]) -> Scene<'a> {
        Scene {
            layout,
            outline: self.outline,
            corner: None,
            grid: None,
            coming_grid: self.coming_site,
            least_joint: self.site.unwrap_or([LEAST_JOINT; 2]),
            channel: [0.0; 2],
            near: CONDITION,
            scale: [self.scale; 2],
            is_exact: false,
            closing: Some(NEARER),
        }
    }

    /// For stages whose results are to be legal.
    pub fn exact_scene<'a>(&self, layout: &'a [Pose]) -> Scene<'a> {
        let near = self.site.map_or(CONDITION, |[across, upward]| across.max(upward) / 2.0);
        Scene { grid: self.site, near, is_exact: true, ..self.rough_scene(layout) }
    }

    pub fn links(&self, scene: &Scene) -> Links {
        let mut links = Links::default();
        (0..self.all.len()).for_each(|index| self.add_links(index, scene, &mut links));
        links
    }

    pub fn add_links(&self, index: usize, scene: &Scene, links: &mut Links) {
        let constraint = &self.all[index];
        let near = if constraint.is_required() { f64::INFINITY } else { scene.near };
        links.constraint = index;
        constraint.kind.link(&constraint.members, &Scene { near, ..*scene }, links);
    }

    pub fn price(&self, link: &Link) -> Option<f64> {
        self.all[link.constraint].price
    }
}
