//! What Bookshelf files and the teaching formats mean.

use pef::{Floorplan, ModuleId, Orientation, Orientations, Pin, Placement, Rect, Shape};

use crate::replicate::replicate;
use crate::round_trip::assert_same_design;
use crate::samples::{Samples, Warnings, module};

fn rect(plan: &Floorplan, name: &str) -> Rect {
    module(plan, name).placement.unwrap().rect
}

#[test]
fn blocks_nets_weights_positions_and_rows_are_read() {
    let (plan, warnings) = Samples::new().read_with("mixed.aux", &[]).unwrap();
    assert_eq!(warnings, [""; 0]);
    assert_eq!(plan.outline(), Rect::new(0.0, 0.0, 100.0, 80.0));
    assert_eq!(plan.blockages(), [Rect::new(20.0, 40.0, 10.0, 40.0)]);
    assert_eq!(module(&plan, "cpu").shape, Shape::Soft { area: 1200.0, min_aspect: 0.5, max_aspect: 2.0 });
    assert_eq!(module(&plan, "pll").shape, Shape::Hard { width: 10.0, height: 10.0 });
    assert_eq!(module(&plan, "pll").orientations, Orientations::MIRRORINGS);
    assert_eq!(module(&plan, "cpu").orientations, Orientations::all());
    assert_eq!(plan.modules().iter().map(|m| m.fixed).collect::<Vec<_>>(), [false, false, true, true, true]);
    // Bookshelf's FE is DEF's FW.
    let turned = Placement { rect: Rect::new(50.0, 0.0, 20.0, 30.0), orientation: Orientation::FW };
    assert_eq!(module(&plan, "mémoire").placement, Some(turned));
    assert_eq!(plan.nets().nth(2).unwrap().pins[1], Pin::new(ModuleId(1), 0.5, -0.25));
    // bus spans (20, 15), (40, 15) and (65, 0); clock (100, 40) and (95, 75); the last (25, 160) and (55,
    // 30).
    assert_eq!(plan.wirelength().unwrap(), 2.5 * (45.0 + 15.0) + (5.0 + 35.0) + (30.0 + 130.0));
    assert_eq!(plan.violations(), []);
}

#[test]
fn a_blocks_file_finds_its_siblings_by_name() {
    let samples = Samples::new();
    assert_same_design(&samples.read("mixed.blocks"), &samples.read("mixed.aux"));
}

#[test]
fn nodes_have_offsets_as_lengths_and_terminals_with_a_size() {
    let (plan, warnings) = Samples::new().read_with("cells.aux", &[]).unwrap();
    assert_eq!(warnings, [""; 0]);
    assert_eq!(plan.outline(), Rect::new(10.0, 20.0, 40.0, 16.0));
    assert!(module(&plan, "rom").fixed && module(&plan, "in").shape == Shape::Pad);
    // n0 spans (10, 30), (12, 23) and (50, 32); n1 (26, 22) and (90.5, 30.5). Node weights do not count.
    assert_eq!(plan.wirelength().unwrap(), (40.0 + 9.0) + (64.5 + 8.5));
}

#[test]
fn blocks_hold_the_true_shapes_of_nodes() {
    let samples = Samples::new();
    samples.put("cells.blocks", "a softrectangular 32 0.5 3\n").edit(
        "cells.aux",
        ".scl",
        ".scl cells.blocks",
    );
    let plan = samples.read("cells.aux");
    assert_eq!(module(&plan, "a").shape, Shape::Soft { area: 32.0, min_aspect: 0.5, max_aspect: 3.0 });
    assert_eq!(plan.modules().len(), 5);
    assert_eq!(plan.nets().next().unwrap().pins[1], Pin::new(ModuleId(0), -0.25, 0.25));
}

#[test]
fn the_two_teaching_formats_give_the_same_design() {
    let samples = Samples::new();
    let (course, (lab, _)) = (
        samples.read("course.block"),
        samples.read_with("lab.hardblocks", &[("outline", "120x90")]).unwrap(),
    );
    assert_same_design(&course, &lab);
    assert_eq!(module(&course, "B").shape, Shape::Hard { width: 60.0, height: 30.0 });
    assert_eq!(rect(&course, "VDD"), Rect::new(0.0, 45.0, 0.0, 0.0));
    assert_eq!(course.nets().len(), 2);
}

