//! A sheet of blocks, one of connections, and one with a placement.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let files = pef_fuzz::Files::new(input, &["blocks.csv", "connections.csv", "placement.csv"]);
    let mut plan = pef::Floorplan::default();
    files.read_design(&mut plan, "blocks.csv");
    if plan.read_connections(files.path("connections.csv"), &mut ()).is_err() {
        assert_eq!(plan.nets().count(), 0);
    }
    let before = plan.modules().to_vec();
    if plan.read_placement(files.path("placement.csv"), &mut ()).is_err() {
        assert_eq!(plan.modules(), before);
    }
});
