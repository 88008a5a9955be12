//! A saved design holds all that a run depends on, and opens in every later release.

use pef::{Floorplan, Halo, Module, ModuleId, Orientation, Orientations, Pin, Rect};

use crate::round_trip::assert_same_design;
use crate::samples::Samples;

/// `data/format1*.json` are never edited: they stand for the files that users have.
#[test]
fn a_file_of_format_1_opens() {
    let mut expected = Floorplan::new(Rect::new(-10.0, 5.0, 100.0, 80.0)).unwrap();
    let mut ram = Module::hard("ram \"0\"", 30.0, 20.0).at(0.0, 10.0, Orientation::FE);
    ram.orientations = Orientations::N | Orientations::W | Orientations::FE;
    ram.halo = Halo { left: 1.0, bottom: 2.0, right: 3.0, top: 4.0 };
    ram.fence = Some(Rect::new(-10.0, 5.0, 60.0, 80.0));
    let mut pll = Module::hard("pll", 10.0, 10.0).at(80.0, 5.0, Orientation::N);
    pll.fixed = true;
    let modules = [ram, Module::soft("cpu", 1200.0, 0.5, 2.0), pll, Module::pad("clk", 90.0, 40.0)];
    let [ram, cpu, pll, clk] = modules.map(|module| expected.add_module(module).unwrap());
    expected.add_net("bus", 2.5, &[Pin::new(ram, 0.5, -0.25), Pin::at_center(cpu)]).unwrap();
    expected.add_net("", 1.0, &[pll, clk, cpu].map(Pin::at_center)).unwrap();
    expected.add_blockage(Rect::new(70.0, 65.0, 20.0, 20.0)).unwrap();

    let samples = Samples::new();
    let (plan, warnings) = samples.read_with("format1.json", &[("preset", "paper")]).unwrap();
    assert_eq!(warnings, [""; 0]);
    assert_same_design(&plan, &expected);
    // The file is older than `preset`, as it were, so that option has its default.
    assert_eq!(["effort", "seed", "preset"].map(|name| plan.option(name).unwrap()), ["low", "7", "default"]);
    plan.write(samples.path("again.json"), None).unwrap();
    assert!(samples.text("again.json").contains("\"released\": [\n  0]"));
}

/// The design, after it is known to be legal and to be written again with all that the file has.
fn opened_whole(name: &str) -> Floorplan {
    let samples = Samples::new();
    let (plan, warnings) = samples.read_with(name, &[]).unwrap();
    assert_eq!((warnings, plan.violations()), (vec![], vec![]));
    plan.write(samples.path("again.json"), None).unwrap();
    let json = |name| serde_json::from_str::<serde_json::Value>(&samples.text(name)).unwrap();
    let (old, new) = (json(name), json("again.json"));
    for (section, value) in old.as_object().unwrap() {
        match value.as_object() {
            Some(fields) => fields.iter().for_each(|(key, value)| assert_eq!(new[section][key], *value)),
            None => assert!(section == "version" || new[section] == *value, "{section}"),
        }
    }
    plan
}

#[test]
fn a_file_of_release_1_1_opens_whole() {
    let plan = opened_whole("format1_release1.1.json");
    let unmet: Vec<_> = plan.unmet_preferences().iter().map(|each| each.constraint).collect();
    assert_eq!(unmet, [Some(1)]);
}

#[test]
fn a_plan_and_a_chip_of_release_1_2_open_whole() {
    assert!(!opened_whole("format1_release1.2.json").routes().is_empty());
    opened_whole("format1_release1.2_chip.json").run(&mut ()).unwrap();
}

#[test]
fn a_chip_of_format_1_opens_and_is_placed() {
    let samples = Samples::new();
    let (mut plan, warnings) = samples.read_with("format1_chip.json", &[]).unwrap();
    assert_eq!(warnings, [""; 0]);
    plan.write(samples.path("macros.tcl"), None).unwrap();
    assert!(
        samples.text("macros.tcl").contains("-location {32 2} -orientation R0"),
        "{}",
        samples.text("macros.tcl")
    );
    plan.run(&mut ()).unwrap();
    plan.write(samples.path("chip.svg"), None).unwrap();
    assert!(samples.text("chip.svg").contains(r#"<rect class="cluster""#));
}

#[test]
fn a_chip_read_from_def_replays_exactly() {
    let (samples, mut plan) = (Samples::new(), Floorplan::default());
    let example = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/openroad/chip");
    plan.set_option("halo", "1.5").unwrap();
    plan.read_lef(example.with_extension("lef"), &mut ()).unwrap();
    plan.read_design(example.with_extension("def"), &mut ()).unwrap();
    plan.write(samples.path("bug.json"), None).unwrap();
    let mut replay = samples.read("bug.json");
    plan.run(&mut ()).unwrap();
    replay.run(&mut ()).unwrap();
    assert_same_design(&plan, &replay);
}

#[test]
fn an_option_of_a_later_release_is_a_warning() {
    let samples = Samples::new();
    let (_, warnings) =
        samples.edit("format1.json", "\"seed\"", "\"novel\"").read_with("format1.json", &[]).unwrap();
    assert_eq!(warnings, ["format1.json: this release has no option 'novel', so it is left out"]);
}

#[test]
fn every_kind_of_run_replays_exactly() {
    type Call = fn(&mut Floorplan, &mut dyn pef::Monitor) -> pef::Result<()>;
    let samples = Samples::new();
    let (mut plan, _) = samples.read_with("course.block", &[("outline", "170x130"), ("seed", "5")]).unwrap();
    for call in [Floorplan::run as Call, Floorplan::legalize, Floorplan::run_incremental] {
        let added =
            plan.add_module(Module::soft("", 100.0 / 3.0, 0.3, 3.0).at(0.1, 0.7, Orientation::N)).unwrap();
        plan.add_net("", 0.1, &[Pin::new(added, 1.0 / 3.0, 0.0), Pin::at_center(ModuleId(0))]).unwrap();
        for fixed in [true, false] {
            let mut module = plan.module(added).unwrap().clone();
            module.fixed = fixed;
            plan.set_module(added, module).unwrap();
        }
        plan.write(samples.path("bug.json.gz"), None).unwrap();
        let mut replay = samples.read("bug.json.gz");
        call(&mut plan, &mut ()).unwrap();
        call(&mut replay, &mut ()).unwrap();
        assert_same_design(&plan, &replay);
    }
}
