//! Wirelength on designs whose best is known.

use pef::{Module, ModuleId, Orientation, Orientations, Pin};

use crate::support::fixtures::{connect, mesh, plan_of};
use crate::support::legality::run_legally;

#[test]
fn a_mesh_is_laid_out_as_a_mesh() {
    let in_rows = 2.0 * 12.0 * 11.0 + 8.0 * (0.5 + 0.6);
    for (option, value, most) in [
        ("effort", "low", 1.1),
        ("effort", "default", 1.05),
        ("preset", "paper", 1.35),
        ("derivatives", "exact", 1.05),
    ] {
        let mut plan = mesh(12, 1.0);
        plan.set_option(option, value).unwrap();
        run_legally(&mut plan);
        assert!(plan.wirelength().unwrap() < most * in_rows, "{option} {value}: {:?}", plan.wirelength());
    }
}

#[test]
fn a_pin_is_turned_toward_its_pad() {
    for (allowed, length) in [(Orientations::N, 15.0), (Orientations::MIRRORINGS, 5.0)] {
        let mut ram = Module::hard("ram", 10.0, 10.0);
        ram.orientations = allowed;
        let mut plan = plan_of(50.0, 50.0, [ram, Module::pad("pad", -5.0, 25.0)]);
        plan.add_net("", 1.0, &[Pin::new(ModuleId(0), 0.5, 0.0), Pin::at_center(ModuleId(1))]).unwrap();
        run_legally(&mut plan);
        assert!((plan.wirelength().unwrap() - length).abs() < 1e-6, "{:?}", plan.wirelength());
    }
}

#[test]
fn the_heavier_net_wins() {
    let mut plan = plan_of(
        100.0,
        10.0,
        [Module::hard("", 10.0, 10.0), Module::pad("", 0.0, 5.0), Module::pad("", 100.0, 5.0)],
    );
    for (pad, weight) in [(1, 1.0), (2, 3.0)] {
        plan.add_net("", weight, &[0, pad].map(|module| Pin::at_center(ModuleId(module)))).unwrap();
    }
    run_legally(&mut plan);
    let placement = plan.modules()[0].placement.unwrap();
    assert_eq!((placement.rect.x, placement.orientation), (90.0, Orientation::N));
}

#[test]
fn refinement_never_lengthens_the_wires() {
    for seed in 0..8 {
        let mut refined = crate::support::feasible::design(40, 0.3, seed);
        let mut plain = refined.clone();
        plain.set_option("anneal", "off").and(plain.set_option("slide", "off")).unwrap();
        run_legally(&mut refined);
        run_legally(&mut plain);
        assert!(refined.wirelength().unwrap() <= plain.wirelength().unwrap() * (1.0 + 1e-6));
    }
}

#[test]
fn twins_part_in_global_floorplanning() {
    let twins = std::iter::repeat_n(Module::hard("", 10.0, 10.0), 12);
    let mut plan = plan_of(50.0, 50.0, twins.chain([Module::pad("", 20.0, 30.0)]));
    connect(&mut plan, (0..12).map(|twin| (twin, 12)));
    plan.run_global(&mut ()).unwrap();
    assert!(plan.statistic("global_overlap").unwrap() < 0.1, "{:?}", plan.statistic("global_overlap"));
}

/// The least wirelength of unit squares on the slots of a 3 x 2 outline, by trying every assignment.
fn least_length(pairs: &[(u32, u32)], slots: &mut [i32; 6], from: usize) -> i32 {
    let length = |&(a, b): &(u32, u32)| {
        let [a, b] = [a, b].map(|module| slots[module as usize]);
        (a % 3 - b % 3).abs() + (a / 3 - b / 3).abs()
    };
    (from..6).fold(pairs.iter().map(length).sum(), |least, other| {
        slots.swap(from, other);
        let found = least_length(pairs, slots, from + 1);
        slots.swap(from, other);
        found.min(least)
    })
}

#[test]
fn six_squares_in_a_full_outline_take_the_best_of_all_assignments() {
    for seed in 0..10 {
        let dice = &mut crate::support::dice::Dice::new(seed);
        let pairs: Vec<(u32, u32)> = (0..12).map(|_| (dice.below(6) as u32, dice.below(6) as u32)).collect();
        let mut plan = plan_of(3.0, 2.0, std::iter::repeat_n(Module::hard("", 1.0, 1.0), 6));
        connect(&mut plan, pairs.clone());
        plan.set_option("effort", "high").unwrap();
        run_legally(&mut plan);
        assert_eq!(
            plan.wirelength().unwrap(),
            f64::from(least_length(&pairs, &mut [0, 1, 2, 3, 4, 5], 0)),
            "{seed}"
        );
    }
}

#[test]
fn a_mesh_of_hard_squares_reaches_its_optimum() {
    let mut plan = plan_of(8.4, 8.4, std::iter::repeat_n(Module::hard("", 1.0, 1.0), 64));
    connect(&mut plan, (0..64).filter(|index| index % 8 > 0).map(|index| (index - 1, index)));
    connect(&mut plan, (8..64).map(|index| (index - 8, index)));
    run_legally(&mut plan);
    assert!((plan.wirelength().unwrap() - 2.0 * 8.0 * 7.0).abs() < 1e-6, "{:?}", plan.wirelength());
}
