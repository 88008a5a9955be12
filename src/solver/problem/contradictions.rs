//! Proofs that required constraints contradict one another, or the design.

use std::collections::{BTreeMap, BTreeSet};

use super::feasibility::shown;
use super::{frame::Frame, instance::Problem};
use crate::base::error::{Result, fail};
use crate::check::breach;
use crate::model::{Chip, ConstraintKind, Line, Rules};
use crate::solver::geometry::{Bounds, Pose, per_axis};
use crate::solver::relations::{Member, Party, Relation, array_shapes, spanning_tree};

/// Lengths that differ by less may be equal to the checker.
const DOUBT: f64 = 2e-9;

/// Modules that some constraints hold together, each by its number, and those constraints.
#[derive(Default)]
struct Class<'a> {
    members: BTreeMap<u32, &'a Member>,
    constraints: BTreeSet<usize>,
    /// Whether the outline's edge is one of them.
    is_on_edge: bool,
}

/// Adds a class, and merges into it those that it meets.
fn merge<'a>(classes: &mut Vec<Class<'a>>, mut new: Class<'a>) {
    let (ids, is_on_edge): (Vec<u32>, _) = (new.members.keys().copied().collect(), new.is_on_edge);
    let meets = |class: &mut Class| {
        (is_on_edge && class.is_on_edge) || ids.iter().any(|id| class.members.contains_key(id))
    };
    for mut old in classes.extract_if(.., meets) {
        new.members.append(&mut old.members);
        new.constraints.append(&mut old.constraints);
        new.is_on_edge |= old.is_on_edge;
    }
    classes.push(new);
}

struct Prover<'a> {
    problem: &'a Problem,
    frame: &'a Frame<'a>,
    chip: Option<&'a Chip>,
    /// Whether the outline's right and top edge are known.
    is_outline_fixed: bool,
}

/// Fails with the constraints at fault, if it is easy to see that they cannot all hold.
pub(crate) fn refute_constraints(
    problem: &Problem,
    frame: &Frame,
    chip: Option<&Chip>,
    is_outline_fixed: bool,
) -> Result<()> {
    let prover = Prover { problem, frame, chip, is_outline_fixed };
    let (mut sizes, mut lines) = (Vec::new(), BTreeMap::<u8, (Line, Vec<Class>)>::new());
    for (index, relation) in
        problem.relations.all.iter().enumerate().filter(|(_, each)| each.price.is_infinite())
    {
        let ids = frame.design.constraints()[index].modules.iter().map(|id| id.0);
        let members: Vec<(u32, &Member)> = ids.zip(&relation.members).collect();
        let class = |members: &[_], is_on_edge| Class {
            members: members.iter().copied().collect(),
            constraints: [index].into(),
            is_on_edge,
        };
        let mut share = |line: Line, is_on_edge| {
            merge(&mut lines.entry(line as u8).or_insert((line, Vec::new())).1, class(&members, is_on_edge))
        };
        match relation.kind {
            ConstraintKind::Edge(edges) => edges.lines().for_each(|line| share(line, true)),
            ConstraintKind::Align(line) => share(line, false),
            kind => kind.equal_sets(&members).for_each(|set| merge(&mut sizes, class(set, false))),
        }
        prover.refute_alone(index, relation)?;
        if relation.kind == ConstraintKind::Abut {
            (0..2).try_for_each(|axis| prover.refute_reach(index, &relation.members, axis))?;
        }
    }
    sizes.iter().try_for_each(|class| prover.refute_size(class))?;
    let all = || lines.values().flat_map(|(line, classes)| classes.iter().map(|class| (*line, class)));
    for (line, class) in all() {
        prover.refute_line(line, class)?;
        for (_, other) in all().filter(|(other, _)| line.axis() < other.axis()) {
            let mut common = class.members.iter().filter(|(id, _)| other.members.contains_key(id));
            if let Some(((&a, first), (&b, second))) = common.next().zip(common.next())
                && first.block().or(second.block()).is_some()
            {
                let names = frame.design.list_names([a as usize, b as usize]);
                let both = &class.constraints | &other.constraints;
                return prover.refuse(&both, format!("{names} would be in one place"));
            }
        }
    }
    Ok(())
}

