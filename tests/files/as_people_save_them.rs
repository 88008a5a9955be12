//! Other editors and systems store the same design in other bytes.

use std::io::Write;

use crate::round_trip::assert_same_design;
use crate::samples::Samples;

const DESIGNS: [&str; 5] = ["mixed.aux", "cells.aux", "course.block", "lab.hardblocks", "format1.json"];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|letter| letter as u8).collect()
}

fn gzip(text: &str) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(text.as_bytes()).unwrap();
    packer.finish().unwrap()
}

/// Stores every file of the designs anew, and expects the same designs and as many warnings.
fn assert_no_difference(designs: &[&str], store: impl Fn(&str) -> Vec<u8>) {
    let (clean, changed) = (Samples::new(), Samples::new());
    for name in changed.names() {
        changed.put(&name, store(&clean.text(&name)));
    }
    for design in designs {
        let [(a, a_warnings), (b, b_warnings)] =
            [&clean, &changed].map(|files| files.read_with(design, &[]).unwrap());
        assert_same_design(&a, &b);
        assert_eq!(a_warnings.len(), b_warnings.len(), "{b_warnings:?}");
    }
}

#[test]
fn encodings() {
    assert_no_difference(&DESIGNS, |text| format!("\u{feff}{text}").into());
    assert_no_difference(&DESIGNS, latin_1);
    assert_no_difference(&DESIGNS[..4], |text| ["# 时\n".into(), latin_1(text)].concat());
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_no_difference(&DESIGNS, |text| utf16(text, bytes));
        assert_no_difference(&DESIGNS, |text| utf16(&format!("\u{feff}{text}"), bytes));
    }
    assert_no_difference(&DESIGNS[..4], |text| [b"# caf\xe9\n", text.as_bytes()].concat());
}

#[test]
fn line_ends_and_spacing() {
    for (old, new) in
        [("\n", "\r\n"), ("\n", "\r"), ("\n", " \n\n\t"), (" : ", ":"), (", ", ","), (" = ", "=")]
    {
        assert_no_difference(&DESIGNS, |text| text.replace(old, new).into());
    }
    assert_no_difference(&DESIGNS, |text| text.trim_end().into());
    for (old, new) in [(" ", "\t"), (" ", "\u{a0}"), ("\n", " # note\n")] {
        assert_no_difference(&DESIGNS[..4], |text| text.replace(old, new).into());
    }
}

#[test]
fn keywords_in_any_case_and_numbers_in_any_spelling() {
    let keywords =
        "Num Net Degree rectangular hardrectilinear terminal DIMS FIXED CoreRow Height End FE Outline";
    for case in [str::to_lowercase, str::to_uppercase] {
        let respell = |text: &str| {
            keywords.split(' ').fold(text.to_owned(), |text, word| text.replace(word, &case(word)))
        };
        assert_no_difference(&DESIGNS[..4], |text| respell(text).into());
    }
    assert_no_difference(&DESIGNS[..4], |text| {
        text.replace("1200", "1.2E+3")
            .replace(" 0.5", " .5")
            .replace("%25.0", "%+250e-1")
            .replace(": 7", ": 7.0")
            .into()
    });
}

#[test]
fn format_lines_that_are_missing_or_wrong() {
    assert_no_difference(&DESIGNS, |text| text.replace("UCLA", "# UCLA").into());
    assert_no_difference(&DESIGNS, |text| text.replace("UCLA pl", "UMICH blocks").into());
}

#[test]
fn blanks_on_either_side_of_a_slash_or_on_neither() {
    for spelling in [" / FIXED", "/FIXED", "/ FIXED"] {
        assert_no_difference(&DESIGNS, |text| text.replace(" /FIXED", spelling).into());
    }
}

#[test]
fn gzip_under_either_name() {
    assert_no_difference(&DESIGNS, gzip);
    let (clean, packed) = (Samples::new(), Samples::new());
    for name in packed.names() {
        packed.put(&format!("{name}.gz"), gzip(&clean.text(&name)));
        std::fs::remove_file(packed.path(&name)).unwrap();
    }
    for design in DESIGNS {
        assert_same_design(&clean.read(design), &packed.read(&format!("{design}.gz")));
    }
}

#[test]
fn file_names_with_spaces_dots_accents_and_capitals() {
    let samples = Samples::new();
    for stem in ["my chip é", "chip v1.2 final", "a: b"] {
        for kind in ["aux", "blocks", "nets", "wts", "pl", "scl"] {
            samples.put(
                &format!("{stem}.{kind}"),
                samples.text(&format!("mixed.{kind}")).replace("mixed", stem),
            );
            samples.put(&format!("CHIP.{}", kind.to_uppercase()), samples.text(&format!("mixed.{kind}")));
        }
        assert_same_design(&samples.read(&format!("{stem}.aux")), &samples.read("CHIP.BLOCKS"));
    }
}
