//! Reading and writing files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{floorplan::Floorplan, witness::witnessed};
use crate::base::control::{Control, LogLevel, Monitor, supervise};
use crate::base::error::{Result, fail};
use crate::base::options::Input;
use crate::base::statistics::Statistics;
use crate::chip::LoadedChip;
use crate::io::{Format, Subject, bookshelf, csv, html, output, report, saved, svg};
use crate::model::{Design, Journal, Module, ModuleId, Notation, Placement, Rect};
use crate::plan::Netlist;
use crate::solver::snap::remove_rounding;

impl Floorplan {
    /// Reads a LEF file, for the DEF designs read after it.
    pub fn read_lef(&mut self, path: impl AsRef<Path>, monitor: &mut dyn Monitor) -> Result<()> {
        let ((), warnings) = witnessed(monitor, |monitor| self.library.read(path.as_ref(), monitor))?;
        self.journal.library_warnings.extend(warnings);
        Ok(())
    }

    /// Replaces the design by the one in a file, whose name tells its format. A saved design also
    /// replaces the options.
    pub fn read_design(&mut self, path: impl AsRef<Path>, monitor: &mut dyn Monitor) -> Result<()> {
        let ((), design_warnings) =
            witnessed(monitor, |monitor| self.read_any_design(path.as_ref(), monitor))?;
        let library_warnings = std::mem::take(&mut self.journal.library_warnings);
        self.journal = Journal { library_warnings, design_warnings, ..Journal::default() };
        Ok(())
    }

    fn read_any_design(&mut self, path: &Path, monitor: &mut dyn Monitor) -> Result<()> {
        match Format::from_path(path) {
            Some(Format::Bookshelf) => {
                self.warn_of_idle_options(Input::Bookshelf, monitor);
                self.replace_design(bookshelf::read_design(path, &self.options, monitor)?, None);
                self.design.notation = Notation::Bookshelf;
            }
            Some(Format::Csv) => {
                self.warn_of_idle_options(Input::Csv, monitor);
                self.replace_design(csv::read_design(path, &self.options, monitor)?, None);
                self.design.notation = Notation::Microns;
            }
            Some(Format::Def) if self.options.text("blocks") != "auto" => {
                self.warn_of_idle_options(Input::Def, monitor);
                let (design, netlist) = Netlist::read(path, &self.library, &self.options, monitor)?;
                self.replace_design(design, None);
                self.netlist = Some(netlist.into());
                self.design.notation = Notation::Microns;
            }
            Some(Format::Def) => {
                self.warn_of_idle_options(Input::Def, monitor);
                let (design, chip) = LoadedChip::read(path, &self.library, &self.options, monitor)?;
                self.replace_design(design, Some(chip));
                self.remove_rounding();
            }
            Some(Format::Saved) => {
                self.warn_of_idle_options(Input::Saved, monitor);
                let saved = saved::read(path, monitor)?;
                self.replace_design(
                    saved.design,
                    saved.chip.map(|chip| LoadedChip { chip, original: None, cells: Default::default() }),
                );
                (self.options, self.released) = (saved.options, saved.released);
                self.candidates = saved.candidates.into();
                (self.rough_moves, self.baseline) = (saved.rough_moves, saved.baseline.map(Arc::new));
            }
            _ => fail!(
                InvalidArgument,
                "cannot tell the format of {}: a design's name ends in .aux, .blocks, .nodes, .hardblocks, \
                 .block, .csv, .def or .json, or one of those and .gz",
                path.display()
            ),
        }
        Ok(())
    }

    fn warn_of_idle_options(&self, input: Input, monitor: &mut dyn Monitor) {
        let format = match input {
            Input::Bookshelf => "Bookshelf",
            Input::Csv => "CSV",
            Input::Def => "DEF",
            Input::Saved => "saved",
        };
        for name in self.options.idle_on_reading(input) {
            monitor.log(LogLevel::Warning, &format!("option '{name}' has no effect on a {format} design"));
        }
    }

    fn replace_design(&mut self, design: Design, chip: Option<LoadedChip>) {
        self.design = design;
        self.chip = chip.map(Arc::new);
        self.netlist = None;
        self.statistics = Statistics::default();
        (self.spread, self.rough_moves, self.baseline) = (None, 0, None);
        self.released.clear();
        self.candidates = Arc::default();
    }

    /// Adds nets, all or none, from a spreadsheet with a list or a matrix of connections.
    pub fn read_connections(&mut self, path: impl AsRef<Path>, monitor: &mut dyn Monitor) -> Result<()> {
        self.amend(monitor, |plan, monitor| {
            plan.edit(|design| csv::read_connections(path.as_ref(), design, monitor))
        })
    }

    /// Takes the positions of the design's modules from a `.pl`, CSV or DEF file.
    pub fn read_placement(&mut self, path: impl AsRef<Path>, monitor: &mut dyn Monitor) -> Result<()> {
        self.amend(monitor, |plan, monitor| plan.read_any_placement(path.as_ref(), monitor))
    }

    /// Reads a further file of the design, whose warnings join those of the design.
    fn amend(
        &mut self,
        monitor: &mut dyn Monitor,
        read: impl FnOnce(&mut Self, &mut dyn Monitor) -> Result<()>,
    ) -> Result<()> {
        let ((), warnings) = witnessed(monitor, |monitor| read(self, monitor))?;
        let known = &mut self.journal.design_warnings;
        known.retain(|warning| !warnings.contains(warning));
        known.extend(warnings);
        Ok(())
    }

