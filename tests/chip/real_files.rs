//! What real LEF and DEF files hold beyond the plain case.

use pef::{ErrorKind, Format, Orientation, Rect, ViolationKind};

use crate::support::{Chip, LEF, assert_error, block, def, gap, holds, inset, port, section, units};

fn warns(chip: &Chip, words: &str) -> bool {
    chip.warnings.0.iter().any(|warning| warning.contains(words))
}

/// A core of 100 x 60 whose rows have these widths, ten at a time from the bottom up.
fn with_rows(widths: &[i64], body: &str) -> String {
    let row = |y: usize| format!("ROW r{y} unit 0 {} N DO {} BY 1 STEP 1000 0 ;\n", 1000 * y, widths[y / 10]);
    let rows: String = (0..10 * widths.len()).map(row).collect();
    format!(
        "DESIGN t ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( 100000 60000 ) ;\n{rows}{body}END DESIGN\n"
    )
}

/// One `RAM`, wired to a port.
fn pulled_to(x: i64, y: i64, component: &str) -> String {
    section("COMPONENTS", [component])
        + &section("PINS", [port("p", x, y)])
        + &section("NETS", ["p ( PIN p ) ( ram d[0] )"])
}

#[test]
fn a_least_channel_does_not_open_a_fence_to_others() {
    let fence = section("REGIONS", ["r ( 30000 10000 ) ( 70000 50000 ) + TYPE FENCE"]);
    let text = def(100, 60, &(fence + &pulled_to(50, 30, "ram RAM + PLACED ( 40000 20000 ) N")));
    assert_eq!(
        Chip::read("", &text, &[("min_channel", "2")]).plan.violations()[0].kind,
        ViolationKind::OnBlockage
    );
    assert!(
        gap(Chip::placed("", &text, &[("min_channel", "2")]).rect("ram"), Rect::new(30.0, 10.0, 40.0, 40.0))
            >= 0.0
    );
}

#[test]
fn a_region_is_all_of_its_rectangles() {
    let region =
        section("REGIONS", ["r ( 0 0 ) ( 25000 15000 ) ( 70000 40000 ) ( 95000 55000 ) + TYPE FENCE"]);
    let text = |at: &str| {
        def(
            100,
            60,
            &(region.clone()
                + &section(
                    "COMPONENTS",
                    [
                        "a RAM + PLACED ( 0 0 ) N + REGION r".into(),
                        format!("b RAM + PLACED ( {at} ) N + REGION r"),
                    ],
                )),
        )
    };
    assert_eq!(Chip::read("", &text("72000 42000"), &[]).plan.violations(), []);
    assert_eq!(
        Chip::read("", &text("40000 20000"), &[]).plan.violations()[0].kind,
        ViolationKind::OutsideFence
    );
    let chip = Chip::placed("", &text("40000 20000"), &[]);
    for room in [Rect::new(0.0, 0.0, 25.0, 15.0), Rect::new(70.0, 40.0, 25.0, 15.0)] {
        assert!(holds(room, chip.rect("a")) != holds(room, chip.rect("b")));
    }
}

#[test]
fn the_notch_of_an_l_shaped_macro_is_free() {
    let master = "MACRO L CLASS BLOCK ; SIZE 60 BY 60 ; OBS LAYER OVERLAP ; RECT 0 0 30 60 ; RECT 30 0 60 40 ; END END L\n";
    let mut chip =
        Chip::read(master, &def(60, 60, &section("COMPONENTS", ["l L + FIXED ( 0 0 ) FN", "ram RAM"])), &[]);
    chip.plan.run(&mut ()).unwrap();
    assert!(holds(Rect::new(0.0, 40.0, 30.0, 20.0), chip.rect("ram")) && chip.plan.violations().is_empty());
}

#[test]
fn shapes_beyond_the_size_and_pins_on_an_edge_get_room() {
    let master = "MACRO BIG CLASS BLOCK ; SIZE 10 BY 10 ; OBS LAYER flat ; RECT -7 0 10 13 ; END END BIG\n";
    let halo = Chip::read(
        master,
        &def(60, 60, &section("COMPONENTS", ["m BIG"])),
        &[("halo", "1"), ("halo_y", "2")],
    )
    .module("m")
    .halo;
    assert_eq!([halo.left, halo.bottom, halo.right, halo.top], [7.0, 2.0, 1.0, 3.0]);

    let pair = section("COMPONENTS", ["a RAM", "b RAM"]) + &section("NETS", ["n ( a d[0] ) ( b d[0] )"]);
    let chip = Chip::placed("", &def(100, 10, &pair), &[]);
    assert!(gap(chip.rect("a"), chip.rect("b")) >= 1.0);
}

