//! Features where they meet: constraints with sites, fences, large designs, open outlines and time limits.

use pef::{Constraint, ConstraintKind, Floorplan, Module, ModuleId, Orientation, Rect, ViolationKind};

use crate::support::constraints::keeps;
use crate::support::fixtures::{Warnings, connect, hard, mesh, plan_of, stated};
use crate::support::legality::run_legally;

fn bind(plan: &mut Floorplan, kind: &str, modules: impl IntoIterator<Item = u32>) {
    plan.add_constraint(Constraint::required(kind.parse().unwrap(), modules.into_iter().map(ModuleId)))
        .unwrap();
}

fn assert_kept(plan: &Floorplan) {
    assert!(plan.constraints().iter().all(|constraint| keeps(plan, constraint)));
    assert_eq!(plan.unmet_preferences(), []);
}

fn placed(size: [f64; 2], x: f64, y: f64) -> Module {
    Module::hard("", size[0], size[1]).at(x, y, Orientation::N)
}

fn fixed(size: [f64; 2], x: f64, y: f64) -> Module {
    let mut module = placed(size, x, y);
    module.fixed = true;
    module
}

fn faults(plan: &Floorplan) -> Vec<ViolationKind> {
    plan.violations().iter().map(|violation| violation.kind).collect()
}

#[test]
fn half_steps_do_not_add_up_to_a_line() {
    let stairs = |count: u32, kind: &str| {
        let step = |at: u32| placed([4.0, 4.0 + 0.5 * f64::from(at)], 10.0 * f64::from(at), 0.0);
        let mut plan = plan_of(100.0, 100.0, (0..count).map(step));
        plan.set_option("site", "1x1").unwrap();
        bind(&mut plan, kind, 0..count);
        faults(&plan)
    };
    assert_eq!(stairs(2, "align top"), []);
    assert_eq!(stairs(3, "align top"), [ViolationKind::Constraint]);
    assert_eq!(stairs(3, "align center_y"), []);
    assert_eq!(stairs(5, "align center_y"), [ViolationKind::Constraint]);
}

#[test]
fn the_axis_of_a_mirror_does_not_drift_from_pair_to_pair() {
    for (pairs, expected) in [(2, vec![]), (3, vec![ViolationKind::Constraint])] {
        let pair = |at: u32| [0.0, 20.0 + f64::from(at)].map(|x| placed([4.0; 2], x, 10.0 * f64::from(at)));
        let mut plan = plan_of(100.0, 100.0, (0..pairs).flat_map(pair));
        plan.set_option("site", "1x1").unwrap();
        bind(&mut plan, "mirror vertical", 0..2 * pairs);
        assert_eq!(faults(&plan), expected);
    }
}

#[test]
fn an_array_has_no_gaps_and_no_holes_and_an_incremental_run_closes_them() {
    let with_gap = [[0.0, 0.0], [11.0, 0.0], [0.0, 10.0], [11.0, 10.0]];
    let with_hole = [[0.0, 0.0], [0.0, 10.0], [10.0, 10.0]];
    for corners in [&with_gap[..], &with_hole] {
        let mut plan = plan_of(60.0, 60.0, corners.iter().map(|&[x, y]| placed([10.0; 2], x, y)));
        bind(&mut plan, "array 2", 0..corners.len() as u32);
        assert_eq!(faults(&plan), [ViolationKind::Constraint]);
        plan.run_incremental(&mut ()).unwrap();
        assert_kept(&plan);
    }
}

#[test]
fn a_fixed_module_on_decimal_sites_can_lead_every_kind() {
    for kind in ["abut", "align left", "align top", "mirror vertical", "array", "same_shape"] {
        for weight in ["", "prefer 50"] {
            let leader = fixed([2.1, 2.8], 0.7 * 3.0, 1.4 * 3.0);
            let mut plan = plan_of(21.0, 28.0, [leader, Module::hard("", 2.1, 2.8)]);
            plan.set_option("site", "0.7x1.4").unwrap();
            plan = stated(plan, &format!("{weight} {kind}: m0 m1"));
            plan.run(&mut ()).unwrap();
            assert_eq!((plan.violations(), plan.unmet_preferences()), (vec![], vec![]), "{kind}");
            let before = plan.modules().to_vec();
            plan.legalize(&mut ()).unwrap();
            assert_eq!(plan.modules(), before, "{kind}");
        }
    }
}

#[test]
fn a_bound_module_leaves_the_fence_of_another_free() {
    for weight in ["", "prefer 10"] {
        let mut fenced = Module::hard("", 30.0, 30.0);
        fenced.fence = Some(Rect::new(0.0, 0.0, 30.0, 30.0));
        let modules = [fenced, Module::hard("", 20.0, 20.0), Module::pad("", 0.0, 0.0)];
        let mut plan = plan_of(200.0, 200.0, modules.into_iter().chain(hard(700, 5.0, 5.0)));
        connect(&mut plan, (3..702).map(|at| (at, at + 1)).chain([(1, 2)]));
        plan.set_option("effort", "low").unwrap();
        plan = stated(plan, &format!("{weight} edge left: m1"));
        run_legally(&mut plan);
        assert_kept(&plan);
    }
}

#[test]
fn one_constraint_can_bind_hundreds() {
    for kind in ["array", "mirror vertical", "abut"] {
        let mut plan = plan_of(270.0, 270.0, hard(729, 7.0, 7.0));
        connect(&mut plan, (1..729).map(|at| (at - 1, at)).chain((27..729).map(|at| (at - 27, at))));
        plan.set_option("effort", "low").unwrap();
        bind(&mut plan, kind, 0..400);
        run_legally(&mut plan);
        assert_kept(&plan);
    }
}

