//! A monitor that remembers the warnings which it passes on.

use std::ops::ControlFlow;

use crate::base::control::{LogLevel, Monitor, Progress};
use crate::base::error::Result;

struct Witness<'a> {
    monitor: &'a mut dyn Monitor,
    warnings: Vec<String>,
}

impl Monitor for Witness<'_> {
    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        self.monitor.progress(progress)
    }

    fn log(&mut self, level: LogLevel, message: &str) {
        self.warnings.extend((level == LogLevel::Warning).then(|| message.into()));
        self.monitor.log(level, message);
    }

    fn is_cancelled(&mut self) -> bool {
        self.monitor.is_cancelled()
    }
}

/// The result of `work`, and its warnings.
pub(super) fn witnessed<T>(
    monitor: &mut dyn Monitor,
    work: impl FnOnce(&mut dyn Monitor) -> Result<T>,
) -> Result<(T, Vec<String>)> {
    let mut witness = Witness { monitor, warnings: Vec::new() };
    Ok((work(&mut witness)?, witness.warnings))
}
