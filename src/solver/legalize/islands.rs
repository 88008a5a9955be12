//! Islands: the members of a constraint packed into one rigid block, as Lin, Chang and Lin (2009) do for
//! symmetry.
//!
//! Moves of single blocks can hardly carry a large group across a tight outline. As one block it can jump and
//! swap. That rules out every result in which the members lie apart, so islands are for when all else jams.

use super::projection::{Clear, Projection};
use crate::base::error::Result;
use crate::model::Orientation;
use crate::solver::constraints::{Cohesion, Constraint, Group, Member, Part, Place};
use crate::solver::geometry::{Bounds, BoxTree, Layout, Pose, per_axis};
use crate::solver::objective::ObjectiveBuilder;
use crate::solver::problem::{Block, Problem};
use crate::solver::tolerance::OVERLAP;
use crate::solver::{context::Context, random::Random};

/// The arrangements that are drawn for one constraint, and the best of them that are made exact.
const DRAWS: usize = 48;
const TRIED: usize = 6;
/// The share of the whitespace that may be shut up in islands.
const WASTE: f64 = 0.5;
/// Arrangements are as good as the best if they waste no more than this share of their area beyond it.
const WASTE_STEP: f64 = 0.02;

/// A group around the origin, and where its hull may be.
struct Island<'a> {
    group: Group<'a>,
    region: Bounds,
}

impl<'a> Island<'a> {
    /// `None` unless each member can be in its region and on its edges, or where it is held.
    fn new(problem: &Problem, mut group: Group<'a>) -> Option<Self> {
        group.shift(group.hull().center().map(|at| -at));
        let hull = group.hull();
        let mut region = problem.outline;
        for Part { member, pose } in &group.0 {
            let mut own = match member.place {
                Place::Block(block) => problem.blocks[block].region,
                Place::Held(bounds) => bounds,
            };
            let constraints =
                member.block().into_iter().flat_map(|block| problem.constraints.of_block(block));
            for wall in constraints.filter(|each| each.is_required()).flat_map(Constraint::walls) {
                let k = wall.line.axis();
                let Bounds { low, high } = problem.constraints.outline;
                match wall.line.fraction() == 0.0 {
                    true => own.high[k] = own.high[k].min(low[k] + pose.size[k]),
                    false => own.low[k] = own.low[k].max(high[k] - pose.size[k]),
                }
            }
            let low = per_axis(|k| own.low[k] + hull.low[k] - pose.bounds().low[k]);
            let high = per_axis(|k| own.high[k] + hull.high[k] - pose.bounds().high[k]);
            region = region.intersection(&Bounds { low, high });
        }
        (0..2).all(|k| region.size()[k] >= hull.size()[k] - OVERLAP).then_some(Self { group, region })
    }

    fn is_anchored(&self) -> bool {
        self.group.0.iter().any(|part| part.member.block().is_none())
    }

    /// The area that its members leave empty. Others can use that of one that never moves.
    fn waste(&self) -> f64 {
        let filled: f64 = self.group.0.iter().map(|part| part.pose.bounds().area()).sum();
        if self.is_anchored() { 0.0 } else { (self.group.hull().area() - filled).max(0.0) }
    }

    /// Its blocks, if it is at `center`.
    fn blocks(&self, center: [f64; 2]) -> impl Iterator<Item = (usize, Pose)> {
        self.group.0.iter().filter_map(move |Part { member, pose }| {
            Some((member.block()?, Pose { center: per_axis(|k| center[k] + pose.center[k]), ..*pose }))
        })
    }
}

/// The constraints on a group's blocks that bind nothing outside it.
fn inner_constraints<'a>(problem: &'a Problem, group: &Group) -> Vec<&'a Constraint> {
    let mut modules: Vec<usize> = group.0.iter().map(|part| part.member.module).collect();
    modules.sort_unstable();
    let blocks = group.0.iter().filter_map(|part| part.member.block());
    let mut touched: Vec<usize> = blocks.flat_map(|block| problem.constraints.indices_of(block)).collect();
    touched.sort_unstable();
    touched.dedup();
    let is_inner = |each: &&Constraint| {
        let is_inside = |member: &Member| modules.binary_search(&member.module).is_ok();
        each.is_required() && each.walls().next().is_none() && each.members.iter().all(is_inside)
    };
    touched.into_iter().map(|index| &problem.constraints.all[index]).filter(is_inner).collect()
}

/// Moves the members of a group until its inner constraints hold to the last bit, whatever their margins.
fn make_exact<'a>(problem: &Problem, mut group: Group<'a>, context: &Context) -> Result<Option<Group<'a>>> {
    group.0.sort_by_key(|part| part.member.module);
    let place = |member: &Member| group.0.partition_point(|part| part.member.module < member.module);
    let freed = |member: &Member| Member { place: Place::Block(place(member)), ..*member };
    let inner = inner_constraints(problem, &group).into_iter().map(|each| each.with_members(freed));
    let constraints = problem.constraints.replaced(inner);
    let room = group.hull().grown(1.0);
    let blocks = group.0.iter().map(|part| Block::hard(0, part.pose.size, room).pinned(&part.pose)).collect();
    let alone =
        Problem { constraints, ..Problem::new(room, blocks, ObjectiveBuilder::new(group.0.len()).finish()) };
    let start: Layout = group.0.iter().map(|part| part.pose).collect();
    let mut projection = Projection::new(&alone, &start, None, |_| 0.0);
    if !projection.run(Clear::OfAll, context)? || !alone.is_legal(&projection.layout()) {
        return Ok(None);
    }
    group.0.iter_mut().zip(projection.layout()).for_each(|(part, pose)| part.pose = pose);
    Ok(Some(group))
}

