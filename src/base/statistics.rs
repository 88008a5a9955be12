//! Figures about the last successful run, by name.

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
}
