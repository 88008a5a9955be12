//! The one authority on legality. It shares no code with the legalizer.

use std::ops::ControlFlow;

use crate::model::{Design, Module, ModuleId, Placement, Rect, Shape};

/// Of the outline's longer side for lengths, and relative for areas and aspects.
const TOLERANCE: f64 = 1e-9;
/// A soft module may be this much larger than its area, as files round their sizes.
const AREA_EXCESS: f64 = 0.01;
/// The list stops here: modules on one spot have quadratically many overlaps.
const MAX_VIOLATIONS: usize = 10_000;

/// Which rule is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ViolationKind {
    /// The module has no position.
    Unplaced,
    /// Two modules, or their halos, overlap.
    Overlap,
    /// The module or its halo crosses the outline.
    OutsideOutline,
    /// The module or its halo crosses its fence.
    OutsideFence,
    /// The module or its halo overlaps a blockage.
    OnBlockage,
    /// A hard module's size, or a soft module's area or aspect, is wrong.
    WrongShape,
    /// The module's orientation is not allowed.
    WrongOrientation,
    /// A macro of a DEF design is off the manufacturing grid.
    OffGrid,
}

impl ViolationKind {
    /// The name, in lower case with underscores.
    pub fn name(self) -> &'static str {
        [
            "unplaced",
            "overlap",
            "outside_outline",
            "outside_fence",
            "on_blockage",
            "wrong_shape",
            "wrong_orientation",
            "off_grid",
        ][self as usize]
    }
}

/// One broken rule.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// Which rule.
    pub kind: ViolationKind,
    /// The module at fault.
    pub module: ModuleId,
    /// The second module of an overlap.
    pub other: Option<ModuleId>,
    /// What is wrong, with names and numbers.
    pub message: String,
}

/// What is wrong with the design when module `k` is at `placement(k)`. Fixed modules are obstacles,
/// and never at fault themselves.
pub(crate) fn violations(design: &Design, placement: impl Fn(usize) -> Option<Placement>) -> Vec<Violation> {
    let outline = design.outline();
    // Far from the origin, coordinates cannot be told apart more finely than their rounding.
    let rounding = 8.0 * f64::EPSILON * outline.x.abs().max(outline.y.abs());
    let slack = TOLERANCE * outline.width.max(outline.height) + rounding;
    let mut found = Vec::new();
    let mut boxes: Vec<Occupant> =
        design.blockages().iter().map(|&rect| Occupant { rect, module: None, fixed: true }).collect();
    for (index, module) in design.modules().iter().enumerate().filter(|(_, module)| !module.is_pad()) {
        let id = ModuleId(index as u32);
        let mut report = |kind: ViolationKind, fault: String| {
            found.push(Violation {
                kind,
                module: id,
                other: None,
                message: format!("'{}' {fault}", module.name),
            });
        };
        let Some(placement) = placement(index) else {
            report(ViolationKind::Unplaced, "has no position".into());
            continue;
        };
        boxes.push(Occupant { rect: module.halo.around(&placement), module: Some(id), fixed: module.fixed });
        if !module.fixed {
            check_module(module, &placement, &outline, slack, &mut report);
        }
    }
    let _ = each_overlap(
        &mut boxes.iter().collect::<Vec<_>>(),
        [f64::NEG_INFINITY; 2],
        slack,
        &mut |a, b, common| {
            let (a, b) = if b.fixed || (!a.fixed && a.module < b.module) { (a, b) } else { (b, a) };
            let module = a.module.expect("one of the two is movable");
            let name = |id: ModuleId| &design.modules()[id.index()].name;
            let (kind, target) = match b.module {
                Some(other) => (ViolationKind::Overlap, format!("'{}'", name(other))),
                None => (ViolationKind::OnBlockage, format!("the blockage at ({}, {})", b.rect.x, b.rect.y)),
            };
            let message =
                format!("'{}' overlaps {target} by {} x {}", name(module), common.width, common.height);
            found.push(Violation { kind, module, other: b.module, message });
            if found.len() < MAX_VIOLATIONS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        },
    );
    found.truncate(MAX_VIOLATIONS);
    found.sort_by_key(|violation| (violation.module, violation.other));
    found
}

