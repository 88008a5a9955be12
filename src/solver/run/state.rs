//! What the steps of a run hand on to one another, and what they note for the caller.

use std::borrow::Cow;
use std::time::Instant;

use super::request::{Origin, Request, Start};
use crate::base::{control::Stage, error::Result, statistics::Statistics};
use crate::model::{Design, Placement, Still};
use crate::solver::geometry::{Layout, Pose};
use crate::solver::legalize::Search;
use crate::solver::macros::{Clearances, Room, Selection};
use crate::solver::problem::{Attempt, Frame, Problem, Role, Score};
use crate::solver::{context::Context, global::GlobalResult, random::Random};

/// One start on its way.
pub(super) struct Finalist {
    pub search: Search,
    pub rough: GlobalResult,
    pub random: Random,
}

/// A placement of a chip's macros, with the clusters around them.
pub(super) struct Placed {
    pub placements: Vec<Placement>,
    pub clearances: Clearances,
    pub score: Score,
}

/// What the steps for a chip leave.
#[derive(Default)]
pub(super) struct Macros {
    pub selection: Selection,
    /// Where the held macros are, and what they kept of their clearances.
    pub held: Option<(Vec<Placement>, Clearances)>,
    /// What they are arranged with.
    pub clearances: Clearances,
    /// Of all blocks, the best first.
    pub arrangements: Vec<Layout>,
    pub best: Option<Result<Placed>>,
}

pub(super) struct Run<'a> {
    pub request: &'a Request<'a>,
    pub origin: Origin,
    pub frame: &'a Frame<'a>,
    pub problem: &'a Problem,
    pub room: Option<&'a Room<'a>>,
    pub context: Context<'a>,
    /// The problem in the outline that the starts and finalists are in.
    pub current: Cow<'a, Problem>,
    /// Each list has the best first.
    pub starts: Vec<Start>,
    pub finalists: Vec<Finalist>,
    pub attempts: Vec<Attempt>,
    pub macros: Macros,
    /// Since when the present step has had a legal layout.
    pub became_legal: Option<Instant>,
    /// What the displacement is measured from.
    pub home: Option<Layout>,
    pub statistics: Statistics,
    pub stills: Vec<Still>,
}

impl<'a> Run<'a> {
    pub fn new(
        request: &'a Request,
        frame: &'a Frame,
        problem: &'a Problem,
        room: Option<&'a Room>,
        context: Context<'a>,
    ) -> Self {
        let macros = (0..problem.blocks.len()).filter(|&block| problem.blocks[block].role == Role::Macro);
        let selection = Selection { moving: macros.collect(), held: Vec::new() };
        Self {
            request,
            origin: request.origin(),
            frame,
            problem,
            room,
            context,
            current: Cow::Borrowed(problem),
            starts: Vec::new(),
            finalists: Vec::new(),
            attempts: Vec::new(),
            macros: Macros { selection, ..Macros::default() },
            became_legal: None,
            home: None,
            statistics: Statistics::default(),
            stills: Vec::new(),
        }
    }

    /// All layouts that could be the result, the best first.
    pub fn ranked(&self) -> Vec<&Attempt> {
        let mut all: Vec<&Attempt> =
            self.finalists.iter().map(|each| &each.search.best).chain(&self.attempts).collect();
        all.sort_by_key(|attempt| attempt.score);
        all
    }

    pub fn has_legal(&self) -> bool {
        self.ranked().first().is_some_and(|best| best.is_legal()) || matches!(self.macros.best, Some(Ok(_)))
    }

    /// The same, with room for any routes.
    pub fn has_result(&self) -> bool {
        self.has_legal() && self.ranked().first().is_none_or(|best| best.is_routed())
    }

    /// The problem in the outline of an attempt.
    pub fn problem_of(&self, attempt: &Attempt) -> Cow<'a, Problem> {
        match self.problem.open {
            Some(_) => Cow::Owned(self.problem.sized(attempt.size)),
            None => Cow::Borrowed(self.problem),
        }
    }

    /// Whether the modules need not stay as the caller has placed them.
    pub fn is_from_scratch(&self) -> bool {
        !matches!(self.origin, Origin::Given | Origin::Settled)
    }

    pub fn random(&self) -> Random {
        Random::new(self.context.parameters.seed)
    }

    /// The design in the user's outline of this size, if the run chooses that.
    pub fn resized(&self, size: [f64; 2]) -> Option<Design> {
        self.problem.open.as_ref().map(|_| {
            let mut design = self.request.design.clone();
            design.resize(size, self.request.options.value("pads_follow"));
            design
        })
    }

    /// Applies `work` to the frame of an outline that has the solver's `size`.
    pub fn in_outline<T>(&self, size: [f64; 2], work: impl FnOnce(&Frame) -> T) -> T {
        let user_size = self.problem.open.as_ref().map(|open| open.user_size(self.frame, size));
        match user_size.and_then(|size| self.resized(size)) {
            Some(design) => work(&self.frame.resized(&design)),
            None => work(self.frame),
        }
    }

    /// `overlap` is measured only in a run that is recorded.
    pub fn still(
        &self,
        stage: Stage,
        title: String,
        layout: &[Pose],
        size: [f64; 2],
        overlap: impl FnOnce() -> f64,
    ) -> Option<Still> {
        let still =
            |frame: &Frame| Still::new(frame.design, stage, title, &frame.placements(layout), overlap());
        self.context.parameters.record.then(|| self.in_outline(size, still))
    }

    /// For a layout of the current problem.
    pub fn keep_still(&mut self, stage: Stage, title: &str, layout: &[Pose]) {
        let still = self
            .still(stage, title.into(), layout, self.current.outline.size(), || self.current.overlap(layout));
        self.stills.extend(still);
    }

    /// Notes the start that the result comes from, in place of any other.
    pub fn follow(&mut self, rough: &GlobalResult) {
        let size = self.current.outline.size();
        self.statistics.global_wirelength = self.in_outline(size, |frame| frame.wirelength(&rough.layout));
        self.statistics.global_overlap = self.current.overlap(&rough.layout);
        self.statistics.global_iterations = rough.iterations as f64;
        let still = |(iteration, layout, overlap): &(usize, Layout, f64)| {
            self.still(Stage::Global, format!("Iteration {iteration}"), layout, size, || *overlap)
        };
        self.stills = rough.trail.steps.iter().filter_map(still).collect();
        self.keep_still(Stage::Global, "Spread out", &rough.layout);
        self.home = Some(rough.layout.clone());
    }
}
