//! Makes a large design from copies of a small one, as ami49_x is made from ami49:
//!
//!     cargo run --release --example replicate -- ami49.blocks 2000 ami49_2000.aux 5
//!
//! Copy `k` of block `M` is `M_k`, with its sides divided by the last argument (1 if there is none).
//! Every net is copied, on the same pads, and one more net joins `M_0` to each other `M_k`. Fixed blocks
//! become movable. The pads stay where they are, so place the result with `--pads scale`.

use std::error::Error;
use std::process::ExitCode;

use pef::{Floorplan, Format, Module, ModuleId, Pin, Rect, Shape};

const USAGE: &str = "usage: replicate DESIGN COPIES OUTPUT.aux [SHRINK]";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    run(&arguments).map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    let [input, copies, output, shrink @ ..] = arguments else { return Err(USAGE.into()) };
    let copies = copies.parse().ok().filter(|&copies| copies > 0).ok_or(USAGE)?;
    let shrink = match shrink {
        [] => 1.0,
        [shrink] => shrink.parse().map_err(|_| USAGE)?,
        _ => return Err(USAGE.into()),
    };
    let mut original = Floorplan::default();
    original.read_design(input, &mut ())?;
    Ok(replicate(&original, copies, shrink)?.write(output, Some(Format::Bookshelf))?)
}

/// The outline grows with the copies, so the whitespace is the original's.
pub fn replicate(original: &Floorplan, copies: u32, shrink: f64) -> pef::Result<Floorplan> {
    let (outline, growth) = (original.outline(), f64::from(copies).sqrt() / shrink);
    let mut plan =
        Floorplan::new(Rect { width: outline.width * growth, height: outline.height * growth, ..outline })?;
    // The copies of each of the original's modules; a pad has just one.
    let mut ids: Vec<Vec<ModuleId>> = vec![Vec::new(); original.modules().len()];
    for copy in 0..copies {
        for (module, ids) in original.modules().iter().zip(&mut ids) {
            let name = format!("{}_{copy}", module.name);
            let mut block = match module.shape {
                Shape::Hard { width, height } => Module::hard(name, width / shrink, height / shrink),
                Shape::Soft { area, min_aspect, max_aspect } => {
                    Module::soft(name, area / (shrink * shrink), min_aspect, max_aspect)
                }
                _ => continue,
            };
            block.orientations = module.orientations;
            ids.push(plan.add_module(block)?);
        }
    }
    for (pad, ids) in original.modules().iter().zip(&mut ids).filter(|(_, ids)| ids.is_empty()) {
        ids.push(plan.add_module(pad.clone())?);
    }
    for copy in 0..copies as usize {
        for net in original.nets() {
            let copied = |pin: &Pin| {
                let ids = &ids[pin.module.index()];
                Pin { module: ids[copy % ids.len()], ..*pin }
            };
            plan.add_net("", net.weight, &net.pins.iter().map(copied).collect::<Vec<_>>())?;
        }
    }
    for ids in &ids {
        for &other in &ids[1..] {
            plan.add_net("", 1.0, &[Pin::at_center(ids[0]), Pin::at_center(other)])?;
        }
    }
    Ok(plan)
}
