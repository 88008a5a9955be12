//! The rules of a planner, polygons and filling.

use pef::{ErrorKind, Floorplan, Module, ModuleId, Orientations, Polygon, Rect};
use proptest::{prelude::*, test_runner::RngSeed};

use crate::support::constraints::keeps;
use crate::support::crossed::{Kind, Mix};
use crate::support::fixtures::{connect, hard, plan_of, stated};
use crate::support::legality::{assert_legal, edges, run_legally};
use crate::support::planning::distance;

fn rect(plan: &Floorplan, index: usize) -> Rect {
    plan.modules()[index].placement.unwrap().rect
}

fn with_all_rules(seed: u64) -> Mix {
    let plain = Mix::plain(40, 0.3, seed);
    Mix { kinds: Kind::PLANNING.into(), soft: 0.3, turnable: 0.5, polygons: 0.2, ..plain }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_checker_agrees_after_one_module_has_moved(seed: u64, pick in 0..40u32, by in -0.3..0.3, is_upward: bool) {
        let mut plan = with_all_rules(seed).plant().planted;
        let mut module = plan.module(ModuleId(pick)).unwrap().clone();
        let rect = &mut module.placement.as_mut().unwrap().rect;
        *(if is_upward { &mut rect.y } else { &mut rect.x }) += by * plan.outline().width;
        plan.set_module(ModuleId(pick), module).unwrap();
        let broken: Vec<usize> = plan.violations().iter().filter_map(|each| each.constraint).collect();
        // An array that has lost a member may look like a smaller one to the plain check.
        let all = plan.constraints().iter().enumerate();
        for (index, constraint) in all.filter(|(_, each)| !each.kind.to_string().starts_with("array")) {
            prop_assert_eq!(broken.contains(&index), !keeps(&plan, constraint), "{:?}", constraint);
        }
    }
}

#[test]
fn all_rules_hold_together() {
    for seed in 0..4 {
        let mut case = with_all_rules(seed).plant();
        case.given.set_option("effort", "low").unwrap();
        assert_eq!(case.solve(), Ok(()), "{case}");
    }
}

#[test]
fn rules_that_contradict_each_other_are_refused_by_name() {
    for (lines, named, reason) in [
        ("distance at_least 30: m0 | m1\ndistance at_most 20: m1 | m0", &[1, 2][..], "at most 20 apart"),
        ("abut: m0 m1\ndistance at_least 1: m0 | m1", &[1, 2], "at most 0 apart"),
        ("length 25: m0 | m1\ndistance at_least 26: m0 | m1", &[1, 2], "at most 25 apart"),
        (
            "distance at_most 5: m0 | m1\ndistance at_most 5: m1 | m2\ndistance at_least 40: m0 | m2",
            &[1, 2, 3],
            "'m0' and 'm2' are at most 24.1421 apart",
        ),
        ("distance at_least 120: m0 | m1", &[1], "at most 113.137 apart"),
        ("edge left: m0\nedge right: m1\ndistance at_most 50: m0 | m1", &[1, 2, 3], "at least 80 apart"),
        ("edge top: m0\nedge bottom: m1\nlength 70: m0 | m1", &[1, 2, 3], "at least 80 apart"),
        ("edge left from 0 to 20: m0\nedge left from 50 to 70: m0", &[1, 2], "no place along the stretch"),
        ("edge top from 200 to 300: m0", &[1], "no place along the stretch"),
        ("least_size 11 5: m0", &[1], "'m0' is a hard module of 10 x 10"),
        ("least_size 101 5: soft", &[1], "'soft' would not fit"),
        ("copies: m0 | soft", &[1], "no size in common"),
    ] {
        let mut plan =
            plan_of(100.0, 100.0, hard(3, 10.0, 10.0).chain([Module::soft("soft", 400.0, 0.1, 10.0)]));
        connect(&mut plan, [(0, 1)]);
        let mut plan = stated(plan, lines);
        let error = plan.run(&mut ()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Infeasible, "{lines}: {error}");
        assert!(error.message().contains(reason), "{lines}: {error}");
        for line in named {
            assert!(error.message().contains(&plan.constraints()[line - 1].name), "{lines}: {error}");
        }
    }
}

#[test]
fn a_preferred_rule_gives_way_only_to_what_is_worth_more() {
    for (weight, is_kept) in [(1.0, false), (1000.0, true)] {
        let mut plan = plan_of(100.0, 10.0, hard(2, 10.0, 10.0));
        connect(&mut plan, [(0, 1)]);
        let mut plan = stated(plan, &format!("prefer {weight} distance at_least 30: m0 | m1"));
        run_legally(&mut plan);
        assert_eq!(distance(edges(&rect(&plan, 0)), edges(&rect(&plan, 1))) > 29.999, is_kept);
    }
}

