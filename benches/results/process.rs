//! Runs `pef place` as a process, and measures it.

use std::error::Error;
use std::ffi::OsStr;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A run that ended legal.
pub struct Run {
    pub seconds: f64,
    pub mebibytes: f64,
    pub wirelength: f64,
    /// The outline's area over the modules', less 1.
    pub whitespace: f64,
    pub fell_back: bool,
    pub output_hash: u64,
}

/// The wall seconds and peak MiB of a command that must succeed. A child's peak starts at its parent's,
/// so this program must stay small.
pub fn measure(command: &mut Command) -> Result<(f64, f64)> {
    let start = Instant::now();
    let child = command.stdout(Stdio::null()).spawn()?.id() as libc::pid_t;
    // SAFETY: `rusage` is plain integers.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
    // SAFETY: both pointers outlive the call.
    if unsafe { libc::wait4(child, &mut status, 0, &mut usage) } != child || status != 0 {
        return Err(format!("failed: {command:?}").into());
    }
    Ok((start.elapsed().as_secs_f64(), usage.ru_maxrss as f64 / 1024.0))
}

/// The command that was built with this benchmark.
pub fn own_pef() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_pef"))
}

pub fn place_command(pef: &Path, design: &Path, flags: &str) -> Command {
    let mut command = Command::new(pef);
    command.arg("place").arg(design).arg("--quiet").args(flags.split_whitespace());
    command
}

pub fn place(design: &Path, flags: &str) -> Result<Run> {
    place_with(own_pef(), design, flags)
}

/// A DEF design has its LEF beside it, under the same name.
pub fn place_with(pef: &Path, design: &Path, flags: &str) -> Result<Run> {
    let folder = tempfile::tempdir()?;
    let mut command = place_command(pef, design, flags);
    let is_def = design.extension() == Some(OsStr::new("def"));
    if is_def {
        command.arg("--lef").arg(design.with_extension("lef"));
    }
    let output = folder.path().join(if is_def { "result.def" } else { "result.pl" });
    let report = folder.path().join("report.json");
    let (seconds, mebibytes) = measure(command.arg("--output").arg(&output).arg("--report").arg(&report))?;
    let report: serde_json::Value = serde_json::from_slice(&std::fs::read(report)?)?;
    let size = |group: &str, name: &str| report[group][name].as_f64().ok_or("the report lacks a figure");
    let figure = |name: &str| size("statistics", name);
    Ok(Run {
        seconds,
        mebibytes,
        wirelength: figure("wirelength")?,
        whitespace: size("outline", "width")? * size("outline", "height")? / size("design", "module_area")?
            - 1.0,
        fell_back: figure("fallbacks")? > 0.0,
        output_hash: hash(&output)?,
    })
}

fn hash(path: &Path) -> Result<u64> {
    use std::hash::{DefaultHasher, Hasher};
    use std::io::BufRead;
    let mut hasher = DefaultHasher::new();
    for line in std::io::BufReader::new(std::fs::File::open(path)?).split(b'\n') {
        hasher.write(&line?);
    }
    Ok(hasher.finish())
}

/// Runs each design `rounds` times, in turns so that noise hits all alike. Returns the median runs.
pub fn race<const N: usize>(rounds: usize, entries: [(&Path, &str); N]) -> Result<[Run; N]> {
    let mut runs: [Vec<Run>; N] = std::array::from_fn(|_| Vec::new());
    for _ in 0..rounds {
        for (runs, (design, flags)) in runs.iter_mut().zip(entries) {
            runs.push(place(design, flags)?);
        }
    }
    Ok(runs.map(|mut runs| {
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs.swap_remove(rounds / 2)
    }))
}

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let logarithms: Vec<f64> = values.into_iter().map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}
