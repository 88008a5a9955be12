//! What the targets that read files share.

#[path = "../../tests/files/round_trip.rs"]
mod round_trip;

use std::path::PathBuf;

use pef::{ErrorKind, Floorplan};

/// An input holds several files, with this byte (form feed) between them.
const SEPARATOR: u8 = 0x0c;

/// The files of one input, in a folder that goes when this is dropped.
pub struct Files(tempfile::TempDir);

impl Files {
    /// Gives the parts of `input` the `names` in order. An empty or missing part makes no file.
    pub fn new(input: &[u8], names: &[&str]) -> Self {
        let files = Self(tempfile::tempdir().unwrap());
        for (part, name) in input.split(|&byte| byte == SEPARATOR).zip(names) {
            if !part.is_empty() {
                std::fs::write(files.path(name), part).unwrap();
            }
        }
        files
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Reads a design, which must either be refused or survive being written and read back.
    pub fn read_design(&self, plan: &mut Floorplan, name: &str) {
        match plan.read_design(self.path(name), &mut ()) {
            Ok(()) => round_trip::assert_writes_and_reads_back(plan, self.0.path()),
            Err(error) => assert_ne!(error.kind(), ErrorKind::Internal, "{error}"),
        }
    }
}
