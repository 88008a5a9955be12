//! A chip with the file that it came from.

use std::collections::HashMap;

use super::original::Original;
use crate::base::error::{Error, ErrorKind};
use crate::model::{Chip, Design, Halo, Module, ModuleId};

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
    /// The design with what is left of each macro's halo when it is shifted onto the tracks of its pins.
    pub fn with_snapped_halos(&self, design: &Design) -> Design {
        let mut snapped = design.clone();
        for (index, module) in design.modules().iter().enumerate().take(self.macros.len()) {
            let pins = self.master(index).into_iter().flat_map(|master| &master.pins);
            let steps = pins.flat_map(|&(layer, _)| &self.layers[layer].tracks).map(|&(_, step)| step);
            let pitch = steps.max().unwrap_or(0);
            let [left, bottom, right, top] =
                self.margins(module.halo).map(|margin| self.microns((margin - pitch).max(0)));
            let module = Module { halo: Halo { left, bottom, right, top }, ..module.clone() };
            snapped.set_module(ModuleId(index as u32), module).expect("a smaller halo is valid");
        }
        snapped
    }

    /// An error at the line of a macro, or else of the core.
    pub(super) fn error(&self, kind: ErrorKind, module: Option<usize>, message: String) -> Error {
        let located = self.original.as_ref().map(|original| original.locate(module, &message));
        Error::new(kind, located.unwrap_or(message))
    }
}
