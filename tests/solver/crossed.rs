//! Designs that cross the features. `cargo bench --bench crossed` runs many more.

use std::collections::{BTreeMap, BTreeSet};

use pef::{Constraint, ConstraintKind, Floorplan};

use crate::support::crossed::{Case, ChipGrid, Grid, Kind, Mix};

fn assert_all_solved(mixes: impl IntoIterator<Item = Mix>) {
    let mut failures = Vec::new();
    for mix in mixes {
        let mut case = mix.plant();
        case.given.set_option("effort", "low").unwrap();
        if let Err(error) = case.solve() {
            failures.push(format!("seed {}: {case}: {error}", case.mix.seed));
        }
    }
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures.join("\n"));
}

#[test]
fn small_designs_of_any_mix_come_out_legal() {
    assert_all_solved((0..40).map(|seed| Mix::drawn(seed, 60)));
}

/// The first has modules that fill a row exactly, so that snapping them anew can fail by rounding. In the
/// second, the released modules find no other legal places.
#[test]
fn a_legal_placement_with_released_modules_stays_legal() {
    assert_all_solved([Mix::drawn(100132, 150), Mix::drawn(110022, 3000)]);
}

/// Rounding jams rows of this design whose free modules are all soft, and a hundredth of the outline wide.
#[test]
fn a_soft_module_that_leaves_a_jammed_row_keeps_its_area() {
    assert_eq!(Mix::drawn(200225, 3000).plant().solve(), Ok(()));
}

#[test]
fn each_rule_of_a_planner_holds_on_a_chip() {
    let on_chip = |(kind, seed)| Mix {
        grid: Grid::Chip(ChipGrid::Tracks),
        kinds: vec![kind],
        ..Mix::plain(8, 1.0, seed)
    };
    assert_all_solved(Kind::PLANNING.into_iter().zip(0..).map(on_chip));
}

#[test]
fn large_designs_with_all_kinds_come_out_legal() {
    let on_sites = Mix {
        grid: Grid::DecimalSites([0.19, 1.4]),
        soft: 0.3,
        halo: 0.3,
        preferred: 0.3,
        fixed: 0.02,
        floating_pads: 6,
        kinds: Kind::SIX.to_vec(),
        bound_share: 0.2,
        largest_group: 12,
        ..Mix::plain(700, 0.3, 1)
    };
    assert_all_solved([Mix::six_kinds(700, 0.1, 0), on_sites]);
}

#[test]
fn every_planted_floorplan_is_legal_and_has_its_whitespace() {
    for seed in 0..1000 {
        let case = Mix::drawn(seed, if seed % 10 == 0 { 3000 } else { 200 }).plant();
        println!("seed {seed}: {case}");
        case.assert_solved_by(&case.planted);
        assert_eq!(case.planted.unmet_preferences(), []);
        assert!(case.whitespace >= case.mix.whitespace - 1e-9);
    }
}

#[test]
fn the_mix_of_six_kinds_has_them_all() {
    for seed in 0..200 {
        let case = Mix::six_kinds(24, 0.1, seed).plant();
        assert!(case.to_string().ends_with("[abut align array edge mirror same_shape]"), "{seed}: {case}");
    }
}

#[test]
fn the_rare_features_are_drawn() {
    let cases: Vec<Case> = (0..300).map(|seed| Mix::drawn(seed, 100).plant()).collect();
    let has = |is_wanted: fn(&Floorplan, &Constraint) -> bool| {
        cases.iter().any(|case| case.planted.constraints().iter().any(|each| is_wanted(&case.planted, each)))
    };
    assert!(has(|_, each| each.modules.len() == 12));
    assert!(has(|_, each| each.modules.windows(2).any(|pair| pair[0] == pair[1])), "a module on an axis");
    assert!(
        has(|plan, each| each.modules.iter().any(|id| plan.modules()[id.index()].fixed)),
        "a fixed member"
    );
    let has_short_row = |_: &Floorplan, each: &Constraint| match each.kind {
        ConstraintKind::Array { columns } => {
            columns > 0 && !each.modules.len().is_multiple_of(columns as usize)
        }
        _ => false,
    };
    assert!(has(has_short_row));
    let described: String = cases.iter().map(Case::to_string).collect();
    for word in ["polygons", "distance", "length", "spacing", "least_size", "group", "copies"] {
        assert!(described.contains(word), "no design has {word}");
    }
    assert!(has(|_, each| matches!(each.kind, ConstraintKind::Stretch { .. })));
    assert!(has(|_, each| matches!(each.kind, ConstraintKind::OrderedArray { .. })));
    let constraints_per_module = |case: &Case| {
        let mut counts = BTreeMap::new();
        for id in case.planted.constraints().iter().flat_map(|each| BTreeSet::from_iter(each.modules.clone()))
        {
            *counts.entry(id).or_insert(0) += 1;
        }
        counts
    };
    assert!(cases.iter().any(|case| constraints_per_module(case).values().any(|&count| count > 1)));
    assert!(
        cases
            .iter()
            .any(|case| case.mix.blocks > 50 && 2 * constraints_per_module(case).len() > case.mix.blocks)
    );
    let tight = cases.iter().filter(|case| case.whitespace < 0.12).count();
    assert!(tight > 100, "{tight} of 300 have the least whitespace");
}

#[test]
fn a_saved_case_is_the_design_that_the_call_gets() {
    let folder = tempfile::tempdir().unwrap();
    for seed in 0..20 {
        let case = Mix::drawn(seed, 20).plant();
        let path = folder.path().join(seed.to_string());
        case.save(&path).unwrap();
        let mut saved = Floorplan::default();
        saved.read_design(path.with_extension("json"), &mut ()).unwrap();
        assert_eq!((saved.modules(), saved.constraints()), (case.given.modules(), case.given.constraints()));
        assert_eq!(path.with_extension("def").exists(), case.mix.grid.is_chip());
    }
}
