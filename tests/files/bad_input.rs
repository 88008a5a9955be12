//! A malformed or ambiguous file is refused with its line and the cause, and nothing changes.

use pef::ErrorKind;

use crate::round_trip::assert_same_design;
use crate::samples::Samples;

/// The message, once the kind of the error is checked and the handle is seen to be as it was.
fn refusal(samples: &Samples, design: &str, kind: ErrorKind) -> String {
    let mut plan = samples.read("course.block");
    let error = plan.read_design(samples.path(design), &mut ()).unwrap_err();
    assert_same_design(&plan, &samples.read("course.block"));
    assert_eq!(error.kind(), kind, "{error}");
    samples.without_folder(error.message())
}

/// A case is a line: the file, the text to replace, the new text and the start of the message after
/// the file's name.
fn assert_refused(design: &str, cases: &str) {
    for case in cases.trim().lines() {
        let case = case.trim().replace("\\n", "\n");
        let [file, old, new, expected] = case.split(" | ").collect::<Vec<_>>()[..] else { panic!("{case}") };
        let message = refusal(Samples::new().edit(file, old, new), design, ErrorKind::Parse);
        assert!(message.starts_with(&format!("{file}:{expected}")), "{message}");
    }
}

#[test]
fn malformed_bookshelf() {
    assert_refused(
        "mixed.aux",
        "
        mixed.blocks | 1200 | NaN | 8: expected a finite number for the area, found 'NaN'
        mixed.blocks | 1200 | 1e999 | 8: expected a finite number for the area, found '1e999'
        mixed.blocks | 1200 | -5 | 8: module 'cpu' has the area -5.0
        mixed.blocks | 0.5 2.0 | 0.5 | 8: expected a finite number for the greatest aspect, found the end
        mixed.blocks | 0.5 2.0 | 0,5 2,0 | 8: expected a finite number for the least aspect, found '0,5'
        mixed.blocks | softrectangular | squishy | 8: expected a size, softrectangular, hardrectilinear or terminal, found 'squishy'
        mixed.blocks | pll hard | cpu hard | 10: there is already a module named 'cpu'
        mixed.blocks | 4 (0, 0) | 999999999999 (0, 0) | 9: 'mémoire' declares 999999999999 corners and lists 4
        mixed.blocks | (0, 20) (30, 20) | (0, 0) (30, 0) | 9: module 'mémoire' is 30.0 x 0.0
        mixed.nets | pll B | dll B | 13: there is no block or terminal named 'dll'
        mixed.nets | %25.0 | %x | 9: expected a finite number for a pin offset, found 'x'
        mixed.nets | 15 -5 | 15 | 16: expected a finite number for a pin offset, found the end
        mixed.nets | 2\\nio@1 | 3\\nio@1 | 14: the file is cut off after 2 of this net's 3 pins
        mixed.nets | NetDegree : 3 bus | cpu B | 6: expected 'NetDegree :', found 'cpu'
        mixed.pl | clk 100 40 | # |  terminal 'clk' is given no position
        mixed.pl | clk 100 40 | cpu 1 1 | 6: 'cpu' is given a second, different position
        mixed.pl | clk 100 40 | clk 100,5 40 | 6: expected a finite number for x, found '100,5'
        mixed.pl | : FE | : NE | 4: expected DIMS, an orientation or /FIXED, found 'NE'
        mixed.pl | (40, 30) | (-40, 30) | 3: module 'cpu' is -40.0 x 30.0
        mixed.pl | cpu | gpu | 3: there is no block or terminal named 'gpu'
        mixed.wts | 2.5 | -1 | 3: net 'bus' has the weight -1.0
        mixed.scl | 35\\nEnd | 35 | 14: the file is cut off before this row's End
        mixed.scl | Height : 40 | # | 5: the row needs Coordinate, Height
        mixed.scl | Coordinate : 40 | Coordinate : 30 |  the rows at Coordinate 30 overlap
        mixed.scl | Horizontal | Vertical | 5: expected 'CoreRow Horizontal', found 'Vertical'
        mixed.aux | mixed.wts | cells.nets | 1: 'cells.nets' is the second file of its kind
        mixed.aux | mixed.blocks | # |  it lists no .blocks or .nodes file
        ",
    );
}

