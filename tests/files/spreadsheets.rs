//! Blocks and connections from CSV files, and results as CSV.

use pef::{ErrorKind, Floorplan, Module, Orientation, Rect, Shape};

use crate::round_trip::assert_same_design;
use crate::samples::{Samples, Warnings, module};

const OUTLINE: [(&str, &str); 1] = [("outline", "2000x1800")];

fn blocks(text: &str) -> pef::Result<(Floorplan, Vec<String>)> {
    Samples::new().put("other.csv", text).read_with("other.csv", &OUTLINE)
}

fn sample() -> Floorplan {
    Samples::new().read_with("blocks.csv", &OUTLINE).unwrap().0
}

/// The sample's blocks with these connections.
fn connected(text: &str) -> (Floorplan, pef::Result<Vec<String>>) {
    let (samples, mut plan, mut warnings) = (Samples::new(), sample(), Warnings::default());
    let result = plan.read_connections(samples.put("other.csv", text).path("other.csv"), &mut warnings);
    (plan, result.map(|()| warnings.0))
}

/// As `cache-cpu:1024`, in order.
fn wires(text: &str) -> Vec<String> {
    let (plan, result) = connected(text);
    result.unwrap();
    let describe = |net: pef::Net| {
        let mut ends = [0, 1].map(|end| plan.module(net.pins[end].module).unwrap().name.as_str());
        ends.sort_unstable();
        format!("{}:{}", ends.join("-"), net.weight)
    };
    let mut all: Vec<String> = plan.nets().map(describe).collect();
    all.sort();
    all
}

#[test]
fn a_sheet_gives_shapes_in_microns_and_tags() {
    let plan = sample();
    assert_eq!(
        module(&plan, "cpu").shape,
        Shape::Soft { area: 1_250_000.0, min_aspect: 0.5, max_aspect: 2.0 }
    );
    assert_eq!(module(&plan, "cache").shape, Shape::Hard { width: 1100.0, height: 800.5 });
    assert!(!module(&plan, "cache").orientations.allows(Orientation::W));
    let tags = |name| {
        module(&plan, name).tags.iter().map(|(key, value)| format!("{key}={value}")).collect::<Vec<_>>()
    };
    assert_eq!([tags("cpu"), tags("dma")], [vec!["domain=Core", "noisy=1"], vec![]]);
    assert_eq!(module(&plan, "reset").stretches[1], Rect::new(0.0, 1800.0, 2000.0, 0.0));
}

#[test]
fn a_sheet_reads_the_same_however_it_was_saved() {
    let rest = "pll;hard;;250;250;Always on\ndma;soft;0,3\nreset;pad\n";
    let header = "name;kind;area_mm2;w_um;h_um;domain;noisy";
    let texts = [
        format!("{header}\ncpu;soft;1,25;;;Core;1\ncache;hard;;1100;800,5;Core\n{rest}"),
        format!("sep=;\r\nBlocks, by name and area;;\r\n;;;\r\n{header};;\r\n\r\ncpu;SOFT;1,250;0;0;Core;1\r\n\
            cache;Hard;-;1.100;800,50;Core;-;;\r\n{header}\r\n# the rest\r\n{rest}Total;;1,55\r\n"),
        "\u{feff}Noisy\tH [mm]\tDomain\tBlock Name\tArea (\u{b5}m\u{b2})\tWidth in mm\tType\r1\t\tCore\tcpu\t1 250 000\r\
            \t0.8005\tCore\tcache\t\t1.1\r\t.25\tAlways on\tpll\t\t0.250\r\t\t\tdma\t3E+05\r\t\t\treset\t\t\tport".into(),
        "name, kind, area, w, h, domain, noisy\n \"cpu\" , soft, \"1,250,000\", , , Core, 1\n\
            cache, , 880550, \"1,100\", 800.5, \"Core\"\npll,,,250,250,Always on\ndma,,300000\nreset,pad".into(),
    ];
    for text in texts {
        assert_same_design(&blocks(&text).unwrap().0, &sample());
    }
}