#[test]
fn options_choose_the_outline() {
    let samples = Samples::new();
    let outline = |name, options: &[_]| samples.read_with(name, options).map(|(plan, _)| plan.outline());
    let area = 40.0 * 50.0 + 60.0 * 30.0;
    let side = f64::sqrt(area * 1.5);
    assert_eq!(outline("lab.hardblocks", &[("whitespace", "0.5")]), Ok(Rect::new(0.0, 0.0, side, side)));
    // A square of this area could not hold both blocks.
    assert_eq!(outline("lab.hardblocks", &[]), Ok(Rect::new(0.0, 0.0, 70.0, area * 1.15 / 70.0)));
    let wide = Rect::new(0.0, 0.0, f64::sqrt(area * 1.5 * 4.0), f64::sqrt(area * 1.5 / 4.0));
    assert_eq!(outline("course.block", &[("whitespace", "0.5"), ("aspect", "4")]), Ok(wide));
    assert_eq!(outline("course.block", &[("aspect", "3")]), Ok(Rect::new(0.0, 0.0, 180.0, 60.0)));
    assert_eq!(outline("cells.aux", &[("outline", "7x9")]), Ok(Rect::new(10.0, 20.0, 7.0, 9.0)));
    assert!(outline("cells.aux", &[("outline", "7x9"), ("aspect", "3")]).is_err());
}

#[test]
fn scaling_moves_pads_and_outside_terminals_but_no_fixed_block() {
    let samples = Samples::new();
    let (plan, _) = samples.read_with("mixed.aux", &[("pads", "scale")]).unwrap();
    assert_eq!([rect(&plan, "clk").center(), rect(&plan, "io@1").center()], [(100.0, 20.0), (25.0, 80.0)]);
    let (plan, _) = samples.read_with("cells.aux", &[("pads", "scale")]).unwrap();
    assert_eq!(
        [rect(&plan, "out"), rect(&plan, "rom")],
        [Rect::new(50.0, 36.0, 1.0, 1.0), Rect::new(40.0, 28.0, 10.0, 8.0)]
    );
}

#[test]
fn softening_spares_fixed_blocks() {
    let (plan, _) = Samples::new().read_with("mixed.aux", &[("soften", "4")]).unwrap();
    assert_eq!(
        module(&plan, "mémoire").shape,
        Shape::Soft { area: 600.0, min_aspect: 0.25, max_aspect: 4.0 }
    );
    assert_eq!(module(&plan, "pll").shape, Shape::Hard { width: 10.0, height: 10.0 });
}

#[test]
fn an_option_for_another_format_is_pointed_out() {
    let (_, warnings) = Samples::new().read_with("mixed.aux", &[("halo", "5")]).unwrap();
    assert_eq!(warnings, ["option 'halo' has no effect on a Bookshelf design"]);
}

#[test]
fn harmless_slips_are_warnings_and_change_nothing() {
    let slips = [
        (
            "mixed.nets",
            "NumPins : 7",
            "NumPins : 18446744073709551615",
            "mixed.nets:4: NumPins is 18446744073709551615, but the file lists 7",
        ),
        (
            "mixed.nets",
            "NetDegree : 3",
            "NetDegree : 4",
            "mixed.nets:6: NetDegree is 4, but the net lists 3 pins",
        ),
        (
            "mixed.blocks",
            "Blocks : 1",
            "Blocks : 0",
            "mixed.blocks:4: NumSoftRectangularBlocks is 0, but the file lists 1",
        ),
        (
            "mixed.blocks",
            "0.5 2.0",
            "2.0 0.5",
            "mixed.blocks:8: 'cpu' has the aspect bounds 2 to 0.5, read as 0.5 to 2",
        ),
        (
            "mixed.blocks",
            "clk terminal",
            "clk terminal\nclk terminal",
            "mixed.blocks:13: terminal 'clk' is declared again; it is one pad",
        ),
        (
            "mixed.pl",
            "clk 100",
            "clk 1 1\nclk 100",
            "mixed.pl:7: pad 'clk' has more than one position; the last, (100, 40), counts",
        ),
        (
            "mixed.pl",
            ": FE",
            ": FN",
            "mixed.pl:4: the DIMS of 'mémoire' contradict its orientation FN; it is read as FE",
        ),
        (
            "mixed.wts",
            "bus 2.5",
            "bus 2.5\na 1\nb 1",
            "mixed.wts:4: there is no net or node named 'a'; its weight is left out (and 1 more like it)",
        ),
        ("mixed.aux", ".scl", ".scl mixed.route", "mixed.aux:1: 'mixed.route' is of a kind that is not read"),
    ];
    let clean = Samples::new().read("mixed.aux");
    for (file, old, new, warning) in slips {
        let (plan, warnings) = Samples::new().edit(file, old, new).read_with("mixed.aux", &[]).unwrap();
        assert_eq!(warnings[0], warning);
        assert_same_design(&plan, &clean);
    }
}

