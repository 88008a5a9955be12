//! A LEF `MACRO`.

use super::lef_values::{point, size, skip_block};
use super::lexer::{Lexer, pin_key};
use super::library::{Class, Drawing, Library, Master, MasterPin, Shape};
use crate::base::error::Result;
use crate::model::Orientations;

/// Of an iterated shape with more copies, the box around them stands for all.
const MAX_COPIES: f64 = 64.0;

/// A shape as the file has it. A via is its point, on no layer.
#[derive(Clone, Default)]
struct Drawn<'a> {
    layer: Option<&'a str>,
    shape: Shape,
    spacing: f64,
    rule_width: f64,
}

impl Drawn<'_> {
    fn into_drawing(self) -> Option<Drawing> {
        let Self { layer, shape, spacing, rule_width } = self;
        Some(Drawing { layer: layer?.into(), shape, spacing, rule_width })
    }
}

pub(super) fn master(lexer: &mut Lexer<'_>, name: &str, bus: [char; 2], library: &Library) -> Result<Master> {
    let (mut kind, mut extent, mut origin) = (None, None, [0.0; 2]);
    let (mut allowed, mut pins, mut obstructions) = (Orientations::N, Vec::new(), Vec::new());
    let mut has_fixed_masks = library.has_fixed_masks;
    while !lexer.accept("END") {
        match &*lexer.keyword()? {
            "FIXEDMASK" => has_fixed_masks = true,
            "CLASS" => kind = Some(class(lexer)?),
            "SIZE" => extent = Some(size(lexer)?),
            "SYMMETRY" => allowed = symmetry(lexer)?,
            "ORIGIN" => {
                origin = point(lexer)?;
                lexer.expect(";")?;
            }
            "PIN" => pins.push(pin(lexer, bus, library)?),
            "OBS" => geometry(lexer, library, &mut obstructions)?,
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
    let mut master = Master {
        class: kind.unwrap_or(Class::Cell),
        size: extent.unwrap_or_default(),
        symmetry: allowed,
        outline: Vec::new(),
        obstructions: Vec::new(),
        has_fixed_masks,
        overhang: [0.0; 4],
        pins: Vec::new(),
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
        for point in shapes.iter_mut().flat_map(|drawn| &mut drawn.shape) {
            *point = [point[0] + origin[0], point[1] + origin[1]];
            let beyond = [-point[0], -point[1], point[0] - size[0], point[1] - size[1]];
            *overhang = [0, 1, 2, 3].map(|side| overhang[side].max(beyond[side]));
        }
    };
    for (mut pin, mut shapes) in pins {
        shift(&mut shapes);
        pin.center = middle(shapes.iter().flat_map(|drawn| &drawn.shape));
        pin.drawings = shapes.into_iter().filter_map(Drawn::into_drawing).collect();
        master.pins.push(pin);
    }
    master.pins.sort_by(|a, b| a.key.cmp(&b.key));
    shift(&mut obstructions);
    for drawing in obstructions.into_iter().filter_map(Drawn::into_drawing) {
        if drawing.layer == "OVERLAP" || library.layer(&drawing.layer).is_some_and(|layer| layer.is_overlap) {
            master.outline.push(drawing.shape);
        } else {
            master.obstructions.push(drawing);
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
fn pin<'a>(lexer: &mut Lexer<'a>, bus: [char; 2], library: &Library) -> Result<(MasterPin, Vec<Drawn<'a>>)> {
    let name = lexer.identifier()?;
    let (mut is_supply, mut shapes) = (false, Vec::new());
    while !lexer.accept("END") {
        match &*lexer.keyword()? {
            "USE" => {
                is_supply = matches!(&*lexer.keyword()?, "POWER" | "GROUND");
                lexer.finish_statement()?;
            }
            "PORT" => geometry(lexer, library, &mut shapes)?,
            _ => lexer.finish_statement()?,
        }
    }
    if !lexer.identifier()?.eq_ignore_ascii_case(name) {
        return Err(lexer.expected(&format!("'{name}'")));
    }
    Ok((MasterPin { key: pin_key(name, bus), is_supply, center: None, drawings: Vec::new() }, shapes))
}

/// Reads shapes up to `END`.
fn geometry<'a>(lexer: &mut Lexer<'a>, library: &Library, shapes: &mut Vec<Drawn<'a>>) -> Result<()> {
    let mut pen = Drawn::default();
    let mut path_width = 0.0;
    while !lexer.accept("END") {
        match &*lexer.keyword()? {
            "LAYER" => {
                let name = lexer.name()?;
                lexer.accept("EXCEPTPGNET");
                let mut stated = |keyword| lexer.accept(keyword).then(|| lexer.accept_number()).flatten();
                let spacing = stated("SPACING").unwrap_or(0.0);
                let rule_width = stated("DESIGNRULEWIDTH").unwrap_or(0.0);
                pen = Drawn { layer: Some(name), shape: Vec::new(), spacing, rule_width };
                path_width = library.layer(name).map_or(0.0, |layer| layer.width);
            }
            "WIDTH" => path_width = lexer.accept_number().unwrap_or(path_width),
            kind @ ("RECT" | "POLYGON" | "PATH" | "VIA") => {
                let points = points(lexer, kind == "VIA")?;
                let parts = if kind == "PATH" { segments(&points, path_width) } else { vec![points] };
                let parts = if lexer.accept("DO") { copies(lexer, &parts)? } else { parts };
                let layer = pen.layer.filter(|_| kind != "VIA");
                shapes.extend(parts.into_iter().map(|shape| Drawn { layer, shape, ..pen }));
            }
            _ => {}
        }
        lexer.finish_statement()?;
    }
    Ok(())
}

fn points(lexer: &mut Lexer<'_>, is_via: bool) -> Result<Shape> {
    lexer.accept("ITERATE");
    if lexer.accept("MASK") {
        lexer.word()?;
    }
    lexer.accept("ITERATE");
    let mut points = vec![point(lexer)?];
    if is_via {
        lexer.name()?;
    }
    while !lexer.is_at(";") && !lexer.is_at("DO") {
        points.push(point(lexer)?);
    }
    Ok(points)
}

/// The rectangles of a path, which reaches half its width beyond its points.
fn segments(points: &[[f64; 2]], width: f64) -> Vec<Shape> {
    let segment = |ends: &[[f64; 2]]| {
        let [low, high] = corners(ends).unwrap_or_default();
        vec![low.map(|at| at - width / 2.0), high.map(|at| at + width / 2.0)]
    };
    points.windows(points.len().min(2)).map(segment).collect()
}

/// Reads `columns BY rows STEP x y`.
fn copies(lexer: &mut Lexer<'_>, parts: &[Shape]) -> Result<Vec<Shape>> {
    let columns = lexer.number()?.max(1.0);
    lexer.expect("BY")?;
    let rows = lexer.number()?.max(1.0);
    lexer.expect("STEP")?;
    let step = point(lexer)?;
    let copy = |column: f64, row: f64| {
        let moved = move |&[x, y]: &[f64; 2]| [x + column * step[0], y + row * step[1]];
        parts.iter().map(move |part| part.iter().map(moved).collect::<Shape>())
    };
    if columns * rows * parts.len() as f64 > MAX_COPIES {
        let ends: Shape = copy(0.0, 0.0).chain(copy(columns - 1.0, rows - 1.0)).flatten().collect();
        return Ok(corners(&ends).into_iter().map(Vec::from).collect());
    }
    let places = (0..columns as u32).flat_map(|column| (0..rows as u32).map(move |row| (column, row)));
    Ok(places.flat_map(|(column, row)| copy(column.into(), row.into())).collect())
}

/// The lower left and the upper right corner of the box around some points.
fn corners<'p>(points: impl IntoIterator<Item = &'p [f64; 2]>) -> Option<[[f64; 2]; 2]> {
    let union = |[low, high]: [[f64; 2]; 2], [point, _]: [[f64; 2]; 2]| {
        [[0, 1].map(|k| low[k].min(point[k])), [0, 1].map(|k| high[k].max(point[k]))]
    };
    points.into_iter().map(|&point| [point; 2]).reduce(union)
}

fn middle<'p>(points: impl IntoIterator<Item = &'p [f64; 2]>) -> Option<[f64; 2]> {
    corners(points).map(|[low, high]| [0, 1].map(|k| (low[k] + high[k]) / 2.0))
}