#[test]
fn a_blockage_moves_with_its_macro() {
    let blockage = section("BLOCKAGES", ["PLACEMENT + COMPONENT ram RECT ( 68000 39000 ) ( 91000 51000 )"]);
    let text = def(100, 60, &(pulled_to(0, 30, "ram RAM + PLACED ( 70000 40000 ) N") + &blockage));
    assert_eq!(Chip::read("", &text, &[]).plan.violations(), []);
    let chip = Chip::placed("", &text, &[]);
    let (rect, [left, right]) = (chip.rect("ram"), [2.0, 1.0]);
    assert!(
        rect.x < 20.0
            && matches!(chip.module("ram").placement.unwrap().orientation, Orientation::N | Orientation::FS)
    );
    let [x0, y0, x1, y1] = [rect.x - left, rect.y - 1.0, rect.right() + right, rect.top() + 1.0].map(units);
    assert!(chip.text(Format::Def).contains(&format!("ram RECT ( {x0} {y0} ) ( {x1} {y1} ) ;")));
}

#[test]
fn partial_blockages_are_open_and_soft_ones_are_avoided_where_there_is_room() {
    let placed = |blockage: &str| {
        Chip::placed(
            "",
            &def(100, 60, &(pulled_to(0, 30, "ram RAM") + &section("BLOCKAGES", [blockage]))),
            &[],
        )
    };
    assert!(placed("PLACEMENT + PARTIAL 50 RECT ( 0 0 ) ( 100000 60000 )").rect("ram").x < 20.0);
    assert!(placed("PLACEMENT + SOFT RECT ( 0 0 ) ( 50000 60000 )").rect("ram").x >= 50.0);
    assert!(warns(&placed("PLACEMENT + SOFT RECT ( 0 0 ) ( 90000 60000 )"), "off the soft blockages"));
}

#[test]
fn macros_stay_on_the_rows_but_rows_that_were_cut_for_them_count() {
    let chip =
        Chip::placed("", &with_rows(&[100, 100, 100, 50, 50, 50], &pulled_to(100, 60, "ram RAM")), &[]);
    assert!(gap(chip.rect("ram"), Rect::new(50.0, 30.0, 50.0, 30.0)) >= 0.0);

    let wide = section("COMPONENTS", ["m WIDE + PLACED ( 2000 42000 ) N"]);
    let mut chip = Chip::read(&block("WIDE", 96.0, 16.0), &with_rows(&[100; 4], &wide), &[]);
    assert_eq!(chip.plan.violations(), []);
    chip.plan.legalize(&mut ()).unwrap();
    assert_eq!(chip.rect("m"), Rect::new(2.0, 42.0, 96.0, 16.0));
}

#[test]
fn a_hollow_block_around_the_core_is_a_frame() {
    let master = "MACRO F CLASS BLOCK ; SIZE 120 BY 80 ; OBS LAYER flat ; RECT 0 0 120 9 ; END END F\n";
    let chip = Chip::placed(
        master,
        &def(100, 60, &section("COMPONENTS", ["f F + FIXED ( -10000 -10000 ) N", "ram RAM"])),
        &[],
    );
    assert!(warns(&chip, "taken for a frame: 'f'"));
}

#[test]
fn tap_cells_are_named_as_the_cause_and_can_be_ignored() {
    let taps = (0..30).map(|k| format!("t{k} TAP + FIXED ( {} {} ) N", 5000 + k % 6 * 15000, k / 6 * 6000));
    let text = def(90, 30, &section("COMPONENTS", taps.chain(["ram RAM".into()])));
    let master = "MACRO TAP CLASS CORE WELLTAP ; SIZE 1 BY 1 ; END TAP\n";
    let error = Chip::read(master, &text, &[]).plan.run(&mut ()).unwrap_err();
    assert_error(&error, ErrorKind::NoLegalResult, &["30 fixed tap", "ignore_taps"]);
    assert!(!error.message().contains("larger core"));
    Chip::placed(master, &text, &[("ignore_taps", "true")]);
}

#[test]
fn ports_get_as_much_clearance_as_fits() {
    let chip = Chip::placed("", &def(26, 10, &pulled_to(0, 5, "ram RAM")), &[]);
    assert!(chip.rect("ram").x > 5.9 && warns(&chip, "% of the clearance"));
}

#[test]
fn a_port_without_a_position_pulls_towards_its_stretches() {
    let body = section("COMPONENTS", ["ram RAM"])
        + &section("PINS", ["p + NET p"])
        + &section("NETS", ["p ( PIN p ) ( ram d[0] )"]);
    let mut chip = Chip::placed("", &def(200, 100, &body), &[]);
    assert!(inset(chip.plan.outline(), chip.rect("ram")) < 3.0);
    chip.change("p", |mut port| {
        port.stretches = vec![Rect::new(200.0, 70.0, 0.0, 10.0)];
        port
    });
    chip.plan.run(&mut ()).unwrap();
    assert!(
        (10.0..14.0).contains(&gap(chip.rect("ram"), Rect::new(200.0, 70.0, 0.0, 10.0)))
            && chip.rect("p").x == 200.0
    );
}