#[test]
fn a_placement_moves_only_movable_modules_and_unplaces_those_it_lacks() {
    let samples = Samples::new();
    samples.put("other.pl", "mémoire 1 2 : E\npll 0 0\n");
    let (mut plan, mut warnings) = (samples.read("mixed.aux"), Warnings::default());
    plan.read_placement(samples.path("other.pl"), &mut warnings).unwrap();
    assert_eq!(rect(&plan, "mémoire"), Rect::new(1.0, 2.0, 20.0, 30.0));
    assert_eq!(rect(&plan, "pll"), Rect::new(90.0, 70.0, 10.0, 10.0));
    assert_eq!(module(&plan, "cpu").placement, None);
    assert_eq!(
        samples.without_folder(&warnings.0[0]),
        "other.pl:2: 'pll' is fixed at (90, 70), and stays there"
    );
}

#[test]
fn replicas_share_the_pads_and_are_tied_to_the_first_copy() {
    let plan = replicate(&Samples::new().read("course.block"), 3, 5.0).unwrap();
    let name = |pin: &Pin| plan.modules()[pin.module.index()].name.as_str();
    let nets: Vec<_> =
        plan.nets().map(|net| net.pins.iter().map(name).collect::<Vec<_>>().join("-")).collect();
    assert_eq!(
        nets.join(" "),
        "A_0-B_0 VDD-B_0 A_1-B_1 VDD-B_1 A_2-B_2 VDD-B_2 A_0-A_1 A_0-A_2 B_0-B_1 B_0-B_2"
    );
    assert_eq!(module(&plan, "A_2").shape, Shape::Hard { width: 8.0, height: 10.0 });
}

#[test]
fn free_fixed_frees_the_blocks_inside_and_leaves_the_pads() {
    let (plan, _) = Samples::new().read_with("mixed.aux", &[("free_fixed", "true")]).unwrap();
    assert_eq!(plan.modules().iter().map(|m| m.fixed).collect::<Vec<_>>(), [false, false, false, true, true]);
}

#[test]
fn an_aux_file_may_name_the_folder_of_the_others() {
    let samples = Samples::new();
    std::fs::create_dir(samples.path("above")).unwrap();
    samples.put("above/far.aux", format!("CD : ..\n{}", samples.text("mixed.aux")));
    let [far, near] = ["above/far.aux", "mixed.aux"].map(|name| samples.read_with(name, &[]).unwrap().0);
    assert_eq!(far.modules(), near.modules());
}

#[test]
fn words_that_tools_add_are_passed_over_with_a_warning() {
    let samples = Samples::new();
    samples.edit("cells.nodes", "a 8 4", "a 8 4 movable").edit(
        "cells.nodes",
        "10 8 terminal",
        "10 8 terminal : X Y",
    );
    let (plan, warnings) = samples.read_with("cells.aux", &[]).unwrap();
    assert!(
        warnings.iter().any(|warning| warning.contains("cells.nodes:4") && warning.contains("'movable'"))
    );
    assert!(module(&plan, "rom").fixed && module(&plan, "rom").orientations == Orientations::MIRRORINGS);
}

#[test]
fn a_block_with_more_corners_is_a_polygon() {
    let corners = "6 (0, 0) (0, 20)\n(10, 20) (10, 5)\n  (30, 5) (30, 0)";
    let samples = Samples::new();
    samples.edit("mixed.blocks", "4 (0, 0) (0, 20) (30, 20) (30, 0)", corners);
    let (plan, warnings) = samples.read_with("mixed.aux", &[]).unwrap();
    assert_eq!(warnings, [""; 0]);
    let polygon = plan.module(plan.find_module("mémoire").unwrap()).unwrap().polygon.as_ref().unwrap();
    assert_eq!((polygon.size(), polygon.area()), ((30.0, 20.0), 300.0));
    plan.write(samples.path("copy.aux"), None).unwrap();
    assert_eq!(samples.read("copy.aux").modules()[1], plan.modules()[1]);
}