fn check_module(
    module: &Module,
    placement: &Placement,
    outline: &Rect,
    slack: f64,
    report: &mut dyn FnMut(ViolationKind, String),
) {
    let rect = module.halo.around(placement);
    let regions = [
        (Some(*outline), ViolationKind::OutsideOutline, "the outline"),
        (module.fence, ViolationKind::OutsideFence, "its fence"),
    ];
    for (region, kind, what) in regions {
        let Some(region) = region else { continue };
        let beyond =
            [region.x - rect.x, region.y - rect.y, rect.right() - region.right(), rect.top() - region.top()];
        if let Some(by) = beyond.into_iter().find(|by| by.is_nan() || *by > slack) {
            report(kind, format!("leaves {what} by {by}"));
        }
    }
    if !module.orientations.allows(placement.orientation) {
        report(
            ViolationKind::WrongOrientation,
            format!("may not have the orientation {}", placement.orientation.name()),
        );
    }
    let (w, h) = placement.orientation.size(placement.rect.width, placement.rect.height);
    let within = |value: f64, low: f64, high: f64| {
        (low * (1.0 - TOLERANCE)..=high * (1.0 + TOLERANCE)).contains(&value)
    };
    let fault = match module.shape {
        Shape::Hard { width, height } if (w - width).abs() > slack || (h - height).abs() > slack => {
            format!("is {w} x {h}, not {width} x {height}")
        }
        Shape::Soft { area, .. } if !within(w * h, area, area * (1.0 + AREA_EXCESS)) => {
            format!("has the area {}, not {area}", w * h)
        }
        Shape::Soft { min_aspect, max_aspect, .. } if !within(w / h, min_aspect, max_aspect) => {
            format!("has the aspect {}, outside {min_aspect} to {max_aspect}", w / h)
        }
        _ => return,
    };
    report(ViolationKind::WrongShape, fault);
}

struct Occupant {
    rect: Rect,
    /// `None` for a blockage.
    module: Option<ModuleId>,
    fixed: bool,
}

/// Up to this many boxes are swept without being split.
const MAX_SWEPT: usize = 256;

type OverlapVisitor<'a> = dyn FnMut(&Occupant, &Occupant, Rect) -> ControlFlow<()> + 'a;

/// Visits the pairs that overlap by more than `slack`, are not both fixed, and whose common part has its
/// lower-left corner at or beyond `from`. Many boxes are first split by a line, along x or y.
fn each_overlap(
    boxes: &mut [&Occupant],
    from: [f64; 2],
    slack: f64,
    visit: &mut OverlapVisitor<'_>,
) -> ControlFlow<()> {
    let count = boxes.len();
    let span = |occupant: &Occupant, axis: usize| {
        [[occupant.rect.x, occupant.rect.right()], [occupant.rect.y, occupant.rect.top()]][axis]
    };
    for axis in (0..2).filter(|_| count > MAX_SWEPT) {
        let start = |occupant: &Occupant| span(occupant, axis)[0];
        boxes.select_nth_unstable_by(count / 2, |a, b| start(a).total_cmp(&start(b)));
        let line = start(boxes[count / 2]);
        let mut after: Vec<&Occupant> = boxes.iter().copied().filter(|b| span(b, axis)[1] > line).collect();
        if after.len() < count * 3 / 5 {
            let mut before: Vec<&Occupant> = boxes.iter().copied().filter(|b| start(b) < line).collect();
            let mut beyond = from;
            beyond[axis] = line.max(from[axis]);
            each_overlap(&mut before, from, slack, visit)?;
            return each_overlap(&mut after, beyond, slack, visit);
        }
    }
    boxes.sort_by(|a, b| a.rect.x.total_cmp(&b.rect.x));
    for (index, a) in boxes.iter().enumerate() {
        let (right, top) = (a.rect.right() - slack, a.rect.top());
        for b in boxes[index + 1..].iter().take_while(|b| b.rect.x < right) {
            if b.rect.y < top
                && !(a.fixed && b.fixed)
                && let Some(common) = a.rect.intersection(&b.rect)
                && common.width.min(common.height) > slack
                && common.x >= from[0]
                && common.y >= from[1]
            {
                visit(a, b, common)?;
            }
        }
    }
    ControlFlow::Continue(())
}
