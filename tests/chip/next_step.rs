//! Placements that the power grid, the cell placer and the router accept, or a warning that says why not.

use pef::{Format, Halo, Orientation, Rect};

use crate::support::*;

/// `CORE` is 20 x 10, obstructs `upright`, and has its pin on `flat` at its left edge.
const CORE: &str = "MACRO CORE CLASS BLOCK ; SIZE 20 BY 10 ; SYMMETRY X Y ;
    PIN a PORT LAYER flat ; RECT 0 4.85 0.2 4.95 ; END END a
    OBS LAYER upright ; RECT 0.5 0.5 19.5 9.5 ; END END CORE\n";

/// One `CORE`, which a port in the middle of a core of 100 x 100 draws to (50, 50).
fn drawn_to_the_middle(obstacles: &str) -> Chip {
    let body = section("COMPONENTS", ["m CORE"])
        + &section("PINS", [port("p", 50, 50)])
        + &section("NETS", ["p ( m a ) ( PIN p )"]);
    Chip::placed(CORE, &full_def(100, 100, &(body + obstacles)), &[("tidiness", "0")])
}

#[test]
fn a_macro_keeps_off_metal_that_it_would_clash_with() {
    let closed = Rect::new(25.0, 35.0, 50.0, 30.0);
    let special = |wire: &str| section("SPECIALNETS", [format!("VDD ( * VDD ) + USE POWER {wire}")]);
    let corners = "( 25000 35000 ) ( 75000 65000 )";
    let clashing = [
        special("+ ROUTED upright 30000 + SHAPE STRIPE ( 25000 50000 ) ( 75000 * )"),
        special("+ FIXED flat 10 ( 0 0 ) via NEW upright 30000 ( 25000 50000 0 ) MASK 1 ( 75000 * 0 )"),
        special(&format!("+ RECT upright {corners}")),
        special("+ ROUTED + POLYGON flat ( 25000 35000 ) ( 75000 * ) ( * 65000 ) ( 25000 * )"),
        section("BLOCKAGES", [format!("LAYER flat RECT {corners}")]),
        section("PINS", [format!("pad + NET pad + USE POWER + LAYER upright {corners} + FIXED ( 0 0 ) N")]),
    ];
    for obstacles in clashing {
        let chip = drawn_to_the_middle(&obstacles);
        assert!(gap(chip.rect("m"), closed) >= 0.0, "{obstacles}{:?}", chip.rect("m"));
        assert_eq!(chip.warnings.0, [""; 0]);
    }
    let harmless = [
        special(&format!("+ RECT top {corners}")),
        section("BLOCKAGES", [format!("LAYER upright RECT {corners}")]),
        section("BLOCKAGES", [format!("LAYER flat + FILLS RECT {corners}")]),
    ];
    for obstacles in harmless {
        assert!(gap(drawn_to_the_middle(&obstacles).rect("m"), closed) < 0.0, "{obstacles}");
    }
}

#[test]
fn a_macro_keeps_off_a_fixed_signal_wire() {
    let wires: String = (40..=60).map(|y| format!("NEW upright ( 20000 {y}000 ) ( 80000 * ) ")).collect();
    let chip = drawn_to_the_middle(&section("NETS", [format!("clock + FIXED flat ( 0 0 ) {wires}")]));
    assert!(gap(chip.rect("m"), Rect::new(20.0, 40.0, 60.0, 20.0)) >= 0.0);
}

#[test]
fn wires_that_are_everywhere_get_a_warning_and_the_others_are_still_avoided() {
    let rails: String = (0..100).map(|y| format!("NEW flat 400 ( 0 {y}900 ) ( 100000 * ) ")).collect();
    let wires = format!(
        "VSS + ROUTED upright 30000 ( 50000 0 ) ( * 100000 ) {rails}NEW flat 1000 ( 0 0 ) ( * 100000 )"
    );
    let everywhere = "VDD + RECT flat ( 0 0 ) ( 100000 100000 )".to_owned();
    let chip = drawn_to_the_middle(&section("SPECIALNETS", [wires, everywhere]));
    assert!(gap(chip.rect("m"), Rect::new(35.0, 0.0, 30.0, 100.0)) >= 0.0);
    assert!(chip.warnings.mention(&["'m' lies on a wire of 'VDD' on flat"]), "{:?}", chip.warnings.0);

    let chip = drawn_to_the_middle(&section("BLOCKAGES", ["LAYER flat RECT ( 0 0 ) ( 100000 100000 )"]));
    assert!(chip.warnings.mention(&["pins of 'm' lie under a routing blockage on flat"]));
}