#[test]
fn what_is_ambiguous_or_wrong_is_refused_with_its_row_and_column() {
    let cases = [
        ("name;w;h\n\na;1.100;20\n", "other.csv:3: column B (w): '1.100' may be 1.1 or 1100"),
        ("name,w,h\na,5,\"1,100\"\n", "other.csv:2: column C (h): '1,100' may be 1100 or 1.1"),
        ("name,area\na,2,6\n", "other.csv:2: column C: the header has no such column"),
        ("name,area\n\"a\nb\",2\nc,2 mm\n", "other.csv:4: column B (area): '2 mm' is not a number"),
        ("name,area\na,nan\n", "'nan' is not a number"),
        ("name,area\na,1.2.3\n", "'1.2.3' is not a number"),
        ("name,area,w_mm,h_mm\n", "other.csv:1: column B (area): it has no unit"),
        ("name,w_mm2,h_mm\n", "column B (w_mm2): a length has no square unit"),
        ("name,w,Width,h\n", "column C (Width): the column 'w' says the same"),
        ("name,area,w,h\na,100,5,5\n", "other.csv:2: the area of 'a' is not its width times its height"),
        ("name,w,h\na,5\n", "other.csv:2: the row has its width, but no height"),
        ("name,kind,area\na,hard,5\n", "'a' is hard, but has no width and height"),
        ("name,area\na,5\n,6\n", "other.csv:3: column A (name): the row has no name"),
        ("name,area\na,5\na,6\n", "other.csv:3: there is already a module named 'a'"),
        ("name,area\na,-5\n", "other.csv:2: module 'a' has the area -5"),
        ("name,area\n\"a,5\nb,6\n", "other.csv:2: a quote is not closed"),
        ("name,area,fixed\na,5,maybe\n", "column C (fixed): 'maybe' is neither yes nor no"),
        ("a,5\nb,6\n", "no row is a header"),
        ("name,area\n", "the design has no blocks"),
    ];
    for (text, expected) in cases {
        let error = blocks(text).err().unwrap_or_else(|| panic!("{text:?} was read"));
        assert!(error.kind() == ErrorKind::Parse && error.message().contains(expected), "{error}");
    }
    let wide = format!("name,area{}\n", ",".repeat(20_000));
    assert_eq!(blocks(&wide).err().map(|error| error.kind()), Some(ErrorKind::Limit));
}

#[test]
fn what_is_passed_over_gets_a_warning() {
    let (plan, warnings) = blocks("name,kind,area,w_inch,,note\na,analog,5,3,stray\nsum,,5\n").unwrap();
    assert_eq!(module(&plan, "a").tags["kind"], "analog");
    let expected = [
        "1: column D (w_inch): this is read as a tag",
        "2: the kind 'analog'",
        "2: column E: it has no",
        "3: passed",
    ];
    assert_eq!(warnings.len(), expected.len());
    assert!(warnings.iter().zip(expected).all(|(warning, part)| warning.contains(part)), "{warnings:?}");
}

#[test]
fn a_list_and_each_kind_of_matrix_give_the_same_wires() {
    let texts = [
        "from,to,wires\ncpu,cache,1024\npll,cpu,2\n",
        "a,b,width\ncpu,cache,\"1,024\"\npll,cpu,2.0\n",
        "Buses\nBits;Weight;Destination;Source\n2.048;0,5;cpu;cache\n2;;cpu;pll\n7;;cpu;cpu\n",
        ",cpu,cache,pll\ncpu,-,1024,2\ncache,1024,x,0\npll,2,,\n",
        "from \\ to;pll;cache;cpu;Total\ncpu;2;1024;;1026\nTotal;2;1024\n",
        ",,cpu,cache,pll\n,cpu,,1000,2\n,cache,24\n",
    ];
    for text in texts {
        assert_eq!(wires(text), ["cache-cpu:1024", "cpu-pll:2"], "{text}");
    }
    assert_eq!(wires("a,b\ndma,reset\n"), ["dma-reset:1"]);
    assert!(connected("a,b,wires\ndma,reset,\n").1.unwrap()[0].ends_with("counts as one wire"));
}

