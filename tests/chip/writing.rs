//! DEF, OpenROAD and LibreLane output, from positions that the tests give.

use pef::{ErrorKind, Format, Orientation};
use serde_json::{Value, json};

use crate::support::*;

#[test]
fn only_the_placement_clauses_of_macros_change() {
    let components = |[a, b, c]: [&str; 3]| {
        let body = format!(
            "COMPONENTS 5 ; # caf\u{e9}\n-  a RAM{a} + HALO 1 1 1 1 ;\n- b RAM + SOURCE USER\t{b} # old\n ;\n- c RAM {c};\n\
             - d RAM + cover (  7 7 ) fs ;\n- g CELL + PLACED ( 1 1 ) N ;\nEND COMPONENTS\n"
        );
        def(90, 90, &body).replace('\n', "\r\n")
    };
    let before = components(["", "+ placed ( 5\n5 ) N", "+ UNPLACED"]);
    let after =
        components([" + FIXED ( 1500 -2000 ) N", "+ FIXED ( 1500 -2000 ) FS", "+ FIXED ( 1500 -2000 ) FW "]);
    let latin_1 = |text: &str| text.chars().map(|letter| letter as u8).collect::<Vec<u8>>();
    let utf_16 = |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    for encode in [|text: &str| text.as_bytes().to_vec(), latin_1, utf_16] {
        let mut chip = Chip::from_bytes(LEF.as_bytes(), &encode(&before), &[]).unwrap();
        assert_error(&chip.bytes(Format::Def).unwrap_err(), ErrorKind::WrongOrder, &["'a' has no position"]);
        for (name, orientation) in [("a", Orientation::N), ("b", Orientation::FS), ("c", Orientation::FW)] {
            chip.change(name, |module| module.at(1.5, -2.0, orientation));
        }
        assert_eq!(chip.bytes(Format::Def).unwrap(), encode(&after));
    }
}

const ODD_NAMES: [&str; 5] = [r"a\[0\]/b\\c", "\"$x[exit]{", "<&>'#;", "-x}", "m\u{e9}moire\u{4e2d}"];

fn odd_names() -> Chip {
    let components =
        ODD_NAMES.iter().zip(0..).map(|(name, k)| format!("{name} RAM + PLACED ( 5 {} ) FN", 10_000 * k));
    let net: String = ODD_NAMES.iter().map(|name| format!("( {name} d\\[0\\] ) ")).collect();
    Chip::read(
        "",
        &def(90, 90, &(section("COMPONENTS", components) + &section("NETS", [format!("\"n; {net}")]))),
        &[],
    )
}

#[test]
fn names_stay_text_in_def_and_librelane() {
    let chip = odd_names();
    assert_eq!((chip.plan.nets().next().unwrap().pins.len(), &chip.warnings.0), (5, &vec![]));
    assert!(
        ODD_NAMES.iter().all(|name| chip.text(Format::Def).contains(&format!("- {name} RAM + FIXED ( 5 ")))
    );
    let root: Value = serde_json::from_str(&chip.text(Format::LibreLane)).unwrap();
    let instances = root["MACROS"]["RAM"]["instances"].as_object().unwrap();
    assert_eq!(
        instances.keys().collect::<Vec<_>>(),
        [r"a[0]/b\\c", ODD_NAMES[1], ODD_NAMES[2], ODD_NAMES[3], ODD_NAMES[4]]
    );
    assert_eq!(instances["-x}"], json!({ "location": [0.005, 30.0], "orientation": "FN" }));
}

#[test]
fn names_that_librelane_could_not_tell_apart_are_refused() {
    let body = section("COMPONENTS", [r"a\[0\] RAM + PLACED ( 0 0 ) N", "a[0] RAM + PLACED ( 0 0 ) N"]);
    let error = Chip::read("", &def(90, 90, &body), &[]).bytes(Format::LibreLane).unwrap_err();
    assert_error(&error, ErrorKind::InvalidArgument, &["'a[0]'"]);
}

#[test]
fn names_stay_text_in_tcl() {
    let chip = odd_names();
    let stand_ins = "fconfigure stdout -encoding utf-8\nnamespace eval ord { proc get_db_block {} { return list } }\n\
        proc unknown {args} {}\nproc place_macro {args} { puts [dict get [lrange $args 0 end-1] -macro_name] }\n";
    let script = chip.folder.path().join("script.tcl");
    std::fs::write(&script, stand_ins.to_owned() + &chip.text(Format::OpenRoad)).unwrap();
    let output = std::process::Command::new("tclsh").arg(script).output().expect("tclsh is installed");
    assert_eq!(String::from_utf8(output.stdout).unwrap().lines().collect::<Vec<_>>(), ODD_NAMES);
}

#[test]
fn place_macro_is_not_given_what_it_would_refuse_or_round() {
    let components = [
        "near RAM + PLACED ( 1005 20 ) FS",
        "far RAM + PLACED ( 40000005 0 ) N",
        "edge RAM + FIXED ( -5 0 ) FE",
    ];
    let script =
        Chip::read("", &def(50_000, 90, &section("COMPONENTS", components)), &[]).text(Format::OpenRoad);
    assert!(script.contains("place_macro -macro_name near -location {1.005 0.02} -orientation MX -exact\n"));
    assert!(
        script.contains("findInst far] setLocation 40000005 0\n")
            && script.contains("findInst edge] setOrient MYR90\n")
    );
}