/// `count` cells in a region, all wired to the macro `m`.
fn with_region(count: usize, region: &str, members: &str) -> Chip {
    let cells = (0..count).map(|k| format!("g{k} CELL"));
    let nets = (0..count).map(|k| format!("n{k} ( g{k} A ) ( m a )"));
    let body = section("COMPONENTS", cells.chain(["m CORE".into()]))
        + &section("REGIONS", [format!("zone {region}")])
        + &section("GROUPS", [format!("g {members} + REGION zone")])
        + &section("NETS", nets);
    Chip::placed(CORE, &full_def(100, 100, &body), &[])
}

#[test]
fn macros_leave_a_region_the_room_that_its_cells_need() {
    let chip = with_region(280, "( 40000 40000 ) ( 60000 60000 )", "g*");
    assert!(gap(chip.rect("m"), Rect::new(40.0, 40.0, 20.0, 20.0)) > -0.01, "{:?}", chip.rect("m"));
}

#[test]
fn a_region_that_is_too_small_for_its_members_is_named() {
    for kind in ["", "+ TYPE FENCE"] {
        let chip = with_region(500, &format!("( 30000 30000 ) ( 60000 50000 ) {kind}"), "g* m");
        assert!(chip.warnings.mention(&["region 'zone'", "do not fit"]), "{:?}", chip.warnings.0);
    }
}

#[test]
fn cells_that_the_cut_rows_cannot_hold_get_a_warning_and_their_figure() {
    let cells = (0..700).map(|k| format!("g{k} CELL"));
    let body = section("COMPONENTS", cells.chain(["m CORE + FIXED ( 5000 10500 ) N".into()]));
    // The cut is 24 wide, and reaches into 15 rows.
    let needed = 700.0 / (30.0 * 32.0 - 24.0 * 15.0);
    let chip = Chip::placed(CORE, &full_def(30, 32, &body), &[]);
    assert!((chip.plan.statistic("density_needed").unwrap() - needed).abs() < 1e-9);
    assert!(chip.warnings.mention(&["density of 1.17", "do not fit"]), "{:?}", chip.warnings.0);

    let chip = Chip::placed(CORE, &full_def(40, 40, &body), &[("cell_density", "0.5")]);
    assert!(chip.warnings.mention(&["density of 0.56", "cell_density is 0.5"]), "{:?}", chip.warnings.0);
    assert!(!Chip::placed(CORE, &full_def(40, 40, &body), &[]).warnings.mention(&["density"]));
}

#[test]
fn wide_metal_at_the_edges_keeps_its_spacing() {
    let rules = [
        "SPACING 3 ;",
        "SPACING 0.1 ; SPACING 3 RANGE 1 100 ;",
        "SPACINGTABLE PARALLELRUNLENGTH 0 5 WIDTH 0 0.1 0.1 WIDTH 1 0.1 3 WIDTH 50 9 9 ;",
        "SPACINGTABLE TWOWIDTHS WIDTH 0 0.1 3 WIDTH 1 PRL 1 3 3 ;",
    ];
    for rule in rules {
        let masters = format!(
            "LAYER thick TYPE ROUTING ; {rule} END thick
            MACRO PLATE CLASS BLOCK ; SIZE 10 BY 10 ; OBS LAYER thick ; RECT 0.5 0.5 9.5 9.5 ; END END PLATE\n"
        );
        let body = section("COMPONENTS", ["a PLATE", "b PLATE", "c PLATE + FIXED ( 20000 20000 ) N"])
            + &section("NETS", ["n ( a x ) ( b x )", "o ( a x ) ( c x )", "p ( b x ) ( c x )"]);
        let chip =
            Chip::placed(&masters, &full_def(60, 60, &body), &[("strap_channel", "0"), ("tidiness", "0")]);
        let gaps = [["a", "b"], ["a", "c"], ["b", "c"]].map(|[a, b]| gap(chip.rect(a), chip.rect(b)));
        let least = gaps.into_iter().fold(f64::MAX, f64::min);
        assert!((2.0 - 1e-9..2.5).contains(&least), "{rule}: {gaps:?}");

        let pair = section("COMPONENTS", ["a PLATE", "b PLATE"]);
        let tight = Chip::placed(&masters, &full_def(21, 10, &pair), &[]);
        assert!(tight.warnings.mention(&["than the spacing of their metal"]), "{:?}", tight.warnings.0);
    }
}

