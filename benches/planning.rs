//! How the time of planning grows: with ten times the rows of a spreadsheet, and ten times the blocks and
//! buses. It fails above a row's bound, and if a run fails.
//!
//! `cargo bench --bench planning -- [sheet] [buses]`

#[path = "../tests/support/dice.rs"]
#[expect(dead_code, reason = "each benchmark uses a part")]
mod dice;
#[path = "results/process.rs"]
#[expect(dead_code, reason = "each benchmark uses a part")]
mod process;

use std::fmt::Write;
use std::process::ExitCode;

use dice::Dice;
use process::{Result, place};

struct Row {
    name: &'static str,
    /// The smaller count.
    blocks: usize,
    buses_per_block: usize,
    flags: &'static str,
    most_growth: f64,
}

const ROUTED: &str = "--wires-per-micron 25 --feedthrough 0.4 --smallest-outline --wire-area 0.1 --fill 2";
const ROWS: [Row; 2] = [
    Row { name: "sheet", blocks: 500, buses_per_block: 3, flags: "--whitespace 0.15", most_growth: 14.0 },
    Row { name: "buses", blocks: 20, buses_per_block: 10, flags: ROUTED, most_growth: 20.0 },
];

/// A quarter are hard.
fn block_sheet(count: usize, dice: &mut Dice) -> Result<String> {
    let mut sheet = String::from("name,area,w,h\n");
    for block in 0..count {
        let side = dice.between(300.0, 900.0).round();
        match dice.chance(0.25) {
            true => writeln!(sheet, "b{block},,{},{side}", (side * dice.between(0.7, 1.4)).round())?,
            false => writeln!(sheet, "b{block},{},,", side * side)?,
        }
    }
    Ok(sheet)
}

/// As on real chips, most buses are short: in a mesh of the blocks, each power of two has as many.
fn bus_sheet(blocks: usize, count: usize, dice: &mut Dice) -> Result<String> {
    let mut sheet = String::from("from,to,wires\n");
    let columns = (blocks as f64).sqrt().ceil();
    let mut written = 0;
    while written < count {
        let from = dice.below(blocks);
        let (way, angle) = (dice.magnitude(1.0, columns), dice.between(0.0, std::f64::consts::TAU));
        let column = (from as f64 % columns + way * angle.cos()).round();
        let to = ((from as f64 / columns).floor() + way * angle.sin()).round() * columns + column;
        if (0.0..columns).contains(&column) && (0.0..blocks as f64).contains(&to) && to != from as f64 {
            writeln!(sheet, "b{from},b{},{}", to as usize, 8 << dice.below(7))?;
            written += 1;
        }
    }
    Ok(sheet)
}

fn seconds(row: &Row, blocks: usize) -> Result<f64> {
    let (folder, dice) = (tempfile::tempdir()?, &mut Dice::new(1));
    let [design, buses] = ["blocks.csv", "buses.csv"].map(|name| folder.path().join(name));
    std::fs::write(&design, block_sheet(blocks, dice)?)?;
    std::fs::write(&buses, bus_sheet(blocks, row.buses_per_block * blocks, dice)?)?;
    Ok(place(&design, &format!("--connections {} {}", buses.display(), row.flags))?.seconds)
}

fn main() -> Result<ExitCode> {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    println!("        blocks  seconds  at 10 x  ratio");
    let mut holds = true;
    for row in ROWS.iter().filter(|row| words.is_empty() || words.iter().any(|word| word == row.name)) {
        let (few, many) = (seconds(row, row.blocks)?, seconds(row, 10 * row.blocks)?);
        println!("{:8} {:5} {few:8.2} {many:8.2} {:6.1}", row.name, row.blocks, many / few);
        holds &= many / few <= row.most_growth;
    }
    Ok(if holds { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
