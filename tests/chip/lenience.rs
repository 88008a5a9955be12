//! What OpenROAD reads, pef reads, and a flaw in what the design does not use is a warning.

use pef::Rect;

use crate::support::*;

#[test]
fn a_flaw_in_an_unused_definition_is_a_warning() {
    let cases = [
        ("MACRO M CLASS CORE ; END M", "MACRO 'M' has no SIZE"),
        ("MACRO M CLASS BLOK ; SIZE 1 BY 1 ; END M", "expected CORE"),
        ("MACRO M SIZE -1 BY 2 ; PIN M END M END M", "expected a length"),
        ("MACRO M SIZE 1 BY 1 ; SYMMETRY R0 ; END M", "expected X, Y or R90"),
        ("MACRO M SIZE 1 BY 1 ; PIN a END b END M", "expected 'a'"),
        ("MACRO M SIZE 1 BY 1 ; END N", "expected 'M'"),
        ("MACRO M SIZE 1 BY 1 ;", "has no END"),
        ("SITE other CLASS CORE ; END other", "SITE 'other' has no SIZE"),
        ("SITE other SIZE 1 BY 1 ; END wrong", "expected 'other'"),
        ("LAYER cut TYPE CUT ; END wrong", "expected 'cut'"),
    ];
    for (flawed, cause) in cases {
        let masters = format!("{flawed}\n{}", block("LATER", 7.0, 3.0));
        let chip = Chip::placed(&masters, &def(50, 50, &section("COMPONENTS", ["a LATER"])), &[]);
        assert_eq!(chip.rect("a").width, 7.0);
        assert!(chip.warnings.mention(&["test.lef:1", cause, "is left out"]), "{:?}", chip.warnings.0);
    }
}

#[test]
fn a_via_or_a_rule_may_end_without_its_name() {
    for bare in
        ["NONDEFAULTRULE fat LAYER flat WIDTH 1 ; END flat END", "VIA v LAYER flat ; RECT 0 0 1 1 ; END"]
    {
        let masters = format!("{bare}\n{}{bare}", block("LATER", 7.0, 3.0));
        let chip = Chip::read(&masters, &def(50, 50, &section("COMPONENTS", ["a LATER"])), &[]);
        assert!(!chip.warnings.mention(&["test.lef"]), "{:?}", chip.warnings.0);
    }
}

#[test]
fn a_def_that_openroad_reads_is_placed_with_a_warning() {
    let one = |tail: &str| section("COMPONENTS", [format!("a RAM {tail}")]);
    let region = section("REGIONS", ["r ( 0 0 ) ( 40000 40000 )"]);
    let cases = [
        (one("+ PLACED ( 0 0 ) N + FIXED ( 1000 2000 ) N"), "two placements"),
        (one("+ HALO 1 -1 1 1"), "negative"),
        (one("+ HALO 1.5 0 0 0"), "rounded"),
        (one("+ REGION r"), "not in REGIONS"),
        (one("+ REGION ( 0 0 ) ( 9 9 )"), "given by its corners"),
        (one("") + &region + &section("GROUPS", ["g ghost + REGION r"]), "'ghost'"),
        (one("") + &section("REGIONS", ["r ( 0 0 ) ( 0 9 )"]), "has no area"),
        (one("") + &section("NETS", ["n + WEIGHT -1"]), "negative"),
        (one("") + "TRACKS X 10.5 DO 9 STEP 20.5 LAYER upright ;\n", "rounded"),
        (
            one("+ PROPERTY p - + HALO 0.5 0 0 0") + "DEFAULTCAP 1 MINPINS 2 WIRECAP 3 ; END DEFAULTCAP\n",
            "rounded",
        ),
    ];
    for (body, cause) in cases {
        let chip = Chip::placed("", &def(50, 50, &body), &[]);
        assert!(chip.warnings.mention(&["test.def:", cause]), "{body}{:?}", chip.warnings.0);
    }
}

#[test]
fn of_two_placements_the_last_holds() {
    let body = section("COMPONENTS", ["a RAM + FIXED ( 0 0 ) N + PLACED ( 1000 2000 ) N"]);
    let chip = Chip::read("", &def(50, 50, &body), &[]);
    assert_eq!((chip.rect("a"), chip.module("a").fixed), (Rect::new(1.0, 2.0, 20.0, 10.0), false));
}

#[test]
fn without_units_a_micron_has_a_hundred() {
    let chip = Chip::read("", "DIEAREA ( 0 0 ) ( 5000 3000 ) ; END DESIGN", &[]);
    assert_eq!(chip.plan.outline(), Rect::new(0.0, 0.0, 50.0, 30.0));
    assert!(chip.warnings.mention(&["no UNITS"]));
}

#[test]
fn a_slanted_edge_of_the_die_cuts_off_its_box() {
    let die = "DIEAREA ( 0 0 ) ( 50000 0 ) ( 50000 50000 ) ( 20000 50000 ) ( 0 30000 ) ;\n";
    assert_eq!(Chip::read("", &def(50, 50, die), &[]).plan.blockages(), [Rect::new(0.0, 30.0, 20.0, 20.0)]);
}