impl Prover<'_> {
    fn refuse(&self, constraints: &BTreeSet<usize>, reason: String) -> Result<()> {
        const SHOWN: usize = 4;
        let mut all: Vec<String> = constraints
            .iter()
            .take(SHOWN)
            .map(|&index| self.frame.design.describe_constraint(index))
            .collect();
        all.extend((constraints.len() > SHOWN).then(|| format!("{} more", constraints.len() - SHOWN)));
        let together = if constraints.len() > 1 { " together" } else { "" };
        fail!(Infeasible, "{} cannot hold{together}: {reason}", all.join(" and "))
    }

    fn region(&self, member: &Member) -> Bounds {
        match member.party {
            Party::Block(block) => self.problem.blocks[block].region,
            Party::Fixed(pose) => pose.bounds(),
        }
    }

    /// The boxes that a member can have: for each orientation the narrowest and the widest.
    fn extremes(&self, member: &Member) -> Vec<[Pose; 2]> {
        match member.party {
            Party::Fixed(pose) => vec![[pose; 2]],
            Party::Block(block) => {
                let block = &self.problem.blocks[block];
                let poses =
                    block.orientations.members().map(|o| [0.0, f64::MAX].map(|w| block.pose([0.0; 2], w, o)));
                poses.collect()
            }
        }
    }

    fn refute_alone(&self, index: usize, Relation { kind, members, .. }: &Relation) -> Result<()> {
        let rules = Rules { design: self.frame.design, chip: self.chip, sites: self.frame.sites };
        if (self.is_outline_fixed || !matches!(kind, ConstraintKind::Edge(_)))
            && let Some((violation, _)) = breach(&rules, index, |_| None)
        {
            fail!(Infeasible, "{}, and is fixed", violation.message);
        }
        let regions: Vec<Bounds> = members.iter().map(|member| self.region(member)).collect();
        let room = regions.iter().fold(Bounds::EMPTY, |all, region| all.union(region)).size();
        let reason = match *kind {
            ConstraintKind::Abut => {
                let gap = |a: usize, b: usize| {
                    -regions[a].depth(&regions[b], 0).min(regions[a].depth(&regions[b], 1))
                };
                let is_split = spanning_tree(members.len(), gap).iter().any(|(_, gap)| *gap > DOUBT);
                is_split.then(|| "fences or fixed positions keep its modules apart".into())
            }
            ConstraintKind::Array { columns } if !members.is_empty() => {
                let fits = |[narrowest, widest]: &[Pose; 2]| {
                    let least = [members[0].body(narrowest)[0], members[0].body(widest)[1]];
                    !array_shapes(members.len(), columns, least, room.map(|side| side + DOUBT)).is_empty()
                };
                let [width, height] = room.map(|side| shown(self.frame.user_length(side)));
                let fits = self.extremes(&members[0]).iter().any(fits);
                (!fits).then(|| format!("its rows and columns do not fit in {width} x {height}"))
            }
            ConstraintKind::Edge(edges) if self.is_outline_fixed => (0..2)
                .filter(|&k| edges.lines().filter(|line| line.axis() == k).count() == 2)
                .find(|&k| {
                    let most = |member| {
                        self.extremes(member).concat().iter().map(|at| at.size[k]).fold(0.0, f64::max)
                    };
                    members.iter().any(|member| most(member) < self.problem.outline.size()[k] - DOUBT)
                })
                .map(|_| "a module is too small to reach both edges".into()),
            _ => None,
        };
        reason.map_or(Ok(()), |reason| self.refuse(&[index].into(), reason))
    }

    /// Modules that abut must be long enough to reach from the one that is held lowest to the one held
    /// highest.
    fn refute_reach(&self, index: usize, members: &[Member], k: usize) -> Result<()> {
        let (Problem { outline, relations, .. }, mut at_fault) = (self.problem, BTreeSet::from([index]));
        let (mut span, mut length) = ([f64::MAX, f64::MIN], 0.0);
        for member in members {
            let region = self.region(member);
            span = [span[0].min(region.high[k]), span[1].max(region.low[k])];
            length += self.extremes(member).concat().iter().map(|at| at.size[k]).fold(0.0, f64::max);
            for (other, edges) in relations.required_edges(member.party) {
                for line in edges.lines().filter(|line| line.axis() == k) {
                    match line.fraction() == 0.0 {
                        true => span[0] = outline.low[k],
                        false if self.is_outline_fixed => span[1] = outline.high[k],
                        false => continue,
                    }
                    at_fault.insert(other);
                }
            }
        }
        if length >= span[1] - span[0] - DOUBT * (1 + members.len()) as f64 {
            return Ok(());
        }
        let [length, way] = [length, span[1] - span[0]].map(|each| shown(self.frame.user_length(each)));
        self.refuse(
            &at_fault,
            format!("side by side the modules are {length} long, and must reach across {way}"),
        )
    }

    /// Some size must be within the bounds of all.
    fn refute_size(&self, class: &Class) -> Result<()> {
        // On sites the areas of soft modules are free to grow.
        let is_exact = self.frame.sites.is_none();
        let ranges = |member: &Member| -> Vec<Bounds> {
            let range = |poses: &[_; 2]| {
                poses.iter().fold(Bounds::EMPTY, |all, pose| all.including(member.body(pose)))
            };
            self.extremes(member).iter().map(range).collect()
        };
        let area = |member: &Member| member.body(&self.extremes(member)[0][0]).iter().product::<f64>();
        let mut members = class.members.iter();
        let Some((&first, &leader)) = members.next() else { return Ok(()) };
        let mut common = ranges(leader);
        for (&id, &member) in members {
            let own = ranges(member);
            common =
                common.iter().flat_map(|a| own.iter().map(|b| a.intersection(&b.grown(DOUBT)))).collect();
            common.retain(|range| !range.is_empty());
            common.sort_by_key(|range| (range.low.map(f64::to_bits), range.high.map(f64::to_bits)));
            common.dedup();
            if common.is_empty() || (is_exact && (area(member) / area(leader) - 1.0).abs() > 1e-5) {
                let names = self.frame.design.list_names([first as usize, id as usize]);
                return self.refuse(&class.constraints, format!("{names} can have no size in common"));
            }
        }
        Ok(())
    }

    /// All must be able to reach one position of the line, and find room along it.
    fn refute_line(&self, line: Line, class: &Class) -> Result<()> {
        let (k, t, outline) = (line.axis(), line.fraction(), self.problem.outline);
        let wall = [outline.low[k], outline.high[k]][usize::from(t > 0.0)];
        let is_known = class.is_on_edge && (t == 0.0 || self.is_outline_fixed);
        let (mut span, mut length) = (if is_known { [wall; 2] } else { [f64::MIN, f64::MAX] }, 0.0);
        for (&id, member) in &class.members {
            let (region, poses) = (self.region(member), self.extremes(member).concat());
            let least = per_axis(|k| poses.iter().map(|at| member.body(at)[k]).fold(f64::MAX, f64::min));
            // The line is that of the halo for an edge and of the body for the rest, so a margin is in doubt.
            let doubt = DOUBT + member.margins.iter().flat_map(|margins| margins[k]).fold(0.0, f64::max);
            span[0] = span[0].max(region.low[k] + t * least[k] - doubt);
            span[1] = span[1].min(region.high[k] - (1.0 - t) * least[k] + doubt);
            length += if member.block().is_some() && least[k] > 2.0 * doubt { least[1 - k] } else { 0.0 };
            if span[0] > span[1] {
                let name = &self.frame.design.modules()[id as usize].name;
                let reason = format!("fences or fixed positions keep '{name}' off the {} line", line.name());
                return self.refuse(&class.constraints, reason);
            }
        }
        if self.is_outline_fixed && length > outline.size()[1 - k] + DOUBT {
            let [needed, room] =
                [length, outline.size()[1 - k]].map(|side| shown(self.frame.user_length(side)));
            return self
                .refuse(&class.constraints, format!("the modules need {needed} along a line of {room}"));
        }
        Ok(())
    }
}
