//! The files of a run's candidates.

use std::path::{Path, PathBuf};

use pef::{Floorplan, Format};

/// `placed.def.gz` becomes `placed.3.def.gz`.
fn numbered(path: &Path, number: usize) -> PathBuf {
    let is_packed = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz"));
    let plain = if is_packed { path.with_extension("") } else { path.into() };
    let mut name = plain.file_stem().unwrap_or_default().to_owned();
    name.push(format!(".{number}"));
    for ending in plain.extension().into_iter().chain(path.extension().filter(|_| is_packed)) {
        name.push(".");
        name.push(ending);
    }
    path.with_file_name(name)
}

/// Writes each output once more for every candidate, unless it is a stream or a device.
pub fn write(plan: &Floorplan, outputs: &[(&Path, Format)]) -> pef::Result<()> {
    let mut chosen = plan.clone();
    for number in 0..plan.candidate_count() {
        chosen.choose_candidate(number)?;
        for &(path, format) in outputs.iter().filter(|(path, _)| path.is_file() && !path.starts_with("/dev"))
        {
            chosen.write(numbered(path, number), Some(format))?;
        }
    }
    Ok(())
}