/// Chooses islands that share no member.
struct Chooser<'a> {
    problem: &'a Problem,
    layout: &'a [Pose],
    obstacles: BoxTree,
    is_taken: Vec<bool>,
    /// The area that islands may still waste.
    spare: f64,
    islands: Vec<Island<'a>>,
}

impl<'a> Chooser<'a> {
    fn single(&self, member: &'a Member) -> Group<'a> {
        Group(vec![Part { member, pose: member.pose(self.layout) }])
    }

    /// Whether an island that never moves is clear of the obstacles, and of others like it.
    fn is_clear(&self, island: &Island) -> bool {
        let anchored = || self.islands.iter().filter(|other| other.is_anchored());
        let is_clear = |(_, pose): (usize, Pose)| {
            let obstacles =
                self.obstacles.meeting(&pose.bounds()).into_iter().map(|at| self.problem.obstacles[at]);
            let others = anchored().flat_map(|other| other.blocks(other.region.center()));
            !obstacles
                .chain(others.map(|(_, pose)| pose.bounds()))
                .any(|other| other.overlaps(&pose.bounds()))
        };
        !island.is_anchored() || island.blocks(island.region.center()).all(is_clear)
    }

    fn add(&mut self, island: Island<'a>) {
        self.spare -= island.waste();
        island.blocks([0.0; 2]).for_each(|(block, _)| self.is_taken[block] = true);
        self.islands.push(island);
    }

    fn try_constraint(
        &mut self,
        constraint: &'a Constraint,
        context: &Context,
        random: &mut Random,
    ) -> Result<()> {
        let members = constraint.kind.subjects(&constraint.members);
        let is_held = members.iter().any(|member| member.block().is_none());
        if members.len() < 2
            || members.iter().any(|member| member.part.is_some())
            || members.iter().filter_map(Member::block).any(|block| self.is_taken[block])
            || (is_held && constraint.kind.cohesion() == Cohesion::Loose)
        {
            return Ok(());
        }
        let singles: Vec<Group> = members.iter().map(|member| self.single(member)).collect();
        let draw = |_| constraint.kind.island(singles.clone(), self.problem.outline.size(), random);
        let drawn = (0..DRAWS).filter_map(draw).filter_map(|group| Island::new(self.problem, group));
        let mut drawn: Vec<Island> = drawn.filter(|island| self.is_clear(island)).collect();
        let middle = Group(singles.iter().map(|single| single.0[0].clone()).collect()).hull().center();
        drawn.sort_by_cached_key(|island| {
            let way: f64 =
                island.blocks(middle).map(|(block, pose)| pose.distance(&self.layout[block])).sum();
            ((island.waste() / island.group.hull().area() / WASTE_STEP) as u32, way.to_bits())
        });
        for rough in drawn.into_iter().take(TRIED) {
            let exact = make_exact(self.problem, rough.group, context)?;
            let island = exact.and_then(|group| Island::new(self.problem, group));
            if let Some(island) =
                island.filter(|island| island.waste() <= self.spare && self.is_clear(island))
            {
                self.add(island);
                break;
            }
        }
        Ok(())
    }

    /// The most rigid kinds go first. A single block on an edge is an island too, whose region says so.
    fn choose(
        problem: &'a Problem,
        layout: &'a [Pose],
        context: &Context,
        random: &mut Random,
    ) -> Result<Self> {
        let mut chooser = Self {
            problem,
            layout,
            obstacles: BoxTree::new(problem.obstacles.iter().copied()),
            is_taken: problem.blocks.iter().map(Block::is_pliant).collect(),
            spare: WASTE * (problem.free_area(&problem.outline) - problem.movable_area()),
            islands: Vec::new(),
        };
        let mut constraints: Vec<&Constraint> = problem.constraints.required().collect();
        random.shuffle(&mut constraints);
        constraints
            .sort_by_key(|each| (each.kind.cohesion(), each.kind.equal_sets(&each.members).len() == 0));
        constraints.iter().try_for_each(|constraint| chooser.try_constraint(constraint, context, random))?;
        for member in
            constraints.iter().filter(|each| each.walls().next().is_some()).flat_map(|each| &each.members)
        {
            let is_free = member.block().is_some_and(|block| !chooser.is_taken[block]);
            if let Some(island) = Island::new(problem, chooser.single(member)).filter(|_| is_free) {
                chooser.add(island);
            }
        }
        Ok(chooser)
    }
}

/// Where a block of the whole problem is among the islands.
#[derive(Clone, Copy)]
struct Whereabouts {
    block: usize,
    /// Around the centre of that block, if it is an island.
    within: Option<Pose>,
}

/// A problem with islands in it.
pub(crate) struct Condensed {
    pub problem: Problem,
    pub layout: Layout,
    whereabouts: Vec<Whereabouts>,
}

impl Condensed {
    /// Each island starts amid its members. `None` if there is none.
    pub fn new(
        whole: &Problem,
        start: &[Pose],
        context: &Context,
        random: &mut Random,
    ) -> Result<Option<Self>> {
        let islands = Chooser::choose(whole, start, context, random)?.islands;
        let mut blocks = Vec::new();
        let mut layout = Vec::new();
        let mut whereabouts = vec![None; start.len()];
        let mut add = |block: Block, pose: Pose, members: &[(usize, Option<Pose>)]| {
            members.iter().for_each(|&(at, within)| {
                whereabouts[at] = Some(Whereabouts { block: blocks.len(), within })
            });
            blocks.push(block);
            layout.push(pose);
        };
        let mut is_single = vec![true; start.len()];
        for island in &islands {
            island.blocks([0.0; 2]).for_each(|(index, _)| is_single[index] = false);
            if island.is_anchored() {
                for (index, pose) in island.blocks(island.region.center()) {
                    add(
                        Block { region: pose.bounds(), ..whole.blocks[index].pinned(&pose) },
                        pose,
                        &[(index, None)],
                    );
                }
                continue;
            }
            let members: Vec<_> = island.blocks([0.0; 2]).map(|(index, pose)| (index, Some(pose))).collect();
            let first = &whole.blocks[members[0].0];
            let block = Block {
                role: first.role,
                ..Block::hard(first.module, island.group.hull().size(), island.region)
            };
            let sum = |k: usize| members.iter().map(|(index, _)| start[*index].center[k]).sum::<f64>();
            add(block, block.plain_pose(per_axis(|k| sum(k) / members.len() as f64)), &members);
        }
        for index in (0..start.len()).filter(|&index| is_single[index]) {
            add(whole.blocks[index], start[index], &[(index, None)]);
        }
        let whereabouts: Vec<Whereabouts> = whereabouts.into_iter().flatten().collect();
        let objective = whole.objective.with_pins(blocks.len(), |pin| {
            let Whereabouts { block, within } = whereabouts[pin.block as usize];
            let offset = |pose: Pose| per_axis(|k| (pose.pin(pin.offset)[k] / layout[block].size[k]) as f32);
            (block, within.map_or(pin.offset, offset))
        });
        let mut condensed = Self { problem: whole.with(blocks, objective), layout, whereabouts };
        let inner = islands.iter().flat_map(|island| inner_constraints(whole, &island.group));
        let mut kept: Vec<usize> = inner.map(|constraint| constraint.number).collect();
        kept.sort_unstable();
        let open = whole.constraints.all.iter().filter(|each| kept.binary_search(&each.number).is_err());
        let open = open.filter_map(|constraint| condensed.constraint(constraint));
        condensed.problem.constraints = whole.constraints.replaced(open);
        Ok((!islands.is_empty()).then_some(condensed))
    }

