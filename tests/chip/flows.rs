//! What the later steps of a flow need of the macros: channels, alignment and tidy banks.

use pef::Rect;

use crate::support::{Chip, chain, def, full_def, gap, port, section};

fn rams(chip: &Chip, count: usize) -> Vec<Rect> {
    (0..count).map(|index| chip.rect(&format!("ram{index}"))).collect()
}

/// The length of each piece of row that is left between a macro's cut and the next cut or the core's edge.
fn row_pieces(macros: &[Rect], core: Rect, cut: f64) -> Vec<f64> {
    let mut pieces = Vec::new();
    for row in (0..core.height as i64).map(|row| row as f64) {
        let cutting = macros.iter().filter(|rect| rect.y - cut < row + 1.0 && rect.top() + cut > row);
        let mut cuts: Vec<_> = cutting.map(|rect| (rect.x - cut, rect.right() + cut)).collect();
        cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut start = 0.0;
        for (from, to) in cuts.into_iter().chain([(core.width, core.width)]) {
            pieces.extend((from - start > 0.1).then_some(from - start));
            start = to.max(start);
        }
    }
    pieces
}

#[test]
fn no_piece_of_row_is_too_short_for_a_strap() {
    let mut shortest_without_rule = f64::MAX;
    // A piece of row is at least one site, so the sites are as narrow as the pieces that are counted.
    let site = "SITE narrow CLASS CORE ; SIZE 0.1 BY 1 ; END narrow\n";
    let text = def(130, 90, &chain(9, 30))
        .replace("unit", "narrow")
        .replace("130 BY 1 STEP 1000", "1300 BY 1 STEP 100");
    for (seed, halo) in ["0", "1", "2", "2.2", "3", "4.5"].into_iter().enumerate() {
        for (strap, tidiness) in [("4", "0"), ("4", "1"), ("0", "0"), ("0", "1")] {
            let seed = seed.to_string();
            let options = [("halo", halo), ("strap_channel", strap), ("tidiness", tidiness), ("seed", &seed)];
            let chip = Chip::placed(site, &text, &options);
            let shortest =
                row_pieces(&rams(&chip, 9), chip.plan.outline(), 2.0).into_iter().fold(f64::MAX, f64::min);
            match strap {
                "0" => shortest_without_rule = shortest_without_rule.min(shortest),
                _ => assert!(shortest > 4.0 - 1e-6, "{shortest} with {options:?}"),
            }
        }
    }
    assert!(shortest_without_rule < 1.0);
}

#[test]
fn no_channel_has_too_few_rows_for_a_strap() {
    let fewest_rows = |halo: &str, strap: &str| {
        let chip =
            Chip::placed("", &def(70, 130, &chain(9, 30)), &[("halo", halo), ("strap_channel", strap)]);
        let (macros, mut fewest) = (rams(&chip, 9), f64::MAX);
        for own in &macros {
            let in_line = || macros.iter().filter(|other| other.x < own.right() && own.x < other.right());
            let ceiling = in_line()
                .filter(|other| other.y > own.y)
                .fold(130.0, |at, other| f64::min(at, other.y - 2.0));
            let floor = in_line()
                .filter(|other| other.y < own.y)
                .fold(0.0, |at, other| f64::max(at, other.top() + 2.0));
            for rows in [ceiling.floor() - (own.top() + 2.0).ceil(), (own.y - 2.0).floor() - floor.ceil()] {
                fewest = if rows > 0.0 { fewest.min(rows) } else { fewest };
            }
        }
        fewest
    };
    for halo in ["2", "3", "3.5", "5"] {
        assert!(fewest_rows(halo, "4") >= 4.0, "{halo}");
    }
    assert!(fewest_rows("3", "0") < 3.0);
}

#[test]
fn a_core_without_room_for_straps_gets_a_warning() {
    let chip = Chip::placed("", &def(52, 16, &chain(2, 0)), &[("halo", "3")]);
    assert!(chip.warnings.0.iter().any(|warning| warning.contains("wide enough for a strap")));
}

