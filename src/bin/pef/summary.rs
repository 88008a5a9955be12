//! The summary on standard output.

use std::io::{self, Write};

use pef::{ConstraintKind, Floorplan, Module, Placement, Rect, Shape, Violation, ViolationKind};

use super::terminal::printable;

/// Listed without `--verbose`.
const FIRST_LINES: usize = 10;

pub struct Summary<'a> {
    pub plan: &'a Floorplan,
    pub violations: &'a [Violation],
    /// The modules' placements before a run that keeps them as far as it can.
    pub before: Option<&'a [Option<Placement>]>,
    /// How long the run took, if there was one.
    pub seconds: Option<f64>,
    pub verbose: bool,
}

impl Summary<'_> {
    pub fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { plan, violations, seconds, verbose, .. } = *self;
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
        let share = 100.0 * movable.fold(0.0, |sum, module| sum + module.area()) / outline.area();
        let (width, height) = (figure(outline.width), figure(outline.height));
        writeln!(out, "outline     {width} x {height}, {share:.1}% of it movable modules")?;
        if let Ok(wirelength) = plan.wirelength() {
            writeln!(out, "wirelength  {}", figure(wirelength))?;
        }
        if !plan.routes().is_empty() {
            let [length, area] =
                ["routed_wirelength", "feedthrough_area"].map(|name| figure(self.statistic(name)));
            writeln!(
                out,
                "routes      {}, with {length} of wire and an area of {area} for feedthroughs",
                plan.routes().len()
            )?;
        }
        for (number, group) in
            plan.constraints().iter().enumerate().filter(|(_, each)| each.kind == ConstraintKind::Group)
        {
            if let Ok(region) = plan.constraint_region(number) {
                let [x, y, width, height] = [region.x, region.y, region.width, region.height].map(figure);
                writeln!(out, "group       {width} x {height} at ({x}, {y}), {}", printable(&group.name))?;
            }
        }
        if self.statistic("density_asked") > 0.0 {
            self.print_figures(out)?;
            self.print_moves(out)?;
        }
        self.print_candidates(out)?;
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
        // What is off its grid is seldom the cause of the rest.
        let mut causes_first: Vec<&Violation> = violations.iter().collect();
        causes_first.sort_by_key(|each| each.kind == ViolationKind::OffGrid);
        list(out, causes_first.iter().map(|each| &each.message), verbose)?;
        let unmet = plan.unmet_preferences();
        if !unmet.is_empty() {
            let preferred =
                plan.constraints().iter().filter(|constraint| constraint.weight.is_some()).count();
            writeln!(out, "given up    {} of {preferred} preferred constraints", unmet.len())?;
            list(out, unmet.iter().map(|each| &each.message), verbose)?;
        }
        out.flush()
    }

    fn statistic(&self, name: &str) -> f64 {
        self.plan.statistic(name).unwrap_or_default()
    }

    /// Those of a chip.
    fn print_figures(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.plan.option("smallest_outline") == Ok("true") {
            let [x, y, width, height] =
                ["x", "y", "width", "height"].map(|part| self.statistic(&format!("die_{part}")));
            for (label, rect) in [("die", Rect::new(x, y, width, height)), ("core", self.plan.outline())] {
                // In full, for the floorplan step, but without the noise of sums.
                let corners = [rect.x, rect.y, rect.right(), rect.top()]
                    .map(|at| ((at * 1e6).round() / 1e6).to_string());
                writeln!(out, "{label:12}{}", corners.join(" "))?;
            }
        }
        let [needed, asked] = ["density_needed", "density_asked"].map(|name| self.statistic(name));
        writeln!(out, "cells       need a density of {needed:.2}, and {asked:.2} is asked for")?;
        let [load, x, y] =
            ["routing_load", "routing_load_x", "routing_load_y"].map(|name| self.statistic(name));
        if load > 0.0 {
            writeln!(out, "routing     at most {:.0}% of the tracks, at ({x:.1}, {y:.1})", 100.0 * load)?;
        }
        writeln!(out, "cut off     {:.1}% of the cells' space", 100.0 * self.statistic("cut_off"))?;
        let factor = |part: &str| format!(" x {:.3} {part}", self.statistic(&format!("cost_{part}")));
        let factors = ["routing", "overflow", "raggedness", "preferences"].map(factor).concat();
        writeln!(out, "cost        {} = wires{factors}", figure(self.statistic("cost")))
    }

    fn print_candidates(&self, out: &mut dyn Write) -> io::Result<()> {
        let count = self.plan.candidate_count();
        for number in (0..count).filter(|_| count > 1) {
            let statistic = |name: &str| self.plan.candidate_statistic(number, name).unwrap_or_default();
            write!(out, "candidate {number:<3} wirelength {}", figure(statistic("wirelength")))?;
            if statistic("density_asked") > 0.0 {
                let [load, cut_off] = ["routing_load", "cut_off"].map(|name| 100.0 * statistic(name));
                write!(
                    out,
                    ", routing {load:.0}%, cut off {cut_off:.1}%, cost {}",
                    figure(statistic("cost"))
                )?;
            }
            writeln!(out, "{}", if number as f64 == self.statistic("candidate") { " (chosen)" } else { "" })?;
        }
        Ok(())
    }

    /// Of a chip's macros.
    fn print_moves(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(before) = self.before else { return Ok(()) };
        let is_macro =
            |(module, _): &(&Module, _)| matches!(module.shape, Shape::Hard { .. }) && !module.fixed;
        let macros = || self.plan.modules().iter().zip(before).filter(is_macro);
        // Positions are in whole database units, so a millionth of a micron is only rounding.
        let place =
            |at: Placement| ([at.rect.x, at.rect.y].map(|length| (length * 1e6).round()), at.orientation);
        let moved =
            macros().filter(|(module, old)| old.is_some() && old.map(place) != module.placement.map(place));
        let placed = macros().filter(|(_, old)| old.is_none());
        for (label, all) in [("moved", moved.collect::<Vec<_>>()), ("placed", placed.collect())] {
            writeln!(out, "{label:12}{} of {} macros", all.len(), macros().count())?;
            list(out, all.iter().map(|(module, _)| &module.name), self.verbose)?;
        }
        Ok(())
    }
}

fn list<'a>(
    out: &mut dyn Write,
    lines: impl ExactSizeIterator<Item = &'a String>,
    verbose: bool,
) -> io::Result<()> {
    let count = lines.len();
    let listed = if verbose { count } else { count.min(FIRST_LINES) };
    lines.take(listed).try_for_each(|line| writeln!(out, "  {}", printable(line)))?;
    if listed < count {
        writeln!(out, "  and {} more, which --verbose lists", count - listed)?;
    }
    Ok(())
}

/// At least six significant digits, and all of the whole part.
fn figure(value: f64) -> String {
    let decimals = if value == 0.0 { 0.0 } else { (5.0 - value.abs().log10().floor()).max(0.0) };
    let digits = format!("{value:.*}", decimals as usize);
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.').into() } else { digits }
}