#[test]
fn mirrored_pins_are_on_the_grid_though_the_size_is_not() {
    let master = "MACRO ODD CLASS BLOCK ; SIZE 20.003 BY 10 ; SYMMETRY Y ; PIN d[0] PORT LAYER flat ; RECT 0 2 0.2 2.2 ; END END d[0] END ODD\n";
    let text = def(100, 60, &pulled_to(100, 30, "ram ODD + PLACED ( 5000 5000 ) FN"));
    assert_eq!(Chip::read(master, &text, &[]).plan.violations()[0].kind, ViolationKind::OffGrid);
    let placement = Chip::placed(master, &text, &[]).module("ram").placement.unwrap();
    assert_eq!((placement.orientation, units(placement.rect.right()) % 5), (Orientation::FN, 0));
}

#[test]
fn what_would_surprise_gets_a_warning() {
    let masters = "MACRO TALL CLASS CORE ; SIZE 9 BY 6 ; END TALL\n";
    let components = [
        "a RAM + FIXED ( 0 0 ) N",
        "b RAM + FIXED ( 5000 5000 ) N",
        "c RAM + FIXED ( 900000 0 ) N",
        "loose RAM",
        "t TALL",
    ];
    let nets = section("NETS", ["n ( a d[0] ) ( b d[0] )", "n ( a d[1] ) ( b d[1] )", "all ( * d[0] )"]);
    let chip = Chip::read(masters, &def(100, 60, &(section("COMPONENTS", components) + &nets)), &[]);
    for words in [
        "'a' and 'b' overlap",
        "within the die: 'c'",
        "mean nothing: 'loose'",
        "no position: 't'",
        "net of its own: 'n'",
        "every component",
    ] {
        assert!(warns(&chip, words), "{words}: {:?}", chip.warnings.0);
    }
    assert_eq!(chip.plan.nets().len(), 2);
}

#[test]
fn an_overlap_of_halos_alone_says_so() {
    let text = def(
        100,
        60,
        &section("COMPONENTS", ["a RAM + PLACED ( 10000 10000 ) N", "b RAM + PLACED ( 34000 10000 ) N"]),
    );
    assert!(
        Chip::read("", &text, &[("halo", "5")]).plan.violations()[0]
            .message
            .starts_with("the halos of 'a' and 'b' overlap")
    );
}

#[test]
fn a_pin_is_in_the_middle_of_all_its_shapes() {
    let master = "MACRO Z CLASS BLOCK ; SIZE 20 BY 10 ; PIN p PORT LAYER flat ; RECT ITERATE 1 1 2 2 DO 5 BY 2 STEP 3 4 ; END END p END Z\n";
    let part = |y: i64| format!("+ PORT + LAYER flat ( -50 -50 ) ( 50 50 ) + FIXED ( 0 {y} ) N");
    let body = section("COMPONENTS", ["z Z + FIXED ( 0 0 ) N"])
        + &section("PINS", [format!("a + NET a {} {}", part(1000), part(9000))])
        + &section("NETS", ["a ( PIN a ) ( z p )"]);
    assert!(
        (Chip::read(master, &def(100, 60, &body), &[]).plan.wirelength().unwrap() - (7.5 + 1.5)).abs() < 1e-9
    );
}

#[test]
fn files_that_bend_the_standard_are_read() {
    let masters = "MACRO B CLASS BUMP ; SIZE 1 BY 1 ; END B\nMACRO LOGO CLASS COVER ; END LOGO\nNONDEFAULTRULE flat LAYER flat WIDTH 1 ; END flat END flat\n";
    let body = "&ALIAS &&at = ( 4000.4 0 ) FS &ENDALIAS\nROW io padsite 0 0 N DO 5 BY 1 STEP 9 0 ;\n"
        .to_owned()
        + &section("COMPONENTS", ["ram RAM + PLACED &&at"]);
    let chip =
        Chip::from_bytes(format!("{LEF}{masters}").as_bytes(), def(100, 60, &body).as_bytes(), &[]).unwrap();
    assert_eq!((chip.rect("ram").x, chip.warnings.0.len()), (4.0, 5), "{:?}", chip.warnings.0);
    assert!(chip.text(Format::Def).contains("- ram RAM + FIXED ( 4000 0 ) FS ;"));
}

#[test]
fn a_macro_cannot_be_fixed_off_the_grid() {
    let mut chip = Chip::read("", &def(100, 60, &section("COMPONENTS", ["ram RAM"])), &[]);
    let mut module = chip.module("ram").at(40.002, 40.0, Orientation::N);
    module.fixed = true;
    assert_error(
        &chip.plan.set_module(pef::ModuleId(0), module).unwrap_err(),
        ErrorKind::InvalidArgument,
        &["off the manufacturing grid"],
    );
}

#[test]
fn sites_hold_for_macros_too() {
    let rect = Chip::placed("", &def(100, 60, &pulled_to(50, 33, "ram RAM")), &[("site", "7x3")]).rect("ram");
    assert_eq!((rect.x % 7.0, rect.y % 3.0), (0.0, 0.0));
}
