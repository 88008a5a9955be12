//! Rectangles and placements for the page.

use serde_json::{Value, json};

use crate::model::{Placement, Rect, Still};

/// A frame's lengths are whole numbers, of which this many make the outline's longer side.
const FRAME_STEPS: f64 = 16384.0;

pub(super) fn rect(Rect { x, y, width, height }: Rect) -> Value {
    json!([x, y, width, height])
}

pub(super) fn placement(at: Placement) -> Value {
    json!({"rect": rect(at.rect), "orientation": at.orientation as u8})
}

/// All modules in few bytes: every x first, then every y and so on, which packs better. Edges are rounded,
/// not sizes, so that modules which abut still do.
pub(super) fn frame(outline: &Rect, placements: &[Placement]) -> Value {
    let step = outline.width.max(outline.height) / FRAME_STEPS;
    // Whole lengths often lie exactly between two steps, where noise would decide.
    let steps = |length: f64| (length / step + 0.499).floor() as i64;
    let numbers = |Placement { rect, orientation }: &Placement| {
        let [left, right] = [rect.x, rect.right()].map(|x| steps(x - outline.x));
        let [bottom, top] = [rect.y, rect.top()].map(|y| steps(y - outline.y));
        [left, bottom, right.saturating_sub(left), top.saturating_sub(bottom), *orientation as i64]
    };
    let columns = (0..5).flat_map(|k| placements.iter().map(move |at| numbers(at)[k]));
    json!({"outline": rect(*outline), "step": step, "numbers": columns.collect::<Value>()})
}

pub(super) fn still(Still { stage, title, outline, placements, wirelength, overlap }: &Still) -> Value {
    json!({
        "stage": stage.name(), "title": title, "wirelength": wirelength, "overlap": overlap,
        "frame": frame(outline, placements),
    })
}
