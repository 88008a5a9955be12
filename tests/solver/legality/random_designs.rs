//! Property tests of overlap-free legalization.

use pef::{ErrorKind, Floorplan, Module, ModuleId, Orientation, Orientations, Pin, Rect};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::dice::Dice;
use crate::support::feasible;
use crate::support::fixtures::{connect, plan_of};
use crate::support::legality::{assert_legal, run_legally};

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        max_shrink_iters: 20,
        ..Default::default()
    }
}

fn rect() -> impl Strategy<Value = Rect> {
    (-20.0..100.0, -20.0..100.0, 0.1..90.0, 0.1..90.0)
        .prop_map(|(x, y, width, height)| Rect::new(x, y, width, height))
}

/// Sizes from a speck to most of the outline, with constraints that may contradict one another.
fn arbitrary_module() -> impl Strategy<Value = Module> {
    let side = || prop_oneof![1 => 1e-7..1e-3, 6 => 1.0..30.0, 1 => 30.0..90.0];
    let hard = (side(), side()).prop_map(|(width, height)| Module::hard("", width, height));
    let soft = (side(), 0.01..2.0, 1.0..50.0)
        .prop_map(|(side, min, range)| Module::soft("", side * side, min, min * range));
    let constraints =
        (1..=255u8, proptest::option::weighted(0.05, rect()), proptest::bool::weighted(0.15), rect());
    (prop_oneof![hard, soft], constraints).prop_map(|(module, (orientations, fence, fixed, at))| {
        let mut module = module.at(at.x, at.y, Orientation::N);
        (module.orientations, module.fence, module.fixed) =
            (Orientations::from_bits_retain(orientations), fence, fixed);
        module
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn feasible_designs_come_out_legal(modules in 2..80usize, whitespace in 0.1..0.4, seed: u64) {
        run_legally(&mut feasible::design(modules, whitespace, seed));
    }

    #[test]
    fn scrambled_placements_are_legalized(modules in 2..50usize, whitespace in 0.1..0.4, seed: u64) {
        let before = feasible::design(modules, whitespace, seed);
        let mut plan = before.clone();
        plan.legalize(&mut ()).unwrap();
        assert_legal(&plan, &before);
    }

    #[test]
    fn a_result_is_still_exact_when_it_is_read_back(modules in 2..30usize, seed: u64, name in "pl|json") {
        let (before, folder) = (feasible::design(modules, 0.12, seed), tempfile::tempdir().unwrap());
        let (mut plan, mut reread, path) = (before.clone(), before.clone(), folder.path().join(format!("result.{name}")));
        plan.run(&mut ()).and_then(|()| plan.write(&path, None)).unwrap();
        if name == "pl" { reread.read_placement(&path, &mut ()) } else { reread.read_design(&path, &mut ()) }.unwrap();
        assert_legal(&reread, &before);
    }

    #[test]
    fn every_method_is_legal(
        seed: u64,
        option in proptest::sample::select(&[
            ("effort", "low"), ("effort", "high"), ("preset", "paper"), ("wirelength_model", "wa"), ("derivatives", "exact"),
            ("grid_size", "4"), ("reorient", "off"), ("fillers", "off"), ("contact", "off"), ("anneal", "off"), ("slide", "off"),
        ][..]),
    ) {
        let mut plan = feasible::design(20, 0.25, seed);
        plan.set_option(option.0, option.1).unwrap();
        run_legally(&mut plan);
    }

    #[test]
    fn arbitrary_designs_are_legal_or_refused(
        modules in proptest::collection::vec(arbitrary_module(), 0..14),
        blockages in proptest::collection::vec(rect(), 0..2),
        nets in proptest::collection::vec((0.0..1e3, proptest::collection::vec((0..14u32, -2.0..2.0), 0..5)), 0..20),
    ) {
        let mut plan = Floorplan::new(Rect::new(0.0, 0.0, 100.0, 100.0)).unwrap();
        let count = modules.len() as u32;
        for module in modules {
            plan.add_module(module).unwrap();
        }
        blockages.into_iter().for_each(|blockage| plan.add_blockage(blockage).unwrap());
        for (weight, pins) in nets {
            let pins = pins.iter().filter(|pin| pin.0 < count).map(|&(module, offset)| Pin::new(ModuleId(module), offset, -offset));
            plan.add_net("", weight, &pins.collect::<Vec<_>>()).unwrap();
        }
        let before = plan.clone();
        match plan.run(&mut ()) {
            Ok(()) => assert_legal(&plan, &before),
            Err(error) => {
                assert!(matches!(error.kind(), ErrorKind::Infeasible | ErrorKind::NoLegalResult), "{error}");
                assert_eq!(plan.modules(), before.modules());
            }
        }
    }
}

#[test]
fn large_feasible_designs_come_out_legal() {
    for (seed, modules) in [(1, 200), (2, 350), (3, 500), (5, 900)] {
        run_legally(&mut feasible::design(modules, 0.15, seed));
    }
}

#[test]
fn crowded_modules_of_decimal_sizes_are_exactly_legal() {
    for (seed, site) in [(0, "auto"), (1, "auto"), (2, "0.1x0.1"), (3, "0.1x0.1")] {
        let dice = &mut Dice::new(seed);
        let sizes: Vec<[f64; 2]> =
            (0..60).map(|_| [0; 2].map(|_| (2 + dice.below(5)) as f64 / 10.0)).collect();
        let side =
            (sizes.iter().map(|[width, height]| 108.0 * width * height).sum::<f64>().sqrt().ceil()) / 10.0;
        let mut plan = plan_of(side, side, sizes.iter().map(|size| Module::hard("", size[0], size[1])));
        connect(&mut plan, (1..60).map(|index| (index / 2, index)));
        plan.set_option("site", site).unwrap();
        run_legally(&mut plan);
    }
}
