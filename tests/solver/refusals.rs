//! Designs that must be refused with the reason, and failures that say where they are stuck.

use pef::{ErrorKind, Floorplan, Module, Orientations, Rect, ViolationKind};

use crate::support::fixtures::{Warnings, connect, hard, plan_of};
use crate::support::legality::run_legally;

fn refusal(mut plan: Floorplan, kind: ErrorKind) -> String {
    let error = plan.run(&mut ()).unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert!(plan.modules().iter().all(|module| module.placement.is_none()));
    error.to_string()
}

fn blocked(mut plan: Floorplan, blockages: &[[f64; 4]]) -> Floorplan {
    blockages
        .iter()
        .for_each(|&[x, y, width, height]| plan.add_blockage(Rect::new(x, y, width, height)).unwrap());
    plan
}

#[test]
fn a_module_that_fits_only_turned_says_so() {
    let mut tall = Module::hard("tall", 10.0, 80.0);
    assert_eq!(
        refusal(plan_of(100.0, 50.0, [tall.clone()]), ErrorKind::Infeasible),
        "module 'tall' (10 x 80) does not fit in the outline (100 x 50); it would if quarter turns were allowed"
    );
    tall.orientations = Orientations::all();
    run_legally(&mut plan_of(100.0, 50.0, [tall]));
}

#[test]
fn too_much_area_is_refused_with_both_areas() {
    let plan =
        blocked(plan_of(10.0, 10.0, hard(7, 3.0, 3.0)), &[[0.0, 0.0, 3.0, 10.0], [2.0, 0.0, 2.0, 20.0]]);
    assert_eq!(
        refusal(plan, ErrorKind::Infeasible),
        "the movable modules need an area of 63, but the outline has only 60 free"
    );
}

#[test]
fn modules_that_are_too_bulky_are_counted() {
    assert!(
        refusal(plan_of(10.0, 10.0, hard(2, 6.0, 6.0)), ErrorKind::Infeasible)
            .contains("'m0' (6 x 6) and 'm1' (6 x 6)")
    );
    run_legally(&mut plan_of(109.0, 109.0, hard(100, 10.0, 10.0)));
    assert!(
        refusal(plan_of(109.0, 109.0, hard(101, 10.0, 10.0)), ErrorKind::Infeasible)
            .contains("and 93 more cannot all be in the outline")
    );
}

#[test]
fn a_crowded_fence_is_named_with_its_members_among_many_fences() {
    let fenced = |index: usize, side: f64| {
        let mut module = Module::hard("", side, side);
        module.fence = Some(Rect::new(30.0 * (index % 20) as f64, 30.0 * (index / 20) as f64, 25.0, 25.0));
        module
    };
    let modules = (0..300).map(|index| fenced(index, 5.0)).chain((0..5).map(|_| fenced(399, 9.0)));
    assert_eq!(
        refusal(plan_of(600.0, 600.0, modules), ErrorKind::Infeasible),
        "'m300', 'm301', 'm302', 'm303' and 'm304' cannot all be in the fence at (570, 570) (25 x 25): too few modules of their sizes fit side by side"
    );
}

#[test]
fn the_gaps_between_obstacles_are_measured_and_counted() {
    let cross = [[49.0, 0.0, 2.0, 100.0], [0.0, 49.0, 100.0, 2.0]];
    let refused = |count, side| {
        refusal(blocked(plan_of(100.0, 100.0, hard(count, side, side)), &cross), ErrorKind::Infeasible)
    };
    assert!(refused(1, 50.0).starts_with("module 'm0' (50 x 50) fits in no gap"));
    assert!(refused(17, 19.0).ends_with("hold only 16 such modules"));
    run_legally(&mut blocked(plan_of(100.0, 100.0, hard(16, 19.0, 19.0)), &cross));
}

/// The two bars have to cross, which none of the proofs sees.
fn bars() -> Floorplan {
    plan_of(
        10.0,
        10.0,
        [
            Module::hard("small", 1.0, 1.0),
            Module::hard("wide", 9.0, 2.0),
            Module::hard("tall", 2.0, 9.0),
            Module::hard("square", 3.0, 3.0),
        ],
    )
}

fn unprovable() -> Floorplan {
    let mut plan = plan_of(20.0, 10.0, bars().modules().to_vec());
    plan.add_blockage(Rect::new(10.0, 0.0, 10.0, 9.5)).unwrap();
    plan
}

#[test]
fn a_failure_names_where_it_is_stuck_and_leaves_the_placement_on_request() {
    let message = refusal(unprovable(), ErrorKind::NoLegalResult);
    assert!(
        (message.contains("'wide'") || message.contains("'tall'"))
            && !message.contains("'small'")
            && message.contains("worst at ("),
        "{message}"
    );

    let mut plan = unprovable();
    plan.set_option("keep_failed", "true").unwrap();
    assert_eq!(plan.run(&mut ()).unwrap_err().to_string(), message);
    let faults = plan.violations();
    assert!(
        (1..=3).contains(&faults.len()) && faults.iter().all(|fault| fault.kind != ViolationKind::Unplaced)
    );
}

#[test]
fn a_row_that_is_too_long_only_as_doubles_is_no_success() {
    assert!(
        refusal(plan_of(0.3, 1.0, hard(3, 0.1, 1.0)), ErrorKind::NoLegalResult).contains("a rounding error")
    );
    run_legally(&mut plan_of(0.1 + 0.1 + 0.1, 1.0, hard(3, 0.1, 1.0)));
}

#[test]
fn a_costly_legalization_is_a_warning() {
    for (wall, expected) in [(1e-3, 1), (0.0, 0)] {
        // Thin walls hold the modules further apart than their areas would.
        let mut plan = plan_of(120.0, 120.0, hard(16, 16.0, 16.0));
        connect(&mut plan, (1..16).map(|index| (index - 1, index)));
        for at in [30.0, 60.0, 90.0].into_iter().filter(|_| wall > 0.0) {
            plan = blocked(plan, &[[at, 0.0, wall, 120.0], [0.0, at, 120.0, wall]]);
        }
        let mut warnings = Warnings::default();
        plan.run(&mut warnings).unwrap();
        assert_eq!(
            warnings.0.iter().filter(|text| text.contains("longer than after global")).count(),
            expected
        );
    }
}
