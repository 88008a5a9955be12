//! The steps for modules in one outline: several starts, of which the best go on to each next stage.

use std::borrow::Cow;

use super::request::Start;
use super::state::{Finalist, Run};
use crate::base::{control::Stage, error::Result};
use crate::solver::constraints::Constraint;
use crate::solver::geometry::{Layout, Pose};
use crate::solver::global::{self, GlobalResult};
use crate::solver::in_place::{Given, complete, legalize_in_place};
use crate::solver::legalize::{Search, Stiffening, persist, push_apart, rearrange};
use crate::solver::problem::{Attempt, Block, Problem};
use crate::solver::{context::Context, parameters::StartParameters, random::Random, refine::refine};

/// What searching is expected to add to the cost of a layout that pushing has left jammed.
const JAM_COST: f64 = 0.02;
/// The whitespace that an open outline starts with, as a share of the movable area.
const FIRST_WHITESPACE: f64 = 0.15;
/// A required link that is given up costs this share of the cost, when a failure is explained.
const REQUIRED_PRICE: f64 = 10.0;

type Method = fn(&Problem, &mut Search, &Context, &mut Random) -> Result<()>;

/// How promising a rough layout is. The lesser is the better.
fn promise(problem: &Problem, layout: &[Pose]) -> f64 {
    problem.objective.value(layout).ln() + problem.breaches(layout, problem.mean_side()).forgone
}

/// The better half of the starts.
pub(super) fn starts(problem: &Problem, context: &Context) -> Result<Vec<Start>> {
    let StartParameters { least, most, budget, .. } = context.parameters.starts;
    let count = (budget / problem.blocks.len()).clamp(least, most[usize::from(!problem.giants().is_empty())]);
    let start = |_, context: &Context, random: &mut Random| {
        Ok(Start { rough: global::floorplan(problem, context, random)?, seed: random.seed() })
    };
    let mut starts = context.starts(0..count, &mut Random::new(context.parameters.seed), start, |_| ())?;
    starts.sort_by(|a, b| promise(problem, &a.rough.layout).total_cmp(&promise(problem, &b.rough.layout)));
    starts.truncate(count.div_ceil(2));
    Ok(starts)
}

/// Pushes each start apart. The most promising come first.
fn push_all(problem: &Problem, starts: &[Start], context: &Context) -> Result<Vec<Finalist>> {
    let stiffening = Stiffening::after_global(context.parameters);
    let pushed = context.side_by_side(starts.iter().collect(), |Start { rough, seed }, context| {
        let mut random = Random::new(*seed);
        let search = push_apart(problem, &rough.layout, stiffening, context, &mut random)?;
        Ok(Finalist { search, rough: rough.clone(), random })
    });
    let mut finalists = pushed.into_iter().collect::<Result<Vec<Finalist>>>()?;
    let expected = |Finalist { search: Search { best, .. }, .. }: &Finalist| {
        best.score.cost + if best.is_legal() { 0.0 } else { JAM_COST }
    };
    finalists.sort_by(|a, b| expected(a).total_cmp(&expected(b)));
    Ok(finalists)
}

