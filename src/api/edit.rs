//! Building and changing the design.

use super::floorplan::Floorplan;
use crate::base::error::Result;
use crate::model::{Design, Module, ModuleId, NetId, Pin, Rect};

impl Floorplan {
    /// Applies a change that either succeeds or leaves the design alone.
    pub(crate) fn edit<T>(&mut self, change: impl FnOnce(&mut Design) -> Result<T>) -> Result<T> {
        let value = change(&mut self.design)?;
        self.candidates = None;
        Ok(value)
    }

    /// Changes the outline. Modules stay where they are until the next run.
    pub fn set_outline(&mut self, outline: Rect) -> Result<()> {
        self.edit(|design| design.set_outline(outline))
    }

    /// Adds a block or a pad.
    pub fn add_module(&mut self, module: Module) -> Result<ModuleId> {
        self.edit(|design| design.add_module(module))
    }

    /// Replaces a module: the way to fix, release, move, resize or constrain it. Its pins stay.
    pub fn set_module(&mut self, id: ModuleId, module: Module) -> Result<()> {
        let released = self.module(id)?.fixed && !module.fixed;
        self.edit(|design| design.set_module(id, module))?;
        if released && let Err(at) = self.released.binary_search(&id) {
            self.released.insert(at, id);
        }
        Ok(())
    }

    /// Adds a net. The name may be empty. A net of fewer than two pins has no length.
    pub fn add_net(&mut self, name: &str, weight: f64, pins: &[Pin]) -> Result<NetId> {
        self.edit(|design| design.add_net(name, weight, pins))
    }

    /// Changes the factor on a net's length.
    pub fn set_net_weight(&mut self, id: NetId, weight: f64) -> Result<()> {
        self.edit(|design| design.set_net_weight(id, weight))
    }

    /// Adds a region that no movable module may overlap.
    pub fn add_blockage(&mut self, rect: Rect) -> Result<()> {
        self.edit(|design| design.add_blockage(rect))
    }
}
