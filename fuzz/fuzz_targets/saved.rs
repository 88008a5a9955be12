//! Saved designs.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    pef_fuzz::Files::new(input, &["d.json"]).read_design(&mut pef::Floorplan::default(), "d.json");
});
