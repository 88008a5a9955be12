//! The one table that says which steps a run takes.

use std::time::Instant;

use super::request::{Call, Origin, Outcome};
use super::state::Run;
use crate::base::error::{ErrorKind, Result};

#[derive(Clone, Copy, PartialEq)]
enum Step {
    /// Global floorplanning from several starts, unless an earlier call has left those or a rough placement.
    Start,
    /// The packing search, as far as the effort pays for it.
    Pack,
    /// Unless that has found something legal, each start is made legal, and the best are refined.
    Legalize,
    Refine,
    /// If nothing is legal and routed: a longer packing search, and then the ordinary stages without the
    /// nets.
    Repack,
    Unwire,
    /// The ordinary stages again in larger outlines until one is legal, and in smaller ones while that pays.
    Loosen,
    Tighten,
    /// The caller's placement is made legal with the least moves.
    Nudge,
    /// Unless the packing search has routed the buses, the blocks make way for them.
    MakeWay,
    /// Soft blocks grow into the whitespace, if that is asked for.
    Fill,
    /// If nothing is legal: constraints are given up in place of overlap, which shows those at fault.
    Explain,
    /// The macros that are to keep their positions are made legal, and then stay.
    HoldMacros,
    /// The other macros are arranged among the clusters, and made legal.
    Arrange,
    ClearMacros,
    /// If that gave up clearances: the same again with those that there is room for.
    Rearrange,
    /// Floating ports are put where the clusters are, and those follow them.
    FollowPorts,
}

/// How the outcome is made from what the steps leave.
#[derive(Clone, Copy)]
enum End {
    /// The best start, with its overlap.
    Rough,
    /// The best attempt that can be made exactly legal, or else the caller's placement if that was legal.
    Snap,
    /// The best placement of the macros.
    Macros,
    /// The caller's placement with its rounding errors undone, unless a step has made another.
    Keep,
    /// The same as it is, with the clusters of the best arrangement if there is one.
    Score,
}

/// What a problem asks for.
#[derive(Clone, Copy)]
enum Task {
    FixedOutline,
    OpenOutline,
    Macros,
}

fn plan(call: Call, origin: Origin, task: Task) -> (&'static [Step], End) {
    use {Step::*, Task::*};
    match (origin, task) {
        (Origin::Given, Macros) if call == Call::Evaluate => {
            (&[HoldMacros, Arrange, FollowPorts], End::Score)
        }
        _ if call == Call::Evaluate => (&[], End::Score),
        (Origin::Settled, Macros) => (&[], End::Keep),
        (Origin::Settled, _) => (&[MakeWay, Fill], End::Keep),
        (Origin::Given, Macros) => (&[HoldMacros, Arrange, ClearMacros, Rearrange, FollowPorts], End::Macros),
        (_, Macros) => (&[Arrange, ClearMacros, Rearrange, FollowPorts], End::Macros),
        (Origin::Given, _) => (&[Nudge, MakeWay, Fill, Explain], End::Snap),
        _ if call == Call::Global => (&[Start], End::Rough),
        (_, FixedOutline) => {
            (&[Start, Pack, Legalize, Repack, Unwire, Refine, MakeWay, Fill, Explain], End::Snap)
        }
        (_, OpenOutline) => {
            (&[Start, Pack, Legalize, Loosen, Refine, Tighten, MakeWay, Fill, Explain], End::Snap)
        }
    }
}

impl Run<'_> {
    fn take(&mut self, step: Step) -> Result<()> {
        match step {
            Step::Start if self.origin == Origin::Spread => self.resume(),
            Step::Start if self.origin == Origin::Rough => self.adopt(),
            Step::Start => self.spread(),
            Step::Pack => self.pack(),
            Step::Legalize => self.legalize(),
            Step::Repack => self.repack(),
            Step::Unwire => self.unwire(),
            Step::Refine => self.refine(),
            Step::Loosen => self.loosen(),
            Step::Tighten => self.tighten(),
            Step::Nudge => self.nudge(),
            Step::MakeWay => self.make_way(),
            Step::Fill => self.fill(),
            Step::Explain => self.explain(),
            Step::HoldMacros => self.hold_macros(),
            Step::Arrange => self.arrange(),
            Step::ClearMacros => self.clear_macros(),
            Step::Rearrange => self.rearrange(),
            Step::FollowPorts => self.follow_ports(),
        }
    }

    /// A run that is out of time ends with what it has, if that is legal.
    pub(super) fn complete(mut self) -> Result<Outcome> {
        let task = match (self.request.chip, &self.problem.open) {
            (Some(_), _) => Task::Macros,
            (None, Some(_)) => Task::OpenOutline,
            (None, None) => Task::FixedOutline,
        };
        let (steps, end) = plan(self.request.call, self.origin, task);
        for &step in steps {
            let clock = Instant::now();
            self.became_legal = self.has_legal().then_some(clock);
            let result = self.take(step);
            let seconds = clock.elapsed().as_secs_f64();
            // A step legalizes until there is a legal layout, and refines from then on.
            let refining = self.became_legal.map_or(0.0, |since| since.elapsed().as_secs_f64().min(seconds));
            if let Step::Start | Step::Arrange = step {
                self.statistics.global_seconds += seconds;
            } else if self.origin != Origin::Settled || !self.attempts.is_empty() {
                self.statistics.legalize_seconds += seconds - refining;
                self.statistics.refine_seconds += refining;
            }
            match result {
                Err(error) if error.kind() == ErrorKind::TimeLimit && self.has_result() => {
                    self.statistics.timed_out = 1.0;
                    break;
                }
                result => result?,
            }
        }
        let outcome = match end {
            End::Rough => self.rough_outcome(),
            End::Macros => self.macros_outcome()?,
            End::Keep if self.attempts.is_empty() => self.kept_outcome()?,
            End::Snap | End::Keep => match self.snapped_outcome()? {
                outcome if outcome.failure.is_some() && self.was_legal() => self.kept_outcome()?,
                outcome => outcome,
            },
            End::Score => self.scored_outcome()?,
        };
        Ok(self.reported(outcome))
    }
}
