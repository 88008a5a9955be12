//! A picture of a floorplan.

mod canvas;

use std::collections::BTreeSet;

use self::canvas::{Canvas, LETTER_WIDTH};
use super::labels::{Label, labels};
use super::marks::{Mark, marks};
use super::{drawn, output::put, subject::Subject};
use crate::check::Violation;
use crate::model::{BusPin, Design, Halo, ModuleId, Placement, Rect, Shape};

// In pixels.
const LONGER_SIDE: f64 = 900.0;
const LEAST_WIDTH: f64 = 700.0;
const MARGIN: f64 = 24.0;
const HEADER: f64 = 68.0;
const FOOTER: f64 = 52.0;
const PIN: f64 = 2.5;
const LEAST_FONT: f64 = 6.0;
const GREATEST_FONT: f64 = 13.0;
/// A name is shortened to no fewer letters than this.
const LEAST_LETTERS: usize = 5;

/// The classes of `style.svg` that the legend explains.
const LEGEND: [(&str, &str); 13] = [
    ("hard", "hard"),
    ("soft", "soft"),
    ("cluster", "cell cluster"),
    ("fixed", "fixed"),
    ("halo", "halo"),
    ("blockage", "blockage"),
    ("fence", "fence"),
    ("pad", "pad"),
    ("bus", "bus"),
    ("pin", "pins"),
    ("constraint", "constraint"),
    ("unmet", "unmet"),
    ("fault", "violation"),
];

