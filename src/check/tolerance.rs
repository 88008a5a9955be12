//! What the checker forgives.

use crate::model::Rules;

/// Of the outline's longer side for lengths, and relative for areas and aspects.
pub(super) const TOLERANCE: f64 = 1e-9;

/// Lengths that differ by no more than this are equal.
pub(super) fn slack(rules: &Rules) -> f64 {
    let outline = rules.design.outline();
    // Far from the origin, coordinates cannot be told apart more finely than their rounding.
    let rounding = 8.0 * f64::EPSILON * outline.x.abs().max(outline.y.abs());
    TOLERANCE * outline.width.max(outline.height) + rounding
}
