//! A plan of blocks on its way to the next tool.

use std::path::{Path, PathBuf};

use super::floorplan::Floorplan;
use crate::base::error::{Error, Result, fail};
use crate::io::{Format, output, unpacked};
use crate::model::Sites;
use crate::plan::{HandOff, Technology, render_regions, render_script};

/// The folder for the floorplans of the blocks, unless the top level goes to a stream.
fn block_folder(top: &Path) -> Option<PathBuf> {
    let mut name = unpacked(top).file_stem()?.to_owned();
    name.push("_blocks");
    (!output::is_stream(top)).then(|| top.with_file_name(name))
}

impl Floorplan {
    /// Makes runs keep to the sites, rows and tracks of the LEF files that were read, or without any to a
    /// grid of 0.01, so that LEF and DEF can hold the result as it is. Without this, writing those moves the
    /// blocks onto that grid first, which a tight plan may not survive. It does nothing for macros among
    /// standard cells.
    pub fn keep_to_technology(&mut self) -> Result<()> {
        let step = self.technology()?.step();
        let is_multiple = |own: [f64; 2]| {
            (0..2).all(|k| (own[k] / step[k] - (own[k] / step[k]).round().max(1.0)).abs() < 1e-6)
        };
        match Sites::new(&self.design, &self.options) {
            _ if self.chip.is_some() => Ok(()),
            Some(sites) if is_multiple(sites.size) => Ok(()),
            // The rows of a netlist are its own, and the user's sites only have to be on the grid.
            Some(_) if self.netlist.is_some() && self.rules(&self.design).wire_pitch.is_none() => Ok(()),
            _ if self.options.size("site").is_some() => self.check_site(),
            _ => self.edit(|design| design.set_site(Some(step))),
        }
    }

    fn check_site(&self) -> Result<()> {
        let (technology, (width, height)) =
            (self.technology()?, self.options.size("site").unwrap_or_default());
        if !technology.is_on_grid([width, height]) {
            let [across, upward] = technology.step();
            fail!(
                InvalidArgument,
                "the site {width}x{height} is off the manufacturing grid; {across}x{upward} is on it"
            );
        }
        Ok(())
    }

    fn technology(&self) -> Result<Technology> {
        let has_buses = self.chip.is_none() && self.nets().any(|net| net.wires > 0);
        Technology::new(&self.library, &self.options, has_buses)
    }

    /// The plan with the least moves that put it on the technology's grid.
    fn on_grid(&self) -> Result<Self> {
        self.design.placements()?;
        let mut plan = self.clone();
        plan.keep_to_technology()?;
        let is_failure = !self.violations().is_empty() && plan.design.site() == self.design.site();
        if is_failure || plan.violations().is_empty() {
            return Ok(plan);
        }
        if let Some(fault) = self.violations().first() {
            fail!(
                WrongOrder,
                "only a legal plan can be put on the grid of LEF and DEF, and {}",
                fault.message
            );
        }
        plan.rough_moves = 0;
        [("candidates", "1"), ("keep_failed", "false")]
            .iter()
            .try_for_each(|(name, value)| plan.set_option(name, value))?;
        let explained = |error: Error| {
            Error::new(error.kind(), format!("the plan does not fit the grid of LEF and DEF: {error}"))
        };
        plan.legalize(&mut ()).map_err(explained)?;
        Ok(plan)
    }

    /// Fails if the format cannot hold the plan, however that is placed.
    pub(super) fn check_hand_off(&self, path: &Path, format: Format) -> Result<()> {
        let technology = self.technology()?;
        match format {
            Format::OpenRoad => {}
            Format::Guides if self.rules(&self.design).wire_pitch.is_none() => {
                fail!(
                    InvalidArgument,
                    "there are no routes for {} without the option wires_per_micron",
                    path.display()
                )
            }
            Format::Regions if self.netlist.as_ref().is_some_and(|netlist| netlist.has_regions()) => {
                fail!(
                    InvalidArgument,
                    "the netlist has regions or groups already: write the openroad format instead"
                )
            }
            _ => HandOff::check(&self.design, &technology)?,
        }
        if let Some(folder) = block_folder(path).filter(|folder| format == Format::Def && folder.exists()) {
            output::check(&folder.join("block.def"))?;
        }
        output::check(path)
    }

    /// The paths and the contents of the files.
    pub(super) fn render_hand_off(&self, path: &Path, format: Format) -> Result<Vec<(PathBuf, Vec<u8>)>> {
        self.check_hand_off(path, format)?;
        let plan = self.on_grid()?;
        let technology = &plan.technology()?;
        let hand_off = || HandOff::new(plan.rules(&plan.design), technology, &plan.library)?.with_ports();
        let mut files = Vec::new();
        let bytes = match format {
            Format::OpenRoad => render_script(&plan.design)?.into(),
            Format::Regions => render_regions(&plan.design, plan.netlist.as_deref(), technology.units())?,
            Format::Lef => hand_off()?.render_lef().into(),
            Format::Guides => hand_off()?.render_guides().into(),
            _ => {
                let hand_off = hand_off()?;
                for folder in block_folder(path).iter() {
                    files.extend(
                        hand_off
                            .render_blocks()
                            .into_iter()
                            .map(|(name, text)| (folder.join(name), text.into())),
                    );
                }
                files.first().map_or(Ok(()), |(first, _): &(PathBuf, _)| output::make_folder_of(first))?;
                hand_off.render_def().into()
            }
        };
        files.push((path.into(), bytes));
        Ok(files)
    }
}
