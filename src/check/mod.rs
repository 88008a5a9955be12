//! The one authority on legality. It shares no code with the legalizer.

mod breach;
mod constraints;
mod overlaps;
mod planning;
mod routes;
mod tolerance;
mod violation;

use std::ops::ControlFlow;

use breach::Breach;
use overlaps::{Occupant, each_overlap};
pub(crate) use routes::{bus_pins, route_violations, wired};
use tolerance::{TOLERANCE, slack};
pub use violation::{Violation, ViolationKind};

use crate::base::figure::{denoised, precise, shown};
use crate::model::{Boundary, Constraint, Design, ModuleId, Placement, Rect, Rule, Rules, Shape};

/// A soft module may be this much larger than its area, as files round their sizes.
pub(crate) const AREA_EXCESS: f64 = 0.01;
/// The list stops here: modules on one spot have quadratically many overlaps.
pub(crate) const MAX_VIOLATIONS: usize = 10_000;

struct Checker<'a> {
    design: &'a Design,
    /// `None` for a module that has no position, or is not checked.
    placements: Vec<Option<Placement>>,
    slack: f64,
    /// The factor by which a soft module may exceed its area.
    most_growth: f64,
    least_sizes: Vec<(f64, f64)>,
    occupants: Vec<Occupant>,
    found: Vec<Violation>,
}

/// A constraint that does not hold.
pub(crate) struct Broken {
    pub violation: Violation,
    /// Its own, for each module or pair that would have to change. Zero if it is required.
    pub weight: f64,
}

/// How a constraint is broken when movable module `k` is at `placement(k)`.
pub(crate) fn breach(
    rules: &Rules,
    index: usize,
    placement: impl Fn(usize) -> Option<Placement>,
) -> Option<Broken> {
    let design = rules.design;
    let at = |id: ModuleId| match &design.modules()[id.index()] {
        module if module.fixed => module.placement,
        _ => placement(id.index()),
    };
    let constraint = &design.constraints()[index];
    let Breach { module, other, what, count, mut offenders } = constraints::breach(rules, constraint, at)?;
    let message = format!("{} does not hold: {what}", design.describe_constraint(index));
    offenders.sort_unstable();
    offenders.dedup();
    let violation = Violation::new(ViolationKind::Constraint, module, other, message);
    let violation = Violation { constraint: Some(index), offenders, ..violation };
    Some(Broken { violation, weight: constraint.weight.unwrap_or(0.0) * count as f64 })
}

/// The preferred constraints that are broken.
pub(crate) fn unmet(rules: Rules, placement: impl Fn(usize) -> Option<Placement>) -> Vec<Broken> {
    let preferred = rules.design.constraints().iter().enumerate().filter(|(_, each)| each.weight.is_some());
    preferred.filter_map(|(index, _)| breach(&rules, index, &placement)).collect()
}

/// What is wrong with the design when module `k` is at `placement(k)`. Fixed modules are obstacles,
/// and never at fault for where they are. A chip's clusters are not checked.
pub(crate) fn violations(rules: Rules, placement: impl Fn(usize) -> Option<Placement>) -> Vec<Violation> {
    let (Rules { design, chip, sites, .. }, slack) = (rules, slack(&rules));
    let placements = vec![None; design.modules().len()];
    // Whole sites, and the room for pins and feedthroughs, can add any share to a small area.
    let is_bounded = sites.is_none() && rules.wire_pitch.is_none();
    let mut checker = Checker {
        design,
        most_growth: if is_bounded { rules.fill * (1.0 + AREA_EXCESS) } else { f64::INFINITY },
        least_sizes: rules.least_sizes(),
        placements,
        slack,
        occupants: Vec::new(),
        found: Vec::new(),
    };
    for (module, id) in design.modules().iter().zip((0..).map(ModuleId)) {
        if !module.fixed && !chip.is_some_and(|chip| chip.is_cluster(id)) {
            checker.place(&rules, id, placement(id.index()));
        }
    }
    rules.all().for_each(|rule| _ = checker.check(&rules, rule));
    checker.check_overlaps();
    checker.found.truncate(MAX_VIOLATIONS);
    checker.found.sort_by_key(|violation| (violation.module, violation.other, violation.constraint));
    checker.found.dedup_by(|a, b| {
        a.other.is_some() && (a.module, a.other, a.constraint) == (b.module, b.other, b.constraint)
    });
    checker.found
}

