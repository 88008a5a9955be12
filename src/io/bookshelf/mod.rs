//! Bookshelf designs and placements, and the two teaching formats that derive from them.

mod blocks;
mod declared;
mod draft;
mod nets;
mod pl;
mod polygon;
mod rows;
mod scl;
mod siblings;
mod write;

use std::path::{Path, PathBuf};

pub(crate) use write::render_design;

use self::draft::Draft;
use self::rows::Source;
use self::siblings::Siblings;
use super::{fit::Stated, warnings::Warnings};
use crate::base::control::Monitor;
use crate::base::error::{Result, fail};
use crate::base::options::Options;
use crate::model::{Design, Module, Rect};

impl Draft {
    fn read_file(
        &mut self,
        path: &Option<PathBuf>,
        read: fn(&mut Self, &Source) -> Result<()>,
    ) -> Result<()> {
        let Some(source) = path.as_deref().map(Source::read).transpose()? else { return Ok(()) };
        if source.is_empty() {
            self.warnings.add("empty", source.start(), "the file is empty");
        }
        read(self, &source)
    }

    fn read(&mut self, path: &Path) -> Result<()> {
        let files = Siblings::find(path, &mut self.warnings)?;
        self.read_file(&files.blocks, Self::read_blocks)?;
        self.read_file(&files.nodes, Self::read_nodes)?;
        if self.design.modules().iter().all(Module::is_pad) {
            fail!(Parse, "{}: the design has no blocks", path.display());
        }
        self.read_file(&files.pl, Self::read_positions)?;
        self.read_file(&files.scl, Self::read_rows)?;
        self.read_file(&files.nets, Self::read_nets)?;
        self.read_file(&files.wts, Self::read_weights)?;
        if let Some(index) = self.facts.iter().position(|facts| facts.terminal && !facts.positioned) {
            let name = &self.design.modules()[index].name;
            match &files.pl {
                Some(pl) => fail!(Parse, "{}: terminal '{name}' is given no position", pl.display()),
                None => fail!(
                    Parse,
                    "{}: there is no .pl file to give terminal '{name}' a position",
                    path.display()
                ),
            }
        }
        Ok(())
    }
}

/// Reads the design of an `.aux`, `.blocks`, `.nodes`, `.hardblocks` or `.block` file.
pub(crate) fn read_design(path: &Path, options: &Options, monitor: &mut dyn Monitor) -> Result<Design> {
    let design = Design::new(Rect::new(0.0, 0.0, 1.0, 1.0))?;
    let mut draft =
        Draft { design, facts: Vec::new(), outline: None, gaps: Vec::new(), warnings: Warnings::default() };
    let read = draft.read(path);
    std::mem::take(&mut draft.warnings).report(monitor);
    read?;
    let Draft { design, facts, outline, gaps, .. } = draft;
    let is_terminal = facts.iter().map(|facts| facts.terminal).collect();
    Stated { design, outline, gaps, is_terminal }.fit(options, monitor)
}

/// Takes the positions of the movable modules from a `.pl` file, or changes nothing.
pub(crate) fn read_placement(path: &Path, design: &mut Design, monitor: &mut dyn Monitor) -> Result<()> {
    Warnings::during(monitor, |warnings| pl::read(&Source::read(path)?, design, warnings))
}

/// The `.pl` file of a design in which every module has a position.
pub(crate) fn render_placement(design: &Design) -> Result<String> {
    design.placements()?;
    pl::render(design)
}
