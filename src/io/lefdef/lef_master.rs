//! A LEF `MACRO`.

use super::lef_values::{point, size, skip_block};
use super::lexer::{Lexer, pin_key};
use super::library::{Class, Library, Master, MasterPin, Shape};
use crate::base::error::Result;
use crate::model::Orientations;

/// A shape and its layer. A via is its point, on no layer.
type Drawn<'a> = (Option<&'a str>, Shape);

pub(super) fn master(lexer: &mut Lexer<'_>, name: &str, bus: [char; 2], library: &Library) -> Result<Master> {
    let (mut kind, mut extent, mut origin) = (None, None, [0.0; 2]);
    let (mut allowed, mut pins, mut obstructions) = (Orientations::N, Vec::new(), Vec::new());
    while !lexer.accept("END") {
        match &*lexer.keyword()? {
            "CLASS" => kind = Some(class(lexer)?),
            "SIZE" => extent = Some(size(lexer)?),
            "SYMMETRY" => allowed = symmetry(lexer)?,
            "ORIGIN" => {
                origin = point(lexer)?;
                lexer.expect(";")?;
            }
            "PIN" => pins.push(pin(lexer, bus)?),
            "OBS" => geometry(lexer, &mut obstructions)?,
            "DENSITY" => {
                while !lexer.accept("END") {
                    lexer.skip_past(";")?;
                }
            }
            "TIMING" => skip_block(lexer, "TIMING")?,
            "MACRO" => return Err(lexer.error(format_args!("MACRO '{name}' has no END"))),
            _ => lexer.finish_statement()?,
        }
    }
    lexer.expect(name)?;
    match (kind, extent) {
        (Some(Class::Cover), None) => lexer.warn(name, format_args!("MACRO '{name}' has no SIZE")),
        (_, None) => return Err(lexer.source.error(name, format_args!("MACRO '{name}' has no SIZE"))),
        (None, _) => lexer.warn(name, format_args!("MACRO '{name}' has no CLASS, so it is a standard cell")),
        _ => {}
    }
    let (class, size, (outline, others, kept)) =
        (kind.unwrap_or(Class::Cell), extent.unwrap_or_default(), Default::default());
    let mut master = Master {
        class,
        size,
        symmetry: allowed,
        outline,
        obstructions: others,
        overhang: [0.0; 4],
        pins: kept,
    };
    if !master.is_cell() {
        add_geometry(&mut master, origin, pins, obstructions, library);
    }
    Ok(master)
}

fn add_geometry<'a>(
    master: &mut Master,
    origin: [f64; 2],
    pins: Vec<(MasterPin, Vec<Drawn<'a>>)>,
    mut obstructions: Vec<Drawn<'a>>,
    library: &Library,
) {
    let (size, overhang) = (master.size, &mut master.overhang);
    let mut shift = |shapes: &mut [Drawn]| {
        for point in shapes.iter_mut().flat_map(|(_, shape)| shape) {
            *point = [point[0] + origin[0], point[1] + origin[1]];
            let beyond = [-point[0], -point[1], point[0] - size[0], point[1] - size[1]];
            *overhang = [0, 1, 2, 3].map(|side| overhang[side].max(beyond[side]));
        }
    };
    for (mut pin, mut shapes) in pins {
        shift(&mut shapes);
        pin.center = middle(&shapes.iter().flat_map(|(_, shape)| shape.clone()).collect::<Vec<_>>());
        pin.access = shapes.iter().find_map(|(layer, shape)| layer.map(String::from).zip(middle(shape)));
        master.pins.push(pin);
    }
    master.pins.sort_by(|a, b| a.key.cmp(&b.key));
    shift(&mut obstructions);
    for (layer, shape) in obstructions.into_iter().filter_map(|(layer, shape)| Some((layer?, shape))) {
        if layer == "OVERLAP" || library.overlap_layers.iter().any(|overlap| overlap == layer) {
            master.outline.push(shape);
        } else {
            master.obstructions.push((layer.into(), shape));
        }
    }
}

