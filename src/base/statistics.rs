//! Figures about the last successful run or evaluation, by name.

/// One row of the table of statistics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StatisticInfo {
    /// The name, in lower case with underscores.
    pub name: &'static str,
    /// What it measures.
    pub help: &'static str,
}

macro_rules! table {
    ($($name:ident: $help:literal,)+) => {
        /// All are zero before the first run.
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub(crate) struct Statistics {
            $(pub $name: f64,)+
        }

        impl Statistics {
            pub fn get(&self, name: &str) -> Option<f64> {
                match name {
                    $(stringify!($name) => Some(self.$name),)+
                    _ => None,
                }
            }

            /// A name that it lacks is of a later release, and is left out.
            pub fn set(&mut self, name: &str, value: f64) {
                match name {
                    $(stringify!($name) => self.$name = value,)+
                    _ => {}
                }
            }
        }

        /// All statistics.
        pub fn statistics() -> &'static [StatisticInfo] {
            &[$(StatisticInfo { name: stringify!($name), help: $help },)+]
        }
    };
}

table! {
    wirelength: "Weighted half-perimeter wirelength of the result.",
    global_wirelength: "Wirelength after global floorplanning.",
    global_overlap: "Overlap after global floorplanning, as a fraction of the movable area.",
    global_iterations: "Iterations of global floorplanning.",
    displacement: "Mean Manhattan distance that legalization and refinement moved a module's centre.",
    fallbacks: "How many times legalization went on to a more forceful method.",
    timed_out: "1 if the time limit cut the run short, else 0.",
    global_seconds: "Time in global floorplanning.",
    legalize_seconds: "Time in legalization.",
    refine_seconds: "Time in refinement.",
    total_seconds: "Time of the whole run.",
    candidate: "The number of the candidate, from 0 for the best.",
    moved_modules: "How many modules an incremental run or legalization moved from where they were.",
    routed_wirelength: "For buses: the length of all routes, each times its wires.",
    feedthrough_area: "For buses: the area that soft modules need for the routes through them.",
    die_x: "For DEF: the left edge of the die. It keeps its distance from the core, as the other edges do.",
    die_y: "For DEF: the bottom edge of the die.",
    die_width: "For DEF: the width of the die.",
    die_height: "For DEF: the height of the die.",
    density_asked: "For DEF: the option cell_density that the design was read with.",
    density_needed: "For DEF: the standard cells' area over that of the rows which the macros leave them.",
    routing_load: "For DEF: the estimated wires over the free tracks, in the place where that is most.",
    routing_load_x: "For DEF: the x of that place.",
    routing_load_y: "For DEF: the y of that place.",
    cut_off: "For DEF: the share of the cells' space that macros cut off from its largest piece.",
    cost: "For DEF: what ranks placements of one design. It is the wirelength times the four factors below.",
    cost_routing: "For DEF: the factor for the load on the routing layers.",
    cost_overflow: "For DEF: the factor for wires beyond the usable tracks; 1 if there are none.",
    cost_raggedness: "For DEF: the factor for an untidy space for the cells; 1 for a plain rectangle.",
    cost_preferences: "For DEF: the factor for preferred constraints that are broken; 1 if all hold.",
}
