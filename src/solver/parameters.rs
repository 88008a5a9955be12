//! The parameters of each stage, made from the effort. Lengths are in mean sides and forces in mean pulls.

use super::objective::Smoothing;
use crate::base::options::Options;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    Low,
    Default,
    High,
}

impl Effort {
    pub fn of(options: &Options) -> Self {
        match options.text("effort") {
            "low" => Self::Low,
            "high" => Self::High,
            _ => Self::Default,
        }
    }
}

/// The paper's preset switches every addition off.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameters {
    pub paper: bool,
    pub seed: u64,
    /// Whether blocks may change their orientations.
    pub reorient: bool,
    /// Whether stages keep stills.
    pub record: bool,
    /// The factor by which soft blocks may grow into whitespace.
    pub fill: f64,
    pub starts: StartParameters,
    pub global: GlobalParameters,
    pub legalize: LegalizeParameters,
    pub refine: RefineParameters,
    pub in_place: InPlaceParameters,
    pub pack: PackParameters,
    pub macros: MacroParameters,
}

/// Starts differ most where giants can end up in different corners, and least among many blocks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StartParameters {
    pub least: usize,
    /// The most starts without giants, and with them.
    pub most: [usize; 2],
    /// Starts times blocks, which bounds the time that further starts may take.
    pub budget: usize,
    /// The legal layouts that are refined.
    pub finalists: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct GlobalParameters {
    /// The penalty's factor per iteration.
    pub growth: f64,
    /// Bins per mean side in the finest grid, unless `grid_size` gives the bins along the longer side.
    pub resolution: f64,
    pub grid_size: Option<usize>,
    pub smoothing: Smoothing,
    pub exact_derivatives: bool,
    pub fillers: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct LegalizeParameters {
    /// Steps of the contact stage; zero skips it. Under the paper's preset it serves only the fallback.
    pub contact_steps: usize,
    /// Of the first round of search.
    pub first_sweeps: usize,
    /// Whether the search goes on after its first rounds, and what it may spend on finding a legal layout.
    pub persists: bool,
    pub patience: Budget,
}

/// Work is counted in sweeps, never in seconds, so that results repeat.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// Sweeps times blocks; a million take about a second.
    pub visits: usize,
    /// A large design gets this many sweeps whatever they cost.
    pub least_sweeps: usize,
    /// A small one has tried everything after this many per block.
    pub sweeps_per_block: usize,
}

impl Budget {
    pub fn sweeps(&self, blocks: usize) -> usize {
        (self.visits / blocks).max(self.least_sweeps).min(self.sweeps_per_block * blocks)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RefineParameters {
    /// The length of each anneal, in brief ones.
    pub anneals: &'static [usize],
    pub slides: usize,
    /// Whether the search of legalization may go on.
    pub searches: bool,
    /// While legalization has cost more than this share of the objective, the search goes on within `budget`.
    pub tolerance: f64,
    pub budget: Budget,
}

/// For legalizing the caller's placement, and for incremental runs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InPlaceParameters {
    /// What one window may spend on its search, and once more on moving blocks back.
    pub budget: Budget,
    /// Whether a window of soft blocks is searched too. That halves the blocks that move, in several times
    /// the time.
    pub searches_yielding: bool,
}

/// For the packing search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PackParameters {
    /// Of one trial's anneal.
    pub sweeps: usize,
    pub budget: Budget,
    /// In place of that for a design with buses: trials times the blocks that each is worth.
    pub routed_work: f64,
}

/// For macros among standard cells.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MacroParameters {
    /// The factor on every count of starts and trials.
    pub attempts: f64,
    /// How often a layout that legalization has disturbed may close up again.
    pub mends: usize,
}

impl Parameters {
    pub fn new(options: &Options, effort: Effort) -> Self {
        let paper = options.text("preset") == "paper";
        let addition = |name: &str| !paper && options.value::<bool>(name);
        let mut this = Self {
            paper,
            seed: options.value("seed"),
            reorient: addition("reorient"),
            record: options.value("record"),
            fill: options.value("fill"),
            ..Self::of(effort)
        };
        this.global.grid_size = options.auto("grid_size");
        this.global.exact_derivatives = options.text("derivatives") == "exact";
        this.global.fillers = addition("fillers");
        if options.text("wirelength_model") == "wa" {
            this.global.smoothing = Smoothing::WeightedAverage;
        }
        this.legalize.contact_steps *= usize::from(options.value::<bool>("contact"));
        if !addition("anneal") {
            this.refine.anneals = &[];
            this.refine.searches = false;
        }
        this.refine.slides *= usize::from(addition("slide"));
        if paper {
            (this.starts, this.macros.mends) = (Self::of(Effort::Low).starts, 0);
        }
        this
    }

    /// For a second try at global floorplanning, with about three times the iterations.
    pub fn with_slower_starts(mut self, seed: u64) -> Self {
        (self.seed, self.starts.least) = (seed, 2);
        self.starts.most = self.starts.most.map(|most| most.max(2));
        self.global.growth = self.global.growth.powf(0.3);
        self
    }

    /// Each value is given for low, default and high effort.
    pub fn of(effort: Effort) -> Self {
        let at = effort as usize;
        Self {
            paper: false,
            seed: 0,
            reorient: true,
            record: false,
            fill: 1.0,
            starts: StartParameters {
                least: [1, 1, 4][at],
                most: [[1, 1], [2, 4], [8, 16]][at],
                budget: [0, 8000, 32_000][at],
                finalists: [1, 1, 2][at],
            },
            global: GlobalParameters {
                growth: [1.08, 1.03, 1.02][at],
                resolution: [2.5, 4.0, 4.0][at],
                grid_size: None,
                smoothing: Smoothing::LogSumExp,
                exact_derivatives: false,
                fillers: true,
            },
            legalize: LegalizeParameters {
                contact_steps: [192, 400, 1000][at],
                first_sweeps: [50, 100, 300][at],
                persists: true,
                patience: Budget {
                    visits: [6, 9, 40][at] * 1_000_000,
                    least_sweeps: 1500,
                    sweeps_per_block: 1000,
                },
            },
            refine: RefineParameters {
                anneals: [&[][..], &[1], &[12, 1, 1]][at],
                slides: [1, 2, 4][at],
                searches: true,
                tolerance: [0.15, 0.035, 0.01][at],
                budget: Budget {
                    visits: [1, 4, 16][at] * 1_000_000,
                    least_sweeps: [200, 500, 1500][at],
                    sweeps_per_block: [20, 200, 600][at],
                },
            },
            in_place: InPlaceParameters {
                budget: Budget {
                    visits: [10_000, 15_000, 300_000][at],
                    least_sweeps: 0,
                    sweeps_per_block: 600,
                },
                searches_yielding: effort == Effort::High,
            },
            pack: PackParameters {
                sweeps: [200, 400, 1000][at],
                routed_work: [3e3, 1.5e4, 1e5][at],
                budget: Budget {
                    visits: [200_000, 500_000, 10_000_000][at],
                    least_sweeps: 1,
                    sweeps_per_block: [60, 500, 4000][at],
                },
            },
            macros: MacroParameters { attempts: [0.25, 1.0, 5.0][at], mends: [1, 3, 3][at] },
        }
    }
}
