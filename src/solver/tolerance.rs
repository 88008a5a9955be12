//! The budget of rounding errors. Lengths are shares of the outline's longer side.
//!
//! The checker forgives 1e-9. Lowering spends 0.6e-10 of that on rounding lengths, the stages spend `OVERLAP`
//! or `CONDITION`, and snapping spends `SNAP`. Only what is off by `PROOF` cannot pass.

/// Boxes that overlap by less are apart.
pub(crate) const OVERLAP: f64 = 2e-10;
/// A condition that is off by less holds.
pub(crate) const CONDITION: f64 = 2e-10;
/// The most that snapping changes a soft side or misses a line by, where there is no grid.
pub(crate) const SNAP: f64 = 3e-10;
/// A refusal needs lengths that differ by this much.
pub(crate) const PROOF: f64 = 2e-9;
/// The same for sums of many lengths or areas, as a share of the sum.
pub(crate) const PROOF_OF_SUM: f64 = 1e-8;

/// A count of grid steps that is this near to a whole or a half one is that count.
pub(crate) const STEP_COUNT: f64 = 1e-4;

/// Overlaps this shallow are a few steps of single precision at 1.
pub(crate) const SINGLE_OVERLAP: f32 = 4e-7;
/// A smaller share of a cost in single precision is no gain.
pub(crate) const SINGLE_COST: f32 = 1e-6;
