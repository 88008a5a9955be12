//! The option `site`. `assert_legal` checks every result against it.

use pef::{ErrorKind, Halo, Module, Orientation, Orientations, Rect, ViolationKind};

use crate::support::dice::Dice;
use crate::support::fixtures::{connect, hard, plan_of};
use crate::support::legality::{assert_legal, run_legally};

#[test]
fn every_kind_of_module_lands_on_sites_of_any_size() {
    for (seed, site) in ["1x1", "0.19x1.4", "3x0.7", "0.001x0.001"].into_iter().enumerate() {
        let dice = &mut Dice::new(seed as u64);
        let module = |index: usize| {
            let [width, height] = [0; 2].map(|_| dice.between(4.0, 13.0));
            let mut module = if index.is_multiple_of(2) {
                Module::hard("", width, height)
            } else {
                Module::soft("", width * height, 0.4, 2.0)
            };
            module.orientations = if index.is_multiple_of(3) { Orientations::all() } else { Orientations::N };
            module.halo = if index.is_multiple_of(4) {
                Halo { left: 0.3, top: 1.1, ..Halo::default() }
            } else {
                Halo::default()
            };
            module.fence = index.is_multiple_of(7).then(|| Rect::new(20.3, 10.1, 40.0, 55.5));
            module
        };
        let mut plan = plan_of(1.0, 1.0, (0..40).map(module));
        plan.set_outline(Rect::new(10.07, -3.3, 70.5, 70.5)).unwrap();
        plan.add_blockage(Rect::new(30.1, 30.1, 5.5, 2.2)).unwrap();
        connect(&mut plan, (1..40).map(|index| (index / 2, index)));
        plan.set_option("site", site).unwrap();
        run_legally(&mut plan);

        let before = plan.clone();
        plan.legalize(&mut ()).unwrap();
        assert_eq!(plan.modules(), before.modules());
    }
}

#[test]
fn a_soft_module_gets_the_smallest_whole_shape_with_its_area() {
    for (area, aspects, size) in
        [(12.0, [3.0, 3.0], (6.0, 2.0)), (11.5, [1.2, 1.4], (4.0, 3.0)), (10.0, [1.0, 1.0], (4.0, 4.0))]
    {
        let mut plan = plan_of(20.0, 20.0, [Module::soft("", area, aspects[0], aspects[1])]);
        plan.set_option("site", "1x1").unwrap();
        run_legally(&mut plan);
        let rect = plan.modules()[0].placement.unwrap().rect;
        assert_eq!((rect.width, rect.height), size);
    }
}

#[test]
fn sizes_that_are_whole_sites_but_for_rounding_waste_none() {
    let mut plan = plan_of(5.71, 2.8, hard(20, 0.57, 1.4));
    plan.set_option("site", "0.19x1.4").unwrap();
    run_legally(&mut plan);
}

#[test]
fn a_placement_off_the_sites_is_a_violation_that_legalizing_rounds_away() {
    let mut plan = plan_of(20.0, 20.0, [Module::hard("", 3.0, 3.0).at(4.3, 9.9, Orientation::N)]);
    plan.set_option("site", "2x5").unwrap();
    assert_eq!(plan.violations()[0].kind, ViolationKind::OffGrid);
    let before = plan.clone();
    plan.legalize(&mut ()).unwrap();
    assert_legal(&plan, &before);
    assert_eq!(plan.modules()[0].placement.unwrap().rect, Rect::new(4.0, 10.0, 3.0, 3.0));
}

#[test]
fn what_sites_rule_out_is_refused() {
    for (module, site, words) in [
        (Module::soft("", 4.0, 2f64.sqrt(), 2f64.sqrt()), "1x1", "no shape in whole sites"),
        (Module::hard("", 19.0, 1.0), "6x1", "in whole sites"),
        (Module::hard("", 1.0, 1.0), "30x30", "does not fit"),
    ] {
        let mut plan = plan_of(20.0, 20.0, [module]);
        plan.set_option("site", site).unwrap();
        let error = plan.run(&mut ()).unwrap_err();
        assert!(error.kind() == ErrorKind::Infeasible && error.message().contains(words), "{error}");
    }
}
