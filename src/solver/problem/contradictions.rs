//! Proofs that required constraints contradict one another, or the design.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::{distances::refute_distances, frame::Frame, instance::Problem};
use crate::base::error::{Result, fail};
use crate::base::figure::shown;
use crate::check::breach;
use crate::model::Line;
use crate::solver::constraints::{Cohesion, Constraint, Member, SharedLine};
use crate::solver::geometry::{Bounds, Pose, per_axis, shortest_tree};
use crate::solver::sets::DisjointSets;
use crate::solver::tolerance::PROOF;

/// Areas that differ by this share are not those of one shape, after all that lowering has added.
const UNLIKE_AREAS: f64 = 1e-5;

/// Modules that have a size or a line in common, each by its number, and the constraints that say so.
#[derive(Default)]
struct Class<'a> {
    members: BTreeMap<usize, &'a Member>,
    constraints: BTreeSet<usize>,
    /// Whether the outline has that line too.
    is_on_wall: bool,
}

impl<'a> Class<'a> {
    fn new(constraint: &Constraint, members: &'a [Member], is_on_wall: bool) -> Self {
        let members = members.iter().map(|member| (member.module, member)).collect();
        Self { members, constraints: [constraint.number].into(), is_on_wall }
    }

    /// Joins those that have a module or the outline in common.
    fn merged(classes: Vec<Self>) -> Vec<Self> {
        let mut sets = DisjointSets::new(classes.len());
        let mut first_with: HashMap<Option<usize>, usize> = HashMap::new();
        for (index, class) in classes.iter().enumerate() {
            for module in class.members.keys().copied().map(Some).chain(class.is_on_wall.then_some(None)) {
                sets.join(index, *first_with.entry(module).or_insert(index));
            }
        }
        let mut merged: BTreeMap<usize, Self> = BTreeMap::new();
        for (index, class) in classes.into_iter().enumerate() {
            let all = merged.entry(sets.find(index)).or_default();
            all.members.extend(class.members);
            all.constraints.extend(class.constraints);
            all.is_on_wall |= class.is_on_wall;
        }
        merged.into_values().collect()
    }
}

struct Prover<'a> {
    problem: &'a Problem,
    frame: &'a Frame<'a>,
}

/// Fails with the constraints at fault, if it is easy to see that they cannot all hold.
pub(crate) fn refute_constraints(problem: &Problem, frame: &Frame) -> Result<()> {
    let prover = Prover { problem, frame };
    let mut sizes = Vec::new();
    let mut lines: [Vec<Class>; Line::ALL.len()] = Default::default();
    for constraint in problem.constraints.required() {
        let Constraint { kind, members, .. } = constraint;
        sizes.extend(kind.equal_sets(members).map(|set| Class::new(constraint, set, false)));
        for SharedLine { line, is_wall } in kind.shared_lines() {
            lines[line as usize].push(Class::new(constraint, members, is_wall));
        }
        prover.refute_alone(constraint)?;
        if kind.cohesion() == Cohesion::Piece {
            prover.refute_piece(constraint)?;
        }
    }
    Class::merged(sizes).iter().try_for_each(|class| prover.refute_size(class))?;
    let with_line = |(line, classes)| Class::merged(classes).into_iter().map(move |class| (line, class));
    let lines: Vec<(Line, Class)> = Line::ALL.into_iter().zip(lines).flat_map(with_line).collect();
    lines.iter().try_for_each(|(line, class)| prover.refute_line(*line, class))?;
    prover.refute_crossings(&lines)?;
    refute_distances(problem, frame)
}

