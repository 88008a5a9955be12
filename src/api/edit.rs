//! Building and changing the design.

use super::floorplan::Floorplan;
use crate::base::error::{Result, fail};
use crate::model::{Design, Module, ModuleId, NetId, Pin, Rect, Route};

impl Floorplan {
    /// Applies a change that either succeeds or leaves the design alone.
    pub(crate) fn edit<T>(&mut self, change: impl FnOnce(&mut Design) -> Result<T>) -> Result<T> {
        let value = change(&mut self.design)?;
        self.spread = None;
        self.candidates = Default::default();
        self.journal.is_edited = true;
        (self.journal.failure, self.journal.stills) = (None, Vec::new());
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
        let old = self.module(id)?;
        if *old == module {
            return Ok(());
        }
        let (released, has_moved) = (old.fixed && !module.fixed, old.placement != module.placement);
        let was_moved_by_hand = has_moved && !module.fixed && old.shape == module.shape;
        if let Some(chip) = self.chip.as_ref().filter(|_| module.fixed && (has_moved || !old.fixed))
            && let Some(fault) = module.placement.and_then(|at| chip.grid_fault(id.index(), &at))
        {
            fail!(InvalidArgument, "'{}' cannot be fixed: it {fault}", module.name);
        }
        let is_macro = self.chip.as_ref().is_some_and(|chip| chip.master(id.index()).is_some());
        if is_macro && module.polygon.is_some() && module.polygon != old.polygon {
            fail!(
                InvalidArgument,
                "'{}' has the outline of its master: give that an OVERLAP layer",
                module.name
            );
        }
        self.edit(|design| design.set_module(id, module))?;
        self.rough_moves = self.rough_moves.saturating_sub(usize::from(was_moved_by_hand));
        if released && let Err(at) = self.released.binary_search(&id) {
            self.released.insert(at, id);
        }
        Ok(())
    }

    /// Adds a net. The name may be empty. A net of fewer than two pins has no length.
    pub fn add_net(&mut self, name: &str, weight: f64, pins: &[Pin]) -> Result<NetId> {
        self.edit(|design| design.add_net(name, weight, pins))
    }

    /// Makes runs keep a timing path short. `names` are the modules along it; in a design read from DEF, also
    /// standard cells. `criticality` is the weight of each step, where a net usually has 1. The steps become
    /// nets without names.
    pub fn add_timing_path(&mut self, names: &[&str], criticality: f64) -> Result<()> {
        let find = |name: &&str| match self.chip.as_ref().and_then(|chip| chip.cells.get(*name)) {
            Some(&cluster) => Ok(cluster),
            None => self.find_module(name).map(Some),
        };
        let mut path: Vec<ModuleId> =
            names.iter().map(find).filter_map(Result::transpose).collect::<Result<_>>()?;
        path.dedup();
        if !(criticality >= 0.0 && criticality.is_finite()) {
            fail!(
                InvalidArgument,
                "a timing path has the criticality {criticality:?}: it must be finite and not negative"
            );
        }
        let add = |design: &mut Design| {
            path.windows(2).try_for_each(|step| {
                design.add_net("", criticality, &[step[0], step[1]].map(Pin::at_center)).map(drop)
            })
        };
        self.edit(|design| design.all_or_none(add))
    }

    /// Changes the factor on a net's length.
    pub fn set_net_weight(&mut self, id: NetId, weight: f64) -> Result<()> {
        if self.net(id)?.weight == weight {
            Ok(())
        } else {
            self.edit(|design| design.set_net_weight(id, weight))
        }
    }

    /// Makes a net a bus of so many wires, or with 0 a plain net. Buses get pins and routes once the option
    /// `wires_per_micron` is set. The net's weight stays: it is usually the number of wires too.
    pub fn set_net_wires(&mut self, id: NetId, wires: u32) -> Result<()> {
        self.edit(|design| design.set_net_wires(id, wires))
    }

    /// Replaces all routes, to have them checked. A run replaces them unless they are legal and no module
    /// moves.
    pub fn set_routes(&mut self, routes: Vec<Route>) -> Result<()> {
        self.edit(|design| design.set_routes(routes))
    }

    /// Replaces the pins of a net. Its id, name and weight stay.
    pub fn set_pins(&mut self, id: NetId, pins: &[Pin]) -> Result<()> {
        self.edit(|design| design.set_pins(id, pins))
    }

    /// Removes modules and pads, all or none. Their pins leave their nets, which stay. The other modules keep
    /// their order: each id falls by the number of removed ids below it. The macros, clusters and ports of a
    /// DEF design cannot be removed.
    pub fn remove_modules(&mut self, ids: &[ModuleId]) -> Result<()> {
        if let Some(&id) =
            ids.iter().find(|id| self.chip.as_ref().is_some_and(|chip| id.index() < chip.port_range().end))
        {
            fail!(
                InvalidArgument,
                "'{}' is part of the DEF design, and cannot be removed",
                self.module(id)?.name
            );
        }
        let numbers = self.edit(|design| design.remove_modules(ids))?;
        self.released.retain_mut(|id| numbers.update(&mut id.0));
        Ok(())
    }

    /// Removes nets, all or none. Each other id falls by the number of removed ids below it.
    pub fn remove_nets(&mut self, ids: &[NetId]) -> Result<()> {
        self.edit(|design| design.remove_nets(ids))
    }

    /// Removes blockages, all or none, by their places in [`blockages`](Self::blockages).
    pub fn remove_blockages(&mut self, indices: &[usize]) -> Result<()> {
        self.edit(|design| design.remove_blockages(indices))
    }

    /// Adds a region that no movable module may overlap.
    pub fn add_blockage(&mut self, rect: Rect) -> Result<()> {
        self.edit(|design| design.add_blockage(rect))
    }
}
