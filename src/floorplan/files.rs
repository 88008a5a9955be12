//! Reading and writing files.

use std::path::Path;

use super::Floorplan;
use crate::control::Monitor;
use crate::error::{Result, fail};
use crate::formats::Format;

impl Floorplan {
    /// Reads a LEF file, for the DEF designs read after it.
    pub fn read_lef(&mut self, path: impl AsRef<Path>, monitor: &mut dyn Monitor) -> Result<()> {
        self.library.read(path.as_ref(), monitor)
    }

    /// Replaces the design by the one in a file, whose name tells its format.
    pub fn read_design(&mut self, _path: impl AsRef<Path>, _monitor: &mut dyn Monitor) -> Result<()> {
        fail!(Internal, "not written yet")
    }

    /// Takes the positions of the design's modules from a `.pl` or DEF file.
    pub fn read_placement(&mut self, _path: impl AsRef<Path>, _monitor: &mut dyn Monitor) -> Result<()> {
        fail!(Internal, "not written yet")
    }

    /// Writes a file atomically. Without a `format`, the file's name tells it.
    pub fn write(&self, _path: impl AsRef<Path>, _format: Option<Format>) -> Result<()> {
        fail!(Internal, "not written yet")
    }
}
