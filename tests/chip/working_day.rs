//! Rerunning, checking and judging a placement of macros.

use pef::{Floorplan, Format, ViolationKind};

use crate::support::*;

const MACROS: usize = 6;

fn names() -> impl Iterator<Item = String> {
    (0..MACROS).map(|k| format!("ram{k}"))
}

fn design() -> String {
    full_def(110, 90, &chain(MACROS, 40))
}

fn report(chip: &Chip) -> serde_json::Value {
    serde_json::from_str(&chip.text(Format::Report)).unwrap()
}

#[test]
fn a_rerun_places_new_and_resized_macros_and_keeps_the_others() {
    let old = Chip::placed("", &design(), &[("halo", "1")]);
    let changed = design().replace("ram5", "fresh").replace("ram2 RAM", "ram2 BIG");
    let mut new = Chip::read(&block("BIG", 24.0, 13.0), &changed, &[("halo", "1")]);
    let path = new.folder.path().join("old.def");
    std::fs::write(&path, old.text(Format::Def)).unwrap();
    new.plan.read_placement(&path, &mut new.warnings).unwrap();
    assert!(new.warnings.mention(&["another master", "'ram2'"]));
    new.plan.run_incremental(&mut ()).unwrap();
    new.assert_legal();
    for name in ["ram0", "ram1", "ram3", "ram4"] {
        assert!(gap(new.rect(name), old.rect(name)) < -9.999, "{name}");
    }
    assert!(gap(new.rect("fresh"), new.rect("ram4")) < 20.0);
    assert_eq!(report(&new)["placed"], serde_json::json!(["ram2", "fresh"]));
    assert_eq!(report(&new)["moved"], serde_json::json!([]));
}

#[test]
fn a_macro_that_has_grown_into_its_neighbours_is_the_one_that_moves() {
    let at = |name: &str, master: &str, x: i64| format!("{name} {master} + FIXED ( {x}000 0 ) N");
    let row = [at("left", "RAM", 0), at("grown", "BIG", 18), at("right", "RAM", 40), at("far", "RAM", 62)];
    let text = full_def(90, 60, &section("COMPONENTS", row));
    let mut chip = Chip::read(&block("BIG", 24.0, 13.0), &text, &[("free_fixed", "true")]);
    chip.plan.run_incremental(&mut ()).unwrap();
    chip.assert_legal();
    assert_eq!(report(&chip)["moved"], serde_json::json!(["grown"]));
    assert_eq!(chip.plan.statistic("moved_modules"), Ok(1.0));
}

#[test]
fn freed_macros_are_checked_but_covers_and_those_outside_stay_fixed() {
    let body = section(
        "COMPONENTS",
        [
            "a RAM + FIXED ( 0 0 ) N",
            "b RAM + FIXED ( 10000 5000 ) N",
            "over RAM + FIXED ( 40000 20000 ) N",
            "cover RAM + COVER ( 0 30000 ) N",
            "outside RAM + FIXED ( 60000 0 ) N",
        ],
    );
    assert_eq!(Chip::read("", &def(50, 50, &body), &[]).plan.violations(), []);
    let chip = Chip::read("", &def(50, 50, &body), &[("free_fixed", "true")]);
    let kinds: Vec<_> = chip.plan.violations().iter().map(|fault| fault.kind).collect();
    assert_eq!(kinds, [ViolationKind::Overlap, ViolationKind::OutsideOutline]);
    assert!(chip.module("cover").fixed && chip.module("outside").fixed);
}

#[test]
fn a_halo_that_is_short_by_one_track_is_forgiven_on_request() {
    let faults = |y: i64, forgives: &str| {
        let body = section("COMPONENTS", [format!("a RAM + PLACED ( 5000 {y} ) N")]);
        Chip::read("", &def(50, 50, &body), &[("halo", "2"), ("forgive_snapping", forgives)])
            .plan
            .violations()
            .len()
    };
    assert_eq!([faults(1800, "false"), faults(1800, "true"), faults(1795, "true")], [1, 0, 1]);
}

#[test]
fn a_macro_off_the_straps_or_the_rows_is_a_violation() {
    let body = section("COMPONENTS", ["a RAM + PLACED ( 5000 2500 ) N"]);
    let kinds = |option| -> Vec<_> {
        Chip::read("", &def(50, 50, &body), &[option])
            .plan
            .violations()
            .iter()
            .map(|fault| fault.kind)
            .collect()
    };
    assert_eq!(kinds(("strap_pitch", "2.5")), []);
    assert_eq!(kinds(("strap_pitch", "4")), [ViolationKind::OffGrid]);
    assert_eq!(kinds(("align_rows", "true")), [ViolationKind::OffGrid]);
}

