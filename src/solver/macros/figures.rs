//! The figures that say whether a placement of macros is any good.

use super::{clearances::Clearances, room::Room};
use crate::base::statistics::Statistics;
use crate::model::Placement;
use crate::solver::geometry::Pose;
use crate::solver::problem::{Problem, Role};
use crate::solver::terms::routing_load;

impl Room<'_> {
    /// Adds them to statistics that have the wirelength. `whole` is the problem of all blocks.
    pub fn add_figures(&self, whole: &Problem, placements: &[Placement], statistics: &mut Statistics) {
        let die = self.chip.rect(&self.chip.within(&self.frame.outline).with_margins(self.chip.die_margins));
        [statistics.die_x, statistics.die_y] = [die.x, die.y];
        [statistics.die_width, statistics.die_height] = die.size();
        statistics.density_asked = self.chip.cell_density;
        statistics.cost_preferences = self.frame.forgone(placements).exp();
        [statistics.cost_routing, statistics.cost_overflow, statistics.cost_raggedness] = [1.0; 3];
        if !whole.blocks.is_empty() {
            let layout = self.frame.layout(&whole.blocks, placements);
            let load = routing_load(self.frame, self.chip, whole, &layout);
            statistics.routing_load = load.worst;
            [statistics.routing_load_x, statistics.routing_load_y] = self.frame.user_point(load.worst_place);
            statistics.cost_routing = load.factor;
            statistics.cost_overflow = load.overflow_factor;

            let macros = |layout: &[Pose]| -> Vec<Pose> {
                let all = layout.iter().zip(&whole.blocks);
                all.filter(|(_, block)| block.role == Role::Macro).map(|(pose, _)| *pose).collect()
            };
            let (roomy, padding) = self.roomy(whole, Clearances::ALL, &[]);
            let style = self.style(&roomy, whole, Clearances::ALL);
            statistics.cost_raggedness = style.factor(&macros(&padding.add(&layout)), &whole.outline);
            let solids = macros(&layout).iter().map(Pose::bounds).chain(style.ground).collect::<Vec<_>>();
            statistics.cut_off = style.raggedness.enclaves(&solids, &whole.outline).share;
        }
        let Statistics { wirelength, cost_routing, cost_overflow, cost_raggedness, cost_preferences, .. } =
            *statistics;
        statistics.cost = wirelength * cost_routing * cost_overflow * cost_raggedness * cost_preferences;
    }
}
