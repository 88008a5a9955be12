//! The `pef` command: a thin shell over the library.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::ArgMatches;
use pef::{ErrorKind, Floorplan, Format, Halo, LogLevel, Module, ModuleId, Monitor};

use super::summary::Summary;
use super::terminal::{Terminal, Verbosity};
use super::{arguments, candidates, parts};

const NOT_LEGAL: u8 = 1;
const BAD_INPUT: u8 = 2;
/// LibreLane rounds positions to this many database units.
const LIBRELANE_GRID: &str = "5";

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Returns the exit status. The first word is the program's name.
pub fn main(words: impl IntoIterator<Item = OsString>) -> u8 {
    let matches = arguments::command().get_matches_from(words);
    let (command, flags) = matches.subcommand().expect("a command is required");
    let is_set = |name| matches!(flags.try_get_one(name), Ok(Some(true)));
    let mut terminal = Terminal::new(match (is_set("quiet"), is_set("verbose")) {
        (true, _) => Verbosity::Quiet,
        (_, true) => Verbosity::Verbose,
        _ => Verbosity::Normal,
    });
    let outcome = match command {
        "where" => parts::print(flags.get_one("part").map(String::as_str)).map(|()| true),
        _ => execute(command == "place", flags, &mut terminal),
    };
    match outcome {
        Ok(true) => 0,
        Ok(false) => NOT_LEGAL,
        Err(error) => {
            terminal.say(format_args!("error: {error}"));
            match error.downcast_ref().map(pef::Error::kind) {
                Some(ErrorKind::Infeasible | ErrorKind::NoLegalResult | ErrorKind::TimeLimit) => NOT_LEGAL,
                _ => BAD_INPUT,
            }
        }
    }
}

/// Whether the floorplan is legal.
fn execute(places: bool, flags: &ArgMatches, terminal: &mut Terminal) -> Result<bool> {
    let outputs = outputs(flags)?;
    let reading = if places { &[][..] } else { checking_options(flags) };
    let mut plan = load(flags, reading, terminal)?;
    if outputs.iter().any(|&(_, format)| format == Format::Html) {
        plan.set_option("record", "true")?;
        set_options(&mut plan, flags)?;
    }
    if outputs.iter().any(|&(_, format)| format == Format::LibreLane) && plan.option("corner_grid") == Ok("1")
    {
        plan.set_option("corner_grid", LIBRELANE_GRID)?;
    }
    let has_halos = plan.modules().iter().any(|module| module.halo != Halo::default());
    if has_halos
        && plan.option("write_halos") == Ok("true")
        && outputs.iter().any(|&(_, format)| format == Format::LibreLane)
    {
        let advice = "give the flow FP_MACRO_HORIZONTAL_HALO and FP_MACRO_VERTICAL_HALO";
        terminal.log(LogLevel::Warning, &format!("the librelane format has no place for halos: {advice}"));
    }
    if places && outputs.iter().any(|&(_, format)| format.is_on_grid()) {
        plan.keep_to_technology()?;
    }
    outputs.iter().try_for_each(|&(path, format)| plan.check_output(path, Some(format)))?;
    let before: Vec<_> = plan.modules().iter().map(|module| module.placement).collect();
    if !places {
        choose(&mut plan, flags)?;
        evaluate(&mut plan, terminal);
    }
    let ran = places.then(|| run(&mut plan, flags, terminal)).transpose();
    let is_kept = |error: &pef::Error| {
        error.kind() == ErrorKind::NoLegalResult && plan.option("keep_failed") == Ok("true")
    };
    if ran.as_ref().err().is_none_or(is_kept) {
        let written = outputs.iter().try_for_each(|&(path, format)| match format {
            // What is saved is to be run, so its fixed macros stay fixed.
            Format::Saved if !reading.is_empty() => Ok(load(flags, &[], &mut ())?.write(path, Some(format))?),
            _ => Result::Ok(plan.write(path, Some(format))?),
        });
        match written {
            Err(error) if ran.is_err() => terminal.say(format_args!("error: {error}")),
            written => written?,
        }
    } else {
        for (path, _) in outputs.iter().filter(|(path, _)| path.is_file() && !path.starts_with("/dev")) {
            let message = format!("{} was not written, and is still that of an earlier run", path.display());
            terminal.log(LogLevel::Warning, &message);
        }
    }
    let (seconds, violations) = (ran?, plan.violations());
    if places && plan.option("candidates") != Ok("1") {
        candidates::write(&plan, &outputs)?;
    }
    if terminal.verbosity > Verbosity::Quiet {
        let verbose = terminal.verbosity == Verbosity::Verbose;
        let stdout_is_taken = outputs.iter().any(|&(path, _)| path == Path::new("/dev/stdout"));
        let out: &mut dyn io::Write = if stdout_is_taken { &mut io::stderr() } else { &mut io::stdout() };
        let keeps = flow(flags).is_some_and(|flow| ["legalize", "incremental"].contains(&flow));
        let before = keeps.then_some(before.as_slice());
        match (Summary { plan: &plan, violations: &violations, before, seconds, verbose }).print(out) {
            // A reader that has gone, such as `head`, wants no more.
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                return Err(format!("cannot print the summary: {cause}").into());
            }
            _ => {}
        }
    }
    Ok(violations.is_empty())
}

