//! The tables of wirelength against the paper's.

use std::path::Path;

use crate::Table;
use crate::process::{Result, Run, geometric_mean, place};
use crate::published::{Case, Suite, suites};

const SEEDS: [u32; 3] = [1, 2, 3];

fn run_seeds(case: &Case, flags: &str, seeds: &[u32]) -> Result<Vec<Run>> {
    seeds.iter().map(|seed| place(&case.design, &format!("{} {flags} --seed {seed}", case.flags))).collect()
}

/// The geometric means of the wirelength as a share of the paper's, and of the seconds.
fn run_suite(suite: &Suite, flags: &str, seeds: &[u32]) -> Result<(f64, f64)> {
    let mut figures = Vec::new();
    for case in &suite.cases {
        let runs = run_seeds(case, flags, seeds)?;
        figures.extend(runs.iter().map(|run| (run.wirelength / case.wirelength, run.seconds)));
    }
    Ok((geometric_mean(figures.iter().map(|f| f.0)), geometric_mean(figures.iter().map(|f| f.1))))
}

/// A row per setting, and a column per suite.
fn compare(folder: &Path, first: &str, rows: &[(&str, &str)], seeds: &[u32]) -> Result<Table> {
    let suites = suites(folder);
    let mut table =
        vec![[first].into_iter().chain(suites.iter().map(|s| s.name)).map(String::from).collect()];
    for (label, flags) in rows {
        let mut row = vec![label.to_string()];
        for suite in &suites {
            let (ratio, seconds) = run_suite(suite, flags, seeds)?;
            row.push(format!("{ratio:.3} ({seconds:.2} s)"));
        }
        table.push(row);
    }
    Ok(table)
}

pub fn efforts(folder: &Path) -> Result<Table> {
    let rows = [
        ("`--preset paper`", "--preset paper"),
        ("`--effort low`", "--effort low"),
        ("Default", ""),
        ("`--effort high`", "--effort high"),
    ];
    compare(folder, "Setting", &rows, &SEEDS)
}

pub fn additions(folder: &Path) -> Result<Table> {
    let rows = [
        ("Nothing", ""),
        ("`fillers`", "--set fillers=false"),
        ("`reorient`", "--set reorient=false"),
        ("`contact`", "--set contact=false"),
        ("`anneal`", "--set anneal=false"),
        ("`slide`", "--set slide=false"),
        ("Log-sum-exp, for `wa`", "--wirelength-model wa"),
    ];
    compare(folder, "Switched off", &rows, &SEEDS[..1])
}

pub fn cases(folder: &Path) -> Result<Table> {
    let mut table = vec![crate::row("Design|Paper|`--preset paper`|Default|Spread|Paper's time|Time|MiB")];
    let [soft, _, hb_plus, ami49_x, _] = suites(folder);
    for case in [soft, hb_plus, ami49_x].iter().flat_map(|suite| &suite.cases) {
        let (paper, default) = (run_seeds(case, "--preset paper", &SEEDS)?, run_seeds(case, "", &SEEDS)?);
        let mean = |runs: &[Run], figure: fn(&Run) -> f64| geometric_mean(runs.iter().map(figure));
        let lengths = || default.iter().map(|run| run.wirelength);
        let spread = lengths().fold(0.0, f64::max) / lengths().fold(f64::MAX, f64::min) - 1.0;
        table.push(vec![
            case.name.clone(),
            format!("{:.0}", case.wirelength),
            format!(
                "{:.3}{}",
                mean(&paper, |run| run.wirelength) / case.wirelength,
                "†".repeat(paper.iter().filter(|run| run.fell_back).count())
            ),
            format!("{:.3}", mean(&default, |run| run.wirelength) / case.wirelength),
            format!("{:.1}%", 100.0 * spread),
            case.seconds.map_or(String::new(), |seconds| format!("{seconds} s")),
            format!("{:.2} s", mean(&default, |run| run.seconds)),
            format!("{:.0}", mean(&default, |run| run.mebibytes)),
        ]);
    }
    Ok(table)
}
