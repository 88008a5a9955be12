//! Constraints: they hold in every result, the checker sees each breach, and contradictions are refused.

use pef::{Constraint, ErrorKind, Floorplan, Module, ModuleId, Orientation, Rect, ViolationKind};
use proptest::prelude::*;

use crate::support::constraints::keeps;
use crate::support::crossed::Mix;
use crate::support::fixtures::{Warnings, connect, hard, plan_of, stated};
use crate::support::legality::{assert_legal, run_legally};

fn assert_kept(plan: &Floorplan) {
    for constraint in plan.constraints() {
        assert!(keeps(plan, constraint), "{constraint:?}");
    }
}

fn rect(plan: &Floorplan, index: usize) -> Rect {
    plan.modules()[index].placement.unwrap().rect
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn every_result_keeps_all_six_kinds(blocks in 24usize..60, whitespace in 0.1..0.6, seed: u64) {
        let mut plan = Mix::six_kinds(blocks, whitespace, seed).plant().planted;
        plan.set_option("effort", "low").unwrap();
        assert_kept(&plan);
        let before = plan.clone();
        match plan.run(&mut ()) {
            Ok(()) => {
                assert_legal(&plan, &before);
                assert_kept(&plan);
            }
            Err(error) => {
                prop_assert_eq!((error.kind(), plan.modules()), (ErrorKind::NoLegalResult, before.modules()));
            }
        }
    }

    #[test]
    fn the_checker_agrees_after_one_module_has_moved(seed: u64, pick: prop::sample::Index, is_upward: bool) {
        let mut plan = Mix::six_kinds(24, 0.2, seed).plant().planted;
        let id = ModuleId(pick.index(plan.modules().len()) as u32);
        let (mut module, step) = (plan.module(id).unwrap().clone(), 1e-3 * plan.outline().width);
        let rect = &mut module.placement.as_mut().unwrap().rect;
        *(if is_upward { &mut rect.y } else { &mut rect.x }) += step;
        plan.set_module(id, module).unwrap();
        plan.set_option("site", "auto").unwrap();
        let broken: Vec<usize> = plan.violations().iter().filter_map(|each| each.constraint).collect();
        // Modules that overlap are not joined either, which the plain check leaves to that of legality.
        let all = plan.constraints().iter().enumerate();
        for (index, constraint) in all.filter(|(_, each)| each.kind.to_string() != "abut") {
            prop_assert_eq!(broken.contains(&index), !keeps(&plan, constraint), "{:?}", constraint);
        }
    }
}

#[test]
fn planted_designs_are_solved_alike_on_any_number_of_threads() {
    for seed in 0..6 {
        let [one, three] = ["1", "3"].map(|threads| {
            let mut plan = Mix::six_kinds(28, 0.2, seed).plant().planted;
            plan.set_option("threads", threads).unwrap();
            run_legally(&mut plan);
            plan
        });
        assert_kept(&one);
        assert_eq!(one.modules(), three.modules());
    }
}

#[test]
fn large_hard_groups_fit_a_tight_outline() {
    for seed in [11, 69] {
        let mix = Mix { soft: 0.0, largest_group: 6, ..Mix::six_kinds(40, 0.1, seed) };
        let mut plan = mix.plant().planted;
        run_legally(&mut plan);
        assert_kept(&plan);
    }
}

#[test]
fn a_soft_module_takes_the_very_size_of_a_small_fixed_one() {
    let mut rom = Module::hard("rom", 0.37, 1.13).at(61.7, 40.3, Orientation::N);
    rom.fixed = true;
    let twin = Module::soft("twin", 0.37 * 1.13, 0.2, 5.0);
    let mut plan = stated(plan_of(99.9, 77.7, [rom, twin]), "same_shape: rom twin");
    run_legally(&mut plan);
    assert_eq!((rect(&plan, 1).width, rect(&plan, 1).height), (0.37, 1.13));
}