#[test]
fn a_preference_that_cannot_hold_costs_no_legality() {
    let mut plan = plan_of(30.0, 10.0, hard(3, 10.0, 10.0));
    plan = stated(plan, "prefer 1000 edge left: m0 m1 m2\nprefer 1000 array 1: m0 m1");
    run_legally(&mut plan);
    assert_eq!(plan.unmet_preferences().len(), 2);
}

#[test]
fn a_preference_that_was_given_up_is_not_sought_again() {
    let mut plan = plan_of(100.0, 10.0, [Module::hard("phy", 10.0, 10.0), Module::pad("far", 295.0, 5.0)]);
    connect(&mut plan, [(0, 1)]);
    plan = stated(plan, "prefer 20 edge left: phy");
    plan.run(&mut ()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("design.json");
    plan.write(&path, None).unwrap();
    assert!(std::fs::read_to_string(&path).unwrap().contains(r#""given_up":true"#));
    let mut saved = Floorplan::default();
    saved.read_design(&path, &mut ()).unwrap();
    let mut warnings = Warnings::default();
    saved.run_incremental(&mut warnings).unwrap();
    assert_eq!((saved.modules(), warnings.0.len()), (plan.modules(), 1));
    assert_eq!(saved.statistic("legalize_seconds"), Ok(0.0));
}

#[test]
fn legalize_keeps_the_given_placement_and_outline_under_smallest_outline() {
    let modules = [placed([10.0; 2], 0.0, 0.0), placed([10.0; 2], 9.0, 0.0), placed([10.0; 2], 70.0, 80.0)];
    let mut plan = plan_of(100.0, 100.0, modules);
    plan.set_option("smallest_outline", "true").unwrap();
    let before = plan.clone();
    plan.legalize(&mut ()).unwrap();
    assert_eq!((plan.outline(), &plan.modules()[2]), (before.outline(), &before.modules()[2]));
    assert_eq!(plan.violations(), []);
}

#[test]
fn two_calls_find_the_smallest_outline_that_one_does() {
    for pads_follow in ["false", "true"] {
        let mut whole = mesh(4, 10.0);
        whole.set_option("smallest_outline", "true").unwrap();
        whole.set_option("pads_follow", pads_follow).unwrap();
        whole.set_option("effort", "low").unwrap();
        let mut halves = whole.clone();
        whole.run(&mut ()).unwrap();
        halves.run_global(&mut ()).unwrap();
        halves.legalize(&mut ()).unwrap();
        assert_eq!((halves.outline(), halves.modules()), (whole.outline(), whole.modules()));
    }
}

#[test]
fn the_smallest_outline_of_many_modules_is_well_filled_around_a_long_array() {
    let mut plan = plan_of(1.0, 1.0, hard(700, 10.0, 10.0));
    connect(&mut plan, (1..700).map(|at| (at - 1, at)));
    plan.add_constraint(Constraint::required(ConstraintKind::Array { columns: 35 }, (0..35).map(ModuleId)))
        .unwrap();
    plan.set_option("smallest_outline", "true").unwrap();
    plan.set_option("effort", "low").unwrap();
    plan.run(&mut ()).unwrap();
    assert_kept(&plan);
    assert!(700.0 * 100.0 / plan.outline().area() > 0.8, "{:?}", plan.outline());
}

#[test]
fn a_fixed_module_that_cannot_reach_an_open_edge_spoils_no_other_preference() {
    let soft = (0..12).map(|_| Module::soft("", 100.0, 0.2, 5.0));
    let modules = [fixed([10.0; 2], 30.0, 0.0), fixed([10.0; 2], 29.0, 20.0)].into_iter().chain(soft);
    let mut plan = plan_of(100.0, 100.0, modules);
    connect(&mut plan, (1..14).map(|at| (at - 1, at)));
    plan.set_option("smallest_outline", "true").unwrap();
    plan = stated(plan, "prefer 20 edge right: m1\nprefer 20 edge right: m0 m2\nprefer 20 edge left: m5 m6");
    plan.run(&mut ()).unwrap();
    let unmet: Vec<_> = plan.unmet_preferences().iter().map(|each| each.constraint).collect();
    assert_eq!(unmet, [Some(0)]);
}

#[test]
fn a_floating_pad_moves_even_if_no_module_can() {
    let mut pad = Module::pad("", 0.0, 0.0);
    pad.stretches = vec![Rect::new(0.0, 0.0, 100.0, 0.0)];
    let mut plan = plan_of(100.0, 100.0, [fixed([10.0; 2], 60.0, 20.0), pad]);
    connect(&mut plan, [(0, 1)]);
    plan.run(&mut ()).unwrap();
    assert_eq!(plan.wirelength(), Ok(25.0));
}

#[test]
fn a_module_is_mirrored_only_where_that_gains() {
    let mut plan = mesh(6, 10.0);
    plan = stated(plan, "edge left: m7");
    plan.run(&mut ()).unwrap();
    assert!(plan.modules().iter().all(|module| module.placement.unwrap().orientation == Orientation::N));
}

#[test]
fn the_time_of_a_run_with_constraints_is_booked_under_each_stage() {
    let mut plan = stated(mesh(5, 10.0), "edge left: m7\nabut: m1 m2 m20");
    plan.run(&mut ()).unwrap();
    for stage in ["global_seconds", "legalize_seconds", "refine_seconds"] {
        assert!(plan.statistic(stage).unwrap() > 0.0, "{stage}");
    }
}
