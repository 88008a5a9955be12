//! Messages and the progress bar, on standard error.

use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::ops::ControlFlow;

use indicatif::{ProgressBar, ProgressStyle};
use pef::{LogLevel, Monitor, Progress};

const BAR_STEPS: u64 = 1000;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Verbosity {
    Quiet,
    Normal,
    Verbose,
}

pub struct Terminal {
    pub verbosity: Verbosity,
    bar: Option<ProgressBar>,
}

impl Terminal {
    pub fn new(verbosity: Verbosity) -> Self {
        Self { verbosity, bar: None }
    }

    pub fn clear_bar(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }

    /// A line on standard error. There is nowhere to report a failure to write it.
    pub fn say(&mut self, line: impl Display) {
        self.clear_bar();
        let _ = writeln!(std::io::stderr(), "{}", printable(&line.to_string()));
    }
}

/// Text from files, without the control characters that a terminal would act on.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

impl Monitor for Terminal {
    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        if self.bar.is_none() && self.verbosity > Verbosity::Quiet && std::io::stderr().is_terminal() {
            let style = ProgressStyle::with_template("{prefix:8} {bar:30.cyan/blue} {elapsed:>3} {wide_msg}");
            let style = style.expect("the template is valid").progress_chars("━╸─");
            self.bar = Some(ProgressBar::new(BAR_STEPS).with_style(style));
        }
        if let Some(bar) = &self.bar {
            let Progress { stage, fraction, wirelength, overlap, .. } = *progress;
            bar.set_prefix(stage.name());
            bar.set_message(format!("wirelength {wirelength:.4e}, overlap {:.1}%", 100.0 * overlap));
            bar.set_position((fraction * BAR_STEPS as f64) as u64);
        }
        ControlFlow::Continue(())
    }

    fn log(&mut self, level: LogLevel, message: &str) {
        match level {
            LogLevel::Warning if self.verbosity > Verbosity::Quiet => {
                self.say(format_args!("warning: {message}"))
            }
            _ if self.verbosity == Verbosity::Verbose => self.say(message),
            _ => {}
        }
    }
}
