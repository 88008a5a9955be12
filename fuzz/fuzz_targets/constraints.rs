//! Constraints files, beside the bundled design.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (files, mut plan) = (pef_fuzz::Files::new(input, &["d.constraints"]), pef::Floorplan::default());
    plan.read_design(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/soc/soc.aux"), &mut ()).unwrap();
    match plan.read_constraints(files.path("d.constraints")) {
        Ok(()) => plan.write(files.path("d.json"), None).unwrap(),
        Err(_) => return assert!(plan.constraints().is_empty()),
    }
    let stated = plan.constraints().to_vec();
    plan.read_design(files.path("d.json"), &mut ()).unwrap();
    assert_eq!(plan.constraints(), stated);
});
