//! Settling: with their order given, all blocks move and reshape at once, and an open outline closes in on
//! them.
//!
//! Contacts, walls and links are all rows. Damped dynamics under the pull of the objective keep each row by a
//! Gauss-Seidel step and a multiplier. Projecting on the rows alone then makes them hold exactly.

use std::collections::{HashMap, HashSet};

use super::bodies::{Body, compliance, push, value};
use super::goal::{Goal, HOLDS, Solution};
use crate::base::error::Result;
use crate::solver::geometry::{Bounds, Layout, Node, Pose, per_axis, touching_pairs};
use crate::solver::objective::{SmoothCost, Smoothing};
use crate::solver::relations::{LEAST_WAY, Link, Linker, Party, Relations, Row};
use crate::solver::{context::Context, problem::Problem};

/// Steps between readings of the rows.
const PERIOD: usize = 8;
const ROUNDS: usize = 48;
/// The share of the rounds in which the order may still change. Links that do not hold by then are given up.
const FLUID: f64 = 0.7;
/// How far the mean pull moves a block in one step, in mean sides: first and last.
const STEP: [f64; 2] = [0.01, 0.0005];
const MOMENTUM: f64 = 0.85;
/// Of the wirelength, in steps.
const SMOOTHING: f64 = 4.0;
/// What is left of a multiplier after a round without its row.
const FADE: f64 = 0.8;
/// The share of the way that a multiplier moves towards its force in a step.
const DRIFT: f64 = 0.05;
/// In mean sides: boxes this near have a row; they keep this far apart, so that the projection has room; and
/// a preferred link that is this far from holding is given up.
const REACH: f64 = 0.3;
const MARGIN: f64 = 3e-4;
const LOST: f64 = 0.02;
/// The pressure across one mean side counts as this much depth, in mean sides, when a contact chooses its
/// axis.
const SHEAR: f64 = 0.05;
/// The most that a row bears, in pressures across one mean side.
const STRENGTH: f64 = 30.0;
/// A projection stops when this many sweeps have not lowered its worst excess by a tenth.
const PATIENCE: usize = 60;
const OVER_RELAXATION: f64 = 1.6;
/// How often a projection that fails gives up another preferred link.
const CONCESSIONS: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// Two boxes, and the axis.
    Contact([u32; 2], usize),
    /// A block, and its side.
    Wall(usize, usize),
    Corner(usize),
    /// A relation, the first and last body of the row, its axis, and its place in the link.
    Link(usize, [u32; 3], usize),
}

struct Condition {
    key: Key,
    row: Row,
    /// The gap that it keeps during the dynamics.
    margin: f64,
    multiplier: f64,
    most: f64,
    /// The first key of its link, if that is a preferred one.
    preferred: Option<Key>,
}

struct Settler<'a> {
    goal: &'a Goal<'a>,
    relations: &'a Relations,
    /// The blocks, and then the outline's upper right corner as a point.
    bodies: Vec<Body>,
    layout: Layout,
    conditions: Vec<Condition>,
    multipliers: HashMap<Key, f64>,
    given_up: HashSet<Key>,
    side: f64,
    /// The objective that shares are taken of, and the force with which it presses across one mean side.
    scale: f64,
    pressure: f64,
}

fn link_key(link: &Link, place: usize) -> Key {
    let terms = link.rows[place].terms();
    let ends = terms.first().zip(terms.last());
    Key::Link(
        link.relation,
        ends.map_or([0; 3], |(a, b)| [a.block.min(b.block), a.block.max(b.block), a.axis]),
        place,
    )
}

