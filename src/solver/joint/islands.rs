//! Islands: the members of a relation packed into one rigid block, as Lin, Chang and Lin (2009) do for
//! symmetry.
//!
//! Moves of single blocks can hardly carry a large group across a tight outline. As one block it can jump and
//! swap. That rules out every result in which the members lie apart, so only some trials use it.

use crate::model::{Axis, ConstraintKind, Orientation, Orientations};
use crate::solver::geometry::{Bounds, EPSILON, Layout, Pose, per_axis};
use crate::solver::problem::{Block, BlockShape, Problem};
use crate::solver::random::Random;
use crate::solver::relations::{Member, Party, Relation, Relations, array_shapes};

/// The arrangements that are drawn for one relation.
const DRAWS: usize = 64;
/// The share of the whitespace that may be shut up in islands.
const WASTE: f64 = 0.4;

/// Members, and where they are to be.
type Group<'a> = Vec<(&'a Member, Pose)>;

fn hull(group: &Group) -> Bounds {
    group.iter().fold(Bounds::EMPTY, |all, (_, pose)| all.union(&pose.bounds()))
}

fn shift(group: &mut Group, by: [f64; 2]) {
    group.iter_mut().for_each(|(_, pose)| pose.center = per_axis(|k| pose.center[k] + by[k]));
}

/// One after the other along `axis`, and level at the share `line` of their breadth.
fn line_up<'a>(parts: impl IntoIterator<Item = Group<'a>>, axis: usize, line: f64) -> Group<'a> {
    let (mut all, mut end) = (Vec::new(), 0.0);
    for mut part in parts {
        let own = hull(&part);
        let level = |k: usize| -own.low[k] - line * own.size()[k];
        shift(&mut part, per_axis(|k| if k == axis { end - own.low[k] } else { level(k) }));
        end += own.size()[axis];
        all.extend(part);
    }
    all
}

/// A close arrangement that keeps the relation, drawn at random. Unlike halos are left to settling.
fn arrange<'a>(relation: &'a Relation, layout: &[Pose], room: [f64; 2], random: &mut Random) -> Group<'a> {
    let single = |member: &'a Member| vec![(member, member.pose(layout))];
    let mut parts: Vec<Group> = relation.members.iter().map(single).collect();
    match relation.kind {
        ConstraintKind::Mirror(axis) => {
            let (across, is_nested) = (usize::from(axis == Axis::Horizontal), random.below(2) == 0);
            let mut pairs: Vec<&mut [Group]> = parts.chunks_mut(2).collect();
            random.shuffle(&mut pairs);
            pairs.into_iter().fold(Vec::new(), |inner, pair| {
                random.shuffle(pair);
                let [first, second] = [0, 1].map(|at| pair[at].clone());
                match (first[0].0.party == second[0].0.party, inner.is_empty()) {
                    (true, true) => first,
                    (true, false) => line_up([inner, first], 1 - across, 0.5),
                    (false, true) => line_up([first, second], across, 0.5),
                    _ if is_nested => line_up([first, inner, second], across, 0.5),
                    _ => line_up([inner, line_up([first, second], across, 0.5)], 1 - across, 0.5),
                }
            })
        }
        kind => {
            random.shuffle(&mut parts);
            if let ConstraintKind::Array { columns } = kind {
                let shapes = array_shapes(parts.len(), columns, parts[0][0].1.size, room);
                let [columns, _] = *shapes.get(random.below(shapes.len())).unwrap_or(&[1; 2]);
                line_up(parts.chunks(columns).map(|row| line_up(row.to_vec(), 0, 0.0)), 1, 0.0)
            } else if let ConstraintKind::Align(line) = kind {
                line_up(parts, 1 - line.axis(), line.fraction())
            } else {
                line_up(parts, random.below(2), random.below(2) as f64)
            }
        }
    }
}

