//! Constraints on the macros of a DEF design.

use pef::{ErrorKind, Format, Rect};

use crate::support::{Chip, assert_error, chain, def, gap, units};

const LINES: &str = "edge left top: ram0\nabut: ram1 ram2\narray 2: ram3 ram4 ram5 ram6\n\
    mirror vertical: ram7 ram9 | ram8 ram10\nalign right: ram1 ram11";

fn constrained(halo: &str, seed: &str) -> Chip {
    let mut chip = Chip::read("", &def(150, 110, &chain(14, 20)), &[("halo", halo), ("seed", seed)]);
    chip.plan.add_constraints(LINES).unwrap();
    chip
}

fn assert_kept(chip: &Chip, halo: f64) {
    chip.assert_legal();
    let rams: Vec<Rect> = (0..14).map(|index| chip.rect(&format!("ram{index}"))).collect();
    assert_eq!([rams[0].x, 110.0 - rams[0].top(), gap(rams[1], rams[2]) / 2.0].map(units), [units(halo); 3]);
    for edge in [|rect: &Rect| rect.x, |rect: &Rect| rect.y] {
        let mut lines: Vec<i64> = rams[3..7].iter().map(edge).map(units).collect();
        lines.sort_unstable();
        assert!(lines[0] == lines[1] && lines[1] < lines[2] && lines[2] == lines[3], "{lines:?}");
    }
    let same = |a: f64, b: f64| units(a) == units(b);
    assert!(
        same(rams[7].y, rams[8].y)
            && same(rams[9].y, rams[10].y)
            && same(rams[7].x + rams[8].x, rams[9].x + rams[10].x)
    );
    assert!(same(rams[1].right(), rams[11].right()));
}

#[test]
fn they_hold_in_database_units_with_any_halo() {
    for (halo, seed) in [("0", "1"), ("1.5", "2"), ("3", "3")] {
        let mut chip = constrained(halo, seed);
        chip.plan.run(&mut ()).unwrap();
        assert_kept(&chip, halo.parse().unwrap());
    }
}

#[test]
fn an_incremental_run_meets_them_and_then_has_nothing_to_do() {
    let mut chip = Chip::placed("", &def(150, 110, &chain(14, 20)), &[("halo", "1")]);
    chip.plan.add_constraints(LINES).unwrap();
    assert_ne!(chip.plan.violations(), []);
    chip.plan.run_incremental(&mut ()).unwrap();
    assert_kept(&chip, 1.0);
    let before = chip.text(Format::Def);
    chip.plan.run_incremental(&mut ()).unwrap();
    assert_eq!(chip.text(Format::Def), before);
}

#[test]
fn what_cannot_be_is_refused() {
    let mut chip = constrained("1", "1");
    let cluster = chip.plan.modules()[14].name.clone();
    assert_error(
        &chip.plan.add_constraints(&format!("abut: ram0 {cluster}")).unwrap_err(),
        ErrorKind::Parse,
        &["stands for cells"],
    );
    chip.plan.add_constraints("edge top left: ram13").unwrap();
    assert_error(
        &chip.plan.run(&mut ()).unwrap_err(),
        ErrorKind::Infeasible,
        &["'ram0' and 'ram13' would be in one place"],
    );
    chip.plan.set_option("smallest_outline", "true").unwrap();
    assert_error(&chip.plan.run(&mut ()).unwrap_err(), ErrorKind::Infeasible, &["would be in one place"]);
}

#[test]
fn an_edge_that_the_least_channel_closes_is_refused() {
    for edge in ["left", "bottom", "right", "top", "left top", "right from 0 to 100"] {
        let mut chip = Chip::read("", &def(150, 110, &chain(4, 5)), &[("halo", "2"), ("min_channel", "3")]);
        chip.plan.add_constraints(&format!("edge {edge}: ram0")).unwrap();
        assert_error(&chip.plan.run(&mut ()).unwrap_err(), ErrorKind::Infeasible, &["'ram0'", "min_channel"]);
    }
}

#[test]
fn grids_are_kept_together_or_the_two_that_clash_are_named() {
    let run = |options: &[(&str, &str)]| {
        let mut chip = Chip::read("", &def(150, 110, &chain(6, 20)), options);
        chip.plan.add_constraints("edge left: ram0\nalign left: ram1 ram2").unwrap();
        chip.plan.run(&mut ()).map(|()| chip)
    };
    let chip = run(&[("site", "0.3x0.5"), ("strap_pitch", "2")]).unwrap();
    chip.assert_legal();
    assert!((0..6).all(|index| units(chip.rect(&format!("ram{index}")).x) % units(6.0) == 0));
    let clash = run(&[("site", "1x1"), ("strap_pitch", "2"), ("strap_offset", "0.5")]).map(drop).unwrap_err();
    assert_eq!(clash.kind(), ErrorKind::Infeasible);
    assert!(clash.message().contains("the option site and the option strap_pitch"), "{clash}");
}
