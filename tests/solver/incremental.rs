//! Legalizing the caller's placement, and running again after a change: the rest stays where it was.

use pef::{ErrorKind, Floorplan, Module, ModuleId, Orientation, Shape};

use crate::support::fixtures::{connect, mesh, plan_of};
use crate::support::legality::{assert_legal, run_legally};

fn center(plan: &Floorplan, index: usize) -> (f64, f64) {
    plan.modules()[index].placement.unwrap().rect.center()
}

fn distance(a: (f64, f64), b: (f64, f64)) -> f64 {
    (a.0 - b.0).abs() + (a.1 - b.1).abs()
}

fn change(plan: &mut Floorplan, index: u32, edit: impl FnOnce(Module) -> Module) {
    plan.set_module(ModuleId(index), edit(plan.modules()[index as usize].clone())).unwrap();
}

/// Runs a mesh of 400 modules of side 1, edits it and runs again. The modules must hardly move.
fn rerun(edit: impl FnOnce(&mut Floorplan)) -> Floorplan {
    let mut plan = mesh(20, 1.0);
    run_legally(&mut plan);
    edit(&mut plan);
    let before = plan.clone();
    plan.run_incremental(&mut ()).unwrap();
    assert_legal(&plan, &before);
    let moved =
        (0..400).map(|index| distance(center(&plan, index), center(&before, index))).sum::<f64>() / 400.0;
    assert!(moved < 0.15, "modules moved by {moved} of their side on average");
    plan
}

#[test]
fn a_legal_placement_is_left_exactly_alone() {
    let mut plan =
        plan_of(10.0, 10.0, [0.1, 5.3].map(|x| Module::hard("", 4.0, 4.0).at(x, 1.7, Orientation::N)));
    connect(&mut plan, [(0, 1)]);
    let before = plan.clone();
    plan.legalize(&mut ()).and_then(|()| plan.run_incremental(&mut ())).unwrap();
    assert_eq!(plan.modules(), before.modules());
}

#[test]
fn a_slight_overlap_costs_just_its_depth() {
    let modules = [(10.0, 10.0), (19.0, 12.0), (60.0, 60.0)]
        .map(|(x, y)| Module::hard("", 10.0, 10.0).at(x, y, Orientation::N));
    let mut plan = plan_of(100.0, 100.0, modules);
    connect(&mut plan, [(0, 2)]);
    let before = plan.clone();
    plan.legalize(&mut ()).unwrap();
    assert_legal(&plan, &before);
    let moved: f64 = (0..3).map(|index| distance(center(&plan, index), center(&before, index))).sum();
    assert!((moved - 1.0).abs() < 1e-6, "{moved}");
    assert!((plan.statistic("displacement").unwrap() - 1.0 / 3.0).abs() < 1e-6);
}

#[test]
fn modules_all_on_one_spot_are_spread() {
    let before = plan_of(
        60.0,
        60.0,
        std::iter::repeat_n(Module::hard("", 1.0, 1.0).at(0.0, 0.0, Orientation::N), 2000),
    );
    let mut plan = before.clone();
    plan.legalize(&mut ()).unwrap();
    assert_legal(&plan, &before);
}

#[test]
fn legalizing_needs_positions() {
    assert_eq!(mesh(3, 1.0).legalize(&mut ()).unwrap_err().kind(), ErrorKind::WrongOrder);
}

#[test]
fn a_resized_module_makes_room() {
    rerun(|plan| change(plan, 210, |module| module.resized(Shape::Hard { width: 2.0, height: 1.5 })));
}

#[test]
fn a_new_module_goes_to_its_nets() {
    let plan = rerun(|plan| {
        let new = plan.add_module(Module::hard("new", 1.0, 1.0)).unwrap();
        connect(plan, [(new.0, 105), (new.0, 106)]);
    });
    assert!(distance(center(&plan, 404), center(&plan, 105)) < 2.5);
}

#[test]
fn a_module_moved_and_fixed_stays_and_returns_once_released() {
    let mut plan = rerun(|plan| {
        change(plan, 84, |mut module| {
            module.fixed = true;
            module.at(17.0, 17.0, Orientation::N)
        });
    });
    change(&mut plan, 84, |mut module| {
        module.fixed = false;
        module
    });
    plan.run_incremental(&mut ()).unwrap();
    assert!(distance(center(&plan, 84), center(&plan, 85)) < 2.5);
}

#[test]
fn a_placement_with_rounding_errors_is_accepted_and_made_exact() {
    let modules = [0.1, 0.3].map(|x| Module::hard("", 0.2, 1.0).at(x, 0.0, Orientation::N));
    let (mut plan, before) = (plan_of(1.0, 1.0, modules.clone()), plan_of(1.0, 1.0, modules));
    assert_eq!(plan.violations(), []);
    plan.legalize(&mut ()).unwrap();
    assert_legal(&plan, &before);
    assert!((0..2).all(|index| distance(center(&plan, index), center(&before, index)) < 1e-15));
}

#[test]
fn an_overlap_moves_only_modules_near_it_and_turns_none() {
    let mut plan = plan_of(130.0, 130.0, []);
    for index in 0..100 {
        let mut module = Module::hard("", 10.0, 11.0).at(
            f64::from(index % 10) * 13.0,
            f64::from(index / 10) * 13.0,
            Orientation::N,
        );
        module.orientations = pef::Orientations::all();
        plan.add_module(module).unwrap();
    }
    connect(&mut plan, (0..100).map(|index| (index, index * 37 % 100)));
    change(&mut plan, 44, |module| module.resized(Shape::Hard { width: 19.0, height: 17.0 }));
    let before = plan.clone();
    plan.run_incremental(&mut ()).unwrap();
    assert_legal(&plan, &before);
    let moved = (0..100).filter(|&index| plan.modules()[index] != before.modules()[index]);
    assert!(
        moved.clone().count() <= 9
            && moved.clone().all(|index| distance(center(&before, index), center(&before, 44)) < 27.0)
    );
    assert!(plan.modules().iter().all(|module| module.placement.unwrap().orientation == Orientation::N));
}

#[test]
fn a_bank_that_overlaps_by_a_trifle_only_shifts_by_one() {
    for seed in 0..8 {
        let dice = &mut crate::support::dice::Dice::new(seed);
        let slots = (0..6).flat_map(|row| (0..21).map(move |column| (f64::from(column), f64::from(row))));
        let corners: Vec<[f64; 2]> = slots
            .map(|(column, row)| {
                [2.0 + 10.36 * column, 108.0 + 18.85 * row].map(|at| at - 1e-5 * f64::from(dice.chance(0.03)))
            })
            .collect();
        let modules = corners.iter().map(|&[x, y]| Module::hard("", 10.36, 18.85).at(x, y, Orientation::N));
        let mut plan = plan_of(222.0, 222.0, modules);
        plan.legalize(&mut ()).unwrap();
        assert!(
            plan.violations().is_empty() && plan.statistic("displacement").unwrap() < 1e-3,
            "seed {seed}"
        );
    }
}
