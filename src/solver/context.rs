//! What every stage of one run shares: the chosen method, and the line to the caller.

use crate::base::control::{Control, LogLevel, Stage};
use crate::base::error::Result;
use crate::base::options::Options;
use crate::solver::kernel::wirelength::Smoothing;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effort {
    Low,
    Default,
    High,
}

impl Effort {
    /// The one of three values that belongs to this effort.
    pub fn pick<T: Copy>(self, values: [T; 3]) -> T {
        values[self as usize]
    }
}

/// The options of a run. The paper's preset switches every addition off.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub effort: Effort,
    pub paper: bool,
    pub seed: u64,
    pub smoothing: Smoothing,
    pub exact_derivatives: bool,
    pub grid_size: Option<usize>,
    pub reorient: bool,
    pub fillers: bool,
    pub contact: bool,
    pub anneal: bool,
    pub slide: bool,
}

impl Settings {
    pub fn new(options: &Options) -> Self {
        let paper = options.text("preset") == "paper";
        let addition = |name: &str| !paper && options.value::<bool>(name);
        Self {
            effort: match options.text("effort") {
                "low" => Effort::Low,
                "high" => Effort::High,
                _ => Effort::Default,
            },
            paper,
            seed: options.value("seed"),
            smoothing: match options.text("wirelength_model") {
                "wa" => Smoothing::WeightedAverage,
                _ => Smoothing::LogSumExp,
            },
            exact_derivatives: options.text("derivatives") == "exact",
            grid_size: options.auto("grid_size"),
            reorient: addition("reorient"),
            fillers: addition("fillers"),
            // Also under the paper's preset, where it serves only the fallback.
            contact: options.value("contact"),
            anneal: addition("anneal"),
            slide: addition("slide"),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub settings: Settings,
    pub control: &'a Control<'a>,
    /// The user's wirelength of the solver's 1. Work that runs beside other work has none, and
    /// reports no progress.
    pub wirelength_unit: Option<f64>,
}

impl Context<'_> {
    /// Fails once the run is cancelled or out of time.
    pub fn check(&self) -> Result<()> {
        self.control.check()
    }

    /// Reports progress, and checks.
    pub fn report(&self, stage: Stage, fraction: f64, wirelength: f64, overlap: f64) -> Result<()> {
        if let Some(unit) = self.wirelength_unit {
            self.control.progress(stage, fraction, wirelength * unit, overlap);
        }
        self.check()
    }

    pub fn log(&self, level: LogLevel, message: impl Into<String>) {
        if self.wirelength_unit.is_some() {
            self.control.log(level, message.into());
        }
    }

    pub fn silent(&self) -> Self {
        Self { wirelength_unit: None, ..*self }
    }
}
