//! Measures the tables of docs/results.md and writes them into that page, each after its
//! `<!-- table: NAME -->`: `cargo bench --bench results -- FOLDER [NAME...]`.

mod outline;
mod process;
mod published;
mod quality;
mod speed;
#[path = "../timing/mod.rs"]
mod timing;

use std::path::Path;
use std::process::ExitCode;

use process::Result;

/// Rows of cells, the heading first.
type Table = Vec<Vec<String>>;
type Measurement = fn(&Path) -> Result<Table>;

/// `incremental` grows this process, so it comes after the tables of memory.
const TABLES: [(&str, Measurement); 9] = [
    ("efforts", quality::efforts),
    ("cases", quality::cases),
    ("additions", quality::additions),
    ("smallest", outline::smallest),
    ("area_weight", outline::area_weight),
    ("threads", speed::threads),
    ("scale", speed::scale),
    ("incremental", speed::incremental),
    ("parquet", speed::parquet),
];

fn row(cells: &str) -> Vec<String> {
    cells.split('|').map(String::from).collect()
}

fn markdown(table: &Table) -> String {
    let mut lines: Vec<String> = table.iter().map(|row| format!("| {} |", row.join(" | "))).collect();
    lines.insert(1, format!("|{}", "---|".repeat(table[0].len())));
    lines.join("\n")
}

fn rewrite_page(name: &str, table: &str) -> Result<()> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/results.md");
    let (page, marker) = (std::fs::read_to_string(&path)?, format!("<!-- table: {name} -->\n"));
    let (before, rest) = page.split_once(&marker).ok_or(format!("docs/results.md has no table '{name}'"))?;
    let after = rest.split_once("\n\n").map_or("", |(_, after)| after);
    Ok(std::fs::write(&path, format!("{before}{marker}{table}\n\n{after}").trim_end().to_owned() + "\n")?)
}

fn run() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let names = TABLES.map(|(name, _)| name);
    let usage = || format!("give the folder of benchmarks, and then any of: {}", names.join(", "));
    let (folder, wanted) = arguments.split_first().ok_or_else(usage)?;
    if !wanted.iter().all(|name| names.contains(&name.as_str())) {
        return Err(usage().into());
    }
    for (name, measure) in TABLES {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            let table = markdown(&measure(Path::new(folder))?);
            println!("{table}\n");
            rewrite_page(name, &table)?;
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
