//! Polygons and buses as the pictures draw them.

use super::subject::Subject;
use crate::check::{bus_pins, wired};
use crate::model::{BusPin, Cut, Module, Placement, Rect, Rules, Step, Wired};

/// The corners of a polygon as it is placed.
pub(super) fn corners(module: &Module, at: &Placement) -> Option<Vec<(f64, f64)>> {
    let polygon = module.polygon.as_ref()?;
    let ((width, height), (middle_x, middle_y)) = (polygon.size(), at.rect.center());
    let placed = |&(x, y): &(f64, f64)| {
        let (dx, dy) = at.orientation.apply(x - width / 2.0, y - height / 2.0);
        (middle_x + dx, middle_y + dy)
    };
    Some(polygon.corners().iter().map(placed).collect())
}

/// The largest rectangle of a module, which its name goes in.
pub(super) fn largest_part(module: &Module, at: &Placement) -> Rect {
    let parts = at.rect.pieces(&module.parts(at.orientation));
    parts.into_iter().max_by_key(|part| part.area().to_bits()).unwrap_or(at.rect)
}

#[derive(Default)]
pub(super) struct Buses {
    /// For each route, a rectangle of its width for each step.
    pub bands: Vec<Vec<Rect>>,
    pub pins: Vec<BusPin>,
    /// Each channel that routes run along, with the load of its fullest cut.
    pub channels: Vec<Cut>,
}

/// A route's middle line may lie on a wall of its channel, and then its band is drawn beside that.
fn bands(wired: &Wired, channels: &[Cut], route: usize) -> Vec<Rect> {
    let half = wired.width(route) / 2.0;
    let band = |step: Step| {
        let across = 1 - step.axis;
        let own = channels.iter().filter(|cut| cut.axis == step.axis && cut.routes.contains(&route));
        let walls = own.map(|cut| [[cut.rect.x, cut.rect.right()], [cut.rect.y, cut.rect.top()]][across]);
        let near = walls.filter(|[low, high]| (low - wired.slack..=high + wired.slack).contains(&step.level));
        let level = near.fold(step.level, |level, [low, high]| level.min(high - half).max(low + half));
        let level = if (level - step.level).abs() <= half { level } else { step.level };
        let [from, to] = step.span;
        [
            Rect::new(from, level - half, to - from, 2.0 * half),
            Rect::new(level - half, from, 2.0 * half, to - from),
        ][step.axis]
    };
    wired.steps(route).map(band).collect()
}

pub(super) fn buses(Subject { design, chip, options, .. }: &Subject) -> Buses {
    let placements = design.placements().unwrap_or_default();
    let rules = Rules::new(design, *chip, options);
    let Some(wired) = &wired(rules, &placements, design.routes()).filter(|_| !placements.is_empty()) else {
        return Buses::default();
    };
    let channels = wired.channels();
    let bands = (0..design.routes().len()).map(|route| bands(wired, &channels, route)).collect();
    Buses { bands, pins: bus_pins(wired).concat(), channels }
}
