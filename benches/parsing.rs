//! How fast designs are read and written: `cargo bench --bench parsing [-- COPIES]`.
//! The design is the example chip, 2,000 times unless told otherwise.

#[allow(dead_code, reason = "only the example's generator is used")]
#[path = "../examples/replicate.rs"]
mod replicate;
mod timing;

use std::path::Path;

use pef::Floorplan;
use timing::median_seconds;

const RUNS: usize = 5;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let copies = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(2000);
    let mut chip = Floorplan::default();
    chip.read_design(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/soc/soc.aux"), &mut ())?;
    let plan = replicate::replicate(&chip, copies, 1.0)?;
    println!("{} modules, {} nets; medians of {RUNS} runs", plan.modules().len(), plan.nets().len());
    println!("{:12} {:>8} {:>9} {:>9}", "file", "MB", "read ms", "write ms");
    for name in ["d.aux", "d.aux.gz", "d.json"] {
        let folder = tempfile::tempdir()?;
        let path = folder.path().join(name);
        let write = median_seconds(RUNS, || plan.write(&path, None))?;
        let read = median_seconds(RUNS, || Floorplan::default().read_design(&path, &mut ()))?;
        let sizes = std::fs::read_dir(folder.path())?.map(|file| Ok(file?.metadata()?.len()));
        let bytes = sizes.sum::<std::io::Result<u64>>()?;
        println!("{name:12} {:8.1} {:9.1} {:9.1}", bytes as f64 / 1e6, read * 1e3, write * 1e3);
    }
    Ok(())
}