impl Checker<'_> {
    fn report(&mut self, kind: ViolationKind, module: ModuleId, fault: &str) {
        let message = format!("'{}' {fault}", self.design.modules()[module.index()].name);
        self.found.push(Violation::new(kind, module, None, message));
    }

    fn place(&mut self, rules: &Rules, id: ModuleId, placement: Option<Placement>) {
        self.placements[id.index()] = placement;
        match placement {
            Some(at) => self.occupants.extend(rules.footprints(id, &at).into_iter().map(|rect| Occupant {
                rect,
                module: Some(id),
                fixed: false,
            })),
            None => self.report(ViolationKind::Unplaced, id, "has no position"),
        }
    }

    fn footprint(&self, id: ModuleId) -> Option<Rect> {
        Some(self.design.modules()[id.index()].halo.around(&self.placements[id.index()]?))
    }

    /// Returns early where the rule holds, or its module has no position.
    fn check(&mut self, rules: &Rules, rule: Rule) -> Option<()> {
        match rule {
            Rule::Shaped(id, shape) => {
                let at = self.placements[id.index()]?;
                let (width, height) = self.least_sizes[id.index()];
                let most_area = shape.at_least(at.orientation.size(width, height)).area() * self.most_growth;
                let fault = shape_fault(shape, &at, self.slack, most_area)?;
                self.report(ViolationKind::WrongShape, id, &fault);
            }
            Rule::Oriented(id, allowed) => {
                let wrong = self.placements[id.index()].filter(|at| !allowed.allows(at.orientation))?;
                let fault = format!(
                    "may not have the orientation {}",
                    self.design.notation.renamed(wrong.orientation).name()
                );
                self.report(ViolationKind::WrongOrientation, id, &fault);
            }
            Rule::Inside(id, region, boundary) => {
                let by = self
                    .footprint(id)?
                    .beyond(&region)
                    .into_iter()
                    .find(|by| by.is_nan() || *by > self.slack)?;
                let (kind, what) = match boundary {
                    Boundary::Outline => (ViolationKind::OutsideOutline, "the outline"),
                    Boundary::Fence => (ViolationKind::OutsideFence, "its fence"),
                };
                self.report(kind, id, &format!("leaves {what} by {}", shown(by)));
            }
            Rule::Stated(_, Constraint { weight: Some(_), .. }) => {}
            Rule::Stated(index, _) => {
                self.found.push(breach(rules, index, |module| self.placements[module])?.violation)
            }
            Rule::Blocked(rect, module) => self.occupants.push(Occupant { rect, module, fixed: true }),
            Rule::OnSites(id, sites) => {
                let rect @ Rect { x, y, width, height } = self.placements[id.index()]?.rect;
                let is_soft = matches!(self.design.modules()[id.index()].shape, Shape::Soft { .. });
                let edges = [(0, x), (1, y), (0, rect.right()), (1, rect.top())];
                let miss = |(axis, at): (usize, f64)| {
                    (at - sites.coordinate(axis, sites.position(axis, at).round())).abs()
                };
                edges.into_iter().take(if is_soft { 4 } else { 2 }).find(|&edge| miss(edge) > self.slack)?;
                let [across, upward] = sites.size;
                let [x, y, width, height] = [x, y, width, height].map(precise);
                let fault =
                    format!("is {width} x {height} at ({x}, {y}), off the sites of {across} x {upward}");
                self.report(ViolationKind::OffGrid, id, &fault);
            }
            Rule::Instance(id, chip) => {
                if let Some(fault) = chip.size_fault(id.index(), self.design) {
                    self.report(ViolationKind::WrongShape, id, &fault);
                }
                let fault = chip.grid_fault(id.index(), &self.placements[id.index()]?)?;
                self.report(ViolationKind::OffGrid, id, &fault);
            }
            Rule::Aligned(id, chip) => {
                let Rect { x, y, .. } = self.placements[id.index()]?.rect;
                let mut lines =
                    [x, y].into_iter().zip(rules.alignments).filter_map(|(at, lines)| Some((at, lines?)));
                let (_, missed) =
                    lines.find(|(at, lines)| (chip.nearest(*at) - lines.first) % lines.step != 0)?;
                let [x, y] = [x, y].map(precise);
                self.report(
                    ViolationKind::OffGrid,
                    id,
                    &format!("is at ({x}, {y}), off the grid of {}", missed.name),
                );
            }
            Rule::OutsideOtherFences(id, chip) => {
                let (footprint, module) =
                    (chip.covering(&self.footprint(id)?), &self.design.modules()[id.index()]);
                let closed =
                    chip.closed_to(id.index(), module).into_iter().find(|rect| footprint.meets(rect))?;
                if !chip.reserved.contains(&closed) {
                    self.report(
                        ViolationKind::OutsideFence,
                        id,
                        "is not within the rectangles of its region",
                    );
                    return None;
                }
                let Rect { x, y, .. } = chip.rect(&closed);
                let fault = format!("enters the FENCE region at ({x}, {y}), and is no member of it");
                self.report(ViolationKind::OnBlockage, id, &fault);
            }
        }
        Some(())
    }

    fn check_overlaps(&mut self) {
        let name = |id: ModuleId| &self.design.modules()[id.index()].name;
        let mut occupants: Vec<&Occupant> = self.occupants.iter().collect();
        let _ = each_overlap(&mut occupants, [f64::NEG_INFINITY; 2], self.slack, &mut |a, b, common| {
            let (a, b) = if b.fixed || (!a.fixed && a.module < b.module) { (a, b) } else { (b, a) };
            let module = a.module.expect("one of the two is movable");
            if a.module == b.module {
                return ControlFlow::Continue(());
            }
            let body = |id: ModuleId| {
                self.placements[id.index()].or(self.design.modules()[id.index()].placement).map(|at| at.rect)
            };
            let bodies = body(module)
                .zip(b.module.map_or(Some(b.rect), body))
                .and_then(|(own, other)| own.intersection(&other));
            let halos_only = bodies.is_none_or(|common| common.width.min(common.height) <= self.slack);
            let (kind, target) = match b.module {
                Some(other) => (ViolationKind::Overlap, format!("'{}'", name(other))),
                None => (
                    ViolationKind::OnBlockage,
                    format!("the blockage at ({}, {})", precise(b.rect.x), precise(b.rect.y)),
                ),
            };
            let own = name(module);
            let what = match (halos_only, b.module) {
                (true, Some(_)) => format!("the halos of '{own}' and {target} overlap"),
                (true, None) => format!("the halo of '{own}' overlaps {target}"),
                (false, _) => format!("'{own}' overlaps {target}"),
            };
            let common =
                bodies.and_then(|both| both.intersection(&common)).filter(|_| !halos_only).unwrap_or(common);
            let [width, height] = common.size().map(shown);
            let message = format!("{what} by {width} x {height}");
            self.found
                .push(Violation { common: Some(common), ..Violation::new(kind, module, b.module, message) });
            if self.found.len() < MAX_VIOLATIONS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
    }
}

fn shape_fault(shape: Shape, placement: &Placement, slack: f64, most_area: f64) -> Option<String> {
    let (w, h) = placement.orientation.size(placement.rect.width, placement.rect.height);
    let within = |value: f64, low: f64, high: f64| {
        (low * (1.0 - TOLERANCE)..=high * (1.0 + TOLERANCE)).contains(&value)
    };
    match shape {
        Shape::Hard { width, height } if (w - width).abs() > slack || (h - height).abs() > slack => {
            Some(format!("is {} x {}, not {width} x {height}", denoised(w), denoised(h)))
        }
        Shape::Soft { area, .. } if !within(w * h, area, most_area) => {
            Some(format!("has the area {}, not {area}", denoised(w * h)))
        }
        Shape::Soft { min_aspect, max_aspect, .. } if !within(w / h, min_aspect, max_aspect) => {
            Some(format!("has the aspect {}, outside {min_aspect} to {max_aspect}", denoised(w / h)))
        }
        _ => None,
    }
}
