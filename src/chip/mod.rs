//! Macro placement for LEF/DEF designs.

use std::path::Path;

use crate::check::Violation;
use crate::control::{Control, Monitor};
use crate::engine::{Job, Outcome};
use crate::error::{Result, fail};
use crate::formats::Format;
use crate::model::{Design, ModuleId, Placement};
use crate::options::Options;

/// The technology and the masters of the LEF files read so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Library;

impl Library {
    /// Adds a LEF file, or changes nothing.
    pub fn read(&mut self, _path: &Path, _monitor: &mut dyn Monitor) -> Result<()> {
        fail!(Internal, "not written yet")
    }
}

/// What a DEF design has beyond its modules and nets. It is stored in saved designs.
#[derive(Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Chip {}

impl Chip {
    /// Reads a DEF file as a design in microns.
    pub fn read(
        _path: &Path,
        _library: &Library,
        _options: &Options,
        _monitor: &mut dyn Monitor,
    ) -> Result<(Design, Chip)> {
        fail!(Internal, "not written yet")
    }

    /// Checks a chip that came from a saved file against its design.
    pub fn validate(&self, _design: &Design) -> Result<()> {
        Ok(())
    }

    /// Takes the macros' positions from another DEF file, or changes nothing.
    pub fn read_placement(
        &self,
        _path: &Path,
        _design: &mut Design,
        _monitor: &mut dyn Monitor,
    ) -> Result<()> {
        fail!(Internal, "not written yet")
    }

    /// The bytes of a `Def` (not packed), `OpenRoad` or `LibreLane` file.
    pub fn render(&self, _design: &Design, _format: Format) -> Result<Vec<u8>> {
        fail!(Internal, "not written yet")
    }

    /// Whether a module stands for a group of standard cells.
    pub fn is_cluster(&self, _id: ModuleId) -> bool {
        false
    }

    pub fn solve(&self, job: &Job<'_>, control: &Control<'_>) -> Result<Outcome> {
        crate::engine::solve(job, control)
    }

    pub fn violations(
        &self,
        design: &Design,
        placement: &dyn Fn(usize) -> Option<Placement>,
    ) -> Vec<Violation> {
        crate::check::violations(design, placement)
    }
}