impl Run<'_> {
    /// Goes on in an outline of this size, if the outline is open.
    pub(super) fn enter(&mut self, size: [f64; 2]) {
        if self.problem.open.is_some() {
            self.attempts.extend(self.finalists.drain(..).map(|finalist| finalist.search.best));
            self.current = Cow::Owned(self.problem.sized(size));
        }
    }

    pub(super) fn spread(&mut self) -> Result<()> {
        if self.problem.open.is_some() {
            self.enter(self.problem.size_with(FIRST_WHITESPACE, self.problem.likely_aspect()));
        }
        self.starts = starts(&self.current, &self.context)?;
        Ok(())
    }

    pub(super) fn resume(&mut self) -> Result<()> {
        let spread = self.request.spread.expect("the run comes from it");
        self.enter(spread.size);
        self.starts = spread.starts.clone();
        Ok(())
    }

    /// The pose of each block that has a placement.
    fn poses(&self) -> Vec<Option<Pose>> {
        let pose = |block: &Block| Some(self.frame.pose(block, &self.frame.module(block).placement?));
        self.current.blocks.iter().map(pose).collect()
    }

    pub(super) fn adopt(&mut self) -> Result<()> {
        let random = &mut self.random();
        let mut layout = complete(self.problem, &self.poses(), random);
        if self.problem.open.is_some() {
            // The edits may need more room than the outline has.
            let size = self.frame.bounds(&self.request.design.outline()).high;
            let whitespace = self.problem.whitespace_in(size).max(FIRST_WHITESPACE);
            self.enter(self.problem.size_with(whitespace, size[0] / size[1]));
            layout = self.current.stretched(&layout, size);
        }
        self.starts =
            vec![Start { rough: GlobalResult { layout, ..Default::default() }, seed: random.seed() }];
        Ok(())
    }

    /// Applies a method to the leading finalists, side by side.
    fn advance(&mut self, method: Method) -> Result<()> {
        let leaders = self.finalists.iter_mut().take(self.context.parameters.starts.finalists).collect();
        let each = |finalist: &mut Finalist, context: &Context| {
            method(&self.current, &mut finalist.search, context, &mut finalist.random)
        };
        self.context.side_by_side(leaders, each).into_iter().collect()
    }

    /// A jam may come from a global result that is twisted. Slower starts cost less than a long search.
    fn start_again(&mut self) -> Result<()> {
        let Finalist { rough, random, .. } = &mut self.finalists[0];
        let parameters = &self.context.parameters.with_slower_starts(random.seed());
        let slower = starts(&self.current, &Context { parameters, ..self.context.silent() })?;
        if promise(&self.current, &slower[0].rough.layout) < promise(&self.current, &rough.layout) - JAM_COST
        {
            self.finalists.splice(..0, push_all(&self.current, &slower[..1], &self.context)?);
            self.advance(rearrange)?;
        }
        Ok(())
    }

    /// Until the first finalists are legal, or nothing is left to try.
    fn clear_finalists(&mut self, persists: bool) -> Result<()> {
        self.advance(rearrange)?;
        if persists && self.finalists[0].search.failures > 1 && !self.context.parameters.paper {
            self.start_again()?;
        }
        if persists { self.advance(persist) } else { Ok(()) }
    }

    /// Without `persists` it stops at the first jam.
    pub(super) fn legalize_starts(&mut self, persists: bool) -> Result<()> {
        self.finalists = push_all(&self.current, &self.starts, &self.context)?;
        let result = self.clear_finalists(persists);
        self.finalists.sort_by_key(|finalist| finalist.search.best.score);
        let Finalist { search, rough, .. } = &self.finalists[0];
        self.statistics.fallbacks = search.failures as f64;
        let [pushed, rearranged] = [&search.rough, &search.best].map(|attempt| attempt.layout.clone());
        self.follow(&rough.clone());
        self.keep_still(Stage::Legalize, "Pushed apart", &pushed);
        if rearranged != pushed {
            self.keep_still(Stage::Legalize, "Rearranged", &rearranged);
        }
        result
    }

    pub(super) fn legalize(&mut self) -> Result<()> {
        // An open outline has room to give instead.
        if self.has_legal() { Ok(()) } else { self.legalize_starts(self.problem.open.is_none()) }
    }

    /// Wires hold blocks in the places where they jam, so a floorplan without them may be found where none
    /// was.
    pub(super) fn unwire(&mut self) -> Result<()> {
        if self.has_legal() || self.problem.objective.len() == 0 {
            return Ok(());
        }
        let bare = &self.problem.without_nets();
        let context = &self.context.silent();
        let Finalist { mut search, mut random, .. } =
            push_all(bare, &starts(bare, context)?, context)?.swap_remove(0);
        rearrange(bare, &mut search, context, &mut random)?;
        persist(bare, &mut search, context, &mut random)?;
        self.finalists[0].search.best.keep_better(Attempt::new(self.problem, search.best.layout));
        Ok(())
    }

    pub(super) fn refine(&mut self) -> Result<()> {
        self.advance(refine)
    }

    /// What becomes of the poses when they are made legal, and the layout that this has started from.
    fn nudged(&self, poses: &[Option<Pose>]) -> Result<(Attempt, Layout)> {
        let Self { request, problem, .. } = self;
        let random = &mut self.random();
        let is_free: Vec<bool> = problem.blocks.iter().map(|block| request.is_free(block.module)).collect();
        let seeks = |constraint: &Constraint| request.seeks(constraint.number);
        // A long search scrambles the placement, so it cannot beat a legal one that is at hand.
        let mut parameters = *self.context.parameters;
        parameters.legalize.persists &= !self.has_legal();
        let layout = complete(problem, poses, random);
        let given = Given { layout: &layout, is_free: &is_free, seeks: &seeks };
        let context = &Context { parameters: &parameters, ..self.context };
        Ok((legalize_in_place(problem, &given, context, random)?, layout))
    }

    /// A released block stays, unless moving it pays for what it pushes aside and shortens the wires.
    pub(super) fn nudge(&mut self) -> Result<()> {
        let poses = self.poses();
        let unless_free =
            |(pose, block): (&Option<Pose>, &Block)| pose.filter(|_| !self.request.is_free(block.module));
        let kept: Vec<Option<Pose>> = poses.iter().zip(&self.problem.blocks).map(unless_free).collect();
        let (stayed, start) = self.nudged(&poses)?;
        self.attempts.push(stayed);
        self.home = Some(start);
        if kept != poses {
            let (moved, start) = self.nudged(&kept)?;
            let stayed = &self.attempts[0];
            let wired = |attempt: &Attempt| Attempt::new(self.problem, attempt.layout.clone()).score;
            if moved.score < stayed.score && (!stayed.is_legal() || wired(&moved) < wired(stayed)) {
                self.attempts[0] = moved;
                self.home = Some(start);
            }
        }
        self.keep_still(Stage::Legalize, "As given", &self.home.clone().unwrap_or_default());
        Ok(())
    }

    pub(super) fn explain(&mut self) -> Result<()> {
        let least_bad = self.ranked()[0];
        if least_bad.is_legal() || self.problem.constraints.required().next().is_none() {
            return Ok(());
        }
        let problem = &*self.problem_of(least_bad);
        let softened = |each: &Constraint| Constraint { price: Some(REQUIRED_PRICE), ..each.clone() };
        let constraints = problem.constraints.replaced(problem.constraints.required().map(softened));
        let is_free = &vec![false; problem.blocks.len()];
        let given = Given { layout: &least_bad.layout, is_free, seeks: &|_| true };
        let soft = &Problem { constraints, ..problem.clone() };
        let clear = legalize_in_place(soft, &given, &self.context, &mut self.random())?;
        if clear.is_legal() {
            self.attempts = vec![Attempt::new(problem, clear.layout)];
            self.finalists.clear();
        }
        Ok(())
    }
}