fn paths<'a>(flags: &'a ArgMatches, name: &str) -> impl Iterator<Item = &'a Path> + use<'a> {
    flags.try_get_many::<PathBuf>(name).ok().flatten().into_iter().flatten().map(PathBuf::as_path)
}

/// The files to write. What is wrong with any design is refused before one is read.
fn outputs(flags: &ArgMatches) -> Result<Vec<(&Path, Format)>> {
    let mut outputs = Vec::new();
    let named = flags.get_one::<String>("format").and_then(|name| Format::from_name(name));
    for path in paths(flags, "output") {
        let Some(format) = named.or_else(|| Format::from_path(path)) else {
            let advice = "give --format, or a name such as result.pl";
            return Err(format!("cannot tell the format of {}: {advice}", path.display()).into());
        };
        outputs.push((path, format));
    }
    outputs.extend(paths(flags, "regions").map(|path| (path, Format::Regions)));
    outputs.extend(paths(flags, "svg").map(|path| (path, Format::Svg)));
    outputs.extend(paths(flags, "html").map(|path| (path, Format::Html)));
    outputs.extend(paths(flags, "report").map(|path| (path, Format::Report)));
    if flags.contains_id("baseline")
        && !outputs.iter().any(|(_, format)| matches!(format, Format::Html | Format::Saved))
    {
        return Err("--baseline shows only in the html format: add --html FILE".into());
    }
    for (index, &(path, _)) in outputs.iter().enumerate() {
        if !path.with_file_name(".").is_dir() {
            return Err(format!("cannot write {}: its folder does not exist", path.display()).into());
        }
        if outputs[..index].iter().any(|&(earlier, _)| earlier == path) {
            return Err(format!("{} is named for two outputs", path.display()).into());
        }
    }
    Ok(outputs)
}

/// The options that are on unless a flag says otherwise. A DEF file that is checked by itself has its macros
/// fixed, and may have its taps around them.
fn checking_options(flags: &ArgMatches) -> &'static [&'static str] {
    let is_def = paths(flags, "design").any(|path| Format::from_path(path) == Some(Format::Def));
    match (is_def, flags.contains_id("placement")) {
        (true, false) => &["forgive_snapping", "free_fixed", "ignore_taps"],
        (true, true) => &["forgive_snapping"],
        (false, _) => &[],
    }
}