#[test]
fn wrong_connections_add_no_net() {
    let cases = [
        (
            "a,b\ncpu,pll\ncpu,CACHE\n",
            "other.csv:3: column B (b): there is no block named 'CACHE', but one named 'cache'",
        ),
        ("a,b,wires\ncpu,pll,1\ncpu,dma,-2\n", "column C (wires): -2 is negative"),
        (",cpu,pll,gpu\ncpu,,1,1\n", "other.csv:1: column D (gpu): there is no block or pad named 'gpu'"),
        (",cpu,pll\ncpu,,1\ncpu,,1\n", "other.csv:3: column A: an earlier row has the same block"),
        ("cpu,pll,2\ncpu,dma,3\n", "no row is a header"),
    ];
    for (text, expected) in cases {
        let (plan, result) = connected(text);
        assert!(result.as_ref().is_err_and(|error| error.message().contains(expected)), "{result:?}");
        assert_eq!(plan.nets().count(), 0);
    }
}

#[test]
fn constraints_select_by_tags_and_a_result_reads_back() {
    let (samples, mut plan) = (Samples::new(), sample());
    plan.read_connections(samples.path("connections.csv"), &mut ()).unwrap();
    plan.add_constraints("abut: Domain=Core\nedge top: \"domain=Always*\"").unwrap();
    let ids = |names: &[&str]| names.iter().map(|name| plan.find_module(name).unwrap()).collect::<Vec<_>>();
    assert_eq!(plan.constraints()[0].modules, ids(&["cpu", "cache"]));
    assert_eq!(plan.constraints()[1].modules, ids(&["pll"]));
    assert!(plan.add_constraints("abut: domain=Other").unwrap_err().message().contains("no module matches"));

    let mut unplaced = plan.clone();
    plan.run(&mut ()).unwrap();
    plan.write(samples.path("result.csv"), None).unwrap();
    let (read, warnings) = samples.read_with("result.csv", &OUTLINE).unwrap();
    unplaced.read_placement(samples.path("result.csv"), &mut ()).unwrap();
    assert_eq!(warnings, [""; 0]);
    assert_eq!(read.modules()[..4], plan.modules()[..4]);
    assert_eq!(unplaced.modules()[..4], plan.modules()[..4]);
}

#[test]
fn a_tag_is_selected_in_any_case_and_a_whole_number_with_any_zeros() {
    let mut plan = Floorplan::default();
    for (value, name) in ["1", "1.0", "1,00", "1,000", "10", "CPU", "cpu"].into_iter().zip('a'..) {
        let mut module = Module::hard(name, 1.0, 1.0);
        module.tags = [("key".into(), value.into())].into();
        plan.add_module(module).unwrap();
    }
    plan.add_constraints("abut: key=1\nabut: key=1.0\nabut: key=Cp?").unwrap();
    let selected = plan.constraints().iter().map(|each| Vec::from_iter(each.modules.iter().map(|id| id.0)));
    assert_eq!(Vec::from_iter(selected), [vec![0, 1, 2], vec![0, 1, 2], vec![5, 6]]);
}

#[test]
fn no_name_or_tag_becomes_a_formula() {
    let names = ["=1+1", "+a", "-b", "@c", "'d", "#e", "\tf", "g,\"h\"", "i;=j", "k\nl", "total", "-"];
    let (samples, mut plan) = (Samples::new(), Floorplan::default());
    for name in names {
        let mut module = Module::hard(name, 1.125, 2.0);
        module.tags = [("@key".into(), name.into()), ("kind".into(), name.into())].into();
        plan.add_module(module).unwrap();
    }
    plan.write(samples.path("result.csv"), None).unwrap();
    let text = samples.text("result.csv");
    let mut starts = text.split(['\n', ',']).map(|cell| cell.trim_start_matches('"'));
    assert!(starts.all(|cell| !cell.starts_with(['=', '+', '-', '@', '\t'])), "{text}");
    let read = samples.read("result.csv");
    for (copy, module) in read.modules().iter().zip(plan.modules()) {
        assert_eq!((&copy.name, copy.shape, &copy.tags), (&module.name, module.shape, &module.tags));
    }
    assert_eq!(read.modules().len(), names.len());
}
