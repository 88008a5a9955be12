//! Files that cannot be read get a message with the file, the line and the cause.

use pef::ErrorKind;

use crate::support::*;

fn refusal(lef: &str, def: &str) -> pef::Error {
    Chip::from_bytes(lef.as_bytes(), def.as_bytes(), &[]).err().expect("the files are refused")
}

#[test]
fn a_faulty_def_is_refused_at_its_line() {
    let components = |entries: &[&str]| section("COMPONENTS", entries);
    let cases = [
        (components(&["a RAM", "b ROM"]), ":9: the master 'ROM' of 'b' is in none"),
        (components(&["a RAM", "a RAM"]), ":9: there is already a component named 'a'"),
        (components(&["a RAM\n- b RAM"]), ":9: expected ';'"),
        (components(&["a RAM + PLACED ( 1 2 ) R0"]), ":8: expected N, S"),
        (components(&["a RAM + PLACED ( nan 2 ) N"]), ":8: expected a number"),
        (components(&["a RAM + PLACED ( 1e12 2 ) N"]), ":8: expected a number"),
        (section("NETS", ["n ( ghost A )"]), ":8: net 'n' connects 'ghost'"),
        (section("REGIONS", ["r ( 0 0 ) ( 5 5 ) ( 9 9 )"]), ":8: region 'r' needs two opposite corners"),
        ("ROW r unit 0 0 N DO 2000000000 BY 1 STEP 2000000000 0 ;\n".into(), ":7: the row ends beyond"),
        ("UNITS DISTANCE MICRONS 0 ;\n".into(), ":7: expected from 1 to"),
    ];
    for (body, cause) in cases {
        for line_end in ["\n", "\r\n", "\r"] {
            let error = refusal(LEF, &def(50, 50, &body).replace('\n', line_end));
            assert_error(&error, ErrorKind::Parse, &[&format!("test.def{cause}")]);
        }
    }
    assert_error(
        &refusal(LEF, "UNITS DISTANCE MICRONS 100 ; END DESIGN"),
        ErrorKind::Parse,
        &["neither ROW nor DIEAREA"],
    );
    assert_error(&refusal(LEF, LEF), ErrorKind::Parse, &["this is a LEF file"]);
}

#[test]
fn a_faulty_master_that_the_design_uses_is_refused_at_its_line() {
    let cases = [
        ("MACRO M CLASS BLOCK ; END M", ":13: MACRO 'M' has no SIZE"),
        ("MACRO M SIZE -1 BY 2 ; END M", ":13: expected a length"),
        ("MACRO M SIZE 1,5 BY 2 ; END M", ":13: expected a number"),
        ("MACRO M CLASS BLOK ; END M", ":13: expected CORE"),
        ("MACRO M CLASS BLOCK\nSIZE 1 BY 1 ; END M", ":14: expected ';'"),
        ("MACRO M SIZE 1 BY 1 ;\nEND N", ":14: expected 'M'"),
        ("MACRO M SIZE 1 BY 1 ;\nMACRO N SIZE 1 BY 1 ; END N", ":14: MACRO 'M' has no END"),
        ("MACRO M\nPIN a PORT", ":14: the file ends inside a MACRO"),
        ("DESIGN top ;", ":13: this is a DEF file"),
    ];
    for (tail, cause) in cases {
        assert_error(
            &refusal(&format!("{LEF}{tail}"), &def(9, 9, &section("COMPONENTS", ["m M"]))),
            ErrorKind::Parse,
            &[&format!("test.lef{cause}")],
        );
    }
}

#[test]
fn a_def_cut_off_anywhere_is_refused() {
    let text = def(50, 50, &(chain(2, 1) + &section("PINS", [port("p", 0, 0)])));
    for length in 0..text.trim_end().len() {
        assert_error(&refusal(LEF, &text[..length]), ErrorKind::Parse, &["test.def:", "cut off"]);
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let bodies = [
        section("COMPONENTS", (0..20_001).map(|k| format!("m{k} RAM"))),
        section("COMPONENTS", [format!("{} RAM", "n".repeat(5000))]),
        format!("DIEAREA {};\n", "( 0 0 ) ".repeat(2001)),
    ];
    for body in bodies {
        assert_error(&refusal(LEF, &def(50, 50, &body)), ErrorKind::Limit, &["test.def:", "limit"]);
    }
}

#[test]
fn a_failed_read_changes_nothing() {
    let mut chip = Chip::read("", &def(50, 50, &chain(1, 1)), &[]);
    let (before, lef, other) =
        (chip.plan.modules().to_vec(), chip.folder.path().join("b.lef"), chip.folder.path().join("b.def"));
    std::fs::write(&lef, block("GOOD", 1.0, 1.0) + "MACRO CUT").unwrap();
    std::fs::write(&other, def(9, 9, &section("COMPONENTS", ["ram0 GOOD + PLACED ( 0 0 ) N"]))).unwrap();
    let cut = chip.folder.path().join("cut.def");
    std::fs::write(&cut, def(9, 9, &section("COMPONENTS", ["ram0 RAM + PLACED ( 0 0 ) N", "late"]))).unwrap();
    chip.plan.read_lef(&lef, &mut ()).unwrap_err();
    assert_error(
        &chip.plan.read_design(&other, &mut ()).unwrap_err(),
        ErrorKind::Parse,
        &["the master 'GOOD'"],
    );
    assert_error(&chip.plan.read_placement(&cut, &mut ()).unwrap_err(), ErrorKind::Parse, &["cut.def:9:"]);
    assert_eq!(chip.plan.modules(), before);
}
