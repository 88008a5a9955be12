//! A design that is changed after it was read, and the runs that start from positions.

use pef::{ErrorKind, Floorplan, Format, Module, Orientation, Pin, Shape, ViolationKind};

use crate::support::*;

fn example() -> Chip {
    Chip::read("", &def(100, 80, &chain(4, 30)), &[("halo", "1")])
}

#[test]
fn a_macro_fixed_by_the_caller_stays_and_is_written() {
    let mut chip = example();
    chip.change("ram2", |module| {
        let mut module = module.at(40.0, 30.0, Orientation::S);
        module.fixed = true;
        module
    });
    chip.plan.run(&mut ()).unwrap();
    chip.assert_legal();
    assert!(chip.text(Format::Def).contains("- ram2 RAM + FIXED ( 40000 30000 ) S + HALO"));
}

#[test]
fn added_modules_get_room_but_are_not_written() {
    let mut chip = example();
    let hard = chip.plan.add_module(Module::hard("spare", 12.3456789, 7.0)).unwrap();
    let soft = chip.plan.add_module(Module::soft("later", 300.0, 0.5, 2.0)).unwrap();
    let ram = chip.plan.find_module("ram0").unwrap();
    chip.plan.add_net("", 5.0, &[hard, soft, ram].map(Pin::at_center)).unwrap();
    chip.plan.run(&mut ()).unwrap();
    chip.assert_legal();
    assert!((0..4).all(|k| gap(chip.rect("later"), chip.rect(&format!("ram{k}"))) > 1.0 - 1e-9));
    assert!(!chip.text(Format::Def).contains("spare"));
}

#[test]
fn a_resized_macro_is_refused() {
    let mut chip = example();
    chip.change("ram1", |module| module.resized(Shape::Hard { width: 5.0, height: 5.0 }));
    assert_error(
        &chip.plan.run(&mut ()).unwrap_err(),
        ErrorKind::InvalidArgument,
        &["'ram1' was resized", "20 x 10"],
    );
}

#[test]
fn legalizing_moves_macros_little_and_needs_no_cell_positions() {
    let mut chip = example();
    assert_eq!(chip.plan.legalize(&mut ()).unwrap_err().kind(), ErrorKind::WrongOrder);
    let wanted = [(5.0012, 5.0), (25.0, 6.0), (60.0, 40.0), (10.0, 60.0)];
    for (k, (x, y)) in wanted.into_iter().enumerate() {
        chip.change(&format!("ram{k}"), |module| module.at(x, y, Orientation::N));
    }
    let kinds: Vec<_> = chip.plan.violations().iter().map(|fault| fault.kind).collect();
    assert_eq!(kinds, [ViolationKind::OffGrid, ViolationKind::Overlap]);
    assert_error(
        &chip.bytes(Format::Def).unwrap_err(),
        ErrorKind::InvalidArgument,
        &["'ram0'", "database units"],
    );
    chip.plan.legalize(&mut ()).unwrap();
    chip.assert_legal();
    for (k, (x, y)) in wanted.into_iter().enumerate() {
        let rect = chip.rect(&format!("ram{k}"));
        assert!((rect.x - x).abs() + (rect.y - y).abs() < if k < 2 { 3.0 } else { 0.3 }, "{rect:?}");
    }
    let legal = chip.text(Format::Def);
    chip.plan.legalize(&mut ()).unwrap();
    assert_eq!(chip.text(Format::Def), legal);
}

#[test]
fn an_incremental_run_places_a_new_module_and_keeps_the_rest() {
    let mut chip = example();
    chip.plan.run(&mut ()).unwrap();
    let before = [0, 1, 2, 3].map(|k| chip.rect(&format!("ram{k}")));
    chip.plan.add_module(Module::hard("spare", 8.0, 8.0)).unwrap();
    chip.plan.run_incremental(&mut ()).unwrap();
    chip.assert_legal();
    assert_eq!([0, 1, 2, 3].map(|k| chip.rect(&format!("ram{k}"))), before);
}

#[test]
fn global_then_legalize_equals_a_whole_run() {
    let (mut whole, mut steps) = (example(), example());
    whole.plan.run(&mut ()).unwrap();
    steps.plan.run_global(&mut ()).unwrap();
    steps.plan.legalize(&mut ()).unwrap();
    assert_eq!(steps.plan.modules(), whole.plan.modules());
}

#[test]
fn a_saved_design_replays_without_the_def() {
    let mut chip = example();
    let path = chip.folder.path().join("saved.json");
    chip.plan.write(&path, None).unwrap();
    chip.plan.run(&mut ()).unwrap();
    let script = chip.text(Format::OpenRoad);
    chip.plan = Floorplan::default();
    chip.plan.read_design(&path, &mut ()).unwrap();
    chip.plan.run(&mut ()).unwrap();
    assert_eq!(chip.text(Format::OpenRoad), script);
    assert_error(&chip.bytes(Format::Def).unwrap_err(), ErrorKind::WrongOrder, &["saved design"]);

    let damaged = std::fs::read_to_string(&path)
        .unwrap()
        .replace("\"grid\":", "\"grid\": -1 ,\"x\":")
        .replace(",\"x\":5", "");
    std::fs::write(&path, damaged.replace(",\"x\": 5", "")).unwrap();
    assert_error(&chip.plan.read_design(&path, &mut ()).unwrap_err(), ErrorKind::Parse, &["grid"]);
}

#[test]
fn a_placement_is_read_back_from_another_def() {
    let (mut placed, mut other) = (example(), example());
    placed.plan.run(&mut ()).unwrap();
    let path = placed.folder.path().join("placed.def.gz");
    placed.plan.write(&path, None).unwrap();
    other.plan.read_placement(&path, &mut ()).unwrap();
    assert_eq!(other.plan.violations(), []);
    assert_eq!(other.text(Format::Def), placed.text(Format::Def));
}
