//! Writes a made-up chip of any size as LEF and DEF: a grid of tiles, each a memory with logic around it.
//!
//!     cargo run --release --example synthetic_chip -- FOLDER CELLS MACROS

use std::fs::File;
use std::io::{BufWriter, Result, Write};
use std::path::Path;
use std::process::ExitCode;

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg32;

/// In database units, of which a micron has 1000.
const SITE: [usize; 2] = [200, 1600];
const MARGIN: usize = 4800;
/// Names and widths in sites. Each has the inputs A and B and the output Y.
const CELLS: [(&str, usize); 3] = [("NAND2", 4), ("XOR2", 7), ("DFF", 17)];
/// Names and sizes in microns.
const MEMORIES: [(&str, usize, usize); 2] = [("SRAM_WIDE", 48, 24), ("SRAM_TALL", 24, 32)];
const BITS: usize = 8;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let count = |index: usize| arguments.get(index).and_then(|text| text.parse::<usize>().ok());
    let Some((cells, macros)) =
        count(1).zip(count(2)).filter(|&(cells, macros)| macros > 0 && cells / macros >= 8 * BITS)
    else {
        eprintln!(
            "usage: synthetic_chip FOLDER CELLS MACROS, with at least {} cells for each macro",
            8 * BITS
        );
        return ExitCode::from(2);
    };
    let folder = Path::new(&arguments[0]);
    write_chip(folder, cells, macros)
        .inspect_err(|error| eprintln!("{}: {error}", folder.display()))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

/// Writes `chip.lef` and `chip.def`.
fn write_chip(folder: &Path, cells: usize, macros: usize) -> Result<()> {
    let create = |name| File::create(folder.join(name)).map(BufWriter::new);
    std::fs::create_dir_all(folder)?;
    write_lef(&mut create("chip.lef")?)?;
    write_def(&mut create("chip.def")?, macros, cells / macros)
}

fn write_pin(out: &mut impl Write, name: &str, direction: &str, layer: &str, [x, y]: [f64; 2]) -> Result<()> {
    let rect = format!("{:.2} {:.2} {:.2} {:.2}", x - 0.05, y - 0.05, x + 0.05, y + 0.05);
    writeln!(out, "  PIN {name} DIRECTION {direction} ; PORT LAYER {layer} ; RECT {rect} ; END END {name}")
}

/// A power and a ground pin, as bars at two `heights`.
fn write_supplies(
    out: &mut impl Write,
    layer: &str,
    [left, right]: [f64; 2],
    heights: [f64; 2],
) -> Result<()> {
    for ((name, role), y) in [("VDD", "POWER"), ("VSS", "GROUND")].into_iter().zip(heights) {
        let port = format!("PORT LAYER {layer} ; RECT {left} {:.1} {right} {:.1} ; END", y - 0.1, y + 0.1);
        writeln!(out, "  PIN {name} DIRECTION INOUT ; USE {role} ; {port} END {name}")?;
    }
    Ok(())
}

fn write_lef(out: &mut impl Write) -> Result<()> {
    writeln!(out, "VERSION 5.8 ;\nBUSBITCHARS \"[]\" ;\nDIVIDERCHAR \"/\" ;")?;
    writeln!(out, "UNITS DATABASE MICRONS 1000 ; END UNITS\nMANUFACTURINGGRID 0.005 ;")?;
    for (layer, direction) in (1..=4).zip(["HORIZONTAL", "VERTICAL"].iter().cycle()) {
        writeln!(
            out,
            "LAYER m{layer} TYPE ROUTING ; DIRECTION {direction} ; PITCH 0.2 ; WIDTH 0.1 ; END m{layer}"
        )?;
        if layer < 4 {
            writeln!(out, "LAYER v{layer} TYPE CUT ; SPACING 0.1 ; WIDTH 0.1 ; END v{layer}")?;
        }
    }
    for (below, above) in (1..4).zip(2..) {
        writeln!(out, "VIARULE via{below} GENERATE")?;
        writeln!(out, "  LAYER m{below} ; ENCLOSURE 0 0 ; LAYER m{above} ; ENCLOSURE 0 0 ;")?;
        writeln!(
            out,
            "  LAYER v{below} ; RECT -0.05 -0.05 0.05 0.05 ; SPACING 0.2 BY 0.2 ;\nEND via{below}"
        )?;
    }
    writeln!(out, "SITE unit CLASS CORE ; SIZE 0.2 BY 1.6 ; END unit")?;
    for (name, sites) in CELLS {
        writeln!(
            out,
            "MACRO {name}\n  CLASS CORE ; SIZE {} BY 1.6 ; SYMMETRY X Y ; SITE unit ;",
            sites as f64 / 5.0
        )?;
        for (pin, direction, x) in [("A", "INPUT", 0.1), ("B", "INPUT", 0.3), ("Y", "OUTPUT", 0.7)] {
            write_pin(out, pin, direction, "m1", [x, 0.7])?;
        }
        write_supplies(out, "m1", [0.0, sites as f64 / 5.0], [1.6, 0.0])?;
        writeln!(out, "END {name}")?;
    }
    for (name, width, height) in MEMORIES {
        writeln!(out, "MACRO {name}\n  CLASS BLOCK ; SIZE {width} BY {height} ; SYMMETRY X Y ;")?;
        for bit in 0..BITS {
            write_pin(out, &format!("d[{bit}]"), "INPUT", "m3", [0.05, 2.0 + 1.2 * bit as f64])?;
            write_pin(out, &format!("q[{bit}]"), "OUTPUT", "m3", [0.05, 2.6 + 1.2 * bit as f64])?;
        }
        write_supplies(out, "m3", [1.0, width as f64 - 1.0], [18.0, 16.0])?;
        writeln!(out, "  OBS LAYER m1 ; RECT 0 0 {width} {height} ; END\nEND {name}")?;
    }
    writeln!(out, "END LIBRARY")?;
    out.flush()
}