#[test]
fn evaluating_moves_no_macro_and_gives_the_figures_of_the_run() {
    let placed = Chip::placed("", &design(), &[("halo", "1")]);
    let mut checked = Chip::read("", &placed.text(Format::Def), &[("free_fixed", "true")]);
    let before: Vec<_> = names().map(|name| checked.module(&name)).collect();
    checked.plan.evaluate(&mut ()).unwrap();
    assert_eq!(names().map(|name| checked.module(&name)).collect::<Vec<_>>(), before);
    for (name, tolerance) in
        [("density_needed", 1e-9), ("cut_off", 1e-9), ("cost_raggedness", 1e-6), ("wirelength", 0.3)]
    {
        let [run, check] = [&placed, &checked].map(|chip| chip.plan.statistic(name).unwrap());
        assert!((run - check).abs() <= tolerance * run, "{name}: {run} and {check}");
    }
    let figure = |name: &str| checked.plan.statistic(name).unwrap();
    let factors =
        ["routing", "overflow", "raggedness", "preferences"].map(|part| figure(&format!("cost_{part}")));
    assert!((figure("wirelength") * factors.iter().product::<f64>() / figure("cost") - 1.0).abs() < 1e-12);
}

#[test]
fn the_figures_show_a_wall_of_macros_and_the_wires_through_its_gap() {
    let wall = [0, 10, 20, 30, 40].map(|y| format!("w{y} RAM + PLACED ( 30000 {y}000 ) N"));
    let ports = (0..8).flat_map(|k| [port(&format!("a{k}"), 0, 25), port(&format!("b{k}"), 100, 25)]);
    let cells = (0..8).map(|k| format!("g{k} CELL"));
    let nets = (0..8).map(|k| format!("n{k} ( PIN a{k} ) ( PIN b{k} ) ( g{k} A )"));
    let body = section("COMPONENTS", wall.into_iter().chain(cells))
        + &section("PINS", ports)
        + &section("NETS", nets);
    let mut chip = Chip::read("", &full_def(100, 50, &body), &[]);
    chip.plan.evaluate(&mut ()).unwrap();
    let figure = |name: &str| chip.plan.statistic(name).unwrap();
    assert!((figure("cut_off") - 30.0 / 80.0).abs() < 1e-6, "{}", figure("cut_off"));
    assert!(figure("routing_load") > 0.0 && (figure("routing_load_y") - 25.0).abs() < 10.0);
}

#[test]
fn clusters_are_named_after_their_hierarchy_and_keep_their_numbers() {
    let paths = ["cpu/alu/", "cpu/fpu\\/mul\\/", "bus.arbiter.", ""];
    let name = |group: usize, k: usize| {
        if k < 2 && group == 2 { format!("_{k}_") } else { format!("{}g{k}", paths[group]) }
    };
    let cells = || (0..4).flat_map(|group| (0..3).map(move |k| (group, k)));
    let nets = cells().map(|(group, k)| {
        format!("n{group}_{k} ( {} A ) ( {} Y )", name(group, k), name(group, (k + 1) % 3))
    });
    let body = section("COMPONENTS", cells().map(|(group, k)| format!("{} CELL", name(group, k))))
        + &section("NETS", nets);
    let chip = Chip::read("", &def(50, 50, &body), &[("clusters", "4")]);
    let mut saved = Floorplan::default();
    let path = chip.folder.path().join("saved.json");
    chip.plan.write(&path, None).unwrap();
    saved.read_design(&path, &mut ()).unwrap();
    for plan in [&chip.plan, &saved] {
        let path_of = |number: usize| {
            let short = format!("cells{number}");
            let name = &plan.module(plan.find_module(&short).unwrap()).unwrap().name;
            name.strip_suffix(&short).unwrap().to_owned()
        };
        let mut found: Vec<String> = (0..4).map(path_of).collect();
        found.sort();
        assert_eq!(found, ["", "bus.arbiter/", "cpu/alu/", "cpu/fpu\\/mul/"]);
    }
}

#[test]
fn the_order_of_the_statements_does_not_change_the_result() {
    let text = design();
    let mut lines: Vec<&str> = text.lines().collect();
    lines.chunk_by_mut(|a, b| a.starts_with("- ") && b.starts_with("- ")).for_each(<[&str]>::reverse);
    let [given, reversed] =
        [text.clone(), lines.join("\n")].map(|text| Chip::placed("", &text, &[("halo", "1")]));
    for name in names() {
        assert_eq!(given.module(&name).placement, reversed.module(&name).placement);
    }
}
