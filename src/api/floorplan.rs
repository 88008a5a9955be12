//! A design, its options and its results, and how to read them.

use std::sync::Arc;

use crate::base::error::{Result, fail};
use crate::base::options::Options;
use crate::base::statistics::Statistics;
use crate::check::{MAX_VIOLATIONS, Violation, route_violations, violations, wired};
use crate::chip::LoadedChip;
use crate::io::lefdef::Library;
use crate::model::{Baseline, Candidate, Design, Journal, Module, ModuleId, Net, NetId, Rect, Route, Rules};
use crate::plan::Netlist;
use crate::solver::run::Spread;

/// A design, its options and its current placement. A failed call leaves it as it was.
#[derive(Clone, Debug)]
pub struct Floorplan {
    pub(crate) design: Design,
    pub(crate) options: Options,
    pub(crate) statistics: Statistics,
    /// The LEF files read so far.
    pub(crate) library: Library,
    /// What a design read from DEF has beyond its modules and nets.
    pub(crate) chip: Option<Arc<LoadedChip>>,
    /// The same for a plan of blocks.
    pub(crate) netlist: Option<Arc<Netlist>>,
    /// What `run_global` left for `legalize`. Any change to the design drops it.
    pub(crate) spread: Option<Arc<Spread>>,
    /// The placement is that of `run_global`, for `legalize` to refine, until the caller has moved this many
    /// more modules: then it is the caller's own.
    pub(crate) rough_moves: usize,
    /// Modules released since the last run, in order. An incremental run is free to move them far.
    pub(crate) released: Vec<ModuleId>,
    /// The legal results of the last run, the best first. Any change to the design drops them.
    pub(crate) candidates: Arc<[Candidate]>,
    pub(crate) journal: Journal,
    /// What the HTML report compares the placement with.
    pub(crate) baseline: Option<Arc<Baseline>>,
}

/// An empty design in a 1 x 1 outline, to read a file into.
impl Default for Floorplan {
    fn default() -> Self {
        Self::new(Rect::new(0.0, 0.0, 1.0, 1.0)).expect("the unit square is a valid outline")
    }
}

impl Floorplan {
    /// An empty design. Lengths are in any one unit.
    pub fn new(outline: Rect) -> Result<Self> {
        Ok(Self {
            design: Design::new(outline)?,
            options: Options::default(),
            statistics: Statistics::default(),
            library: Library::default(),
            chip: None,
            netlist: None,
            spread: None,
            rough_moves: 0,
            released: Vec::new(),
            candidates: Arc::default(),
            journal: Journal::default(),
            baseline: None,
        })
    }

    /// The region that movable modules must lie in.
    pub fn outline(&self) -> Rect {
        self.design.outline()
    }

    /// All modules and pads with their placements, indexed by [`ModuleId::index`].
    pub fn modules(&self) -> &[Module] {
        self.design.modules()
    }

    /// One module.
    pub fn module(&self, id: ModuleId) -> Result<&Module> {
        self.design.module(id)
    }

    /// The module of that name.
    pub fn find_module(&self, name: &str) -> Result<ModuleId> {
        let Some(id) = self.design.find_module(name) else {
            fail!(NotFound, "there is no module named '{name}'")
        };
        Ok(id)
    }

    /// All nets, in the order of their numbers.
    pub fn nets(&self) -> impl ExactSizeIterator<Item = Net<'_>> {
        self.design.nets()
    }

    /// One net.
    pub fn net(&self, id: NetId) -> Result<Net<'_>> {
        self.design.net(id)
    }

    /// The net of that name.
    pub fn find_net(&self, name: &str) -> Result<NetId> {
        let Some(id) = self.design.find_net(name) else { fail!(NotFound, "there is no net named '{name}'") };
        Ok(id)
    }

    /// The routes of the buses: those of the last run, or the caller's.
    pub fn routes(&self) -> &[Route] {
        self.design.routes()
    }

    /// All blockages.
    pub fn blockages(&self) -> &[Rect] {
        self.design.blockages()
    }

    /// Sets one of the [`options`](crate::options()).
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<()> {
        let before = self.options.clone();
        self.options.set(name, value)?;
        if !self.options.shape_alike(&before) {
            self.spread = None;
        }
        Ok(())
    }

    /// The value of an option.
    pub fn option(&self, name: &str) -> Result<&str> {
        self.options.get(name)
    }

    /// One of the [`statistics`](crate::statistics()) of the last successful run.
    pub fn statistic(&self, name: &str) -> Result<f64> {
        let Some(value) = self.statistics.get(name) else {
            fail!(NotFound, "there is no statistic '{name}'")
        };
        Ok(value)
    }

    /// The weighted half-perimeter wirelength. Every module must have a position.
    pub fn wirelength(&self) -> Result<f64> {
        Ok(self.design.wirelength(&self.design.placements()?))
    }

    /// The rules that the current placement breaks, up to 10,000. It is legal if there are none.
    pub fn violations(&self) -> Vec<Violation> {
        match self.chip.as_ref().filter(|_| self.options.value("forgive_snapping")) {
            Some(chip) => self.violations_in(&chip.with_snapped_halos(&self.design)),
            None => self.violations_in(&self.design),
        }
    }

    /// `design` is this one, or has other halos.
    pub(super) fn violations_in(&self, design: &Design) -> Vec<Violation> {
        let mut found = violations(self.rules(design), |index| self.modules()[index].placement);
        let placements = self.design.placements().unwrap_or_default();
        let wired = wired(self.rules(design), &placements, self.routes()).filter(|_| !placements.is_empty());
        found.extend(wired.iter().flat_map(route_violations));
        found.truncate(MAX_VIOLATIONS);
        found
    }

    /// The rules of `design`, which is this one or a resized copy.
    pub(super) fn rules<'a>(&'a self, design: &'a Design) -> Rules<'a> {
        Rules::new(design, self.chip.as_ref().map(|loaded| &loaded.chip), &self.options)
    }
}
