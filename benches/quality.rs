//! Whether this commit makes wires longer or runs slower than another `pef` command, on generated designs.
//! `make quality BASE=COMMIT` builds that command and runs this. It fails if only this commit fails a design.
//!
//! `cargo bench --bench quality -- BASE_PEF [--seeds N] [FAMILY...]`

#[path = "results/process.rs"]
#[expect(dead_code, reason = "each benchmark uses a part")]
mod process;
#[path = "../tests/support/mod.rs"]
#[expect(dead_code, reason = "each benchmark uses a part")]
mod support;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Arg, ArgAction, Command, value_parser};
use process::{Result, Run, geometric_mean, own_pef, place_with};
use support::crossed::{ChipGrid, Grid, Kind, Mix, Outline};

const FAMILIES: [&str; 6] = ["soft", "hard", "mixed", "constrained", "outline", "chip"];

/// The seeds of a family go through its sizes in turn.
fn mix(family: &str, seed: u64) -> Mix {
    let plain =
        |sizes: [usize; 3], whitespace| Mix::plain(sizes[seed as usize % sizes.len()], whitespace, seed);
    match family {
        "soft" => Mix { soft: 1.0, ..plain([100, 300, 2000], 0.1) },
        "hard" => Mix { turnable: 1.0, ..plain([50, 200, 800], 0.15) },
        "mixed" => Mix {
            soft: 0.6,
            halo: 0.3,
            fence: 0.03,
            fixed: 0.03,
            blockages: 3,
            ..plain([80, 300, 1200], 0.15)
        },
        "constrained" => {
            Mix { soft: 0.7, kinds: Kind::SIX.to_vec(), bound_share: 0.2, ..plain([30, 60, 150], 0.25) }
        }
        "outline" => {
            Mix { soft: 0.5, outline: Outline::SmallestWithPadsFollowing, ..plain([30, 60, 120], 0.15) }
        }
        "chip" => Mix { grid: Grid::Chip(ChipGrid::Tracks), halo: 0.5, ..plain([8, 20, 50], 0.8) },
        _ => unreachable!("the command line takes only these"),
    }
}

/// Returns the file to place.
fn write_design(mix: Mix, stem: &Path) -> Result<PathBuf> {
    let case = mix.plant();
    case.save(stem)?;
    if case.mix.grid.is_chip() {
        return Ok(stem.with_extension("def"));
    }
    // A saved design states every option, which would hide a changed default from the comparison.
    let path = stem.with_extension("json");
    let mut saved: serde_json::Value = serde_json::from_slice(&std::fs::read(&path)?)?;
    let options = saved["options"].as_object_mut().ok_or("the saved design has no options")?;
    options
        .retain(|name, value| !pef::options().iter().any(|info| info.name == name && *value == info.default));
    std::fs::write(&path, saved.to_string())?;
    Ok(path)
}

/// The runs of both commands on one design. A run that failed is `None`.
struct Pair {
    base: Option<Run>,
    own: Option<Run>,
}

/// The commands take turns to go first, so that a warm cache favours neither.
fn run_both(base_pef: &Path, design: &Path, seed: u64) -> Pair {
    let run = |pef: &Path| place_with(pef, design, "").inspect_err(|error| eprintln!("{error}")).ok();
    if seed.is_multiple_of(2) {
        let base = run(base_pef);
        Pair { base, own: run(own_pef()) }
    } else {
        let own = run(own_pef());
        Pair { base: run(base_pef), own }
    }
}

/// This commit's figure over the base's, on the designs that both solved.
fn mean_ratio(pairs: &[Pair], figure: fn(&Run) -> f64) -> String {
    let ratio = |pair: &Pair| Some(figure(pair.own.as_ref()?) / figure(pair.base.as_ref()?));
    let ratios: Vec<f64> = pairs.iter().filter_map(ratio).collect();
    if ratios.is_empty() { "-".into() } else { format!("{:.3}", geometric_mean(ratios)) }
}

fn command() -> Command {
    Command::new("quality").args([
        Arg::new("base").value_name("BASE_PEF").value_parser(value_parser!(PathBuf)),
        Arg::new("families").num_args(1..).value_parser(FAMILIES).default_values(FAMILIES),
        Arg::new("seeds").long("seeds").value_parser(value_parser!(u64).range(1..)).default_value("9"),
        // Cargo passes this to every benchmark.
        Arg::new("bench").long("bench").action(ArgAction::SetTrue).hide(true),
    ])
}

fn main() -> Result<ExitCode> {
    let flags = command().get_matches();
    let Some(base_pef) = flags.get_one::<PathBuf>("base") else {
        println!("There is nothing to compare with: use make quality BASE=COMMIT");
        return Ok(ExitCode::SUCCESS);
    };
    if !base_pef.is_file() {
        return Err(format!("there is no command {}", base_pef.display()).into());
    }
    let seeds: u64 = *flags.get_one("seeds").unwrap();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("quality");
    std::fs::create_dir_all(&folder)?;
    println!("This commit over the base, as geometric means of {seeds} designs each. Below 1 is better.");
    println!("The designs are in {}.\n", folder.display());
    println!("family       wirelength   area   time  failed here  failed in the base");
    let mut has_new_failure = false;
    for family in flags.get_many::<String>("families").unwrap() {
        let mut pairs = Vec::new();
        for seed in 0..seeds {
            let design = write_design(mix(family, seed), &folder.join(format!("{family}{seed}")))?;
            pairs.push(run_both(base_pef, &design, seed));
        }
        let wirelength = mean_ratio(&pairs, |run| run.wirelength);
        let chooses_area = mix(family, 0).outline != Outline::Given;
        let area = if chooses_area { mean_ratio(&pairs, |run| 1.0 + run.whitespace) } else { "-".into() };
        let time = mean_ratio(&pairs, |run| run.seconds);
        let failed_here = pairs.iter().filter(|pair| pair.own.is_none()).count();
        let failed_in_base = pairs.iter().filter(|pair| pair.base.is_none()).count();
        println!("{family:12} {wirelength:>10} {area:>6} {time:>6} {failed_here:12} {failed_in_base:19}");
        has_new_failure |= pairs.iter().any(|pair| pair.own.is_none() && pair.base.is_some());
    }
    Ok(if has_new_failure { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
