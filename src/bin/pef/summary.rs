//! The summary on standard output.

use std::io::{self, Write};

use pef::{Floorplan, Module, Shape, Violation};

use super::terminal::printable;

/// Listed without `--verbose`.
const FIRST_VIOLATIONS: usize = 10;

pub struct Summary<'a> {
    pub plan: &'a Floorplan,
    pub violations: &'a [Violation],
    /// How long the run took, if there was one.
    pub seconds: Option<f64>,
    pub verbose: bool,
}

impl Summary<'_> {
    pub fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { plan, violations, seconds, verbose } = *self;
        let count =
            |wanted: fn(&Module) -> bool| plan.modules().iter().filter(|module| wanted(module)).count();
        let hard = count(|module| !module.fixed && matches!(module.shape, Shape::Hard { .. }));
        let soft = count(|module| !module.fixed && matches!(module.shape, Shape::Soft { .. }));
        let pads = count(|module| module.shape == Shape::Pad);
        let fixed = count(|module| module.fixed) - pads;
        let nets = plan.nets().len();
        writeln!(
            out,
            "design      {hard} hard, {soft} soft and {fixed} fixed modules, {pads} pads, {nets} nets"
        )?;
        let outline = plan.outline();
        let movable = plan.modules().iter().filter(|module| !module.fixed);
        let share = 100.0 * movable.fold(0.0, |sum, module| sum + module.shape.area()) / outline.area();
        let (width, height) = (figure(outline.width), figure(outline.height));
        writeln!(out, "outline     {width} x {height}, {share:.1}% of it movable modules")?;
        if let Ok(wirelength) = plan.wirelength() {
            writeln!(out, "wirelength  {}", figure(wirelength))?;
        }
        if let Some(seconds) = seconds {
            writeln!(out, "time        {seconds:.2} s")?;
            for info in pef::statistics().iter().filter(|_| verbose) {
                writeln!(
                    out,
                    "  {:22} {}",
                    info.name,
                    figure(plan.statistic(info.name).unwrap_or_default())
                )?;
            }
        }
        match violations.len() {
            0 => writeln!(out, "result      legal")?,
            1 => writeln!(out, "result      not legal: 1 violation")?,
            count => writeln!(out, "result      not legal: {count} violations")?,
        }
        list(out, violations, verbose)?;
        let unmet = plan.unmet_preferences();
        if !unmet.is_empty() {
            let preferred =
                plan.constraints().iter().filter(|constraint| constraint.weight.is_some()).count();
            writeln!(out, "given up    {} of {preferred} preferred constraints", unmet.len())?;
            list(out, &unmet, verbose)?;
        }
        out.flush()
    }
}

fn list(out: &mut dyn Write, violations: &[Violation], verbose: bool) -> io::Result<()> {
    let listed = if verbose { violations.len() } else { violations.len().min(FIRST_VIOLATIONS) };
    for violation in &violations[..listed] {
        writeln!(out, "  {}", printable(&violation.message))?;
    }
    if listed < violations.len() {
        writeln!(out, "  and {} more, which --verbose lists", violations.len() - listed)?;
    }
    Ok(())
}

/// At least six significant digits, and all of the whole part.
fn figure(value: f64) -> String {
    let decimals = if value == 0.0 { 0.0 } else { (5.0 - value.abs().log10().floor()).max(0.0) };
    let digits = format!("{value:.*}", decimals as usize);
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.').into() } else { digits }
}
