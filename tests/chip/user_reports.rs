//! What users report of other macro placers, one test for each kind of report.

use std::ops::ControlFlow;

use pef::{ErrorKind, Format, Monitor, Orientation, Progress, Rect};

use crate::support::*;

fn rams(count: usize) -> String {
    section("COMPONENTS", (0..count).map(|k| format!("ram{k} RAM")))
}

#[test]
fn seventy_memories_on_a_nearly_empty_core_are_placed() {
    Chip::placed("", &def(1000, 940, &chain(70, 4)), &[("halo", "2"), ("effort", "low")]);
}

#[test]
fn moving_a_port_never_makes_the_design_fail() {
    for (x, y) in [(0, 5), (0, 6), (11, 0), (24, 12), (12, 6)] {
        let body =
            rams(1) + &section("PINS", [port("p", x, y)]) + &section("NETS", ["p ( PIN p ) ( ram0 d[0] )"]);
        Chip::placed("", &def(24, 12, &body), &[]);
    }
}

#[test]
fn a_run_can_be_cancelled_or_limited_in_time() {
    struct Impatient;
    impl Monitor for Impatient {
        fn progress(&mut self, _: &Progress) -> ControlFlow<()> {
            ControlFlow::Break(())
        }
    }
    let mut chip = Chip::read("", &def(150, 150, &chain(20, 40)), &[]);
    assert_eq!(chip.plan.run(&mut Impatient).unwrap_err().kind(), ErrorKind::Cancelled);
    chip.plan.set_option("time_limit", "1e-9").unwrap();
    assert_eq!(chip.plan.run(&mut ()).unwrap_err().kind(), ErrorKind::TimeLimit);
    assert_eq!(chip.module("ram0").placement, None);
}

#[test]
fn an_array_of_64_macros_packs_at_87_percent() {
    let chip = Chip::placed("", &def(171, 86, &chain(64, 2)), &[("effort", "low")]);
    assert!(64.0 * 200.0 / chip.plan.outline().area() > 0.87);
}

#[test]
fn macros_that_cannot_be_packed_are_a_failure_not_an_overlap() {
    let mut chip = Chip::read("", &def(39, 19, &rams(2)), &[]);
    let error = chip.plan.run(&mut ()).unwrap_err();
    assert_error(
        &error,
        ErrorKind::NoLegalResult,
        &["test.def:4:", "the area is enough", "smaller halos or a larger core"],
    );
    assert_eq!(chip.module("ram0").placement, None);
}

#[test]
fn fixed_macros_without_pins_or_partly_outside_are_obstacles() {
    let components = [
        "wall WALL + FIXED ( -5000 -5000 ) N",
        "post WALL + COVER ( 40000 9000 ) FS",
        "ram0 RAM",
        "ram1 RAM",
    ];
    let chip =
        Chip::placed(&block("WALL", 25.0, 30.0), &def(60, 20, &section("COMPONENTS", components)), &[]);
    assert_eq!(chip.rect("wall"), Rect::new(-5.0, -5.0, 25.0, 30.0));
    assert_eq!([chip.rect("ram0").x, chip.rect("ram1").x], [20.0, 20.0]);
}

#[test]
fn macros_stay_on_an_l_shaped_die() {
    let die = "DIEAREA ( 0 0 ) ( 70000 0 ) ( * 22000 ) ( 24000 * ) ( * 60000 ) ( 0 * ) ;\n";
    let chip = Chip::placed("", &def(70, 60, &(die.to_owned() + &chain(8, 3))), &[]);
    assert!((0..8).all(|k| gap(chip.rect(&format!("ram{k}")), Rect::new(24.0, 22.0, 46.0, 38.0)) >= 0.0));
}

#[test]
fn a_blockage_holds_against_any_pull() {
    let body = rams(1)
        + &section("PINS", [port("p", 50, 50)])
        + &section("BLOCKAGES", ["PLACEMENT RECT ( 20000 15000 ) ( 100000 100000 )"])
        + &section("NETS", ["p ( PIN p ) ( ram0 d[0] ) + WEIGHT 1000000"]);
    let chip = Chip::placed("", &def(100, 100, &body), &[]);
    assert!(gap(chip.rect("ram0"), Rect::new(20.0, 15.0, 80.0, 85.0)) >= 0.0);
}

#[test]
fn a_macro_comes_near_its_port_but_leaves_it_reachable() {
    let body =
        rams(1) + &section("PINS", [port("p", 200, 150)]) + &section("NETS", ["p ( PIN p ) ( ram0 d[0] )"]);
    for (options, clearance) in [(&[][..], 10.0), (&[("port_clearance", "25")], 25.0)] {
        let chip = Chip::placed("", &def(200, 200, &body), options);
        let distance = gap(chip.rect("ram0"), chip.rect("p"));
        assert!((clearance..clearance + 5.0).contains(&distance), "{distance}");
    }
}