    fn read_any_placement(&mut self, path: &Path, monitor: &mut dyn Monitor) -> Result<()> {
        match Format::from_path(path) {
            Some(Format::Def) => {
                let chip = Arc::clone(self.chip_for(path)?);
                self.edit(|design| chip.read_placement(path, design, monitor))?;
                self.remove_rounding();
            }
            Some(Format::Csv) => self.edit(|design| csv::read_placement(path, design, monitor))?,
            Some(Format::Pl) | None => {
                self.edit(|design| bookshelf::read_placement(path, design, monitor))?
            }
            Some(_) => {
                fail!(
                    InvalidArgument,
                    "{} is not a placement, which is a .pl, .csv or .def file",
                    path.display()
                )
            }
        }
        self.rough_moves = 0;
        Ok(())
    }

    /// Makes a chip's placement that is legal in database units legal as doubles too.
    fn remove_rounding(&mut self) {
        if !self.violations_in(&self.design).is_empty() {
            return;
        }
        let mut placements: Vec<Placement> =
            self.modules().iter().map(|module| module.placement.unwrap_or_default()).collect();
        let remove = |control: &Control| remove_rounding(self.rules(&self.design), &mut placements, control);
        if supervise(&self.options, &mut (), remove).is_ok() {
            self.design.set_placements(&placements);
        }
    }

    /// Writes a file atomically. Without a `format`, the file's name tells it. A name that ends in
    /// `.gz` is packed.
    pub fn write(&self, path: impl AsRef<Path>, format: Option<Format>) -> Result<()> {
        output::write(&self.render(&self.design, path.as_ref(), format)?)
    }

    /// Fails if [`write`](Self::write) is bound to fail after a run, so that a slip does not cost the run. It
    /// changes no file.
    pub fn check_output(&self, path: impl AsRef<Path>, format: Option<Format>) -> Result<()> {
        let path = path.as_ref();
        if let Some(format) = format.or(Format::from_path(path)).filter(|format| self.is_handed_off(*format))
        {
            return self.check_hand_off(path, format);
        }
        if matches!(format.or(Format::from_path(path)), Some(Format::Svg | Format::Report | Format::Html)) {
            // These hold any design, and take long to make.
            return output::check(path);
        }
        // A run will replace the positions of movable modules. Every format can hold this one.
        let anywhere = Placement { rect: Rect::new(0.0, 0.0, 1.0, 1.0), ..Placement::default() };
        let placement = |module: &Module| module.placement.filter(|_| module.fixed).unwrap_or(anywhere);
        let mut placed = self.design.clone();
        placed.set_placements(&self.modules().iter().map(placement).collect::<Vec<_>>());
        self.render(&placed, path, format)?.iter().try_for_each(|(path, _)| output::check(path))
    }

    /// The paths and the contents of the files. `design` is the handle's, with any placement.
    fn render(
        &self,
        design: &Design,
        path: &Path,
        format: Option<Format>,
    ) -> Result<Vec<(PathBuf, Vec<u8>)>> {
        let Some(format) = format.or_else(|| Format::from_path(path)) else {
            let advice = "name one, or end the name in .pl, .aux, .csv, .def, .lef, .guide, .tcl, .svg, \
                          .html or .json";
            fail!(InvalidArgument, "cannot tell the format of {}: {advice}", path.display())
        };
        let bytes = match format {
            _ if self.is_handed_off(format) => return self.render_hand_off(path, format),
            Format::Lef | Format::Guides | Format::Regions => {
                let advice = "read its DEF with the option blocks";
                fail!(WrongOrder, "the format of {} is for a plan of blocks: {advice}", path.display())
            }
            Format::Bookshelf => return bookshelf::render_design(design, path),
            Format::Pl => bookshelf::render_placement(design)?.into(),
            Format::Csv => {
                let is_cluster = |id| self.chip.as_ref().is_some_and(|chip| chip.is_cluster(id));
                let modules = design.modules().iter().zip((0..).map(ModuleId));
                let listed = modules.filter(|&(_, id)| !is_cluster(id)).map(|(module, _)| module);
                csv::render(&listed.collect::<Vec<_>>()).into()
            }
            Format::Def => self.chip_for(path)?.render_def(design, &self.options)?,
            Format::OpenRoad => self.chip_for(path)?.render_openroad(design, &self.options)?.into(),
            Format::LibreLane => self.chip_for(path)?.render_librelane(design)?.into(),
            Format::Svg => svg::render(&self.subject()).into(),
            Format::Report => report::render(&self.subject()).into(),
            Format::Html => html::render(&self.subject(), self.comparison().as_ref(), path).into(),
            Format::Saved => saved::render(&saved::Contents {
                design,
                options: &self.options,
                released: &self.released,
                rough_moves: self.rough_moves,
                baseline: self.baseline.as_deref(),
                candidates: &self.candidates,
                chip: self.chip.as_ref().map(|loaded| &loaded.chip),
            })?,
        };
        Ok(vec![(path.into(), bytes)])
    }

    fn is_handed_off(&self, format: Format) -> bool {
        self.chip.is_none() && format.is_on_grid()
    }

    fn subject(&self) -> Subject<'_> {
        Subject {
            design: &self.design,
            chip: self.chip.as_ref().map(|loaded| &loaded.chip),
            options: &self.options,
            statistics: &self.statistics,
            violations: self.violations(),
            unmet: self.unmet_preferences(),
            candidates: &self.candidates,
            journal: &self.journal,
        }
    }

    fn chip_for(&self, path: &Path) -> Result<&Arc<LoadedChip>> {
        match &self.chip {
            Some(chip) => Ok(chip),
            None => {
                fail!(WrongOrder, "the format of {} needs a design that was read from DEF", path.display())
            }
        }
    }
}