#[test]
fn soft_modules_abut_exactly_across_zero() {
    for seed in 0..40 {
        let mut plan = Floorplan::new(Rect::new(-9.3, -9.7, 20.1, 20.3)).unwrap();
        for index in 0..5 {
            plan.add_module(Module::soft(format!("m{index}"), 50.3 + f64::from(index), 0.3, 3.0)).unwrap();
        }
        let mut plan = stated(plan, "abut: m*");
        plan.set_option("effort", "low").unwrap();
        plan.set_option("seed", &seed.to_string()).unwrap();
        run_legally(&mut plan);
        assert_kept(&plan);
    }
}

#[test]
fn a_corner_or_a_gap_does_not_join() {
    for (x, y, is_joined) in [(2.0, 1.9, true), (2.0, 2.0, false), (2.001, 0.0, false), (-1.0, 2.0, true)] {
        let modules = [(3.0, 3.0), (3.0 + x, 3.0 + y)]
            .map(|(x, y)| Module::hard("", 2.0, 2.0).at(x, y, Orientation::N));
        let found = stated(plan_of(10.0, 10.0, modules), "abut: m*").violations();
        let kinds: Vec<_> = found.iter().map(|violation| (violation.kind, violation.constraint)).collect();
        assert_eq!(kinds, [(ViolationKind::Constraint, Some(0))][..usize::from(!is_joined)], "{x} {y}");
    }
}

#[test]
fn an_array_takes_the_order_that_suits_its_wires() {
    let mut plan = stated(plan_of(100.0, 100.0, hard(12, 10.0, 10.0)), "array 4: m*");
    // A mesh of 4 x 3, in another order than that of the ids.
    let at = |place: u32| place * 5 % 12;
    connect(&mut plan, (0..12).filter(|place| place % 4 < 3).map(|place| (at(place), at(place + 1))));
    connect(&mut plan, (0..8).map(|place| (at(place), at(place + 4))));
    run_legally(&mut plan);
    assert_kept(&plan);
    assert!((plan.wirelength().unwrap() - 170.0).abs() < 1e-6, "{:?}", plan.wirelength());
}

#[test]
fn a_preference_is_given_up_only_where_it_costs_more_than_its_weight() {
    // The wires are 200 long with the module at the right edge, and 290 with it at the left one.
    for (weight, x) in [(20, 90.0), (60, 0.0)] {
        let plan = plan_of(100.0, 10.0, [Module::hard("phy", 10.0, 10.0), Module::pad("far", 295.0, 5.0)]);
        let (mut plan, mut warnings) =
            (stated(plan, &format!("prefer {weight} edge left: phy")), Warnings::default());
        connect(&mut plan, [(0, 1)]);
        plan.run(&mut warnings).unwrap();
        assert_eq!((rect(&plan, 0).x, plan.violations()), (x, vec![]));
        let unmet: Vec<String> = plan
            .unmet_preferences()
            .into_iter()
            .map(|each| format!("the preferred {}", each.message))
            .collect();
        assert_eq!((unmet.len(), &unmet), (usize::from(x > 0.0), &warnings.0));
    }
}

#[test]
fn contradictions_are_refused_with_the_constraints_at_fault() {
    let mut fixed = Module::hard("rom", 10.0, 10.0).at(40.0, 40.0, Orientation::N);
    let mut fenced = Module::hard("adc", 10.0, 10.0);
    (fixed.fixed, fenced.fence) = (true, Some(Rect::new(70.0, 0.0, 30.0, 30.0)));
    let modules = hard(4, 30.0, 20.0).chain([Module::soft("cpu", 500.0, 0.5, 2.0), fixed, fenced]);
    let plan = plan_of(100.0, 70.0, modules);
    for (lines, reason) in [
        ("edge left top: m0\nedge top left: m1", "'m0' and 'm1' would be in one place"),
        ("edge left: m0 m1\nalign left: m1 m2 m3", "need 80 along a line of 70"),
        ("edge left right: m0", "too small to reach both edges"),
        ("edge left: rom", "'rom' is 40 from the left edge, and is fixed"),
        ("edge left: adc", "keep 'adc' off the left line"),
        ("same_shape: m0 m1\nmirror vertical: m1 cpu", "can have no size in common"),
        ("array 4: m?", "do not fit in 100 x 70"),
        ("edge left: m0\nedge right: m1\nabut: m0 m1 m2", "are 90 long, and must reach across 100"),
        ("abut: rom adc", "keep its modules apart"),
    ] {
        let error = stated(plan.clone(), lines).run(&mut ()).unwrap_err();
        let names_all = (1..=lines.lines().count())
            .all(|line| error.message().contains(&format!("'constraints:{line}'")));
        assert!(
            error.kind() == ErrorKind::Infeasible && error.message().contains(reason) && names_all,
            "{lines}: {error}"
        );
        // As preferences they leave a legal result.
        let preferred: String = lines.lines().map(|line| format!("prefer 5 {line}\n")).collect();
        let mut plan = stated(plan.clone(), &preferred);
        plan.run(&mut ()).unwrap();
        assert!(plan.violations().is_empty() && !plan.unmet_preferences().is_empty(), "{lines}");
    }
}

