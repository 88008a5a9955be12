//! What is written, and what a failed write leaves.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use pef::{ErrorKind, Floorplan, Format, Module, Orientation, Rect};
use serde_json::{Value, json};

use crate::samples::{Samples, module};

/// Two modules on one spot, so that their names also stand in a violation.
fn named(name: &str) -> Floorplan {
    let mut plan = Floorplan::new(Rect::new(0.0, 0.0, 10.0, 10.0)).unwrap();
    for name in [name, "other"] {
        plan.add_module(Module::hard(name, 9.0, 9.0).at(0.0, 0.0, Orientation::N)).unwrap();
    }
    plan
}

fn written(plan: &Floorplan, format: Format) -> String {
    let samples = Samples::new();
    plan.write(samples.path("out"), Some(format)).unwrap();
    samples.text("out")
}

#[test]
fn a_placement_lists_blocks_then_pads() {
    let expected = "UCLA pl 1.0\n\n\
        cpu 0 0 DIMS = (40, 30) : N\n\
        mémoire 50 0 DIMS = (20, 30) : FE\n\
        pll 90 70 DIMS = (10, 10) : N /FIXED\n\
        clk 100 40 : N\n\
        io@1 25 160 : N\n";
    assert_eq!(written(&Samples::new().read("mixed.aux"), Format::Pl), expected);
}

#[test]
fn short_labels_keep_what_tells_the_names_apart() {
    let mut plan = Floorplan::new(Rect::new(0.0, 0.0, 120.0, 80.0)).unwrap();
    for at in 0..24u32 {
        let (cache, kind) = (["icache", "dcache"][at as usize / 12], ["tag", "data"][at as usize % 2]);
        let name = format!("core/subsystem/{cache}/way\\[{}\\].{kind}_memory/wrapper/macro", 8 + at % 12 / 2);
        let (x, y) = (f64::from(at % 6) * 20.0, f64::from(at / 6) * 20.0);
        plan.add_module(Module::hard(name, 12.0, 10.0).at(x, y, Orientation::N)).unwrap();
    }
    let svg = written(&plan, Format::Svg);
    let picture = roxmltree::Document::parse(&svg).unwrap();
    let names = picture.descendants().filter(|node| node.attribute("class") == Some("name"));
    let labels: Vec<&str> = names.filter_map(|node| node.text()).collect();
    assert_eq!(labels.iter().collect::<std::collections::HashSet<_>>().len(), 24);
    assert!(labels[0].starts_with("icache·8·tag") && labels[23].starts_with("dcache·13·data"), "{labels:?}");
}

#[test]
fn the_picture_shows_each_kind_of_thing() {
    let svg = written(&Samples::new().read("format1.json"), Format::Svg);
    let picture = roxmltree::Document::parse(&svg).unwrap();
    let count = |class| picture.descendants().filter(|node| node.attribute("class") == Some(class)).count();
    // Once each, and once more in the legend. The soft module has no position.
    assert_eq!(["hard", "fixed", "halo", "blockage", "fence", "pad"].map(count), [2; 6]);
    assert_eq!(["soft", "fault", "corner"].map(count), [0, 0, 2]);
}

#[test]
fn the_report_has_every_option_and_statistic_and_the_violations() {
    let report: Value = serde_json::from_str(&written(&named("a"), Format::Report)).unwrap();
    assert_eq!(report["legal"], false);
    assert_eq!(report["design"]["hard_modules"], 2);
    let overlap = json!({"kind": "overlap", "module": "a", "other": "other", "message": "'a' overlaps 'other' by 9 x 9"});
    assert_eq!(report["violations"], json!([overlap]));
    assert_eq!([&report["options"]["seed"], &report["options"]["threads"]], [&json!(1), &json!("auto")]);
    assert!(pef::options().iter().all(|info| !report["options"][info.name].is_null()));
    assert!(pef::statistics().iter().all(|info| report["statistics"][info.name].is_number()));
}

#[test]
fn names_stay_text() {
    for name in ["</title><script>&amp;", "a\"b'c\\d", "u[3]/$x {y}", "]]><!--"] {
        let plan = named(name);
        let svg = written(&plan, Format::Svg);
        let picture = roxmltree::Document::parse(&svg).unwrap();
        assert!(picture.descendants().any(|node| node.has_tag_name("text") && node.text() == Some(name)));
        let json = |format| serde_json::from_str::<Value>(&written(&plan, format)).unwrap();
        assert_eq!(json(Format::Report)["violations"][0]["module"], name);
        assert_eq!(json(Format::Saved)["modules"][0]["name"], name);
    }
    roxmltree::Document::parse(&written(&named("bell\x07\u{ffff}"), Format::Svg)).unwrap();
}

#[test]
fn bookshelf_keeps_a_name_or_refuses_it() {
    let samples = Samples::new();
    for name in ["u[3]/$x\\y", "a(1):b,c=d#e", "NetDegree", "terminal", "UCLA", "<&\">", "12"] {
        named(name).write(samples.path("out.aux"), None).unwrap();
        assert!(module(&samples.read("out.aux"), name).placement.is_some());
    }
    let before = samples.text("out.pl");
    for name in ["two words", "line\nbreak", "#comment", "NetDegree:2", "no\u{a0}break"] {
        for file in ["out.aux", "out.pl"] {
            let error = named(name).write(samples.path(file), None).unwrap_err();
            assert!(error.message().contains(&format!("cannot hold the name {name:?}")), "{error}");
        }
    }
    assert_eq!(samples.text("out.pl"), before);
}

#[test]
fn a_format_that_the_design_cannot_fill_is_refused() {
    let samples = Samples::new();
    let (plan, before) = (samples.read("format1.json"), samples.names());
    for (name, kind) in [
        ("out.pl", ErrorKind::WrongOrder),
        ("out.tcl", ErrorKind::WrongOrder),
        ("out.def", ErrorKind::InvalidArgument),
        ("out.aux", ErrorKind::InvalidArgument),
        ("out.txt", ErrorKind::InvalidArgument),
        ("no folder/out.svg", ErrorKind::Io),
    ] {
        assert_eq!(plan.write(samples.path(name), None).unwrap_err().kind(), kind, "{name}");
    }
    assert_eq!(samples.names(), before);
}

#[test]
fn if_one_file_of_a_design_cannot_be_written_none_is() {
    let samples = Samples::new();
    fs::create_dir(samples.path("out.scl")).unwrap();
    let before = samples.put("out.blocks", "old").names();
    let error = named("a").write(samples.path("out.aux"), None).unwrap_err();
    assert!(samples.without_folder(error.message()).starts_with("cannot write out.scl"), "{error}");
    assert_eq!((samples.text("out.blocks"), samples.names()), ("old".into(), before));
}

#[test]
fn a_replaced_file_keeps_its_permissions_and_links_to_it() {
    let samples = Samples::new();
    fs::set_permissions(samples.path("lab.pl"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("lab.pl", samples.path("link.pl")).unwrap();
    named("a").write(samples.path("link.pl"), None).unwrap();
    assert!(samples.path("link.pl").is_symlink() && samples.text("lab.pl").starts_with("UCLA pl"));
    assert_eq!(fs::metadata(samples.path("lab.pl")).unwrap().permissions().mode() & 0o777, 0o640);
}
