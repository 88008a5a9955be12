//! Bookshelf and the two teaching formats, which one reader serves under any of their extensions.
#![no_main]

use pef::Floorplan;
use pef_fuzz::Files;

const NAMES: [&str; 7] = ["d.blocks", "d.nets", "d.pl", "d.scl", "d.wts", "d.nodes", "d.aux"];
const OPTIONS: [(&str, &str); 5] =
    [("pads", "keep"), ("pads", "scale"), ("soften", "3"), ("whitespace", "0.1"), ("aspect", "2")];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let files = Files::new(input, &NAMES);
    // An .aux file can name any path, so it gets to name only those in its own folder.
    let aux = std::fs::read(files.path("d.aux")).ok().filter(|aux| aux.is_ascii() && !aux.contains(&b'/'));
    let mut plan = Floorplan::default();
    let (name, value) = OPTIONS[input.len() % OPTIONS.len()];
    plan.set_option(name, value).unwrap();
    files.read_design(&mut plan, if aux.is_some() { "d.aux" } else { "d.blocks" });
    let _ = plan.read_placement(files.path("d.pl"), &mut ());
});
