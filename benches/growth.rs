//! How the time and the peak memory of a run grow with ten times the constraints, bound modules or obstacles.
//! It fails above 14 times, and if a run fails.
//!
//! `cargo bench --bench growth -- [WORD...]` runs the rows whose names have one of the words.

#[path = "results/process.rs"]
#[expect(dead_code, reason = "each benchmark uses a part")]
mod process;
#[path = "../tests/support/mod.rs"]
#[expect(dead_code, reason = "each benchmark uses a part")]
mod support;

use std::process::{Command, ExitCode};

use pef::{Constraint, ConstraintKind, Floorplan, Line, ModuleId, Rect};
use process::{Result, Run, place};
use support::crossed::{Kind, Mix};
use support::dice::Dice;
use support::fixtures::{connect, hard, plan_of};

const MOST_GROWTH: f64 = 14.0;
/// The side of a module of a mesh, and of its room.
const SIDE: f64 = 7.0;
const ROOM: f64 = 10.0;

struct Row {
    name: &'static str,
    /// The smaller count. Ten times that is within the limits of a design.
    count: u32,
    design: fn(u32) -> Floorplan,
}

const ROWS: [Row; 9] = [
    Row { name: "constraints", count: 2000, design: aligned_pairs },
    Row { name: "bound in groups", count: 400, design: all_kinds },
    Row { name: "bound in one edge", count: 100, design: |count| one_line("edge bottom", count) },
    Row { name: "bound in one align", count: 100, design: |count| one_line("align top", count) },
    Row { name: "bound in one abut", count: 100, design: |count| one_group("abut", count) },
    Row { name: "bound in one same_shape", count: 100, design: |count| one_group("same_shape", count) },
    Row { name: "bound in one mirror", count: 100, design: |count| one_group("mirror vertical", count) },
    Row { name: "bound in one array", count: 100, design: |count| one_group("array", count) },
    Row { name: "obstacles", count: 3000, design: obstacles },
];

/// Equal modules with nets to the next in their row and column.
fn mesh(columns: u32, rows: u32) -> Floorplan {
    let count = columns * rows;
    let mut plan =
        plan_of(ROOM * f64::from(columns), ROOM * f64::from(rows), hard(count as usize, SIDE, SIDE));
    connect(&mut plan, (0..count).filter(|at| at % columns > 0).map(|at| (at - 1, at)));
    connect(&mut plan, (columns..count).map(|at| (at - columns, at)));
    plan
}

/// The modules stay the same. Each constraint aligns two of one row.
fn aligned_pairs(count: u32) -> Floorplan {
    const COLUMNS: u32 = 40;
    let mut plan = mesh(COLUMNS, COLUMNS);
    let dice = &mut Dice::new(1);
    let mut below = |limit: u32| dice.below(limit as usize) as u32;
    for _ in 0..count {
        let row = below(COLUMNS);
        let column = below(COLUMNS);
        let other_column = (column + 1 + below(COLUMNS - 1)) % COLUMNS;
        let pair = [column, other_column].map(|column| ModuleId(row * COLUMNS + column));
        plan.add_constraint(Constraint::required(ConstraintKind::Align(Line::Bottom), pair)).unwrap();
    }
    plan
}

/// Small groups bind nearly all modules.
fn all_kinds(count: u32) -> Floorplan {
    Mix { soft: 0.5, kinds: Kind::SIX.to_vec(), bound_share: 1.0, ..Mix::plain(count as usize, 0.5, 1) }
        .plant()
        .given
}

fn bind_first(mut plan: Floorplan, kind: &str, count: u32) -> Floorplan {
    plan.add_constraint(Constraint::required(kind.parse().unwrap(), (0..count).map(ModuleId))).unwrap();
    plan
}

fn one_line(kind: &str, count: u32) -> Floorplan {
    bind_first(mesh(count, 3), kind, count)
}

/// The constraint binds about half of the modules.
fn one_group(kind: &str, count: u32) -> Floorplan {
    let side = (2 * count).isqrt();
    bind_first(mesh(side, side), kind, count)
}

/// The modules stay the same. Small blockages lie in a few of the lanes between their rows.
fn obstacles(count: u32) -> Floorplan {
    const LINES: u32 = 40;
    const LANES: u32 = 5;
    const SPECK: f64 = 0.2;
    let mut plan = mesh(LINES, LINES);
    let dice = &mut Dice::new(1);
    for index in 0..count {
        let x = dice.between(0.0, plan.outline().width - SPECK);
        let y = ROOM * f64::from(index % LANES * (LINES / LANES)) + dice.between(SIDE + 1.0, ROOM - SPECK);
        plan.add_blockage(Rect::new(x, y, SPECK, SPECK)).unwrap();
    }
    plan
}

/// A child's peak memory starts at its parent's, so another process of this program makes the design.
fn measure(row: &Row, count: u32) -> Result<Run> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("design.json");
    let mut writer = Command::new(std::env::current_exe()?);
    process::measure(writer.args(["--write", row.name, &count.to_string()]).arg(&path))?;
    place(&path, "")
}

/// Prints a line of the table, and returns whether the growth is within bounds.
fn compare(row: &Row) -> Result<bool> {
    let few = measure(row, row.count)?;
    let many = measure(row, 10 * row.count)?;
    let time = many.seconds / few.seconds;
    let memory = many.mebibytes / few.mebibytes;
    print!("{:24} {:6} {:8.2} {:8.2} {time:6.1}", row.name, row.count, few.seconds, many.seconds);
    println!(" {:8.1} {:8.1} {memory:6.1}", few.mebibytes, many.mebibytes);
    Ok(time.max(memory) <= MOST_GROWTH)
}

fn main() -> Result<ExitCode> {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    if let [flag, name, count, path] = &words[..]
        && flag == "--write"
    {
        let row = ROWS.iter().find(|row| row.name == name).ok_or("there is no such row")?;
        (row.design)(count.parse()?).write(path, None)?;
        return Ok(ExitCode::SUCCESS);
    }
    let is_chosen = |row: &&Row| words.is_empty() || words.iter().any(|word| row.name.contains(word));
    let rows: Vec<&Row> = ROWS.iter().filter(is_chosen).collect();
    if rows.is_empty() {
        return Err("no row has one of these words in its name".into());
    }
    println!("{:24}  count  seconds  at 10 x  ratio      MiB  at 10 x  ratio", "");
    let mut holds = true;
    for row in rows {
        holds &= compare(row).inspect_err(|error| println!("{:24} {error}", row.name)).unwrap_or(false);
    }
    Ok(if holds { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
