//! How many planted designs that cross pef's features come out legal. It fails below 99.5%.
//!
//! `cargo bench --bench crossed -- [COUNT] [FIRST_SEED] [--most-modules N] [--effort E] [--threads N]
//! [--time-limit SECONDS] [--save FOLDER] [--verbose]`
//!
//! A seed gives the same design only with the same `--most-modules`. `pef place FOLDER/seed7.json` replays a
//! saved failure, with the `--flow` that its line names.

#[path = "../tests/support/mod.rs"]
#[expect(dead_code, reason = "each benchmark uses a part")]
mod support;

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::{Arg, ArgAction, Command, value_parser};
use support::crossed::Mix;

const LEAST_LEGAL_SHARE: f64 = 0.995;

fn command() -> Command {
    let flag = |name: &'static str| Arg::new(name).long(name);
    Command::new("crossed").args([
        Arg::new("count").value_parser(value_parser!(u64).range(1..)).default_value("1000"),
        Arg::new("first-seed").value_parser(value_parser!(u64)).default_value("0"),
        flag("most-modules").value_parser(value_parser!(u32).range(5..)).default_value("3000"),
        flag("effort").default_value("default"),
        flag("threads").default_value("auto"),
        flag("time-limit").default_value("0").help("Seconds after which a design counts as failed"),
        flag("save").value_parser(value_parser!(PathBuf)).help("A folder for the designs that fail"),
        flag("verbose").action(ArgAction::SetTrue).help("Print a line for every design"),
        // Cargo passes this to every benchmark.
        flag("bench").action(ArgAction::SetTrue).hide(true),
    ])
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let flags = command().get_matches();
    let count: u64 = *flags.get_one("count").unwrap();
    let first_seed: u64 = *flags.get_one("first-seed").unwrap();
    let most_modules: u32 = *flags.get_one("most-modules").unwrap();
    let mut legal = 0;
    let mut total_seconds = 0.0;
    let mut slowest = 0f64;
    for seed in first_seed..first_seed + count {
        let mut case = Mix::drawn(seed, most_modules as usize).plant();
        case.assert_solved_by(&case.planted);
        for option in ["effort", "threads", "time-limit"] {
            case.given.set_option(&option.replace('-', "_"), flags.get_one::<String>(option).unwrap())?;
        }
        let clock = Instant::now();
        let outcome = case.solve();
        let seconds = clock.elapsed().as_secs_f64();
        total_seconds += seconds;
        slowest = slowest.max(seconds);
        let Err(error) = outcome else {
            legal += 1;
            if flags.get_flag("verbose") {
                println!("seed {seed}: {case}: {seconds:.2} s: legal");
            }
            continue;
        };
        println!("seed {seed}: {case}: {seconds:.2} s: FAILED: {error}");
        if let Some(folder) = flags.get_one::<PathBuf>("save") {
            std::fs::create_dir_all(folder)?;
            case.save(&folder.join(format!("seed{seed}")))?;
        }
    }
    let mean = total_seconds / count as f64;
    println!("{legal} of {count} legal, in {mean:.2} s on average; the slowest took {slowest:.1} s");
    let has_passed = f64::from(legal) / count as f64 >= LEAST_LEGAL_SHARE;
    Ok(if has_passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