fn class(lexer: &mut Lexer<'_>) -> Result<Class> {
    let word = lexer.keyword()?;
    let class = match &*word {
        "CORE" if lexer.peek().is_some_and(|subclass| subclass.eq_ignore_ascii_case("WELLTAP")) => Class::Tap,
        "CORE" => Class::Cell,
        "ENDCAP" => Class::Tap,
        "BLOCK" => Class::Block,
        "RING" => Class::Ring,
        "PAD" => Class::Pad,
        "COVER" => Class::Cover,
        "BUMP" | "NONE" | "VIRTUAL" => {
            lexer.warn(lexer.last, format_args!("CLASS {} is not standard, and is read as COVER", &*word));
            Class::Cover
        }
        _ => return Err(lexer.expected("CORE, ENDCAP, BLOCK, RING, PAD or COVER")),
    };
    // The subclass; a longer tail would be the next statement, after a lost semicolon.
    if !lexer.accept(";") {
        lexer.word()?;
        lexer.expect(";")?;
    }
    Ok(class)
}

/// All orientations that the listed symmetries give when combined.
fn symmetry(lexer: &mut Lexer<'_>) -> Result<Orientations> {
    let mut stated = [false; 3];
    while !lexer.accept(";") {
        let word = lexer.keyword()?;
        let index = ["X", "Y", "R90"].iter().position(|known| *known == &*word);
        stated[index.ok_or_else(|| lexer.expected("X, Y or R90"))?] = true;
    }
    Ok(Orientations::of_symmetries(stated))
}

/// The pin, without its position yet, and its shapes.
fn pin<'a>(lexer: &mut Lexer<'a>, bus: [char; 2]) -> Result<(MasterPin, Vec<Drawn<'a>>)> {
    let name = lexer.identifier()?;
    let (mut is_supply, mut shapes) = (false, Vec::new());
    while !lexer.accept("END") {
        match &*lexer.keyword()? {
            "USE" => {
                is_supply = matches!(&*lexer.keyword()?, "POWER" | "GROUND");
                lexer.finish_statement()?;
            }
            "PORT" => geometry(lexer, &mut shapes)?,
            _ => lexer.finish_statement()?,
        }
    }
    if !lexer.identifier()?.eq_ignore_ascii_case(name) {
        return Err(lexer.expected(&format!("'{name}'")));
    }
    Ok((MasterPin { key: pin_key(name, bus), is_supply, center: None, access: None }, shapes))
}

/// Reads shapes up to `END`. Of an iterated shape, the first and the last copy stand for all.
fn geometry<'a>(lexer: &mut Lexer<'a>, shapes: &mut Vec<Drawn<'a>>) -> Result<()> {
    let mut layer = None;
    while !lexer.accept("END") {
        match &*lexer.keyword()? {
            "LAYER" => layer = Some(lexer.name()?),
            kind @ ("RECT" | "POLYGON" | "PATH" | "VIA") => {
                lexer.accept("ITERATE");
                if lexer.accept("MASK") {
                    lexer.word()?;
                }
                lexer.accept("ITERATE");
                let mut shape = vec![point(lexer)?];
                if kind == "VIA" {
                    lexer.name()?;
                }
                while !lexer.peek().is_some_and(|word| word == ";" || word.eq_ignore_ascii_case("DO")) {
                    shape.push(point(lexer)?);
                }
                let last = if lexer.accept("DO") { Some(last_copy(lexer, &shape)?) } else { None };
                shapes.extend(
                    [shape].into_iter().chain(last).map(|shape| (layer.filter(|_| kind != "VIA"), shape)),
                );
            }
            _ => {}
        }
        lexer.finish_statement()?;
    }
    Ok(())
}

/// Reads `columns BY rows STEP x y`.
fn last_copy(lexer: &mut Lexer<'_>, shape: &Shape) -> Result<Shape> {
    let columns = lexer.number()?;
    lexer.expect("BY")?;
    let rows = lexer.number()?;
    lexer.expect("STEP")?;
    let step = point(lexer)?;
    Ok(shape.iter().map(|[x, y]| [x + (columns - 1.0) * step[0], y + (rows - 1.0) * step[1]]).collect())
}

fn middle(points: &[[f64; 2]]) -> Option<[f64; 2]> {
    let along = |axis: usize| {
        let values = || points.iter().map(|point| point[axis]);
        Some((values().reduce(f64::min)? + values().reduce(f64::max)?) / 2.0)
    };
    Some([along(0)?, along(1)?])
}