impl Prover<'_> {
    fn shown(&self, length: f64) -> f64 {
        shown(self.frame.user_length(length))
    }

    /// Where an edge of the outline is, if that is known.
    fn wall(&self, line: Line) -> Option<f64> {
        let Bounds { low, high } = self.problem.outline;
        match line.fraction() == 0.0 {
            true => Some(low[line.axis()]),
            false => self.problem.open.is_none().then_some(high[line.axis()]),
        }
    }

    fn refuse_kept_off(&self, constraints: &BTreeSet<usize>, member: &Member, line: Line) -> Result<()> {
        let name = &self.frame.design.modules()[member.module].name;
        let reason = format!("fences or fixed positions keep '{name}' off the {} line", line.name());
        self.frame.design.refuse(constraints, &reason)
    }

    fn refute_alone(&self, constraint: &Constraint) -> Result<()> {
        let walls: Vec<Line> = constraint.walls().map(|wall| wall.line).collect();
        if walls.iter().all(|&line| self.wall(line).is_some())
            && let Some(broken) = breach(&self.frame.rules(), constraint.number, |_| None)
        {
            fail!(Infeasible, "{}, and is fixed", broken.violation.message);
        }
        let reaches: Vec<_> = constraint.members.iter().map(|member| self.problem.reach(member)).collect();
        let room = reaches.iter().fold(Bounds::EMPTY, |all, reach| all.union(&reach.region)).size();
        let fits = |least: &[f64; 2]| (0..2).all(|k| least[k] <= room[k] + PROOF);
        if self.problem.rooms(constraint).is_some_and(|rooms| !rooms.iter().any(fits)) {
            let [width, height] = room.map(|side| self.shown(side));
            let reason = format!("its rows and columns do not fit in {width} x {height}");
            return self.frame.design.refuse(&[constraint.number].into(), &reason);
        }
        for (line, wall) in walls.iter().filter_map(|&line| Some((line, self.wall(line)?))) {
            let (k, inward) = (line.axis(), 1.0 - 2.0 * line.fraction());
            let step = self.problem.constraints.site.map_or(0.0, |site| site[k]);
            let gap =
                |region: Bounds| inward * ([region.low, region.high][line.fraction() as usize][k] - wall);
            if let Some(off) = reaches.iter().position(|reach| gap(reach.region) > PROOF + step) {
                return self.refuse_kept_off(&[constraint.number].into(), &constraint.members[off], line);
            }
        }
        for k in 0..2 {
            let ends = walls.iter().filter(|line| line.axis() == k).filter_map(|&line| self.wall(line));
            let span = self.problem.outline.size()[k];
            if ends.count() == 2 && reaches.iter().any(|reach| reach.most_size[k] < span - PROOF) {
                let reason = "a module is too small to reach both edges";
                return self.frame.design.refuse(&[constraint.number].into(), reason);
            }
        }
        Ok(())
    }

    /// The members of one piece must be able to meet, and be long enough to reach from the one that is held
    /// lowest to the one that is held highest.
    fn refute_piece(&self, constraint: &Constraint) -> Result<()> {
        let reaches: Vec<_> = constraint.members.iter().map(|member| self.problem.reach(member)).collect();
        let regions: Vec<Bounds> = reaches.iter().map(|reach| reach.region).collect();
        let gap = |a: &Bounds, b: &Bounds| (-a.depth(b, 0).min(a.depth(b, 1))).max(0.0);
        if shortest_tree(&regions, gap).last().is_some_and(|&[a, b]| gap(&regions[a], &regions[b]) > PROOF) {
            let reason = "fences or fixed positions keep its modules apart";
            return self.frame.design.refuse(&[constraint.number].into(), reason);
        }
        let others = || constraint.blocks().flat_map(|block| self.problem.constraints.of_block(block));
        for k in 0..2 {
            let mut at_fault = BTreeSet::from([constraint.number]);
            let mut from = regions.iter().map(|region| region.high[k]).fold(f64::MAX, f64::min);
            let mut to = regions.iter().map(|region| region.low[k]).fold(f64::MIN, f64::max);
            for other in others().filter(|other| other.is_required()) {
                let lines = other.walls().map(|wall| wall.line).filter(|line| line.axis() == k);
                for wall in lines.filter_map(|line| self.wall(line)) {
                    from = from.min(wall);
                    to = to.max(wall);
                    at_fault.insert(other.number);
                }
            }
            let length: f64 = reaches.iter().map(|reach| reach.most_size[k]).sum();
            if length < to - from - PROOF * (1 + reaches.len()) as f64 {
                let [length, way] = [length, to - from].map(|each| self.shown(each));
                let reason =
                    format!("side by side the modules are {length} long, and must reach across {way}");
                return self.frame.design.refuse(&at_fault, &reason);
            }
        }
        Ok(())
    }

    /// Some size must be within the bounds of all.
    fn refute_size(&self, class: &Class) -> Result<()> {
        let ranges = |member: &Member| -> Vec<Bounds> {
            let range = |poses: &[Pose; 2]| {
                poses.iter().fold(Bounds::EMPTY, |all, pose| all.including(member.body(pose)))
            };
            self.problem.reach(member).extremes.iter().map(range).collect()
        };
        let area = |member: &Member| -> f64 {
            member.body(&self.problem.reach(member).extremes[0][0]).iter().product()
        };
        let mut members = class.members.values();
        let Some(&leader) = members.next() else { return Ok(()) };
        let mut common = ranges(leader);
        for &member in members {
            let own = ranges(member);
            common =
                common.iter().flat_map(|a| own.iter().map(|b| a.intersection(&b.grown(PROOF)))).collect();
            common.retain(|range| !range.is_empty());
            common.sort_by_key(|range| (range.low.map(f64::to_bits), range.high.map(f64::to_bits)));
            common.dedup();
            // On sites the areas of soft modules are free to grow.
            let is_unlike =
                self.frame.sites.is_none() && (area(member) / area(leader) - 1.0).abs() > UNLIKE_AREAS;
            if common.is_empty() || is_unlike {
                let names = self.frame.design.list_names([leader.module, member.module]);
                return self
                    .frame
                    .design
                    .refuse(&class.constraints, &format!("{names} can have no size in common"));
            }
        }
        Ok(())
    }

    /// All must be able to reach one position of the line, and find room along it.
    fn refute_line(&self, line: Line, class: &Class) -> Result<()> {
        let k = line.axis();
        let wall = self.wall(line).filter(|_| class.is_on_wall);
        let [mut from, mut to] = wall.map_or([f64::MIN, f64::MAX], |wall| [wall; 2]);
        let step = self.problem.constraints.site.map_or(0.0, |site| site[k]);
        let mut length = 0.0;
        for member in class.members.values() {
            let reach = self.problem.reach(member);
            let bodies = || reach.extremes.iter().flatten().map(|pose| member.body(pose));
            let least = per_axis(|k| bodies().map(|body| body[k]).fold(f64::MAX, f64::min));
            // The line is that of the halo for an edge and of the body for the rest, so a margin is in doubt.
            let margin = member.margins.iter().flat_map(|margins| margins[k]).fold(0.0, f64::max);
            let doubt = PROOF + margin + step / 2.0;
            from = from.max(reach.region.low[k] + line.fraction() * least[k] - doubt);
            to = to.min(reach.region.high[k] - (1.0 - line.fraction()) * least[k] + doubt);
            length += if member.block().is_some() && least[k] > 2.0 * doubt { least[1 - k] } else { 0.0 };
            if from > to {
                return self.refuse_kept_off(&class.constraints, member, line);
            }
        }
        let room = self.problem.outline.size()[1 - k];
        if self.problem.open.is_none() && length > room + PROOF {
            let [needed, room] = [length, room].map(|side| self.shown(side));
            return self
                .frame
                .design
                .refuse(&class.constraints, &format!("the modules need {needed} along a line of {room}"));
        }
        Ok(())
    }

    /// Two modules cannot both be where two lines cross.
    fn refute_crossings(&self, lines: &[(Line, Class)]) -> Result<()> {
        let mut upright: HashMap<usize, Vec<usize>> = HashMap::new();
        for (index, (_, class)) in lines.iter().enumerate().filter(|(_, (line, _))| line.axis() == 0) {
            class.members.keys().for_each(|&module| upright.entry(module).or_default().push(index));
        }
        for (_, class) in lines.iter().filter(|(line, _)| line.axis() == 1) {
            let mut at_crossing: HashMap<usize, &Member> = HashMap::new();
            for &member in class.members.values() {
                for &other in upright.get(&member.module).into_iter().flatten() {
                    let first = at_crossing.insert(other, member);
                    if let Some(first) = first.filter(|first| first.block().or(member.block()).is_some()) {
                        let names = self.frame.design.list_names([first.module, member.module]);
                        let both = &class.constraints | &lines[other].1.constraints;
                        return self.frame.design.refuse(&both, &format!("{names} would be in one place"));
                    }
                }
            }
        }
        Ok(())
    }
}
