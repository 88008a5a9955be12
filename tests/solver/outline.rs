//! Runs that choose the outline.

use pef::{ErrorKind, Floorplan, Module, ModuleId, Orientation, Orientations, Rect};

use crate::support::constraints::keeps;
use crate::support::crossed::Mix;
use crate::support::dice::Dice;
use crate::support::feasible::cut;
use crate::support::fixtures::{connect, hard, plan_of};
use crate::support::legality::run_legally;

fn smallest(mut plan: Floorplan, options: &[(&str, &str)]) -> Floorplan {
    for (name, value) in [("smallest_outline", "true"), ("area_weight", "1")].iter().chain(options) {
        plan.set_option(name, value).unwrap();
    }
    plan
}

fn whitespace(plan: &Floorplan) -> f64 {
    plan.outline().area() / plan.modules().iter().map(|module| module.shape.area()).sum::<f64>() - 1.0
}

#[test]
fn modules_that_tile_a_rectangle_leave_little_whitespace() {
    for (count, is_soft, most) in [(40, true, 0.01), (60, false, 0.04), (700, true, 0.03)] {
        let module = |piece: Rect| {
            let (mut module, size) =
                (Module::soft("", piece.area(), 0.4, 2.5), [piece.width, piece.height].map(f64::round));
            module.shape = if is_soft { module.shape } else { Module::hard("", size[0], size[1]).shape };
            module.orientations = Orientations::all();
            module
        };
        let pieces = cut(Rect::new(0.0, 0.0, 300.0, 250.0), count, 8, &mut Dice::new(1));
        let mut plan = smallest(plan_of(1.0, 1.0, pieces.into_iter().map(module)), &[]);
        connect(&mut plan, (1..count as u32).map(|at| (at / 2, at)));
        run_legally(&mut plan);
        assert!(whitespace(&plan) < most, "{count}: {}", whitespace(&plan));
    }
}

#[test]
fn the_aspect_stays_within_its_bounds_and_the_corner_where_it_is() {
    let mut plan = smallest(
        plan_of(1.0, 1.0, hard(12, 10.0, 10.0)),
        &[("outline_min_aspect", "2.5"), ("outline_max_aspect", "4")],
    );
    plan.set_outline(Rect::new(-7.0, 3.0, 1.0, 1.0)).unwrap();
    run_legally(&mut plan);
    assert_eq!(plan.outline(), Rect::new(-7.0, 3.0, 60.0, 20.0));
    plan.set_option("outline_max_aspect", "2").unwrap();
    assert_eq!(plan.run(&mut ()).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn pads_stay_or_follow_the_edges() {
    for (follow, x) in [("false", 1000.0), ("true", 20.0)] {
        let plan = plan_of(1000.0, 1000.0, hard(4, 10.0, 10.0).chain([Module::pad("east", 1000.0, 500.0)]));
        let mut plan = smallest(plan, &[("pads_follow", follow)]);
        connect(&mut plan, [(0, 4)]);
        plan.run(&mut ()).unwrap();
        let pad = plan.module(ModuleId(4)).unwrap().placement.unwrap().rect;
        assert_eq!((plan.outline(), pad.x, pad.y), (Rect::new(0.0, 0.0, 20.0, 20.0), x, x / 2.0));
        assert_eq!(plan.statistic("wirelength"), plan.wirelength());
    }
}

#[test]
fn a_lower_weight_buys_wire_with_area() {
    let [(tight, long), (loose, short)] = ["1", "0.05"].map(|weight| {
        let mut plan = smallest(
            plan_of(1.0, 1.0, hard(4, 10.0, 10.0).chain([Module::pad("", 40.0, 40.0)])),
            &[("area_weight", weight)],
        );
        connect(&mut plan, (0..4).map(|at| (at, 4)));
        run_legally(&mut plan);
        (plan.outline().area(), plan.wirelength().unwrap())
    });
    assert!(
        tight == 400.0 && loose > 2000.0 && long == 240.0 && short < 41.0,
        "{tight} {loose} {long} {short}"
    );
}

#[test]
fn it_holds_the_fixed_modules_and_keeps_to_sites() {
    let mut fixed = Module::hard("", 6.0, 6.0).at(54.0, 0.0, Orientation::N);
    fixed.fixed = true;
    let modules = (0..9).map(|at| Module::soft("", 200.0 + f64::from(at), 0.5, 2.0)).chain([fixed]);
    let mut plan = smallest(plan_of(1.0, 1.0, modules), &[("site", "2x3")]);
    run_legally(&mut plan);
    let Rect { width, height, .. } = plan.outline();
    assert!(
        width >= 60.0 && width % 2.0 == 0.0 && height % 3.0 == 0.0 && whitespace(&plan) < 0.2,
        "{width} {height}"
    );
}

#[test]
fn constraints_hold_in_it() {
    for seed in 0..4 {
        let mut plan = smallest(Mix::six_kinds(24, 0.5, seed).plant().planted, &[("area_weight", "0.5")]);
        let given = plan.outline().area();
        run_legally(&mut plan);
        assert!(
            plan.constraints().iter().all(|constraint| keeps(&plan, constraint))
                && plan.outline().area() <= given * 1.000001,
            "{seed}"
        );
    }
}
