//! The step that makes room for routes, and the routes of a result.

use super::request::Origin;
use super::state::Run;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::figure::denoised;
use crate::check::{route_violations, wired};
use crate::model::{ModuleId, Placement, Route};
use crate::solver::geometry::{Bounds, Pose};
use crate::solver::problem::{Attempt, Frame, Host};
use crate::solver::route::{Strand, route};
use crate::solver::{context::Context, pack::Wiring};

/// The most rounds of routing and making way.
const ROUNDS: usize = 24;

/// Why some routes are not legal, if they are not.
pub(super) fn routing_fault(frame: &Frame, placements: &[Placement], routes: &[Route]) -> Option<Error> {
    let faults = route_violations(&wired(frame.rules(), placements, routes)?);
    let more = if faults.len() > 1 { format!(" ({} more faults)", faults.len() - 1) } else { String::new() };
    let advice = "try a larger outline, more sides for pins, or feedthroughs";
    let message = format!("no routable floorplan was found: {}{more}; {advice}", faults.first()?.message);
    Some(Error::new(ErrorKind::NoLegalResult, message))
}

impl Run<'_> {
    /// For a layout that no trial has routed: that of the ordinary stages, or the caller's.
    pub(super) fn make_way(&mut self) -> Result<()> {
        let Some(buses) = &self.problem.buses else { return Ok(()) };
        let start = match self.origin {
            Origin::Settled => {
                let placements = self.request.design.placements()?;
                let is_right = |routes: &[Route]| routing_fault(self.frame, &placements, routes).is_none();
                if is_right(self.request.design.routes()) || is_right(&self.routes(self.frame, &placements)?)
                {
                    return Ok(());
                }
                Attempt::new(self.problem, self.given_layout()?)
            }
            _ => self.ranked()[0].clone(),
        };
        if start.is_legal() && !start.is_routed() {
            let needs = start.needs.as_deref().cloned().unwrap_or_default();
            let wiring = Wiring {
                whole: self.problem,
                buses,
                settles: self.is_from_scratch(),
                rounds: ROUNDS,
                to_beat: None,
            };
            let routed = wiring.run(start, needs, &self.context.silent(), &mut self.random())?;
            self.attempts.push(routed);
        }
        Ok(())
    }

    /// The best routes for a placement, legal or not. No time limit stops this.
    pub(super) fn routes(&self, frame: &Frame, placements: &[Placement]) -> Result<Vec<Route>> {
        let Some(buses) = &self.problem.buses else { return Ok(Vec::new()) };
        let unit = frame.user_length(1.0);
        let outline = frame.design.outline();
        let scaled = |x: f64, y: f64| [(x - outline.x) / unit, (y - outline.y) / unit];
        let body = |host: &Host| {
            let Placement { rect, orientation } = placements[host.member.module];
            Pose::filling(
                &Bounds { low: scaled(rect.x, rect.y), high: scaled(rect.right(), rect.top()) },
                orientation,
            )
        };
        let bodies: Vec<Pose> = buses.hosts.iter().map(body).collect();
        let whole = Bounds { low: [0.0; 2], high: scaled(outline.right(), outline.top()) };
        let context = Context { control: &self.context.control.without_deadline(), ..self.context };
        let to_user = |Strand { leg, wires, points }: Strand| {
            let leg = &buses.legs[leg];
            let to = ModuleId(buses.hosts[leg.ends[1].host].member.module as u32);
            let points: Vec<(f64, f64)> =
                points.into_iter().map(|point| frame.user_point(point).map(denoised).into()).collect();
            Route::new(leg.net, to, wires, points)
        };
        Ok(route(buses, &bodies, &whole, &context)?.strands.into_iter().map(to_user).collect())
    }

    /// The design's own routes if they suit a placement, or if they are only to be scored, and else new ones.
    pub(super) fn kept_routes(&self, placements: &[Placement], is_scored: bool) -> Result<Vec<Route>> {
        let own = self.request.design.routes();
        let stay = (is_scored && !own.is_empty()) || routing_fault(self.frame, placements, own).is_none();
        if stay { Ok(own.into()) } else { self.routes(self.frame, placements) }
    }
}
