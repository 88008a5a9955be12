//! Halos, regions, cells and tight cores.

use pef::{Format, Halo, Orientation, Rect, Shape, ViolationKind};

use crate::support::*;

#[test]
fn a_halo_of_its_own_replaces_the_default_and_mirrors_with_the_macro() {
    let body = section("COMPONENTS", ["a RAM + HALO SOFT 1000 0 6000 0", "b RAM"])
        + &section("PINS", [port("p", 27, 0)])
        + &section("NETS", ["p ( PIN p ) ( a d[0] )"]);
    let chip = Chip::placed("", &def(27, 25, &body), &[("halo", "2"), ("port_clearance", "0")]);
    assert_eq!(chip.module("b").halo, Halo::uniform(2.0));
    assert_eq!((chip.module("a").placement.unwrap().orientation, chip.rect("a").x), (Orientation::FN, 6.0));
    assert!(gap(chip.rect("a"), chip.rect("b")) >= 2.0);
}

#[test]
fn members_stay_in_their_region_and_others_out_of_a_fence() {
    let regions = [
        "east ( 60000 0 ) ( 80000 40000 ) ( 80000 0 ) ( 100000 40000 ) + TYPE FENCE",
        "north ( 0 70000 ) ( 30000 100000 )",
    ];
    let body = section("REGIONS", regions)
        + &section("COMPONENTS", ["cpu/a1 RAM", "cpu/b2 RAM + REGION north", "cpu/c RAM", "cpu/g1 CELL"])
        + &section("PINS", [port("p", 80, 20)])
        + &section(
            "NETS",
            ["p ( PIN p ) ( cpu/c d[0] ) ( cpu/b2 d[0] )", "q ( cpu/c d[1] ) ( cpu/a1 d[1] )"],
        )
        + &section("GROUPS", ["cpu c*/%1 cpu/b2 + REGION east"]);
    let mut chip = Chip::placed("", &def(100, 100, &body), &[]);
    let east = Rect::new(60.0, 0.0, 40.0, 40.0);
    assert_eq!(chip.module("cpu/a1").fence, Some(east));
    assert!(holds(east, chip.rect("cpu/a1")) && holds(Rect::new(0.0, 70.0, 30.0, 30.0), chip.rect("cpu/b2")));
    assert!(gap(east, chip.rect("cpu/c")) >= 0.0);

    chip.change("cpu/a1", |module| module.at(60.0, 0.0, Orientation::N));
    chip.change("cpu/c", |module| module.at(70.0, 20.0, Orientation::N));
    assert_eq!(
        chip.plan.violations().iter().map(|fault| fault.kind).collect::<Vec<_>>(),
        [ViolationKind::OnBlockage]
    );
}

#[test]
fn cells_become_soft_modules_at_the_target_density() {
    let chip = Chip::read("", &def(100, 100, &chain(2, 200)), &[("cell_density", "0.5"), ("clusters", "10")]);
    let clusters = || chip.plan.modules().iter().filter(|module| matches!(module.shape, Shape::Soft { .. }));
    assert!((10..=14).contains(&clusters().count()), "{}", clusters().count());
    assert_eq!(clusters().map(|module| module.shape.area()).sum::<f64>(), 800.0);
}

#[test]
fn a_macro_follows_a_port_that_only_cells_link_it_to() {
    let cells = (0..40).map(|k| format!("g{k} CELL"));
    let links = (1..40).map(|k| format!("n{k} ( g{} Y ) ( g{k} A )", k - 1));
    let body = section("COMPONENTS", cells.chain(["ram RAM".into()]))
        + &section("PINS", [port("p", 300, 280)])
        + &section("NETS", links.chain(["p ( PIN p ) ( g0 A )".into(), "q ( g39 Y ) ( ram d[0] )".into()]));
    let chip = Chip::placed("", &def(300, 300, &body), &[]);
    assert!(gap(chip.rect("ram"), chip.rect("p")) < 50.0, "{:?}", chip.rect("ram"));
}

#[test]
fn cells_that_fit_only_above_the_target_density_are_no_failure() {
    Chip::placed("", &def(30, 20, &chain(2, 95)), &[]);
}

#[test]
fn macros_that_fill_the_core_give_up_tracks_and_port_clearance() {
    let body =
        section("COMPONENTS", (0..4).map(|k| format!("ram{k} RAM"))) + &section("PINS", [port("p", 0, 5)]);
    let chip = Chip::placed("", &def(40, 20, &body), &[]);
    assert!(
        chip.warnings.0.iter().any(|warning| warning.contains("clear of the ports")),
        "{:?}",
        chip.warnings.0
    );
}

#[test]
fn a_core_thinner_than_a_cluster_is_no_failure() {
    for preset in ["default", "paper"] {
        Chip::placed("", &def(300, 10, &chain(1, 900)), &[("clusters", "1"), ("preset", preset)]);
    }
}

#[test]
fn a_design_with_nothing_to_place_is_written_unchanged() {
    for components in [&[][..], &["ram RAM + FIXED ( 3 7 ) FW", "g CELL"]] {
        let text = def(50, 50, &section("COMPONENTS", components));
        assert_eq!(Chip::placed("", &text, &[]).text(Format::Def), text);
    }
}