/// The channel between two macros, with a bus of 60 wires whose bit `k` ends at pin `order(k)`.
fn channel_of_bus(order: fn(usize) -> usize) -> f64 {
    let pins = |x: f64| -> String {
        let pin = |k: usize| {
            let y = 2.05 + 0.4 * k as f64;
            format!("PIN p{k} PORT LAYER flat ; RECT {x} {y} {} {} ; END END p{k}\n", x + 0.2, y + 0.1)
        };
        (0..60).map(pin).collect()
    };
    let master = |name: &str, x: f64| {
        let blocked = "OBS LAYER flat ; RECT 1 0 29 30 ; LAYER upright ; RECT 1 0 29 30 ; END";
        format!("MACRO {name} CLASS BLOCK ; SIZE 30 BY 30 ; {} {blocked} END {name}\n", pins(x))
    };
    let nets = (0..60).map(|k| format!("n{k} ( from p{k} ) ( to p{} )", order(k)));
    let body = section("COMPONENTS", ["from FROM", "to TO"]) + &section("NETS", nets);
    let masters = master("FROM", 29.8) + &master("TO", 0.0);
    let chip = Chip::placed(&masters, &full_def(120, 80, &body), &[("strap_channel", "0")]);
    gap(chip.rect("from"), chip.rect("to"))
}

#[test]
fn a_channel_is_as_wide_as_the_wires_that_cross_in_it() {
    let straight = channel_of_bus(|k| k);
    assert!(straight < 3.0, "{straight}");
    // About half of the wires pass the middle, and five fit in a micron.
    let shuffled = channel_of_bus(|k| k * 23 % 60);
    assert!((6.0..14.0).contains(&shuffled), "{shuffled}");
}

#[test]
fn only_mirrorings_that_keep_the_supply_pins_under_the_straps_are_taken() {
    for (stripe, may_mirror) in [("2 0 3 10", false), ("4.5 0 5.5 10 ; RECT 14.5 0 15.5 10", true)] {
        let master = CORE.replace(
            "OBS",
            &format!("PIN VDD USE POWER ; PORT LAYER flat ; RECT {stripe} ; END END VDD OBS"),
        );
        let body = section("COMPONENTS", ["m CORE"])
            + &section("PINS", [port("p", 100, 50)])
            + &section("NETS", ["p ( m a ) ( PIN p )"]);
        let chip = Chip::placed(&master, &full_def(100, 100, &body), &[("strap_pitch", "10")]);
        let at = chip.module("m").placement.unwrap();
        assert_eq!([Orientation::FN, Orientation::S].contains(&at.orientation), may_mirror, "{at:?}");
        assert_eq!(units(at.rect.x) % 10_000, 0);
    }
}

#[test]
fn without_rows_the_ports_still_get_their_room() {
    let body = section("COMPONENTS", ["m CORE"])
        + &section("PINS", [port("p", 0, 50)])
        + &section("NETS", ["p ( m a ) ( PIN p )"]);
    let text = format!("UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( 100000 100000 ) ; {body} END DESIGN");
    let chip = Chip::placed(CORE, &text, &[]);
    assert!(gap(chip.rect("m"), Rect::new(0.0, 50.0, 0.0, 0.0)) >= 10.0);
    assert!(chip.warnings.mention(&["no ROW", "1 um high"]));
}

#[test]
fn halos_go_on_the_sides_with_pins_and_the_least_spacing_on_the_others() {
    let masters = "LAYER thick TYPE ROUTING ; DIRECTION VERTICAL ; SPACING 0.3 ; END thick
        MACRO SIDED CLASS BLOCK ; SIZE 20 BY 10 ; PIN a PORT LAYER flat ; RECT 19 4 20 4.1 ; END END a
        PIN corner PORT LAYER thick ; RECT 0 0 0.1 0.1 ; END END corner
        PIN VDD USE POWER ; PORT LAYER flat ; RECT 5 9.9 15 10 ; END END VDD END SIDED\n";
    let body = section("COMPONENTS", ["m SIDED", "own SIDED + HALO 1000 1000 1000 1000"]);
    let chip =
        Chip::read(masters, &def(90, 90, &body), &[("halo", "4"), ("halo_y", "2"), ("halo_sides", "pins")]);
    assert_eq!(chip.module("m").halo, Halo { left: 0.3, bottom: 2.0, right: 4.0, top: 0.3 });
    assert_eq!(chip.module("own").halo, Halo::uniform(1.0));
}

