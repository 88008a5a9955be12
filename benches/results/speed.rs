//! The tables of time and memory.

use std::path::Path;
use std::process::{Command, Stdio};

use pef::{Floorplan, ModuleId, Shape};

use crate::process::{Result, Run, geometric_mean, measure, own_pef, place_command, race};
use crate::published::{AMI49_FLAGS, suites};
use crate::timing::median_seconds;
use crate::{Table, row};

/// Needs the environment variable `PARQUET`, the path of that program.
pub fn parquet(folder: &Path) -> Result<Table> {
    let program = std::env::var_os("PARQUET").ok_or("set PARQUET to the path of Parquet's program")?;
    let mut table = vec![row("Design|Parquet|Default|Low effort")];
    let (scratch, [suite, ..], mut gains) = (tempfile::tempdir()?, suites(folder), Vec::new());
    for case in &suite.cases {
        // Parquet gets the design as pef sees it, with the same bounds on shapes and the same pads.
        let stem = scratch.path().join(&case.name);
        measure(
            place_command(own_pef(), &case.design, &case.flags)
                .arg("--output")
                .arg(stem.with_extension("aux")),
        )?;
        let mut parquet = Command::new(&program);
        parquet.current_dir(scratch.path()).args(["-f", &case.name]).stderr(Stdio::null());
        parquet.args("-soft -minWL -AR 1 -maxWS 10 -s 1".split(' '));
        let theirs = median_seconds(3, || measure(&mut parquet))?;
        let flags = ["default", "low"].map(|effort| format!("{} --threads 1 --effort {effort}", case.flags));
        let ours = race(9, [(&case.design, &flags[0]), (&case.design, &flags[1])])?.map(|run| run.seconds);
        table.push(row(&format!("{}|{theirs:.2} s|{:.3} s|{:.3} s", case.name, ours[0], ours[1])));
        gains.push(ours.map(|seconds| theirs / seconds));
    }
    let [default, low] = [0, 1].map(|effort| geometric_mean(gains.iter().map(|gain| gain[effort])));
    table.push(row(&format!("Times faster||{default:.1}|{low:.1}")));
    Ok(table)
}

pub fn threads(folder: &Path) -> Result<Table> {
    let mut table = vec![row("Design|One thread|Two threads|Times faster|Output")];
    let [_, _, _, ami49_x, _] = suites(folder);
    for case in &ami49_x.cases[2..] {
        let flags = [1, 2].map(|threads| format!("{} --threads {threads}", case.flags));
        let [one, two] = race(7, [(&case.design, &flags[0]), (&case.design, &flags[1])])?;
        let output = if one.output_hash == two.output_hash { "identical" } else { "DIFFERENT" };
        let (name, gain) = (&case.name, one.seconds / two.seconds);
        table.push(row(&format!("{name}|{:.2} s|{:.2} s|{gain:.2}|{output}", one.seconds, two.seconds)));
    }
    Ok(table)
}

/// Runs an example as a process, which keeps this one small.
fn generate(example: &str) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--release", "--locked", "--example", example, "--"]);
    cargo
}

fn growth(name: &str, [small, large]: [Run; 2]) -> Vec<String> {
    let cost = |run: &Run| format!("{:.2} s, {:.0} MiB", run.seconds, run.mebibytes);
    let (time, memory) = (large.seconds / small.seconds, large.mebibytes / small.mebibytes);
    row(&format!("{name}|{}|{}|{time:.1}|{memory:.1}", cost(&small), cost(&large)))
}

pub fn scale(folder: &Path) -> Result<Table> {
    let scratch = tempfile::tempdir()?;
    let path = |name: &str| scratch.path().join(name);
    for (name, copies, chip) in [("small", "200", ["100000", "50"]), ("large", "2000", ["1000000", "500"])] {
        measure(generate("synthetic_chip").arg(path(name)).args(chip))?;
        let (ami49, copy) = (folder.join("mcnc-soft/ami49.blocks"), path(name).join("ami49.aux"));
        measure(generate("replicate").arg(ami49).arg(copies).arg(copy).arg("5"))?;
    }
    let both = |file: &str, flags: &str| {
        race(3, [(&path("small").join(file), flags), (&path("large").join(file), flags)])
    };
    Ok(vec![
        row("Design|A tenth of it|Full size|Times the time|Times the memory"),
        growth("ami49 x 2,000: 98,000 modules", both("ami49.aux", AMI49_FLAGS)?),
        growth("DEF: a million cells, 500 macros", both("chip.def", "--halo 2")?),
    ])
}

/// In the library, so without reading and writing. Twenty modules take their turns to grow by half.
pub fn incremental(folder: &Path) -> Result<Table> {
    let mut table = vec![row("Design|From scratch|After one change|Slowest change|Modules that move")];
    let [_, _, hb_plus, ami49_x, hard] = suites(folder);
    for case in [&hb_plus.cases[0], &ami49_x.cases[1], &hard.cases[2]] {
        let mut plan = Floorplan::default();
        let words: Vec<&str> = case.flags.split_whitespace().collect();
        for pair in words.chunks(2) {
            plan.set_option(pair[0].trim_start_matches('-'), pair[1])?;
        }
        plan.read_design(&case.design, &mut ())?;
        let scratch = median_seconds(5, || plan.run(&mut ()))?;
        let movable: Vec<_> =
            (0..).map(ModuleId).zip(plan.modules()).filter(|(_, module)| !module.fixed).collect();
        let (mut times, mut moves) = (Vec::new(), Vec::new());
        for &(id, module) in movable.iter().step_by(movable.len() / 20) {
            let grown = match module.shape {
                Shape::Soft { area, min_aspect, max_aspect } => {
                    Shape::Soft { area: 1.5 * area, min_aspect, max_aspect }
                }
                Shape::Hard { width, height } => Shape::Hard { width: 1.2 * width, height: 1.25 * height },
                _ => continue,
            };
            let mut changed = plan.clone();
            changed.set_module(id, module.clone().resized(grown))?;
            times.push(median_seconds(1, || changed.run_incremental(&mut ()))?);
            moves.push(changed.modules().iter().zip(plan.modules()).filter(|(new, old)| new != old).count());
        }
        times.sort_by(f64::total_cmp);
        moves.sort_unstable();
        let (median, slowest) = (times[times.len() / 2], times[times.len() - 1]);
        let (name, moved, all) = (&case.name, moves[moves.len() / 2], movable.len());
        table.push(row(&format!("{name}|{scratch:.2} s|{median:.2} s|{slowest:.2} s|{moved} of {all}")));
    }
    Ok(table)
}
