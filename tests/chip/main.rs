//! LEF/DEF designs, from the files to the placed macros.

mod bad_input;
mod constraints;
mod editing;
mod flows;
mod lenience;
mod next_step;
mod placing;
mod properties;
mod reading;
mod real_files;
mod smallest_die;
mod support;
mod user_reports;
mod working_day;
mod writing;
