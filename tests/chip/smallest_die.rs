//! The smallest core that holds a chip's macros, and its cells at their density.

use pef::{ErrorKind, Format};

use crate::support::*;

fn smallest(body: &str, options: &[(&str, &str)]) -> Chip {
    Chip::placed("", &full_def(200, 200, body), &[options, &[("smallest_outline", "true")]].concat())
}

#[test]
fn the_cells_nearly_reach_their_density_in_whole_rows_and_sites() {
    for density in ["0.5", "0.8"] {
        let chip = smallest(&chain(4, 400), &[("cell_density", density), ("halo", "2")]);
        let core = chip.plan.outline();
        assert_eq!([core.x, core.y, core.width.fract(), core.height.fract()], [0.0; 4]);
        let filled = chip.plan.statistic("density_needed").unwrap() / density.parse::<f64>().unwrap();
        assert!((0.93..=1.0).contains(&filled), "{filled} in {core:?}");
        assert_eq!(chip.warnings.0, [""; 0]);
    }
}

#[test]
fn a_core_that_is_too_small_grows_and_the_die_keeps_its_margins() {
    let text = def(30, 30, &format!("DIEAREA ( -5000 -2000 ) ( 33000 34000 ) ;\n{}", chain(4, 100)));
    let chip = Chip::placed("", &text, &[("smallest_outline", "true")]);
    let core = chip.plan.outline();
    let die = ["x", "y", "width", "height"].map(|part| chip.plan.statistic(&format!("die_{part}")).unwrap());
    assert!(core.area() > 4.0 * 200.0 + 400.0 / 0.7);
    assert_eq!(die, [-5.0, -2.0, core.width + 8.0, core.height + 6.0]);
}

#[test]
fn ports_follow_the_edges_and_a_fixed_macro_stays_inside() {
    let body = chain(2, 100).replace("ram0 RAM", "ram0 RAM + FIXED ( 50000 0 ) N")
        + &section("PINS", [port("p", 200, 100)]);
    let chip = smallest(&body, &[("outline_max_aspect", "4")]);
    let core = chip.plan.outline();
    assert!(holds(core, chip.rect("ram0")) && core.width < 75.0, "{core:?}");
    assert_eq!(chip.rect("p").center(), (core.width, core.height / 2.0));
}

#[test]
fn the_def_of_the_old_rows_is_refused() {
    let chip = smallest(&chain(2, 20), &[]);
    assert_error(&chip.bytes(Format::Def).unwrap_err(), ErrorKind::InvalidArgument, &["floorplan step"]);
    assert!(chip.text(Format::OpenRoad).contains("place_macro"));
}
