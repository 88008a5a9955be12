//! From a spreadsheet or a netlist to the next tool.

use std::collections::BTreeSet;

use crate::Shell;

const CAMERA: &str = "pef place blocks.csv --connections buses.csv --constraints camera.constraints \
                      --outline 600x480 --effort low";

fn camera() -> Shell {
    let shell = Shell::new();
    shell.succeed(r#"cp "$ROOT"/examples/camera/* "$ROOT"/examples/openroad/chip.* ."#);
    shell
}

/// The words of each item of a section of DEF.
fn items<'a>(def: &'a str, section: &str) -> Vec<Vec<&'a str>> {
    let start = def.find(&format!("\n{section} ")).unwrap();
    let body = &def[start..def.find(&format!("\nEND {section}")).unwrap()];
    let items = body.split(';').skip(1).map(|item| Vec::from_iter(item.split_whitespace().skip(1)));
    items.filter(|words| !words.is_empty()).collect()
}

#[test]
fn the_example_goes_from_its_sheets_to_a_routed_top_level() {
    let shell = camera();
    shell.succeed(&format!(
        "{CAMERA} --lef tech.lef --wires-per-micron 3 -o top.def -o top.lef -o top.guide -o saved.json
         pef check saved.json"
    ));
    let (def, lef) = (shell.text("top.def"), shell.text("top.lef"));
    let components = items(&def, "COMPONENTS");
    for words in &components {
        let [x, y] = [5, 6].map(|at| words[at].parse::<i64>().unwrap());
        assert!(x % 200 == 0 && y % 1600 == 0, "{words:?} is off the sites");
        assert!(lef.contains(&format!("MACRO {}\n", words[1])));
    }
    let master = |name: &str| components.iter().find(|words| words[0] == name).unwrap()[1];
    assert_eq!((components.len(), master("core1")), (14, "core0"));

    let nets = items(&def, "NETS");
    let ends: Vec<[&str; 2]> =
        nets.iter().flat_map(|words| [[words[2], words[3]], [words[6], words[7]]]).collect();
    assert_eq!(BTreeSet::from_iter(&ends).len(), ends.len(), "a pin is on two nets");
    assert_eq!(ends.iter().filter(|[block, _]| *block == "dram_phy").count(), 144);
    for [block, pin] in ends.iter().step_by(50) {
        let own =
            lef.split(&format!("MACRO {}\n", master(block))).nth(1).unwrap().split("MACRO").next().unwrap();
        assert!(own.contains(&format!("PIN {pin}\n")), "{block} lacks {pin}");
    }

    let own_pins = items(&shell.text("top_blocks/usb.def"), "PINS").len();
    assert_eq!((own_pins, shell.text("top_blocks/usb.tcl").lines().count()), (32, 32));
    let die = shell.json("top_blocks/usb.json")["DIE_AREA"].take();
    let [width, height] = [2, 3].map(|at| die[at].as_f64().unwrap());
    assert!(lef.contains(&format!("SIZE {width} BY {height} ;")));
    assert!(shell.text("top_blocks/usb.mk").contains(&format!("DIE_AREA = 0 0 {width} {height}\n")));
    assert!(shell.text("top.guide").contains(" m3\n"));
}

#[test]
fn a_top_level_reads_back_as_a_legal_chip() {
    let shell = camera();
    shell.succeed(&format!("{CAMERA} --lef tech.lef -o top.def -o top.lef"));
    let summary = shell.succeed("pef check top.def --lef tech.lef --lef top.lef --report chip.json");
    assert!(summary.contains("14 hard") && shell.json("chip.json")["legal"] == true, "{summary}");
}

#[test]
fn names_are_escaped_for_def_or_refused_before_the_run() {
    let shell = Shell::new();
    shell.succeed("printf 'name,area\nbank[0],100\nbank_0_,100\n' >a.csv; pef place a.csv -o a.def -o a.lef");
    let def = shell.text("a.def");
    let components = items(&def, "COMPONENTS");
    assert!(components[0][0] == r"bank\[0\]" && components[0][1] != components[1][1], "{components:?}");
    let script = "printf 'name,area\nl2 bank,100\n' >b.csv; pef place b.csv --site 1e6x1e6 -o b.def";
    shell.fail(script, 2, "DEF cannot hold the name \"l2 bank\"");
}

#[test]
fn the_instances_of_a_netlist_become_regions_that_their_macros_are_placed_in() {
    let shell = camera();
    shell.succeed(
        "pef place chip.def --lef chip.lef --blocks 1 --block-utilization 0.5 --halo 1 --regions planned.def \
             --report plan.json
         pef place planned.def --lef chip.lef --halo 1 --effort low -o placed.def",
    );
    assert_eq!(shell.json("plan.json")["design"]["soft_modules"], 6);
    let def = shell.text("placed.def");
    let components = items(&def, "COMPONENTS");
    for (region, group) in items(&def, "REGIONS").iter().zip(items(&def, "GROUPS")) {
        let tile = group[1].split('/').next().unwrap();
        let ram = components.iter().find(|words| words[0] == format!("{tile}/ram")).unwrap();
        let at = ram.iter().position(|word| *word == "(").unwrap();
        let number = |word: &str| word.parse::<i64>().unwrap();
        assert!(
            (0..2).all(|k| (number(region[2 + k])..number(region[6 + k])).contains(&number(ram[at + 1 + k])))
        );
    }
    shell.fail("pef place chip.def --lef chip.lef --blocks 'core*'", 2, "matches 'core*'");
}
