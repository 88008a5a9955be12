//! A chip with the file that it came from.

use std::collections::HashMap;

use super::original::Original;
use crate::base::error::{Error, ErrorKind};
use crate::model::{Chip, ModuleId};

#[derive(Debug)]
pub(crate) struct LoadedChip {
    pub chip: Chip,
    /// A saved design has none.
    pub original: Option<Original>,
    /// The cluster of each standard cell by name; `None` for one that is fixed. Empty in a saved design.
    pub cells: HashMap<Box<str>, Option<ModuleId>>,
}

impl std::ops::Deref for LoadedChip {
    type Target = Chip;

    fn deref(&self) -> &Chip {
        &self.chip
    }
}

impl LoadedChip {
    /// An error at the line of a macro, or else of the core.
    pub(super) fn error(&self, kind: ErrorKind, module: Option<usize>, message: String) -> Error {
        let located = self.original.as_ref().map(|original| original.locate(module, &message));
        Error::new(kind, located.unwrap_or(message))
    }
}