pub(crate) fn render(subject: &Subject) -> String {
    let (Subject { design, violations, .. }, view) = (subject, subject.view());
    let scale = LONGER_SIDE / view.width.max(view.height);
    let width = ((view.width * scale).max(LEAST_WIDTH) + 2.0 * MARGIN).round();
    let height = (view.height * scale + HEADER + FOOTER).round();
    let canvas = &mut Canvas::new(view, scale, ((width - view.width * scale) / 2.0, HEADER));
    let stroke = (30.0 / (design.modules().len() as f64).sqrt()).clamp(0.15, 1.0);
    let size = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
    put!(&mut canvas.svg, r#"<svg xmlns="http://www.w3.org/2000/svg" {size} stroke-width="{stroke:.2}">"#);
    canvas.svg.push_str(include_str!("style.svg"));
    canvas.rect("page", Rect::new(0.0, 0.0, width, height), "");
    canvas.rect("floor", canvas.pixels(design.outline()), "");
    draw_contents(canvas, subject);
    for Mark { lines, width, holds, text } in marks(subject).iter().filter(|mark| !mark.lines.is_empty()) {
        canvas.lines(if *holds { "constraint" } else { "unmet" }, lines, *width, text);
    }
    draw_header(canvas, design, violations);
    draw_legend(canvas, height - FOOTER / 2.0);
    put!(&mut canvas.svg, "</svg>");
    std::mem::take(&mut canvas.svg)
}

fn draw_contents(canvas: &mut Canvas, subject: &Subject) {
    let (Subject { design, violations, .. }, labels) = (subject, labels(subject));
    let is_cluster = |id| subject.class(id) == "cluster";
    let placed = || {
        let modules = design.modules().iter().zip((0..).map(ModuleId));
        modules.filter_map(|(module, id)| Some((id, module, module.placement?)))
    };
    for (_, module, placement) in placed().filter(|(id, ..)| is_cluster(*id)) {
        canvas.rect("cluster", canvas.pixels(placement.rect), &module.name);
    }
    for &blockage in design.blockages() {
        if let Some(inside) = blockage.intersection(&design.outline()) {
            canvas.rect("blockage", canvas.pixels(inside), "");
        }
    }
    for (_, module, placement) in placed().filter(|(_, module, _)| module.halo != Halo::default()) {
        canvas.rect("halo", canvas.pixels(module.halo.around(&placement)), "");
    }
    for (id, _, placement) in placed().filter(|(id, module, _)| !module.is_pad() && !is_cluster(*id)) {
        draw_block(canvas, subject, id, placement);
    }
    draw_buses(canvas, subject);
    for (id, module, placement) in placed().filter(|(id, module, _)| !module.is_pad() && !is_cluster(*id)) {
        draw_name(canvas, &labels[id.index()], canvas.pixels(drawn::largest_part(module, &placement)));
    }
    for fence in design.modules().iter().filter_map(|module| module.fence?.intersection(&design.outline())) {
        canvas.rect("fence", canvas.pixels(fence), "");
    }
    canvas.rect("outline", canvas.pixels(design.outline()), "");
    let pads = || placed().filter(|(_, module, _)| module.is_pad());
    let side = (1200.0 / pads().count() as f64).clamp(3.0, 8.0);
    for (_, pad, placement) in pads() {
        let (x, y) = canvas.point(placement.rect.center());
        canvas.rect("pad", Rect::new(x - side / 2.0, y - side / 2.0, side, side), &pad.name);
    }
    let mut marked = BTreeSet::new();
    for violation in violations {
        for id in violation.offenders.iter().filter(|&id| marked.insert(id)) {
            if let Some(rect) = design.modules()[id.index()].footprint() {
                canvas.rect("fault", canvas.pixels(rect), &violation.message);
            }
        }
    }
}

fn draw_block(
    canvas: &mut Canvas,
    subject: &Subject,
    id: ModuleId,
    Placement { rect, orientation }: Placement,
) {
    let (class, module) = (subject.class(id), &subject.design.modules()[id.index()]);
    let turn = subject.design.notation.renamed(orientation).name();
    let is_hard = matches!(module.shape, Shape::Hard { .. });
    let [x, y, width, height] = [rect.x, rect.y, rect.width, rect.height].map(figure);
    let tip = format!("{}: {width} x {height} at ({x}, {y}), {turn}", module.name);
    let pixels = canvas.pixels(rect);
    if let Some(corners) = drawn::corners(module, &Placement { rect, orientation }) {
        return canvas.polygon(
            class,
            &corners.into_iter().map(|corner| canvas.point(corner)).collect::<Vec<_>>(),
            &tip,
        );
    }
    canvas.rect(class, pixels, &tip);
    let notch = (pixels.width.min(pixels.height) / 4.0).min(11.0);
    if is_hard && notch >= 1.5 {
        // The corner that is the lower left before the module is turned.
        let ((dx, dy), (x, y)) = (orientation.apply(-1.0, -1.0), pixels.center());
        let (x, y) = (x + dx * pixels.width / 2.0, y - dy * pixels.height / 2.0);
        canvas.polygon("corner", &[(x, y), (x - dx * notch, y), (x, y + dy * notch)], "");
    }
}

fn draw_buses(canvas: &mut Canvas, subject: &Subject) {
    let (design, buses) = (subject.design, drawn::buses(subject));
    let tip = |route: usize| {
        format!(
            "{} wires of {}",
            design.routes()[route].wires,
            design.describe_net(design.routes()[route].net)
        )
    };
    for (route, band) in
        buses.bands.iter().enumerate().flat_map(|(route, bands)| bands.iter().map(move |band| (route, band)))
    {
        canvas.rect("bus", canvas.pixels(*band), &tip(route));
    }
    for BusPin { route, stretch, .. } in buses.pins {
        canvas.lines("pin", &[stretch.span.map(|end| stretch.point(end))], PIN, &tip(route));
    }
}

/// The name, or as much of it as is legible. The tip has all of it.
fn draw_name(canvas: &mut Canvas, label: &Label, pixels: Rect) {
    let letters = label.len();
    let font = |along: f64, across: f64| {
        (0.9 * along / (LETTER_WIDTH * letters as f64)).min(0.7 * across).min(GREATEST_FONT)
    };
    let turned = font(pixels.height, pixels.width) > 1.3 * font(pixels.width, pixels.height);
    let (along, across) = if turned { (pixels.height, pixels.width) } else { (pixels.width, pixels.height) };
    let size = font(along, across);
    // A shortened name takes the largest font in which it can still be told from the others.
    let shortened = |size: f64| {
        let room = (0.9 * along / (LETTER_WIDTH * size)) as usize;
        let is_legible = room >= LEAST_LETTERS && 0.7 * across >= size;
        is_legible.then(|| label.within(room))?.map(|text| (size, text))
    };
    let whole = (size >= LEAST_FONT).then(|| label.within(letters)).flatten().map(|text| (size, text));
    if let Some((size, text)) =
        whole.or_else(|| shortened(1.3 * LEAST_FONT)).or_else(|| shortened(LEAST_FONT))
    {
        canvas.text("name", pixels.center(), size, turned, &text);
    }
}

fn draw_header(canvas: &mut Canvas, design: &Design, violations: &[Violation]) {
    let verdict = match violations.len() {
        0 => "Legal".into(),
        1 => "1 violation".into(),
        count => format!("{count} violations"),
    };
    let heading = match design.placements() {
        Ok(placements) => format!("{verdict}, wirelength {}", figure(design.wirelength(&placements))),
        Err(_) => format!("{verdict}; modules with no position are not drawn"),
    };
    canvas.text("heading", (MARGIN, 22.0), 16.0, false, &heading);
    let pads = design.modules().iter().filter(|module| module.is_pad()).count();
    let (modules, nets) = (design.modules().len() - pads, design.net_count());
    let [width, height] = [design.outline().width, design.outline().height].map(figure);
    let note = format!("{modules} modules, {pads} pads, {nets} nets, outline {width} × {height}");
    canvas.text("note", (MARGIN, 43.0), 12.0, false, &note);
}

fn draw_legend(canvas: &mut Canvas, y: f64) {
    let mut x = MARGIN;
    for (class, label) in LEGEND {
        if canvas.svg.contains(&format!(r#" class="{class}""#)) {
            canvas.rect(class, Rect::new(x, y - 6.0, 12.0, 12.0), "");
            canvas.text("note", (x + 17.0, y), 12.0, false, label);
            x += 30.0 + 12.0 * LETTER_WIDTH * label.len() as f64;
        }
    }
}

/// A number with its whole part, or else six significant digits.
fn figure(value: f64) -> f64 {
    if value.abs() >= 1e5 { value.round() } else { format!("{value:.5e}").parse().unwrap_or(value) }
}