/// Where the hull of a group may be, so that each member is in its region and on its edges, or where it is
/// fixed.
fn region(problem: &Problem, group: &Group) -> Option<Bounds> {
    let (all, mut region) = (hull(group), problem.outline);
    for (member, pose) in group {
        let mut own = match member.party {
            Party::Block(block) => problem.blocks[block].region,
            Party::Fixed(pose) => pose.bounds(),
        };
        for line in problem.relations.required_edges(member.party).flat_map(|(_, edges)| edges.lines()) {
            let (k, Bounds { low, high }) = (line.axis(), problem.outline);
            match line.fraction() == 0.0 {
                true => own.high[k] = own.high[k].min(low[k] + pose.size[k]),
                false => own.low[k] = own.low[k].max(high[k] - pose.size[k]),
            }
        }
        let low = per_axis(|k| own.low[k] + all.low[k] - pose.bounds().low[k]);
        let high = per_axis(|k| own.high[k] + all.high[k] - pose.bounds().high[k]);
        region = region.intersection(&Bounds { low, high });
    }
    (0..2).all(|k| region.size()[k] >= all.size()[k] - EPSILON).then_some(region)
}

/// A group around the origin, and the block that stands for it.
struct Island<'a> {
    group: Group<'a>,
    block: Block,
    /// The area that its members leave empty.
    waste: f64,
}

impl<'a> Island<'a> {
    fn new(problem: &Problem, mut group: Group<'a>) -> Option<Self> {
        let (all, region) = (hull(&group), region(problem, &group)?);
        shift(&mut group, all.center().map(|at| -at));
        let shape = BlockShape::Hard { size: all.size() };
        let block = Block { area: all.area(), shape, orientations: Orientations::N, region, group: 0 };
        let waste = all.area() - group.iter().map(|(_, pose)| pose.bounds().area()).sum::<f64>();
        let island = Self { group, block, waste };
        let is_free =
            |(_, pose): (usize, Pose)| !problem.obstacles.iter().any(|o| o.overlaps(&pose.bounds()));
        (!island.is_anchored() || island.members(region.center()).all(is_free)).then_some(island)
    }

    fn is_anchored(&self) -> bool {
        self.group.iter().any(|(member, _)| member.block().is_none())
    }

    /// Its blocks, if it is at `center`.
    fn members(&self, center: [f64; 2]) -> impl Iterator<Item = (usize, Pose)> {
        self.group.iter().filter_map(move |(member, pose)| {
            Some((member.block()?, Pose { center: per_axis(|k| center[k] + pose.center[k]), ..*pose }))
        })
    }
}

/// A problem with islands in it.
pub(super) struct Condensed {
    pub problem: Problem,
    pub layout: Layout,
    /// For each block of the whole problem: its block here, and its pose around the centre if that is an
    /// island.
    places: Vec<(usize, Option<Pose>)>,
}

/// Islands for required relations that share no member, the most rigid kinds first.
fn choose<'a>(problem: &'a Problem, layout: &[Pose], random: &mut Random) -> Vec<Island<'a>> {
    let rank = |relation: &Relation| match relation.kind {
        _ if relation.price.is_finite() || relation.members.len() < 2 => None,
        ConstraintKind::Array { .. } => Some(0),
        ConstraintKind::Mirror(_) => Some(1),
        ConstraintKind::Abut | ConstraintKind::Align(_) => Some(2),
        _ => None,
    };
    let mut relations: Vec<&Relation> =
        problem.relations.all.iter().filter(|each| rank(each).is_some()).collect();
    random.shuffle(&mut relations);
    relations.sort_by_key(|relation| rank(relation));
    let mut spare = WASTE * (problem.free_area(&problem.outline) - problem.movable_area());
    let mut is_taken: Vec<bool> = problem.blocks.iter().map(Block::is_pliant).collect();
    let mut islands = Vec::new();
    for relation in relations {
        if relation.blocks().any(|block| is_taken[block]) {
            continue;
        }
        let draw = |_| Island::new(problem, arrange(relation, layout, problem.outline.size(), random));
        let least = (0..DRAWS).filter_map(draw).min_by_key(|island| (island.waste / (0.1 * spare)) as u32);
        if let Some(island) = least.filter(|island| island.waste <= spare) {
            spare -= island.waste;
            relation.blocks().for_each(|block| is_taken[block] = true);
            islands.push(island);
        }
    }
    islands
}