#[test]
fn a_failed_run_keeps_a_placement_in_which_only_constraints_are_broken() {
    let modules = hard(2, 10.0, 10.0).chain(hard(6, 20.0, 20.0));
    let lines = "edge left bottom: m0\nedge top: m1\nmirror vertical: m0 m1";
    let mut plan = stated(plan_of(70.0, 70.0, modules), lines);
    plan.set_option("keep_failed", "true").unwrap();
    assert_eq!(plan.run(&mut ()).unwrap_err().kind(), ErrorKind::NoLegalResult);
    let kinds: Vec<ViolationKind> = plan.violations().iter().map(|violation| violation.kind).collect();
    assert_eq!(kinds, [ViolationKind::Constraint]);
}

#[test]
fn a_bad_constraint_changes_nothing() {
    let mut plan =
        stated(plan_of(50.0, 50.0, hard(3, 5.0, 5.0).chain([Module::pad("clock", 0.0, 0.0)])), "abut: m0 m1");
    for (lines, cause) in [
        ("abut: m1 m2\nabut m0", "constraints:2: a constraint is a kind, a colon and names"),
        ("abut m0 m1 # why: they talk", "constraints:1: a constraint is a kind, a colon and names"),
        ("abut #: m0 m1", "constraints:1: a constraint is a kind, a colon and names"),
        ("edge middle: m0", "'edge middle' is no kind of constraint"),
        ("prefer much abut: m*", "'prefer' needs a weight"),
        ("prefer nan abut: m*", "must be positive and finite"),
        ("abut: m0 ram*", "no module matches 'ram*'"),
        ("abut: m0 clock", "'clock', which is a pad"),
        ("abut: m0 m0", "lists 'm0' twice"),
        ("mirror vertical: m*", "needs pairs"),
        ("mirror vertical: m0 | m1 m2", "1 modules cannot mirror 2"),
        ("abut: \"m0", "a quote is not closed"),
        ("abut: # m0", "names no module"),
    ] {
        let error = plan.add_constraints(lines).unwrap_err();
        assert!(error.message().contains(cause) && plan.constraints().len() == 1, "{lines}: {error}");
    }
    let stray = Constraint::required(pef::ConstraintKind::Abut, [ModuleId(9)]);
    assert_eq!(plan.add_constraint(stray).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn the_constraints_of_several_texts_and_files_have_different_names() {
    let folder = tempfile::tempdir().unwrap();
    let mut plan =
        stated(plan_of(50.0, 50.0, hard(4, 5.0, 5.0)), "abut: m0 m1 # why: they talk\nabut: m1 m2");
    plan.add_constraints("\nedge left: m0").unwrap();
    for block in ["cpu", "gpu"] {
        let path = folder.path().join(block).join("rules");
        std::fs::create_dir(path.parent().unwrap()).unwrap();
        std::fs::write(&path, "same_shape: m2 m3").unwrap();
        plan.read_constraints(path).unwrap();
    }
    // Neither a removal nor a saved design brings a name back.
    plan.remove_constraints(&[0]).unwrap();
    let saved = folder.path().join("saved.json");
    plan.write(&saved, None).unwrap();
    let mut plan = Floorplan::default();
    plan.read_design(&saved, &mut ()).unwrap();
    plan.add_constraints("\nedge top: m3").unwrap();
    let names: Vec<&str> = plan.constraints().iter().map(|each| each.name.as_str()).collect();
    assert_eq!(names, ["constraints:2", "constraints(2):2", "rules:1", "rules(2):1", "constraints(3):2"]);
}

#[test]
fn a_removed_module_leaves_its_constraints() {
    let mut plan =
        stated(plan_of(50.0, 50.0, hard(4, 5.0, 5.0)), "mirror vertical: m0 m1 | m2 m3\nabut: m0 m3");
    plan.remove_modules(&[ModuleId(0)]).unwrap();
    let members: Vec<Vec<u32>> =
        plan.constraints().iter().map(|each| each.modules.iter().map(|id| id.0).collect()).collect();
    assert_eq!(members, [vec![0, 2], vec![2]]);
    plan.remove_constraints(&[0]).unwrap();
    assert_eq!(plan.constraints()[0].name, "constraints:2");
    run_legally(&mut plan);
}

fn mesh(side: u32, whitespace: f64) -> Floorplan {
    let length = 10.0 * f64::from(side) * (1.0 + whitespace).sqrt();
    let mut plan = plan_of(length, length, (0..side * side).map(|_| Module::soft("", 100.0, 0.5, 2.0)));
    connect(&mut plan, (0..side * side).filter(|at| at % side + 1 < side).map(|at| (at, at + 1)));
    connect(&mut plan, (side..side * side).map(|at| (at - side, at)));
    plan
}

#[test]
fn a_large_design_keeps_its_constraints_at_little_cost() {
    let mut plan =
        stated(mesh(26, 0.15), "edge left bottom: m0\nabut: m300 m301 m326\narray 2: m400 m401 m426 m427");
    run_legally(&mut plan);
    assert_kept(&plan);
    let planted = 2.0 * 26.0 * 25.0 * 10.0;
    assert!(plan.wirelength().unwrap() < 1.12 * planted, "{:?}", plan.wirelength());
}

#[test]
fn an_incremental_run_meets_a_new_constraint_and_moves_little_else() {
    let slot = |at: u32| {
        Module::hard("", 10.0, 10.0).at(
            f64::from(at % 5) * 20.0 + 3.0,
            f64::from(at / 5) * 20.0,
            Orientation::N,
        )
    };
    let mut plan = stated(plan_of(100.0, 100.0, (0..25).map(slot)), "align bottom: m5 m6 m7");
    connect(&mut plan, (0..24).map(|at| (at, at + 1)));
    let before = plan.clone();
    plan.add_module(Module::hard("new", 8.0, 8.0)).unwrap();
    plan.run_incremental(&mut ()).unwrap();
    assert_eq!(plan.modules()[..25], *before.modules());
    plan.remove_modules(&[ModuleId(25)]).unwrap();
    plan.add_constraints("edge left: m10\nabut: m17 m18").unwrap();
    plan.run_incremental(&mut ()).unwrap();
    assert_kept(&plan);
    let moved: Vec<usize> = (0..25).filter(|&at| rect(&plan, at) != rect(&before, at)).collect();
    assert!(moved.iter().all(|at| [10, 17, 18].contains(at)), "{moved:?}");
    let way = |at: &usize| {
        (rect(&plan, *at).x - rect(&before, *at).x).abs() + (rect(&plan, *at).y - rect(&before, *at).y).abs()
    };
    assert!(moved.iter().map(way).sum::<f64>() < 13.2);
}

#[test]
fn an_array_forms_around_several_fixed_members() {
    // Of 4 x 3 places, these are the second and the fourth of the lowest row, and the third of the top one.
    let fixed = [(40.0, 30.0), (60.0, 30.0), (50.0, 54.0)].map(|(x, y)| {
        let mut module = Module::hard("", 10.0, 12.0).at(x, y, Orientation::N);
        module.fixed = true;
        module
    });
    for seed in 1..=4 {
        let mut plan = plan_of(120.0, 100.0, fixed.clone().into_iter().chain(hard(9, 10.0, 12.0)));
        let pad = plan.add_module(Module::pad("far", 120.0, 100.0)).unwrap();
        connect(&mut plan, (3..12).map(|index| (index, pad.0)));
        plan.set_option("seed", &seed.to_string()).unwrap();
        let mut plan = stated(plan, "array 4: m*");
        run_legally(&mut plan);
        assert_kept(&plan);
    }
}