impl Settler<'_> {
    fn add(&mut self, key: Key, row: Row, margin: f64) -> &mut Condition {
        let (multiplier, most) = (self.multiplier(key), STRENGTH * self.pressure);
        self.conditions.push(Condition { key, row, margin, multiplier, most, preferred: None });
        self.conditions.last_mut().expect("one was just added")
    }

    fn multiplier(&self, key: Key) -> f64 {
        self.multipliers.get(&key).copied().unwrap_or(0.0)
    }

    fn corner(&self) -> Option<usize> {
        self.goal.open.map(|_| self.layout.len())
    }

    fn read_layout(&mut self) {
        for (pose, body) in self.layout.iter_mut().zip(&self.bodies) {
            (pose.center, pose.size) = (body.center, body.size);
        }
    }

    /// Lists the rows anew. A contact is along the axis of least depth, where its force counts as `shear`
    /// times as much depth: a slight one under a heavy load slides off.
    fn read_rows(&mut self, margin: f64, shear: f64) {
        self.multipliers.values_mut().for_each(|multiplier| *multiplier *= FADE);
        self.multipliers.extend(self.conditions.drain(..).map(|each| (each.key, each.multiplier)));
        self.read_layout();
        let touching = self.add_links();
        let (problem, count) = (self.goal.problem, self.layout.len());
        let boxes = problem.boxes(&self.layout, |_| 0.0);
        let grown: Vec<Bounds> = boxes.iter().map(|bounds| bounds.grown(REACH * self.side / 2.0)).collect();
        let edge = |end: usize, k: usize, high: bool| match end < count {
            true => Row::term(end, k, 1.0, if high { 0.5 } else { -0.5 }),
            false => Row::constant(if high { boxes[end].high[k] } else { boxes[end].low[k] }),
        };
        for ends in touching_pairs(&grown, count).into_iter().filter(|ends| !touching.contains(ends)) {
            let [a, b] = ends.map(|end| end as usize);
            let load =
                |k: usize| boxes[a].depth(&boxes[b], k) + shear * self.multiplier(Key::Contact(ends, k));
            let k = usize::from(load(1) < load(0));
            let [a, b] = if boxes[a].center()[k] <= boxes[b].center()[k] { [a, b] } else { [b, a] };
            self.add(Key::Contact(ends, k), edge(a, k, true).at_most(edge(b, k, false)), margin);
        }
        for (block, k) in (0..count).flat_map(|block| [(block, 0), (block, 1)]) {
            let region = problem.blocks[block].region;
            let corner = self.corner().map(|corner| Row::term(corner, k, 1.0, 0.0));
            let walls = [Row::constant(region.high[k])].into_iter().chain(corner);
            let rows = [Row::constant(region.low[k]).at_most(edge(block, k, false))];
            for (at, row) in
                rows.into_iter().chain(walls.map(|wall| edge(block, k, true).at_most(wall))).enumerate()
            {
                if value(&row, &self.bodies) > -REACH * self.side {
                    self.add(Key::Wall(block, 2 * at + k), row, 0.0);
                }
            }
        }
        if let Some(open) = self.goal.open {
            let [width, height] = per_axis(|k| Row::term(count, k, 1.0, 0.0));
            let least = open.least.map(Row::constant);
            let rows = [least[0].at_most(width), least[1].at_most(height)].into_iter();
            let aspects = [
                (height * open.aspects[0]).at_most(width),
                (width * open.aspects[1].recip()).at_most(height),
            ];
            rows.chain(aspects).enumerate().for_each(|(at, row)| _ = self.add(Key::Corner(at), row, 0.0));
        }
    }

    /// Returns the pairs of blocks that links keep apart.
    fn add_links(&mut self) -> HashSet<[u32; 2]> {
        let (relations, outline) = (self.relations, self.goal.problem.outline);
        let links = Linker { relations, layout: &self.layout, outline, corner: self.corner() }.all();
        let mut touching = HashSet::new();
        for link in links.iter().filter(|link| !link.rows.is_empty()) {
            let (price, first) = (relations.all[link.relation].price, link_key(link, 0));
            let is_stuck = |row: &Row| row.terms().is_empty() && row.excess(row.constant) > HOLDS;
            if self.given_up.contains(&first) || link.rows.iter().any(is_stuck) {
                continue;
            }
            let most = price * self.scale / (LEAST_WAY * self.side);
            for (place, row) in link.rows.iter().enumerate() {
                let condition = self.add(link_key(link, place), *row, 0.0);
                condition.most = (2.0 * condition.most).min(most);
                condition.preferred = price.is_finite().then_some(first);
            }
            if let Some([Party::Block(a), Party::Block(b)]) = link.touching.filter(|_| price.is_infinite()) {
                touching.insert([a.min(b) as u32, a.max(b) as u32]);
            }
        }
        touching
    }

    /// Gives up the preferred links that are further than `least` from holding, or only the furthest.
    fn give_up(&mut self, least: f64, only_furthest: bool) -> bool {
        let excess =
            |each: &Condition| Some((each.row.excess(value(&each.row, &self.bodies)), each.preferred?));
        let mut lost: Vec<(f64, Key)> =
            self.conditions.iter().filter_map(excess).filter(|each| each.0 > least).collect();
        lost.sort_by(|a, b| b.0.total_cmp(&a.0));
        lost.truncate(if only_furthest { 1 } else { usize::MAX });
        self.given_up.extend(lost.iter().map(|(_, key)| key));
        !lost.is_empty()
    }

    /// Gives each row the force that makes it hold, within its bounds.
    fn keep_rows(&mut self) {
        let bodies = &mut self.bodies;
        self.conditions
            .iter()
            .filter(|each| each.multiplier != 0.0)
            .for_each(|each| push(&each.row, each.multiplier, bodies));
        for Condition { row, margin, multiplier, most, .. } in &mut self.conditions {
            let excess = value(row, bodies) + *margin;
            if row.is_inequality && excess <= 0.0 && *multiplier == 0.0 {
                continue;
            }
            let wanted = *multiplier + excess / compliance(row, bodies).max(f64::MIN_POSITIVE);
            let force = wanted.min(*most).max(if row.is_inequality { 0.0 } else { -*most });
            push(row, force - *multiplier, bodies);
            *multiplier += DRIFT * (force - *multiplier);
        }
    }

    fn run_dynamics(&mut self, problem: &Problem, context: &Context) -> Result<()> {
        let (count, pull, weight) = (self.layout.len(), problem.mean_pull(), self.goal.area_weight());
        let mut cost = SmoothCost::new(&problem.objective, &self.layout, Smoothing::WeightedAverage);
        let (mut gradient, mut before) = (vec![[0.0; 4]; count], self.bodies.clone());
        let last_fluid = (FLUID * ROUNDS as f64) as usize;
        let margin = if self.goal.home.is_some() { 0.0 } else { MARGIN * self.side };
        for round in 0..ROUNDS {
            context.check()?;
            let step = self.side * STEP[0] * (STEP[1] / STEP[0]).powf(round as f64 / ROUNDS as f64);
            for (index, body) in self.bodies.iter_mut().enumerate() {
                let own = if index < count {
                    problem.objective.pull(index)
                } else {
                    self.pressure * (count as f64).sqrt() / 2.0
                };
                body.set_ease(2.0 * step / (own + pull));
            }
            if round == last_fluid {
                self.give_up(LOST * self.side, false);
            }
            self.read_rows(margin, if round < last_fluid { SHEAR * self.side / self.pressure } else { 0.0 });
            if !problem.objective.ranges.is_empty() {
                cost.follow(&problem.objective, &self.layout);
            }
            for _ in 0..PERIOD {
                let nodes: Vec<Node> = self.bodies.iter().map(Body::node).collect();
                cost.gradient(&nodes[..count], (SMOOTHING * step) as f32, &mut gradient);
                for (index, (body, before)) in self.bodies.iter_mut().zip(&mut before).enumerate() {
                    let old = std::mem::replace(before, *body);
                    body.center = per_axis(|k| body.center[k] + MOMENTUM * (body.center[k] - old.center[k]));
                    body.stretch(MOMENTUM * (body.size[0] / old.size[0] - 1.0));
                    let [x, y] =
                        body.center.map(|length| weight.max(0.01) * self.scale / length.max(self.side));
                    let slope =
                        gradient.get(index).map(|slope| slope.map(|by| (1.0 - weight) * f64::from(by)));
                    body.descend(slope.unwrap_or([x, y, 0.0, 0.0]));
                }
                self.keep_rows();
            }
        }
        Ok(())
    }

    /// Returns whether all rows hold.
    fn project(&mut self) -> bool {
        let mut goal = f64::INFINITY;
        loop {
            self.read_rows(0.0, 0.0);
            let mut worst = 0.0;
            for sweep in 0..PATIENCE {
                worst = 0.0;
                for Condition { row, .. } in &self.conditions {
                    let value = value(row, &self.bodies);
                    if row.excess(value) > 1e-4 * HOLDS {
                        worst = row.excess(value).max(worst);
                        let force = OVER_RELAXATION * value / compliance(row, &self.bodies).max(1e-30);
                        push(row, force, &mut self.bodies);
                    }
                }
                if worst == 0.0 && sweep == 0 {
                    return true;
                } else if worst == 0.0 {
                    break;
                }
            }
            // A sweep that ends with nothing to do may have brought new pairs together.
            let worst = if worst == 0.0 { 0.8 * goal.min(HOLDS) } else { worst };
            if !(1e-6 * HOLDS..0.9 * goal).contains(&worst) {
                return worst <= HOLDS;
            }
            goal = worst;
        }
    }

    /// Projects, and gives up the preferred links that are in the way.
    fn make_exact(&mut self) -> Solution {
        self.bodies.iter_mut().for_each(|body| body.set_ease(1.0));
        let start = self.bodies.clone();
        for _ in 0..CONCESSIONS {
            if self.project() || !self.give_up(HOLDS, true) {
                break;
            }
            self.bodies.clone_from(&start);
        }
        self.read_layout();
        let (problem, mut layout) = (self.goal.problem, self.layout.clone());
        for (pose, block) in layout.iter_mut().zip(&problem.blocks) {
            *pose = block.pose(pose.center, pose.size[0], pose.orientation);
        }
        let reach = layout.iter().fold(Bounds::EMPTY, |all, pose| all.including(pose.bounds().high)).high;
        self.goal.rate(layout, self.goal.open.map_or(problem.outline.size(), |open| open.around(reach)))
    }

    /// Puts back the blocks that have only drifted from where they were.
    fn go_home(&mut self, home: &[Pose]) {
        for ((body, pose), home) in self.bodies.iter_mut().zip(&self.layout).zip(home) {
            let way =
                (0..2).map(|k| (body.center[k] - home.center[k]).abs() + (body.size[k] - home.size[k]).abs());
            if pose.orientation == home.orientation && way.sum::<f64>() < LOST * self.side {
                (body.center, body.size) = (home.center, home.size);
            }
        }
    }
}

