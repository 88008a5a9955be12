//! Proofs that the lengths in required constraints contradict one another, or the design.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::{frame::Frame, instance::Problem};
use crate::base::error::Result;
use crate::base::figure::shown;
use crate::model::{ConstraintKind, Length};
use crate::solver::constraints::{Cohesion, Constraint, Member};
use crate::solver::geometry::{Bounds, per_axis};
use crate::solver::tolerance::PROOF;

/// The numbers of the constraints that a bound follows from.
type Reasons = BTreeSet<usize>;

/// What the box of a module, with its halo, is free to do.
struct Leeway {
    region: Bounds,
    least_body: [f64; 2],
    most_size: [f64; 2],
    /// The most that its body is inside its box.
    margin: f64,
    reasons: Reasons,
}

impl Leeway {
    fn diagonal(&self) -> f64 {
        self.most_size[0].hypot(self.most_size[1])
    }

    /// The least and the most that two bodies can be apart along each axis.
    fn gaps(&self, other: &Self) -> [[f64; 2]; 2] {
        let most = |k: usize| {
            let span =
                (self.region.high[k] - other.region.low[k]).max(other.region.high[k] - self.region.low[k]);
            span - self.least_body[k] - other.least_body[k]
        };
        [per_axis(|k| -self.region.depth(&other.region, k)), per_axis(most)]
            .map(|gaps| gaps.map(|gap| gap.max(0.0)))
    }
}

/// A module, or what joins some: a constraint's number, and which of its sets or nets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Node {
    Module(usize),
    Joint(usize, usize),
}

struct Prover<'a> {
    problem: &'a Problem,
    frame: &'a Frame<'a>,
    /// By module.
    leeways: BTreeMap<usize, Leeway>,
    /// Along a path of these, two modules are at most as far apart as its lengths and the modules on it.
    ties: BTreeMap<Node, Vec<(Node, f64)>>,
}

/// Fails with the constraints at fault, if modules cannot be as near or as far as they must.
pub(crate) fn refute_distances(problem: &Problem, frame: &Frame) -> Result<()> {
    let mut prover = Prover { problem, frame, leeways: BTreeMap::new(), ties: BTreeMap::new() };
    for constraint in problem.constraints.required() {
        constraint.members.iter().try_for_each(|member| prover.confine(member, constraint))?;
    }
    problem.constraints.required().for_each(|constraint| prover.tie(constraint));
    problem.constraints.required().try_for_each(|constraint| prover.refute(constraint))
}

/// The modules of a distance.
fn sets(constraint: &Constraint) -> [Vec<usize>; 2] {
    let of_set =
        |set: u32| constraint.members.iter().filter(move |each| each.set == set).map(|each| each.module);
    [0, 1].map(|set| of_set(set).collect())
}

