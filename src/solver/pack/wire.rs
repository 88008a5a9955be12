//! Makes a legal layout routable. Routes say what room they need, the blocks settle with that room, and so
//! on.

use super::{project::project, settle::settle};
use crate::base::error::Result;
use crate::solver::problem::{Attempt, Buses, Needs, Problem};
use crate::solver::{context::Context, fill::fill, random::Random, route::route, terms};

/// In the first rounds all blocks settle, and room that is no longer needed goes. Then they only make way.
const SETTLING_ROUNDS: usize = 2;
/// The factor on what routes need: at first, and its growth in each round that only makes way.
const MARGIN: f64 = 1.01;
const MARGIN_GROWTH: f64 = 1.025;
/// A layout whose cost is this share above the one to beat is given up: at first, and after it has settled.
const HOPELESS: [f64; 2] = [0.12, 0.02];

#[derive(Clone, Copy)]
pub(crate) struct Wiring<'a> {
    pub whole: &'a Problem,
    pub buses: &'a Buses,
    /// Whether blocks may move for shorter wires, or only to make way.
    pub settles: bool,
    pub rounds: usize,
    /// The cost of the best layout so far that is routed.
    pub to_beat: Option<f64>,
}

/// The problem in which buses count as they will be routed, and have the room that they need.
pub(super) fn with_room(whole: &Problem, buses: &Buses, needs: &Needs) -> Problem {
    let terms = whole.terms.iter().cloned().chain([terms::bus_lengths()]).collect();
    Problem { terms, ..whole.needing(buses, needs) }
}

impl Wiring<'_> {
    /// A layout that is legal in `roomy`, filled and with the score of its routes. Also what those need.
    fn routed(
        &self,
        roomy: &Problem,
        legal: &Attempt,
        context: &Context,
        random: &mut Random,
    ) -> Result<(Attempt, Needs)> {
        let sized = |problem: &Problem| problem.open.as_ref().map(|_| problem.sized(legal.size));
        let (own, roomy_sized) = (sized(self.whole), sized(roomy));
        let (problem, roomy) = (own.as_ref().unwrap_or(self.whole), roomy_sized.as_ref().unwrap_or(roomy));
        let mut layout = legal.layout.clone();
        if let Some(rounded) = roomy.on_sites(&layout) {
            layout = rounded;
            if context.parameters.fill > 1.0 {
                fill(roomy, &mut layout, context.parameters.fill, context, random)?;
            }
        }
        let bodies = self.buses.bodies(&layout, &problem.outline);
        let routing = route(self.buses, &bodies, &problem.outline, context)?;
        let attempt = Attempt::new(problem, layout);
        let wires = (attempt.objective - self.buses.direct_length(&bodies)).max(0.0) + routing.length;
        Ok((attempt.routed(problem, wires, routing.overflow, routing.needs.clone()), routing.needs))
    }

    /// `start` has the room of `needs`. Returns the best of all rounds.
    pub fn run(
        &self,
        start: Attempt,
        mut needs: Needs,
        context: &Context,
        random: &mut Random,
    ) -> Result<Attempt> {
        let mut roomy = with_room(self.whole, self.buses, &needs);
        let mut best: Option<Attempt> = None;
        let mut current = start;
        let settling_rounds = if self.settles { SETTLING_ROUNDS } else { 0 };
        for round in 0..self.rounds {
            if !current.is_legal() {
                break;
            }
            let (attempt, wanted) = self.routed(&roomy, &current, context, random)?;
            let is_hopeless = self.to_beat.is_some_and(|cost| {
                attempt.score.cost > cost + HOPELESS[usize::from(round >= settling_rounds)]
            });
            let is_done = attempt.is_routed() && round >= settling_rounds;
            best.get_or_insert_with(|| attempt.clone()).keep_better(attempt);
            if is_done || is_hopeless || round + 1 == self.rounds {
                break;
            }
            if round < settling_rounds {
                needs = self.buses.least_needs();
            }
            needs.cover(
                &wanted.scaled(MARGIN * MARGIN_GROWTH.powi(round.saturating_sub(settling_rounds) as i32)),
            );
            roomy = with_room(self.whole, self.buses, &needs);
            let layout = current.layout.iter().zip(&roomy.blocks).map(|(pose, block)| {
                let width = (block.area * pose.size[0] / pose.size[1]).sqrt();
                block.pose(pose.center, width, pose.orientation)
            });
            let sized = roomy.open.as_ref().map(|_| roomy.sized(current.size));
            let corner = sized.as_ref().map(|_| current.size);
            let made_way = (round >= settling_rounds)
                .then(|| project(&roomy, layout.clone().collect(), corner, context));
            current = match made_way.transpose()?.filter(Attempt::is_legal) {
                Some(legal) => legal,
                None => settle(&roomy, sized.as_ref().unwrap_or(&roomy), layout.collect(), context)?,
            };
        }
        Ok(best.unwrap_or(current))
    }
}
