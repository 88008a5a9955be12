//! Designs that trip floorplanners up.

use pef::{Module, Rect};

use crate::support::fixtures::{connect, hard, plan_of};
use crate::support::legality::run_legally;

#[test]
fn an_array_of_64_equal_macros_at_87_percent() {
    let scale = 0.87f64.sqrt().recip();
    for seed in ["1", "2", "3"] {
        let mut plan = plan_of(8.0 * 30.0 * scale, 8.0 * 20.0 * scale, hard(64, 30.0, 20.0));
        connect(&mut plan, (1..64).map(|index| (index - 1, index)));
        plan.set_option("seed", seed).unwrap();
        run_legally(&mut plan);
        // A snake through the columns is 56 * 20 + 7 * 30 = 1330 long.
        assert!(plan.wirelength().unwrap() < 1.2 * 1330.0, "{:?}", plan.wirelength());
    }
}

#[test]
fn equal_macros_that_fill_the_outline_exactly() {
    run_legally(&mut plan_of(90.0, 70.0, hard(21, 30.0, 10.0)));
}

#[test]
fn no_modules_and_no_nets() {
    run_legally(&mut plan_of(10.0, 10.0, []));
    run_legally(&mut plan_of(10.0, 10.0, hard(1, 10.0, 10.0)));
    run_legally(&mut plan_of(100.0, 100.0, std::iter::repeat_n(Module::soft("", 9.0, 0.5, 2.0), 1000)));
}

#[test]
fn disconnected_parts_each_stay_together() {
    let mut plan = plan_of(100.0, 100.0, hard(40, 10.0, 10.0));
    connect(&mut plan, (0..40).map(|index| (index, index / 4 * 4 + (index + 1) % 4)));
    run_legally(&mut plan);
    // Ten rings of four, each 40 long as a square.
    assert!(plan.wirelength().unwrap() < 1.06 * 400.0, "{:?}", plan.wirelength());
}

#[test]
fn one_huge_module_among_small_ones() {
    let mut plan = plan_of(100.0, 100.0, hard(1, 90.0, 90.0).chain(hard(80, 4.0, 4.5)));
    connect(&mut plan, (1..81).map(|index| (0, index)));
    run_legally(&mut plan);
}

#[test]
fn obstacles_that_split_the_outline() {
    // Every wire pulls into the lower-left room, which holds a quarter of the modules.
    let mut plan = plan_of(110.0, 110.0, hard(88, 10.0, 10.0).chain([Module::pad("", 0.0, 0.0)]));
    plan.add_blockage(Rect::new(52.0, -5.0, 6.0, 120.0)).unwrap();
    plan.add_blockage(Rect::new(-5.0, 52.0, 120.0, 6.0)).unwrap();
    connect(&mut plan, (0..88).map(|index| (88, index)));
    run_legally(&mut plan);
}

#[test]
fn a_nearly_empty_outline_keeps_connected_modules_together() {
    let mut plan = plan_of(700.0, 700.0, hard(70, 10.0, 10.0));
    connect(&mut plan, (1..70).map(|index| (index - 1, index)));
    run_legally(&mut plan);
    assert!(plan.wirelength().unwrap() < 1.2 * 690.0, "{:?}", plan.wirelength());
}

#[test]
fn a_very_thin_outline() {
    let mut plan = plan_of(10_000.0, 1.0, std::iter::repeat_n(Module::soft("", 90.0, 0.1, 1e4), 100));
    connect(&mut plan, (1..100).map(|index| (index - 1, index)));
    run_legally(&mut plan);
}