#[test]
fn a_least_size_makes_a_soft_module_grow_and_a_hard_one_turn() {
    let mut turnable = Module::hard("turnable", 5.0, 20.0);
    turnable.orientations = Orientations::all();
    let plan = plan_of(100.0, 100.0, [Module::soft("small", 4.0, 0.5, 2.0), turnable]);
    let mut plan = stated(plan, "least_size 15 5: *");
    plan.run(&mut ()).unwrap();
    let [small, turned] = [0, 1].map(|index| rect(&plan, index));
    assert!((small.width - 15.0).abs() < 1e-3 && (small.height - 7.5).abs() < 1e-3, "{small:?}");
    assert_eq!((turned.width, turned.height), (20.0, 5.0));
}

#[test]
fn others_use_the_notch_of_a_polygon() {
    let corners = [(0.0, 0.0), (30.0, 0.0), (30.0, 10.0), (10.0, 10.0), (10.0, 30.0), (0.0, 30.0)];
    let polygon = Module::rectilinear("", Polygon::new(&corners).unwrap());
    let mut plan = plan_of(31.0, 31.0, [polygon.clone()].into_iter().chain(hard(2, 19.0, 9.0)));
    run_legally(&mut plan);
    let mut hooked = polygon;
    hooked.orientations = Orientations::MIRRORINGS;
    run_legally(&mut plan_of(42.0, 31.0, [hooked.clone(), hooked]));
}

#[test]
fn a_soft_module_gives_way_to_the_rounding_of_its_row_beside_a_polygon() {
    let corners = [(0.0, 0.0), (0.2, 0.0), (0.2, 0.1), (0.1, 0.1), (0.1, 0.2), (0.0, 0.2)];
    let polygon = Module::rectilinear("", Polygon::new(&corners).unwrap());
    let mut soft = Module::soft("", 0.01, 0.5, 2.0).at(0.0, 0.0, pef::Orientation::N);
    soft.placement.as_mut().unwrap().rect = Rect::new(0.0, 0.0, 0.1, 0.1);
    // The last stands in the notch.
    let corners = [(0.1, 0.0), (0.2, 0.0), (0.1, 0.25)];
    let others = hard(3, 0.1, 0.1).zip(corners).map(|(module, (x, y))| module.at(x, y, pef::Orientation::N));
    let polygon = polygon.at(0.0, 0.15, pef::Orientation::N);
    let mut plan = plan_of(0.3, 0.4, [soft, polygon].into_iter().chain(others));
    let before = plan.clone();
    plan.legalize(&mut ()).unwrap();
    assert_legal(&plan, &before);
    assert!(rect(&plan, 0).width < 0.1 && rect(&plan, 3).right() <= 0.3);
}

#[test]
fn filling_closes_the_hole_of_a_pinwheel() {
    let rects =
        [[0.0, 0.0, 10.2, 9.0], [10.2, 0.0, 9.8, 11.0], [10.0, 11.0, 10.0, 9.0], [0.0, 9.0, 10.0, 11.0]];
    let module = |[x, y, width, height]: [f64; 4]| {
        let mut module = Module::soft("", 80.0, 0.25, 4.0).at(x, y, pef::Orientation::N);
        module.placement.as_mut().unwrap().rect = Rect::new(x, y, width, height);
        module
    };
    let mut plan = plan_of(20.0, 20.0, rects.map(module));
    plan.set_option("fill", "2").unwrap();
    plan.legalize(&mut ()).unwrap();
    assert_eq!(plan.violations(), []);
    assert!((0..4).map(|index| rect(&plan, index).area()).sum::<f64>() > 400.0 - 1e-4);
}

#[test]
fn filling_takes_the_whitespace_up_to_its_factor() {
    // The modules take 83% of the outline as they are. Their aspects keep them out of some corners.
    for (factor, least_share) in [(1.05, 0.84), (2.0, 0.94)] {
        let modules = (0..12).map(|index| Module::soft("", f64::from(50 + 3 * index), 0.4, 2.5));
        let mut plan = plan_of(32.0, 30.0, modules);
        connect(&mut plan, (1..12).map(|index| (index - 1, index)));
        plan.set_option("fill", &factor.to_string()).unwrap();
        plan.run(&mut ()).unwrap();
        assert_eq!(plan.violations(), []);
        let growths = (0..12).map(|index| rect(&plan, index).area() / plan.modules()[index].area());
        assert!(growths.clone().all(|growth| (1.0 - 1e-9..=factor + 1e-6).contains(&growth)));
        let share = (0..12).map(|index| rect(&plan, index).area()).sum::<f64>() / plan.outline().area();
        assert!(share > least_share, "{share} at {factor}");
    }
}