#[test]
fn macros_align_with_rows_and_straps_on_request() {
    let options = [("align_rows", "true"), ("strap_pitch", "7"), ("strap_offset", "1.5")];
    for rect in rams(&Chip::placed("", &def(120, 70, &chain(6, 20)), &options), 6) {
        assert_eq!((rect.x % 7.0, rect.y % 1.0), (1.5, 0.0));
    }
}

#[test]
fn equal_macros_stand_in_flush_rows_and_columns() {
    let lines = |tidiness: &str| {
        let body = chain(12, 150) + &section("PINS", [port("link1", 0, 70)]);
        let rects =
            rams(&Chip::placed("", &def(160, 140, &body), &[("tidiness", tidiness), ("halo", "1")]), 12);
        let count = |mut edges: Vec<f64>| {
            edges.sort_by(f64::total_cmp);
            1 + edges.windows(2).filter(|pair| pair[1] - pair[0] > 0.5).count()
        };
        count(rects.iter().map(|rect| rect.x).collect()) + count(rects.iter().map(|rect| rect.y).collect())
    };
    // A full array of twelve has 7 lines, and twelve macros out of line have 24.
    let (tidy, loose) = (lines("5"), lines("0"));
    assert!(tidy <= 11 && loose > tidy + 3, "{tidy} and {loose}");
}

#[test]
fn a_timing_path_through_cells_draws_its_macros_together() {
    let distance = |criticality: f64| {
        let body = chain(6, 60) + &section("PINS", [port("link1", 0, 20), port("link5", 300, 20)]);
        let mut chip = Chip::read("", &def(300, 40, &body), &[]);
        chip.plan.add_timing_path(&["ram0", "g2_7", "ram5"], criticality).unwrap();
        chip.plan.run(&mut ()).unwrap();
        (chip.rect("ram0").x - chip.rect("ram5").x).abs()
    };
    assert!(distance(50.0) < 25.0 && distance(0.0) > 35.0);
}

/// Eight memories on one bus, and a ninth like them that has a port of its own.
#[test]
fn a_bank_stands_together_and_leaves_the_cells_one_region() {
    let names: Vec<String> = (0..8).map(|k| format!("bank{k}")).chain(["other".into()]).collect();
    let cells = (0..600).map(|k| format!("g{k} CELL"));
    let components = names.iter().map(|name| format!("{name} RAM")).chain(cells);
    let bus = |bit: usize| {
        let ends: String = names[..8].iter().map(|name| format!("( {name} d[{bit}] ) ")).collect();
        format!("bus{bit} {ends} ( g{bit} A )")
    };
    let logic = (1..600).map(|k| format!("n{k} ( g{k} A ) ( g{} Y )", k / 2));
    let nets = (0..2).map(bus).chain(["far ( other d[0] ) ( PIN far )".into()]).chain(logic);
    let body = section("COMPONENTS", components)
        + &section("PINS", [port("far", 160, 130)])
        + &section("NETS", nets);
    for seed in ["1", "2", "3"] {
        let chip = Chip::placed("", &full_def(160, 140, &body), &[("halo", "1"), ("seed", seed)]);
        let bank: Vec<Rect> = names[..8].iter().map(|name| chip.rect(name)).collect();
        let span = |low: fn(&Rect) -> f64, high: fn(&Rect) -> f64| {
            bank.iter().map(high).fold(f64::MIN, f64::max) - bank.iter().map(low).fold(f64::MAX, f64::min)
        };
        // Two columns of four, with their pins face to face, take 42 x 46 with the halos between them.
        let hull = span(|rect| rect.x, Rect::right) * span(|rect| rect.y, Rect::top);
        assert!(hull < 1.4 * 42.0 * 46.0, "{hull} with seed {seed}");
        assert!(gap(chip.rect("other"), Rect::new(160.0, 130.0, 0.0, 0.0)) < 15.0);
        assert_eq!(chip.plan.statistic("cut_off"), Ok(0.0));
    }
}
