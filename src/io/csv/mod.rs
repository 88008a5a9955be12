//! Spreadsheets of blocks and of connections. Lengths are in microns.

mod blocks;
mod columns;
mod connections;
mod numbers;
mod records;
mod sheet;
mod write;

use std::path::Path;

pub(crate) use write::render;

use self::blocks::Blocks;
use self::sheet::{Sheet, read_text};
use super::{fit::Stated, warnings::Warnings};
use crate::base::control::Monitor;
use crate::base::error::{Result, fail};
use crate::base::options::Options;
use crate::model::{Design, Module, ModuleId, Orientations, Rect};

fn blocks<'a>(path: &'a Path, text: &'a str, warnings: &mut Warnings) -> Result<Blocks<'a>> {
    Blocks::new(Sheet::new(path, text, blocks::is_header, blocks::HEADER)?, warnings)
}

/// A pad without a position floats along the edges of the outline.
pub(crate) fn read_design(path: &Path, options: &Options, monitor: &mut dyn Monitor) -> Result<Design> {
    let text = read_text(path)?;
    let mut design = Design::new(Rect::new(0.0, 0.0, 1.0, 1.0))?;
    let allowed = if options.value("quarter_turns") { Orientations::all() } else { Orientations::MIRRORINGS };
    let floating = Warnings::during(monitor, |warnings| {
        blocks(path, &text, warnings)?.add_to(&mut design, allowed, warnings)
    })?;
    if design.modules().iter().all(Module::is_pad) {
        fail!(Parse, "{}: the design has no blocks", path.display());
    }
    let is_terminal = vec![false; design.modules().len()];
    let mut design = Stated { design, outline: None, gaps: Vec::new(), is_terminal }.fit(options, monitor)?;
    let Rect { x, y, width, height } = design.outline();
    let edges = [
        Rect::new(x, y, width, 0.0),
        Rect::new(x, y + height, width, 0.0),
        Rect::new(x, y, 0.0, height),
        Rect::new(x + width, y, 0.0, height),
    ];
    for id in floating.into_iter().map(ModuleId) {
        design.set_module(id, Module { stretches: edges.into(), ..design.module(id)?.clone() })?;
    }
    Ok(design)
}

/// Takes the positions of the movable modules, or changes nothing.
pub(crate) fn read_placement(path: &Path, design: &mut Design, monitor: &mut dyn Monitor) -> Result<()> {
    let text = read_text(path)?;
    Warnings::during(monitor, |warnings| blocks(path, &text, warnings)?.place(design, warnings))
}

/// Adds nets, all or none.
pub(crate) fn read_connections(path: &Path, design: &mut Design, monitor: &mut dyn Monitor) -> Result<()> {
    let text = read_text(path)?;
    let sheet = Sheet::new(path, &text, |cells| connections::is_header(cells, design), connections::HEADER)?;
    Warnings::during(monitor, |warnings| {
        design.all_or_none(|design| connections::add(sheet, design, warnings))
    })
}