impl Prover<'_> {
    fn kind(&self, constraint: &Constraint) -> ConstraintKind {
        self.frame.design.constraints()[constraint.number].kind
    }

    fn scaled(&self, Length(length): Length) -> f64 {
        length * self.problem.constraints.scale
    }

    /// Narrows the leeway of a member by the edges and the stretch that a constraint holds it to.
    fn confine(&mut self, member: &Member, constraint: &Constraint) -> Result<()> {
        let Self { problem, frame, .. } = *self;
        let stretch = match self.kind(constraint) {
            ConstraintKind::Stretch { edge, from, to } => {
                let along = 1 - edge.axis();
                let origin = [frame.design.outline().x, frame.design.outline().y][along];
                Some((along, [from, to].map(|Length(at)| self.scaled(Length(at - origin)))))
            }
            _ => None,
        };
        let own = self.leeways.entry(member.module).or_insert_with(|| leeway(problem, frame, member));
        let before = own.region;
        for line in constraint.walls().map(|wall| wall.line).filter(|_| member.block().is_some()) {
            let k = line.axis();
            if line.fraction() == 0.0 {
                own.region.high[k] = own.region.high[k].min(problem.outline.low[k] + own.most_size[k]);
            } else if problem.open.is_none() {
                own.region.low[k] = own.region.low[k].max(problem.outline.high[k] - own.most_size[k]);
            }
        }
        if let Some((k, [from, to])) = stretch.filter(|_| member.block().is_some()) {
            own.region.low[k] = own.region.low[k].max(from.min(to - own.most_size[k]) - own.margin);
            own.region.high[k] = own.region.high[k].min(to.max(from + own.most_size[k]) + own.margin);
        }
        own.reasons.extend((own.region != before).then_some(constraint.number));
        let is_cramped = (0..2).any(|k| own.region.high[k] - own.region.low[k] < own.least_body[k] - PROOF);
        if stretch.is_some() && is_cramped {
            let name = &frame.design.modules()[member.module].name;
            return frame.design.refuse(&own.reasons, &format!("'{name}' has no place along the stretch"));
        }
        Ok(())
    }

    /// The modules of each net of a length, as far as they have a pin that is within them.
    fn nets(&self, constraint: &Constraint) -> Vec<Vec<usize>> {
        let design = self.frame.design;
        let nets = design.constraints()[constraint.number].nets.iter().filter_map(|&id| design.net(id).ok());
        let modules = |net: crate::model::Net| {
            let inner = net.pins.iter().filter(|pin| pin.dx.abs().max(pin.dy.abs()) <= 0.5);
            inner.map(|pin| pin.module.index()).filter(|module| self.leeways.contains_key(module)).collect()
        };
        nets.map(modules).collect()
    }

    /// The sets of which a constraint keeps each module of the one within a length of each of the other.
    fn near_sets(&self, constraint: &Constraint) -> Vec<([Vec<usize>; 2], f64)> {
        match self.kind(constraint) {
            ConstraintKind::MostDistance(most) => vec![(sets(constraint), self.scaled(most))],
            ConstraintKind::NetLength(most) => {
                self.nets(constraint).into_iter().map(|net| ([net.clone(), net], self.scaled(most))).collect()
            }
            _ => Vec::new(),
        }
    }

    fn tie(&mut self, constraint: &Constraint) {
        let mut near = self.near_sets(constraint);
        if constraint.kind.cohesion() != Cohesion::Loose {
            // At worst all others are between two members, with a channel beside each.
            let modules =
                Vec::from_iter(BTreeSet::from_iter(constraint.members.iter().map(|each| each.module)));
            let leeways = || modules.iter().map(|module| &self.leeways[module]);
            let mut diagonals: Vec<f64> = leeways().map(Leeway::diagonal).collect();
            diagonals.sort_by(f64::total_cmp);
            let channel = self.scaled(Length(self.frame.rules().channel.iter().sum()));
            let gaps: f64 = leeways().map(|each| 2.0 * each.margin + channel).sum();
            let has_polygon = constraint.members.iter().any(|each| each.part.is_some());
            let between: f64 = diagonals.iter().skip(if has_polygon { 0 } else { 2 }).sum();
            near.push(([modules.clone(), modules], gaps + between));
        }
        for (at, (sets, length)) in near.into_iter().enumerate() {
            for from in 0..2 {
                let joint = Node::Joint(constraint.number, 2 * at + from);
                for &module in &sets[from] {
                    self.ties.entry(Node::Module(module)).or_default().push((joint, length));
                }
                self.ties.insert(joint, sets[1 - from].iter().map(|&to| (Node::Module(to), 0.0)).collect());
            }
        }
    }

    /// A module of `to` that ties keep nearer than `least` to one of `from`: the two, how near, and why.
    fn tied_pair(&self, [from, to]: &[Vec<usize>; 2], least: f64) -> Option<([usize; 2], f64, Reasons)> {
        let start = |&module: &usize| Reverse((0, Node::Module(module), None));
        let mut queue: BinaryHeap<Reverse<(u64, Node, Option<Node>)>> = from.iter().map(start).collect();
        let mut parents = BTreeMap::new();
        while let Some(Reverse((bits, node, parent))) = queue.pop() {
            let mut way = f64::from_bits(bits);
            if way >= least - PROOF || parents.contains_key(&node) {
                continue;
            }
            parents.insert(node, parent);
            if let (Node::Module(module), Some(_)) = (node, parent) {
                if to.contains(&module) {
                    let mut found = ([module; 2], way, Reasons::new());
                    for step in std::iter::successors(parent, |step| parents[step]) {
                        match step {
                            Node::Module(first) => found.0[0] = first,
                            Node::Joint(number, _) => _ = found.2.insert(number),
                        }
                    }
                    return Some(found);
                }
                way += self.leeways[&module].diagonal();
            }
            let onward = self.ties.get(&node).into_iter().flatten();
            queue.extend(onward.map(|&(next, length)| Reverse(((way + length).to_bits(), next, Some(node)))));
        }
        None
    }

    fn refuse(
        &self,
        constraint: &Constraint,
        pair: [usize; 2],
        mut reasons: Reasons,
        bound: (&str, f64),
    ) -> Result<()> {
        reasons.insert(constraint.number);
        let names = self.frame.design.list_names(pair);
        let (word, distance) = (bound.0, shown(self.frame.user_length(bound.1)));
        self.frame.design.refuse(&reasons, &format!("{names} are {word} {distance} apart"))
    }

    /// Fails for the first pair whose leeways give a distance by `measure`.
    fn refute_pairs(
        &self,
        constraint: &Constraint,
        [first, second]: &[Vec<usize>; 2],
        word: &str,
        measure: impl Fn([[f64; 2]; 2]) -> Option<f64>,
    ) -> Result<()> {
        for (a, b) in first.iter().flat_map(|&a| second.iter().map(move |&b| (a, b))).filter(|(a, b)| a != b)
        {
            let [own, other] = [a, b].map(|module| &self.leeways[&module]);
            if let Some(distance) = measure(own.gaps(other)) {
                return self.refuse(constraint, [a, b], &own.reasons | &other.reasons, (word, distance));
            }
        }
        Ok(())
    }

    fn refute(&self, constraint: &Constraint) -> Result<()> {
        let kind = self.kind(constraint);
        for (sets, most) in self.near_sets(constraint) {
            self.refute_pairs(constraint, &sets, "at least", |[[x, y], _]| {
                let least = if let ConstraintKind::NetLength(_) = kind { x + y } else { x.hypot(y) };
                (least > most + PROOF).then_some(least)
            })?;
        }
        let ConstraintKind::LeastDistance(least) = kind else { return Ok(()) };
        let (sets, least) = (sets(constraint), self.scaled(least));
        let too_near = |[_, [x, y]]: [[f64; 2]; 2]| Some(x.hypot(y)).filter(|&most| most < least - PROOF);
        self.refute_pairs(constraint, &sets, "at most", too_near)?;
        match self.tied_pair(&sets, least) {
            Some((pair, most, reasons)) => self.refuse(constraint, pair, reasons, ("at most", most)),
            None => Ok(()),
        }
    }
}

fn leeway(problem: &Problem, frame: &Frame, member: &Member) -> Leeway {
    let reach = problem.reach(member);
    let bodies = reach.extremes.iter().flatten().map(|pose| member.body(pose));
    let least_body = bodies.fold(Bounds::EMPTY, |all, body| all.including(body)).low;
    let step = problem.constraints.site.map_or(0.0, |site| site[0] + site[1]);
    let mut region = reach.region.grown(step);
    if problem.open.is_some() && member.block().is_some() {
        region.high = [f64::INFINITY; 2];
    }
    // Filling and buses make a soft module larger.
    let growth = match member.block().is_some_and(|block| problem.blocks[block].is_soft()) {
        true if problem.buses.is_some() => f64::INFINITY,
        true => frame.rules().fill,
        false => 1.0,
    };
    let margin =
        step + member.margins.as_flattened().as_flattened().iter().fold(0.0, |most, &each| each.max(most));
    let most_size = reach.most_size.map(|side| side * growth + step);
    Leeway { region, least_body, most_size, margin, reasons: Reasons::new() }
}