#[test]
fn the_written_def_has_the_halos() {
    let body = section(
        "COMPONENTS",
        ["a RAM", "b RAM + HALO 1000 0 9000 0 + PLACED ( 0 0 ) N", "c RAM + FIXED ( 9000 9000 ) N"],
    );
    let options = [("halo", "3"), ("halo_is_least", "true")];
    let mut chip = Chip::placed("", &def(120, 90, &body), &options);
    let written = chip.text(Format::Def);
    assert!(written.contains("- b RAM + HALO 3000 3000 9000 3000 + FIXED"), "{written}");
    assert_eq!(written.matches("+ HALO SOFT 3000 3000 3000 3000 ;").count(), 2, "{written}");
    let again = Chip::read("", &written, &[]);
    for name in ["a", "b", "c"] {
        assert_eq!(again.module(name).halo, chip.module(name).halo);
    }
    assert_eq!(again.text(Format::Def), written);
    chip.plan.set_option("write_halos", "false").unwrap();
    assert!(!chip.text(Format::Def).contains("3000 3000"));
}

#[test]
fn tiles_that_leave_the_ports_little_room_keep_their_order() {
    let tile = "MACRO TILE CLASS BLOCK ; SIZE 20 BY 20 ;
        PIN w PORT LAYER flat ; RECT 0 9.85 0.2 9.95 ; END END w
        PIN e PORT LAYER flat ; RECT 19.8 9.85 20 9.95 ; END END e
        PIN s PORT LAYER upright ; RECT 9.85 0 9.95 0.2 ; END END s
        PIN n PORT LAYER upright ; RECT 9.85 19.8 9.95 20 ; END END n END TILE\n";
    let cells = || (0..4).flat_map(|x| (0..4).map(move |y| (x, y)));
    let nets = cells().flat_map(|(x, y)| {
        let west = if x == 0 { format!("PIN w{y}") } else { format!("t{}_{y} e", x - 1) };
        let south = if y == 0 { format!("PIN s{x}") } else { format!("t{x}_{} n", y - 1) };
        [format!("h{x}_{y} ( t{x}_{y} w ) ( {west} )"), format!("v{x}_{y} ( t{x}_{y} s ) ( {south} )")]
    });
    let ports =
        (0..4).flat_map(|k| [port(&format!("w{k}"), 0, 12 + 23 * k), port(&format!("s{k}"), 12 + 23 * k, 0)]);
    let body = section("COMPONENTS", cells().map(|(x, y)| format!("t{x}_{y} TILE")))
        + &section("PINS", ports)
        + &section("NETS", nets);
    for seed in ["1", "2", "3"] {
        let chip = Chip::placed(tile, &full_def(94, 94, &body), &[("halo", "1"), ("seed", seed)]);
        for (x, y) in cells() {
            let (across, upward) = chip.rect(&format!("t{x}_{y}")).center();
            assert_eq!(((across / 23.5) as i32, (upward / 23.5) as i32), (x, y), "seed {seed}");
        }
    }
}

#[test]
fn what_pef_passes_over_gets_a_warning() {
    let masked = CORE.replace("SYMMETRY", "FIXEDMASK ; SYMMETRY");
    let body = section("COMPONENTS", ["m CORE + PLACED ( 0 0 ) N"])
        + &section("BLOCKAGES", ["LAYER flat + COMPONENT m RECT ( 0 0 ) ( 25000 10000 )"])
        + "FILLS 1 ; - LAYER flat RECT ( 0 0 ) ( 9 9 ) ; END FILLS\n"
        + &section("NETS", ["done + ROUTED flat ( 0 0 ) ( 9 * )", "fat + NONDEFAULTRULE wide"]);
    let warnings = Chip::read(&masked, &full_def(50, 50, &body), &[]).warnings;
    for parts in [
        ["FIXEDMASK", "'m'"],
        ["routing blockages", "'m'"],
        ["FILLS", ""],
        ["routed", "'done'"],
        ["NONDEFAULTRULE", "'fat'"],
    ] {
        assert!(warnings.mention(&parts), "{parts:?}: {:?}", warnings.0);
    }
}
