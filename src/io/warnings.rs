//! A reader's warnings, one of each kind however often a file repeats the cause.

use std::fmt::Display;

use crate::base::control::{LogLevel, Monitor};

#[derive(Default)]
pub(super) struct Warnings(Vec<Warning>);

struct Warning {
    kind: &'static str,
    first: String,
    repeats: usize,
}

impl Warnings {
    /// Reports the warnings of `read`, also if it fails.
    pub fn during<T>(monitor: &mut dyn Monitor, read: impl FnOnce(&mut Self) -> T) -> T {
        let mut warnings = Self::default();
        let result = read(&mut warnings);
        warnings.report(monitor);
        result
    }

    pub fn add(&mut self, kind: &'static str, place: impl Display, cause: impl Display) {
        match self.0.iter_mut().find(|warning| warning.kind == kind) {
            Some(warning) => warning.repeats += 1,
            None => self.0.push(Warning { kind, first: format!("{place}: {cause}"), repeats: 0 }),
        }
    }

    /// Logs the warnings so far, also those that came before an error.
    pub fn report(self, monitor: &mut dyn Monitor) {
        for Warning { first, repeats, .. } in self.0 {
            let message = if repeats == 0 { first } else { format!("{first} (and {repeats} more like it)") };
            monitor.log(LogLevel::Warning, &message);
        }
    }
}
