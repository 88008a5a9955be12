//! A LEF file and a DEF file that uses it.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let files = pef_fuzz::Files::new(input, &["d.lef", "d.def"]);
    let mut plan = pef::Floorplan::default();
    if plan.read_lef(files.path("d.lef"), &mut ()).is_ok() {
        files.read_design(&mut plan, "d.def");
        let _ = plan.read_placement(files.path("d.def"), &mut ());
    }
});
