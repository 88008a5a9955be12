//! What the pictures and reports are about.

use crate::base::{options::Options, statistics::Statistics};
use crate::check::Violation;
use crate::model::{Candidate, Chip, Design, Journal, Module, ModuleId, Rect, Shape};

/// What lies more than this many outlines away is out of the picture.
const REACH: f64 = 1.0;

pub(crate) struct Subject<'a> {
    pub design: &'a Design,
    pub chip: Option<&'a Chip>,
    pub options: &'a Options,
    pub statistics: &'a Statistics,
    pub violations: Vec<Violation>,
    /// The preferred constraints that are broken.
    pub unmet: Vec<Violation>,
    pub candidates: &'a [Candidate],
    pub journal: &'a Journal,
}

impl Subject<'_> {
    /// The name of a module's look.
    pub(super) fn class(&self, id: ModuleId) -> &'static str {
        match &self.design.modules()[id.index()] {
            module if module.is_pad() => "pad",
            _ if self.chip.is_some_and(|chip| chip.is_cluster(id)) => "cluster",
            module if module.fixed => "fixed",
            Module { shape: Shape::Hard { .. }, .. } => "hard",
            _ => "soft",
        }
    }

    /// The outline and what lies near it.
    pub(super) fn view(&self) -> Rect {
        let outline = self.design.outline();
        let reach = REACH * outline.width.max(outline.height);
        let is_near = |rect: &Rect| rect.beyond(&outline).iter().all(|&by| by <= reach);
        let footprints = self.design.modules().iter().filter_map(Module::footprint);
        let view = footprints.filter(is_near).fold(outline, Rect::union);
        // Far from the origin, rounding can swallow a small outline's size.
        Rect { width: view.width.max(outline.width), height: view.height.max(outline.height), ..view }
    }
}