    /// A constraint that reaches beyond one island, with the rest of an island as its member's margins. An
    /// island's region keeps it on its edges.
    fn constraint(&self, constraint: &Constraint) -> Option<Constraint> {
        let is_in_island =
            |member: &Member| member.block().is_some_and(|at| self.whereabouts[at].within.is_some());
        let mut constraint = constraint.clone();
        if constraint.is_required() && constraint.walls().next().is_some() {
            constraint.members.retain(|member| !is_in_island(member));
        }
        let member = |member: &Member| match member.block().map(|block| self.whereabouts[block]) {
            None => member.clone(),
            Some(Whereabouts { block, within: None }) => Member { place: Place::Block(block), ..*member },
            Some(Whereabouts { block, within: Some(pose) }) => {
                let own = pose.bounds();
                let half = self.layout[block].size.map(|side| side / 2.0);
                let inner = member.margins_at(&pose);
                let margins =
                    per_axis(|k| [inner[k][0] + half[k] + own.low[k], inner[k][1] + half[k] - own.high[k]]);
                let insets = member.insets[pose.orientation as usize];
                let insets = per_axis(|k| [0, 1].map(|end| insets[k][end] + margins[k][end] - inner[k][end]));
                Member {
                    place: Place::Block(block),
                    margins: [margins; Orientation::ALL.len()],
                    orientations: pose.orientation.into(),
                    insets: [insets; Orientation::ALL.len()],
                    ..*member
                }
            }
        };
        constraint.blocks().next().map(|_| constraint.with_members(member))
    }

    /// A layout of the whole problem from one of this.
    pub fn expanded(&self, layout: &[Pose]) -> Layout {
        let pose = |&Whereabouts { block, within }: &Whereabouts| {
            let own = layout[block];
            within.map_or(own, |pose| Pose { center: per_axis(|k| own.center[k] + pose.center[k]), ..pose })
        };
        self.whereabouts.iter().map(pose).collect()
    }
}