/// `problem` is the goal's in the outline that `layout` was made for, with the relations to keep.
pub(super) fn settle(goal: &Goal, problem: &Problem, layout: Layout, context: &Context) -> Result<Solution> {
    let body = |(index, pose): (usize, &Pose)| match &goal.problem.blocks[index] {
        block if block.can_yield() => Body::new(pose, block.widths(pose.orientation)),
        _ => Body::new(pose, [pose.size[0]; 2]),
    };
    let corner = Pose { center: problem.outline.high, size: [0.0; 2], ..layout[0] };
    let bodies = layout.iter().enumerate().map(body).chain(goal.open.map(|_| Body::new(&corner, [0.0; 2])));
    let (side, count) = (problem.mean_side(), layout.len() as f64);
    let scale = (problem.objective.value(&layout) + goal.base).max(0.1 * count * problem.mean_pull() * side);
    let mut settler = Settler {
        goal,
        relations: &problem.relations,
        bodies: bodies.collect(),
        layout,
        conditions: Vec::new(),
        multipliers: HashMap::new(),
        given_up: HashSet::new(),
        side,
        scale,
        pressure: (scale / (count * side)).max(problem.mean_pull()),
    };
    settler.run_dynamics(problem, context)?;
    let Some(home) = goal.home else { return Ok(settler.make_exact()) };
    let drifted = settler.make_exact();
    settler.go_home(home);
    Ok(std::cmp::min_by(settler.make_exact(), drifted, Solution::order))
}