fn write_def(out: &mut impl Write, tiles: usize, cells: usize) -> Result<()> {
    // A memory takes 1,500 square microns with a halo and a cell takes 3, at 60% utilization.
    let side = (tiles as f64 * (1500.0 + 3.0 * cells as f64) / 0.6).sqrt() * 1000.0;
    let [sites, rows] = SITE.map(|length| (side / length as f64).ceil() as usize);
    let die = [sites * SITE[0], rows * SITE[1]].map(|length| length + 2 * MARGIN);
    writeln!(out, "VERSION 5.8 ;\nDIVIDERCHAR \"/\" ;\nBUSBITCHARS \"[]\" ;\nDESIGN chip ;")?;
    writeln!(out, "UNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( {} {} ) ;", die[0], die[1])?;
    for row in 0..rows {
        let (y, orientation) = (MARGIN + row * SITE[1], ["N", "FS"][row % 2]);
        writeln!(out, "ROW row{row} unit {MARGIN} {y} {orientation} DO {sites} BY 1 STEP {} 0 ;", SITE[0])?;
    }
    for (layer, axis) in (1..=4).flat_map(|layer| [(layer, 0), (layer, 1)]) {
        writeln!(out, "TRACKS {} 100 DO {} STEP 200 LAYER m{layer} ;", ["X", "Y"][axis], die[axis] / 200)?;
    }

    let memory = |tile: usize| format!("tile\\[{tile}\\]/ram");
    let cell = |index: usize| format!("tile\\[{}\\]/g{}", index / cells, index % cells);
    writeln!(out, "COMPONENTS {} ;", tiles * (cells + 1))?;
    for tile in 0..tiles {
        writeln!(out, "- {} {} ;", memory(tile), MEMORIES[tile % 2].0)?;
        (tile * cells..(tile + 1) * cells)
            .try_for_each(|index| writeln!(out, "- {} {} ;", cell(index), CELLS[index % 3].0))?;
    }
    writeln!(out, "END COMPONENTS\nPINS {} ;", 2 * BITS + 1)?;
    let last = tiles * cells - 1;
    let inputs = (0..BITS).map(|bit| (format!("in[{bit}]"), format!("in[{bit}]"), "INPUT", 50));
    let outputs =
        (0..BITS).map(|bit| (format!("out[{bit}]"), format!("n{}", last - bit), "OUTPUT", die[0] - 50));
    let clock = [("clock".into(), "clock".into(), "INPUT", 50)];
    for (index, (name, net, direction, x)) in inputs.chain(outputs).chain(clock).enumerate() {
        let y = die[1] / 400 * 200 + 100 + 800 * index;
        writeln!(
            out,
            "- {name} + NET {net} + DIRECTION {direction} + LAYER m3 ( -50 -50 ) ( 50 50 ) + FIXED ( {x} {y} ) N ;"
        )?;
    }

    // One net for each cell's output, then those of the memories' outputs, of the inputs and of the clock.
    let mut names: Vec<String> = (0..=last).map(|index| format!("n{index}")).collect();
    let mut nets: Vec<String> = (0..=last).map(|index| format!(" ( {} Y )", cell(index))).collect();
    for (tile, bit) in (0..tiles).flat_map(|tile| (0..BITS).map(move |bit| (tile, bit))) {
        nets[tile * cells + cells / 2 + bit] += &format!(" ( {} d[{bit}] )", memory(tile));
        names.push(format!("q{tile}_{bit}"));
        nets.push(format!(" ( {} q[{bit}] )", memory(tile)));
    }
    for bit in 0..BITS {
        nets[last - bit] += &format!(" ( PIN out[{bit}] )");
        names.push(format!("in[{bit}]"));
        nets.push(format!(" ( PIN in[{bit}] )"));
    }
    names.push("clock".into());
    nets.push(" ( PIN clock )".into());
    let (mut random, columns, clock) = (Pcg32::seed_from_u64(1), tiles.isqrt(), nets.len() - 1);
    for index in 0..=last {
        let (tile, local) = (index / cells, index % cells);
        // Distances in the tile follow a power law, and one input in 25 comes from a neighbouring tile.
        let mut driver = || {
            let distance =
                (cells as f64).powf((f64::from(random.next_u32()) / 2f64.powi(32)).powi(2)) as usize;
            let back =
                [1, columns].get(random.next_u32() as usize % 50).copied().filter(|&back| back <= tile);
            (tile - back.unwrap_or(0)) * cells + (local + cells - distance) % cells
        };
        let a = match local {
            _ if local < BITS => last + 1 + tile * BITS + local,
            _ if index < 2 * BITS => last + 1 + tiles * BITS + local - BITS,
            _ => driver(),
        };
        let b = if CELLS[index % 3].0 == "DFF" { clock } else { driver() };
        nets[a] += &format!(" ( {} A )", cell(index));
        nets[b] += &format!(" ( {} B )", cell(index));
    }
    writeln!(out, "END PINS\nNETS {} ;", nets.len())?;
    names.iter().zip(&nets).try_for_each(|(name, terminals)| writeln!(out, "- {name}{terminals} ;"))?;
    writeln!(out, "END NETS\nEND DESIGN")?;
    out.flush()
}
