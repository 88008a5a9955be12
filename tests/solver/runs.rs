//! What a run promises: the same answer twice, and a way to stop it.

use std::ops::ControlFlow;

use pef::{ErrorKind, Floorplan, Monitor, Progress, Stage};

use crate::support::feasible;
use crate::support::fixtures::mesh;
use crate::support::legality::{assert_legal, run_legally};

fn run_with(plan: &Floorplan, option: &str, value: &str) -> Floorplan {
    let mut plan = plan.clone();
    plan.set_option(option, value).and_then(|()| plan.run(&mut ())).unwrap();
    plan
}

#[test]
fn the_thread_count_does_not_matter_and_the_seed_does() {
    // The mesh is large enough for every parallel path.
    for plan in [mesh(60, 1.0), feasible::design(60, 0.2, 11)] {
        let one = run_with(&plan, "threads", "1");
        assert!(one.modules() == run_with(&plan, "threads", "3").modules());
        assert!(one.modules() != run_with(&plan, "seed", "2").modules());
    }
}

#[test]
fn global_then_legalize_is_the_whole_run() {
    for effort in ["low", "default", "high"] {
        let mut plan = mesh(6, 1.0);
        let whole = run_with(&plan, "effort", effort);
        plan.set_option("effort", effort).and_then(|()| plan.run_global(&mut ())).unwrap();
        assert_ne!(plan.violations(), []);
        plan.legalize(&mut ()).unwrap();
        assert_eq!(plan.modules(), whole.modules());
    }
}

#[test]
fn the_unit_of_length_does_not_matter() {
    let [plain, scaled] = [1.0, 3.7e-5].map(|unit| {
        let mut plan = mesh(9, unit);
        run_legally(&mut plan);
        plan
    });
    for (a, b) in plain.modules().iter().zip(scaled.modules()) {
        let (a, b) = (a.placement.unwrap().rect, b.placement.unwrap().rect);
        assert!(
            (a.x - b.x / 3.7e-5).abs() + (a.y - b.y / 3.7e-5).abs() + (a.width - b.width / 3.7e-5).abs()
                < 1e-7
        );
    }
}

struct CancelAt(Stage);

impl Monitor for CancelAt {
    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        if progress.stage == self.0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

#[test]
fn a_run_cancelled_in_any_stage_changes_nothing() {
    for stage in [Stage::Global, Stage::Legalize, Stage::Refine] {
        let mut plan = mesh(8, 1.0);
        assert_eq!(plan.run(&mut CancelAt(stage)).unwrap_err().kind(), ErrorKind::Cancelled);
        assert_eq!(plan.modules(), mesh(8, 1.0).modules());
    }
}

#[test]
fn a_time_limit_gives_a_legal_result_or_its_own_status() {
    let (before, mut seconds, mut refusals) = (mesh(15, 1.0), 1e-9, 0);
    loop {
        let mut plan = before.clone();
        plan.set_option("effort", "high")
            .and_then(|()| plan.set_option("time_limit", &seconds.to_string()))
            .unwrap();
        match plan.run(&mut ()) {
            Ok(()) => break assert_legal(&plan, &before),
            Err(error) => {
                assert_eq!((error.kind(), plan.modules()), (ErrorKind::TimeLimit, before.modules()))
            }
        }
        (seconds, refusals) = (2.0 * seconds, refusals + 1);
    }
    assert!(refusals > 0);
}

#[test]
fn the_published_legalizer_needs_no_fallback() {
    for seed in ["1", "2", "3"] {
        let mut plan = mesh(12, 1.0);
        plan.set_option("preset", "paper").and_then(|()| plan.set_option("seed", seed)).unwrap();
        run_legally(&mut plan);
        assert_eq!(plan.statistic("fallbacks"), Ok(0.0));
    }
}