/// Gives a chip its figures. The violations say if it lacks positions for that.
fn evaluate(plan: &mut Floorplan, terminal: &mut Terminal) {
    let result = plan.evaluate(terminal);
    terminal.clear_bar();
    if let Some(error) = result.err().filter(|error| error.kind() != ErrorKind::WrongOrder) {
        terminal.log(LogLevel::Warning, &format!("the placement has no figures: {error}"));
    }
}

fn load(flags: &ArgMatches, switches: &[&str], terminal: &mut dyn Monitor) -> Result<Floorplan> {
    let mut plan = Floorplan::default();
    switches.iter().try_for_each(|name| plan.set_option(name, "true"))?;
    set_options(&mut plan, flags)?;
    paths(flags, "lef").try_for_each(|path| plan.read_lef(path, terminal))?;
    paths(flags, "design").try_for_each(|path| plan.read_design(path, terminal))?;
    // A saved design brings options of its own, which the flags override.
    set_options(&mut plan, flags)?;
    paths(flags, "connections").try_for_each(|path| plan.read_connections(path, terminal))?;
    paths(flags, "constraints").try_for_each(|path| plan.read_constraints(path))?;
    paths(flags, "fix").try_for_each(|path| fix(&mut plan, path, terminal))?;
    paths(flags, "placement").try_for_each(|path| plan.read_placement(path, terminal))?;
    for path in paths(flags, "baseline") {
        let mut other = plan.clone();
        match Format::from_path(path) {
            Some(Format::Saved) => other.read_design(path, terminal),
            _ => other.read_placement(path, terminal),
        }?;
        plan.set_baseline(Some(&other)).map_err(|error| format!("{}: {error}", path.display()))?;
    }
    Ok(plan)
}

/// Fixes the modules that a file gives a position.
fn fix(plan: &mut Floorplan, path: &Path, terminal: &mut dyn Monitor) -> pef::Result<()> {
    let mut given = plan.clone();
    let movable = || (0..).map(ModuleId).zip(plan.modules()).filter(|(_, module)| !module.fixed);
    let mut free: Vec<(ModuleId, Module)> = movable().map(|(id, module)| (id, module.clone())).collect();
    for (id, module) in &mut free {
        module.placement = None;
        given.set_module(*id, module.clone())?;
    }
    given.read_placement(path, terminal)?;
    for (id, _) in free {
        let mut module = given.module(id)?.clone();
        if module.placement.is_some() {
            module.fixed = true;
            plan.set_module(id, module)?;
        }
    }
    Ok(())
}

fn set_options(plan: &mut Floorplan, flags: &ArgMatches) -> Result<()> {
    for info in pef::options() {
        if let Some(value) = flags.get_one::<String>(info.name) {
            plan.set_option(info.name, value)?;
        }
    }
    for setting in flags.get_many::<String>("set").into_iter().flatten() {
        let (name, value) =
            setting.split_once('=').ok_or_else(|| format!("--set takes NAME=VALUE, not '{setting}'"))?;
        plan.set_option(&name.replace('-', "_"), value)?;
    }
    Ok(())
}

fn choose(plan: &mut Floorplan, flags: &ArgMatches) -> pef::Result<()> {
    flags.get_one("candidate").map_or(Ok(()), |&number| plan.choose_candidate(number))
}

fn flow(flags: &ArgMatches) -> Option<&str> {
    flags.try_get_one::<String>("flow").ok().flatten().map(String::as_str)
}

/// The seconds it took.
fn run(plan: &mut Floorplan, flags: &ArgMatches, terminal: &mut Terminal) -> pef::Result<f64> {
    let start = Instant::now();
    match flow(flags) {
        Some("global") => plan.run_global(terminal),
        Some("legalize") => plan.legalize(terminal),
        Some("incremental") => plan.run_incremental(terminal),
        _ => plan.run(terminal),
    }?;
    terminal.clear_bar();
    choose(plan, flags)?;
    Ok(start.elapsed().as_secs_f64())
}
