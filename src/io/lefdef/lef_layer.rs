//! A LEF `LAYER`.

use super::lexer::Lexer;
use super::library::Layer;
use crate::base::error::Result;

/// In microns: less than any database unit.
const TRIFLE: f64 = 1e-6;

pub(super) fn layer(lexer: &mut Lexer<'_>, name: &str) -> Result<Layer> {
    let mut layer = Layer { name: name.into(), ..Layer::default() };
    while !lexer.accept("END") {
        match &*lexer.keyword()? {
            "TYPE" => layer.is_overlap = lexer.accept("OVERLAP"),
            "DIRECTION" => layer.axis = ["VERTICAL", "HORIZONTAL"].iter().position(|word| lexer.accept(word)),
            "PITCH" => layer.pitch = lexer.accept_number().map(|x| [x, lexer.accept_number().unwrap_or(x)]),
            // A table of currents has a `WIDTH` too, which comes later.
            "WIDTH" if layer.width == 0.0 => layer.width = lexer.accept_number().unwrap_or(0.0),
            "SPACING" => spacing(lexer, &mut layer),
            "SPACINGTABLE" => spacing_table(lexer, &mut layer),
            _ => {}
        }
        lexer.finish_statement()?;
    }
    lexer.expect(name)?;
    Ok(layer)
}

/// The rules for line ends, notches and cuts ask for no more between two macros than the plain ones do.
fn spacing(lexer: &mut Lexer<'_>, layer: &mut Layer) {
    let Some(spacing) = lexer.accept_number() else { return };
    if lexer.is_at(";") {
        layer.least_spacing = layer.least_spacing.max(spacing);
    } else if lexer.accept("RANGE") {
        match lexer.accept_number() {
            Some(least_width) if least_width > 0.0 => {
                layer.wide_spacings.push((least_width - TRIFLE, spacing))
            }
            _ => layer.least_spacing = layer.least_spacing.max(spacing),
        }
    }
}

fn spacing_table(lexer: &mut Lexer<'_>, layer: &mut Layer) {
    let is_by_two_widths = lexer.accept("TWOWIDTHS");
    if !is_by_two_widths && !lexer.accept("PARALLELRUNLENGTH") {
        return;
    }
    while lexer.accept_number().is_some() {}
    for row in 0.. {
        let Some(width) = lexer.accept("WIDTH").then(|| lexer.accept_number()).flatten() else { return };
        if lexer.accept("PRL") {
            lexer.accept_number();
        }
        let spacings: Vec<f64> = std::iter::from_fn(|| lexer.accept_number()).collect();
        if row == 0 {
            layer.least_spacing = layer.least_spacing.max(spacings.first().copied().unwrap_or(0.0));
        }
        // Beside an equal shape, or along the longest run.
        let spacing = if is_by_two_widths { spacings.get(row) } else { spacings.last() };
        layer.wide_spacings.extend(spacing.map(|&spacing| (width, spacing)));
    }
}