#[test]
fn malformed_saved_designs() {
    assert_refused(
        "format1.json",
        r#"
        format1.json | "area":1200.0 | "area":-1 | 10: module 'cpu' has the area -1.0
        format1.json | "area":1200.0 | "area":NaN | 10: expected value
        format1.json | "fixed" | "fixd" | 11: unknown field `fixd`
        format1.json | N W FE | N NE | 9: 'NE' is not an orientation
        format1.json | [3,0.0 | [9,0.0 | 15: net 1 has a pin on module 9
        format1.json |   0], |   4], | 17: there is no module 4
        format1.json | "low" | "lazy" | 4: option 'effort' cannot be 'lazy'
        format1.json | null\n} | null | 19: EOF while parsing
        "#,
    );
}

#[test]
fn a_weight_that_may_be_a_net_s_or_a_node_s() {
    let message = refusal(Samples::new().edit("cells.nets", "n0", "a"), "cells.aux", ErrorKind::Parse);
    assert!(message.starts_with("cells.wts:2: 'a' names both a net and a node"), "{message}");
}

#[test]
fn files_that_are_missing_empty_or_something_else() {
    let samples = Samples::new();
    samples
        .put("alone.blocks", "a 1 1")
        .put("later.json", r#"{"format": 2, "novel": []}"#)
        .put("other.json", "{}");
    samples
        .put("cut.aux", [0x1f, 0x8b, 8, 0, 1, 2, 3])
        .put("binary.aux", b"\x7fELF\0\0\0\0")
        .put("lab.hardblocks", "");
    for (design, kind, expected) in [
        ("none.aux", ErrorKind::Io, "cannot read none.aux: No such file"),
        ("alone.blocks", ErrorKind::Io, "cannot find alone.nets"),
        ("mixed.nets", ErrorKind::InvalidArgument, "cannot tell the format of mixed.nets"),
        ("later.json", ErrorKind::Parse, "later.json has format 2"),
        ("other.json", ErrorKind::Parse, "other.json is not a saved design"),
        ("cut.aux", ErrorKind::Parse, "cannot read cut.aux: its gzip data is damaged or cut off"),
        ("binary.aux", ErrorKind::Parse, "cannot read binary.aux: it is not text"),
        ("lab.hardblocks", ErrorKind::Parse, "lab.hardblocks: the design has no blocks"),
    ] {
        let message = refusal(&samples, design, kind);
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn an_empty_file_is_not_taken_in_silence() {
    let (plan, warnings) = Samples::new().put("course.nets", "\n").read_with("course.block", &[]).unwrap();
    assert_eq!((plan.nets().len(), warnings), (0, vec!["course.nets:1: the file is empty".into()]));
}

#[test]
fn input_past_a_limit() {
    let corners = format!("hardrectilinear 99999{}", " (1, 1)".repeat(10_001));
    for (old, new, expected) in [
        ("# café", "#".repeat(2 << 20), "mixed.blocks:2: this is past the limit of 1048576 bytes in a line"),
        ("cpu", "n".repeat(5000), "has 5000 bytes; the limit is 4096"),
        ("hardrectilinear 4", corners, "mixed.blocks:9: this is past the limit of 10000 corners"),
    ] {
        let message = refusal(Samples::new().edit("mixed.blocks", old, &new), "mixed.aux", ErrorKind::Limit);
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_bad_placement_moves_nothing() {
    let samples = Samples::new();
    let mut plan = samples.put("bad.pl", "cpu 5 5\nmémoire 1 inf\n").read("mixed.aux");
    let error = plan.read_placement(samples.path("bad.pl"), &mut ()).unwrap_err();
    assert_eq!(
        samples.without_folder(error.message()),
        "bad.pl:2: expected a finite number for y, found 'inf'"
    );
    assert_same_design(&plan, &samples.read("mixed.aux"));
}
