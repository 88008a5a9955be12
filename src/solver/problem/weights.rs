//! The solver's weight of a net.
//!
//! A few nets that outweigh all others by far act as rules: their blocks abut, whatever the rest costs. More
//! weight changes nothing in the best floorplan, but it would set every scale of the search and drown the
//! other nets. So such nets are scaled down together, as far as leaves them in command.

use crate::model::Design;

/// A heavy net still weighs this many times the light nets of any block that a heavy net is on.
const COMMAND: f64 = 4.0;
/// The heavy nets are on at most this share of the movable modules, or they are the design itself.
const MAX_SHARE: f64 = 0.25;

#[derive(Clone, Copy)]
pub(crate) struct Weights {
    /// The user's weight of the solver's 1.
    pub unit: f64,
    /// Weights from `heavy` up are multiplied by `factor`.
    heavy: f64,
    factor: f64,
}

impl Weights {
    pub fn new(design: &Design) -> Self {
        let mut weights: Vec<f64> =
            design.nets().map(|net| net.weight).filter(|&weight| weight > 0.0).collect();
        weights.dedup();
        weights.sort_unstable_by(f64::total_cmp);
        let most = weights.last().copied().unwrap_or(1.0);
        let widest_gap = weights.windows(2).max_by(|a, b| (a[1] / a[0]).total_cmp(&(b[1] / b[0])));
        let heavy =
            widest_gap.filter(|pair| pair[1] > COMMAND * pair[0]).map_or(f64::INFINITY, |pair| pair[1]);
        let factor = if heavy.is_finite() { needed_factor(design, heavy) } else { 1.0 };
        Self { unit: (most * factor).max(f64::MIN_POSITIVE), heavy, factor }
    }

    pub fn of(&self, weight: f64) -> f64 {
        f64::from((if weight >= self.heavy { weight * self.factor } else { weight } / self.unit) as f32)
    }
}

fn needed_factor(design: &Design, heavy: f64) -> f64 {
    // Per module: the weight of its light nets, and whether it has a heavy one.
    let mut pulls = vec![(0.0, false); design.modules().len()];
    let mut heaviest_light = 0f64;
    for net in design.nets() {
        for pin in net.pins {
            let pull = &mut pulls[pin.module.index()];
            if net.weight >= heavy { pull.1 = true } else { pull.0 += net.weight }
        }
        heaviest_light = heaviest_light.max(if net.weight < heavy { net.weight } else { 0.0 });
    }
    let movable =
        || pulls.iter().zip(design.modules()).filter(|(_, module)| !module.fixed).map(|(pull, _)| pull);
    let commanded = || movable().filter(|pull| pull.1).map(|pull| pull.0);
    let is_minority = commanded().count() as f64 <= MAX_SHARE * movable().count() as f64;
    if is_minority { (COMMAND * commanded().fold(heaviest_light, f64::max) / heavy).min(1.0) } else { 1.0 }
}
