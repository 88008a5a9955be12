//! The tables of the smallest outline, and the plot of the manual.

use std::fmt::Write;
use std::path::Path;

use crate::process::{Result, Run, geometric_mean, place};
use crate::{Table, row};

const WEIGHTS: [f64; 5] = [0.0, 0.1, 0.25, 0.5, 1.0];

fn run_seeds(design: &Path, flags: &str) -> Result<Vec<Run>> {
    (1..=3).map(|seed| place(design, &format!("--smallest-outline {flags} --seed {seed}"))).collect()
}

pub fn smallest(folder: &Path) -> Result<Table> {
    let mut table = vec![row("Design|Soft|Hard")];
    for name in ["n100", "n200", "n300"] {
        let mut cells = vec![name.to_string()];
        for (kind, flags) in [("soft", "--soften 3"), ("hard", "")] {
            let design = folder.join(format!("gsrc-{kind}/{name}.blocks"));
            let runs = run_seeds(&design, &format!("--area-weight 1 {flags}"))?;
            let worst = |figure: fn(&Run) -> f64| runs.iter().map(figure).fold(0.0, f64::max);
            cells.push(format!(
                "{:.2}% ({:.1} s)",
                100.0 * worst(|run| run.whitespace),
                worst(|run| run.seconds)
            ));
        }
        table.push(cells);
    }
    Ok(table)
}

/// `points` are whitespace in percent and wirelength in thousands, one for each weight.
fn plot(points: &[[f64; 2]]) -> Result<String> {
    let most = |k: usize, step: f64| (points.iter().map(|at| at[k]).fold(0.0, f64::max) / step).ceil() * step;
    let (right, top) = (most(0, 10.0), most(1, 100.0));
    let pixel = |[x, y]: [f64; 2]| [70.0 + 440.0 * x / right, 280.0 - 260.0 * y / top];
    let mut svg = String::from(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 560 330' \
         font-family='sans-serif' font-size='12'>\n\
         <rect width='560' height='330' fill='#fff'/>\n\
         <text x='290' y='320' text-anchor='middle'>Whitespace, % of the modules' area</text>\n\
         <text transform='translate(20 150) rotate(-90)' text-anchor='middle'>Wirelength, thousands</text>\n",
    );
    for tick in (0..=right as u32).step_by(10) {
        let [x, _] = pixel([tick.into(), 0.0]);
        writeln!(svg, "<path d='M{x:.0} 20V280' stroke='#ddd'/>")?;
        writeln!(svg, "<text x='{x:.0}' y='297' text-anchor='middle'>{tick}</text>")?;
    }
    for tick in (0..=top as u32).step_by(100) {
        let [_, y] = pixel([0.0, tick.into()]);
        writeln!(svg, "<path d='M70 {y:.0}H510' stroke='#ddd'/>")?;
        writeln!(svg, "<text x='62' y='{y:.0}' dy='4' text-anchor='end'>{tick}</text>")?;
    }
    let line: String = points.iter().map(|&at| pixel(at)).map(|[x, y]| format!(" {x:.0},{y:.0}")).collect();
    writeln!(svg, "<polyline points='{line}' fill='none' stroke='#2b5797'/>")?;
    for (weight, [x, y]) in WEIGHTS.into_iter().zip(points.iter().map(|&at| pixel(at))) {
        writeln!(svg, "<circle cx='{x:.0}' cy='{y:.0}' r='4' fill='#2b5797'/>")?;
        let side = if weight == 0.5 { "dx='-18' dy='18'" } else { "dx='5' dy='-8'" };
        writeln!(svg, "<text x='{x:.0}' y='{y:.0}' {side}>{weight}</text>")?;
    }
    Ok(svg + "</svg>\n")
}

pub fn area_weight(folder: &Path) -> Result<Table> {
    let (mut table, mut points) = (vec![row("`area_weight`|Whitespace|Wirelength")], Vec::new());
    for weight in WEIGHTS {
        let flags = format!("--area-weight {weight}");
        let runs = run_seeds(&folder.join("gsrc-hard/n100.blocks"), &flags)?;
        let whitespace = 100.0 * geometric_mean(runs.iter().map(|run| run.whitespace));
        let wirelength = geometric_mean(runs.iter().map(|run| run.wirelength));
        table.push(row(&format!("{weight}|{whitespace:.1}%|{wirelength:.0}")));
        points.push([whitespace, wirelength / 1000.0]);
    }
    std::fs::write(
        Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/pictures/area_weight.svg"),
        plot(&points)?,
    )?;
    Ok(table)
}