impl Condensed {
    /// Each island starts amid its members.
    pub fn new(whole: &Problem, start: &[Pose], random: &mut Random) -> Self {
        let (mut blocks, mut layout, mut places) = (Vec::new(), Vec::new(), vec![None; start.len()]);
        for island in choose(whole, start, random) {
            let members: Vec<(usize, Pose)> = island.members([0.0; 2]).collect();
            if island.is_anchored() {
                for (index, pose) in island.members(island.block.region.center()) {
                    places[index] = Some((blocks.len(), None));
                    blocks.push(Block { region: pose.bounds(), ..whole.blocks[index].pinned(&pose) });
                    layout.push(pose);
                }
                continue;
            }
            let sum = |k: usize| members.iter().map(|(index, _)| start[*index].center[k]).sum::<f64>();
            layout.push(island.block.plain_pose(per_axis(|k| sum(k) / members.len() as f64)));
            members.into_iter().for_each(|(index, pose)| places[index] = Some((blocks.len(), Some(pose))));
            blocks.push(island.block);
        }
        let mut single = |index: usize| {
            blocks.push(whole.blocks[index]);
            layout.push(start[index]);
            (blocks.len() - 1, None)
        };
        let places: Vec<_> =
            (0..start.len()).map(|index| places[index].unwrap_or_else(|| single(index))).collect();
        let objective = whole.objective.with_pins(blocks.len(), |pin| {
            let (block, pose) = places[pin.block as usize];
            let within = |pose: Pose| per_axis(|k| (pose.pin(pin.offset)[k] / layout[block].size[k]) as f32);
            (block, pose.map_or(pin.offset, within))
        });
        let relations = Self::relations(&whole.relations, &places, &layout);
        Self { problem: Problem { relations, ..whole.with(blocks, objective) }, layout, places }
    }

    /// Those that reach beyond one island, with the rest of an island as its member's margins.
    fn relations(whole: &Relations, places: &[(usize, Option<Pose>)], layout: &[Pose]) -> Relations {
        let member = |member: &Member| match member.block().map(|block| places[block]) {
            None => member.clone(),
            Some((block, None)) => Member { party: Party::Block(block), ..*member },
            Some((block, Some(pose))) => {
                let (own, half) = (pose.bounds(), layout[block].size.map(|side| side / 2.0));
                let inner = member.margins[pose.orientation as usize];
                let margins =
                    per_axis(|k| [inner[k][0] + half[k] + own.low[k], inner[k][1] + half[k] - own.high[k]]);
                Member { party: Party::Block(block), margins: [margins; Orientation::ALL.len()], ..*member }
            }
        };
        let mapped =
            |each: &Relation| Relation { members: each.members.iter().map(member).collect(), ..*each };
        let is_open = |each: &Relation| match each.kind {
            ConstraintKind::Edge(_) => true,
            _ => each.members.iter().any(|member| member.party != each.members[0].party),
        };
        Relations { all: whole.all.iter().map(mapped).filter(is_open).collect(), ..*whole }
    }

    /// The layout of the whole problem.
    pub fn expanded(&self) -> Layout {
        let pose = |&(block, within): &(usize, Option<Pose>)| {
            let own: Pose = self.layout[block];
            within.map_or(own, |pose| Pose { center: per_axis(|k| own.center[k] + pose.center[k]), ..pose })
        };
        self.places.iter().map(pose).collect()
    }
}