#[test]
fn corners_are_on_the_grid_and_pins_on_tracks() {
    let chip = Chip::placed("", &def(90, 70, &chain(9, 10)), &[("halo", "0.333")]);
    for placement in (0..9).map(|k| chip.module(&format!("ram{k}")).placement.unwrap()) {
        let (x, y) = (units(placement.rect.x), units(placement.rect.y));
        let upright = matches!(placement.orientation, Orientation::N | Orientation::FN);
        assert_eq!((x % 5, y % 5, (y + if upright { 2030 } else { 7970 }) % 200), (0, 0, 100));
    }
}

#[test]
fn pins_face_what_they_connect_to() {
    for (x, y, facing) in [(0, 0, "N"), (26, 0, "FN"), (0, 14, "FS"), (26, 14, "S")] {
        let body =
            rams(1) + &section("PINS", [port("p", x, y)]) + &section("NETS", ["p ( PIN p ) ( ram0 d[0] )"]);
        let chip = Chip::placed("", &def(26, 14, &body), &[("port_clearance", "0")]);
        assert_eq!(chip.module("ram0").placement.unwrap().orientation.name(), facing);
    }
}

#[test]
fn a_negative_origin_a_ring_and_a_shifted_master_are_placed() {
    let masters = "MACRO LOOP CLASS RING ; SIZE 20 BY 10 ; ORIGIN 15 4 ;\n\
        PIN a PORT LAYER flat ; RECT -15 -4 -14.8 -3.93 ; END END a END LOOP\n\
        MACRO SEAL CLASS RING ; SIZE 70 BY 50 ; END SEAL\n";
    let text = "UNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( -90000 -60000 ) ( -30000 -20000 ) ;\n\
        TRACKS Y -59900 DO 200 STEP 200 LAYER flat ;\n"
        .to_owned()
        + &section("COMPONENTS", ["loop LOOP", "seal SEAL + FIXED ( -95000 -65000 ) N"])
        + &section("PINS", [port("p", -90, -60)])
        + &section("NETS", ["p ( PIN p ) ( loop a )"])
        + "END DESIGN";
    let chip = Chip::placed(masters, &text, &[]);
    let pin = chip.plan.nets().next().unwrap().pins[0];
    assert_eq!([units((pin.dx + 0.5) * 20.0), units((pin.dy + 0.5) * 10.0)], [100, 35]);
    assert_eq!((units(chip.rect("loop").y) + 35).rem_euclid(200), 100);
    // The clearance of 10 and the room for the wire, along either edge.
    assert!(chip.plan.wirelength().unwrap() < 11.5);
}

#[test]
fn no_channel_is_thinner_than_the_least() {
    let chip = Chip::placed("", &def(90, 60, &chain(6, 5)), &[("halo", "0.5"), ("min_channel", "5")]);
    let rects: Vec<Rect> = (0..6).map(|k| chip.rect(&format!("ram{k}"))).collect();
    for (index, &rect) in rects.iter().enumerate() {
        assert!(inset(chip.plan.outline(), rect) > 5.0 - 1e-9);
        assert!(rects[..index].iter().all(|&other| gap(rect, other) > 5.0 - 1e-9));
    }
}

#[test]
fn a_design_that_cannot_fit_is_told_why() {
    let refusal =
        |text: String, halo| Chip::read("", &text, &[("halo", halo)]).plan.run(&mut ()).unwrap_err();
    let cases = [
        (
            refusal(def(25, 10, &chain(1, 60)), "0"),
            ["test.def:4:", "(200.0 um^2)", "(60.0 um^2)", "250.0 um^2 free"],
        ),
        (
            refusal(def(40, 20, &rams(3)), "2"),
            ["test.def:4:", "1008.0 um^2 with their halos", "600.0", "800.0"],
        ),
        (
            refusal(def(100, 13, &rams(1)), "2"),
            ["test.def:8:", "'ram0'", "24 x 14 um with its halo", "100 x 13"],
        ),
    ];
    cases.iter().for_each(|(error, parts)| assert_error(error, ErrorKind::Infeasible, parts));
}

#[test]
fn the_thread_count_does_not_change_the_result() {
    let result =
        |threads| Chip::placed("", &def(80, 80, &chain(7, 60)), &[("threads", threads)]).text(Format::Def);
    assert_eq!(result("1"), result("3"));
}

#[test]
fn macros_turn_by_a_right_angle_only_on_request() {
    let narrow = def(12, 50, &rams(2));
    let error = Chip::read("", &narrow, &[]).plan.run(&mut ()).unwrap_err();
    assert_error(&error, ErrorKind::Infeasible, &["test.def:8:", "allow quarter turns", "quarter_turns"]);
    let chip = Chip::placed("", &narrow, &[("quarter_turns", "true")]);
    assert!(chip.module("ram0").placement.unwrap().orientation.is_turned());
}
